//! The iterators over one set.

use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;

use super::HashSet;
use crate::hash_map;
use crate::map::forward::{debug_as_list, forward_clone, forward_default, forward_iterator};
use crate::map::slots::Slots;
use crate::map::sweep::Sweep;

impl<T, S> HashSet<T, S> {
    /// The values, in no particular order. A pass takes time in proportion to the capacity.
    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { inner: self.map.keys() }
    }

    /// Takes every value out, and keeps the memory. See [`HashMap::drain`](crate::HashMap::drain).
    #[inline]
    pub fn drain(&mut self) -> Drain<'_, T> {
        Drain { inner: self.map.drain() }
    }

    /// Takes out the values that pass `test`, as far as the iterator is run.
    #[inline]
    pub fn extract_if<F: FnMut(&T) -> bool>(&mut self, test: F) -> ExtractIf<'_, T, F> {
        ExtractIf { slots: &mut self.map.table.slots, sweep: Sweep::default(), test }
    }

    /// Drops the values that fail `keep`.
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut keep: F) {
        self.map.retain(|value, ()| keep(value));
    }
}

impl<'a, T, S> IntoIterator for &'a HashSet<T, S> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    #[inline]
    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T, S> IntoIterator for HashSet<T, S> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    #[inline]
    fn into_iter(self) -> IntoIter<T> {
        IntoIter { inner: self.map.into_keys() }
    }
}

/// The iterator of [`HashSet::iter`].
pub struct Iter<'a, T> {
    inner: hash_map::Keys<'a, T, ()>,
}

/// The iterator that a [`HashSet`] turns into.
pub struct IntoIter<T> {
    inner: hash_map::IntoKeys<T, ()>,
}

/// The iterator of [`HashSet::drain`].
pub struct Drain<'a, T> {
    inner: hash_map::Drain<'a, T, ()>,
}

/// The iterator of [`HashSet::extract_if`].
#[must_use = "it removes nothing until it is run; `retain` drops values at once"]
pub struct ExtractIf<'a, T, F> {
    slots: &'a mut Slots<(T, ())>,
    sweep: Sweep,
    test: F,
}

forward_iterator!(['a, T] Iter<'a, T>, |value| -> &'a T { value });
forward_iterator!([T] IntoIter<T>, |value| -> T { value });
forward_iterator!([T] Drain<'_, T>, |(value, ())| -> T { value });
forward_clone!([T] Iter<'_, T>);
forward_default!([T] Iter<'_, T>, [T] IntoIter<T>);
debug_as_list!([T: Debug] Iter<'_, T>, |iter| iter.clone());
debug_as_list!([T: Debug] Drain<'_, T>, |drain| drain.inner.rest().map(|pair| &pair.0));

impl<T: Debug> Debug for IntoIter<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}

impl<T, F: FnMut(&T) -> bool> Iterator for ExtractIf<'_, T, F> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.sweep.extract(self.slots, |(value, ())| (self.test)(value)).map(|(value, ())| value)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.slots.len()))
    }
}

impl<T, F: FnMut(&T) -> bool> FusedIterator for ExtractIf<'_, T, F> {}

impl<T: Debug, F> Debug for ExtractIf<'_, T, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractIf").finish_non_exhaustive()
    }
}
