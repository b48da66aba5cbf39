//! [`HashSet`] and its iterators, as in `std::collections::hash_set`.

mod access;
mod algebra;
mod iter;
#[cfg(feature = "rayon")]
mod parallel;
mod traits;

use alloc::collections::TryReserveError;
use core::hash::{BuildHasher, Hash};

pub use algebra::{Difference, Intersection, SymmetricDifference, Union};
pub use iter::{Drain, ExtractIf, IntoIter, Iter};
#[cfg(feature = "rayon")]
pub use parallel::{IntoParIter, ParDrain, ParIter};

use crate::HashMap;
use crate::hash::RandomState;

/// A hash set with the interface of `std::collections::HashSet` and the promises of [`HashMap`].
///
/// ```
/// use oneprobe::HashSet;
///
/// let hardwoods = HashSet::from(["oak", "ash", "holly"]);
/// let evergreens = HashSet::from(["holly", "yew"]);
/// assert_eq!(&hardwoods & &evergreens, HashSet::from(["holly"]));
/// ```
pub struct HashSet<T, S = RandomState> {
    map: HashMap<T, (), S>,
}

impl<T> HashSet<T, RandomState> {
    /// An empty set. It draws its seed when it first allocates.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        Self { map: HashMap::new() }
    }

    /// An empty set that takes at least `capacity` values without allocating again.
    #[inline]
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Self { map: HashMap::with_capacity(capacity) }
    }
}

impl<T, S> HashSet<T, S> {
    /// An empty set that hashes with `hasher`. See [`HashMap::with_hasher`].
    #[inline]
    pub const fn with_hasher(hasher: S) -> Self {
        Self { map: HashMap::with_hasher(hasher) }
    }

    /// Both [`with_capacity`](HashSet::with_capacity) and [`with_hasher`](Self::with_hasher).
    #[inline]
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self {
        Self { map: HashMap::with_capacity_and_hasher(capacity, hasher) }
    }

    /// The values that the set holds without allocating. Removals never lower it.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.map.capacity()
    }

    /// The number of values.
    #[inline]
    pub fn len(&self) -> usize {
        self.map.len()
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.map.is_empty()
    }

    /// Drops every value and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.map.clear();
    }

    /// The set's `BuildHasher`.
    #[inline]
    pub fn hasher(&self) -> &S {
        self.map.hasher()
    }
}

impl<T: Eq + Hash, S: BuildHasher> HashSet<T, S> {
    /// See [`HashMap::reserve`].
    #[inline]
    pub fn reserve(&mut self, additional: usize) {
        self.map.reserve(additional);
    }

    /// See [`HashMap::try_reserve`].
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.map.try_reserve(additional)
    }

    /// See [`HashMap::shrink_to_fit`].
    pub fn shrink_to_fit(&mut self) {
        self.map.shrink_to_fit();
    }

    /// See [`HashMap::shrink_to`].
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.map.shrink_to(min_capacity);
    }
}
