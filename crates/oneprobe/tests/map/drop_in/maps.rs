use std::hash::{BuildHasher, BuildHasherDefault, Hasher};
use std::rc::Rc;

use super::HashMap;
use super::hash_map::{self, DefaultHasher, Entry, RandomState};
use crate::drop_in::{assert_exact, shown, sorted};

fn squares(count: u32) -> HashMap<u32, u32> {
    (0..count).map(|root| (root, root * root)).collect()
}

#[test]
fn access() {
    let mut map = HashMap::from([(String::from("oak"), 1), (String::from("ash"), 2)]);
    assert_eq!((map.insert("oak".into(), 3), map.insert("elm".into(), 4)), (Some(1), None));
    *map.get_mut("ash").unwrap() += 5;
    assert_eq!((map.get("ash"), map["oak"], map.get("yew")), (Some(&7), 3, None));
    assert_eq!(map.get_key_value("elm"), Some((&"elm".into(), &4)));
    assert_eq!(
        map.get_disjoint_mut(["elm", "yew", "yew", "oak"]),
        [Some(&mut 4), None, None, Some(&mut 3)]
    );
    #[allow(unsafe_code)]
    // SAFETY: the keys differ.
    let found = unsafe { map.get_disjoint_unchecked_mut(["ash", "oak"]) };
    assert_eq!(found, [Some(&mut 7), Some(&mut 3)]);
    assert_eq!((map.remove("oak"), map.remove("oak")), (Some(3), None));
    assert_eq!(map.remove_entry("ash"), Some(("ash".into(), 7)));
    assert!(map.contains_key("elm") && !map.contains_key("ash") && !map.is_empty());
}

#[test]
#[should_panic = "duplicate keys found"]
fn one_value_is_not_lent_twice() {
    squares(100).get_disjoint_mut([&1, &2, &1]);
}

#[test]
#[should_panic = "no entry found for key"]
fn indexing_an_absent_key_panics() {
    let _ = squares(3)[&3];
}

#[test]
fn the_first_of_equal_keys_stays() {
    let (first, second) = (Rc::new(1), Rc::new(1));
    let mut map = HashMap::from([(first.clone(), 'a'), (second.clone(), 'b')]);
    map.insert(second.clone(), 'c');
    assert!(Rc::ptr_eq(map.entry(second).insert_entry('d').key(), &first));
    assert_eq!(map[&1], 'd');
}

#[test]
fn entries() {
    let mut map = HashMap::new();
    assert_eq!(*map.entry(1).and_modify(|_| unreachable!()).or_insert(10), 10);
    assert_eq!(*map.entry(1).and_modify(|value| *value += 1).or_insert_with(|| panic!()), 11);
    assert_eq!(*map.entry(2).or_insert_with_key(|key| key * 10), 20);
    assert_eq!((*map.entry(3).or_default(), *map.entry(4).key(), map.len()), (0, 4, 3));
    assert_eq!(shown(map.entry(2)), "Entry(OccupiedEntry { key: 2, value: 20, .. })");
    assert_eq!(shown(map.entry(4)), "Entry(VacantEntry(4))");

    let Entry::Vacant(vacant) = map.entry(4) else { panic!() };
    assert_eq!((*vacant.key(), vacant.into_key()), (4, 4));
    let Entry::Vacant(vacant) = map.entry(4) else { panic!() };
    let mut occupied = vacant.insert_entry(40);
    *occupied.get_mut() += 1;
    assert_eq!((occupied.insert(42), *occupied.get()), (41, 42));
    assert_eq!(occupied.remove_entry(), (4, 42));
    *map.entry(5).insert_entry(50).into_mut() += 1;
    assert_eq!(map.entry(3).insert_entry(30).remove(), 30);
    assert_eq!(sorted(map), [(1, 11), (2, 20), (5, 51)]);
}

#[test]
fn iterators_have_exact_lengths() {
    for len in [0, 1, 3, 7, 8, 15, 16, 60, 61, 500] {
        let new = || squares(len as u32);
        assert_exact(new().iter(), len);
        assert_exact(new().iter_mut(), len);
        assert_exact(new().keys(), len);
        assert_exact(new().values(), len);
        assert_exact(new().values_mut(), len);
        assert_exact(new().drain(), len);
        assert_exact(new().into_iter(), len);
        assert_exact(new().into_keys(), len);
        assert_exact(new().into_values(), len);
    }
    assert_exact(hash_map::Iter::<u8, u8>::default(), 0);
    assert_exact(hash_map::IterMut::<u8, u8>::default(), 0);
    assert_exact(hash_map::Keys::<u8, u8>::default(), 0);
    assert_exact(hash_map::Values::<u8, u8>::default(), 0);
    assert_exact(hash_map::ValuesMut::<u8, u8>::default(), 0);
    assert_exact(hash_map::IntoIter::<u8, u8>::default(), 0);
    assert_exact(hash_map::IntoKeys::<u8, u8>::default(), 0);
    assert_exact(hash_map::IntoValues::<u8, u8>::default(), 0);
}

