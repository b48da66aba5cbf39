//! One slot, borrowed, whose state has been checked.

use core::mem::MaybeUninit;

use super::group::FIRST_TAG;
use super::tag::{EMPTY, FIRST_FULL, Tag};
use super::{Position, Slots};

struct Place<'a, T> {
    len: &'a mut usize,
    tag: &'a mut u8,
    entry: &'a mut MaybeUninit<T>,
}

/// A slot that holds an entry.
pub(in crate::map) struct Full<'a, T>(Place<'a, T>);

/// An empty slot, and the tag that it is to get.
pub(in crate::map) struct Vacant<'a, T>(Place<'a, T>, Tag);

impl<T> Slots<T> {
    /// Panics unless the slot is full.
    #[inline(always)]
    pub(in crate::map) fn full(&mut self, position: Position) -> Full<'_, T> {
        assert!(self.tag_byte(position) >= FIRST_FULL, "the slot is full");
        // SAFETY: a full lane has a slot.
        Full(unsafe { self.place(position) })
    }

    /// Panics unless the slot is empty.
    #[inline(always)]
    pub(in crate::map) fn vacant(&mut self, position: Position, tag: Tag) -> Vacant<'_, T> {
        assert!(self.tag_byte(position) == EMPTY, "the slot is empty");
        // SAFETY: an empty lane has a slot.
        Vacant(unsafe { self.place(position) }, tag)
    }

    /// # Safety
    ///
    /// The lane must have a slot, which means that the memory is allocated.
    #[inline(always)]
    unsafe fn place(&mut self, Position { at, lane }: Position) -> Place<'_, T> {
        // SAFETY: the three do not overlap, and `self` is borrowed mutably while they live.
        unsafe {
            let entry = &mut *self.memory.slot::<MaybeUninit<T>>(at, lane);
            let tag = self.memory.group_address(at).cast::<u8>().add(FIRST_TAG + lane).as_mut();
            self.admit_writes();
            Place { len: &mut self.memory.len, tag, entry }
        }
    }
}

impl<'a, T> Full<'a, T> {
    #[inline(always)]
    pub(in crate::map) fn get(&self) -> &T {
        // SAFETY: the slot is full.
        unsafe { self.0.entry.assume_init_ref() }
    }

    #[inline(always)]
    pub(in crate::map) fn get_mut(&mut self) -> &mut T {
        // SAFETY: the slot is full.
        unsafe { self.0.entry.assume_init_mut() }
    }

    #[inline(always)]
    pub(in crate::map) fn into_mut(self) -> &'a mut T {
        // SAFETY: the slot is full.
        unsafe { self.0.entry.assume_init_mut() }
    }

    #[inline(always)]
    pub(in crate::map) fn take(self) -> T {
        *self.0.len -= 1;
        *self.0.tag = EMPTY;
        // SAFETY: the slot was full, and is now tagged as empty.
        unsafe { self.0.entry.assume_init_read() }
    }
}

impl<'a, T> Vacant<'a, T> {
    #[inline(always)]
    pub(in crate::map) fn fill(self, entry: T) -> Full<'a, T> {
        let Self(place, tag) = self;
        *place.len += 1;
        *place.tag = tag.byte();
        place.entry.write(entry);
        Full(place)
    }
}
