//! Bernstein's constant database, read from front to back: 256 pairs of a hash table's offset and
//! slot count, the records, and the hash tables. All numbers have 32 bits, little-endian.

use crate::buffer::Buffer;
use crate::error::{Cause, Fault};
use crate::row::Record;

pub(crate) const COLUMNS: [&str; 2] = ["key", "value"];

const CONTENTS_BYTES: usize = 2048;
const PAIR_BYTES: usize = 8;

const CUT_OFF: Cause = Cause::BadCdb("it is cut off");

pub(crate) struct Cdb {
    offset: u64,
    records_end: u64,
    slots_left: u64,
    rows: u64,
    /// The sum of the rows' offsets, less those that the hash tables hold.
    balance: u64,
    /// The offset and the value's length of the first record that looked erased.
    first_erased: Option<(u64, usize)>,
}

fn pair(bytes: &[u8]) -> (u64, u64) {
    let word = |at: usize| u32::from_le_bytes([0, 1, 2, 3].map(|byte| bytes[at + byte])).into();
    (word(0), word(4))
}

/// Where the hash tables start and how many slots they have, if they lie end to end.
fn hash_tables(head: &[u8]) -> Option<(u64, u64)> {
    let tables = head.get(..CONTENTS_BYTES)?.chunks(PAIR_BYTES).map(pair);
    // Some writers give an empty table no offset.
    let mut tables = tables.filter(|&table| table != (0, 0)).peekable();
    let start = tables.peek()?.0;
    let follow = |end, (offset, slots)| (offset == end).then(|| end + PAIR_BYTES as u64 * slots);
    let end = tables.try_fold(start, follow)?;
    (start >= CONTENTS_BYTES as u64).then_some((start, (end - start) / PAIR_BYTES as u64))
}

pub(crate) fn begins(head: &[u8]) -> bool {
    hash_tables(head).is_some()
}

impl Cdb {
    pub(crate) fn open(buffer: &mut Buffer) -> Result<Self, Fault> {
        buffer.read_sample();
        require(buffer, CONTENTS_BYTES as u64)?;
        let (records_end, slots_left) = hash_tables(buffer.unread())
            .ok_or(Cause::BadCdb("it does not begin with the offsets of its hash tables"))?;
        buffer.take(CONTENTS_BYTES, 0);
        let offset = CONTENTS_BYTES as u64;
        Ok(Self { offset, records_end, slots_left, rows: 0, balance: 0, first_erased: None })
    }

    pub(crate) fn advance(
        &mut self,
        buffer: &mut Buffer,
        record: &mut Record,
    ) -> Result<bool, Fault> {
        self.rows += 1;
        record.line = self.rows;
        while self.offset < self.records_end {
            if self.read_record(buffer, record).map_err(|fault| fault.in_record(self.rows))? {
                return Ok(true);
            }
        }
        self.read_hash_tables(buffer)?;
        // The format has no checksum, but the tables must point to the rows.
        match self.first_erased.take() {
            _ if self.balance == 0 => Ok(false),
            Some((offset, len)) if self.balance.wrapping_add(offset) == 0 => {
                self.balance = 0;
                (record.rewritten, record.is_rewritten) = (vec![0; len], true);
                record.cells = vec![0..0, 0..len];
                Ok(true)
            }
            _ => Err(Cause::BadCdb("its hash tables do not match its records").into()),
        }
    }

    /// False for zeros under an empty key, which is how tinycdb erases a record. Only the hash
    /// tables can show that such a record is real.
    fn read_record(&mut self, buffer: &mut Buffer, record: &mut Record) -> Result<bool, Fault> {
        require(buffer, PAIR_BYTES as u64)?;
        let (key_len, value_len) = pair(buffer.unread());
        let (offset, len) = (self.offset, PAIR_BYTES as u64 + key_len + value_len);
        self.offset += len;
        if self.offset > self.records_end {
            return Err(Cause::BadCdb("a record runs into the hash tables").into());
        }
        buffer.check_length(len).map_err(Fault::without_line)?;
        require(buffer, len)?;
        let (key_end, end) = (PAIR_BYTES + key_len as usize, len as usize);
        let value = &buffer.unread()[key_end..end];
        let is_erased = key_len == 0 && value_len > 0 && value.iter().all(|&byte| byte == 0);
        if is_erased {
            self.first_erased.get_or_insert((offset, value.len()));
        } else {
            self.balance = self.balance.wrapping_add(offset);
        }
        let start = buffer.take(end, 0);
        record.written = start..start + end;
        record.cells.clear();
        record.cells.extend([PAIR_BYTES..key_end, key_end..end]);
        Ok(!is_erased)
    }

    fn read_hash_tables(&mut self, buffer: &mut Buffer) -> Result<(), Fault> {
        while self.slots_left > 0 {
            require(buffer, PAIR_BYTES as u64)?;
            self.balance = self.balance.wrapping_sub(pair(buffer.unread()).1);
            self.slots_left -= 1;
            buffer.take(PAIR_BYTES, 0);
        }
        // A compressed file's checksum is at its very end.
        buffer.skip_while(|_| true).map(drop).map_err(Fault::without_line)
    }
}

fn require(buffer: &mut Buffer, len: u64) -> Result<(), Fault> {
    if buffer.require(len).map_err(Fault::without_line)? { Ok(()) } else { Err(CUT_OFF.into()) }
}
