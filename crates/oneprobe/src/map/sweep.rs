//! A pass over the entries that holds no borrow, so that it can remove them as it goes.

use super::slots::{GROUP_BYTES, Lanes, Position, Slots};

#[derive(Default)]
pub(super) struct Sweep {
    /// What is left of the group before `next`.
    lanes: Lanes,
    next: usize,
}

impl Sweep {
    #[inline(always)]
    pub(super) fn next<T>(&mut self, slots: &Slots<T>) -> Option<Position> {
        loop {
            if let Some(lane) = self.lanes.next() {
                return Some(Position { at: self.next - GROUP_BYTES, lane });
            }
            if self.next > slots.mask() || slots.len() == 0 {
                return None;
            }
            self.lanes = slots.group(self.next).full();
            self.next += GROUP_BYTES;
        }
    }

    /// Takes out the next entry that passes `test`.
    #[inline(always)]
    pub(super) fn extract<T>(
        &mut self,
        slots: &mut Slots<T>,
        mut test: impl FnMut(&mut T) -> bool,
    ) -> Option<T> {
        loop {
            let mut slot = slots.full(self.next(slots)?);
            if test(slot.get_mut()) {
                return Some(slot.take());
            }
        }
    }
}
