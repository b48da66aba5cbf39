//! A table's one allocation.
//!
//! ```text
//! | slot n-1 … slot 0 | the groups' tags | release function | watch, if several groups |
//!                     ^ tags
//! ```
//!
//! `Memory` does not name the entries' type `T`. Its unsafe methods must be given the `T` that it
//! was allocated for, or one that differs only by subtyping.

use alloc::alloc::{Layout, alloc, dealloc, realloc};
use core::ptr::NonNull;
use core::slice;

use super::group::{FIRST_TAG, GROUP_BYTES, GroupBytes, LANES, OVERFLOW};
use super::pages;
use super::size::Size;
use super::tag::{ABSENT, EMPTY};
use crate::map::capacity::Failure;
use crate::map::watch::Watch;

/// Drops the entries and frees the memory.
pub(super) type Release = unsafe fn(&mut Memory);

/// The tags of every table that has no allocation. They are never written.
static UNALLOCATED: GroupBytes = {
    let mut bytes = [ABSENT; GROUP_BYTES];
    bytes[OVERFLOW] = 0;
    bytes
};

pub(super) struct Memory {
    tags: NonNull<u8>,
    /// The offset of the last group's tags. The number of groups is a power of two.
    mask: usize,
    /// The number of full slots.
    pub(super) len: usize,
}

fn layout<T>(size: Size) -> Result<Layout, Failure> {
    let watch = if size.groups() > 1 { size_of::<Watch>() } else { 0 };
    let bytes = || {
        let tags = size.groups().checked_mul(GROUP_BYTES)?;
        let slots = size.slots().checked_mul(size_of::<T>())?;
        pages::padded(slots.checked_add(tags)?.checked_add(size_of::<Release>() + watch)?)
    };
    // No more alignment than `malloc` gives, or `realloc` would always copy.
    let layout = Layout::from_size_align(bytes().ok_or(Failure::Overflow)?, align_of::<T>());
    layout.map_err(|_| Failure::Overflow)
}

/// The bytes of slots that go with this many bytes of tags, which are whole groups.
#[inline(always)]
pub(super) fn bytes_of_slots<T>(tag_bytes: usize) -> usize {
    tag_bytes / GROUP_BYTES * LANES * size_of::<T>()
}

impl Memory {
    pub(super) const fn unallocated() -> Self {
        Self { tags: NonNull::from_ref(&UNALLOCATED).cast(), mask: 0, len: 0 }
    }

    /// # Safety
    ///
    /// `release` must be right for `T`.
    pub(super) unsafe fn allocate<T>(size: Size, release: Release) -> Result<Self, Failure> {
        if size == Size::NONE {
            return Ok(Self::unallocated());
        }
        let layout = layout::<T>(size)?;
        // SAFETY: the layout is not empty, since it includes a group.
        let start = NonNull::new(unsafe { alloc(layout) }).ok_or(Failure::Refused(layout))?;
        // SAFETY: `layout` has room for the slots, the tags and what follows them.
        unsafe {
            let tags = start.cast::<T>().add(size.slots()).cast::<u8>();
            tags.write_bytes(EMPTY, size.groups() * GROUP_BYTES);
            let lanes = size.slots().min(LANES);
            tags.add(FIRST_TAG + lanes).write_bytes(ABSENT, LANES - lanes);
            let mut memory = Self { tags, mask: (size.groups() - 1) * GROUP_BYTES, len: 0 };
            memory.set_release(release);
            memory.set_watch(Watch::default());
            Ok(memory)
        }
    }

    /// Grows to the next size. A single group gains lanes until it has them all. After that the
    /// groups double, and the old ones become the upper half, so that no slot has to move.
    ///
    /// # Safety
    ///
    /// The memory must be allocated, for `T`, and `release` must be right for `T`.
    pub(super) unsafe fn enlarge<T>(&mut self, release: Release) -> Result<(), Failure> {
        let old = self.size();
        let new = old.next().ok_or(Failure::Overflow)?;
        let (old_layout, new_layout) = (layout::<T>(old)?, layout::<T>(new)?);
        let old_bytes = old.groups() * GROUP_BYTES;
        // SAFETY: the allocation starts `old.slots()` slots below the tags and has `old_layout`.
        // `realloc` keeps its bytes, or on failure the allocation itself. All that is written
        // afterwards lies within `new_layout`, and `copy_to` allows overlap.
        unsafe {
            let start = self.tags.cast::<T>().sub(old.slots()).cast();
            let start = NonNull::new(realloc(start.as_ptr(), old_layout, new_layout.size()));
            let start = start.ok_or(Failure::Refused(new_layout))?.cast::<T>();
            let old_tags = start.add(old.slots()).cast::<u8>();
            self.tags = start.add(new.slots()).cast();
            if new.groups() == 1 {
                let added = new.slots() - old.slots();
                old_tags.copy_to(self.tags, old_bytes);
                start.copy_to(start.add(added), old.slots());
                self.tags.add(FIRST_TAG + old.slots()).write_bytes(EMPTY, added);
            } else {
                old_tags.copy_to(self.tags.add(old_bytes), old_bytes);
                self.tags.write_bytes(EMPTY, old_bytes);
                self.mask += old_bytes;
            }
            self.set_release(release);
        }
        self.set_watch(Watch::default());
        Ok(())
    }

