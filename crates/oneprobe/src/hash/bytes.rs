//! A byte string to one word.

use super::block::{self, BLOCK_BYTES};
use super::secret::{SHORT_BYTES, Secret, at};

/// The string's word, before the addend and the mixer that make it a hash.
#[inline(always)]
pub(super) fn string_word<S: Secret>(secret: S, bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if (8..=SHORT_BYTES).contains(&len) {
        short_word(secret, nh(secret, two_pairs(bytes).into_iter()), len)
    } else if len < 8 {
        core::hint::cold_path();
        short_word(secret, only_word(bytes).into(), len)
    } else {
        longer_string_word(secret, bytes)
    }
}

#[inline(never)]
fn longer_string_word<S: Secret>(secret: S, bytes: &[u8]) -> u64 {
    match bytes.len() {
        // Apart, so that its loop is unrolled.
        33..=64 => medium_word(secret, nh(secret, many_pairs(bytes)), bytes.len()),
        65..=BLOCK_BYTES => medium_word(secret, nh(secret, many_pairs(bytes)), bytes.len()),
        _ => block::long_string_word(secret, bytes),
    }
}

/// A word that, with the length, determines a string of under 8 bytes.
#[inline(always)]
pub(super) fn only_word(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if len >= 4 {
        let half = |offset| u64::from(u32::from_le_bytes(load(bytes, offset)));
        half(0) | half(len - 4) << 32
    } else if len > 0 {
        u64::from(bytes[0]) | u64::from(bytes[len / 2]) << 8 | u64::from(bytes[len - 1]) << 16
    } else {
        0
    }
}

/// Four words that cover 8 to 32 bytes. Up to 16 bytes two would do, but real keys fall on both
/// sides of 16, and a mispredicted branch costs more than a multiplication.
#[inline(always)]
pub(crate) fn two_pairs(bytes: &[u8]) -> [[u64; 2]; 2] {
    let len = bytes.len();
    let span = len.min(16);
    let word = |part, offset| u64::from_le_bytes(load(part, offset));
    let (head, tail) = (&bytes[..span], &bytes[len - span..]);
    [[word(head, 0), word(head, span - 8)], [word(tail, 0), word(bytes, len - 8)]]
}

/// Covers over 32 bytes: the last 16, then 16 at a time from the start.
#[inline(always)]
pub(super) fn many_pairs(bytes: &[u8]) -> impl Iterator<Item = [u64; 2]> {
    let (leading, _) = bytes[..bytes.len() - 1].as_chunks();
    core::iter::once(load(bytes, bytes.len() - 16)).chain(leading.iter().copied()).map(|chunk| {
        let pair = u128::from_le_bytes(chunk);
        [pair as u64, (pair >> 64) as u64]
    })
}

#[inline(always)]
pub(crate) fn load<const N: usize>(bytes: &[u8], offset: usize) -> [u8; N] {
    bytes[offset..][..N].try_into().expect("the slice has N bytes")
}

#[inline(always)]
pub(crate) fn nh<S: Secret>(secret: S, pairs: impl Iterator<Item = [u64; 2]>) -> u128 {
    pairs.enumerate().fold(0, |sum, (index, [left, right])| {
        let left = S::add(left, secret.word(at::NH + 2 * index));
        let right = S::add(right, secret.word(at::NH + 2 * index + 1));
        sum.wrapping_add(u128::from(left) * u128::from(right))
    })
}

#[inline(always)]
pub(super) fn short_word<S: Secret>(secret: S, digest: u128, len: usize) -> u64 {
    S::add(narrow(secret, digest), secret.word(at::LENGTH_ADDENDS + len))
}

#[inline(always)]
pub(super) fn medium_word<S: Secret>(secret: S, digest: u128, len: usize) -> u64 {
    narrow(secret, digest.wrapping_add(len as u128))
}

/// Two words to one. Only the low word needs a multiplier: where the low words of two digests
/// agree, NH has already spread the difference of the high ones.
#[inline(always)]
fn narrow<S: Secret>(secret: S, digest: u128) -> u64 {
    let scaled = secret.times(at::STRING_MULTIPLIER, S::low(digest));
    let addend = u128::from(secret.word(at::STRING_ADDEND));
    S::add(S::high(digest), S::high(scaled.wrapping_add(addend)))
}
