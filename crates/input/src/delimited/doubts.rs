//! Signs that the row which was taken for the header is not one.

use super::preamble::MOST_TITLES;
use super::sample::{Sampled, is_number, is_numeric};
use crate::Options;
use crate::error::quoted;

/// A note for the strongest sign. `is_named` tells that the options name columns of `header`.
pub(super) fn about_header(
    header: &Sampled,
    below: &[Sampled],
    is_named: bool,
    options: &Options,
) -> Option<String> {
    let taken = format!("line {} was taken as the column names", header.line);
    if below.is_empty() {
        return Some(format!("{taken}, and no row follows; if it is data, pass --no-header"));
    }
    if let Some(Sampled { line, .. }) = rival(header, below, is_named) {
        return Some(format!(
            "{taken} and line {line} as a row, but it looks like names or units; \
             if the table starts there, pass --skip {}",
            line - 1
        ));
    }
    let may_be_data = !is_named && !header.has_years();
    if let Some(column) =
        (0..header.width()).find(|&column| may_be_data && is_data(header, below, column))
    {
        let cell = quoted(header.cells[column]);
        return Some(format!("{taken}, but {cell} looks like data; if it is, pass --no-header"));
    }
    (header.is_marked && header.cells[0] != b"#" && options.skip.is_none())
        .then(|| format!("{taken}; if it is a comment, pass --skip {}", header.line))
}

/// A later row that looks more like a header.
fn rival<'r, 'a>(
    header: &Sampled,
    below: &'r [Sampled<'a>],
    is_named: bool,
) -> Option<&'r Sampled<'a>> {
    let names_numbers = |&index: &usize| {
        let (row, below) = (&below[index], &below[index + 1..]);
        (index == 0 || row.follows_blank) && below.len() > 1 && row.names_numbers(below)
    };
    let (first, next) = (header.cells[0], &below[0]);
    let has_gaps = header.cells[1..header.span().max(1)].iter().any(|cell| cell.is_empty());
    let is_like_a_title = first.ends_with(b":")
        || (has_gaps && next.filled() == next.width())
        || (next.follows_blank && header.filled() == 1 && first.contains(&b' '));
    let is_below_title = !is_named && is_like_a_title && !next.has_number() && below.len() > 1;
    let by_numbers = (0..below.len().min(MOST_TITLES)).find(names_numbers);
    by_numbers.or(is_below_title.then_some(0)).map(|index| &below[index])
}

/// Whether the name of `column` is like the cells below it, in a way that names seldom are.
fn is_data(header: &Sampled, below: &[Sampled], column: usize) -> bool {
    let name = header.cells[column];
    if is_number(name) {
        return is_numeric(below, column);
    }
    let cells = || below.iter().filter_map(|row| row.cells.get(column).copied());
    let most = |is_alike: &dyn Fn(&[u8]) -> bool| {
        is_alike(name) && 2 * cells().filter(|cell| is_alike(cell)).count() > below.len()
    };
    let has_digit = |cell: &[u8]| cell.iter().any(u8::is_ascii_digit);
    let outline_of_name = outline(name);
    most(&|cell| cell.contains(&b'@'))
        || most(&|cell| cell.contains(&b'='))
        || most(&|cell| memchr::memmem::find(cell, b"://").is_some())
        || most(&|cell| {
            has_digit(cell)
                && (outline(cell) == outline_of_name
                    || (cell.len() == name.len() && cell.len() >= 8))
        })
        || (!name.is_empty() && header.width() > 1 && cells().any(|cell| cell == name))
}

/// A cell with each run of letters, and of digits, as one mark.
fn outline(cell: &[u8]) -> Vec<u8> {
    let mark = |&byte: &u8| match byte {
        b'0'..=b'9' => b'9',
        b'a'..=b'z' | b'A'..=b'Z' => b'a',
        other => other,
    };
    let mut marks: Vec<_> = cell.iter().map(mark).collect();
    marks.dedup();
    marks
}
