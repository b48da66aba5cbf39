//! What every scheme can do.

use std::borrow::Borrow;
use std::hash::Hash;

use crate::{Event, InsertError};

/// A map from keys to values.
///
/// Keys are `Hash + Ord`, so that any scheme can stand in for any other. A look-up takes any
/// borrowed form of the key, such as `&str` for `String`.
///
/// The `_observed` methods are the algorithms. The others call them with an observer that does
/// nothing, which the compiler removes.
pub trait Dictionary<K: Hash + Ord, V> {
    /// The number of entries.
    fn len(&self) -> usize;

    /// Whether there are no entries.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entries, in the order of the slots, or in a tree of the keys.
    fn iter<'a>(&'a self) -> impl Iterator<Item = (&'a K, &'a V)>
    where
        K: 'a,
        V: 'a;

    /// Sets the value of `key`, and returns the one that it replaces.
    ///
    /// # Errors
    ///
    /// If there is no place for the key. The entries are then unchanged, and the error has the pair.
    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, InsertError<K, V>> {
        self.insert_observed(key, value, |_| {})
    }

    /// The value of `key`.
    fn get<'a, Q: Hash + Ord + ?Sized>(&'a self, key: &Q) -> Option<&'a V>
    where
        K: Borrow<Q> + 'a,
    {
        self.get_observed(key, |_| {})
    }

    /// Removes `key`, and returns its value.
    fn remove<Q: Hash + Ord + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.remove_observed(key, |_| {})
    }

    /// [`insert`](Self::insert), reporting each step.
    ///
    /// # Errors
    ///
    /// As `insert`.
    fn insert_observed(
        &mut self,
        key: K,
        value: V,
        observe: impl FnMut(Event<'_, K>),
    ) -> Result<Option<V>, InsertError<K, V>>;

    /// [`get`](Self::get), reporting each step.
    fn get_observed<'a, Q: Hash + Ord + ?Sized>(
        &'a self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Option<&'a V>
    where
        K: Borrow<Q> + 'a;

    /// [`remove`](Self::remove), reporting each step.
    fn remove_observed<Q: Hash + Ord + ?Sized>(
        &mut self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Option<V>
    where
        K: Borrow<Q>;
}
