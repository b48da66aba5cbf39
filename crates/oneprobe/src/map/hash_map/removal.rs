//! Iterators that take entries out of a map.

use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;

use super::HashMap;
use crate::map::forward::{debug_as_list, forward_default, forward_iterator};
use crate::map::slots::{Loan, Slots, Walk};
use crate::map::sweep::Sweep;

impl<K, V, S> HashMap<K, V, S> {
    /// Turns the map into its keys.
    #[inline]
    pub fn into_keys(self) -> IntoKeys<K, V> {
        IntoKeys { inner: self.into_iter() }
    }

    /// Turns the map into its values.
    #[inline]
    pub fn into_values(self) -> IntoValues<K, V> {
        IntoValues { inner: self.into_iter() }
    }

    /// Takes every entry out, and keeps the memory. Dropping the iterator drops the entries that
    /// it has not yielded; leaking it leaves them in the map.
    #[inline]
    pub fn drain(&mut self) -> Drain<'_, K, V> {
        Drain { loan: Loan::new(&mut self.table.slots), sweep: Sweep::default() }
    }

    /// Takes out the entries that pass `test`, as far as the iterator is run.
    #[inline]
    pub fn extract_if<F: FnMut(&K, &mut V) -> bool>(&mut self, test: F) -> ExtractIf<'_, K, V, F> {
        ExtractIf { slots: &mut self.table.slots, sweep: Sweep::default(), test }
    }

    /// Drops the entries that fail `keep`.
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut keep: F) {
        self.extract_if(|key, value| !keep(key, value)).for_each(drop);
    }
}

impl<K, V, S> IntoIterator for HashMap<K, V, S> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V>;

    #[inline]
    fn into_iter(self) -> IntoIter<K, V> {
        IntoIter { slots: self.table.slots, sweep: Sweep::default() }
    }
}

/// The iterator that a [`HashMap`] turns into.
pub struct IntoIter<K, V> {
    slots: Slots<(K, V)>,
    sweep: Sweep,
}

/// The iterator of [`HashMap::into_keys`].
pub struct IntoKeys<K, V> {
    inner: IntoIter<K, V>,
}

/// The iterator of [`HashMap::into_values`].
pub struct IntoValues<K, V> {
    inner: IntoIter<K, V>,
}

/// The iterator of [`HashMap::drain`].
pub struct Drain<'a, K, V> {
    loan: Loan<'a, (K, V)>,
    sweep: Sweep,
}

/// The iterator of [`HashMap::extract_if`].
#[must_use = "it removes nothing until it is run; `retain` drops entries at once"]
pub struct ExtractIf<'a, K, V, F> {
    slots: &'a mut Slots<(K, V)>,
    sweep: Sweep,
    test: F,
}

impl<K, V> IntoIter<K, V> {
    pub(in crate::map) fn rest(&self) -> Walk<'_, (K, V)> {
        self.slots.walk()
    }
}

impl<K, V> Drain<'_, K, V> {
    pub(in crate::map) fn rest(&self) -> Walk<'_, (K, V)> {
        self.loan.slots().walk()
    }
}

impl<K, V> Iterator for IntoIter<K, V> {
    type Item = (K, V);

    #[inline]
    fn next(&mut self) -> Option<(K, V)> {
        self.sweep.next(&self.slots).map(|position| self.slots.take(position))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.slots.len(), Some(self.slots.len()))
    }
}

impl<K, V> Iterator for Drain<'_, K, V> {
    type Item = (K, V);

    #[inline]
    fn next(&mut self) -> Option<(K, V)> {
        self.sweep.next(self.loan.slots()).map(|position| self.loan.take(position))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.loan.slots().len(), Some(self.loan.slots().len()))
    }
}

impl<K, V, F: FnMut(&K, &mut V) -> bool> Iterator for ExtractIf<'_, K, V, F> {
    type Item = (K, V);

    #[inline]
    fn next(&mut self) -> Option<(K, V)> {
        self.sweep.extract(self.slots, |(key, value)| (self.test)(key, value))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.slots.len()))
    }
}

impl<K, V> ExactSizeIterator for IntoIter<K, V> {}
impl<K, V> ExactSizeIterator for Drain<'_, K, V> {}
impl<K, V> FusedIterator for IntoIter<K, V> {}
impl<K, V> FusedIterator for Drain<'_, K, V> {}
impl<K, V, F: FnMut(&K, &mut V) -> bool> FusedIterator for ExtractIf<'_, K, V, F> {}

forward_iterator!([K, V] IntoKeys<K, V>, |(key, _)| -> K { key });
forward_iterator!([K, V] IntoValues<K, V>, |(_, value)| -> V { value });
forward_default!([K, V] IntoKeys<K, V>, [K, V] IntoValues<K, V>);

impl<K, V> Default for IntoIter<K, V> {
    fn default() -> Self {
        HashMap::new().into_iter()
    }
}

debug_as_list!([K: Debug, V: Debug] IntoIter<K, V>, |iter| iter.rest());
debug_as_list!([K: Debug, V] IntoKeys<K, V>, |keys| keys.inner.rest().map(|pair| &pair.0));
debug_as_list!([K, V: Debug] IntoValues<K, V>, |values| values.inner.rest().map(|pair| &pair.1));
debug_as_list!([K: Debug, V: Debug] Drain<'_, K, V>, |drain| drain.rest());

impl<K: Debug, V: Debug, F> Debug for ExtractIf<'_, K, V, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractIf").finish_non_exhaustive()
    }
}
