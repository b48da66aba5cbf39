//! Changes to whole groups of slots.

use core::mem::needs_drop;

use super::group::{FIRST_TAG, GROUP_BYTES, Group, Lanes, OVERFLOW};
use super::memory::{Memory, bytes_of_slots};
use super::tag::{ABSENT, EMPTY, FIRST_FULL, FIRST_HOME};
use super::walk::{BLOCK, Cursor};
use super::{Slots, Watch};
use crate::map::sweep::Sweep;

/// The entries that a rebuild places anew.
#[derive(Clone, Copy)]
pub(in crate::map) enum Which {
    Displaced,
    All,
}

/// A set of numbers below 64, which yields them in rising order.
#[derive(Clone)]
pub(in crate::map) struct Offsets(u64);

impl Iterator for Offsets {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let offset = core::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(offset as usize)
    }
}

impl<T> Slots<T> {
    /// The `at` of each group.
    #[inline(always)]
    pub(in crate::map) fn group_offsets(&self) -> impl Iterator<Item = usize> + use<T> {
        (0..self.memory.groups().len()).map(|index| index * GROUP_BYTES)
    }

    /// Drops every entry and clears the overflow bits. If a drop panics, the later entries stay.
    pub(in crate::map) fn clear(&mut self) {
        if needs_drop::<T>() {
            let mut sweep = Sweep::default();
            while let Some(position) = sweep.next(self) {
                drop(self.take(position));
            }
        }
        self.memory.len = 0;
        // SAFETY: no entry that needs dropping is left, and absent lanes stay so.
        unsafe { self.map_tags(|tag| if tag == ABSENT { ABSENT } else { EMPTY }) };
        self.set_watch(Watch::default());
    }

    /// Tags entries as unsettled, and clears the overflow bits.
    pub(in crate::map) fn unsettle(&mut self, which: Which) {
        let last = match which {
            Which::Displaced => FIRST_HOME - 1,
            Which::All => u8::MAX,
        };
        // SAFETY: only the tags of full slots change, and they stay tags of full slots.
        unsafe { self.map_tags(|tag| if tag <= last { tag.min(FIRST_FULL) } else { tag }) };
    }

    /// Replaces each tag, and clears the overflow bits.
    ///
    /// # Safety
    ///
    /// The new tags must keep the invariant, and the same lanes must be absent.
    #[inline(always)]
    unsafe fn map_tags(&mut self, new_tag: impl Fn(u8) -> u8) {
        if self.memory.is_allocated() {
            // SAFETY: the memory is allocated, and the caller answers for the tags.
            let groups = unsafe { self.memory.groups_mut() };
            // In two passes, so that the first is vectorised.
            groups.as_flattened_mut().iter_mut().for_each(|tag| *tag = new_tag(*tag));
            groups.iter_mut().for_each(|group| group[OVERFLOW] = 0);
        }
    }

    /// The `at` of the first group of each block, from the group `start` on.
    #[inline(always)]
    pub(in crate::map) fn block_offsets(
        &self,
        start: usize,
    ) -> impl Iterator<Item = usize> + use<T> {
        (start..self.mask() + 1).step_by(BLOCK * GROUP_BYTES)
    }

    /// The lanes that `select` picks in each group of a block, as offsets of their tags from `start`.
    #[inline(always)]
    pub(in crate::map) fn select(&self, start: usize, select: impl Fn(Group) -> Lanes) -> Offsets {
        let groups = &self.memory.groups()[start / GROUP_BYTES..];
        Offsets(match groups.first_chunk::<BLOCK>() {
            Some(block) => Lanes::join(block, GROUP_BYTES, select),
            None => Lanes::join(groups, GROUP_BYTES, select),
        })
    }

    /// Moves each entry at home in the upper half of the groups to the same place in the lower
    /// half, if its `hash` leads there. The lower half must be empty. `prepare` may prefetch for `hash`.
    #[inline(always)]
    pub(in crate::map) fn split(&mut self, prepare: impl Fn(&T), hash: impl Fn(&T) -> usize) {
        let (lower, upper) = self.memory.groups().split_at(self.memory.groups().len() / 2);
        let is_empty = |group| Group::load(group).empty().is_all();
        assert!(lower.len() == upper.len() && lower.iter().all(is_empty), "a half is empty");
        let half = lower.len() * GROUP_BYTES;
        for start in self.block_offsets(half) {
            let first_tag = self.memory.group_address(start).cast::<u8>();
            let first_slot = self.memory.slot::<T>(start, 0);
            let slot_of =
                |offset: usize| first_slot.wrapping_sub(offset - offset / GROUP_BYTES - FIRST_TAG);
            let at_home = self.select(start, Group::at_home);
            // SAFETY: each offset is that of a full slot's tag.
            at_home.clone().for_each(|offset| prepare(unsafe { &*slot_of(offset) }));
            for offset in at_home {
                // SAFETY: there are several groups, so each has all its lanes. `offset` is that of
                // a full slot's tag, and the slot half a table before it is empty. The entry and
                // its tag move together, or else are written back where they were.
                unsafe {
                    let (tag, slot) = (first_tag.add(offset), slot_of(offset));
                    let distance = !hash(&*slot) & half;
                    tag.sub(distance).write(tag.replace(EMPTY));
                    // A needless copy costs less than a mispredicted branch, if it is short.
                    if size_of::<T>() <= 64 || distance != 0 {
                        slot.byte_add(bytes_of_slots::<T>(distance)).write(slot.read());
                    }
                }
            }
        }
    }
}

/// Drops the entries and frees the memory. If a drop panics, the later entries leak, as std's do.
///
/// # Safety
///
/// The memory must be allocated, hold entries of `T`, and not be used again.
pub(super) unsafe fn release<T>(memory: &mut Memory) {
    struct Free<'a, T>(&'a mut Memory, core::marker::PhantomData<T>);

    impl<T> Drop for Free<'_, T> {
        fn drop(&mut self) {
            // SAFETY: this is the last use, by the contract of `release`.
            unsafe { self.0.free::<T>() }
        }
    }

    let memory = Free::<T>(memory, core::marker::PhantomData);
    if needs_drop::<T>() {
        // SAFETY: the cursor yields each full slot once.
        Cursor::<T>::new(memory.0).for_each(|slot| unsafe { slot.drop_in_place() });
    }
}
