//! CSV and its kin: the header, and the checks on each row.

pub(crate) mod delimiter;
mod doubts;
mod preamble;
mod sample;
mod shape;
mod split;

use std::ops::Range;

pub(crate) use sample::Sample;
pub(crate) use shape::Shape;
use split::{Dialect, Quoting, Split, undouble};

use crate::Options;
use crate::buffer::Buffer;
use crate::columns::{distinct_names, name_of};
use crate::error::{Cause, Excess, Fault};
use crate::row::{Occurrences, Record};
use crate::text::{lines, spaces};

/// A byte-order mark.
const MARK_BYTES: usize = 3;

/// The last row is within this many bytes of the end, even with blank rows after it.
const NEAR_THE_END: usize = 1024;

pub(crate) struct Delimited {
    pub(crate) dialect: Dialect,
    trim: bool,
    /// All the columns of the input.
    pub(crate) names: Vec<String>,
    /// Its cells as they were written; none without a header.
    pub(crate) header: Vec<Vec<u8>>,
    first_line: u64,
    drops_last_field: bool,
    quoting: Quoting,
    notes: Vec<String>,
    short_rows: Occurrences,
    stray_quotes: Occurrences,
    swallowed_rows: Occurrences,
    repeated_headers: Occurrences,
    comments: Occurrences,
    /// Of the latest row, if it looks like a sum of the others.
    total_line: Option<u64>,
}

impl Delimited {
    pub(crate) fn open(
        buffer: &mut Buffer,
        shape: Shape,
        options: &Options,
    ) -> Result<Self, Fault> {
        buffer.take_text(shape.preamble);
        let mut table = Self {
            dialect: shape.dialect,
            trim: options.trim,
            names: Vec::new(),
            header: Vec::new(),
            first_line: buffer.line,
            drops_last_field: shape.drops_last_field,
            quoting: Quoting::default(),
            notes: shape.notes,
            short_rows: Occurrences::default(),
            stray_quotes: Occurrences::default(),
            swallowed_rows: Occurrences::default(),
            repeated_headers: Occurrences::default(),
            comments: Occurrences::default(),
            total_line: None,
        };
        // The sample may have ended within a very long first row.
        let mut first = Record::default();
        let (_, with_break) = table.find_row(buffer, &mut first)?.ok_or(Cause::Empty)?;
        let span = first.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let width =
            if with_break > shape.sampled_bytes { span.max(shape.width) } else { shape.width };
        if options.no_header {
            table.names = distinct_names((0..width).map(|_| String::new()));
            return Ok(table);
        }
        table.read_row(buffer, &mut first)?;
        first.cells.resize(width, 0..0);
        table.header =
            first.cells.iter().map(|cell| first.text(buffer)[cell.clone()].into()).collect();
        table.names = distinct_names(table.header.iter().map(|cell| name_of(cell)));
        Ok(table)
    }

    #[inline(always)]
    pub(crate) fn advance(
        &mut self,
        buffer: &mut Buffer,
        record: &mut Record,
        keys: &[usize],
    ) -> Result<bool, Fault> {
        if !self.read_row(buffer, record)? {
            return Ok(false);
        }
        let found = record.cells.len();
        if found != self.names.len() {
            self.fit_to_columns(buffer, record)?;
        }
        record.lacks_key = (found < self.names.len() || record.cells[keys[0]].is_empty())
            && self.lacks_key(record, found, keys);
        let first = &record.text(buffer)[record.cells[0].clone()];
        // The length is unpredictable, and comparing it first would cost a branch for each row.
        let is_like = |name: &Vec<u8>| {
            (first.last() == name.last()) & (first.len().wrapping_sub(name.len()) <= MARK_BYTES)
                && first.ends_with(name)
        };
        if self.header.first().is_some_and(is_like) {
            self.check_for_header(buffer, record);
        }
        if first.starts_with(b"# ") {
            self.comments.add(record.line);
        }
        self.total_line =
            (buffer.unread().len() < NEAR_THE_END && is_total(first) && self.names.len() > 1)
                .then_some(record.line);
        Ok(true)
    }

    /// Passes blank rows, and splits the next without taking it. Returns its lengths.
    #[inline(always)]
    fn find_row(
        &mut self,
        buffer: &mut Buffer,
        record: &mut Record,
    ) -> Result<Option<(usize, usize)>, Fault> {
        loop {
            let (text, is_complete) = (buffer.unread(), buffer.is_complete());
            match self.dialect.split(
                text,
                is_complete,
                buffer.line,
                &mut record.cells,
                &mut self.quoting,
            )? {
                Split::Row(_, 0) => return Ok(None),
                Split::Row(len, with_break) => {
                    buffer.check_length(len as u64)?;
                    if !is_blank(text, &record.cells, &self.quoting) {
                        return Ok(Some((len, with_break)));
                    }
                    buffer.take(with_break, 1);
                }
                Split::Unfinished(Some(line)) if text.len() as u64 > buffer.max_record => {
                    return Err(Cause::OverlongQuote(buffer.max_record).at(line));
                }
                Split::Unfinished(_) => buffer.grow()?,
            }
        }
    }

