//! rayon's traits, as it has them for std's set.

use core::fmt::Debug;
use core::hash::{BuildHasher, Hash};

use rayon::iter::plumbing::UnindexedConsumer;
use rayon::prelude::*;

use super::HashSet;
use crate::hash_map;
use crate::map::forward::{debug_as_list, forward_clone};

/// The parallel iterator of `par_iter`.
pub struct ParIter<'a, T> {
    inner: hash_map::ParIter<'a, T, ()>,
}

/// The parallel iterator of `into_par_iter`.
#[derive(Debug)]
pub struct IntoParIter<T> {
    inner: hash_map::IntoParIter<T, ()>,
}

/// The parallel iterator of `par_drain`.
#[derive(Debug)]
pub struct ParDrain<'a, T> {
    inner: hash_map::ParDrain<'a, T, ()>,
}

forward_clone!([T] ParIter<'_, T>);
debug_as_list!([T: Debug] ParIter<'_, T>, |iter| iter.inner.inner.clone().map(|pair| &pair.0));

/// For a type whose field `inner` yields pairs.
macro_rules! yield_keys {
    ([$($generics:tt)*] $type:ty, $item:ty) => {
        impl<$($generics)*> ParallelIterator for $type {
            type Item = $item;

            fn drive_unindexed<C: UnindexedConsumer<$item>>(self, consumer: C) -> C::Result {
                self.inner.map(|(key, _)| key).drive_unindexed(consumer)
            }
        }
    };
}

yield_keys!(['a, T: Sync] ParIter<'a, T>, &'a T);
yield_keys!([T: Send] IntoParIter<T>, T);
yield_keys!([T: Send] ParDrain<'_, T>, T);

impl<'a, T: Sync, S> IntoParallelIterator for &'a HashSet<T, S> {
    type Item = &'a T;
    type Iter = ParIter<'a, T>;

    fn into_par_iter(self) -> Self::Iter {
        ParIter { inner: self.map.par_iter() }
    }
}

impl<T: Send, S> IntoParallelIterator for HashSet<T, S> {
    type Item = T;
    type Iter = IntoParIter<T>;

    fn into_par_iter(self) -> Self::Iter {
        IntoParIter { inner: self.map.into_par_iter() }
    }
}

impl<'a, T: Send, S> ParallelDrainFull for &'a mut HashSet<T, S> {
    type Item = T;
    type Iter = ParDrain<'a, T>;

    fn par_drain(self) -> Self::Iter {
        ParDrain { inner: self.map.par_drain() }
    }
}

impl<T: Eq + Hash + Send, S: BuildHasher> ParallelExtend<T> for HashSet<T, S> {
    fn par_extend<I: IntoParallelIterator<Item = T>>(&mut self, values: I) {
        self.map.par_extend(values.into_par_iter().map(|value| (value, ())));
    }
}

impl<'a, T: Copy + Eq + Hash + Send + Sync, S: BuildHasher> ParallelExtend<&'a T>
    for HashSet<T, S>
{
    fn par_extend<I: IntoParallelIterator<Item = &'a T>>(&mut self, values: I) {
        self.par_extend(values.into_par_iter().copied());
    }
}

impl<T: Eq + Hash + Send, S: BuildHasher + Default> FromParallelIterator<T> for HashSet<T, S> {
    fn from_par_iter<I: IntoParallelIterator<Item = T>>(values: I) -> Self {
        Self { map: values.into_par_iter().map(|value| (value, ())).collect() }
    }
}
