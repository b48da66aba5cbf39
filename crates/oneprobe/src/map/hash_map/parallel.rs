//! rayon's traits, as it has them for std's map.

use alloc::vec::Vec;
use core::fmt::Debug;
use core::hash::{BuildHasher, Hash};
use core::marker::PhantomData;

use rayon::iter::plumbing::UnindexedConsumer;
use rayon::prelude::*;

use super::HashMap;
use crate::map::forward::{debug_as_list, forward_clone};
use crate::map::slots::{Walk, WalkMut};

/// The parallel iterator of `par_iter`.
pub struct ParIter<'a, K, V> {
    pub(in crate::map) inner: Walk<'a, (K, V)>,
}

/// The parallel iterator of `par_iter_mut`.
pub struct ParIterMut<'a, K, V> {
    inner: WalkMut<'a, K, V>,
}

/// The parallel iterator of `into_par_iter`.
#[derive(Debug)]
pub struct IntoParIter<K, V> {
    pairs: Vec<(K, V)>,
}

/// The parallel iterator of `par_drain`.
#[derive(Debug)]
pub struct ParDrain<'a, K, V> {
    pairs: Vec<(K, V)>,
    map: PhantomData<&'a mut ()>,
}

forward_clone!([K, V] ParIter<'_, K, V>);
debug_as_list!([K: Debug, V: Debug] ParIter<'_, K, V>, |iter| iter.inner.clone());
debug_as_list!([K: Debug, V: Debug] ParIterMut<'_, K, V>, |iter| iter.inner.rest());

/// Halves `walk` for as long as threads are idle.
fn in_parts<W: Iterator<Item: Send> + Send>(
    walk: W,
    split_off: fn(&mut W) -> Option<W>,
) -> impl ParallelIterator<Item = W::Item> {
    let halves = move |mut walk| {
        let later = split_off(&mut walk);
        (walk, later)
    };
    rayon::iter::split(walk, halves).flatten_iter()
}

impl<'a, K: Sync, V: Sync> ParallelIterator for ParIter<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn drive_unindexed<C: UnindexedConsumer<Self::Item>>(self, consumer: C) -> C::Result {
        let pairs = in_parts(self.inner, Walk::split_off);
        pairs.map(|(key, value)| (key, value)).drive_unindexed(consumer)
    }
}

impl<'a, K: Sync, V: Send> ParallelIterator for ParIterMut<'a, K, V> {
    type Item = (&'a K, &'a mut V);

    fn drive_unindexed<C: UnindexedConsumer<Self::Item>>(self, consumer: C) -> C::Result {
        in_parts(self.inner, WalkMut::split_off).drive_unindexed(consumer)
    }
}

impl<K: Send, V: Send> ParallelIterator for IntoParIter<K, V> {
    type Item = (K, V);

    fn drive_unindexed<C: UnindexedConsumer<(K, V)>>(self, consumer: C) -> C::Result {
        self.pairs.into_par_iter().drive_unindexed(consumer)
    }
}

impl<K: Send, V: Send> ParallelIterator for ParDrain<'_, K, V> {
    type Item = (K, V);

    fn drive_unindexed<C: UnindexedConsumer<(K, V)>>(self, consumer: C) -> C::Result {
        self.pairs.into_par_iter().drive_unindexed(consumer)
    }
}

impl<'a, K: Sync, V: Sync, S> IntoParallelIterator for &'a HashMap<K, V, S> {
    type Item = (&'a K, &'a V);
    type Iter = ParIter<'a, K, V>;

    fn into_par_iter(self) -> Self::Iter {
        ParIter { inner: self.table.slots.walk() }
    }
}

impl<'a, K: Sync, V: Send, S> IntoParallelIterator for &'a mut HashMap<K, V, S> {
    type Item = (&'a K, &'a mut V);
    type Iter = ParIterMut<'a, K, V>;

    fn into_par_iter(self) -> Self::Iter {
        ParIterMut { inner: self.table.slots.walk_mut() }
    }
}

impl<K: Send, V: Send, S> IntoParallelIterator for HashMap<K, V, S> {
    type Item = (K, V);
    type Iter = IntoParIter<K, V>;

    fn into_par_iter(self) -> Self::Iter {
        IntoParIter { pairs: self.into_iter().collect() }
    }
}

impl<'a, K: Send, V: Send, S> ParallelDrainFull for &'a mut HashMap<K, V, S> {
    type Item = (K, V);
    type Iter = ParDrain<'a, K, V>;

    fn par_drain(self) -> Self::Iter {
        ParDrain { pairs: self.drain().collect(), map: PhantomData }
    }
}

/// The pairs are made in parallel, and inserted in order by one thread.
impl<K: Eq + Hash + Send, V: Send, S: BuildHasher> ParallelExtend<(K, V)> for HashMap<K, V, S> {
    fn par_extend<I: IntoParallelIterator<Item = (K, V)>>(&mut self, pairs: I) {
        let parts = pairs.into_par_iter().collect_vec_list();
        self.reserve_for_extend(parts.iter().map(Vec::len).sum());
        self.table.insert_many(parts.into_iter().flatten());
    }
}

impl<'a, K, V, S> ParallelExtend<(&'a K, &'a V)> for HashMap<K, V, S>
where
    K: Copy + Eq + Hash + Send + Sync,
    V: Copy + Send + Sync,
    S: BuildHasher,
{
    fn par_extend<I: IntoParallelIterator<Item = (&'a K, &'a V)>>(&mut self, pairs: I) {
        self.par_extend(pairs.into_par_iter().map(|(&key, &value)| (key, value)));
    }
}

impl<K, V, S> FromParallelIterator<(K, V)> for HashMap<K, V, S>
where
    K: Eq + Hash + Send,
    V: Send,
    S: BuildHasher + Default,
{
    fn from_par_iter<I: IntoParallelIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut map = Self::default();
        map.par_extend(pairs);
        map
    }
}
