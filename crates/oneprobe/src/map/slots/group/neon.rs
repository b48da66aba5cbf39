//! Comparisons of 16 bytes with NEON. Bit `n` of a result stands for byte `n`.

use core::arch::aarch64::{uint8x16_t, vaddvq_u16, vandq_u8, vceqq_u8, vcgeq_u8, vdupq_n_u8};
use core::arch::aarch64::{vextq_u8, vld1q_u8, vreinterpretq_u16_u8, vzip1q_u8};

pub(super) type Vector = uint8x16_t;

#[inline(always)]
pub(super) fn load(bytes: &[u8; 16]) -> Vector {
    // SAFETY: NEON is enabled, and the load needs 16 bytes and no alignment.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}

#[inline(always)]
pub(super) fn equal(bytes: Vector, repeated: u32) -> u32 {
    // SAFETY: NEON is enabled.
    bits(unsafe { vceqq_u8(bytes, vdupq_n_u8(repeated as u8)) })
}

#[inline(always)]
pub(super) fn at_least(bytes: Vector, least: u8) -> u32 {
    // SAFETY: NEON is enabled.
    bits(unsafe { vcgeq_u8(bytes, vdupq_n_u8(least)) })
}

/// Keeps one bit of each byte, pairs byte `n` with byte `n + 8`, and adds the pairs.
#[inline(always)]
fn bits(flags: Vector) -> u32 {
    let weights = load(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
    // SAFETY: NEON is enabled.
    unsafe {
        let weighted = vandq_u8(flags, weights);
        let pairs = vzip1q_u8(weighted, vextq_u8::<8>(weighted, weighted));
        vaddvq_u16(vreinterpretq_u16_u8(pairs)).into()
    }
}
