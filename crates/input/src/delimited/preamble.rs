//! Where a table starts, below any comments and titles. Rows are given up only on evidence.

use super::sample::{Sampled, Spacing, spacing, unmarked, usual_width};
use crate::Options;
use crate::columns::{self, loosely, name_of};

/// Not counting comments.
pub(super) const MOST_TITLES: usize = 30;

/// The index in `rows` of the header, or without one of the first row.
pub(super) fn table_start(rows: &[Sampled], options: &Options) -> usize {
    let comments = comment_count(rows, options);
    let rows = &rows[comments..];
    let is_start = |&start: &usize| {
        let (above, row, below) = (&rows[..start], &rows[start], &rows[start + 1..]);
        if options.no_header {
            return above.iter().all(|title| title.width() == 1)
                && row.follows_blank
                && row.width() > 1;
        }
        has_the_key(above, row, options) || is_below_titles(above, row, below)
    };
    comments + (1..rows.len().min(MOST_TITLES + 1)).find(is_start).unwrap_or(0)
}

/// A `#` may also begin a header or a key. Then the row has the table's shape.
fn comment_count(rows: &[Sampled], options: &Options) -> usize {
    let marked = rows.iter().take_while(|row| row.is_marked).count();
    let plain = unmarked(rows);
    let (width, is_spaced) = (usual_width(plain).0, spacing(plain) == Spacing::Spaced);
    let belongs = |row: &Sampled| {
        let mut words = row.cells[0].split(u8::is_ascii_whitespace);
        let stands_apart =
            matches!(words.next(), Some(b"#" | b"##" | b"//")) && words.next().is_some();
        let fits = row.width() == width
            && (row.filled() > 1 || !stands_apart)
            && (is_spaced || !row.is_spaced());
        // NumPy writes its header so.
        fits && (!stands_apart
            || (!options.no_header && width > 1 && row.line + 1 == plain[0].line))
    };
    let header_follows = !options.no_header
        && rows[marked..].split_first().is_some_and(|(row, below)| row.names_numbers(below));
    let first_of_table = rows[..marked].iter().position(belongs).filter(|_| !header_follows);
    first_of_table.unwrap_or(if marked == rows.len() { 0 } else { marked })
}

/// Whether `row` has the columns that the user named, and those above are neither it nor like it.
fn has_the_key(above: &[Sampled], row: &Sampled, options: &Options) -> bool {
    let is_apart = row.follows_blank || above.iter().all(|title| title.filled() < row.filled());
    is_apart && names_key(row, options) && !above.iter().any(|title| names_key(title, options))
}

pub(super) fn names_key(row: &Sampled, options: &Options) -> bool {
    let Some(list) = &options.key else { return false };
    let names: Vec<_> = row.cells.iter().map(|cell| loosely(&name_of(cell))).collect();
    let is_there =
        |wanted: &&str| columns::number(wanted).is_none() && names.contains(&loosely(wanted));
    let wanted = list.split(&names);
    !wanted.is_empty() && wanted.iter().all(is_there)
}

fn is_below_titles(above: &[Sampled], row: &Sampled, below: &[Sampled]) -> bool {
    let span = row.span();
    let overflowing =
        below.iter().filter(|other| other.width() > row.width() && other.span() > span);
    let as_wide = below.iter().filter(|other| other.width() >= span).count();
    if row.filled() < 2 || 10 * overflowing.count() > below.len() || 2 * as_wide < below.len() {
        return false;
    }
    let names_numbers = row.names_numbers(below);
    let is_sentence = |title: &Sampled| title.is_spaced() && !row.is_spaced();
    let is_lone = |title: &Sampled| {
        title.span() == 1
            || (title.filled() == 1 && title.span() < span)
            || (is_sentence(title) && (title.span() < span || names_numbers))
    };
    let is_narrow =
        |title: &Sampled| is_lone(title) || title.span() < span || title.cells[0].ends_with(b":");
    if above.iter().all(is_lone) {
        // Under `name`, the rows `Doe, Jane` and `Roe, Ann` are a list.
        let has_words = above.iter().any(|title| title.cells[0].contains(&b' '));
        let stands_out = has_words || !row.has_number();
        return row.follows_blank
            || (!below.is_empty() && (names_numbers || (stands_out && !row.is_spaced())));
    }
    above.iter().all(is_narrow)
        && (names_numbers || (row.follows_blank && !row.has_number() && !below.is_empty()))
}
