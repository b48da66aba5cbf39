//! Keys that collide are cured, or else tolerated.

use alloc::vec::Vec;
use core::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};

use super::count::Cost;
use crate::HashMap;
use crate::hash::FixedState;

fn assert_cured<S: BuildHasher>(map: &mut HashMap<u64, u64, S>, keys: &[u64], reseeds: usize) {
    let (before, len) = (map.len(), keys.len() as u64);
    let inserts =
        Cost::of(|| keys.iter().for_each(|&key| assert!(map.insert(key, !key).is_none())));
    assert!(map.get_many(keys).zip(keys).all(|(found, key)| found == Some(&!key)));
    let hits = Cost::of(|| assert!(keys.iter().all(|key| map[key] == !key)));
    assert_eq!((inserts.reseeds, map.len()), (reseeds, before + keys.len()));
    assert!(inserts.groups_each(len) < 5.0 && hits.groups_each(len) < 1.2, "{inserts:?} {hits:?}");
}

/// Keys with one home group under the map's present seed, at any size up to 1,024 groups.
fn aimed_at(map: &HashMap<u64, u64>) -> Vec<u64> {
    let aimed = |key: &u64| {
        map.table.seed.hash(&map.table.state, key) & 0x3ff0 == 0 && !map.contains_key(key)
    };
    (0..).filter(aimed).take(2000).collect()
}

#[test]
fn keys_aimed_at_the_seed_are_cured_by_one_new_seed() {
    for capacity in [1, 10_000] {
        let mut map = HashMap::with_capacity(capacity);
        let keys = aimed_at(&map);
        assert_cured(&mut map, &keys, 1);
        assert_eq!(
            map.capacity(),
            HashMap::<u64, u64>::with_capacity(capacity.max(2000)).capacity()
        );
    }
}

#[test]
fn each_new_attack_is_cured_too() {
    let mut map = HashMap::with_capacity(13_000);
    for _ in 0..3 {
        let keys = aimed_at(&map);
        assert_cured(&mut map, &keys, 1);
    }
}

#[derive(Default)]
struct Deaf;

impl Hasher for Deaf {
    fn write(&mut self, _: &[u8]) {}

    fn finish(&self) -> u64 {
        7
    }
}

#[test]
fn a_hasher_that_no_salt_can_cure_is_overridden() {
    let mut map = HashMap::with_hasher(BuildHasherDefault::<Deaf>::new());
    assert_cured(&mut map, &Vec::from_iter(0..5000), 2);
    assert_cured(&mut map, &Vec::from_iter(10_000..60_000), 0);
    map.retain(|key, _| key % 4 == 0);
    map.shrink_to_fit();
    assert_cured(&mut map.clone(), &Vec::from_iter(5000..10_000), 0);
}

#[derive(PartialEq, Eq)]
struct Constant(u64);

impl Hash for Constant {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

#[test]
fn a_constant_hash_causes_no_endless_reseeding_or_growth() {
    let mut map = HashMap::with_hasher(FixedState::default());
    let filling =
        Cost::of(|| (0..1500).for_each(|n| assert!(map.insert(Constant(n), n).is_none())));
    let churn = Cost::of(|| {
        for n in 0..10_000 {
            assert_eq!(map.remove(&Constant(n)), Some(n));
            map.insert(Constant(n + 1500), n + 1500);
        }
    });
    assert_eq!(map.capacity(), HashMap::<u8, u8>::with_capacity(1500).capacity());
    // The table has five sizes with several groups, and at each tries a salt and two secret seeds.
    assert!((1..=15).contains(&filling.reseeds) && churn.reseeds == 0, "{filling:?} {churn:?}");
    // The keys fill 100 groups, and an insert passes them twice.
    assert!(
        filling.groups_each(1500) < 400.0 && churn.groups_each(10_000) < 400.0,
        "{filling:?} {churn:?}"
    );
}

/// Without the key that comes and goes, the table looks healthy after each new seed.
#[test]
fn one_colliding_key_too_many_causes_no_endless_reseeding() {
    let mut map = HashMap::with_capacity_and_hasher(1000, FixedState::default());
    let cost = Cost::of(|| {
        map.extend((0..90).map(|n| (Constant(n), ())));
        for _ in 0..10_000 {
            map.insert(Constant(90), ());
            assert!(map.remove(&Constant(90)).is_some());
        }
    });
    assert_eq!(cost.reseeds, 3);
}

#[test]
fn clearing_an_emptied_map_returns_it_to_its_hasher() {
    let mut map = HashMap::with_hasher(BuildHasherDefault::<Deaf>::new());
    map.extend((0..1000).zip(0..));
    assert!(map.drain().count() == 1000 && !map.table.seed.is_salt());
    map.clear();
    assert!(map.table.seed.is_salt());
}