#[test]
fn iterators_agree_on_the_order() {
    let mut map = squares(500);
    for (key, value) in &mut map {
        *value += key;
    }
    let pairs: Vec<_> = map.iter().map(|(&key, &value)| (key, value)).collect();
    assert_eq!(sorted(pairs.clone()), Vec::from_iter((0..500).map(|key| (key, key * key + key))));
    assert!(map.keys().copied().zip(map.values().copied()).eq(pairs.clone()));
    assert!(map.clone().into_keys().zip(map.clone().into_values()).eq(pairs.clone()));
    let mut rest = map.keys();
    rest.nth(99);
    assert_eq!(rest.clone().count(), 400);
    assert_eq!(rest.sum::<u32>(), pairs[100..].iter().map(|pair| pair.0).sum::<u32>());
}

#[test]
fn iterators_show_what_is_left() {
    let new = || HashMap::from([(1, 'a')]);
    assert_eq!(shown(new()), "{1: 'a'}");
    let pairs = [
        shown(new().iter()),
        shown(new().iter_mut()),
        shown(new().drain()),
        shown(new().into_iter()),
    ];
    assert_eq!(pairs, ["[(1, 'a')]"; 4]);
    assert_eq!([shown(new().keys()), shown(new().into_keys())], ["[1]"; 2]);
    let values = [shown(new().values()), shown(new().values_mut()), shown(new().into_values())];
    assert_eq!(values, ["['a']"; 3]);
    assert_eq!(shown(new().extract_if(|_, _| true)), "ExtractIf { .. }");
    let mut map = new();
    let mut values = map.values_mut();
    let lent = values.next().unwrap();
    assert_eq!((shown(values), *lent), ("[]".into(), 'a'));
}

#[test]
fn removal_in_bulk() {
    let mut map = squares(100);
    map.retain(|key, value| {
        *value = 0;
        key % 2 == 0
    });
    assert_eq!(sorted(map.extract_if(|&key, _| key < 5)), [(0, 0), (2, 0), (4, 0)]);
    assert_eq!(map.extract_if(|_, _| true).take(7).count(), 7);
    assert_eq!(map.extract_if(|_, _| true).size_hint(), (0, Some(40)));
    assert!(map.drain().next().is_some() && map.is_empty() && map.capacity() >= 100);
}

#[test]
fn capacity() {
    let mut map = HashMap::<u32, u32>::with_capacity(100);
    map.extend(&squares(10));
    map.shrink_to(1000);
    assert!((100..1000).contains(&map.capacity()));
    map.shrink_to(20);
    assert!((20..100).contains(&map.capacity()));
    map.try_reserve(500).unwrap();
    assert!(map.capacity() >= 510 && map == squares(10) && map != squares(11));
    let overflow = Vec::<u16>::new().try_reserve(usize::MAX);
    for additional in [usize::MAX, usize::MAX - 10, usize::MAX / 8] {
        assert_eq!(map.try_reserve(additional), overflow);
    }
    map.clear();
    map.shrink_to_fit();
    assert_eq!(map.capacity(), 0);
}

#[test]
#[should_panic = "Hash table capacity overflow"]
fn an_impossible_capacity_panics() {
    let _ = HashMap::<u32, u32>::with_capacity(usize::MAX);
}

#[test]
fn hashers() {
    const EMPTY: HashMap<u8, u8, BuildHasherDefault<DefaultHasher>> =
        HashMap::with_hasher(BuildHasherDefault::new());
    let fill = |mut map: HashMap<_, _, _>| {
        map.extend((0..200).zip(0..));
        map.into_keys().collect::<Vec<_>>()
    };
    assert_eq!(fill(EMPTY), fill(EMPTY));

    let state = RandomState::new();
    let map = HashMap::<u8, u8>::with_capacity_and_hasher(5, state.clone());
    assert_eq!(map.hasher().hash_one(7), state.hash_one(7));
    let mut map = HashMap::new();
    let before = map.hasher().hash_one(7);
    map.insert(1, 1);
    assert_eq!(map.hasher().hash_one(7), before);
    assert_eq!(DefaultHasher::new().finish(), DefaultHasher::default().finish());
}
