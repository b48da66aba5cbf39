//! Families that add with XOR.

use alloc::vec;
use alloc::vec::Vec;

use super::error::{FamilyError, KEY_BITS, power_of_two_from, slot_bits, within};
use super::{Bound, Chance, Family, Parameter, ones};

/// `A·x` over GF(2), for `m = 2^b`. Its parameters are the `b` rows of `A`, from that of the
/// result's lowest bit up.
///
/// Two keys collide with chance exactly `1/m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BinaryMatrix {
    key_bits: u32,
    slot_bits: u32,
}

impl BinaryMatrix {
    /// For 64-bit keys.
    ///
    /// # Errors
    ///
    /// If `slots` is no power of two.
    pub fn new(slots: u64) -> Result<Self, FamilyError> {
        Self::with_key_bits(slots, 64)
    }

    /// For keys of `bits` bits.
    ///
    /// # Errors
    ///
    /// If `slots` is no power of two, or `bits` is not from 1 to 64.
    pub fn with_key_bits(slots: u64, bits: u32) -> Result<Self, FamilyError> {
        Ok(Self { key_bits: within(KEY_BITS, bits, 1..=64)?, slot_bits: slot_bits(slots, 64)? })
    }
}

impl Family for BinaryMatrix {
    fn slots(&self) -> u64 {
        1 << self.slot_bits
    }

    fn largest_key(&self) -> u64 {
        ones(self.key_bits) as u64
    }

    fn bound(&self) -> Bound {
        Bound::Exactly(Chance::new(1, self.slots().into()))
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::new("a row", 0..=ones(self.key_bits)); self.slot_bits as usize]
    }

    #[inline]
    fn evaluate(&self, parameters: &[u128], key: u64) -> u64 {
        let parity = |row: u128| u64::from((row as u64 & key).count_ones() % 2);
        parameters.iter().rev().fold(0, |slot, &row| slot << 1 | parity(row))
    }

    fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
        Self::with_key_bits(power_of_two_from(slots)?, self.key_bits)
    }
}

/// The XOR of one table entry for each character of the key. Its parameters are the tables, from
/// that of the lowest character up.
///
/// It is 3-wise independent, and with several characters not 4-wise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tabulation {
    characters: u32,
    character_bits: u32,
    slot_bits: u32,
}

impl Tabulation {
    /// For keys of eight bytes. A function then takes 32 KiB.
    ///
    /// # Errors
    ///
    /// If `slots` is no power of two.
    pub fn new(slots: u64) -> Result<Self, FamilyError> {
        Self::with_characters(slots, 8, 8)
    }

    /// For keys of `characters` characters of `bits` bits each.
    ///
    /// # Errors
    ///
    /// If `slots` is no power of two, `bits` is not from 1 to 16, or a key would not have from 1
    /// to 64 bits.
    pub fn with_characters(slots: u64, characters: u32, bits: u32) -> Result<Self, FamilyError> {
        Ok(Self {
            character_bits: within("the number of bits in a character", bits, 1..=16)?,
            characters: within("the number of characters", characters, 1..=64 / bits)?,
            slot_bits: slot_bits(slots, 64)?,
        })
    }
}

impl Family for Tabulation {
    fn slots(&self) -> u64 {
        1 << self.slot_bits
    }

    fn largest_key(&self) -> u64 {
        ones(self.characters * self.character_bits) as u64
    }

    fn bound(&self) -> Bound {
        Bound::independent(3, self.slots())
    }

    fn parameters(&self) -> Vec<Parameter> {
        let entries = (self.characters as usize) << self.character_bits;
        vec![Parameter::new("a table entry", 0..=ones(self.slot_bits)); entries]
    }

    #[inline]
    fn evaluate(&self, parameters: &[u128], mut key: u64) -> u64 {
        let (entries, mut slot) = (1 << self.character_bits, 0);
        for table in parameters.chunks_exact(entries) {
            slot ^= table[key as usize % entries] as u64;
            key >>= self.character_bits;
        }
        slot
    }

    fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
        Self::with_characters(power_of_two_from(slots)?, self.characters, self.character_bits)
    }
}
