//! The rows of one partition to its bytes: settles repeated keys and finds each row's slot.

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;
use std::io;

use super::directory::Partition;
use super::layout::{Layout, Record};
use super::rows::Row;
use super::sizing::Partitioning;
use super::slot::fingerprint;
use super::{Duplicates, Error, varint};
use crate::perfect::build::{Built, KeySet, build};
use crate::perfect::key::Canonical;
use crate::perfect::level::{BUMPED, Density, Point};
use crate::perfect::overflow;

const DENSITY: Density = Density { keys_per_100_buckets: 400 };

/// All that decides a partition's bytes, besides its rows.
#[derive(Clone, Copy)]
pub(super) struct Recipe {
    pub(super) seed: u64,
    pub(super) duplicates: Duplicates,
    pub(super) partitioning: Partitioning,
    pub(super) accept_any_seed: bool,
}

impl Recipe {
    pub(super) fn check_room(&self, keys: usize, key_bytes: u64) -> Result<(), Failure> {
        self.refuse_seed_if(self.partitioning.is_crowded(keys, key_bytes))
    }

    fn refuse_seed_if(&self, bad: bool) -> Result<(), Failure> {
        if bad && !self.accept_any_seed { Err(Failure::BadSeed) } else { Ok(()) }
    }
}

/// Why a partition was not written.
pub(super) enum Failure {
    /// A key came twice where that is an error.
    Repeat {
        key: Vec<u8>,
        first: u64,
        second: u64,
    },
    BadSeed,
    Output(io::Error),
    Spill(Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Spill(error)
    }
}

/// The partition's offsets are as if it began the file.
pub(super) fn encode(rows: Vec<Row>, recipe: Recipe) -> Result<(Partition, Vec<u8>), Failure> {
    let mut lists = Vec::new();
    let rows = match recipe.duplicates {
        // The perfect hash finds equal keys at no extra cost.
        Duplicates::Error => rows,
        duplicates => merge_equal_keys(rows, duplicates, &mut lists),
    };
    let (built, in_slot_order) = place(&rows, recipe)?;
    let (records, values): (Vec<_>, Vec<_>) = (in_slot_order.into_iter())
        .map(|position| {
            let Row { hash, key, value, .. } = rows[position];
            let stored_bytes = value.len() as u64;
            (Record { fingerprint: fingerprint(hash), key, stored_bytes }, value)
        })
        .unzip();
    let layout = Layout::new(&built, &records);
    let mut bytes = Vec::with_capacity(layout.len() as usize);
    let Ok(()) = layout.write(&mut bytes, |bytes, slot| {
        bytes.extend_from_slice(values[slot]);
        Ok::<_, Infallible>(())
    });
    Ok((layout.partition(crc32fast::hash(&bytes)), bytes))
}

/// The perfect hash of the keys, and for each slot the position of its row.
pub(super) fn place(rows: &[Row], recipe: Recipe) -> Result<(Built, Vec<usize>), Failure> {
    let keys = PartitionKeys { rows, seed: recipe.seed };
    let built = build(&keys, DENSITY).map_err(|equal| {
        let (first, second) = (rows[equal.first], rows[equal.second]);
        Failure::Repeat { key: first.key.to_vec(), first: first.line, second: second.line }
    })?;
    recipe.check_room(rows.len(), rows.iter().map(|row| row.key.len() as u64).sum())?;
    recipe.refuse_seed_if(built.degenerate)?;
    let in_slot_order = keys.in_slot_order(&built);
    Ok((built, in_slot_order))
}

/// Leaves one row for each key. For [`Duplicates::All`] its value is a list kept in `lists`.
fn merge_equal_keys<'a>(
    rows: Vec<Row<'a>>,
    duplicates: Duplicates,
    lists: &'a mut Vec<u8>,
) -> Vec<Row<'a>> {
    let mut order: Vec<(u64, usize)> = rows.iter().map(|row| row.hash).zip(0..).collect();
    order.sort_unstable();
    for same_hash in order.chunk_by_mut(|a, b| a.0 == b.0) {
        same_hash.sort_by_key(|&(_, index)| rows[index].key);
    }
    let groups = order.chunk_by(|a, b| a.0 == b.0 && rows[a.1].key == rows[b.1].key);
    let kept = |group: &[(u64, usize)]| {
        rows[group[if duplicates == Duplicates::Last { group.len() - 1 } else { 0 }].1]
    };
    let mut merged: Vec<Row> = groups.clone().map(kept).collect();
    if duplicates == Duplicates::All {
        let mut ends = vec![0];
        for group in groups {
            group.iter().for_each(|&(_, index)| varint::push_bytes(lists, rows[index].value));
            ends.push(lists.len());
        }
        for (row, ends) in merged.iter_mut().zip(ends.windows(2)) {
            row.value = &lists[ends[0]..ends[1]];
        }
    }
    merged
}

struct PartitionKeys<'a> {
    rows: &'a [Row<'a>],
    seed: u64,
}

impl KeySet for PartitionKeys<'_> {
    fn len(&self) -> usize {
        self.rows.len()
    }

    fn key(&self, position: usize) -> Canonical<'_> {
        Canonical::Bytes(self.rows[position].key)
    }

    #[inline]
    fn first_point(&self, position: usize) -> Point {
        Point::in_partition(self.rows[position].hash)
    }

    fn later_hash(&self, position: usize, level: u64) -> u64 {
        overflow::rehash(self.seed, level, self.key(position))
    }

    fn line(&self, position: usize) -> u64 {
        self.rows[position].line
    }
}

impl PartitionKeys<'_> {
    fn in_slot_order(&self, built: &Built) -> Vec<usize> {
        let mut positions = vec![0; self.rows.len()];
        for (position, row) in self.rows.iter().enumerate() {
            let probe = built.level.probe(self.first_point(position));
            let slot = match built.seeds[probe.bucket as usize] {
                BUMPED => overflow::slot(&built.overflow, row.key, |level| {
                    self.later_hash(position, level)
                })
                .expect("every key has a slot"),
                seed => built.level.slot(probe, seed),
            };
            positions[slot as usize] = position;
        }
        positions
    }
}
