//! The same loops for each map.

use std::borrow::Cow;
use std::hash::Hash;

use super::workload::Key;
use crate::system::boost::{FlatMap, Step};

pub type Ours<K> = oneprobe::HashMap<K, u64>;
pub type Hashbrown<K> = hashbrown::HashMap<K, u64, foldhash::fast::RandomState>;
pub type Std<K> = std::collections::HashMap<K, u64>;
pub type StdWithOurHasher<K> = std::collections::HashMap<K, u64, oneprobe::hash::RandomState>;
pub type Boost<K> = FlatMap<<K as Key>::Raw>;

pub trait Contender<K: Key>: Default + 'static {
    type Key: Clone;

    /// The keys in this map's form. It is not timed.
    fn convert(keys: &[K]) -> Cow<'_, [Self::Key]>;

    /// Each key gets the number of those before it.
    fn insert_each(&mut self, keys: &[Self::Key]);

    fn insert_batch(&mut self, keys: &[Self::Key]) {
        self.insert_each(keys);
    }

    fn count_each(&mut self, keys: &[Self::Key]);

    /// The sum of the values found.
    fn find_each(&mut self, keys: &[Self::Key]) -> u64;

    fn find_batch(&mut self, keys: &[Self::Key]) -> u64 {
        self.find_each(keys)
    }

    /// The map holds the first keys. Each later one replaces the oldest. Counts the removals.
    fn churn(&mut self, keys: &[Self::Key]) -> u64;

    fn sum_values(&mut self) -> u64;

    fn length(&mut self) -> usize;
}

macro_rules! rust_contender {
    ($map:ident $(, $($own:tt)+)?) => {
        impl<K: Key + Hash + Eq> Contender<K> for $map<K> {
            type Key = K;

            fn convert(keys: &[K]) -> Cow<'_, [K]> {
                keys.into()
            }

            #[inline(never)]
            fn insert_each(&mut self, keys: &[K]) {
                for (&key, value) in keys.iter().zip(self.len() as u64..) {
                    self.insert(key, value);
                }
            }

            #[inline(never)]
            fn insert_batch(&mut self, keys: &[K]) {
                self.extend(keys.iter().copied().zip(0..));
            }

            #[inline(never)]
            fn count_each(&mut self, keys: &[K]) {
                for &key in keys {
                    *self.entry(key).or_insert(0) += 1;
                }
            }

            #[inline(never)]
            fn find_each(&mut self, keys: &[K]) -> u64 {
                keys.iter().filter_map(|key| self.get(key)).sum()
            }

            #[inline(never)]
            fn churn(&mut self, keys: &[K]) -> u64 {
                let mut removed = 0;
                for (old, &new) in keys.iter().zip(&keys[self.len()..]) {
                    removed += u64::from(self.remove(old).is_some());
                    self.insert(new, removed);
                }
                removed
            }

            #[inline(never)]
            fn sum_values(&mut self) -> u64 {
                let mut sum = 0;
                for value in self.values() {
                    sum += value;
                }
                sum
            }

            fn length(&mut self) -> usize {
                self.len()
            }

            $($($own)+)?
        }
    };
}

rust_contender!(Hashbrown);
rust_contender!(Std);
rust_contender!(StdWithOurHasher);
rust_contender!(
    Ours,
    #[inline(never)]
    fn find_batch(&mut self, keys: &[K]) -> u64 {
        self.get_many(keys).flatten().sum()
    }
);

impl<K: Key> Contender<K> for Boost<K> {
    type Key = K::Raw;

    fn convert(keys: &[K]) -> Cow<'_, [K::Raw]> {
        keys.iter().map(|&key| key.into()).collect()
    }

    fn insert_each(&mut self, keys: &[K::Raw]) {
        self.run(Step::Insert, keys);
    }

    fn count_each(&mut self, keys: &[K::Raw]) {
        self.run(Step::Count, keys);
    }

    fn find_each(&mut self, keys: &[K::Raw]) -> u64 {
        self.run(Step::Find, keys)
    }

    fn churn(&mut self, keys: &[K::Raw]) -> u64 {
        self.run(Step::Churn, keys)
    }

    fn sum_values(&mut self) -> u64 {
        self.run(Step::Iterate, &[])
    }

    fn length(&mut self) -> usize {
        self.run(Step::Length, &[]) as usize
    }
}
