//! The hash under a seed of the caller's choice.

use core::fmt;
use core::hash::{BuildHasher, Hash, Hasher};

use super::secret::{Seed, Table};
use super::stream::{Stream, forward_writes, hash_bytes, hash_value};

/// Builds hashers that give the same results on every run and in every release.
///
/// Integers and byte strings also hash the same on every platform. Other types do as far as their
/// [`Hash`] implementations do, which the standard library does not promise.
///
/// The state holds 2 KiB of words expanded from the seed. The collision bound assumes independent
/// random words, so it is proved for `RandomState` only.
///
/// ```
/// use oneprobe::hash::FixedState;
/// use std::hash::BuildHasher;
///
/// let (one, other) = (FixedState::with_seed(42), FixedState::with_seed(42));
/// assert_eq!(one.hash_one("oak"), other.hash_one("oak"));
/// ```
#[derive(Clone)]
pub struct FixedState {
    seed: u64,
    table: Table,
}

impl FixedState {
    /// The hash function selected by `seed`.
    pub const fn with_seed(seed: u64) -> Self {
        Self { seed, table: Seed::new(seed).expand() }
    }

    /// Hashes a byte string as `.probe` files do. Equal to a single [`Hasher::write`].
    #[inline(always)]
    pub fn hash_bytes(&self, bytes: &[u8]) -> u64 {
        hash_bytes(&self.table, bytes)
    }

    #[inline(always)]
    pub(crate) fn seed(&self) -> u64 {
        self.seed
    }

    #[inline(always)]
    pub(crate) fn secret(&self) -> &Table {
        &self.table
    }
}

impl Default for FixedState {
    /// The state with seed 0.
    fn default() -> Self {
        Self::with_seed(0)
    }
}

impl BuildHasher for FixedState {
    type Hasher = FixedHasher;

    #[inline]
    fn build_hasher(&self) -> FixedHasher {
        FixedHasher { stream: Stream::new(Seed::new(self.seed)) }
    }

    #[inline(always)]
    fn hash_one<T: Hash>(&self, value: T) -> u64 {
        hash_value(&self.table, &value)
    }
}

impl fmt::Debug for FixedState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FixedState").finish_non_exhaustive()
    }
}

/// The hasher of [`FixedState`].
///
/// It cannot borrow the state's words and recomputes those it needs, so
/// [`BuildHasher::hash_one`], which hash maps call, is faster and gives the same result.
#[derive(Clone)]
pub struct FixedHasher {
    stream: Stream<Seed>,
}

impl Hasher for FixedHasher {
    forward_writes!();

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.stream.finish()
    }
}

impl fmt::Debug for FixedHasher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FixedHasher").finish_non_exhaustive()
    }
}
