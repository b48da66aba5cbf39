//! Lays out a partition: seeds, overflow, bases, slots, records, and the values that lie apart.

use alloc::vec::Vec;

use super::directory::Partition;
use super::record::{self, POINTER_BYTES};
use super::slot::{BLOCK_SLOTS, TABLE_PADDING, on_line};
use crate::perfect::build::Built;
use crate::wire::push_words;

const BLOCK: usize = BLOCK_SLOTS as usize;

/// The sizes above which values may be moved behind the records, if that narrows the slots.
const APART_ABOVE: [u64; 4] = [1 << 16, 1 << 12, 1 << 8, 1 << 6];

/// Keeps bases and most slots within cache lines.
const ALIGNMENT: usize = 8;

/// What a slot and its record are made of.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub(super) fingerprint: u8,
    pub(super) key: &'a [u8],
    pub(super) stored_bytes: u64,
}

impl Record<'_> {
    #[inline]
    fn size(&self, apart: bool) -> u64 {
        record::head_size(self.key) + if apart { POINTER_BYTES as u64 } else { self.stored_bytes }
    }
}

/// Where the records go if the values longer than `apart_above` lie behind them.
struct Plan {
    apart_above: u64,
    apart_values: usize,
    record_bytes: u64,
    bases: Vec<u32>,
    shift: u32,
    /// One for each record and one for the end.
    corrections: Vec<i64>,
    width: usize,
}

impl Plan {
    fn new(records: &[Record], apart_above: u64) -> Self {
        let mut offsets = Vec::with_capacity(records.len() + 1);
        let (mut total, mut apart_values) = (0, 0);
        for record in records {
            offsets.push(total);
            let apart = record.stored_bytes > apart_above;
            apart_values += usize::from(apart);
            total += record.size(apart);
        }
        offsets.push(total);

        // The last block is not full, so its line is drawn on past the end.
        let mut bases: Vec<u64> = offsets.iter().copied().step_by(BLOCK).collect();
        let last = bases[bases.len() - 1];
        bases.push(last + (total - last) * BLOCK_SLOTS / (records.len() % BLOCK).max(1) as u64);

        let shift = (u64::BITS - bases[bases.len() - 1].leading_zeros()).saturating_sub(u32::BITS);
        let bases: Vec<u32> = bases.into_iter().map(|base| (base >> shift) as u32).collect();

        let mut corrections = Vec::with_capacity(offsets.len());
        for (block, &ends) in offsets.chunks(BLOCK).zip(bases.array_windows()) {
            corrections.extend(
                block.iter().zip(0..).map(|(&offset, steps)| {
                    offset.wrapping_sub(on_line(ends, steps) << shift) as i64
                }),
            );
        }
        // A zigzag code has the bits that a number needs with its sign.
        let bits = corrections
            .iter()
            .fold(0, |bits, &correction| bits | (correction << 1) ^ (correction >> 63));
        let width = (i64::BITS - bits.leading_zeros()).div_ceil(8) as usize;
        Self { apart_above, apart_values, record_bytes: total, bases, shift, corrections, width }
    }

    /// The plan that makes the smallest partition.
    fn best(records: &[Record]) -> Self {
        let longest = records.iter().map(|record| record.stored_bytes).max().unwrap_or(0);
        let limits = APART_ABOVE.into_iter().filter(|&limit| limit < longest);
        let plans = [u64::MAX].into_iter().chain(limits).map(|limit| Self::new(records, limit));
        let overhead =
            |plan: &Self| plan.width * plan.corrections.len() + plan.apart_values * POINTER_BYTES;
        plans.min_by_key(overhead).expect("there is a plan")
    }
}

/// The place of everything in a partition, as if it began the file. It needs only the sizes of the
/// values.
pub(super) struct Layout<'a> {
    built: &'a Built,
    records: &'a [Record<'a>],
    plan: Plan,
    base_table: usize,
    slot_table: usize,
    origin: usize,
    values_end: u64,
}

