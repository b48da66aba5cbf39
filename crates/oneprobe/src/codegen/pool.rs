//! Strings end to end, which need no relocations.

use alloc::vec;
use alloc::vec::Vec;

#[derive(Clone, Debug)]
pub(super) struct Pool {
    pub(super) bytes: Vec<u8>,
    /// Where each string starts, and then where the last ends.
    pub(super) starts: Vec<u64>,
}

impl Pool {
    pub(super) fn new() -> Self {
        Self { bytes: Vec::new(), starts: vec![0] }
    }

    pub(super) fn push(&mut self, string: &[u8]) {
        self.bytes.extend_from_slice(string);
        self.starts.push(self.bytes.len() as u64);
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.starts.array_windows().map(|&[start, end]| &self.bytes[start as usize..end as usize])
    }
}

/// The bits of the narrowest unsigned type that holds all the numbers.
pub(super) fn width(numbers: &[u64]) -> u32 {
    let all_bits = numbers.iter().fold(0, |bits, number| bits | number);
    (u64::BITS - all_bits.leading_zeros()).next_power_of_two().max(8)
}
