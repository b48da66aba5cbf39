//! From points to distinct slots.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{MOST_KEYS_TO_SAMPLE, check_distinct};
use crate::hash::splitmix;
use crate::perfect::level::{Level, Point, SLICE};
use crate::perfect::place::place_all;

/// One bucket needs slots in proportion to the square of its keys: here 1,024.
const MOST_KEYS_IN_ONE_BUCKET: usize = 128;
const KEYS_A_BUCKET: usize = 4;

/// In the slots given, about one random multiplier in 10,000 fits, or more.
const MULTIPLIERS_TO_TRY: u64 = 100_000;

pub(in crate::codegen) enum Method {
    /// The top bits of the point choose a multiplier, and those of their product are the slot.
    /// This takes half the time of a level, and more room.
    Multiply { multipliers: Vec<u64>, slot_bits: u32 },
    /// The slot is that of a level of the perfect hash, counted from the start of its first slice.
    Seeded { level: Level, seeds: Vec<u8> },
}

impl Method {
    pub(super) fn new(points: &[u64]) -> Option<Self> {
        if points.len() <= MOST_KEYS_TO_SAMPLE {
            Self::multiply(points)
        } else {
            Self::seeded(points)
        }
    }

    fn multiply(points: &[u64]) -> Option<Self> {
        let keys = points.len();
        check_distinct(points.iter()).ok()?;
        let (buckets, slots) = match keys {
            ..=MOST_KEYS_IN_ONE_BUCKET => (1, (keys * keys / 16).max(2 * keys)),
            _ => ((keys / KEYS_A_BUCKET).next_power_of_two(), keys + keys / 4),
        };
        let slot_bits = slots.next_power_of_two().ilog2();
        let mut members = Vec::from_iter((0..buckets).map(|bucket| (bucket, Vec::new())));
        points.iter().for_each(|&point| members[top(point, buckets.ilog2())].1.push(point));
        members.sort_by_key(|(_, points)| Reverse(points.len()));

        let (mut multipliers, mut is_taken) = (vec![0; buckets], vec![false; 1 << slot_bits]);
        for (bucket, points) in members {
            let fits = |&multiplier: &u64| {
                let slot = |point: &u64| top(point.wrapping_mul(multiplier), slot_bits);
                let clash = points
                    .iter()
                    .position(|point| core::mem::replace(&mut is_taken[slot(point)], true));
                points[..clash.unwrap_or(0)].iter().for_each(|point| is_taken[slot(point)] = false);
                clash.is_none()
            };
            multipliers[bucket] =
                (0..MULTIPLIERS_TO_TRY).map(|trial| splitmix(0, trial) | 1).find(fits)?;
        }
        Some(Self::Multiply { multipliers, slot_bits })
    }

    fn seeded(points: &[u64]) -> Option<Self> {
        let (level, seeds) = place_all(&Vec::from_iter(points.iter().copied().map(Point)))?;
        assert!(level.is_sliced(), "the templates know only levels of many keys");
        Some(Self::Seeded { level, seeds })
    }

    pub(super) fn slots(&self) -> usize {
        match self {
            Self::Multiply { slot_bits, .. } => 1 << slot_bits,
            Self::Seeded { level, .. } => (level.slots + SLICE) as usize,
        }
    }

    pub(super) fn slot(&self, point: u64) -> usize {
        match self {
            Self::Multiply { multipliers, slot_bits } => {
                let multiplier = multipliers[top(point, multipliers.len().ilog2())];
                top(point.wrapping_mul(multiplier), *slot_bits)
            }
            Self::Seeded { level, seeds } => {
                let probe = level.probe(Point(point));
                level.slot(probe, seeds[probe.bucket as usize]).wrapping_add(SLICE / 2) as usize
            }
        }
    }
}

fn top(word: u64, bits: u32) -> usize {
    word.unbounded_shr(u64::BITS - bits) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A failure costs a pass of SHA-256 over the keys, and must not grow likely with their number.
    #[test]
    fn random_points_fit_at_the_first_attempt() {
        let borders = (1..12).flat_map(|log| [1 << log, (4 << log) / 5 + 1, (1 << log) + 3]);
        for keys in borders.chain([1, 90, 127, 3277, 4096, 4097, 20_000, 1_000_000]) {
            let points = Vec::from_iter((0..keys).map(|index| splitmix(keys, index)));
            let method = Method::new(&points).unwrap_or_else(|| panic!("{keys} keys"));
            check_distinct(points.iter().map(|&point| method.slot(point))).unwrap();
        }
    }
}
