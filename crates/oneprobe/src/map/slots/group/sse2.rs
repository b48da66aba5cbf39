//! Comparisons of 16 bytes with SSE2. Bit `n` of a result stands for byte `n`.

#[cfg(target_arch = "x86")]
use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as arch;

use arch::{_mm_cmpeq_epi8, _mm_loadu_si128, _mm_max_epu8, _mm_movemask_epi8};
use arch::{_mm_set1_epi8, _mm_set1_epi32};

pub(super) type Vector = arch::__m128i;

#[inline(always)]
pub(super) fn load(bytes: &[u8; 16]) -> Vector {
    // SAFETY: SSE2 is enabled, and the load needs 16 bytes and no alignment.
    unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) }
}

#[inline(always)]
pub(super) fn equal(bytes: Vector, repeated: u32) -> u32 {
    // SAFETY: SSE2 is enabled.
    unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi32(repeated as i32))) as u32 }
}

#[inline(always)]
pub(super) fn at_least(bytes: Vector, least: u8) -> u32 {
    // SAFETY: SSE2 is enabled.
    unsafe {
        let raised = _mm_max_epu8(bytes, _mm_set1_epi8(least as i8));
        _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, raised)) as u32
    }
}
