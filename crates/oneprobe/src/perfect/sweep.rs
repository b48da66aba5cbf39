//! Chooses a bucket's seed, given the slots taken so far.
//!
//! With one of its four offsets fixed, a key's 64 seeds visit every sixteenth slot of its slice,
//! a *ring*. The taken slots are stored so that a ring is 64 adjacent bits; one rotation and one OR
//! a key then test all 64 seeds.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::level::{BUMPED, Level, Point, SLICE};
use super::place::LARGEST_BUCKET;

const LAYOUTS: usize = 4;
const STRIDE: usize = SLICE as usize / 64;

/// The cost of taking each offset in a slice: the logarithm of its distance from a point before
/// the slice. Early slots are cheap because later buckets cannot reach them.
static COSTS: [u16; SLICE as usize] = {
    const DISTANCE: u64 = 83;
    let mut costs = [0; SLICE as usize];
    let mut offset = 0;
    while offset < SLICE {
        costs[offset as usize] = log2_times_256(DISTANCE + offset);
        offset += 1;
    }
    costs
};

/// In integers, so that every platform builds the same bytes.
const fn log2_times_256(value: u64) -> u16 {
    let mut log = value.ilog2();
    let mut mantissa = value << (30 - log);
    let mut digits = 0;
    while digits < 8 {
        mantissa = (mantissa * mantissa) >> 30;
        let digit = (mantissa >> 31) as u32;
        (log, mantissa, digits) = (2 * log + digit, mantissa >> digit, digits + 1);
    }
    log as u16
}

pub(super) struct Sweep {
    level: Level,
    /// The slot that is number 0 in `taken`. It wraps below zero at the start of a level.
    origin: u64,
    taken: Vec<u64>,
}

impl Sweep {
    /// The keys' slices have their centres in `owned` or at its end, and only those slots are free.
    pub(super) fn new(level: Level, owned: Range<u64>) -> Self {
        let (first, last) = (SLICE / 2, SLICE / 2 + owned.end - owned.start);
        let slots = last.next_multiple_of(SLICE) + 2 * SLICE;
        let mut sweep = Self {
            level,
            origin: owned.start.wrapping_sub(first),
            taken: vec![0; slots as usize / 64],
        };
        (0..first).chain(last..slots).for_each(|slot| sweep.flip(slot as usize));
        sweep
    }

    /// The slots are free that the outer slices overhang, too.
    #[cfg(feature = "codegen")]
    pub(super) fn with_overhang(level: Level) -> Self {
        let mut sweep = Self::new(level, 0..level.slots);
        sweep.taken.fill(0);
        sweep
    }

    /// Takes slots for a bucket's keys and returns the seed that leads there, or [`BUMPED`].
    #[inline]
    pub(super) fn place(&mut self, points: &[Point]) -> u8 {
        match points.len() {
            size if size > LARGEST_BUCKET => BUMPED,
            _ if !self.level.is_sliced() => self.place_by_trial(points),
            1 => self.place_by_rings::<1>(&points[..1]),
            2 => self.place_by_rings::<2>(&points[..2]),
            3 => self.place_by_rings::<3>(&points[..3]),
            4 => self.place_by_rings::<4>(&points[..4]),
            5 => self.place_by_rings::<5>(&points[..5]),
            6 => self.place_by_rings::<6>(&points[..6]),
            7 => self.place_by_rings::<7>(&points[..7]),
            _ => self.place_by_rings::<LARGEST_BUCKET>(points),
        }
    }

    #[inline(never)]
    pub(super) fn place_by_trial(&mut self, points: &[Point]) -> u8 {
        (1..=u8::MAX).find(|&seed| self.take(points, seed)).unwrap_or(BUMPED)
    }

    /// A bucket has at most `N` points. Where it has exactly `N`, the loops unroll.
    #[inline(always)]
    fn place_by_rings<const N: usize>(&mut self, points: &[Point]) -> u8 {
        let mut offsets = [[0; N]; LAYOUTS];
        let mut blocked = [0; LAYOUTS];
        blocked[0] = 1 << BUMPED;
        for (key, &point) in points.iter().enumerate() {
            let probe = self.level.probe(point);
            let start = (self.level.center(probe).wrapping_sub(self.origin) - SLICE / 2) as usize;
            for layout in 0..LAYOUTS {
                let offset = ((probe.offsets >> (16 * layout)) as u16 as usize + 4 * layout)
                    % SLICE as usize;
                offsets[layout][key] = offset;
                blocked[layout] |=
                    self.ring(start + offset % STRIDE).rotate_right((offset / STRIDE) as u32);
            }
        }
        loop {
            let mut cheapest = u32::MAX;
            for layout in 0..LAYOUTS {
                let mut free = !blocked[layout];
                while free != 0 {
                    let turn = free.trailing_zeros() as usize;
                    free &= free - 1;
                    let cost = |offset: &usize| {
                        u32::from(COSTS[(offset + STRIDE * turn) % SLICE as usize])
                    };
                    let total: u32 = offsets[layout][..points.len()].iter().map(cost).sum();
                    cheapest = cheapest.min(total << 8 | (LAYOUTS * turn + layout) as u32);
                }
            }
            if cheapest == u32::MAX {
                return BUMPED;
            }
            let seed = cheapest as u8;
            if self.take(points, seed) {
                return seed;
            }
            // Two keys of the bucket met each other, as they would on most turns of this layout.
            blocked[usize::from(seed) % LAYOUTS] = u64::MAX;
        }
    }

    /// Takes all the slots that `seed` gives the points, or none.
    #[inline(always)]
    fn take(&mut self, points: &[Point], seed: u8) -> bool {
        let (level, origin) = (self.level, self.origin);
        let slot =
            |point: &Point| level.slot(level.probe(*point), seed).wrapping_sub(origin) as usize;
        for (placed, point) in points.iter().enumerate() {
            let (word, bit) = locate(slot(point));
            if self.taken[word] >> bit & 1 != 0 {
                points[..placed].iter().for_each(|point| self.flip(slot(point)));
                return false;
            }
            self.taken[word] |= 1 << bit;
        }
        true
    }

    /// Bit `i` tells whether slot `first + 16 i` is taken.
    #[inline(always)]
    fn ring(&self, first: usize) -> u64 {
        let (word, bit) = locate(first);
        let words = &self.taken[word..=word + STRIDE];
        ((u128::from(words[STRIDE]) << 64 | u128::from(words[0])) >> bit) as u64
    }

    #[inline(always)]
    fn flip(&mut self, slot: usize) {
        let (word, bit) = locate(slot);
        self.taken[word] ^= 1 << bit;
    }

    /// The owned slots that are still free, in order.
    pub(super) fn holes(&self) -> Vec<u64> {
        let mut holes = Vec::new();
        for (index, word) in self.taken.iter().enumerate() {
            let first = (index / STRIDE) as u64 * SLICE + (index % STRIDE) as u64;
            let mut free = !word;
            while free != 0 {
                holes.push(
                    self.origin
                        .wrapping_add(first + STRIDE as u64 * u64::from(free.trailing_zeros())),
                );
                free &= free - 1;
            }
        }
        holes.sort_unstable();
        holes
    }
}

/// The word and bit of a slot. Each 1024 slots are 16 words, one for each remainder modulo 16.
#[inline(always)]
fn locate(slot: usize) -> (usize, usize) {
    (slot / SLICE as usize * STRIDE + slot % STRIDE, slot / STRIDE % 64)
}
