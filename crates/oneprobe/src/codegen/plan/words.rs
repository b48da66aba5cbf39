//! The words that generated code reads from a key. The templates must agree with this file.

use alloc::vec;
use alloc::vec::Vec;

use super::{MOST_KEYS_TO_SAMPLE, check_distinct};
use crate::hash::{Seed, load, nh};

/// The longest strings that a head and one more word, or two, stand for.
const ONE_WORD_BYTES: usize = 8;
const TWO_WORD_BYTES: usize = 16;

/// A head has one byte for the length.
const LONGEST_WITH_HEAD: usize = 255;

/// More pairs than this, read without a branch, cost more than the loop that they save.
const MOST_FIXED_PAIRS: usize = 6;

/// Further into keys, no word is tried as the one that tells them apart.
const MOST_WORDS_TO_TRY: usize = 16;

/// For the words of a [`Shape::sum`].
pub(in crate::codegen) const WEIGHTS: [u64; 3] =
    [0x9e37_79b9_7f4a_7c15, 0xbf58_476d_1ce4_e5b9, 0x94d0_49bb_1331_11eb];

/// `words` has a table for each word of a key, by row.
pub(in crate::codegen) enum Shape {
    /// A key less `least` is one word or two.
    Integer { least: u128, words: Vec<Vec<u64>> },
    /// The words are the key's head, its ends and perhaps its inner bytes. They tell all keys apart,
    /// and are the whole key unless it has over 16 bytes, as some do if `has_long`.
    Short { words: Vec<Vec<u64>>, has_long: bool },
    /// A key is compared with its copy in the pool. No key has a length outside the two bounds. For
    /// a digest, every key of eight bytes or more is read as at least `pairs` pairs of words.
    Long { pairs: usize, shortest: usize, longest: usize },
}

impl Shape {
    pub(super) fn of_integers(integers: impl Iterator<Item = u128> + Clone, least: u128) -> Self {
        let offsets = integers.map(|bits| bits.wrapping_sub(least));
        let mut words = vec![offsets.clone().map(|offset| offset as u64).collect()];
        let high: Vec<_> = offsets.map(|offset| (offset >> 64) as u64).collect();
        words.extend(high.iter().any(|&word| word != 0).then_some(high));
        Self::Integer { least, words }
    }

    pub(super) fn of_strings(keys: &[&[u8]]) -> Self {
        let (mut shortest, mut longest) = (usize::MAX, 0);
        // By the number of words, up to the first that no fixed pair has.
        let mut counts = [0; 2 * MOST_FIXED_PAIRS + 1];
        for key in keys {
            (shortest, longest) = (shortest.min(key.len()), longest.max(key.len()));
            counts[(key.len().saturating_sub(1) / 8).min(2 * MOST_FIXED_PAIRS)] += 1;
        }
        let beyond = |pair: usize| counts[2 * pair..].iter().sum::<usize>();
        let has_long = longest > TWO_WORD_BYTES;

        // This shape branches on keys that are long, and the other on those that are short.
        if !has_long
            || keys.len() <= MOST_KEYS_TO_SAMPLE
                && longest <= LONGEST_WITH_HEAD
                && beyond(1) < counts[0]
                && check_distinct(keys.iter().map(|key| (head(key), ends(key), inner(key)))).is_ok()
        {
            let readers = &[head, ends, inner][..if longest > ONE_WORD_BYTES { 3 } else { 2 }];
            let words = readers.iter().map(|read| keys.iter().map(|key| read(key)).collect());
            return Self::Short { words: words.collect(), has_long };
        }
        // A branch that under one key in sixteen takes is cheaper than a pair for all.
        let pairs =
            1 + (1..MOST_FIXED_PAIRS).filter(|&pair| beyond(pair) > keys.len() / 16).count();
        Self::Long { pairs, shortest, longest: longest.next_multiple_of(16) }
    }

    /// None if the keys are long.
    pub(in crate::codegen) fn words(&self) -> &[Vec<u64>] {
        match self {
            Self::Integer { words, .. } | Self::Short { words, .. } => words,
            Self::Long { .. } => &[],
        }
    }

    /// A tag has the length in this many low bits.
    pub(in crate::codegen) fn length_bits(&self) -> u32 {
        match self {
            Self::Long { longest, .. } => longest.ilog2() + 1,
            _ => u8::BITS,
        }
    }

    pub(in crate::codegen) fn needs_pool(&self) -> bool {
        matches!(self, Self::Long { .. } | Self::Short { has_long: true, .. })
    }

    /// How many values of `index` are worth trying in [`sum`](Self::sum).
    pub(super) fn sums(&self) -> usize {
        match self {
            Self::Long { longest, .. } => (longest / 8).min(MOST_WORDS_TO_TRY),
            _ => 1,
        }
    }

    /// The weighted words of the key in a row. Of a long key, those are the word at `index` plus the
    /// length, and the last word.
    pub(super) fn sum(&self, strings: &[&[u8]], row: usize, index: usize) -> u64 {
        let words = match (self, strings.get(row)) {
            (Self::Long { .. }, Some(key)) if key.len() < 8 => [head(key), ends(key), 0],
            (Self::Long { .. }, Some(key)) => {
                [word(key, index).wrapping_add(key.len() as u64), word(key, key.len()), 0]
            }
            _ => self.stored(row),
        };
        words
            .iter()
            .zip(WEIGHTS)
            .fold(0, |sum, (word, weight)| word.wrapping_mul(weight).wrapping_add(sum))
    }

    /// NH of words of the key in a row, and one more word. Together they tell all keys apart.
    pub(super) fn digest(&self, strings: &[&[u8]], row: usize, secret: Seed) -> (u128, u64) {
        let of_pair = |pair| nh(secret, [pair].into_iter());
        let Self::Long { pairs, .. } = *self else {
            let [first, second, third] = self.stored(row);
            return (of_pair([first, second]), third);
        };
        let key = strings[row];
        let pair = |index| [word(key, 2 * index), word(key, 2 * index + 1)];
        let digest = match key.len() {
            ..8 => of_pair([head(key), ends(key)]),
            len => nh(secret, (0..len.div_ceil(16).max(pairs)).map(pair)),
        };
        (digest, key.len() as u64)
    }

    fn stored(&self, row: usize) -> [u64; 3] {
        core::array::from_fn(|at| self.words().get(at).map_or(0, |table| table[row]))
    }

    /// How many secret words [`digest`](Self::digest) may use.
    pub(super) fn secret_words(&self) -> usize {
        match self {
            Self::Long { longest, .. } => longest / 8,
            _ => 2,
        }
    }
}

/// The first byte, the middle one, the last and the length.
fn head(key: &[u8]) -> u64 {
    let Some(&last) = key.last() else { return 0 };
    u32::from_le_bytes([key[0], key[key.len() / 2], last, key.len() as u8]).into()
}

/// The first four bytes and the last four.
fn ends(key: &[u8]) -> u64 {
    halves(key, 0)
}

/// Up to 16 bytes, those that the ends leave out.
fn inner(key: &[u8]) -> u64 {
    halves(key, key.len() / 8 * 4)
}

fn halves(key: &[u8], inset: usize) -> u64 {
    let Some(last) = key.len().checked_sub(4) else { return 0 };
    let half = |at: usize| u64::from(u32::from_le_bytes(load(key, at)));
    half(inset) | half(last - inset) << 32
}

/// Words past the end are the last eight bytes.
fn word(key: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(load(key, (8 * index).min(key.len() - 8)))
}
