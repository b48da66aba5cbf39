//! One member of a family.

use alloc::boxed::Box;
use core::hash::Hash;

use super::{Family, FamilyError};
use crate::hash::Prehasher;

/// A hash function from [`Family::draw`] or [`Family::function`].
#[derive(Clone, Debug)]
pub struct Function<F> {
    family: F,
    parameters: Box<[u128]>,
    prehasher: Prehasher,
    /// What the next draw derives from.
    seed: u64,
}

impl<F: Family> Function<F> {
    pub(super) fn given(family: F, parameters: Box<[u128]>) -> Self {
        Self { family, parameters, prehasher: Prehasher::BASE_128, seed: 0 }
    }

    pub(super) fn drawn(family: F, parameters: Box<[u128]>, seed: u64) -> Self {
        let prehasher =
            if parameters.is_empty() { Prehasher::BASE_128 } else { Prehasher::with_seed(seed) };
        Self { family, parameters, prehasher, seed: !seed }
    }

    /// The slot of `key`: the family's formula, applied to its [`prehash`](Self::prehash).
    #[inline]
    pub fn hash<K: Hash + ?Sized>(&self, key: &K) -> u64 {
        self.family.evaluate(&self.parameters, self.prehash(key))
    }

    /// The number that stands for `key`. An integer stands for itself; see [`Prehasher`].
    #[inline]
    pub fn prehash<K: Hash + ?Sized>(&self, key: &K) -> u64 {
        self.prehasher.prehash(key)
    }

    /// The family that it is from.
    pub fn family(&self) -> &F {
        &self.family
    }

    /// Its parameters, as [`Family::function`] takes them.
    pub fn parameters(&self) -> &[u128] {
        &self.parameters
    }

    /// A new draw with at least `slots` slots, as a table needs when it grows.
    ///
    /// # Errors
    ///
    /// As [`Family::resized`].
    pub fn redrawn(&self, slots: u64) -> Result<Self, FamilyError> {
        Ok(self.family.resized(slots)?.draw(self.seed))
    }
}
