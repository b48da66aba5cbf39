//! An immutable map on a perfect hash.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::{fmt, iter, ops, slice};

use super::level::Probe;
use super::{Error, Key, PerfectHash};
use crate::pipeline::{Pipeline, Steps};
use crate::prefetch::prefetch;

/// An immutable map whose look-ups compare at most one stored key.
///
/// ```
/// use oneprobe::perfect::StaticMap;
///
/// let ports = StaticMap::build([(22u16, "ssh"), (443, "https")])?;
/// assert_eq!(ports[&22], "ssh");
/// assert!(ports.get_many(&[443, 80]).eq([Some(&"https"), None]));
/// # Ok::<(), oneprobe::perfect::Error>(())
/// ```
#[derive(Clone)]
pub struct StaticMap<K, V> {
    function: Box<PerfectHash>,
    /// In the order of the function's indices.
    entries: Box<[(K, V)]>,
}

impl<K: Key, V> StaticMap<K, V> {
    /// Builds the map of `entries`.
    ///
    /// # Errors
    ///
    /// [`Error::DuplicateKey`] if two keys are equal.
    pub fn build(entries: impl IntoIterator<Item = (K, V)>) -> Result<Self, Error> {
        let mut entries: Box<[(K, V)]> = entries.into_iter().collect();
        // Borrowed forms can go to other threads even where `K` and `V` cannot.
        let keys: Vec<_> = entries.iter().map(|(key, _)| key.canonical()).collect();
        let function = Box::new(PerfectHash::build_by(&keys, |key| *key)?);
        let mut indices: Vec<_> = function.index_many(entries.iter().map(|(key, _)| key)).collect();
        for position in 0..entries.len() {
            while indices[position] != position {
                let index = indices[position];
                entries.swap(position, index);
                indices.swap(position, index);
            }
        }
        Ok(Self { function, entries })
    }

    /// The value of `key`.
    #[inline]
    pub fn get<Q: Key + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.get_key_value(key).map(|(_, value)| value)
    }

    /// The stored key that equals `key`, and its value.
    #[inline]
    pub fn get_key_value<Q: Key + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        self.entry_if_equal(self.function.index(key), key, || {})
    }

    /// For `oneprobe lab`, and not supported: `get`, with a call for each entry that it examines.
    #[doc(hidden)]
    pub fn get_observed(&self, key: &K, observe: impl FnOnce()) -> Option<&V> {
        self.entry_if_equal(self.function.index(key), key, observe).map(|(_, value)| value)
    }

    /// Whether the map has `key`.
    #[inline]
    pub fn contains_key<Q: Key + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.get(key).is_some()
    }

    /// The result of [`get`](Self::get) for each of `keys`, in order, with cache misses overlapped.
    pub fn get_many<'a, 'q, Q, I>(&'a self, keys: I) -> impl Iterator<Item = Option<&'a V>>
    where
        K: Borrow<Q>,
        Q: Key + ?Sized + 'q,
        I: IntoIterator<Item = &'q Q>,
    {
        Pipeline::<_, _, 16>::new(keys.into_iter(), self)
    }

    #[inline(always)]
    fn entry_if_equal<Q: Key + ?Sized>(
        &self,
        index: usize,
        key: &Q,
        observe: impl FnOnce(),
    ) -> Option<(&K, &V)> {
        let (stored, value) = self.entries.get(index)?;
        observe();
        (stored.canonical() == key.canonical()).then_some((stored, value))
    }
}

impl<K, V> StaticMap<K, V> {
    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The entries, in no particular order.
    pub fn iter(&self) -> Entries<'_, K, V> {
        Entries(self.entries.iter())
    }

    /// The keys, in the order of [`iter`](Self::iter).
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &K> {
        self.iter().map(|(key, _)| key)
    }

    /// The values, in the order of [`iter`](Self::iter).
    pub fn values(&self) -> impl ExactSizeIterator<Item = &V> {
        self.iter().map(|(_, value)| value)
    }
}

impl<'a, K: Key, V, Q: Key> Steps<Q> for &'a StaticMap<K, V> {
    type State = (Probe, usize);
    type Answer = Option<&'a V>;

    #[inline(always)]
    fn blank(&self) -> Self::State {
        Default::default()
    }

    #[inline(always)]
    fn begin(&self, (probe, _): &mut Self::State, key: &Q) {
        (&*self.function).begin(probe, key)
    }

    #[inline(always)]
    fn second(&self, (probe, index): &mut Self::State, key: &Q) {
        *index = (&*self.function).finish(probe, key);
        prefetch(&self.entries, *index as u64);
    }

    #[inline(always)]
    fn finish(&self, &(_, index): &Self::State, key: &Q) -> Option<&'a V> {
        self.entry_if_equal(index, key, || {}).map(|(_, value)| value)
    }
}

impl<K: Key + Borrow<Q>, Q: Key + ?Sized, V> ops::Index<&Q> for StaticMap<K, V> {
    type Output = V;

    /// Panics if the key is absent.
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is not in the map")
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for StaticMap<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<'a, K, V> IntoIterator for &'a StaticMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Entries<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The iterator of [`StaticMap::iter`].
#[derive(Debug)]
pub struct Entries<'a, K, V>(slice::Iter<'a, (K, V)>);

impl<'a, K, V> Iterator for Entries<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|(key, value)| (key, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<K, V> ExactSizeIterator for Entries<'_, K, V> {}
impl<K, V> iter::FusedIterator for Entries<'_, K, V> {}
