//! Finds the seeds of one level, in chunks that share no slots and so can run in parallel.
//!
//! The chunks depend on the number of keys alone, so the seeds do not depend on the threads.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::level::{BUMPED, Level, Point};
use super::sweep::Sweep;
use crate::parallel;

/// A chunk's keys fit the second-level cache.
const CHUNK_BUCKETS: usize = 1 << 16;

/// Larger buckets are bumped unseen. Only equal or prepared keys make one.
pub(super) const LARGEST_BUCKET: usize = 24;

/// How many buckets before its turn a bucket is placed, by size. Large ones need the emptier slots
/// ahead; single keys come late and fill the gaps.
const LEADS: [u16; 9] = [0, 0, 117, 169, 202, 220, 238, 250, 274];
const LONGEST_LEAD: u16 = LEADS[LEADS.len() - 1];

/// The seeds of some buckets, and the slots that they leave empty.
pub(super) struct Placement {
    pub(super) seeds: Vec<u8>,
    pub(super) holes: Vec<u64>,
}

pub(super) fn place(
    level: &Level,
    keys: usize,
    point: impl Fn(usize) -> Point + Sync,
) -> Placement {
    let buckets = level.buckets as usize;
    let chunks = buckets.div_ceil(CHUNK_BUCKETS);
    let by_chunk = parallel::map_ranges(keys, |range| {
        let expected = range.len().min(range.len() / (buckets / CHUNK_BUCKETS).max(1));
        let mut lists: Vec<_> =
            (0..chunks).map(|_| Vec::with_capacity(expected + expected / 16)).collect();
        for point in range.map(&point) {
            lists[level.probe(point).bucket as usize / CHUNK_BUCKETS].push(point);
        }
        lists
    });
    place_chunks(level, &by_chunk)
}

/// `by_chunk` has, for each range of keys, the points of each chunk.
fn place_chunks(level: &Level, by_chunk: &[Vec<Vec<Point>>]) -> Placement {
    let buckets = level.buckets as usize;
    let placed = parallel::map(buckets.div_ceil(CHUNK_BUCKETS), |chunk| {
        let range = chunk * CHUNK_BUCKETS..buckets.min((chunk + 1) * CHUNK_BUCKETS);
        let lists = by_chunk.iter().map(|lists| lists[chunk].as_slice());
        place_chunk(level, range.clone(), &Buckets::sort(level, range, lists))
    });
    let mut whole = Placement { seeds: Vec::with_capacity(buckets), holes: Vec::new() };
    for chunk in placed {
        whole.seeds.extend(chunk.seeds);
        whole.holes.extend(chunk.holes);
    }
    whole
}

/// A level with a third of its slots to spare, and its seeds, unless a bucket has to be bumped. Keys
/// may land where the outer slices overhang. With that room the first seed that fits will do, if
/// the largest buckets go first.
#[cfg(feature = "codegen")]
pub(crate) fn place_all(points: &[Point]) -> Option<(Level, Vec<u8>)> {
    let density = super::level::Density { keys_per_100_buckets: 450 };
    let level = Level::for_keys(points.len() + points.len() / 2, density);
    let buckets = Buckets::sort(&level, 0..level.buckets as usize, [points].into_iter());
    let mut sweep = Sweep::with_overhang(level);
    let mut seeds = vec![BUMPED + 1; level.buckets as usize];
    for bucket in buckets.placing_order(false) {
        let seed = sweep.place_by_trial(buckets.get(bucket as usize));
        seeds[bucket as usize] = (seed != BUMPED).then_some(seed)?;
    }
    Some((level, seeds))
}

fn place_chunk(level: &Level, range: Range<usize>, buckets: &Buckets) -> Placement {
    // In mid-sweep the filled slots end near the middle of the current slice, so chunks meet there.
    let border = |bucket: usize| {
        (bucket as u128 * u128::from(level.slots) / u128::from(level.buckets)) as u64
    };
    let mut sweep = Sweep::new(*level, border(range.start)..border(range.end));
    // An empty bucket gets a seed too, if there is a slot to lead to: absent keys stay fast.
    let mut seeds = vec![if level.slots == 0 { BUMPED } else { BUMPED + 1 }; range.len()];
    for bucket in buckets.placing_order(level.is_sliced()) {
        seeds[bucket as usize] = sweep.place(buckets.get(bucket as usize));
    }
    Placement { seeds, holes: sweep.holes() }
}

/// The points of a chunk, grouped by bucket.
struct Buckets {
    points: Vec<Point>,
    bounds: Vec<usize>,
}

impl Buckets {
    fn sort<'a>(
        level: &Level,
        range: Range<usize>,
        lists: impl Iterator<Item = &'a [Point]> + Clone,
    ) -> Self {
        let bucket = |point: Point| level.probe(point).bucket as usize - range.start;
        let mut bounds = vec![0; range.len() + 1];
        lists.clone().flatten().for_each(|&point| bounds[bucket(point)] += 1);
        let mut points = vec![Point::default(); accumulate(&mut bounds)];
        lists.flatten().for_each(|&point| {
            let bound = &mut bounds[bucket(point)];
            *bound -= 1;
            points[*bound] = point;
        });
        Self { points, bounds }
    }

    #[inline]
    fn get(&self, bucket: usize) -> &[Point] {
        &self.points[self.bounds[bucket]..self.bounds[bucket + 1]]
    }

    /// The buckets that have keys. Where all share one slice, the largest go first.
    fn placing_order(&self, sliced: bool) -> Vec<u32> {
        let count = self.bounds.len() - 1;
        let size = |bucket: usize| self.bounds[bucket + 1] - self.bounds[bucket];
        let turn = |bucket: usize| match size(bucket).min(LEADS.len() - 1) {
            size if sliced => bucket + usize::from(LONGEST_LEAD - LEADS[size]),
            size => LEADS.len() - size,
        };
        let mut ends = vec![0; count + usize::from(LONGEST_LEAD)];
        (0..count).for_each(|bucket| ends[turn(bucket)] += 1);
        let mut order = vec![0; accumulate(&mut ends)];
        for bucket in (0..count).rev() {
            let end = &mut ends[turn(bucket)];
            *end -= 1;
            order[*end] = bucket as u32;
        }
        order.retain(|&bucket| size(bucket as usize) > 0);
        order
    }
}

/// Replaces counts by running totals and returns the last.
fn accumulate(counts: &mut [usize]) -> usize {
    counts.iter_mut().fold(0, |total, count| {
        *count += total;
        *count
    })
}
