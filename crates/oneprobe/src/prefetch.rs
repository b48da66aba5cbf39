//! A hint to fetch a cache line.

/// Starts loading the line of `items[index]`. The index may be out of bounds.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: u64) {
    prefetch_address(items.as_ptr().wrapping_add(index as usize));
}

/// Starts loading the line at `address`, which may be any address.
#[inline(always)]
pub(crate) fn prefetch_address<T: ?Sized>(address: *const T) {
    let address: *const i8 = address.cast();
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: SSE is enabled, and a prefetch accesses no memory and cannot fault.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address);
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: PRFM is in the base instruction set, accesses no memory and cannot fault.
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}
