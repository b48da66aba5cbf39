//! The first rows of a text as one delimiter would split them, with what their looks suggest.

use std::ops::Range;

use super::split::{Dialect, Quoting, Split};
use crate::text::{lines, spaces};

/// Enough to outvote any title.
const JUDGED_ROWS: usize = 200;
const MOST_COMMENTS: usize = 10_000;

/// The start of an input.
#[derive(Clone, Copy)]
pub(crate) struct Sample<'a> {
    pub(crate) text: &'a [u8],
    pub(crate) is_complete: bool,
    pub(crate) line: u64,
}

/// A row that is not blank.
pub(super) struct Sampled<'a> {
    pub(super) offset: usize,
    pub(super) line: u64,
    /// Trimmed.
    pub(super) cells: Vec<&'a [u8]>,
    /// It begins as a comment does, as do all the rows before it.
    pub(super) is_marked: bool,
    pub(super) follows_blank: bool,
    pub(super) has_stray_quote: bool,
    pub(super) spacing: Spacing,
}

/// What stands around the delimiters of a row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Spacing {
    /// A quote follows each, if there is any.
    Unknown,
    /// A space follows each, as in a sentence.
    Spaced,
    /// Some are commas between digits.
    InNumbers,
    Tight,
}

impl<'a> Sample<'a> {
    pub(super) fn first_rows(self, delimiter: u8, has_quotes: bool) -> Vec<Sampled<'a>> {
        let mut plain = 0;
        let wanted = |row: &Sampled| {
            plain += usize::from(!row.is_marked);
            plain <= JUDGED_ROWS
        };
        self.rows(delimiter, has_quotes).take(MOST_COMMENTS).take_while(wanted).collect()
    }

    pub(super) fn rows(self, delimiter: u8, has_quotes: bool) -> impl Iterator<Item = Sampled<'a>> {
        Sampler {
            rest: self,
            offset: 0,
            dialect: Dialect { delimiter, has_quotes, is_padded: true },
            is_in_comments: true,
            quotes_are_sound: true,
            fields: Vec::new(),
            quoting: Quoting::default(),
        }
    }
}

struct Sampler<'a> {
    rest: Sample<'a>,
    offset: usize,
    dialect: Dialect,
    is_in_comments: bool,
    quotes_are_sound: bool,
    fields: Vec<Range<usize>>,
    quoting: Quoting,
}

impl<'a> Iterator for Sampler<'a> {
    type Item = Sampled<'a>;

    fn next(&mut self) -> Option<Sampled<'a>> {
        let first_offset = self.offset;
        loop {
            let (Sample { text, line, .. }, offset) = (self.rest, self.offset);
            let is_marked = self.is_in_comments && lines::is_comment(text);
            let len = self.split_row(is_marked)?;
            (self.rest.text, self.offset) = (&text[len..], offset + len);
            self.rest.line += 1 + self.quoting.breaks;
            if !super::is_blank(text, &self.fields, &self.quoting) {
                self.is_in_comments = is_marked;
                return Some(Sampled {
                    offset,
                    line,
                    cells: self
                        .fields
                        .iter()
                        .map(|field| spaces::trimmed(&text[field.clone()]))
                        .collect(),
                    is_marked,
                    follows_blank: offset > first_offset,
                    has_stray_quote: self.quoting.has_stray,
                    spacing: self.spacing(text),
                });
            }
        }
    }
}