impl<'a> Layout<'a> {
    /// `records` are in slot order.
    pub(super) fn new(built: &'a Built, records: &'a [Record]) -> Self {
        let plan = Plan::best(records);
        let base_table = (built.seeds.len() + built.overflow.len()).next_multiple_of(ALIGNMENT);
        let slot_table = base_table + 4 * plan.bases.len();
        let origin = slot_table + plan.corrections.len() * (1 + plan.width) + TABLE_PADDING;
        let mut layout =
            Self { built, records, plan, base_table, slot_table, origin, values_end: 0 };
        layout.values_end = layout.records_end()
            + layout.slots_apart().map(|slot| records[slot].stored_bytes).sum::<u64>();
        layout
    }

    pub(super) fn len(&self) -> u64 {
        self.values_end.next_multiple_of(ALIGNMENT as u64)
    }

    pub(super) fn partition(&self, checksum: u32) -> Partition {
        Partition {
            start: 0,
            end: self.len(),
            level: self.built.level,
            slot_table: self.slot_table as u64,
            base_table: self.base_table as u64,
            origin: self.origin as u64,
            width: self.plan.width as u8,
            shift: self.plan.shift as u8,
            checksum,
        }
    }

    /// Where each record's stored bytes begin.
    #[inline]
    pub(super) fn stored_offsets(&self) -> impl Iterator<Item = u64> {
        let (mut record_end, mut apart_end) = (self.origin as u64, self.records_end());
        self.records.iter().map(move |record| {
            record_end += record.size(self.is_apart(record));
            if self.is_apart(record) {
                apart_end += record.stored_bytes;
                return apart_end - record.stored_bytes;
            }
            record_end - record.stored_bytes
        })
    }

    /// Pushes the partition onto the empty `out`, but for the stored bytes of each slot: where
    /// those are due it calls `put_stored`, which may also drain `out`.
    #[inline]
    pub(super) fn write<E>(
        &self,
        out: &mut Vec<u8>,
        mut put_stored: impl FnMut(&mut Vec<u8>, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        self.write_index(out);
        for (slot, (record, offset)) in self.records.iter().zip(self.stored_offsets()).enumerate() {
            record::push_head(out, record.key, self.is_apart(record));
            if self.is_apart(record) {
                push_words(out, [offset, record.stored_bytes]);
            } else {
                put_stored(out, slot)?;
            }
        }
        self.slots_apart().try_for_each(|slot| put_stored(out, slot))?;
        out.extend((self.values_end..self.len()).map(|_| 0));
        Ok(())
    }

    fn write_index(&self, out: &mut Vec<u8>) {
        let Plan { bases, corrections, width, .. } = &self.plan;
        out.extend_from_slice(&self.built.seeds);
        out.extend_from_slice(&self.built.overflow);
        out.resize(self.base_table, 0);
        out.extend(bases.iter().flat_map(|base| base.to_le_bytes()));
        out.resize(self.origin, 0);
        let fingerprints = self.records.iter().map(|record| record.fingerprint).chain([0]);
        for (index, (fingerprint, &correction)) in fingerprints.zip(corrections).enumerate() {
            // The word's spare bytes are zeros, which the next slot or the padding takes.
            let slot = u64::from(fingerprint) | (correction as u64 & ((1 << (8 * width)) - 1)) << 8;
            out[self.slot_table + index * (1 + width)..][..8].copy_from_slice(&slot.to_le_bytes());
        }
    }

    fn records_end(&self) -> u64 {
        self.origin as u64 + self.plan.record_bytes
    }

    #[inline]
    fn is_apart(&self, record: &Record) -> bool {
        record.stored_bytes > self.plan.apart_above
    }

    fn slots_apart(&self) -> impl Iterator<Item = usize> {
        let slots = 0..self.records.len();
        slots.filter(|&slot| self.is_apart(&self.records[slot])).take(self.plan.apart_values)
    }
}