    /// Frees the memory, and drops no entries.
    ///
    /// # Safety
    ///
    /// The memory must be allocated, for `T`, and must not be used again.
    pub(super) unsafe fn free<T>(&mut self) {
        let size = self.size();
        // SAFETY: this is the start of the allocation, and its layout was computed before.
        unsafe {
            let start = self.tags.cast::<T>().sub(size.slots());
            dealloc(start.as_ptr().cast(), layout::<T>(size).unwrap_unchecked());
        }
    }

    /// The start and the size of the allocation.
    #[inline]
    pub(super) fn extent<T>(&self) -> Option<(*mut u8, usize)> {
        let start = self.tags.as_ptr().cast::<T>().wrapping_sub(self.size().slots());
        let layout = layout::<T>(self.size()).ok().filter(|_| self.is_allocated())?;
        Some((start.cast(), layout.size()))
    }

    #[inline(always)]
    pub(super) fn mask(&self) -> usize {
        self.mask
    }

    #[inline(always)]
    pub(super) fn is_allocated(&self) -> bool {
        self.group(0)[FIRST_TAG] != ABSENT
    }

    #[inline]
    pub(super) fn size(&self) -> Size {
        Size::of(self.groups().len(), |lane| {
            self.mask != 0 || self.group(0)[FIRST_TAG + lane] != ABSENT
        })
    }

    #[inline(always)]
    pub(super) fn groups(&self) -> &[GroupBytes] {
        // SAFETY: there are this many groups, initialised, and no slot overlaps them.
        unsafe { slice::from_raw_parts(self.tags.as_ptr().cast(), self.mask / GROUP_BYTES + 1) }
    }

    /// # Safety
    ///
    /// As for [`Memory::group_mut`].
    #[inline(always)]
    pub(super) unsafe fn groups_mut(&mut self) -> &mut [GroupBytes] {
        // SAFETY: as in `groups`; the tags are this table's own.
        unsafe { slice::from_raw_parts_mut(self.tags.as_ptr().cast(), self.groups().len()) }
    }

    /// The offset of a group's tags.
    #[inline(always)]
    fn offset(&self, at: usize) -> usize {
        let offset = at & self.mask;
        // SAFETY: the mask is a multiple of this power of two.
        unsafe { core::hint::assert_unchecked(offset.is_multiple_of(GROUP_BYTES)) };
        offset
    }

    #[inline(always)]
    pub(super) fn group_address(&self, at: usize) -> NonNull<GroupBytes> {
        // SAFETY: any offset within the mask is that of a group.
        unsafe { self.tags.add(self.offset(at)).cast() }
    }

    #[inline(always)]
    pub(super) fn group(&self, at: usize) -> &GroupBytes {
        // SAFETY: the tags are initialised, and no slot overlaps them.
        unsafe { self.group_address(at).as_ref() }
    }

    /// # Safety
    ///
    /// The memory must be allocated. Absent lanes must stay absent, and no others become so.
    #[inline(always)]
    pub(super) unsafe fn group_mut(&mut self, at: usize) -> &mut GroupBytes {
        // SAFETY: as in `group`; the tags are this table's own.
        unsafe { self.group_address(at).as_mut() }
    }

    /// The address of a slot, if `lane` is one of the group's. Computing it is safe in any case.
    #[inline(always)]
    pub(super) fn slot<T>(&self, at: usize, lane: usize) -> *mut T {
        let above = self.tags.as_ptr().wrapping_sub(bytes_of_slots::<T>(self.offset(at)));
        above.cast::<T>().wrapping_sub(lane + 1)
    }

    #[inline(always)]
    fn release_address(&self) -> *mut Release {
        self.tags.as_ptr().wrapping_add(self.mask + GROUP_BYTES).cast()
    }

    /// # Safety
    ///
    /// The memory must be allocated, and `release` must be right for its entries.
    #[inline(always)]
    pub(super) unsafe fn set_release(&mut self, release: Release) {
        // SAFETY: every allocation has this field.
        unsafe { self.release_address().write_unaligned(release) }
    }

    /// A single group cannot overflow, so it has no watch.
    #[inline(always)]
    fn watch_address(&self) -> Option<*mut Watch> {
        (self.mask != 0).then(|| self.release_address().wrapping_add(1).cast())
    }

    #[inline(always)]
    pub(super) fn watch(&self) -> Watch {
        // SAFETY: the field exists, and was written when the memory was allocated or enlarged.
        self.watch_address().map_or_else(Watch::default, |watch| unsafe { watch.read_unaligned() })
    }

    #[inline(always)]
    pub(super) fn set_watch(&mut self, watch: Watch) {
        if let Some(address) = self.watch_address() {
            // SAFETY: the field exists.
            unsafe { address.write_unaligned(watch) }
        }
    }
}

/// Were this `Drop` generic in `T`, borrowed keys would have to outlive their map. std avoids
/// that with an unstable attribute.
impl Drop for Memory {
    #[inline]
    fn drop(&mut self) {
        if self.is_allocated() {
            // SAFETY: allocated memory holds the right function, and this is its last use.
            unsafe { self.release_address().read_unaligned()(self) }
        }
    }
}
