//! Builds all the levels of a function under one seed.

use alloc::vec::Vec;

use super::key::Canonical;
use super::level::{BUMPED, Density, Level, Point};
use super::overflow::{self, MOST_LEVELS};
use super::place::{Placement, place};
use crate::parallel;

/// Later levels are small, so they spend space to bump less.
const LATER_DENSITY: Density = Density { keys_per_100_buckets: 350 };

/// The keys to place, by position, and their hashes.
pub(crate) trait KeySet: Sync {
    fn len(&self) -> usize;
    fn key(&self, position: usize) -> Canonical<'_>;
    fn first_point(&self, position: usize) -> Point;
    fn later_hash(&self, position: usize, level: u64) -> u64;

    /// Where the key came in the input, which decides the duplicate to report.
    fn line(&self, position: usize) -> u64 {
        position as u64
    }
}

/// The positions of two equal keys.
#[derive(Debug, PartialEq)]
pub(crate) struct Duplicate {
    pub(crate) first: usize,
    pub(crate) second: usize,
}

pub(crate) struct Built {
    pub(crate) level: Level,
    pub(crate) seeds: Vec<u8>,
    pub(crate) overflow: Vec<u8>,
    /// The function is correct but slow or large, because the seed is bad for these keys.
    pub(crate) degenerate: bool,
}

pub(crate) fn build(keys: &impl KeySet, density: Density) -> Result<Built, Duplicate> {
    let level = Level::for_keys(keys.len(), density);
    let point = |position| keys.first_point(position);
    let first = place(&level, keys.len(), point);
    let waiting = bumped(&level, &first.seeds, keys.len(), point);
    place_bumped(keys, level, first, waiting)
}

/// Few keys get here, so this is compiled once, not for each type of key.
fn place_bumped(
    keys: &dyn KeySet,
    level: Level,
    first: Placement,
    mut waiting: Vec<usize>,
) -> Result<Built, Duplicate> {
    // Equal keys meet in one slot under every seed, so all of them are here.
    check_distinct(keys, &waiting)?;
    let bumped_many = waiting.len() > keys.len() / 8 + 64;

    let mut holes = first.holes.into_iter().peekable();
    let mut stands_for = Vec::new();
    let mut levels = Vec::new();
    while !waiting.is_empty() && (levels.len() as u64) < MOST_LEVELS {
        let number = levels.len() as u64 + 1;
        let level = Level::for_keys(waiting.len(), LATER_DENSITY);
        let points: Vec<_> =
            waiting.iter().map(|&position| Point::new(keys.later_hash(position, number))).collect();
        let placed = place(&level, points.len(), |index| points[index]);
        if placed.holes.len() == waiting.len() {
            break;
        }
        let mut unused = placed.holes.iter().peekable();
        for slot in 0..level.slots {
            // An unused slot repeats a neighbour, which keeps the sequence rising.
            let hole = match unused.next_if_eq(&&slot) {
                Some(_) => holes.peek().copied(),
                None => holes.next(),
            };
            stands_for.push(hole.expect("there is a hole for each waiting key"));
        }
        let still_waiting = bumped(&level, &placed.seeds, points.len(), |index| points[index]);
        waiting = still_waiting.into_iter().map(|index| waiting[index]).collect();
        levels.push((level, placed.seeds));
    }

    let tree_keys: Vec<Canonical> = waiting.iter().map(|&position| keys.key(position)).collect();
    let mut tree_keys: Vec<&[u8]> = tree_keys.iter().map(Canonical::bytes).collect();
    tree_keys.sort_unstable();
    stands_for.extend(holes);
    let overflow = overflow::write(&levels, &tree_keys, &stands_for);
    Ok(Built {
        level,
        seeds: first.seeds,
        overflow,
        degenerate: bumped_many || tree_keys.len() > 16,
    })
}

fn bumped(
    level: &Level,
    seeds: &[u8],
    keys: usize,
    point: impl Fn(usize) -> Point + Sync,
) -> Vec<usize> {
    let is_bumped =
        |position: &usize| seeds[level.probe(point(*position)).bucket as usize] == BUMPED;
    parallel::map_ranges(keys, |range| range.filter(is_bumped).collect::<Vec<_>>()).concat()
}

/// Finds the equal pair that is complete earliest.
fn check_distinct(keys: &dyn KeySet, positions: &[usize]) -> Result<(), Duplicate> {
    let mut hashed: Vec<_> =
        positions.iter().map(|&position| (keys.first_point(position), position)).collect();
    hashed.sort_unstable();
    let mut earliest: Option<Duplicate> = None;
    for same_hash in hashed.chunk_by_mut(|a, b| a.0 == b.0) {
        same_hash.sort_by_key(|&(_, position)| keys.key(position));
        for (&(_, first), &(_, second)) in same_hash.iter().zip(&same_hash[1..]) {
            if earliest.as_ref().is_none_or(|found| keys.line(second) < keys.line(found.second))
                && keys.key(first) == keys.key(second)
            {
                earliest = Some(Duplicate { first, second });
            }
        }
    }
    earliest.map_or(Ok(()), Err)
}
