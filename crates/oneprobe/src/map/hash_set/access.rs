//! Look-ups, inserts and removals by value.

use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};

use super::HashSet;

impl<T: Eq + Hash, S: BuildHasher> HashSet<T, S> {
    /// Whether the set has `value`, which may be any borrowed form of its type.
    #[inline]
    pub fn contains<Q>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.map.contains_key(value)
    }

    /// The stored value that equals `value`.
    #[inline]
    pub fn get<Q>(&self, value: &Q) -> Option<&T>
    where
        T: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.map.get_key_value(value).map(|(stored, ())| stored)
    }

    /// What [`get`](Self::get) returns for each value, in order, with cache misses overlapped as in
    /// [`HashMap::get_many`](crate::HashMap::get_many).
    #[inline]
    pub fn get_many<'value, Q, I>(&self, values: I) -> impl Iterator<Item = Option<&T>>
    where
        T: Borrow<Q>,
        Q: Hash + Eq + ?Sized + 'value,
        I: IntoIterator<Item = &'value Q>,
    {
        self.map.table.find_many(values.into_iter()).map(|found| found.map(|(stored, ())| stored))
    }

    /// Adds `value`, and returns whether it is new. An equal stored value stays.
    #[inline]
    pub fn insert(&mut self, value: T) -> bool {
        self.map.insert(value, ()).is_none()
    }

    /// Adds `value`, and returns the equal value that it replaces.
    #[inline]
    pub fn replace(&mut self, value: T) -> Option<T> {
        let table = &mut self.map.table;
        match table.locate(table.hash(&value), &value) {
            Ok(slot) => Some(core::mem::replace(&mut slot.into_mut().0, value)),
            Err(slot) => {
                slot.fill((value, ()));
                None
            }
        }
    }

    /// Removes `value`, and returns whether it was there.
    #[inline]
    pub fn remove<Q>(&mut self, value: &Q) -> bool
    where
        T: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.take(value).is_some()
    }

    /// Removes and returns the stored value that equals `value`.
    #[inline]
    pub fn take<Q>(&mut self, value: &Q) -> Option<T>
    where
        T: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.map.remove_entry(value).map(|(stored, ())| stored)
    }
}
