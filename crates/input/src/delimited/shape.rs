//! All that the sample tells of a delimited table, and what the user should know of it.

use super::sample::{Sample, Sampled, Spacing, spacing};
use super::split::Dialect;
use super::{doubts, preamble};
use crate::Options;
use crate::error::quoted;

pub(crate) struct Shape {
    pub(crate) dialect: Dialect,
    /// The bytes of comments and titles.
    pub(super) preamble: usize,
    /// The rest of the sample.
    pub(super) sampled_bytes: usize,
    /// The columns, as far as the sample shows them.
    pub(crate) width: usize,
    /// Without a header, the last field of each row was taken for a separator at its end.
    pub(super) drops_last_field: bool,
    /// The first row has the names of the key columns.
    pub(crate) names_key: bool,
    /// A space follows each delimiter.
    pub(crate) is_prose: bool,
    pub(super) notes: Vec<String>,
}

impl Shape {
    pub(crate) fn of(sample: Sample, delimiter: u8, options: &Options) -> Self {
        let has_quotes = !options.no_quotes;
        let rows = sample.first_rows(delimiter, has_quotes);
        let mut shape = Self {
            dialect: Dialect { delimiter, has_quotes, is_padded: options.trim },
            preamble: 0,
            sampled_bytes: 0,
            width: 1,
            drops_last_field: false,
            names_key: false,
            is_prose: false,
            notes: Vec::new(),
        };
        let start = if options.skip.is_some() { 0 } else { preamble::table_start(&rows, options) };
        let table = &rows[start..];
        let Some((first, below)) = table.split_first() else { return shape };
        (shape.preamble, shape.sampled_bytes) = (first.offset, sample.text.len() - first.offset);
        shape.names_key = !options.no_header && preamble::names_key(first, options);
        shape.is_prose = spacing(table) == Spacing::Spaced;
        if start > 0 {
            shape.notes.push(skipped_note(&rows[0], first));
        }
        let all_rows = || sample.rows(delimiter, has_quotes).skip(start);
        shape.find_width(first, all_rows, options);
        // One row that is wider than the first is a fault, but many are a ragged table.
        let wider = || below.iter().map(Sampled::span).filter(|&span| span > first.width());
        if options.no_header && wider().count() >= (below.len() / 10).max(3) {
            (shape.width, shape.drops_last_field) = (wider().max().unwrap_or(shape.width), false);
        }

        let is_padded = first.is_spaced() && !below.is_empty() && shape.is_prose;
        if is_padded && options.delimiter.is_none() && !options.trim {
            shape.dialect.is_padded = true;
            let delimiter = char::from(delimiter);
            shape.notes.push(format!(
                "the spaces after each {delimiter:?} were taken as part of the separator; \
                 --delimiter '{delimiter}' keeps them, and --format lines takes each line as one key"
            ));
        }
        if !options.no_header {
            shape.notes.extend(doubts::about_header(first, below, shape.names_key, options));
        }
        shape
    }

    /// A separator at the end of the first row starts a column only if other rows fill it.
    fn find_width<'a, I: Iterator<Item = Sampled<'a>>>(
        &mut self,
        first: &Sampled,
        all_rows: impl Fn() -> I,
        options: &Options,
    ) {
        self.width = first.width();
        if first.span() == first.width() {
            return;
        }
        let filled = all_rows().map(|row| row.span()).filter(|&span| span <= first.width()).max();
        let filled = filled.unwrap_or(0).max(1);
        if !options.no_header {
            self.width = filled;
        } else if filled + 1 == first.width()
            && options.values.is_none()
            && all_rows().nth(1).is_some()
        {
            (self.width, self.drops_last_field) = (filled, true);
            self.notes.push(format!(
                "the rows end in a separator, so there is no column {}; --value can ask for it",
                first.width()
            ));
        }
    }
}

fn skipped_note(title: &Sampled, first: &Sampled) -> String {
    let text = title.cells.iter().find(|cell| !cell.is_empty()).copied().unwrap_or_default();
    format!(
        "the table was taken to start on line {}, below titles or comments such as {}; \
         --skip N sets how many lines to skip",
        first.line,
        quoted(text)
    )
}
