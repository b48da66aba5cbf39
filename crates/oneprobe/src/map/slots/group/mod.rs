//! Fifteen tags, compared at once.

#[allow(dead_code, reason = "where there are vectors, only the tests use it")]
mod portable;

core::cfg_select! {
    oneprobe_portable => {
        use portable as backend;
    }
    all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2") => {
        mod sse2;
        use sse2 as backend;
    }
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little") => {
        mod neon;
        use neon as backend;
    }
    _ => {
        use portable as backend;
    }
}

use super::tag::{EMPTY, FIRST_FULL, FIRST_HOME, Tag};

/// The slots of a group.
pub(in crate::map) const LANES: usize = 15;
/// The overflow bits, then a tag for each lane.
pub(in crate::map) const GROUP_BYTES: usize = FIRST_TAG + LANES;
/// In this order the bits are quick to extract, and a tag's offset is its slot's depth.
pub(super) const OVERFLOW: usize = 0;
pub(super) const FIRST_TAG: usize = 1;

const ALL_LANES: u32 = ((1 << LANES) - 1) << FIRST_TAG;

pub(super) type GroupBytes = [u8; GROUP_BYTES];

/// A copy of a group's tags.
#[derive(Clone, Copy)]
pub(in crate::map) struct Group(backend::Vector);

impl Group {
    #[inline(always)]
    pub(super) fn load(bytes: &GroupBytes) -> Self {
        Self(backend::load(bytes))
    }

    #[inline(always)]
    pub(in crate::map) fn matching(self, tag: Tag) -> Lanes {
        Lanes::new(backend::equal(self.0, tag.word()))
    }

    #[inline(always)]
    pub(in crate::map) fn empty(self) -> Lanes {
        Lanes::new(backend::equal(self.0, u32::from_ne_bytes([EMPTY; 4])))
    }

    #[inline(always)]
    pub(in crate::map) fn full(self) -> Lanes {
        Lanes::new(backend::at_least(self.0, FIRST_FULL))
    }

    /// The entries that are in the first group of their probe sequence.
    #[inline(always)]
    pub(in crate::map) fn at_home(self) -> Lanes {
        Lanes::new(backend::at_least(self.0, FIRST_HOME))
    }
}

/// A set of lanes, which yields them in rising order. Each is below `LANES`, and has the bit of its
/// tag's offset in the group.
#[derive(Clone, Copy, Default)]
pub(in crate::map) struct Lanes(u32);

impl Lanes {
    #[inline(always)]
    fn new(bits: u32) -> Self {
        Self(bits & ALL_LANES)
    }

    /// The lanes that `pick` finds in up to four groups, each `spacing` bits above the last.
    #[inline(always)]
    pub(super) fn join(groups: &[GroupBytes], spacing: usize, pick: impl Fn(Group) -> Self) -> u64 {
        let append = |bits, group| bits << spacing | u64::from(pick(Group::load(group)).0);
        groups.iter().rev().fold(0, append)
    }

    #[inline(always)]
    pub(super) fn is_all(self) -> bool {
        self.0 == ALL_LANES
    }

    #[inline(always)]
    pub(in crate::map) fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub(in crate::map) fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub(in crate::map) fn first(self) -> Option<usize> {
        let lane = core::num::NonZero::new(self.0)?.trailing_zeros() as usize - FIRST_TAG;
        // SAFETY: only the bits of `ALL_LANES` are ever set. A bounds check would cost little, but
        // its panic would keep the compiler from moving loads out of a caller's loop.
        unsafe { core::hint::assert_unchecked(lane < LANES) };
        Some(lane)
    }
}

impl Iterator for Lanes {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lane = self.first()?;
        self.0 &= self.0 - 1;
        Some(lane)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lanes_where(bytes: &GroupBytes, test: impl Fn(u8) -> bool) -> u32 {
        (0..GROUP_BYTES).map(|lane| u32::from(test(bytes[lane])) << lane).sum()
    }

    /// Neighbours vary too, since word arithmetic can carry from one byte into the next.
    #[test]
    fn each_backend_agrees_with_a_loop() {
        for first in 0..=255u8 {
            for step in [0u8, 1, 2, 16, 127, 128, 255] {
                let bytes =
                    core::array::from_fn(|lane| first.wrapping_add(step.wrapping_mul(lane as u8)));
                let (chosen, portable) = (backend::load(&bytes), portable::load(&bytes));
                for wanted in 0..=255 {
                    let word = u32::from_ne_bytes([wanted; 4]);
                    let equal = lanes_where(&bytes, |byte| byte == wanted);
                    assert_eq!(backend::equal(chosen, word), equal);
                    assert_eq!(portable::equal(portable, word), equal);
                }
                for least in [FIRST_FULL, FIRST_HOME] {
                    let at_least = lanes_where(&bytes, |byte| byte >= least);
                    assert_eq!(backend::at_least(chosen, least), at_least);
                    assert_eq!(portable::at_least(portable, least), at_least);
                }
            }
        }
    }
}
