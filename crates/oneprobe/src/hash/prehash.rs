//! Any key to a 64-bit number, which is what the classic families take.

use core::hash::{Hash, Hasher};

use super::splitmix;

/// The largest prime of 64 bits is 2^64 less this.
const GAP: u64 = 59;
const PRIME: u64 = GAP.wrapping_neg();

/// Turns keys into numbers.
///
/// An integer of up to 64 bits is itself, in two's complement if it is negative. The bytes that
/// any other key's [`Hash`] writes are the digits of a number, which is taken modulo the prime
/// `2^64 - 59`.
///
/// ```
/// use oneprobe::hash::Prehasher;
///
/// assert_eq!(Prehasher::BASE_128.prehash("BACZ"), 139_485_658);
/// assert_eq!(Prehasher::with_seed(7).prehash(&80), 80);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prehasher {
    base: u64,
    /// A digit before all others. If it is not zero, strings of different lengths differ.
    leading: u64,
}

impl Prehasher {
    /// The textbook's. It is exact up to nine ASCII characters. Being fixed, it gives some longer
    /// strings one number, and no hash function can then part them.
    pub const BASE_128: Self = Self { base: 128, leading: 0 };

    /// A pseudo-random base, and a leading digit 1. Under a uniform base, two keys that write
    /// different bytes, at most `n` each, get one number with chance at most `n / (2^64 - 59)`.
    pub fn with_seed(seed: u64) -> Self {
        Self { base: splitmix(seed, 0) % PRIME, leading: 1 }
    }

    /// The number that stands for `key`.
    #[inline]
    pub fn prehash<K: Hash + ?Sized>(&self, key: &K) -> u64 {
        let mut digits = Digits { prehasher: *self, written: Written::Nothing };
        key.hash(&mut digits);
        digits.finish()
    }

    #[inline]
    fn append(&self, number: u64, digits: &[u8]) -> u64 {
        let fold = |wide: u128| (wide >> 64) * u128::from(GAP) + u128::from(wide as u64);
        digits.iter().fold(number, |number, &digit| {
            let small = fold(fold(u128::from(number) * u128::from(self.base) + u128::from(digit)));
            small.checked_sub(PRIME.into()).unwrap_or(small) as u64
        })
    }
}

#[derive(Clone, Copy)]
enum Written {
    Nothing,
    Integer { value: u64, bytes: usize },
    Number { value: u64, ends_in_string: bool },
}

struct Digits {
    prehasher: Prehasher,
    written: Written,
}

impl Digits {
    #[inline]
    fn push(&mut self, digits: &[u8], ends_in_string: bool) {
        let Prehasher { leading, .. } = self.prehasher;
        let so_far = match self.written {
            Written::Nothing => leading,
            Written::Integer { value, bytes } => {
                self.prehasher.append(leading, &value.to_be_bytes()[8 - bytes..])
            }
            Written::Number { value, .. } => value,
        };
        let value = self.prehasher.append(so_far, digits);
        self.written = Written::Number { value, ends_in_string };
    }

    #[inline]
    fn integer(&mut self, value: u64, bytes: usize) {
        match self.written {
            Written::Nothing => self.written = Written::Integer { value, bytes },
            _ => self.push(&value.to_be_bytes()[8 - bytes..], false),
        }
    }
}

impl Hasher for Digits {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.push(bytes, true);
    }

    #[inline]
    fn write_u8(&mut self, value: u8) {
        // `str` ends itself with this byte, which is no digit of the textbook's number.
        let follows_string = matches!(self.written, Written::Number { ends_in_string: true, .. });
        if !(value == 0xff && follows_string && self.prehasher == Prehasher::BASE_128) {
            self.integer(value.into(), 1);
        }
    }

    #[inline]
    fn write_u16(&mut self, value: u16) {
        self.integer(value.into(), 2);
    }

    #[inline]
    fn write_u32(&mut self, value: u32) {
        self.integer(value.into(), 4);
    }

    #[inline]
    fn write_u64(&mut self, value: u64) {
        self.integer(value, 8);
    }

    #[inline]
    fn write_u128(&mut self, value: u128) {
        self.push(&value.to_be_bytes(), false);
    }

    #[inline]
    fn write_usize(&mut self, value: usize) {
        self.integer(value as u64, 8);
    }

    #[inline]
    fn finish(&self) -> u64 {
        match self.written {
            Written::Nothing => self.prehasher.leading,
            Written::Integer { value, .. } | Written::Number { value, .. } => value,
        }
    }
}
