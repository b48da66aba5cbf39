//! The geometry of one level: from a hash to a bucket, and with the bucket's seed to a slot.

use crate::wire::scale;

/// The seed of a bucket whose keys went to the next level.
pub(crate) const BUMPED: u8 = 0;

/// The slots that one key can reach, in all but small levels.
pub(crate) const SLICE: u64 = 1024;

/// A level of fewer slots is one slice, since its ends would waste more than slices save.
const SMALL_LEVEL: u64 = 4096;

/// How many keys share a seed. More take less space; fewer build faster and are bumped less.
#[derive(Clone, Copy)]
pub(crate) struct Density {
    pub(crate) keys_per_100_buckets: u64,
}

/// A key's place on the line that a level divides into buckets.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Point(pub(crate) u64);

impl Point {
    /// Undoes the last step of the hash, for free, to put its best bits on top.
    #[inline(always)]
    pub(crate) fn new(hash: u64) -> Self {
        Self(hash.rotate_left(32))
    }

    /// For a hash whose top bits have already chosen a partition.
    #[cfg(feature = "store")]
    #[inline(always)]
    pub(crate) fn in_partition(hash: u64) -> Self {
        Self(hash.wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    pub(crate) buckets: u64,
    pub(crate) slots: u64,
}

/// What is known of a key's slot before its seed is read.
#[derive(Clone, Copy, Default)]
pub(crate) struct Probe {
    pub(crate) bucket: u64,
    /// Four 16-bit offsets: what is left of the point once the bucket is taken from it.
    pub(super) offsets: u64,
    point: Point,
}

impl Level {
    pub(super) fn for_keys(keys: usize, density: Density) -> Self {
        // An odd count keeps every bit of `Probe::offsets` alive.
        Self { buckets: (keys as u64 * 100 / density.keys_per_100_buckets) | 1, slots: keys as u64 }
    }

    #[inline(always)]
    pub(crate) fn is_sliced(&self) -> bool {
        self.slots >= SMALL_LEVEL
    }

    #[inline(always)]
    pub(crate) fn probe(&self, point: Point) -> Probe {
        let product = u128::from(point.0) * u128::from(self.buckets);
        Probe { bucket: (product >> 64) as u64, offsets: product as u64, point }
    }

    #[inline(always)]
    pub(super) fn center(&self, probe: Probe) -> u64 {
        scale(probe.point.0, self.slots)
    }

    /// The seed's low two bits choose an offset, and the whole seed turns it around the slice.
    ///
    /// The outer slices overhang the level, so a key outside the set can land out of range.
    #[inline(always)]
    pub(crate) fn slot(&self, probe: Probe, seed: u8) -> u64 {
        let seed = u64::from(seed);
        let offset = (probe.offsets >> (16 * (seed % 4))) % (1 << 16);
        if self.is_sliced() {
            self.center(probe).wrapping_add((offset + 4 * seed) % SLICE).wrapping_sub(SLICE / 2)
        } else {
            core::hint::cold_path();
            ((offset + 256 * seed) % (1 << 16) * self.slots) >> 16
        }
    }
}
