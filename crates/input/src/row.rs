//! One row of a table.

use std::ops::Range;

use crate::buffer::Buffer;
use crate::columns::Selection;

/// What a reader fills in for each row.
#[derive(Default)]
pub(crate) struct Record {
    pub(crate) line: u64,
    /// Its text in the buffer, without the line break.
    pub(crate) written: Range<usize>,
    /// Within `rewritten` if `is_rewritten`, and otherwise within the written text.
    pub(crate) cells: Vec<Range<usize>>,
    pub(crate) rewritten: Vec<u8>,
    pub(crate) is_rewritten: bool,
    /// Whether the written text is exactly the cells, quoted and delimited.
    pub(crate) is_regular: bool,
    pub(crate) lacks_key: bool,
}

impl Record {
    /// What the cells lie in.
    #[inline(always)]
    pub(crate) fn text<'a>(&'a self, buffer: &'a Buffer) -> &'a [u8] {
        if self.is_rewritten { &self.rewritten } else { buffer.taken(self.written.clone()) }
    }
}

/// The rows that have something in common which deserves a note.
#[derive(Default)]
pub(crate) struct Occurrences {
    first_line: u64,
    count: u64,
}

impl Occurrences {
    #[cold]
    pub(crate) fn add(&mut self, line: u64) {
        if self.count == 0 {
            self.first_line = line;
        }
        self.count += 1;
    }

    pub(crate) fn note(&self, finding: &str, outcome: &str) -> Option<String> {
        self.note_by("line", finding, outcome)
    }

    pub(crate) fn note_by(&self, unit: &str, finding: &str, outcome: &str) -> Option<String> {
        let others = match self.count.checked_sub(1)? {
            0 => String::new(),
            1 => ", as does 1 more row".into(),
            more => format!(", as do {more} more rows"),
        };
        Some(format!("{unit} {} {finding}{others}; {outcome}", self.first_line))
    }
}

/// A row's key and value fields, borrowed from its table.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub(crate) line: u64,
    pub(crate) position: u64,
    pub(crate) text: &'a [u8],
    pub(crate) cells: &'a [Range<usize>],
    pub(crate) selection: &'a Selection,
    pub(crate) written: Option<&'a [u8]>,
    pub(crate) has_key: bool,
}

impl<'a> Row<'a> {
    /// The line of its input on which the row starts, counted from 1. In cdb, and in JSON that is
    /// all on one line, it is the number of the record.
    #[inline]
    pub fn line(&self) -> u64 {
        self.line
    }

    /// As [`line`](Self::line), but counted on through all the inputs.
    /// [`Table::locate`](crate::Table::locate) puts it into words.
    #[inline]
    pub fn position(&self) -> u64 {
        self.position
    }

    /// One part for each key column.
    #[inline]
    pub fn key(&self) -> impl ExactSizeIterator<Item = &'a [u8]> + use<'a> {
        self.cells_at(&self.selection.keys)
    }

    /// False only in a table read [for a join](crate::Options::join_on).
    #[inline]
    pub fn has_key(&self) -> bool {
        self.has_key
    }

    /// One field for each value column. For JSON, a single field: the record, on one line.
    #[inline]
    pub fn fields(&self) -> impl ExactSizeIterator<Item = &'a [u8]> + use<'a> {
        self.cells_at(&self.selection.values)
    }

    /// A delimited row as it was written, if that is just one field for each of its columns.
    #[inline]
    pub fn as_written(&self) -> Option<&'a [u8]> {
        self.written
    }

    #[inline]
    fn cells_at(&self, columns: &'a [usize]) -> impl ExactSizeIterator<Item = &'a [u8]> + use<'a> {
        let (text, cells) = (self.text, self.cells);
        columns.iter().map(move |&column| &text[cells[column].clone()])
    }
}
