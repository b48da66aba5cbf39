//! The order in which a key examines the slots.

use crate::Error;
use crate::sizing::is_prime;

/// A probe sequence. Each begins at the key's hash `h`, and visits every one of the `m` slots once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Probing {
    /// `h + i`.
    Linear,
    /// `h + i/2 + i²/2`, where `m` is a power of two.
    Quadratic,
    /// `h + i·h₂`, for the key's prehash `k`. If `m` is prime, `h₂ = 1 + k mod (m - 1)`. If it is
    /// a power of two, `h₂` is `k mod (m - 1)`, plus one if that is even.
    Double,
    /// After `h`, a pseudo-random permutation of the other slots, which depends on the key.
    Random,
}

impl Probing {
    /// Whether the sequence visits every slot of a table with this many.
    pub fn fits(self, slots: u64) -> bool {
        match self {
            Self::Linear | Self::Random => slots != 0,
            Self::Quadratic => slots.is_power_of_two(),
            Self::Double => slots.is_power_of_two() || is_prime(slots),
        }
    }

    pub(crate) fn rule(self) -> &'static str {
        match self {
            Self::Linear | Self::Random => "above 0",
            Self::Quadratic => "a power of two",
            Self::Double => "prime or a power of two",
        }
    }

    pub(super) fn check(self, slots: u64) -> Result<(), Error> {
        if self.fits(slots) { Ok(()) } else { Err(Error::SlotCount { probing: self, slots }) }
    }

    #[inline]
    pub(super) fn sequence(
        self,
        home: usize,
        key: u64,
        slots: usize,
    ) -> impl Iterator<Item = usize> {
        let (mut slot, mut step, mut shuffled) = (home, 1, 0..);
        (0..slots).map(move |probe| {
            if probe == 0 {
                return home;
            }
            match self {
                Self::Linear => {}
                Self::Quadratic => step = probe,
                Self::Double if probe == 1 => step = second_hash(key, slots),
                Self::Double => {}
                Self::Random => loop {
                    let other = shuffled.next().map_or(0, |index| permute(index, key, slots));
                    if other < slots && other != home {
                        return other;
                    }
                },
            }
            slot += step;
            if slot >= slots {
                slot -= slots;
            }
            slot
        })
    }
}

/// A step that has no factor in common with the number of slots.
#[inline]
fn second_hash(key: u64, slots: usize) -> usize {
    let rest = (key % (slots as u64 - 1)) as usize;
    if slots.is_power_of_two() { rest | 1 } else { rest + 1 }
}

/// For each key, a permutation of the numbers below the first power of two from `slots` on.
/// Adding, multiplying by an odd number and XOR with a shift can each be undone.
#[inline]
fn permute(mut index: u64, mut key: u64, slots: usize) -> usize {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let size = slots.next_power_of_two() as u64;
    for _ in 0..3 {
        key = (key ^ key >> 29).wrapping_add(1).wrapping_mul(ODD);
        index = index.wrapping_add(key.rotate_left(24)).wrapping_mul(ODD) & (size - 1);
        index ^= index >> size.ilog2().div_ceil(2);
    }
    index as usize
}
