//! Look-ups, inserts and removals by key.

use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};

use super::HashMap;

impl<K: Eq + Hash, V, S: BuildHasher> HashMap<K, V, S> {
    /// The value of `key`, which may be any borrowed form of the map's key type.
    #[inline]
    pub fn get<Q>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.get_key_value(key).map(|(_, value)| value)
    }

    /// For `oneprobe lab`, and not supported: `get`, with a call for each group that it examines.
    #[doc(hidden)]
    pub fn get_observed(&self, key: &K, observe: impl FnMut()) -> Option<&V> {
        self.table.find_observed(key, observe).map(|(_, value)| value)
    }

    /// The stored key that equals `key`, and its value.
    #[inline]
    pub fn get_key_value<Q>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.table.find(self.table.hash(key), key).map(|(key, value)| (key, value))
    }

    /// What [`get`](Self::get) returns for each key, in order.
    ///
    /// It takes some dozens of keys ahead to overlap their cache misses, which pays once the map
    /// has outgrown the processor's cache. So do not give it an iterator that waits for the answers.
    ///
    /// ```
    /// let squares: oneprobe::HashMap<u64, u64> = (0..100).map(|n| (n, n * n)).collect();
    /// let total: u64 = squares.get_many(&[3, 4, 1000]).flatten().sum();
    /// assert_eq!(total, 25);
    /// ```
    #[inline]
    pub fn get_many<'key, Q, I>(&self, keys: I) -> impl Iterator<Item = Option<&V>>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized + 'key,
        I: IntoIterator<Item = &'key Q>,
    {
        self.table.find_many(keys.into_iter()).map(|found| found.map(|(_, value)| value))
    }

    /// Whether `key` has a value.
    #[inline]
    pub fn contains_key<Q>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.get_key_value(key).is_some()
    }

    /// The value of `key`, to change.
    #[inline]
    pub fn get_mut<Q>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.table.find_mut(key).map(|slot| &mut slot.into_mut().1)
    }

    /// The values of several keys at once, to change.
    ///
    /// # Panics
    ///
    /// If two keys find the same entry.
    pub fn get_disjoint_mut<Q, const N: usize>(&mut self, keys: [&Q; N]) -> [Option<&mut V>; N]
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        let positions = keys.map(|key| self.table.position_by_search(self.table.hash(key), key));
        self.table.slots.get_disjoint_mut(positions).map(|found| found.map(|(_, value)| value))
    }

    /// [`get_disjoint_mut`](Self::get_disjoint_mut), under the name of std's unchecked form.
    ///
    /// # Safety
    ///
    /// No two keys may find the same entry.
    #[allow(unsafe_code, reason = "std's signature; the body is safe")]
    pub unsafe fn get_disjoint_unchecked_mut<Q, const N: usize>(
        &mut self,
        keys: [&Q; N],
    ) -> [Option<&mut V>; N]
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.get_disjoint_mut(keys)
    }

    /// Sets the value of `key` and returns the one it had. An equal stored key stays.
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.table.insert(self.table.hash(&key), key, value)
    }

    /// Removes `key` and returns its value.
    #[inline]
    pub fn remove<Q>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.remove_entry(key).map(|(_, value)| value)
    }

    /// Removes `key` and returns the stored key and its value.
    #[inline]
    pub fn remove_entry<Q>(&mut self, key: &Q) -> Option<(K, V)>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.table.find_mut(key).map(|slot| slot.take())
    }
}
