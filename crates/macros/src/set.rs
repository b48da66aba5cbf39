//! The static set.

use core::fmt;

use crate::{Key, Keys};

/// A set that [`static_set!`](crate::static_set) made.
pub struct Set<K: Key> {
    pub(crate) len: usize,
    pub(crate) row: fn(&K::Raw) -> Option<usize>,
    pub(crate) key: fn(usize) -> K::Stored,
}

impl<K: Key> Set<K> {
    /// Whether the key is in the set.
    #[inline(always)]
    pub fn contains(&self, key: &K::Query) -> bool {
        self.get_index_of(key).is_some()
    }

    /// The same as [`contains`](Self::contains), under the name that a map has for it.
    #[inline(always)]
    pub fn contains_key(&self, key: &K::Query) -> bool {
        self.contains(key)
    }

    /// The set's own copy of the key, in the letter case that it was written in.
    #[inline(always)]
    pub fn get(&self, key: &K::Query) -> Option<K> {
        self.get_index_of(key).map(|row| self.key_of(row))
    }

    /// The key's position in the source, from 0.
    #[inline(always)]
    pub fn get_index_of(&self, key: &K::Query) -> Option<usize> {
        K::find(key, self.row)
    }

    /// The number of keys.
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no keys.
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The keys, in the order of the source.
    pub fn iter(&self) -> Keys<K> {
        Keys { set: *self, rows: 0..self.len }
    }

    #[inline]
    pub(crate) fn key_of(&self, row: usize) -> K {
        K::restore((self.key)(row))
    }
}

impl<K: Key> Clone for Set<K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Key> Copy for Set<K> {}

impl<K: Key> IntoIterator for &Set<K> {
    type Item = K;
    type IntoIter = Keys<K>;

    fn into_iter(self) -> Keys<K> {
        self.iter()
    }
}

impl<K: Key + fmt::Debug> fmt::Debug for Set<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}
