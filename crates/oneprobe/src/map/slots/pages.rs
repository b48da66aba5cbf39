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
        system::prefer_huge(start, bytes);
    }
}

/// Gets the pages of a block whose upper half is new and about to be written.
#[inline]
pub(super) fn supply_upper_half(start: *mut u8, bytes: usize) {
    if bytes >= LEAST_BYTES {
        system::supply_upper_half(start, bytes);
    }
}

#[cfg(all(feature = "std", target_os = "linux", not(miri)))]
mod system {
    use core::ops::Range;
    use std::time::Instant;

    use libc::{MADV_HUGEPAGE, MADV_NOHUGEPAGE, MADV_POPULATE_WRITE, c_int};

    use super::HUGE_PAGE_BYTES;

    /// One slow page may be an interruption.
    const SLOW_PAGES_IN_A_ROW: usize = 3;

    pub(super) fn prefer_huge(start: *mut u8, bytes: usize) {
        advise(start, 0..bytes, MADV_HUGEPAGE);
    }

    /// Takes huge pages for as long as they come faster than small ones. They do not where memory
    /// must first be compacted, or fetched back from a virtual machine's host.
    pub(super) fn supply_upper_half(start: *mut u8, bytes: usize) {
        let first = (start.addr() + bytes / 2).next_multiple_of(HUGE_PAGE_BYTES) - start.addr();
        let mut times = (first..bytes).step_by(HUGE_PAGE_BYTES).map(|at| {
            let began = Instant::now();
            advise(start, at..bytes.min(at + HUGE_PAGE_BYTES), MADV_POPULATE_WRITE);
            began.elapsed()
        });
        advise(start, 0..bytes, MADV_NOHUGEPAGE);
        let in_small_pages = times.next();
        prefer_huge(start, bytes);
        let mut slow = 0;
        for time in times {
            slow = if Some(time) > in_small_pages { slow + 1 } else { 0 };
            if slow == SLOW_PAGES_IN_A_ROW {
                advise(start, 0..bytes, MADV_NOHUGEPAGE);
                advise(start, first..bytes, MADV_POPULATE_WRITE);
                // The system may still join the small pages when it has time.
                return prefer_huge(start, bytes);
            }
        }
    }

    /// Advice on the kind of page must cover the whole block. Otherwise it would split the mapping,
    /// and `realloc` would then copy.
    fn advise(start: *mut u8, part: Range<usize>, advice: c_int) {
        let first = start.wrapping_add(part.start);
        // SAFETY: `sysconf` has no preconditions, and no advice used here changes any data.
        unsafe {
            let before = first.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(first.wrapping_sub(before).cast(), before + part.len(), advice);
        }
    }
}

#[cfg(not(all(feature = "std", target_os = "linux", not(miri))))]
mod system {
    pub(super) fn prefer_huge(_start: *mut u8, _bytes: usize) {}
    pub(super) fn supply_upper_half(_start: *mut u8, _bytes: usize) {}
}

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
