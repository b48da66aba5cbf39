//! Iterators that borrow a map.

use core::fmt::Debug;

use super::HashMap;
use crate::map::forward::{debug_as_list, forward_clone, forward_default, forward_iterator};
use crate::map::slots::{PairsMut, Walk};

impl<K, V, S> HashMap<K, V, S> {
    /// The entries, in no particular order. A pass takes time in proportion to the capacity.
    #[inline]
    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter { inner: Counted { remaining: self.len(), walk: self.table.slots.walk() } }
    }

    /// The entries, with values to change.
    #[inline]
    pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
        let remaining = self.len();
        IterMut { inner: Counted { remaining, walk: PairsMut(self.table.slots.walk_mut()) } }
    }

    /// The keys, in the order of [`iter`](Self::iter).
    #[inline]
    pub fn keys(&self) -> Keys<'_, K, V> {
        Keys { inner: self.iter() }
    }

    /// The values, in the order of [`iter`](Self::iter).
    #[inline]
    pub fn values(&self) -> Values<'_, K, V> {
        Values { inner: self.iter() }
    }

    /// The values, to change.
    #[inline]
    pub fn values_mut(&mut self) -> ValuesMut<'_, K, V> {
        ValuesMut { inner: self.iter_mut() }
    }
}

/// Gives a walk its length.
#[derive(Clone, Default)]
struct Counted<W> {
    walk: W,
    remaining: usize,
}

impl<W: Iterator> Iterator for Counted<W> {
    type Item = W::Item;

    #[inline(always)]
    fn next(&mut self) -> Option<W::Item> {
        let item = self.walk.next()?;
        self.remaining -= 1;
        Some(item)
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }

    #[inline(always)]
    fn fold<B, F: FnMut(B, W::Item) -> B>(self, folded: B, fold: F) -> B {
        self.walk.fold(folded, fold)
    }
}

impl<W: Iterator> ExactSizeIterator for Counted<W> {}

/// The iterator of [`HashMap::iter`].
pub struct Iter<'a, K, V> {
    inner: Counted<Walk<'a, (K, V)>>,
}

/// The iterator of [`HashMap::iter_mut`].
pub struct IterMut<'a, K, V> {
    inner: Counted<PairsMut<'a, K, V>>,
}

/// The iterator of [`HashMap::keys`].
pub struct Keys<'a, K, V> {
    inner: Iter<'a, K, V>,
}

/// The iterator of [`HashMap::values`].
pub struct Values<'a, K, V> {
    inner: Iter<'a, K, V>,
}

/// The iterator of [`HashMap::values_mut`].
pub struct ValuesMut<'a, K, V> {
    inner: IterMut<'a, K, V>,
}

impl<K, V> IterMut<'_, K, V> {
    fn rest(&self) -> Walk<'_, (K, V)> {
        self.inner.walk.0.rest()
    }
}

forward_iterator!(['a, K, V] Iter<'a, K, V>, |(key, value)| -> (&'a K, &'a V) { (key, value) });
forward_iterator!(['a, K, V] IterMut<'a, K, V>, |pair| -> (&'a K, &'a mut V) { pair });
forward_iterator!(['a, K, V] Keys<'a, K, V>, |(key, _)| -> &'a K { key });
forward_iterator!(['a, K, V] Values<'a, K, V>, |(_, value)| -> &'a V { value });
forward_iterator!(['a, K, V] ValuesMut<'a, K, V>, |(_, value)| -> &'a mut V { value });

forward_clone!([K, V] Iter<'_, K, V>, [K, V] Keys<'_, K, V>, [K, V] Values<'_, K, V>);
forward_default!([K, V] Iter<'_, K, V>, [K, V] Keys<'_, K, V>, [K, V] Values<'_, K, V>);
forward_default!([K, V] IterMut<'_, K, V>, [K, V] ValuesMut<'_, K, V>);

debug_as_list!([K: Debug, V: Debug] Iter<'_, K, V>, |iter| iter.clone());
debug_as_list!([K: Debug, V: Debug] IterMut<'_, K, V>, |iter| iter.rest());
debug_as_list!([K: Debug, V] Keys<'_, K, V>, |keys| keys.clone());
debug_as_list!([K, V: Debug] Values<'_, K, V>, |values| values.clone());
debug_as_list!([K, V: Debug] ValuesMut<'_, K, V>, |values| values.inner.rest().map(|pair| &pair.1));
