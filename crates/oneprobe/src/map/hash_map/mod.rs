//! [`HashMap`], with its entries and iterators, as in `std::collections::hash_map`.

mod access;
mod entry;
mod entry_ref;
mod iter;
#[cfg(feature = "rayon")]
mod parallel;
mod removal;
mod traits;

use alloc::collections::TryReserveError;
use core::hash::{BuildHasher, Hash};

pub use entry::{Entry, OccupiedEntry, VacantEntry};
pub use entry_ref::{EntryRef, VacantEntryRef};
pub use iter::{Iter, IterMut, Keys, Values, ValuesMut};
#[cfg(feature = "rayon")]
pub use parallel::{IntoParIter, ParDrain, ParIter, ParIterMut};
pub use removal::{Drain, ExtractIf, IntoIter, IntoKeys, IntoValues};

use super::capacity::{Failure, size_for};
use super::downcast::resolved;
use super::table::Table;
#[doc(no_inline)]
pub use crate::hash::{DefaultHasher, RandomState};

/// A hash map with the interface of `std::collections::HashMap`, which notices overlong probes and
/// cures them with a new seed.
///
/// Beyond std it has a `const` [`new`](Self::new), [`entry_ref`](Self::entry_ref) and
/// [`get_many`](Self::get_many). The repository's `docs/map.md` lists its promises and differences.
///
/// ```
/// use oneprobe::HashMap;
///
/// let mut counts: HashMap<String, u32> = HashMap::new();
/// for word in "the oak and the ash".split(' ') {
///     *counts.entry_ref(word).or_default() += 1;
/// }
/// assert_eq!(counts["the"], 2);
/// assert!(counts.get_many(["oak", "elm"]).eq([Some(&1), None]));
/// ```
///
/// As with std, equal keys and their borrowed forms must make the same `Hasher` calls, whatever the
/// `BuildHasher`, and a stored key must not change. Otherwise the map may give wrong answers or
/// panic, but it stays memory-safe.
///
/// What an entry borrows may be dropped before the map, unless a destructor could see it:
///
/// ```compile_fail,E0597
/// struct Loud<'a>(&'a str);
/// impl Drop for Loud<'_> {
///     fn drop(&mut self) {
///         println!("{}", self.0);
///     }
/// }
/// let mut map = oneprobe::HashMap::new();
/// let text = String::from("oak");
/// map.insert(1, Loud(&text));
/// ```
pub struct HashMap<K, V, S = RandomState> {
    pub(super) table: Table<K, V, S>,
}

impl<K, V> HashMap<K, V, RandomState> {
    /// An empty map. It draws its seed when it first allocates.
    ///
    /// All maps made this way report one [`hasher`](Self::hasher), and each salts it differently.
    /// For a hash function of your own, call [`RandomState::new`].
    ///
    /// ```
    /// use std::sync::Mutex;
    ///
    /// static AGES: Mutex<oneprobe::HashMap<&str, u32>> = Mutex::new(oneprobe::HashMap::new());
    /// AGES.lock().unwrap().insert("oak", 300);
    /// ```
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        Self::with_hasher(RandomState::PLACEHOLDER)
    }

    /// An empty map that takes at least `capacity` entries without allocating again.
    #[inline]
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Self::with_capacity_and_hasher(capacity, RandomState::new())
    }
}

impl<K, V, S> HashMap<K, V, S> {
    /// An empty map that hashes with `hasher`.
    ///
    /// If `hasher` keeps sending different keys to one place, the map places them by a hash of its
    /// own, at the cost of hashing each key twice.
    #[inline]
    pub const fn with_hasher(hasher: S) -> Self {
        Self { table: Table::new(hasher) }
    }

    /// Both [`with_capacity`](HashMap::with_capacity) and [`with_hasher`](Self::with_hasher).
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self {
        let mut table = Table::new(hasher);
        size_for::<(K, V)>(capacity)
            .and_then(|size| table.start(size))
            .unwrap_or_else(|why| why.raise());
        Self { table }
    }

    /// The entries that the map holds without allocating. Removals never lower it.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.table.capacity()
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.table.slots.len()
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Drops every entry and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.table.clear();
    }

    /// The map's `BuildHasher`.
    #[inline]
    pub fn hasher(&self) -> &S {
        resolved(&self.table.state)
    }
}

impl<K: Eq + Hash, V, S: BuildHasher> HashMap<K, V, S> {
    /// Makes room for at least `additional` more entries.
    ///
    /// # Panics
    ///
    /// If the size in bytes overflows `isize`.
    #[inline]
    pub fn reserve(&mut self, additional: usize) {
        self.table.reserve(additional).unwrap_or_else(|why| why.raise());
    }

    /// Some keys may be there already. With room for half, the map grows at most once more.
    #[inline]
    fn reserve_for_extend(&mut self, pairs: usize) {
        self.reserve(if self.is_empty() { pairs } else { pairs.div_ceil(2) });
        self.table.slots.expect(pairs);
    }

    /// Like [`reserve`](Self::reserve), but returns an error, and changes nothing, if the size
    /// overflows or the allocator refuses.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.table.reserve(additional).map_err(Failure::into_error)
    }

    /// Moves to the smallest table that takes the entries.
    pub fn shrink_to_fit(&mut self) {
        self.shrink_to(0);
    }

    /// Moves to the smallest table that takes the entries and `min_capacity`, if that is smaller.
    pub fn shrink_to(&mut self, min_capacity: usize) {
        if let Ok(size) = size_for::<(K, V)>(min_capacity.max(self.len()))
            && size < self.table.slots.size()
        {
            self.table.resize(size).unwrap_or_else(|why| why.raise());
        }
    }
}
