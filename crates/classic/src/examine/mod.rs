//! Is a family uniform, universal, `k`-wise independent? Count where it is small, else sample.
//!
//! Each question asks whether the likeliest event of some kind is too likely. A family with `m`
//! slots is *universal* if no two keys collide with a chance above `1/m`, and *near-universal* up
//! to `2/m`. It is *`k`-wise independent* if no `k` keys take any `k` slots with a chance above
//! `1/m^k`, and *uniform* if that holds for `k = 1`.
//!
//! ```
//! use oneprobe_classic::examine::Examiner;
//! use oneprobe_classic::hash::MultiplyShift;
//!
//! let worst = Examiner::new(MultiplyShift::with_key_bits(8, 8)?).worst_pair().unwrap();
//! assert_eq!(worst.chance().to_string(), "1/4");
//! assert_eq!((worst.is_within(1), worst.is_within(2)), (Some(false), Some(true)));
//! # Ok::<(), oneprobe_classic::Error>(())
//! ```

mod finding;
mod keys;

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::num::NonZero;

pub use finding::{CONFIDENCE, Finding};
pub use keys::colliding_keys;

use crate::hash::{Family, FixedState, Function, RandomState};

/// What a question may cost: functions, stored slots, and steps for pairs and for other tuples.
const MOST_FUNCTIONS: u64 = 1 << 20;
const MOST_VALUES: f64 = 2e7;
const MOST_PAIR_STEPS: f64 = 3e9;
const MOST_TUPLE_STEPS: f64 = 2e8;
/// Setting out on a set of keys costs about as much as this many functions do.
const STEPS_A_SET: f64 = 16.0;
/// Among more candidates, chance would hide the one that is really the worst.
const MOST_KEYS_IN_A_SAMPLE: usize = 14;

/// Finds the witnesses against a family.
#[derive(Clone, Debug)]
pub struct Examiner<F> {
    family: F,
    samples: u64,
    seed: u64,
}

impl<F: Family> Examiner<F> {
    /// It tries every function of a family that has up to 2^20, and otherwise 20,000 from seed 0.
    pub fn new(family: F) -> Self {
        Self { family, samples: 20_000, seed: 0 }
    }

    /// Sets how many functions to draw from a larger family: as many again to measure the witness.
    pub fn samples(self, samples: NonZero<u32>) -> Self {
        Self { samples: samples.get().into(), ..self }
    }

    /// Sets the seed of the samples.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The two keys that collide most often. A family with one key has none.
    pub fn worst_pair(&self) -> Option<Finding> {
        let collisions = |columns: &[&[u64]]| {
            let pairs = columns[0].iter().zip(columns[1]);
            (pairs.filter(|(one, other)| one == other).count() as u64, Vec::new())
        };
        self.worst(2, MOST_PAIR_STEPS, collisions)
    }

    /// The `k` keys and `k` slots that most often go together. There must be `k` keys, and `k`
    /// must be from 1 to 8.
    pub fn likeliest_slots(&self, k: usize) -> Option<Finding> {
        let (slots, mut counts) =
            (u128::from(self.family.slots()), HashMap::with_hasher(RandomState::new()));
        let commonest = |columns: &[&[u64]]| {
            counts.clear();
            let (mut most, mut example) = (0, 0);
            for function in 0..columns[0].len() {
                let digits = columns.iter().map(|column| u128::from(column[function]));
                // If this wraps, a lesser witness may be chosen, but it is still counted exactly.
                let tuple =
                    digits.fold(0u128, |all, slot| all.wrapping_mul(slots | 1).wrapping_add(slot));
                let count = counts.entry(tuple).or_insert(0u64);
                *count += 1;
                if *count > most {
                    (most, example) = (*count, function);
                }
            }
            (most, columns.iter().map(|column| column[example]).collect())
        };
        (1..=8).contains(&k).then(|| self.worst(k, MOST_TUPLE_STEPS, commonest))?
    }

    fn enumerable_size(&self) -> Option<u64> {
        self.family.size().filter(|&size| size <= MOST_FUNCTIONS)
    }

    /// Every function, or else the sample of this round.
    fn functions(&self, round: u8) -> Box<dyn Iterator<Item = Function<F>> + '_> {
        if self.enumerable_size().is_some() {
            return Box::new(self.family.functions());
        }
        let seeds = FixedState::with_seed(self.seed);
        Box::new(
            (0..self.samples).map(move |index| self.family.draw(seeds.hash_one((round, index)))),
        )
    }

    /// `score` takes the slots of `k` keys under each function, and counts their likeliest event.
    fn worst(
        &self,
        k: usize,
        most_steps: f64,
        mut score: impl FnMut(&[&[u64]]) -> (u64, Vec<u64>),
    ) -> Option<Finding> {
        let has_all_functions = self.enumerable_size().is_some();
        let trials = self.enumerable_size().unwrap_or(self.samples);
        let is_affordable = |keys: usize| {
            let sets: f64 =
                (0..k).map(|taken| (keys - taken) as f64 / (taken + 1) as f64).product();
            sets * (trials as f64 + STEPS_A_SET) <= most_steps
                && keys as f64 * (trials as f64 + STEPS_A_SET) <= MOST_VALUES
                && (has_all_functions || keys <= MOST_KEYS_IN_A_SAMPLE)
        };
        let most_keys = (k + 1..).take_while(|&keys| is_affordable(keys)).last().unwrap_or(k);
        let keys = keys::to_try(&self.family, most_keys, self.seed);

        let mut columns = vec![Vec::with_capacity(trials as usize); keys.len()];
        for function in self.functions(0) {
            columns.iter_mut().zip(&keys).for_each(|(column, key)| column.push(function.hash(key)));
        }
        let mut worst: Option<(u64, Vec<u64>, Vec<u64>)> = None;
        let mut chosen_columns = Vec::new();
        keys::for_each_subset(keys.len(), k, |chosen| {
            chosen_columns.clear();
            chosen_columns.extend(chosen.iter().map(|&index| &columns[index][..]));
            let (count, slots) = score(&chosen_columns);
            if worst.as_ref().is_none_or(|worst| count > worst.0) {
                worst = Some((count, chosen.iter().map(|&index| keys[index]).collect(), slots));
            }
        });

        // The sample that chose the witness flatters it, so a fresh one measures it.
        let has_all_keys = keys.len() as u64 > self.family.largest_key();
        let (_, keys, slots) = worst?;
        let happens = |function: &Function<F>| match slots[..] {
            [] => function.hash(&keys[0]) == function.hash(&keys[1]),
            _ => keys.iter().map(|key| function.hash(key)).eq(slots.iter().copied()),
        };
        let count = self.functions(1).filter(happens).count() as u64;
        let family_slots = self.family.slots();
        Some(Finding { keys, slots, count, trials, has_all_functions, has_all_keys, family_slots })
    }
}
