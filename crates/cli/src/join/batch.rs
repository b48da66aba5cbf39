//! Some rows of the input, and their look-ups.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};
use oneprobe::store::{Schema, Store};
use oneprobe_input::Table;

use super::Kind;
use super::output::{Appendix, Form};
use crate::in_file;
use crate::render::Record;

/// A batch and its output stay in the processor's cache.
const BATCH_BYTES: usize = 1 << 17;
const BATCH_ROWS: usize = 1 << 13;

/// One key may have any number of matches, so output does not always wait for the batch's end.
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
            Schema::pack_key(row.key(), &mut self.keys);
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
        let (schema, in_file) = (self.store.schema(), in_file(self.file));
        let mut push = |text: &[u8], record: Option<Record>| {
            let start = out.len();
            let pushed =
                self.appendix.push_row(out, text, record).inspect_err(|_| out.truncate(start));
            pushed.with_context(|| self.file.display().to_string())?;
            if out.len() < MOST_OUTPUT_BYTES { Ok(()) } else { flush(out) }
        };
        let mut matched = 0;
        let keys = batch.rows.iter().map(|row| &batch.keys[row.key.clone()]);
        for (values, row) in self.store.get_all_many(keys).zip(&batch.rows) {
            let (text, mut has_match) = (&batch.texts[row.text.clone()], false);
            for found in values.map_err(&in_file)?.with_keys().take_while(|_| row.has_key) {
                let (key, value) = found.map_err(&in_file)?;
                has_match = true;
                if self.kind == Kind::Anti {
                    break;
                }
                push(text, Some(Record { schema, key: &key, value: &value }))?;
            }
            matched += u64::from(has_match);
            if !has_match && self.kind != Kind::Inner {
                push(text, None)?;
            }
        }
        batch.check().map(|()| Counts { rows: batch.rows.len() as u64, matched })
    }
}
