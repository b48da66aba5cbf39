//! Writes a partition whose values do not fit in memory, as when one key has millions of rows.
//!
//! A first pass over the rows collects the distinct keys and the sizes of their stored bytes, which
//! settle the layout. A second sends each value to its place. The bytes are those of `encode`.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};

use super::directory::Partition;
use super::encode::{Failure, Recipe, place};
use super::layout::{Layout, Record};
use super::rows::{Row, Rows};
use super::slot::fingerprint;
use super::{Duplicates, varint};
use crate::hash::RandomState;

/// For the buffers of all the keys together, and for each at most.
const BUFFERS_BYTES: u64 = 1 << 23;
const BUFFER_BYTES: usize = 1 << 16;

/// The keys may have been prepared against the store's own hash.
type Positions = HashMap<Box<[u8]>, usize, RandomState>;

/// What the first pass learns of a key.
struct Tally {
    hash: u64,
    last_line: u64,
    rows: u64,
    stored_bytes: u64,
}

/// The stored bytes of a key on their way to the file.
#[derive(Clone, Default)]
struct Outlet {
    offset: u64,
    buffer: Vec<u8>,
    rows_seen: u64,
}

/// Appends the partition to `file`. Its offsets are as if it began the file.
pub(super) fn write(
    rows: &Rows,
    bins: Range<usize>,
    recipe: Recipe,
    mut file: &File,
) -> Result<Partition, Failure> {
    let (positions, tallies) = tally(rows, bins.clone(), recipe)?;
    let mut keys: Vec<_> = (tallies.iter())
        .map(|tally| Row { hash: tally.hash, line: tally.last_line, key: &[], value: &[] })
        .collect();
    positions.iter().for_each(|(key, &position)| keys[position].key = key);
    let (built, in_slot_order) = place(&keys, recipe)?;
    let record = |&position: &usize| Record {
        fingerprint: fingerprint(keys[position].hash),
        key: keys[position].key,
        stored_bytes: tallies[position].stored_bytes,
    };
    let records: Vec<_> = in_slot_order.iter().map(record).collect();
    let layout = Layout::new(&built, &records);

    let start = file.stream_position()?;
    let capacity = buffer_capacity(&tallies);
    let mut outlets = alloc::vec![Outlet::default(); keys.len()];
    for (&position, offset) in in_slot_order.iter().zip(layout.stored_offsets()) {
        let buffer = Vec::with_capacity(tallies[position].stored_bytes.min(capacity) as usize);
        outlets[position] = Outlet { offset: start + offset, buffer, rows_seen: 0 };
    }
    let mut length = Vec::new();
    rows.each_row(bins, |row| {
        let position = positions[row.key];
        let outlet = &mut outlets[position];
        outlet.rows_seen += 1;
        match recipe.duplicates {
            Duplicates::All => {
                length.clear();
                varint::push(&mut length, row.value.len() as u64);
                outlet.put(&length, file)?;
            }
            Duplicates::Last if outlet.rows_seen < tallies[position].rows => return Ok(()),
            Duplicates::First if outlet.rows_seen > 1 => return Ok(()),
            _ => {}
        }
        Ok::<_, Failure>(outlet.put(row.value, file)?)
    })?;

    // Everything else goes around the bytes that are in place already.
    let (mut pending, mut pending_offset) = (Vec::new(), start);
    layout.write(&mut pending, |pending, slot| {
        let outlet = &outlets[in_slot_order[slot]];
        if outlet.offset > pending_offset + pending.len() as u64 || pending.len() > BUFFER_BYTES {
            write_at(file, pending_offset, pending)?;
            pending.clear();
            pending_offset = outlet.offset;
        }
        pending.extend_from_slice(&outlet.buffer);
        Ok::<_, io::Error>(())
    })?;
    write_at(file, pending_offset, &pending)?;
    Ok(layout.partition(read_checksum(file, start, layout.len())?))
}

fn tally(
    rows: &Rows,
    bins: Range<usize>,
    recipe: Recipe,
) -> Result<(Positions, Vec<Tally>), Failure> {
    let (mut positions, mut tallies) = (Positions::default(), Vec::new());
    let (mut key_bytes, mut earliest_repeat) = (0, None);
    rows.each_row(bins, |Row { hash, line, key, value }| {
        let mut stored_bytes = value.len() as u64;
        if recipe.duplicates == Duplicates::All {
            stored_bytes += varint::size(stored_bytes) as u64;
        }
        let Some(&position) = positions.get(key) else {
            positions.insert(key.into(), tallies.len());
            tallies.push(Tally { hash, last_line: line, rows: 1, stored_bytes });
            key_bytes += key.len() as u64;
            return recipe.check_room(tallies.len(), key_bytes);
        };
        let tally: &mut Tally = &mut tallies[position];
        match (recipe.duplicates, &earliest_repeat) {
            (Duplicates::Error, Some(Failure::Repeat { second, .. })) if *second <= line => {}
            (Duplicates::Error, _) => {
                let (key, first) = (key.into(), tally.last_line);
                earliest_repeat = Some(Failure::Repeat { key, first, second: line });
            }
            (Duplicates::First, _) => {}
            (Duplicates::Last, _) => tally.stored_bytes = stored_bytes,
            (Duplicates::All, _) => tally.stored_bytes += stored_bytes,
        }
        (tally.rows, tally.last_line) = (tally.rows + 1, line);
        Ok(())
    })?;
    earliest_repeat.map_or(Ok((positions, tallies)), Err)
}

/// The most that each key may buffer, so that all stay within their share of memory.
fn buffer_capacity(tallies: &[Tally]) -> u64 {
    let total = |each: u64| tallies.iter().map(|tally| tally.stored_bytes.min(each)).sum::<u64>();
    let mut capacity = BUFFER_BYTES as u64;
    while total(capacity) > BUFFERS_BYTES {
        capacity /= 2;
    }
    capacity
}

impl Outlet {
    #[inline]
    fn put(&mut self, bytes: &[u8], file: &File) -> io::Result<()> {
        if bytes.len() > self.buffer.capacity() - self.buffer.len() {
            self.offset = write_at(file, self.offset, &self.buffer)?;
            self.buffer.clear();
            if bytes.len() > self.buffer.capacity() {
                self.offset = write_at(file, self.offset, bytes)?;
                return Ok(());
            }
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }
}

/// Returns the offset after the bytes.
fn write_at(mut file: &File, offset: u64, bytes: &[u8]) -> io::Result<u64> {
    if !bytes.is_empty() {
        file.seek(SeekFrom::Start(offset))?;
        file.write_all(bytes)?;
    }
    Ok(offset + bytes.len() as u64)
}

/// Leaves the file's position at the end of what it read.
fn read_checksum(mut file: &File, start: u64, len: u64) -> io::Result<u32> {
    file.seek(SeekFrom::Start(start))?;
    let mut reader = BufReader::with_capacity(BUFFER_BYTES, file.take(len));
    let mut checksum = crc32fast::Hasher::new();
    while let bytes @ [_, ..] = reader.fill_buf()? {
        checksum.update(bytes);
        let read = bytes.len();
        reader.consume(read);
    }
    Ok(checksum.finalize())
}
