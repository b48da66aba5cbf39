//! Tagged slots in groups, under a safe interface that knows nothing of hashing.
//!
//! The one invariant: a slot holds an entry exactly if its tag is at least `FIRST_FULL`, and `len`
//! counts those slots. No code outside this folder can break it.
//!
//! A group is named by a number `at`, of which only the bits in the mask count.

mod bulk;
mod group;
mod loan;
mod memory;
mod pages;
mod place;
mod size;
mod tag;
mod walk;

use core::hint::assert_unchecked;
use core::marker::PhantomData;
use core::mem::needs_drop;
use core::ptr::NonNull;

pub(super) use bulk::Which;
use group::{FIRST_TAG, OVERFLOW};
pub(super) use group::{GROUP_BYTES, Group, LANES, Lanes};
pub(super) use loan::Loan;
use memory::Memory;
pub(super) use place::{Full, Vacant};
pub(super) use size::Size;
pub(super) use tag::Tag;
use tag::{EMPTY, FIRST_FULL};
#[cfg(feature = "rayon")]
pub(super) use walk::WalkMut;
pub(super) use walk::{PairsMut, Walk};

use super::capacity::Failure;
use super::watch::Watch;
use crate::prefetch::prefetch_address;

#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) at: usize,
    pub(super) lane: usize,
}

impl Position {
    /// The slot whose tag is this far from the start of the first group.
    #[inline(always)]
    pub(super) fn of_tag(offset: usize) -> Self {
        Self { at: offset - offset % GROUP_BYTES, lane: offset % GROUP_BYTES - FIRST_TAG }
    }
}

pub(super) struct Slots<T> {
    memory: Memory,
    /// Tells the drop check that entries are dropped.
    entries: PhantomData<T>,
}

// SAFETY: the slots own their entries and their memory, as a `Vec` does.
unsafe impl<T: Send> Send for Slots<T> {}
// SAFETY: `&Slots` changes nothing, and gives only `&T`.
unsafe impl<T: Sync> Sync for Slots<T> {}

impl<T> Slots<T> {
    pub(super) const fn new() -> Self {
        Self { memory: Memory::unallocated(), entries: PhantomData }
    }

    pub(super) fn allocate(size: Size) -> Result<Self, Failure> {
        // SAFETY: the function is that of `T`.
        let memory = unsafe { Memory::allocate::<T>(size, bulk::release::<T>) }?;
        Ok(Self { memory, entries: PhantomData })
    }

    /// See [`Memory::enlarge`].
    pub(super) fn enlarge(&mut self) -> Result<(), Failure> {
        assert!(self.memory.is_allocated());
        // SAFETY: the memory is allocated for `T`, and the function is that of `T`.
        unsafe { self.memory.enlarge::<T>(bulk::release::<T>) }
    }

    /// Notes that there will soon be this many entries. Huge pages would waste memory on few.
    #[inline]
    pub(super) fn expect(&self, entries: usize) {
        if let Some((start, bytes)) = self.extent_if_dense(entries) {
            pages::prefer_huge(start, bytes);
        }
    }

    /// Readies the memory that a doubling added, if there are entries enough to touch all of it.
    #[inline]
    pub(super) fn expect_split(&self) {
        if let Some((start, bytes)) = self.extent_if_dense(self.len()) {
            pages::supply_upper_half(start, bytes);
        }
    }

    #[inline]
    fn extent_if_dense(&self, entries: usize) -> Option<(*mut u8, usize)> {
        self.memory.extent::<T>().filter(|_| entries > self.size().slots() / 4)
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.memory.len
    }

    #[inline(always)]
    pub(super) fn mask(&self) -> usize {
        self.memory.mask()
    }

    #[inline]
    pub(super) fn size(&self) -> Size {
        self.memory.size()
    }

    #[inline(always)]
    pub(super) fn watch(&self) -> Watch {
        self.memory.watch()
    }

    #[inline(always)]
    pub(super) fn set_watch(&mut self, watch: Watch) {
        self.memory.set_watch(watch);
    }

    #[inline(always)]
    pub(super) fn group(&self, at: usize) -> Group {
        Group::load(self.memory.group(at))
    }

    #[inline(always)]
    pub(super) fn overflow(&self, at: usize) -> u8 {
        self.memory.group(at)[OVERFLOW]
    }

    /// A single group has nowhere to overflow to, and keeps its bits clear.
    #[inline(always)]
    pub(super) fn set_overflow(&mut self, at: usize, bits: u8) {
        if self.mask() != 0 {
            // SAFETY: several groups mean an allocation, and this byte is no tag.
            unsafe { self.memory.group_mut(at)[OVERFLOW] = bits };
        }
    }

    #[inline(always)]
    pub(super) fn prefetch_group(&self, at: usize) {
        prefetch_address(self.memory.group(at));
    }

