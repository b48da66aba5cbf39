//! The user's own functions, from a file.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use indicatif::ProgressBar;
use oneprobe_input::{Format, Options};

use crate::lab::hashes::Listed;
use crate::terminal::{counted, quoted, say_notes};

const SEPARATORS: [char; 5] = [',', ';', '\t', '|', ':'];

struct Line {
    number: u64,
    cells: Vec<String>,
    has_separators: bool,
}

impl Line {
    /// Spaces separate the cells if nothing else does.
    fn new(number: u64, text: &str) -> Self {
        let text = text.trim_end_matches(|c: char| c.is_whitespace() || SEPARATORS.contains(&c));
        let has_separators = text.contains(SEPARATORS);
        let cells = text
            .split(SEPARATORS)
            .map(|cell| cell.trim().trim_matches('"').trim())
            .flat_map(|cell| {
                let is_list = !has_separators || is_number(cell);
                if is_list { cell.split_whitespace().collect() } else { vec![cell] }
            });
        Self { number, cells: cells.map(String::from).collect(), has_separators }
    }

    /// It names the keys, or is a title.
    fn is_header(&self) -> bool {
        let corner = self.cells[0].to_lowercase();
        let has_repeats =
            (1..self.cells.len()).any(|at| self.cells[..at].contains(&self.cells[at]));
        (["", "key", "keys", "k", "x", "name", "function"].contains(&corner.as_str())
            && !has_repeats)
            || !self.cells.iter().any(|cell| is_number(cell))
    }
}

fn is_number(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit() || c == '-')
}

/// A spreadsheet's error, such as `#N/A`, is no comment.
fn without_comment(line: &str) -> &str {
    let is_error = |rest: &str| {
        let cell = rest.split(SEPARATORS).next().unwrap_or_default();
        cell == "N/A" || (cell.ends_with(['!', '?']) && !cell.contains(char::is_lowercase))
    };
    line.split_once('#').filter(|(_, rest)| !is_error(rest)).map_or(line, |(text, _)| text)
}

/// `paths` is the one file.
pub(super) fn read(paths: &[PathBuf], size: Option<u64>) -> Result<Listed> {
    crate::input::total_bytes(paths)?;
    let bar = ProgressBar::hidden();
    let mut table = crate::input::open(paths, Options::default().format(Format::Lines), &bar)?;
    let mut lines = Vec::new();
    while let Some(row) = table.next_row()? {
        let text = String::from_utf8_lossy(row.key().next().unwrap_or_default());
        let text = if text.starts_with("sep=") { "" } else { without_comment(&text) };
        // Brackets, as in JSON, put several functions on one line.
        lines.extend(
            text.split(['[', ']'])
                .map(|text| Line::new(row.line(), text))
                .filter(|line| !line.cells.is_empty()),
        );
    }
    functions(lines, size).with_context(|| table.locate(1).0.to_owned())
}

fn functions(mut lines: Vec<Line>, size: Option<u64>) -> Result<Listed> {
    let headers = lines
        .iter()
        .take(lines.len().saturating_sub(1))
        .take_while(|line| line.is_header())
        .count();
    let note = |line: Line| {
        format!("line {} was taken for a header; the keys are numbered from 0", line.number)
    };
    say_notes(lines.drain(..headers).map(note));
    let has_names = lines
        .iter()
        .all(|line| line.cells.len() > 1 && line.cells[0].starts_with(char::is_alphabetic));
    if has_names {
        lines.iter_mut().for_each(|line| drop(line.cells.remove(0)));
    }
    if has_groups_of_digits(&lines, size) {
        let digits = |line: &Line, group: &str| Line {
            cells: group.chars().map(String::from).collect(),
            ..*line
        };
        lines = lines
            .iter()
            .flat_map(|line| line.cells.iter().map(|group| digits(line, group)))
            .collect();
    } else if size.is_none() && could_be_groups(&lines) {
        say_notes(["each number was taken for one slot; if each digit is one, give --size".into()]);
    }

    let keys = lines.first().context("it has no functions")?.cells.len();
    let slots_of = |Line { number, cells, .. }: &Line| {
        let found = counted(cells.len() as u64, "key");
        ensure!(
            cells.len() == keys,
            "line {number} has a function of {found}, but the first has {keys}"
        );
        let slot = |cell: &String| match (cell.parse::<u64>(), size) {
            (Ok(slot), Some(size)) if slot >= size => {
                bail!("line {number} has slot {slot}, but --size {size} allows only those below it")
            }
            (Ok(slot), _) if slot < u64::MAX => Ok(slot),
            _ => bail!(
                "line {number} has {}, which is not the number of a slot",
                quoted(cell.as_bytes())
            ),
        };
        cells.iter().map(slot).collect()
    };
    let functions: Vec<Vec<u64>> = lines.iter().map(slots_of).collect::<Result<_>>()?;
    let slots =
        size.unwrap_or(functions.iter().flatten().fold(2, |slots, slot| slots.max(slot + 1)));
    Ok(Listed { functions: functions.into(), slots })
}

/// As numbers they would be one function, or functions of one key, or have zeros in front, or
/// be beyond the `size`.
fn has_groups_of_digits(lines: &[Line], size: Option<u64>) -> bool {
    if size.is_some_and(|size| size <= 10) && could_be_groups(lines) {
        return true;
    }
    let cells = || lines.iter().flat_map(|line| &line.cells);
    let is_one_line = matches!(lines, [line] if !line.has_separators);
    let is_one_column = lines.iter().all(|line| line.cells.len() == 1);
    cells().all(|cell| cell.len() > 1)
        && (is_one_line || is_one_column || cells().any(|cell| cell.starts_with('0')))
}

fn could_be_groups(lines: &[Line]) -> bool {
    let mut lengths = lines.iter().flat_map(|line| &line.cells).map(String::len);
    lengths.next().is_some_and(|first| first > 1 && lengths.all(|length| length == first))
}
