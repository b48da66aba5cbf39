//! Families that compute modulo a prime.

use alloc::vec;
use alloc::vec::Vec;

use super::error::{FamilyError, SLOTS, some_slots, within};
use super::prime::{Modulus, prime_from};
use super::{Bound, Chance, Family, Parameter};

/// `((a·k + b) mod p) mod m`. Its parameters are `a`, which is not zero, and `b`.
///
/// Two keys below `p` collide with chance at most `1/m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CarterWegman {
    slots: u64,
    prime: Modulus,
}

impl CarterWegman {
    /// For 64-bit keys, with `p = 2^89 - 1`.
    ///
    /// # Errors
    ///
    /// If `slots` is zero.
    pub fn new(slots: u64) -> Result<Self, FamilyError> {
        Self::with_prime(slots, Modulus::ABOVE_EVERY_KEY.get())
    }

    /// For keys below `prime`.
    ///
    /// # Errors
    ///
    /// If `slots` is zero, or `prime` is neither a prime below 2^81 nor `2^89 - 1`.
    pub fn with_prime(slots: u64, prime: u128) -> Result<Self, FamilyError> {
        Ok(Self { slots: some_slots(slots)?, prime: Modulus::prime("the modulus", prime)? })
    }
}

impl Family for CarterWegman {
    fn slots(&self) -> u64 {
        self.slots
    }

    fn largest_key(&self) -> u64 {
        self.prime.largest_key()
    }

    fn bound(&self) -> Bound {
        Bound::AtMost(Chance::new(1, self.slots.into()))
    }

    fn parameters(&self) -> Vec<Parameter> {
        let last = self.prime.get() - 1;
        vec![Parameter::new("the multiplier", 1..=last), Parameter::new("the addend", 0..=last)]
    }

    #[inline]
    fn evaluate(&self, parameters: &[u128], key: u64) -> u64 {
        let residue = self.prime.multiply_add(parameters[0], key.into(), parameters[1]);
        (residue % u128::from(self.slots)) as u64
    }

    fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
        Ok(Self { slots: slots.max(1), ..*self })
    }
}

/// A polynomial in the key, modulo `p` and then modulo `m`. Its parameters are the coefficients,
/// from the constant term up.
///
/// With `k` coefficients it is `k`-wise independent modulo `p`, on keys below `p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Polynomial {
    slots: u64,
    coefficients: u32,
    prime: Modulus,
}

impl Polynomial {
    /// For 64-bit keys, with `p = 2^89 - 1`.
    ///
    /// # Errors
    ///
    /// If `slots` is zero, or `coefficients` is not from 1 to 1024.
    pub fn new(slots: u64, coefficients: u32) -> Result<Self, FamilyError> {
        Self::with_prime(slots, coefficients, Modulus::ABOVE_EVERY_KEY.get())
    }

    /// For keys below `prime`.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), or if `prime` is neither a prime below 2^81 nor `2^89 - 1`.
    pub fn with_prime(slots: u64, coefficients: u32, prime: u128) -> Result<Self, FamilyError> {
        Ok(Self {
            prime: Modulus::prime("the modulus", prime)?,
            slots: some_slots(slots)?,
            coefficients: within("the number of coefficients", coefficients, 1..=1024)?,
        })
    }
}

impl Family for Polynomial {
    fn slots(&self) -> u64 {
        self.slots
    }

    fn largest_key(&self) -> u64 {
        self.prime.largest_key()
    }

    fn bound(&self) -> Bound {
        Bound::Independent { keys: self.coefficients, values: self.prime.get(), slots: self.slots }
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::new("a coefficient", 0..=self.prime.get() - 1); self.coefficients as usize]
    }

    #[inline]
    fn evaluate(&self, parameters: &[u128], key: u64) -> u64 {
        let horner = |sum, coefficient| self.prime.multiply_add(sum, key.into(), coefficient);
        let residue = parameters.iter().copied().rev().reduce(horner).unwrap_or(0);
        (residue % u128::from(self.slots)) as u64
    }

    fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
        Ok(Self { slots: slots.max(1), ..*self })
    }
}

/// `Σ a_i·x_i mod m`, where the `x_i` are the key's digits in the prime base `m`. Its parameters
/// are the `a_i`, from that of the lowest digit up.
///
/// Two keys collide with chance exactly `1/m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DotProduct {
    slots: u64,
    digits: u32,
}

impl DotProduct {
    /// For 64-bit keys.
    ///
    /// # Errors
    ///
    /// If `slots` is not prime.
    pub fn new(slots: u64) -> Result<Self, FamilyError> {
        Modulus::prime(SLOTS, slots.into())?;
        Ok(Self::covering(slots, u64::MAX))
    }

    /// For keys of `digits` digits.
    ///
    /// # Errors
    ///
    /// If `slots` is not prime, or `digits` is zero or more than a 64-bit key has.
    pub fn with_digits(slots: u64, digits: u32) -> Result<Self, FamilyError> {
        let most = Self::new(slots)?.digits;
        Ok(Self { slots, digits: within("the number of digits", digits, 1..=most)? })
    }

    fn covering(prime: u64, largest_key: u64) -> Self {
        Self { slots: prime, digits: largest_key.ilog(prime) + 1 }
    }
}

impl Family for DotProduct {
    fn slots(&self) -> u64 {
        self.slots
    }

    fn largest_key(&self) -> u64 {
        self.slots.checked_pow(self.digits).map_or(u64::MAX, |keys| keys - 1)
    }

    fn bound(&self) -> Bound {
        Bound::Exactly(Chance::new(1, self.slots.into()))
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::new("a factor", 0..=u128::from(self.slots - 1)); self.digits as usize]
    }

    #[inline]
    fn evaluate(&self, parameters: &[u128], mut key: u64) -> u64 {
        // The digits add up to no more than the key, so the sum stays below 2^128.
        let mut sum = 0;
        for factor in parameters {
            sum += factor * u128::from(key % self.slots);
            key /= self.slots;
        }
        (sum % u128::from(self.slots)) as u64
    }

    fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
        Ok(Self::covering(prime_from(slots)?, self.largest_key()))
    }
}
