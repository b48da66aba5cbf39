//! How many entries a table takes, and what happens when it cannot have the memory.

use alloc::alloc::{Layout, handle_alloc_error};
use alloc::collections::TryReserveError;
use alloc::vec::Vec;

use super::slots::{GROUP_BYTES, LANES, Size};

/// The entries a group, on average, at which a table grows. In the cache, time goes to the
/// mispredicted branches of full groups; beyond it, to memory.
const MOST_ENTRIES_A_CACHED_GROUP: usize = 10;
const MOST_ENTRIES_A_GROUP: usize = 13;
const CACHE_BYTES: usize = 512 << 10;

/// Whether a table fits in a core's own cache.
#[inline(always)]
pub(super) fn is_cached<T>(groups: usize) -> bool {
    groups <= CACHE_BYTES / size_of::<T>().saturating_mul(LANES).saturating_add(GROUP_BYTES)
}

/// The capacity of a table of whole groups. A single group can be filled to the last lane.
#[inline(always)]
pub(super) fn capacity_of_groups<T>(groups: usize) -> usize {
    let most =
        if is_cached::<T>(groups) { MOST_ENTRIES_A_CACHED_GROUP } else { MOST_ENTRIES_A_GROUP };
    (groups - 1) * most + LANES
}

#[inline]
pub(super) fn capacity<T>(size: Size) -> usize {
    size.slots().min(capacity_of_groups::<T>(size.groups()))
}

/// The smallest size that takes `entries`.
#[inline]
pub(super) fn size_for<T>(entries: usize) -> Result<Size, Failure> {
    let mut sizes = core::iter::successors(Some(Size::NONE), |size| size.next());
    sizes.find(|&size| capacity::<T>(size) >= entries).ok_or(Failure::Overflow)
}

#[derive(Clone, Copy)]
pub(super) enum Failure {
    Overflow,
    Refused(Layout),
}

impl Failure {
    #[cold]
    pub(super) fn raise(self) -> ! {
        match self {
            Self::Overflow => panic!("Hash table capacity overflow"),
            Self::Refused(layout) => handle_alloc_error(layout),
        }
    }

    /// Stable Rust has no constructor for this error, so a `Vec` is made to fail in the same way.
    #[cold]
    pub(super) fn into_error(self) -> TryReserveError {
        let error_for = |bytes| {
            let mut vector = Vec::<u8>::new();
            let error = vector.try_reserve_exact(bytes).err();
            // Or the compiler may assume that an unused allocation succeeds.
            core::hint::black_box(vector);
            error
        };
        let refusal = match self {
            Self::Overflow => None,
            Self::Refused(layout) => error_for(layout.size()),
        };
        refusal.or_else(|| error_for(usize::MAX)).expect("no vector has usize::MAX bytes")
    }
}
