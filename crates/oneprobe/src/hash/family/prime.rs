//! Exact arithmetic modulo a prime, and the test that a modulus is one.

use super::error::FamilyError;

/// Miller and Rabin's test with these bases is never wrong below 3.3 × 10^24, which is above 2^81
/// (Sorenson and Webster, "Strong pseudoprimes to twelve prime bases").
const BASES: [u128; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
const TESTABLE_BITS: u32 = 81;

/// A number from 2 to 2^89. Outside this file it is a prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Modulus(u128);

impl Modulus {
    /// The first Mersenne prime above every 64-bit key. Its remainders need no division.
    pub(super) const ABOVE_EVERY_KEY: Self = Self((1 << 89) - 1);

    pub(super) fn prime(name: &'static str, value: u128) -> Result<Self, FamilyError> {
        match value >> TESTABLE_BITS {
            _ if value == Self::ABOVE_EVERY_KEY.0 => Ok(Self(value)),
            0 if is_prime(value) => Ok(Self(value)),
            0 => Err(FamilyError::NotPrime { name, value }),
            _ => Err(FamilyError::PrimeTooLarge { value }),
        }
    }

    #[inline]
    pub(super) fn get(self) -> u128 {
        self.0
    }

    pub(super) fn largest_key(self) -> u64 {
        u64::try_from(self.0 - 1).unwrap_or(u64::MAX)
    }

    #[inline]
    pub(super) fn reduce(self, value: u128) -> u128 {
        if self == Self::ABOVE_EVERY_KEY {
            let folded = (value & self.0) + (value >> 89);
            if folded >= self.0 { folded - self.0 } else { folded }
        } else {
            value % self.0
        }
    }

    /// `left * right + addend`, where each is below 2^89.
    #[inline]
    pub(super) fn multiply_add(self, left: u128, right: u128, addend: u128) -> u128 {
        if (left | right) >> 63 == 0 {
            return self.reduce(left * right + addend);
        }
        // In pieces of 32 bits, no sum reaches 2^128.
        let step = |sum: u128, shift: u32| (sum << 32) + left * u128::from((right >> shift) as u32);
        let upper = self.reduce(step(self.reduce(step(0, 64)), 32));
        self.reduce(step(upper, 0) + addend)
    }

    pub(super) fn power(self, base: u128, exponent: u128) -> u128 {
        (0..128 - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.multiply_add(power, power, 0);
            if exponent >> bit & 1 == 1 { self.multiply_add(square, base, 0) } else { square }
        })
    }
}

fn is_prime(number: u128) -> bool {
    if number < 2 || BASES.iter().any(|&base| number.is_multiple_of(base)) {
        return BASES.contains(&number);
    }
    let (modulus, twos) = (Modulus(number), (number - 1).trailing_zeros());
    let passes = |&base: &u128| {
        let first = modulus.power(base, (number - 1) >> twos);
        let square = |&power: &u128| Some(modulus.multiply_add(power, power, 0));
        let mut powers = core::iter::successors(Some(first), square).take(twos as usize);
        first == 1 || powers.any(|power| power == number - 1)
    };
    // A number with no factor up to 41 is prime below 43².
    number < 43 * 43 || BASES.iter().all(passes)
}

/// The least prime that is not below `number`, unless it is beyond `u64`.
///
/// ```
/// assert_eq!(oneprobe::hash::next_prime(4096), Some(4099));
/// assert_eq!(oneprobe::hash::next_prime(11), Some(11));
/// ```
pub fn next_prime(number: u64) -> Option<u64> {
    (number..=u64::MAX).find(|&candidate| is_prime(candidate.into()))
}

pub(super) fn prime_from(slots: u64) -> Result<u64, FamilyError> {
    next_prime(slots).ok_or(FamilyError::TooManySlots { slots })
}
