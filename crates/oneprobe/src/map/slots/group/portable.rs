//! Comparisons of 16 bytes in two words. Bit `n` of a result stands for byte `n`.

pub(super) type Vector = [u64; 2];

const ONES: u64 = u64::from_ne_bytes([1; 8]);
const TOP_BITS: u64 = ONES << 7;

#[inline(always)]
pub(super) fn load(bytes: &[u8; 16]) -> Vector {
    let both = u128::from_le_bytes(*bytes);
    [both as u64, (both >> 64) as u64]
}

#[inline(always)]
pub(super) fn equal(bytes: Vector, repeated: u32) -> u32 {
    let wanted = u64::from(repeated) << 32 | u64::from(repeated);
    at_least(bytes.map(|word| word ^ wanted), 1) ^ 0xffff
}

/// `least` is at most 128. No sum carries into the next byte, so there are no false matches.
#[inline(always)]
pub(super) fn at_least(bytes: Vector, least: u8) -> u32 {
    let [low, high] = bytes.map(|word| {
        let raised = (word & !TOP_BITS) + ONES * u64::from(128 - least);
        // The product gathers the eight top bits in its top byte.
        (((raised | word) & TOP_BITS).wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32
    });
    high << 8 | low
}
