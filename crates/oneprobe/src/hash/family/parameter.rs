//! The values that one parameter of a family can take.

use core::ops::RangeInclusive;

use super::error::{FamilyError, within};

/// One of the numbers that select a function from a [`Family`](super::Family).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    name: &'static str,
    first: u128,
    last: u128,
    is_odd: bool,
}

impl Parameter {
    /// Any number in `range`. Errors call it by `name`.
    ///
    /// # Panics
    ///
    /// If the range is empty.
    pub fn new(name: &'static str, range: RangeInclusive<u128>) -> Self {
        assert!(!range.is_empty(), "{name} can take no value");
        Self { name, first: *range.start(), last: *range.end(), is_odd: false }
    }

    /// An odd number up to `last`, which is odd.
    pub(super) fn odd(name: &'static str, last: u128) -> Self {
        Self { is_odd: true, ..Self::new(name, 1..=last) }
    }

    pub(super) fn check(&self, value: u128) -> Result<(), FamilyError> {
        if self.is_odd && value.is_multiple_of(2) {
            return Err(FamilyError::Even { name: self.name, value });
        }
        within(self.name, value, self.first..=self.last).map(drop)
    }

    fn step(&self) -> u128 {
        1 + u128::from(self.is_odd)
    }

    fn last_index(&self) -> u128 {
        (self.last - self.first) >> u32::from(self.is_odd)
    }

    pub(super) fn count(&self) -> Option<u64> {
        u64::try_from(self.last_index()).ok()?.checked_add(1)
    }

    pub(super) fn first(&self) -> u128 {
        self.first
    }

    pub(super) fn after(&self, value: u128) -> Option<u128> {
        (value < self.last).then(|| value + self.step())
    }

    /// Draws bits until they are in range, since a remainder would favour small values.
    pub(super) fn draw(&self, mut word: impl FnMut() -> u64) -> u128 {
        let last = self.last_index();
        let mask = u128::MAX.unbounded_shr(last.leading_zeros());
        loop {
            let high = if last >> 64 == 0 { 0 } else { word() };
            let index = (u128::from(high) << 64 | u128::from(word())) & mask;
            if index <= last {
                return self.first + index * self.step();
            }
        }
    }
}
