//! The classic schemes against std's map, the textbook's examples and theory.

mod examine;
mod lzw;
mod model;
mod perfect;
mod tables;
mod theory;
mod tree;

use oneprobe_classic::hash::{Division, Family, Function};
use oneprobe_classic::{Dictionary, Error};

type Outcome = Result<(), Error>;

fn modulo(slots: u64) -> Function<Division> {
    Division::new(slots).unwrap().draw(0)
}

fn filled<D: Dictionary<u64, u64>>(mut table: D, keys: impl IntoIterator<Item = u64>) -> D {
    keys.into_iter().for_each(|key| assert_eq!(table.insert(key, !key).unwrap(), None));
    table
}

fn probes(table: &impl Dictionary<u64, u64>, key: u64) -> usize {
    let mut probes = 0;
    table.get_observed(&key, |event| probes += usize::from(event.is_probe()));
    probes
}

fn random_keys(seed: u64) -> impl Iterator<Item = u64> {
    use std::hash::BuildHasher;
    let state = oneprobe_classic::hash::FixedState::with_seed(seed);
    // The tuple keeps consecutive numbers from being evenly spaced before they are mixed.
    (0u64..).map(move |index| state.hash_one((index, state.hash_one(index))))
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
