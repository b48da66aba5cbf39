//! The place of a borrowed key, which is cloned only if it is inserted.

use alloc::borrow::ToOwned;
use core::borrow::Borrow;
use core::fmt::{self, Debug, Formatter};
use core::hash::{BuildHasher, Hash};

use super::HashMap;
use super::entry::{OccupiedEntry, VacantEntry, entry_methods};
use crate::map::slots::Vacant;

/// The place of a borrowed key, from [`HashMap::entry_ref`].
pub enum EntryRef<'a, 'key, K, Q: ?Sized, V> {
    /// The key has a value.
    Occupied(OccupiedEntry<'a, K, V>),
    /// The key is absent.
    Vacant(VacantEntryRef<'a, 'key, K, Q, V>),
}

/// The place of an absent, borrowed key.
pub struct VacantEntryRef<'a, 'key, K, Q: ?Sized, V> {
    slot: Vacant<'a, (K, V)>,
    key: &'key Q,
}

impl<K: Eq + Hash, V, S: BuildHasher> HashMap<K, V, S> {
    /// Like [`entry`](Self::entry), for a borrowed key. Only an insert makes an owned key, as
    /// `key.to_owned().into()`, which must equal `key`.
    ///
    /// ```
    /// use std::rc::Rc;
    ///
    /// let mut ids = oneprobe::HashMap::<Rc<str>, usize>::new();
    /// assert_eq!(*ids.entry_ref("oak").or_insert(1), 1);
    /// assert_eq!(*ids.entry_ref("oak").or_insert(2), 1);
    /// ```
    #[inline]
    pub fn entry_ref<'key, Q>(&mut self, key: &'key Q) -> EntryRef<'_, 'key, K, Q, V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        match self.table.locate(self.table.hash(key), key) {
            Ok(slot) => EntryRef::Occupied(OccupiedEntry { slot }),
            Err(slot) => EntryRef::Vacant(VacantEntryRef { slot, key }),
        }
    }
}

impl<'a, K, Q: ?Sized, V> EntryRef<'a, '_, K, Q, V> {
    entry_methods!(Q, Q: ToOwned<Owned: Into<K>>);

    /// The stored key, or else the one that was asked for.
    #[inline]
    pub fn key(&self) -> &Q
    where
        K: Borrow<Q>,
    {
        match self {
            Self::Occupied(entry) => entry.key().borrow(),
            Self::Vacant(entry) => entry.key,
        }
    }
}

impl<'key, K, Q: ?Sized, V> VacantEntryRef<'_, 'key, K, Q, V> {
    /// The key that was asked for.
    #[inline]
    pub fn key(&self) -> &'key Q {
        self.key
    }
}

impl<'a, K, Q: ToOwned<Owned: Into<K>> + ?Sized, V> VacantEntryRef<'a, '_, K, Q, V> {
    /// Inserts a clone of the key with `value`, and returns the value.
    #[inline]
    pub fn insert(self, value: V) -> &'a mut V {
        self.with_owned_key().insert(value)
    }

    /// Inserts a clone of the key with `value`, and returns the place.
    #[inline]
    pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V> {
        self.with_owned_key().insert_entry(value)
    }

    #[inline]
    fn with_owned_key(self) -> VacantEntry<'a, K, V> {
        VacantEntry { slot: self.slot, key: self.key.to_owned().into() }
    }
}

impl<K: Debug, Q: Debug + ?Sized, V: Debug> Debug for EntryRef<'_, '_, K, Q, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Occupied(entry) => f.debug_tuple("EntryRef").field(entry).finish(),
            Self::Vacant(entry) => f.debug_tuple("EntryRef").field(entry).finish(),
        }
    }
}

impl<K, Q: Debug + ?Sized, V> Debug for VacantEntryRef<'_, '_, K, Q, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VacantEntryRef").field(&self.key).finish()
    }
}