impl Sampler<'_> {
    /// Returns the row's length. A quote in a comment ends with its line, as does each after a bad
    /// one, which the wrong delimiter may have made.
    fn split_row(&mut self, is_comment: bool) -> Option<usize> {
        let Sample { text, is_complete, line } = self.rest;
        let one_line = lines::split(text).next()?;
        let mut split = |dialect: Dialect, text, is_complete| match dialect.split(
            text,
            is_complete,
            line,
            &mut self.fields,
            &mut self.quoting,
        ) {
            Ok(Split::Row(_, len)) => Some(len),
            _ => None,
        };
        if self.quotes_are_sound && !is_comment {
            let len = split(self.dialect, text, is_complete);
            self.quotes_are_sound = len.is_some();
            if len.is_some() {
                return len;
            }
        }
        // A line that the sample cuts short is judged only if there is no other.
        if !is_complete && one_line.len() == text.len() && !self.is_in_comments {
            return None;
        }
        let unquoted = Dialect { has_quotes: false, ..self.dialect };
        split(self.dialect, one_line, true).or_else(|| split(unquoted, one_line, true))
    }

    fn spacing(&self, text: &[u8]) -> Spacing {
        // A separator at the end of a wide row shows nothing.
        let ends_in_one = self.fields.len() > 2 && self.fields.last().is_some_and(Range::is_empty);
        let fields = &self.fields[..self.fields.len() - usize::from(ends_in_one)];
        let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
        let between = |pair: &[Range<usize>]| match &text[pair[0].end..pair[1].start] {
            _ if self.dialect.delimiter == b'\t' => Spacing::Tight,
            [.., b' '] | [.., b' ', b'"'] => Spacing::Spaced,
            [.., b'"'] => Spacing::Unknown,
            b"," if is_digit(pair[0].end.wrapping_sub(1)) && is_digit(pair[1].start) => {
                Spacing::InNumbers
            }
            _ => Spacing::Tight,
        };
        fields.windows(2).map(between).max().unwrap_or(Spacing::Unknown)
    }
}

impl Sampled<'_> {
    pub(super) fn width(&self) -> usize {
        self.cells.len()
    }

    /// The width without empty cells at the end.
    pub(super) fn span(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    pub(super) fn is_spaced(&self) -> bool {
        self.spacing == Spacing::Spaced
    }

    /// Other than years that name columns.
    pub(super) fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| is_number(cell)) && !self.has_years()
    }

    /// Its numbers are several years in a row, after a name.
    pub(super) fn has_years(&self) -> bool {
        let year = |cell: &&[u8]| {
            str::from_utf8(cell)
                .ok()?
                .parse::<u16>()
                .ok()
                .filter(|year| (1800..2200).contains(year))
        };
        let years: Option<Vec<_>> =
            self.cells.iter().filter(|cell| is_number(cell)).map(year).collect();
        let is_series = |years: Vec<u16>| {
            years.len() > 1 && years.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1)
        };
        !is_number(self.cells[0]) && years.is_some_and(is_series)
    }

    /// It has no number, and it names a column in which `below` has only numbers.
    pub(super) fn names_numbers(&self, below: &[Sampled]) -> bool {
        let names = |column: usize| !is_missing(self.cells[column]) && is_numeric(below, column);
        !self.has_number() && (0..self.width()).any(names)
    }
}

/// The rows below the comments, or all if that leaves none.
pub(super) fn unmarked<'r, 'a>(rows: &'r [Sampled<'a>]) -> &'r [Sampled<'a>] {
    &rows[rows.iter().position(|row| !row.is_marked).unwrap_or(0)..]
}

/// That of the rows together.
pub(super) fn spacing(rows: &[Sampled]) -> Spacing {
    rows.iter().map(|row| row.spacing).max().unwrap_or(Spacing::Unknown)
}

/// The width that most rows have, if any has several cells, and how many have it.
pub(super) fn usual_width(rows: &[Sampled]) -> (usize, usize) {
    let mut widths: Vec<_> = rows.iter().map(Sampled::width).filter(|&width| width > 1).collect();
    widths.sort_unstable();
    let runs = widths.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
    runs.max_by_key(|&(_, count)| count).unwrap_or((1, 0))
}

/// Whether `column` has numbers and nothing else.
pub(super) fn is_numeric(rows: &[Sampled], column: usize) -> bool {
    let cells = rows.iter().filter_map(|row| row.cells.get(column));
    let mut filled = cells.filter(|cell| !is_missing(cell)).peekable();
    filled.peek().is_some() && filled.all(|cell| is_number(cell))
}

fn is_missing(cell: &[u8]) -> bool {
    let words = ["", "-", "?", "\\N", "na", "n/a", "#n/a", "nan", "none", "null", "unknown"];
    words.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
}

/// Dates and times count too.
pub(super) fn is_number(cell: &[u8]) -> bool {
    cell.iter().any(u8::is_ascii_digit)
        && cell.iter().all(|byte| byte.is_ascii_digit() || b"+-.,:/ ".contains(byte))
}
