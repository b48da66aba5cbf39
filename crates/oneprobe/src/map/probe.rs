//! Where a hash leads.
//!
//! | Bits of the hash | Use |
//! |---|---|
//! | from 4 up | the home group |
//! | 56 to 63 | the tag; a displaced entry's has the lower four |
//! | 61 to 63 | the overflow bit |
//!
//! An insert that finds a group full sets its overflow bit there and steps on. A look-up stops at
//! the first group where its bit is clear, so a removal needs no tombstone.

use super::slots::{GROUP_BYTES, Group, Lanes, Position, Slots, Tag};

/// Visits every group once, in steps that grow by one group.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    hash: u64,
    pub(super) at: usize,
    pub(super) steps: usize,
}

impl Probe {
    #[inline(always)]
    pub(super) fn new(hash: u64) -> Self {
        Self { hash, at: hash as usize, steps: 0 }
    }

    #[inline(always)]
    pub(super) fn step(&mut self) {
        #[cfg(test)]
        super::tests::count::STEPS.with(|steps| steps.set(steps.get() + 1));
        self.steps += 1;
        self.at = self.at.wrapping_add(self.steps.wrapping_mul(GROUP_BYTES));
    }

    /// The tag that the entry has if it is in the current group.
    #[inline(always)]
    pub(super) fn tag(&self) -> Tag {
        if self.steps == 0 { Tag::home(self.hash) } else { Tag::displaced(self.hash) }
    }

    #[inline(always)]
    fn overflow_bit(&self) -> u64 {
        self.hash >> 61
    }

    #[inline(always)]
    pub(super) fn has_overflowed<T>(&self, slots: &Slots<T>) -> bool {
        u32::from(slots.overflow(self.at)) >> self.overflow_bit() & 1 != 0
    }

    /// Steps on to a group in which `open` finds a lane, and sets the overflow bits on the way.
    /// There must be such a group.
    #[inline(always)]
    pub(super) fn claim<T>(
        &mut self,
        slots: &mut Slots<T>,
        open: impl Fn(Group) -> Lanes,
    ) -> Lanes {
        loop {
            let lanes = open(slots.group(self.at));
            if !lanes.is_empty() {
                return lanes;
            }
            slots.set_overflow(self.at, slots.overflow(self.at) | 1 << self.overflow_bit());
            self.step();
        }
    }
}

/// The entry with this hash that passes `test`. `observe` is called for each group examined.
#[inline(always)]
pub(super) fn find<T>(
    slots: &Slots<T>,
    hash: u64,
    test: impl Fn(&T) -> bool,
    mut observe: impl FnMut(),
) -> Option<(Position, &T)> {
    let mut probe = Probe::new(hash);
    loop {
        observe();
        let found = slots.tagged(probe.at, probe.tag()).find(|(_, entry)| test(entry));
        if found.is_some() || !probe.has_overflowed(slots) || probe.steps >= slots.watch().longest {
            return found;
        }
        probe.step();
    }
}
