//! A key's place in a map, found once and then read, filled or emptied.

use core::fmt::{self, Debug, Formatter};
use core::hash::{BuildHasher, Hash};

use super::HashMap;
use crate::map::slots::{Full, Vacant};

/// The place of a key, from [`HashMap::entry`].
pub enum Entry<'a, K, V> {
    /// The key has a value.
    Occupied(OccupiedEntry<'a, K, V>),
    /// The key is absent.
    Vacant(VacantEntry<'a, K, V>),
}

/// The place of a key that has a value.
pub struct OccupiedEntry<'a, K, V> {
    pub(super) slot: Full<'a, (K, V)>,
}

/// The place of an absent key.
pub struct VacantEntry<'a, K, V> {
    pub(super) slot: Vacant<'a, (K, V)>,
    pub(super) key: K,
}

impl<K: Eq + Hash, V, S: BuildHasher> HashMap<K, V, S> {
    /// The place of `key`. If the key is absent, the map has made room for it.
    #[inline]
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        match self.table.locate(self.table.hash(&key), &key) {
            Ok(slot) => Entry::Occupied(OccupiedEntry { slot }),
            Err(slot) => Entry::Vacant(VacantEntry { slot, key }),
        }
    }
}

/// The methods that [`Entry`] and `EntryRef` share. `$bounds` are those of the vacant `insert`.
macro_rules! entry_methods {
    ($key:ty, $($bounds:tt)*) => {
        /// The key's value, which is `default` if it had none.
        #[inline]
        pub fn or_insert(self, default: V) -> &'a mut V where $($bounds)* {
            self.or_insert_with(|| default)
        }

        /// The key's value, which `default` makes if it had none.
        #[inline]
        pub fn or_insert_with<F: FnOnce() -> V>(self, default: F) -> &'a mut V where $($bounds)* {
            self.or_insert_with_key(|_| default())
        }

        /// The key's value, which `default` makes from the key if it had none.
        #[inline]
        pub fn or_insert_with_key<F: FnOnce(&$key) -> V>(self, default: F) -> &'a mut V
        where
            $($bounds)*
        {
            match self {
                Self::Occupied(entry) => entry.into_mut(),
                Self::Vacant(entry) => {
                    let value = default(entry.key());
                    entry.insert(value)
                }
            }
        }

        /// The key's value, which is `V::default()` if it had none.
        #[inline]
        pub fn or_default(self) -> &'a mut V where V: Default, $($bounds)* {
            self.or_insert_with(V::default)
        }

        /// Calls `change` on the value, if there is one.
        #[inline]
        pub fn and_modify<F: FnOnce(&mut V)>(mut self, change: F) -> Self {
            if let Self::Occupied(entry) = &mut self {
                change(entry.get_mut());
            }
            self
        }

        /// Sets the value, and returns the place.
        #[inline]
        pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V> where $($bounds)* {
            match self {
                Self::Occupied(mut entry) => {
                    entry.insert(value);
                    entry
                }
                Self::Vacant(entry) => entry.insert_entry(value),
            }
        }
    };
}
pub(super) use entry_methods;

impl<'a, K, V> Entry<'a, K, V> {
    entry_methods!(K,);

    /// The stored key, or else the one that was asked for.
    #[inline]
    pub fn key(&self) -> &K {
        match self {
            Self::Occupied(entry) => entry.key(),
            Self::Vacant(entry) => entry.key(),
        }
    }
}

impl<'a, K, V> OccupiedEntry<'a, K, V> {
    /// The stored key.
    #[inline]
    pub fn key(&self) -> &K {
        &self.slot.get().0
    }

    /// The value.
    #[inline]
    pub fn get(&self) -> &V {
        &self.slot.get().1
    }

    /// The value, to change.
    #[inline]
    pub fn get_mut(&mut self) -> &mut V {
        &mut self.slot.get_mut().1
    }

    /// The value, to change for as long as the map is borrowed.
    #[inline]
    pub fn into_mut(self) -> &'a mut V {
        &mut self.slot.into_mut().1
    }

    /// Sets the value and returns the old one.
    #[inline]
    pub fn insert(&mut self, value: V) -> V {
        core::mem::replace(self.get_mut(), value)
    }

    /// Removes the entry and returns its value.
    #[inline]
    pub fn remove(self) -> V {
        self.remove_entry().1
    }

    /// Removes the entry and returns it.
    #[inline]
    pub fn remove_entry(self) -> (K, V) {
        self.slot.take()
    }
}

impl<'a, K, V> VacantEntry<'a, K, V> {
    /// The key that was asked for.
    #[inline]
    pub fn key(&self) -> &K {
        &self.key
    }

    /// Gives the key back.
    #[inline]
    pub fn into_key(self) -> K {
        self.key
    }

    /// Inserts the key with `value`, and returns the value.
    #[inline]
    pub fn insert(self, value: V) -> &'a mut V {
        self.insert_entry(value).into_mut()
    }

    /// Inserts the key with `value`, and returns the place.
    #[inline]
    pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V> {
        OccupiedEntry { slot: self.slot.fill((self.key, value)) }
    }
}

impl<K: Debug, V: Debug> Debug for Entry<'_, K, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Occupied(entry) => f.debug_tuple("Entry").field(entry).finish(),
            Self::Vacant(entry) => f.debug_tuple("Entry").field(entry).finish(),
        }
    }
}

impl<K: Debug, V: Debug> Debug for OccupiedEntry<'_, K, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("OccupiedEntry");
        fields.field("key", self.key()).field("value", self.get()).finish_non_exhaustive()
    }
}

impl<K: Debug, V> Debug for VacantEntry<'_, K, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VacantEntry").field(self.key()).finish()
    }
}
