use std::rc::Rc;

use super::hash_map::RandomState;
use super::{HashSet, hash_set};
use crate::drop_in::{assert_exact, shown, sorted};

#[test]
fn access() {
    let (first, second): (Rc<str>, Rc<str>) = ("oak".into(), "oak".into());
    let mut set = HashSet::new();
    assert!(set.insert(first.clone()) && !set.insert(second.clone()));
    assert!(Rc::ptr_eq(set.get("oak").unwrap(), &first));
    assert!(Rc::ptr_eq(&set.replace(second.clone()).unwrap(), &first));
    assert!(Rc::ptr_eq(&set.take("oak").unwrap(), &second));
    assert!(set.replace("ash".into()).is_none() && set.contains("ash") && !set.contains("oak"));
    assert!(set.remove("ash") && !set.remove("ash") && set.is_empty());
}

#[test]
fn algebra_on_every_pair_of_small_sets() {
    let members = |bits: u8| (0..5).filter(move |bit| bits >> bit & 1 == 1);
    let set = |bits| HashSet::<u8>::from_iter(members(bits));
    for (a, b) in (0..32).flat_map(|a| (0..32).map(move |b| (a, b))) {
        let (left, right) = (set(a), set(b));
        let operations = [
            (sorted(left.union(&right)), &left | &right, a | b),
            (sorted(left.intersection(&right)), &left & &right, a & b),
            (sorted(left.difference(&right)), &left - &right, a & !b),
            (sorted(left.symmetric_difference(&right)), &left ^ &right, a ^ b),
        ];
        for (listed, collected, bits) in operations {
            assert!(listed.into_iter().copied().eq(members(bits)) && collected == set(bits));
        }
        assert_eq!(
            [left.is_disjoint(&right), left.is_subset(&right), left.is_superset(&right)],
            [a & b == 0, a & b == a, a & b == b]
        );
        assert_eq!(left == right, a == b);
    }
}

#[test]
fn iterators() {
    let new = || HashSet::<u32>::from_iter(0..40);
    assert_exact(new().iter(), 40);
    assert_exact(new().drain(), 40);
    assert_exact(new().into_iter(), 40);
    assert_exact(hash_set::Iter::<u8>::default(), 0);
    assert_exact(hash_set::IntoIter::<u8>::default(), 0);
    let mut set = new();
    set.retain(|value| value % 2 == 0);
    assert_eq!(sorted(set.extract_if(|&value| value > 4)).len(), 17);
    set.extend(&[4, 5]);
    assert_eq!(sorted(&set), [&0, &2, &4, &5]);
}

#[test]
fn everything_shows_its_values() {
    let (new, none) = (|| HashSet::from([1]), HashSet::new());
    assert_eq!(shown(new()), "{1}");
    let lists = [
        shown(new().iter()),
        shown(new().drain()),
        shown(new().into_iter()),
        shown(new().union(&none).clone()),
        shown(new().intersection(&new()).clone()),
        shown(new().difference(&none).clone()),
        shown(none.symmetric_difference(&new()).clone()),
    ];
    assert_eq!(lists, ["[1]"; 7]);
    assert_eq!(shown(new().extract_if(|_| true)), "ExtractIf { .. }");
}

#[test]
fn capacity() {
    let mut set = HashSet::<u8>::with_capacity_and_hasher(100, RandomState::new());
    set.clone_from(&HashSet::with_capacity(50));
    set.reserve(200);
    assert!(set.capacity() >= 200 && set.try_reserve(usize::MAX).is_err());
    set.shrink_to(20);
    assert!((20..100).contains(&set.capacity()));
    set.insert(1);
    set.clear();
    set.shrink_to_fit();
    assert_eq!(set.capacity(), HashSet::<u8>::with_hasher(set.hasher().clone()).capacity());
}
