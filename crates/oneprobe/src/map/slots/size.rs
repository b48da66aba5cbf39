//! The sizes that a table can have. Memory safety rests on there being no others.

use super::group::LANES;

/// A number of slots: 0, 3, 7, or `LANES` times a power of two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::map) struct Size(usize);

impl Size {
    pub(in crate::map) const NONE: Self = Self(0);
    const PARTIAL: [Self; 3] = [Self::NONE, Self(3), Self(7)];

    /// The size of a table, from its number of groups and the lanes that its first group has.
    #[inline]
    pub(super) fn of(groups: usize, has_lane: impl Fn(usize) -> bool) -> Self {
        Self::PARTIAL.into_iter().find(|size| !has_lane(size.0)).unwrap_or(Self(groups * LANES))
    }

    #[inline]
    pub(in crate::map) fn next(self) -> Option<Self> {
        match self.0 {
            0 => Some(Self(3)),
            3 => Some(Self(7)),
            7 => Some(Self(LANES)),
            slots => slots.checked_mul(2).map(Self),
        }
    }

    #[inline]
    pub(in crate::map) fn slots(self) -> usize {
        self.0
    }

    #[inline]
    pub(in crate::map) fn groups(self) -> usize {
        (self.0 / LANES).max(1)
    }
}
