//! Some rows of the input, and their look-ups.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};
use oneprobe::store::{self, Schema, Store, Values};
use oneprobe_input::Table;

use super::Kind;
use super::output::{Appendix, Form};
use crate::in_file;
use crate::render::Record;

/// A batch and its output stay in the processor's cache.
const BATCH_BYTES: usize = 1 << 17;
const BATCH_ROWS: usize = 1 << 13;

/// A row may have any number of matches and stored columns, so output does not always wait for the batch's end.
const MOST_OUTPUT_BYTES: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Batch {
    /// The rows as they will be printed, without their line breaks.
    texts: Vec<u8>,
    keys: Vec<u8>,
    rows: Vec<Entry>,
    /// Why the rows stop here.
    failure: Option<oneprobe_input::Error>,
}

struct Entry {
    text: Range<usize>,
    key: Range<usize>,
    has_key: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub(super) rows: u64,
    pub(super) matched: u64,
}

impl Batch {
    pub(super) fn refill(&mut self, table: &mut Table, form: Form) {
        self.texts.clear();
        self.keys.clear();
        self.rows.clear();
        while self.texts.len() < BATCH_BYTES && self.rows.len() < BATCH_ROWS {
            let row = match table.next_row() {
                Ok(Some(row)) => row,
                ended => return self.failure = ended.err(),
            };
            let (text, key) = (self.texts.len(), self.keys.len());
            form.push_input(&mut self.texts, row);
            match row.key() {
                mut whole if whole.len() == 1 => {
                    self.keys.extend_from_slice(whole.next().unwrap_or_default())
                }
                parts => Schema::pack_key(parts, &mut self.keys),
            }
            let (text, key) = (text..self.texts.len(), key..self.keys.len());
            self.rows.push(Entry { text, key, has_key: row.has_key() });
        }
    }

    /// Only the end of the input leaves a batch so.
    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty() && self.failure.is_none()
    }

    pub(super) fn check(&mut self) -> Result<()> {
        self.failure.take().map_or(Ok(()), |error| Err(error.into()))
    }
}

pub(super) struct Joiner<'a> {
    pub(super) store: &'a Store,
    pub(super) file: &'a Path,
    pub(super) appendix: Appendix<'a>,
    pub(super) kind: Kind,
}

impl Joiner<'_> {
    /// Appends whole rows to `out`, also before an error, and has `flush` empty it when it is long.
    pub(super) fn join(
        &self,
        batch: &mut Batch,
        out: &mut Vec<u8>,
        mut flush: impl FnMut(&mut Vec<u8>) -> Result<()>,
    ) -> Result<Counts> {
        let (mut rows, mut matched, mut outcome) = (batch.rows.iter(), 0, Ok(()));
        let keys = batch.rows.iter().map(|row| &batch.keys[row.key.clone()]);
        // The look-ups run faster when they drive the loop, which then cannot be left.
        self.store.get_all_many(keys).for_each(|values| {
            if let (Some(row), Ok(())) = (rows.next(), &outcome) {
                let text = &batch.texts[row.text.clone()];
                match self.join_row(text, row.has_key, values, out, &mut flush) {
                    Ok(has_match) => matched += u64::from(has_match),
                    Err(error) => outcome = Err(error),
                }
            }
        });
        outcome.and_then(|()| batch.check())?;
        Ok(Counts { rows: batch.rows.len() as u64, matched })
    }

    /// Tells whether the row has a match.
    #[inline(always)]
    fn join_row(
        &self,
        text: &[u8],
        has_key: bool,
        values: Result<Values, store::Error>,
        out: &mut Vec<u8>,
        flush: &mut impl FnMut(&mut Vec<u8>) -> Result<()>,
    ) -> Result<bool> {
        let (schema, mut has_match) = (self.store.schema(), false);
        for found in values.map_err(in_file(self.file))?.with_keys() {
            let (key, value) = found.map_err(in_file(self.file))?;
            has_match = has_key;
            if !has_key || self.kind == Kind::Anti {
                break;
            }
            self.push(out, text, Some(Record { schema, key: &key, value: &value }), flush)?;
        }
        if !has_match && self.kind != Kind::Inner {
            self.push(out, text, None, flush)?;
        }
        Ok(has_match)
    }

    #[inline(always)]
    fn push(
        &self,
        out: &mut Vec<u8>,
        text: &[u8],
        record: Option<Record>,
        flush: &mut impl FnMut(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let start = out.len();
        let pushed = self.appendix.push_row(out, text, record);
        pushed
            .inspect_err(|_| out.truncate(start))
            .with_context(|| self.file.display().to_string())?;
        if out.len() < MOST_OUTPUT_BYTES { Ok(()) } else { flush(out) }
    }
}
