//! Puts entries where their hashes lead, in place: after growth, removals or a change of seed.

use super::probe::Probe;
use super::seed::Seed;
use super::slots::{Group, Position, Slots, Tag, Which};
use super::sweep::Sweep;

/// A table whose entries may be out of place. If `Hash` panics before they are settled, the table
/// is left valid under [`Seed::CONSTANT`], which needs no hashing.
pub(super) struct Rebuild<'a, T> {
    slots: &'a mut Slots<T>,
    seed: &'a mut Seed,
}

impl<'a, T> Rebuild<'a, T> {
    pub(super) fn new(slots: &'a mut Slots<T>, seed: &'a mut Seed) -> Self {
        Self { slots, seed }
    }

    /// After a doubling every entry is in the upper half. Those at home belong where they are or
    /// in the same place of the lower half, so memory is read and written in order.
    #[inline(always)]
    pub(super) fn split(self, prepare: impl Fn(&T), hash: impl Fn(Seed, &T) -> u64) {
        let seed = *self.seed;
        self.slots.split(
            prepare,
            #[inline(always)]
            |entry| hash(seed, entry) as usize,
        );
        self.settle(Which::Displaced, hash);
    }

    #[inline(never)]
    pub(super) fn settle(self, which: Which, hash: impl Fn(Seed, &T) -> u64) {
        let (slots, seed) = (&mut *self.slots, *self.seed);
        let mut watch = slots.watch();
        watch.begin_rebuild();
        slots.unsettle(which);
        for start in slots.block_offsets(0) {
            for offset in slots.select(start, |group| group.matching(Tag::UNSETTLED)) {
                let position = Position::of_tag(start + offset);
                while slots.has_tag(position, Tag::UNSETTLED) {
                    let hash = hash(seed, slots.get(position));
                    watch.note_settled(place(slots, position, hash));
                }
            }
        }
        slots.set_watch(watch);
        core::mem::forget(self);
    }
}

/// Settles one entry, which may leave another unsettled one in its slot. Returns its steps.
#[inline(always)]
fn place<T>(slots: &mut Slots<T>, from: Position, hash: u64) -> usize {
    let mut probe = Probe::new(hash);
    probe.claim(slots, |group: Group| group.empty().or(group.matching(Tag::UNSETTLED)));
    let (at, group) = (probe.at & slots.mask(), slots.group(probe.at));
    if at == from.at {
        slots.retag(from, probe.tag());
    } else if let Some(lane) = group.empty().first() {
        let entry = slots.take(from);
        slots.vacant(Position { at, lane }, probe.tag()).fill(entry);
    } else if let Some(lane) = group.matching(Tag::UNSETTLED).first() {
        slots.swap(from, Position { at, lane });
        slots.retag(Position { at, lane }, probe.tag());
    }
    probe.steps
}

impl<T> Drop for Rebuild<'_, T> {
    /// Under a constant hash any arrangement is right, given tags and overflow bits to match.
    #[cold]
    fn drop(&mut self) {
        *self.seed = Seed::CONSTANT;
        let mut sweep = Sweep::default();
        while let Some(position) = sweep.next(self.slots) {
            let tag = if position.at == 0 { Tag::home(0) } else { Tag::displaced(0) };
            self.slots.retag(position, tag);
        }
        self.slots.group_offsets().for_each(|at| self.slots.set_overflow(at, u8::MAX));
        let mut watch = self.slots.watch();
        watch.longest = self.slots.size().groups() - 1;
        self.slots.set_watch(watch);
    }
}
