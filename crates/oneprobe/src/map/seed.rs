//! The hash function of one table, which the table can change whatever its `BuildHasher` is.

use core::hash::{BuildHasher, Hash};

use super::downcast::{as_bytes, as_ours};
use crate::hash::{self, entropy, hash_value, respread, splitmix};

/// An even number is a salt, mixed into the hash of the table's `BuildHasher`. An odd one
/// overrides that hash: it selects one of our hash functions, or is [`Seed::CONSTANT`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Seed(u64);

impl Seed {
    pub(super) const UNSALTED: Self = Self(0);
    /// Gives every key the hash 0, without calling `Hash`.
    pub(super) const CONSTANT: Self = Self(1);

    /// Other hashers get no random salt, so that a fixed seed gives one order on every run.
    pub(super) fn first<S>(state: &S) -> Self {
        as_ours(state).map_or(Self::UNSALTED, |_| Self(entropy::salt() << 1))
    }

    /// A new salt. Two tables with one fixed seed part ways here, as their `context` differs.
    pub(super) fn resalted<S>(self, state: &S, context: u64) -> Self {
        Self(Self::first(state).0 ^ splitmix(self.0, context) << 1)
    }

    /// Separates even keys to which the `BuildHasher` gives one hash.
    pub(super) fn private() -> Self {
        Self(entropy::secret() | 0b11)
    }

    #[inline(always)]
    pub(super) fn is_salt(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline(always)]
    pub(super) fn hash<S: BuildHasher, Q: Hash + ?Sized>(self, state: &S, key: &Q) -> u64 {
        if self.is_salt() { self.hash_as_salt(state, key) } else { self.hash_without_state(key) }
    }

    #[inline(always)]
    pub(super) fn hash_as_salt<S: BuildHasher, Q: Hash + ?Sized>(self, state: &S, key: &Q) -> u64 {
        match as_ours(state) {
            Some(ours) => match as_bytes(key) {
                Some(bytes) => ours.hash_string_with_salt(key, bytes, self.0),
                None => ours.hash_with_salt(key, self.0),
            },
            None => respread(state.hash_one(key), self.0),
        }
    }

    /// What [`Seed::hash`] gives, from what [`Seed::hash_as_salt`] gave.
    #[inline(always)]
    pub(super) fn confirm<Q: Hash + ?Sized>(self, hash: u64, key: &Q) -> u64 {
        if self.is_salt() { hash } else { self.hash_without_state(key) }
    }

    #[cold]
    #[inline(never)]
    fn hash_without_state<Q: Hash + ?Sized>(self, key: &Q) -> u64 {
        if self == Self::CONSTANT { 0 } else { hash_value(hash::Seed::new(self.0), key) }
    }
}
