//! Why there is no such family, or no such function, and the checks that find it out.

use core::ops::RangeInclusive;

/// A parameter that a [`Family`](super::Family) cannot have. Each variant names it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages explain the fields")]
pub enum FamilyError {
    #[error("{name} is {value}, but must be from {least} to {most}")]
    #[non_exhaustive]
    OutOfRange { name: &'static str, value: u128, least: u128, most: u128 },
    #[error("{name} is {value}, but must be odd")]
    #[non_exhaustive]
    Even { name: &'static str, value: u128 },
    #[error("{name} is {value}, but must be prime")]
    #[non_exhaustive]
    NotPrime { name: &'static str, value: u128 },
    #[error("{name} is {value}, but must be a power of two")]
    #[non_exhaustive]
    NotPowerOfTwo { name: &'static str, value: u128 },
    #[error("the prime is {value}, but must be below 2^81, or be 2^89 - 1")]
    #[non_exhaustive]
    PrimeTooLarge { value: u128 },
    #[error("a function of this family has {expected} parameters, not {found}")]
    #[non_exhaustive]
    ParameterCount { expected: usize, found: usize },
    /// For [`Family::resized`](super::Family::resized).
    #[error("this family cannot have {slots} slots or more")]
    TooManySlots { slots: u64 },
}

pub(super) const SLOTS: &str = "the number of slots";
pub(super) const KEY_BITS: &str = "the number of bits in a key";

pub(super) fn within<T: Copy + Into<u128>>(
    name: &'static str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<T, FamilyError> {
    let [wide, least, most] = [value, *range.start(), *range.end()].map(Into::into);
    if (least..=most).contains(&wide) {
        Ok(value)
    } else {
        Err(FamilyError::OutOfRange { name, value: wide, least, most })
    }
}

pub(super) fn some_slots(slots: u64) -> Result<u64, FamilyError> {
    within(SLOTS, slots, 1..=u64::MAX)
}

/// The bits of a slot's number, which may be at most `most_bits`.
pub(super) fn slot_bits(slots: u64, most_bits: u32) -> Result<u32, FamilyError> {
    if !slots.is_power_of_two() {
        return Err(FamilyError::NotPowerOfTwo { name: SLOTS, value: slots.into() });
    }
    Ok(within(SLOTS, slots, 1..=1 << most_bits.min(63))?.ilog2())
}

pub(super) fn power_of_two_from(slots: u64) -> Result<u64, FamilyError> {
    slots.checked_next_power_of_two().ok_or(FamilyError::TooManySlots { slots })
}
