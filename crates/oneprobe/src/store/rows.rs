//! The rows of a build, kept in bins by the top bits of their hashes until the count is known.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::tape::{Space, Tape};
use super::{Error, shard_of, varint};
use crate::hash::FixedState;
use crate::perfect::reseed::NextSeed;
use crate::prefetch::prefetch;
use crate::wire::scale;

/// A power of two, as the number of partitions is, so that one of them divides the other.
pub(super) const BINS: usize = 256;

/// Three varints at their longest.
const MOST_FRAMING_BYTES: usize = 30;

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub(super) hash: u64,
    pub(super) line: u64,
    pub(super) key: &'a [u8],
    pub(super) value: &'a [u8],
}

/// Rows end to end, in the order of insertion: the step to its line, the key, the value.
#[derive(Clone, Default)]
struct Bin {
    tape: Tape,
    rows: u64,
    last_line: u64,
}

/// How much some bins hold.
#[derive(Clone, Copy)]
pub(super) struct Load {
    pub(super) rows: u64,
    pub(super) bytes: u64,
}

pub(super) struct Rows {
    state: FixedState,
    /// The top bits that all the hashes share, where these rows are one bin of others.
    shared_bits: u32,
    /// The bins are shards, not ranges of the hash.
    is_by_shard: bool,
    bins: Vec<Bin>,
    pub(super) space: Space,
    pub(super) count: u64,
    pub(super) data_bytes: u64,
    pub(super) longest_key: usize,
}

impl Rows {
    pub(super) fn new(seed: u64, space: Space) -> Self {
        Self {
            state: FixedState::with_seed(seed),
            shared_bits: 0,
            is_by_shard: false,
            bins: vec![Bin::default(); BINS],
            space,
            count: 0,
            data_bytes: 0,
            longest_key: 0,
        }
    }

    pub(super) fn by_shard(shards: u32, space: Space) -> Self {
        Self {
            is_by_shard: true,
            bins: vec![Bin::default(); shards as usize],
            ..Self::new(0, space)
        }
    }

    /// Takes effect only while there are no rows.
    pub(super) fn prefer_seed(&mut self, seed: u64) {
        if self.count == 0 {
            self.state = FixedState::with_seed(seed);
        }
    }

    /// After an error the rows are incomplete.
    #[inline]
    pub(super) fn push(&mut self, key: &[u8], value: &[u8], line: u64) -> Result<(), Error> {
        let index = match self.is_by_shard {
            true => shard_of(key, self.bins.len() as u32).into(),
            false => scale(self.state.hash_bytes(key) << self.shared_bits, self.bins.len() as u64),
        };
        let bin = &mut self.bins[index as usize];
        let step = line.wrapping_sub(bin.last_line);
        (bin.rows, bin.last_line) = (bin.rows + 1, line);
        self.count += 1;
        self.data_bytes += key.len() as u64 + value.len() as u64;
        self.longest_key = self.longest_key.max(key.len());

        let most_bytes = (MOST_FRAMING_BYTES + key.len()).saturating_add(value.len());
        let Some(block) = bin.tape.open_with_room(most_bytes) else {
            return push_across_blocks(&mut bin.tape, &mut self.space, step, key, value);
        };
        varint::push(block, step);
        varint::push_bytes(block, key);
        varint::push_bytes(block, value);
        // Too many bins grow at once for the processor to foresee their next lines.
        prefetch(block, block.len() as u64 + 128);
        Ok(())
    }

    pub(super) fn seed(&self) -> u64 {
        self.state.seed()
    }

    pub(super) fn bin_count(&self) -> usize {
        self.bins.len()
    }

    pub(super) fn load(&self, bins: Range<usize>) -> Load {
        let bins = &self.bins[bins];
        Load {
            rows: bins.iter().map(|bin| bin.rows).sum(),
            bytes: bins.iter().map(|bin| bin.tape.len()).sum(),
        }
    }

