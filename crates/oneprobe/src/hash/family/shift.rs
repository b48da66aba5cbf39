//! Families that keep the top bits of a product (Dietzfelbinger and others).

use alloc::vec;
use alloc::vec::Vec;

use super::error::{FamilyError, KEY_BITS, power_of_two_from, slot_bits, within};
use super::{Bound, Chance, Family, Parameter, ones};

/// `(a·k mod 2^w) >> (w - r)` for `m = 2^r`. Its parameter is the odd `a`.
///
/// Two keys collide with chance at most `2/m`, and some pairs do reach that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MultiplyShift {
    key_bits: u32,
    slot_bits: u32,
}

impl MultiplyShift {
    /// For 64-bit keys.
    ///
    /// # Errors
    ///
    /// If `slots` is no power of two.
    pub fn new(slots: u64) -> Result<Self, FamilyError> {
        Self::with_key_bits(slots, 64)
    }

    /// For keys of `w = bits` bits.
    ///
    /// # Errors
    ///
    /// If `bits` is not from 1 to 64, or `slots` is no power of two up to `2^bits`.
    pub fn with_key_bits(slots: u64, bits: u32) -> Result<Self, FamilyError> {
        Ok(Self { key_bits: within(KEY_BITS, bits, 1..=64)?, slot_bits: slot_bits(slots, bits)? })
    }
}

impl Family for MultiplyShift {
    fn slots(&self) -> u64 {
        1 << self.slot_bits
    }

    fn largest_key(&self) -> u64 {
        ones(self.key_bits) as u64
    }

    fn bound(&self) -> Bound {
        Bound::AtMost(Chance::new(2, self.slots().into()))
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::odd("the multiplier", ones(self.key_bits))]
    }

    #[inline]
    fn evaluate(&self, parameters: &[u128], key: u64) -> u64 {
        let product = (parameters[0] as u64).wrapping_mul(key) << (64 - self.key_bits);
        product.unbounded_shr(64 - self.slot_bits)
    }

    fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
        Self::with_key_bits(power_of_two_from(slots)?, self.key_bits)
    }
}

/// The top `r` bits of `a·k + b mod 2^2w`, for `m = 2^r`. Its parameters are `a` and `b`.
///
/// It is pairwise independent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MultiplyAddShift {
    key_bits: u32,
    slot_bits: u32,
}

impl MultiplyAddShift {
    /// For 64-bit keys.
    ///
    /// # Errors
    ///
    /// If `slots` is no power of two.
    pub fn new(slots: u64) -> Result<Self, FamilyError> {
        Self::with_key_bits(slots, 64)
    }

    /// For keys of `w = bits` bits.
    ///
    /// # Errors
    ///
    /// If `bits` is not from 1 to 64, or `slots` is no power of two up to `2^bits`.
    pub fn with_key_bits(slots: u64, bits: u32) -> Result<Self, FamilyError> {
        let MultiplyShift { key_bits, slot_bits } = MultiplyShift::with_key_bits(slots, bits)?;
        Ok(Self { key_bits, slot_bits })
    }
}

impl Family for MultiplyAddShift {
    fn slots(&self) -> u64 {
        1 << self.slot_bits
    }

    fn largest_key(&self) -> u64 {
        ones(self.key_bits) as u64
    }

    fn bound(&self) -> Bound {
        Bound::independent(2, self.slots())
    }

    fn parameters(&self) -> Vec<Parameter> {
        let double_word = |name| Parameter::new(name, 0..=ones(2 * self.key_bits));
        vec![double_word("the multiplier"), double_word("the addend")]
    }

    #[inline]
    fn evaluate(&self, parameters: &[u128], key: u64) -> u64 {
        let sum = parameters[0].wrapping_mul(key.into()).wrapping_add(parameters[1]);
        (sum << (128 - 2 * self.key_bits)).unbounded_shr(128 - self.slot_bits) as u64
    }

    fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
        Self::with_key_bits(power_of_two_from(slots)?, self.key_bits)
    }
}
