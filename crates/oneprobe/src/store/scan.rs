//! Reads a file from end to end, checking its checksums and structure on the way.

use core::ops::Range;

use super::directory::{ENTRY_BYTES, Partition};
use super::error::Damage;
use super::fold::Folded;
use super::header::Header;
use super::lookup::View;
use super::record::{self, Stored};
use super::slot::Tables;
use super::{Error, Values};
use crate::wire::{array_at, between};

/// Checks that the partitions cover the rest of the file, end to end.
pub(super) fn check_directory(
    view: View,
    header: &Header,
    header_bytes: usize,
) -> Result<(), Error> {
    let damaged = |problem| Error::Damaged { problem, offset: header_bytes as u64 };
    if crc32fast::hash(view.directory.as_flattened()) != header.directory_checksum {
        return Err(damaged("the directory's checksum does not match"));
    }
    let first = (header_bytes + view.directory.len() * ENTRY_BYTES) as u64;
    let totals = view.directory.iter().map(Partition::read).try_fold(
        (first, 0u64),
        |(offset, keys), partition| {
            let follows = partition.start == offset && partition.end >= offset;
            follows.then_some((partition.end, keys.checked_add(partition.level.slots)?))
        },
    );
    if totals != Some((view.file.len() as u64, header.keys)) {
        return Err(damaged("the directory does not add up to the file"));
    }
    Ok(())
}

pub(super) fn check_checksum(file: &[u8], partition: &Partition) -> Result<(), Error> {
    if between(file, partition.start..partition.end).map(crc32fast::hash)
        != Some(partition.checksum)
    {
        return Err(Error::Damaged {
            problem: "a partition's checksum does not match",
            offset: partition.start,
        });
    }
    Ok(())
}

/// Each key of a partition with its stored bytes. Records and values apart only move forward, so
/// even a forged partition yields at most twice its length.
pub(super) fn records(
    file: &[u8],
    partition: Partition,
) -> impl Iterator<Item = Result<(&[u8], &[u8]), Damage>> {
    let own = between(file, 0..partition.end).unwrap_or_default();
    let (mut unread_records, mut unread_apart) = (partition.start, partition.start);
    let take = move |unread: &mut u64, range: Range<u64>| {
        (range.start >= core::mem::replace(unread, range.end)).then(|| between(own, range))?
    };
    let mut read = move |index| {
        let range =
            Tables::of(&partition, |tables| {
                Some(tables.correct(
                    array_at(own, tables.slot_offset(index))?,
                    tables.estimate(own, index)?,
                ))
            })?;
        let (key, stored) = record::split(take(&mut unread_records, range)?, &partition)?;
        match stored {
            Stored::Here(value) => Some((key, value)),
            Stored::Apart(range) => Some((key, take(&mut unread_apart, range)?)),
        }
    };
    (0..partition.level.slots).map(move |index| read(index).ok_or(Damage(partition.start)))
}

/// Checks that a look-up finds each record, and returns the number of values.
pub(super) fn check_lookups(
    view: View,
    partition: Partition,
    header: &Header,
    is_own: impl Fn(&[u8]) -> bool,
) -> Result<u64, Error> {
    let mut values = 0;
    for record in records(view.file, partition) {
        let (key, stored) = record?;
        let astray = || Error::Damaged {
            problem: "a key does not lead to its record",
            offset: partition.start,
        };
        let found = view.find_by_call(key)?;
        if !is_own(key) || !found.is_some_and(|(_, found)| core::ptr::eq(found, stored)) {
            return Err(astray());
        }
        for row in Values::new(Some((key, stored)), header, view.file).with_keys() {
            let (spelling, _) = row?;
            if header.ignore_case && Folded::new(&spelling).as_ref() != key {
                return Err(astray());
            }
            values += 1;
        }
    }
    Ok(values)
}
