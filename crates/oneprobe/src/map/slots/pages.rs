//! Asks Linux for huge pages. A large table spends much of each look-up translating addresses.

/// From this size up, glibc gives each block a mapping of its own, so the advice ends with it.
const LEAST_BYTES: usize = 32 << 20;

const HUGE_PAGE_BYTES: usize = 2 << 20;
/// More than an allocator's header, and less than a page.
const HEADER_BYTES: usize = 1 << 10;

/// Makes a large block's mapping a whole number of huge pages. Linux aligns only such a mapping,
/// and breaks up the huge pages of any other when `realloc` moves it.
#[inline]
pub(super) fn padded(bytes: usize) -> Option<usize> {
    if bytes < LEAST_BYTES {
        return Some(bytes);
    }
    let mapped = bytes.checked_add(HEADER_BYTES)?.checked_next_multiple_of(HUGE_PAGE_BYTES)?;
    Some(mapped - HEADER_BYTES)
}

/// The advice changes no data, and the system is free to ignore it.
#[inline]
pub(super) fn prefer_huge(start: *mut u8, bytes: usize) {
    if bytes >= LEAST_BYTES {
        advise(start, bytes);
    }
}

#[cfg(all(feature = "std", target_os = "linux", not(miri)))]
fn advise(start: *mut u8, bytes: usize) {
    // SAFETY: `sysconf` has no preconditions, and this advice leaves all memory as it is.
    unsafe {
        // Advice for only the inner pages would split the mapping, and `realloc` would then copy.
        let before = start.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        libc::madvise(start.wrapping_sub(before).cast(), before + bytes, libc::MADV_HUGEPAGE);
    }
}

#[cfg(not(all(feature = "std", target_os = "linux", not(miri))))]
fn advise(_start: *mut u8, _bytes: usize) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_large_blocks_are_padded_and_by_less_than_a_huge_page() {
        assert_eq!(padded(LEAST_BYTES - 1), Some(LEAST_BYTES - 1));
        assert_eq!(padded(LEAST_BYTES + 48), Some((34 << 20) - HEADER_BYTES));
        assert_eq!(padded((34 << 20) - HEADER_BYTES), Some((34 << 20) - HEADER_BYTES));
        assert_eq!(padded(usize::MAX - HUGE_PAGE_BYTES / 2), None);
    }
}
