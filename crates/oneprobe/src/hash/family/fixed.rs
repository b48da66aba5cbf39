//! The two classic functions that have nothing random.

use alloc::vec::Vec;

use super::error::{FamilyError, KEY_BITS, some_slots, within};
use super::{Bound, Family, Parameter, ones};

/// `k mod m`. It is best with `m` prime, and far from a power of 2 or 10.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Division {
    slots: u64,
}

impl Division {
    /// Division by `slots`.
    ///
    /// # Errors
    ///
    /// If `slots` is zero.
    pub fn new(slots: u64) -> Result<Self, FamilyError> {
        Ok(Self { slots: some_slots(slots)? })
    }
}

impl Family for Division {
    fn slots(&self) -> u64 {
        self.slots
    }

    fn bound(&self) -> Bound {
        Bound::None
    }

    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    #[inline]
    fn evaluate(&self, _: &[u128], key: u64) -> u64 {
        key % self.slots
    }

    fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
        Self::new(slots.max(1))
    }
}

/// `floor(m · frac(k·A))`, in fixed point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Multiplication {
    slots: u64,
    bits: u32,
    multiplier: u64,
}

impl Multiplication {
    /// Knuth's choice, `A = (√5 - 1)/2`, in 64 bits.
    ///
    /// # Errors
    ///
    /// If `slots` is zero.
    pub fn new(slots: u64) -> Result<Self, FamilyError> {
        Self::with_key_bits(slots, 64)
    }

    /// Knuth's choice, cut to `bits` bits.
    ///
    /// # Errors
    ///
    /// If `slots` is zero, or `bits` is not from 1 to 64.
    pub fn with_key_bits(slots: u64, bits: u32) -> Result<Self, FamilyError> {
        const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
        Self::with_multiplier(slots, bits, GOLDEN >> (64 - within(KEY_BITS, bits, 1..=64)?))
    }

    /// `A = multiplier / 2^bits`.
    ///
    /// # Errors
    ///
    /// As [`with_key_bits`](Self::with_key_bits), or if `A` is not between 0 and 1.
    pub fn with_multiplier(slots: u64, bits: u32, multiplier: u64) -> Result<Self, FamilyError> {
        let largest = ones(within(KEY_BITS, bits, 1..=64)?) as u64;
        let multiplier = within("the multiplier", multiplier, 1..=largest)?;
        Ok(Self { slots: some_slots(slots)?, bits, multiplier })
    }
}

impl Family for Multiplication {
    fn slots(&self) -> u64 {
        self.slots
    }

    fn largest_key(&self) -> u64 {
        ones(self.bits) as u64
    }

    fn bound(&self) -> Bound {
        Bound::None
    }

    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    #[inline]
    fn evaluate(&self, _: &[u128], key: u64) -> u64 {
        let fraction = key.wrapping_mul(self.multiplier) << (64 - self.bits);
        ((u128::from(self.slots) * u128::from(fraction)) >> 64) as u64
    }

    fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
        Ok(Self { slots: slots.max(1), ..*self })
    }
}
