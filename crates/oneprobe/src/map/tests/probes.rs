//! Regular keys, churn and copying cost what random keys in a fresh table do.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};
use core::mem::MaybeUninit;

use rayon::prelude::*;

use super::count::Cost;
use crate::HashMap;
use crate::hash::{FixedState, RandomState, splitmix};
use crate::map::seed::Seed;

/// A value that makes a table of few groups too large for the cache, so that it fills further.
type Ballast<const BYTES: usize> = MaybeUninit<[u8; BYTES]>;
type Map<K, const BYTES: usize = 0, S = RandomState> = HashMap<K, Ballast<BYTES>, S>;

/// A map that behaves the same on every run, under secret words of its own.
fn seeded<K, const BYTES: usize>(seed: u64, capacity: usize) -> Map<K, BYTES> {
    let mut map = HashMap::with_capacity_and_hasher(capacity, RandomState::with_seed(seed));
    map.table.seed = Seed::UNSALTED;
    map
}

fn fill<K: Hash + Eq, const BYTES: usize>(
    map: &mut Map<K, BYTES, impl BuildHasher>,
    keys: impl Iterator<Item = K>,
) -> Cost {
    Cost::of(|| keys.for_each(|key| assert!(map.insert(key, Ballast::uninit()).is_none())))
}

/// The groups an insert, a hit and a miss in a full table, for the worst of 2,000 seeds.
fn worst_seed<K: Hash + Eq + Sync>(key: impl Fn(u64) -> K) -> [f64; 3] {
    let len = 6658;
    let keys: Vec<K> = (0..2 * len as u64).map(key).collect();
    let (present, absent) = keys.split_at(len);
    let costs = (0..2000).into_par_iter().map(|seed| {
        let mut map = seeded::<_, 64>(seed, len);
        assert_eq!(map.capacity(), len);
        let inserts = fill(&mut map, present.iter());
        assert_eq!(inserts.reseeds, 0, "seed {seed}");
        let hits = Cost::of(|| assert!(present.iter().all(|key| map.contains_key(key))));
        let misses = Cost::of(|| assert!(!absent.iter().any(|key| map.contains_key(key))));
        [inserts, hits, misses].map(|cost| cost.groups_each(len as u64))
    });
    costs.reduce(|| [0.0; 3], |one, other| core::array::from_fn(|work| one[work].max(other[work])))
}

#[test]
fn regular_keys_probe_like_random_ones_under_the_worst_seed() {
    let random = worst_seed(|index| splitmix(1, index));
    assert!(random.iter().all(|&groups| groups < 1.5), "{random:?}");
    let regular = [
        worst_seed(|index| index),
        worst_seed(|index| index << 12),
        worst_seed(|index| index << 40),
        worst_seed(|index| index.to_string()),
    ];
    // Under its worst seed a table may tidy itself once, which counts towards the inserts.
    let allowed = [1.3 * random[0], 1.05 * random[1], 1.1 * random[2]];
    for costs in regular {
        assert!(costs.iter().zip(allowed).all(|(cost, allowed)| *cost < allowed), "{costs:?}");
    }
}

fn groups_a_miss<const BYTES: usize>(map: &Map<u64, BYTES>) -> f64 {
    Cost::of(|| assert!(!(1..=1000).any(|n| map.contains_key(&(n << 32))))).groups_each(1000)
}

fn assert_misses_stay_short<const BYTES: usize>(live: u64, capacity: usize, rounds: u64) {
    let mut map = seeded::<_, BYTES>(1, live as usize);
    assert_eq!(map.capacity(), capacity);
    fill(&mut map, 0..live);
    let (mut churned, mut fresh, mut upkeep) = (Vec::new(), Vec::new(), Vec::new());
    for start in (0..rounds).step_by(1000) {
        upkeep.push(Cost::of(|| {
            for key in start..start + 1000 {
                assert!(map.remove(&key).is_some());
                assert!(map.insert(key + live, Ballast::uninit()).is_none());
            }
        }));
        let mut new = seeded::<_, BYTES>(1, live as usize);
        fill(&mut new, map.keys().copied());
        churned.push(groups_a_miss(&map));
        fresh.push(groups_a_miss(&new));
    }
    let mean = |figures: &[f64]| figures.iter().sum::<f64>() / figures.len() as f64;
    let worst = |figures: &[f64]| figures.iter().copied().fold(0.0, f64::max);
    let work: Vec<f64> = upkeep.iter().map(|cost| cost.groups_each(2000)).collect();
    assert!(mean(&churned) < 1.3 * mean(&fresh) && worst(&churned) < 2.0 * mean(&fresh));
    assert!(mean(&work) < 2.5 && upkeep.iter().all(|cost| cost.reseeds == 0));
}

#[test]
fn misses_stay_short_under_churn() {
    assert_misses_stay_short::<0>(100, 165, 1_000_000);
    assert_misses_stay_short::<0>(165, 165, 200_000);
    assert_misses_stay_short::<5000>(106, 106, 200_000);
    assert_misses_stay_short::<64>(6658, 6658, 300_000);
}

/// Fills one clone of `small` at random, and another in the order of the first.
fn assert_order_is_harmless<S: BuildHasher + Clone>(small: Map<u64, 0, S>) {
    let ratios = [3000, 21_000, 30_000, 40_000, 53_000, 54_000, 65_000, 75_000, 90_000, 200_000]
        .map(|len| {
            let mut source = small.clone();
            let random = fill(&mut source, (0..len).map(|index| splitmix(2, index)));
            let keys = source.keys().copied().filter(|key| !small.contains_key(key));
            let ordered = fill(&mut small.clone(), keys);
            assert!(ordered.reseeds <= 1, "{len} keys: {ordered:?}");
            ordered.groups_each(len) / random.groups_each(len)
        });
    // The price is one reseeding, which weighs most if it comes among the last keys.
    let mean = ratios.iter().sum::<f64>() / ratios.len() as f64;
    assert!(mean < 1.25 && ratios.iter().all(|&ratio| ratio < 1.6), "{ratios:?}");
}

#[test]
fn filling_in_the_order_of_another_map_costs_what_random_order_does() {
    assert_order_is_harmless(HashMap::new());
    assert_order_is_harmless(HashMap::with_hasher(FixedState::with_seed(1)));
    assert_order_is_harmless(HashMap::with_capacity_and_hasher(20_000, FixedState::with_seed(1)));
    for capacity in [1, 20_000] {
        let mut original = seeded(1, capacity);
        original.insert(0, Ballast::uninit());
        assert_order_is_harmless(original);
    }
}

#[test]
fn shrinking_to_the_first_keys_of_the_order_does_not_crowd_them() {
    let mut map = Map::<_, 0, _>::with_hasher(FixedState::with_seed(1));
    fill(&mut map, 0..100_000u64);
    let mut seen = 0..;
    map.retain(|_, _| seen.next().is_some_and(|index| index % 6250 < 100));
    let shrinking = Cost::of(|| map.shrink_to_fit());
    assert!(shrinking.groups_each(map.len() as u64) < 2.2, "{shrinking:?}");
}
