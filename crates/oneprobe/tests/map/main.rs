//! `HashMap` and `HashSet` through their public interface. CI also runs these under valgrind.

#[path = "../counting/mod.rs"]
mod counting;

mod batches;
mod drop_in;
mod keys;
mod memory;
mod panics;
#[cfg(feature = "rayon")]
mod parallel;
mod replay;
#[cfg(feature = "serde")]
mod serialize;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn random_operations_agree_with_std(script in prop::collection::vec(any::<u8>(), 0..1200)) {
        replay::run(&script);
    }
}