    /// Reads `bins` into `buffer`, and divides their rows among the `partitions` that they cover.
    /// The rows of one key keep their order.
    pub(super) fn by_partition<'a>(
        &self,
        bins: Range<usize>,
        partitions: usize,
        buffer: &'a mut Vec<u8>,
    ) -> Result<Vec<Vec<Row<'a>>>, Error> {
        let load = self.load(bins.clone());
        let bins = &self.bins[bins];
        buffer.reserve_exact(load.bytes as usize);
        for bin in bins {
            bin.tape.each_block(&self.space, |block| {
                buffer.extend_from_slice(block);
                Ok::<_, Error>(())
            })?;
        }
        let expected = load.rows as usize / partitions;
        let mut lists: Vec<_> =
            (0..partitions).map(|_| Vec::with_capacity(expected + expected / 32)).collect();
        let mut bytes = &buffer[..];
        for bin in bins {
            let mut line = 0;
            for _ in 0..bin.rows {
                let row = self.take_row(&mut bytes, &mut line).expect("the bin counted its rows");
                // Bins that cover several partitions come one at a time.
                lists[scale(row.hash << self.bits_of_a_bin(), partitions as u64) as usize]
                    .push(row);
            }
        }
        Ok(lists)
    }

    /// Shows `visit` the rows of `bins`, holding only one in memory.
    #[inline]
    pub(super) fn each_row<E: From<Error>>(
        &self,
        bins: Range<usize>,
        mut visit: impl FnMut(Row) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut unread = Vec::new();
        self.bins[bins].iter().try_for_each(|bin| {
            let mut line = 0;
            bin.tape.each_block(&self.space, |block| {
                unread.extend_from_slice(block);
                let mut bytes = &unread[..];
                while let Some(row) = self.take_row(&mut bytes, &mut line) {
                    visit(row)?;
                }
                unread.drain(..unread.len() - bytes.len());
                Ok(())
            })
        })
    }

    /// The rows of one bin, divided among `bins` by the next bits of their hashes.
    pub(super) fn split(&self, bin: usize, bins: usize) -> Result<Self, Error> {
        let mut split = Self::new(self.seed(), self.space.rest());
        split.shared_bits = self.bits_of_a_bin();
        split.bins.truncate(bins);
        self.each_row(bin..bin + 1, |row| split.push(row.key, row.value, row.line))?;
        Ok(split)
    }

    /// The rows of one shard, which may keep as much in memory as these do.
    pub(super) fn of_shard(&self, shard: usize, seed: u64) -> Result<Self, Error> {
        let mut own = Self::new(seed, Space::new(self.space.room, self.space.folder.clone()));
        self.each_row(shard..shard + 1, |row| own.push(row.key, row.value, row.line))?;
        Ok(own)
    }

    /// The same rows under another seed.
    pub(super) fn rehashed(&self, seed: u64) -> Result<Self, Error> {
        let mut rehashed = Self::new(seed, self.space.rest());
        self.each_row(0..BINS, |row| rehashed.push(row.key, row.value, row.line))?;
        Ok(rehashed)
    }

    pub(super) fn next_seed(&self) -> Result<u64, Error> {
        let mut next = NextSeed::after(self.seed());
        self.each_row(0..BINS, |row| {
            next.add_key(row.key);
            Ok::<_, Error>(())
        })?;
        Ok(next.finish())
    }

    fn bits_of_a_bin(&self) -> u32 {
        self.shared_bits + self.bins.len().ilog2()
    }

    /// Takes nothing unless the row is whole.
    #[inline(always)]
    fn take_row<'a>(&self, bytes: &mut &'a [u8], line: &mut u64) -> Option<Row<'a>> {
        let mut rest = *bytes;
        let step = varint::take(&mut rest)?;
        let (key, value) = (varint::take_bytes(&mut rest)?, varint::take_bytes(&mut rest)?);
        (*bytes, *line) = (rest, line.wrapping_add(step));
        Some(Row { hash: self.state.hash_bytes(key), line: *line, key, value })
    }
}

#[inline(never)]
fn push_across_blocks(
    tape: &mut Tape,
    space: &mut Space,
    step: u64,
    key: &[u8],
    value: &[u8],
) -> Result<(), Error> {
    let mut framing = Vec::with_capacity(MOST_FRAMING_BYTES);
    varint::push(&mut framing, step);
    for bytes in [key, value] {
        varint::push(&mut framing, bytes.len() as u64);
        tape.append(&framing, space)?;
        tape.append(bytes, space)?;
        framing.clear();
    }
    Ok(())
}
