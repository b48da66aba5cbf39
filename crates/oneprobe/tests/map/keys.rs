//! Unusual keys, values and hashers.

use std::borrow::{Borrow, Cow};
use std::cell::Cell;
use std::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use oneprobe::hash::{FixedState, RandomState};
use oneprobe::hash_map::EntryRef;
use oneprobe::{HashMap, HashSet};

/// Texts on both sides of each length at which the hash changes its method.
fn texts() -> Vec<String> {
    (0..70).chain([1023, 1024, 1025, 3000]).map(|len| "oak/ash".repeat(500)[..len].into()).collect()
}

fn assert_forms_meet<K, Q>(borrow: impl Fn(&str) -> &Q)
where
    K: Borrow<Q> + Hash + Eq,
    Q: ToOwned<Owned: Into<K>> + Hash + Eq + ?Sized,
{
    let (texts, mut map) = (texts(), HashMap::<K, usize>::new());
    for (index, key) in texts.iter().map(|text| borrow(text)).enumerate() {
        let owned = || key.to_owned().into();
        if index % 2 == 0 {
            map.insert(owned(), index);
        } else {
            map.entry_ref(key).insert_entry(index);
        }
        assert_eq!((map.get(key), map.get::<K>(&owned())), (Some(&index), Some(&index)));
    }
    let keys = || texts.iter().map(|text| borrow(text));
    assert!(map.get_many(keys()).eq(keys().map(|key| Some(&map[key]))));
}

#[test]
fn owned_and_borrowed_forms_find_each_other() {
    assert_forms_meet::<String, str>(|text| text);
    assert_forms_meet::<Box<str>, str>(|text| text);
    assert_forms_meet::<Rc<str>, str>(|text| text);
    assert_forms_meet::<Arc<str>, str>(|text| text);
    assert_forms_meet::<Cow<'static, str>, str>(|text| text);
    assert_forms_meet::<Vec<u8>, [u8]>(str::as_bytes);
    assert_forms_meet::<Box<[u8]>, [u8]>(str::as_bytes);
    assert_forms_meet::<PathBuf, Path>(|text| Path::new(text));
    assert!(HashSet::from([[1u16, 2, 3]]).contains(&[1, 2, 3][..]));
}

#[test]
fn entry_ref_clones_only_to_insert() {
    let (key, mut map) = (Rc::new(1), HashMap::<Rc<u8>, u8>::new());
    let EntryRef::Vacant(vacant) = map.entry_ref(&key) else { panic!() };
    assert_eq!(
        (Rc::strong_count(vacant.key()), format!("{vacant:?}")),
        (1, "VacantEntryRef(1)".into())
    );
    assert_eq!(*map.entry_ref(&key).or_insert_with_key(|key| **key + 1), 2);
    let entry = map.entry_ref(&key).and_modify(|value| *value += 1);
    assert_eq!((Rc::strong_count(entry.key()), *entry.or_default()), (2, 3));
}

#[test]
fn entries_of_no_size() {
    thread_local!(static DROPS: Cell<u8> = const { Cell::new(0) });
    #[derive(Clone)]
    struct Counted;
    impl Drop for Counted {
        fn drop(&mut self) {
            DROPS.set(DROPS.get() + 1);
        }
    }

    let mut map = HashMap::new();
    assert!(map.insert((), Counted).is_none() && map.insert((), Counted).is_some());
    map.reserve(1000);
    assert_eq!((map.clone().into_iter().count(), map.iter_mut().fold(0, |n, _| n + 1)), (1, 1));
    map.shrink_to_fit();
    assert!(map.contains_key(&()));
    drop(map);
    assert_eq!(DROPS.get(), 3);
}

fn assert_layout_holds<K: Hash + Eq + Clone, V: Clone + PartialEq>(pair: impl Fn(u8) -> (K, V)) {
    let mut map = HashMap::new();
    for count in 0..=200 {
        map.extend([pair(count)]);
        assert!(map.iter().all(|(key, value)| {
            std::ptr::from_ref(key).is_aligned() && std::ptr::from_ref(value).is_aligned()
        }));
    }
    let copy = map.clone();
    assert!((0..=200).map(pair).all(|(key, value)| copy.get(&key) == Some(&value)));
}

#[test]
fn entries_of_any_size_and_alignment() {
    #[derive(Clone, PartialEq, Eq, Hash)]
    #[repr(align(4096))]
    struct Page<T>(T);

    assert_layout_holds(|n| (n, ()));
    assert_layout_holds(|n| ([n; 3], [n; 2]));
    assert_layout_holds(|n| (u128::from(n), [n; 1000]));
    assert_layout_holds(|n| (Page(n), n));
    assert_layout_holds(|n| (n, Page(())));
    let set = HashSet::from([Page(())]);
    assert!(std::ptr::from_ref(set.get(&Page(())).unwrap()).is_aligned());
}

#[derive(Default)]
struct Identity(u64);

impl Hasher for Identity {
    fn write(&mut self, _: &[u8]) {
        unimplemented!("only for u64")
    }

    fn write_u64(&mut self, value: u64) {
        self.0 = value;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[test]
fn any_build_hasher_serves() {
    struct Borrowed<'a>(&'a RandomState);
    impl BuildHasher for Borrowed<'_> {
        type Hasher = <RandomState as BuildHasher>::Hasher;

        fn build_hasher(&self) -> Self::Hasher {
            self.0.build_hasher()
        }
    }

    fn assert_serves(state: impl BuildHasher) {
        let mut set = HashSet::with_hasher(state);
        assert!((0..3000u64).all(|n| set.insert(n << 40)));
        assert!((0..6000u64).all(|n| set.contains(&(n << 40)) == (n < 3000)));
    }
    assert_serves(std::hash::RandomState::new());
    assert_serves(BuildHasherDefault::<Identity>::new());
    assert_serves(FixedState::with_seed(1));
    assert_serves(Borrowed(&RandomState::new()));
}

/// The answers are then unspecified, but each entry must still be dropped once.
#[test]
fn keys_that_hash_and_compare_at_random_do_no_harm() {
    thread_local!(static NOISE: Cell<u64> = const { Cell::new(0) });
    fn noise() -> u64 {
        NOISE.set(NOISE.get() + 1);
        FixedState::default().hash_one(NOISE.get())
    }
    struct Fickle(u64);
    impl Hash for Fickle {
        fn hash<H: Hasher>(&self, hasher: &mut H) {
            hasher.write_u64(noise() % self.0);
        }
    }
    impl PartialEq for Fickle {
        fn eq(&self, _: &Self) -> bool {
            noise().is_multiple_of(1000)
        }
    }
    impl Eq for Fickle {}

    for hashes in [2, 30, u64::MAX] {
        let (alive, mut map) = (Rc::new(()), HashMap::new());
        for round in 0..1500 {
            map.insert(Fickle(hashes), alive.clone());
            map.remove(&Fickle(hashes));
            if round % 400 == 0 {
                map.shrink_to_fit();
            }
        }
        assert_eq!(map.values().fold(1, |count, _| count + 1), Rc::strong_count(&alive));
        drop(map);
        assert_eq!(Rc::strong_count(&alive), 1);
    }
}