    #[inline(always)]
    pub(super) fn prefetch_slot(&self, Position { at, lane }: Position) {
        prefetch_address(self.memory.slot::<T>(at, lane));
    }

    /// Up to three cache lines among a group's first slots, which are the likeliest to be full.
    #[inline(always)]
    pub(super) fn prefetch_slots(&self, at: usize) {
        let lanes_a_line = 64 / size_of::<T>().max(1);
        for lane in (1..LANES).step_by(lanes_a_line.max(4)).take(3) {
            self.prefetch_slot(Position { at, lane });
        }
    }

    /// The entries of a group that have `tag`.
    #[inline(always)]
    pub(super) fn tagged(&self, at: usize, tag: Tag) -> impl Iterator<Item = (Position, &T)> {
        self.group(at).matching(tag).map(
            #[inline(always)]
            // SAFETY: the lane has the byte of a `Tag`, so its slot is full.
            move |lane| unsafe {
                // Lets the compiler drop the check in `full`.
                assert_unchecked(self.tag_byte(Position { at, lane }) >= FIRST_FULL);
                (Position { at, lane }, NonNull::new_unchecked(self.memory.slot(at, lane)).as_ref())
            },
        )
    }

    #[inline(always)]
    pub(super) fn first_empty(&self, at: usize) -> Option<Position> {
        let position = Position { at, lane: self.group(at).empty().first()? };
        // SAFETY: the lane was chosen for this. It lets the compiler drop the check in `vacant`.
        unsafe { assert_unchecked(self.tag_byte(position) == EMPTY) };
        Some(position)
    }

    #[inline(always)]
    fn tag_byte(&self, Position { at, lane }: Position) -> u8 {
        self.memory.group(at)[FIRST_TAG..][lane]
    }

    #[inline(always)]
    pub(super) fn has_tag(&self, position: Position, tag: Tag) -> bool {
        self.tag_byte(position) == tag.byte()
    }

    /// Panics unless the slot is full, as does every method that takes a full slot's position.
    #[inline(always)]
    pub(super) fn tag(&self, position: Position) -> Tag {
        Tag::of_full_slot(self.tag_byte(position)).expect("the slot is full")
    }

    #[inline(always)]
    fn full_slot(&self, position: Position) -> *mut T {
        self.tag(position);
        self.memory.slot(position.at, position.lane)
    }

    #[inline(always)]
    pub(super) fn get(&self, position: Position) -> &T {
        // SAFETY: the slot is full.
        unsafe { &*self.full_slot(position) }
    }

    /// Panics if two positions name one slot.
    pub(super) fn get_disjoint_mut<const N: usize>(
        &mut self,
        positions: [Option<Position>; N],
    ) -> [Option<&mut T>; N] {
        let offsets = positions.map(|found| found.map(|at| (at.at & self.mask(), at.lane)));
        for (index, offset) in offsets.iter().enumerate() {
            assert!(offset.is_none() || !offsets[..index].contains(offset), "duplicate keys found");
        }
        // SAFETY: the slots are full and distinct, and `self` is borrowed mutably.
        positions.map(|found| found.map(|at| unsafe { &mut *(self.full(at).into_mut() as *mut T) }))
    }

    /// Unlike [`Full::take`], it leaves the function that drops the entries as it is.
    #[inline(always)]
    pub(super) fn take(&mut self, position: Position) -> T {
        let slot = self.full_slot(position);
        self.memory.len -= 1;
        // SAFETY: the slot was full, and is tagged as empty as its entry moves out.
        unsafe {
            self.memory.group_mut(position.at)[FIRST_TAG + position.lane] = EMPTY;
            slot.read()
        }
    }

    #[inline(always)]
    pub(super) fn retag(&mut self, position: Position, tag: Tag) {
        self.tag(position);
        // SAFETY: the slot is full, and stays so.
        unsafe { self.memory.group_mut(position.at)[FIRST_TAG + position.lane] = tag.byte() };
    }

    /// Exchanges two entries, and not their tags.
    #[inline(always)]
    pub(super) fn swap(&mut self, one: Position, other: Position) {
        // SAFETY: both slots are full, and `ptr::swap` allows them to be the same.
        unsafe { self.full_slot(one).swap(self.full_slot(other)) }
    }

    /// To be called before an entry is written. Subtyping may have changed `T` since the memory
    /// was allocated, and a `for<'a> fn(&'a u8)` can have another destructor around it than a
    /// `fn(&'static u8)`. New entries are valid only at the current type.
    ///
    /// # Safety
    ///
    /// The memory must be allocated.
    #[inline(always)]
    unsafe fn admit_writes(&mut self) {
        if needs_drop::<T>() {
            // SAFETY: the function is that of `T`.
            unsafe { self.memory.set_release(bulk::release::<T>) }
        }
    }
}