    #[inline(always)]
    fn read_row(&mut self, buffer: &mut Buffer, record: &mut Record) -> Result<bool, Fault> {
        let Some((len, with_break)) = self.find_row(buffer, record)? else { return Ok(false) };
        record.line = buffer.line;
        let start = buffer.take(with_break, 1 + self.quoting.breaks);
        record.written = start..start + len;
        (record.is_rewritten, record.is_regular) = (false, !self.dialect.is_padded);
        if self.quoting.has_doubled | self.quoting.has_stray | self.trim | (self.quoting.breaks > 0)
        {
            self.clean(buffer.taken(record.written.clone()), record);
        }
        Ok(true)
    }

    #[inline(never)]
    fn clean(&mut self, written: &[u8], record: &mut Record) {
        if self.quoting.has_stray {
            self.stray_quotes.add(record.line);
            record.is_regular = false;
        }
        if self.quoting.breaks > 0 && self.may_hide_rows(written) {
            self.swallowed_rows.add(record.line);
        }
        if self.quoting.has_doubled {
            record.is_rewritten = true;
            written.clone_into(&mut record.rewritten);
            for &field in &self.quoting.fields {
                undouble(&mut record.rewritten, &mut record.cells[field]);
            }
        }
        if self.trim {
            let text = if record.is_rewritten { &record.rewritten } else { written };
            record.cells.iter_mut().for_each(|cell| spaces::trim(text, cell));
        }
    }

    /// In a table without quoting, two quotes can hide the rows between them. Then each line of
    /// the row has the table's fields.
    fn may_hide_rows(&self, written: &[u8]) -> bool {
        let delimiter = self.dialect.delimiter;
        let is_like_a_row = |line: &[u8]| {
            let fields = line.split(|&byte| byte == delimiter);
            fields.clone().count() == self.names.len()
                && !fields.skip(1).any(|field| field.starts_with(b" "))
        };
        self.names.len() > 1 && lines::split(written).all(is_like_a_row)
    }

    /// Empty fields at the end of a row may be left out or added; anything else there is an error.
    #[inline(never)]
    fn fit_to_columns(&mut self, buffer: &Buffer, record: &mut Record) -> Result<(), Fault> {
        let (found, expected) = (record.cells.len(), self.names.len());
        let is_filled =
            |cell: &Range<usize>| !record.text(buffer)[cell.clone()].trim_ascii().is_empty();
        if record.cells.iter().skip(expected).any(is_filled) {
            let (first_line, delimiter) = (self.first_line, self.dialect.delimiter.into());
            let cause = if self.drops_last_field && found == expected + 1 {
                Cause::LateColumn(found)
            } else {
                let has_header = !self.header.is_empty();
                Cause::TooManyFields(Excess { found, expected, first_line, delimiter, has_header })
            };
            return Err(cause.at(record.line));
        }
        if found < expected {
            self.short_rows.add(record.line);
        }
        record.cells.resize(expected, 0..0);
        record.is_regular = false;
        Ok(())
    }

    /// Some parts of a key may be empty, and a key in quotes is empty on purpose.
    #[cold]
    fn lacks_key(&self, record: &Record, found: usize, keys: &[usize]) -> bool {
        let is_unset = |column: &usize| {
            record.cells[*column].is_empty() && !self.quoting.fields.contains(column)
        };
        keys.iter().any(|&column| column >= found) || keys.iter().all(is_unset)
    }

    /// Files that were joined with `cat` repeat their header, perhaps with a byte-order mark.
    #[inline(never)]
    fn check_for_header(&mut self, buffer: &Buffer, record: &Record) {
        let cells =
            record.cells.iter().map(|cell| spaces::trimmed(&record.text(buffer)[cell.clone()]));
        if cells.eq(self.header.iter().map(|name| spaces::trimmed(name))) {
            self.repeated_headers.add(record.line);
        }
    }

    pub(crate) fn notes(&self) -> impl Iterator<Item = String> {
        let counted = [
            self.short_rows.note("has too few fields", "the missing ones were left empty"),
            self.stray_quotes.note(
                "has a field that begins with a quote but does not end with its match",
                "it was kept as typed, quotes and all",
            ),
            self.swallowed_rows.note(
                "has a quoted field whose lines look like rows",
                "if quotes are ordinary characters, pass --no-quotes",
            ),
            self.repeated_headers.note(
                "repeats the column names",
                "it was read as a row; give several files as several inputs",
            ),
            self.comments
                .note("looks like a comment", "below the start of the table it was read as a row"),
            self.total_line.map(|line| {
                format!("line {line} looks like a row of totals, and was read as a row")
            }),
        ];
        self.notes.iter().cloned().chain(counted.into_iter().flatten())
    }
}

fn is_total(cell: &[u8]) -> bool {
    ["total", "totals", "total:", "grand total", "sum", "summe", "gesamt", "suma", "totale"]
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
}

/// Spaces in quotes are content, and so is a lone `""`. A row of several `""` is how some programs
/// write an empty one.
#[inline(always)]
fn is_blank(text: &[u8], fields: &[Range<usize>], quoting: &Quoting) -> bool {
    match quoting.fields.len() {
        0 => fields.iter().all(|field| lines::is_blank(&text[field.clone()])),
        1 => false,
        _ => fields.iter().all(Range::is_empty),
    }
}
