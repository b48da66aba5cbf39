//! The static map.

use core::fmt;
use core::ops::Index;

use crate::{Entries, Key, Keys, Set};

/// A map that [`static_map!`](crate::static_map) made.
pub struct Map<K: Key, V: 'static> {
    pub(crate) keys: Set<K>,
    pub(crate) values: &'static [V],
}

impl<K: Key, V> Map<K, V> {
    /// The value of the key.
    #[inline(always)]
    pub fn get(&self, key: &K::Query) -> Option<&'static V> {
        self.values.get(self.keys.get_index_of(key)?)
    }

    /// The map's own copy of the key, in the letter case that it was written in, and the value.
    #[inline(always)]
    pub fn get_key_value(&self, key: &K::Query) -> Option<(K, &'static V)> {
        self.keys.get_index_of(key).map(|row| self.entry_of(row))
    }

    /// The key's position in the source, from 0.
    #[inline(always)]
    pub fn get_index_of(&self, key: &K::Query) -> Option<usize> {
        self.keys.get_index_of(key)
    }

    /// Whether the key is in the map.
    #[inline(always)]
    pub fn contains_key(&self, key: &K::Query) -> bool {
        self.keys.contains(key)
    }

    /// The number of entries.
    pub const fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there are no entries.
    pub const fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The entries, in the order of the source.
    pub fn iter(&self) -> Entries<K, V> {
        Entries { map: *self, rows: 0..self.len() }
    }

    /// The keys, in the order of the source.
    pub fn keys(&self) -> Keys<K> {
        self.keys.iter()
    }

    /// The values, in the order of the source.
    pub fn values(&self) -> core::slice::Iter<'static, V> {
        self.values.iter()
    }

    #[inline]
    pub(crate) fn entry_of(&self, row: usize) -> (K, &'static V) {
        (self.keys.key_of(row), &self.values[row])
    }
}

impl<K: Key, V> Clone for Map<K, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Key, V> Copy for Map<K, V> {}

impl<K: Key, V> Index<&K::Query> for Map<K, V> {
    type Output = V;

    /// Panics if the key is absent.
    #[inline(always)]
    #[track_caller]
    fn index(&self, key: &K::Query) -> &V {
        self.get(key).expect("the key is not in the map")
    }
}

impl<K: Key, V> IntoIterator for &Map<K, V> {
    type Item = (K, &'static V);
    type IntoIter = Entries<K, V>;

    fn into_iter(self) -> Entries<K, V> {
        self.iter()
    }
}

impl<K: Key + fmt::Debug, V: fmt::Debug> fmt::Debug for Map<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}
