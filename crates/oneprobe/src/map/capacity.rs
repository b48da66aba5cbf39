//! How many entries a table takes, and what happens when it cannot have the memory.

use alloc::alloc::{Layout, handle_alloc_error};
use alloc::collections::TryReserveError;
use alloc::vec::Vec;

use super::slots::{GROUP_BYTES, LANES, Size};

/// The entries a group, on average, at which a table grows.
const MOST_ENTRIES_A_GROUP: usize = 13;

/// The capacity of a table of whole groups. A single group can be filled to the last lane.
#[inline(always)]
pub(super) fn capacity_for_mask(mask: usize) -> usize {
    mask / GROUP_BYTES * MOST_ENTRIES_A_GROUP + LANES
}

#[inline]
pub(super) fn capacity(size: Size) -> usize {
    size.slots().min((size.groups() - 1) * MOST_ENTRIES_A_GROUP + LANES)
}

/// The smallest size that takes `entries`.
#[inline]
pub(super) fn size_for(entries: usize) -> Result<Size, Failure> {
    let mut sizes = core::iter::successors(Some(Size::NONE), |size| size.next());
    sizes.find(|&size| capacity(size) >= entries).ok_or(Failure::Overflow)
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
