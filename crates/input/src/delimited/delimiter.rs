//! Which character separates the fields.

use std::cmp::Reverse;

use super::sample::{Sample, Sampled, Spacing, spacing, unmarked, usual_width};
use crate::error::Cause;
use crate::text::lines;

const CANDIDATES: [u8; 4] = *b"\t,;|";

/// How well a character does as the delimiter. Earlier fields count for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    in_most_rows: bool,
    /// It is in every row, or it cannot be mere punctuation.
    is_structure: bool,
    /// A wrong delimiter misses quotes and so sees more rows; only the exceptions compare.
    rows_without_it: Reverse<usize>,
    rows_of_other_widths: Reverse<usize>,
    stray_quotes: Reverse<usize>,
    is_tab: bool,
    is_never_punctuation: bool,
}

/// A character that may be the delimiter.
pub(crate) struct Candidate {
    pub(crate) delimiter: u8,
    pub(crate) in_most_rows: bool,
}

/// A character must be in most rows, or else in the first.
pub(crate) fn best(sample: Sample, has_quotes: bool) -> Result<Option<Candidate>, Cause> {
    let ranked = |delimiter| {
        memchr::memchr(delimiter, sample.text)?;
        let rows = sample.first_rows(delimiter, has_quotes);
        let rank = rank(unmarked(&rows), delimiter);
        (rank.in_most_rows || unmarked(&rows).first()?.width() > 1).then_some((rank, delimiter))
    };
    let mut ranks: Vec<_> = CANDIDATES.into_iter().filter_map(ranked).collect();
    ranks.sort_by_key(|&(rank, _)| Reverse(rank));
    match ranks[..] {
        [(best, first), (next, second), ..] if best == next && best.in_most_rows => {
            Err(Cause::UnsureDelimiter(first.into(), second.into()))
        }
        [(Rank { in_most_rows, .. }, delimiter), ..] => {
            Ok(Some(Candidate { delimiter, in_most_rows }))
        }
        [] => Ok(None),
    }
}

fn rank(rows: &[Sampled], delimiter: u8) -> Rank {
    let (rows_with_it, is_punctuation) = (
        rows.iter().filter(|row| row.width() > 1).count(),
        matches!(spacing(rows), Spacing::Spaced | Spacing::InNumbers),
    );
    // Titles may outnumber the rows of a small table, but then a blank line parts them from it.
    let table = rows.iter().rposition(|row| row.follows_blank).map_or(rows, |first| &rows[first..]);
    let fills_table = table.len() > 1 && table.iter().all(|row| row.width() > 1);
    Rank {
        in_most_rows: 2 * rows_with_it > rows.len() || fills_table,
        is_structure: !is_punctuation || rows_with_it == rows.len(),
        rows_without_it: Reverse(rows.len() - rows_with_it),
        rows_of_other_widths: Reverse(rows.len() - usual_width(rows).1),
        stray_quotes: Reverse(rows.iter().filter(|row| row.has_stray_quote).count()),
        is_tab: delimiter == b'\t',
        is_never_punctuation: !is_punctuation,
    }
}

/// A character that each of the first lines has equally often, but that keys have too often for it
/// to be taken as the delimiter.
pub(crate) fn unusual(text: &[u8]) -> Option<u8> {
    let lines: Vec<_> = lines::split(text).filter(|line| !lines::is_blank(line)).take(20).collect();
    let is_steady = |&delimiter: &u8| {
        let count = |line: &[u8]| memchr::memchr_iter(delimiter, line.trim_ascii()).count();
        count(lines[0]) > 0 && lines.iter().all(|line| count(line) == count(lines[0]))
    };
    let has_url = |line: &&[u8]| memchr::memmem::find(line, b"://").is_some();
    (lines.len() > 2 && !lines.iter().any(has_url))
        .then(|| b"\x01\x1f^~: ".iter().copied().find(is_steady))?
}

/// The delimiter that a first line such as Excel's `sep=;` declares, and that line's length.
pub(crate) fn declared(text: &[u8]) -> Option<(u8, usize)> {
    let line = lines::split(text).next()?;
    let (name, rest) = line.strip_prefix(b"\"").unwrap_or(line).split_at_checked(4)?;
    let (&delimiter, rest) = rest.split_first()?;
    let is_padding = |&byte: &u8| byte == delimiter || b"\" \r\n".contains(&byte);
    let is_declaration = name.eq_ignore_ascii_case(b"sep=") && rest.iter().all(is_padding);
    (is_declaration && is_allowed(delimiter) && !delimiter.is_ascii_alphanumeric())
        .then_some((delimiter, line.len()))
}

pub(crate) fn is_allowed(delimiter: u8) -> bool {
    !matches!(delimiter, b'"' | b'\n' | b'\r' | 0x80..)
}
