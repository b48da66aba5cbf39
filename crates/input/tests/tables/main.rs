//! Tables in, rows out.

mod cdb;
mod columns;
mod compression;
mod encodings;
mod json;
mod layout;
mod rows;
mod several;

use oneprobe_input::{Column, Options, Table};
use proptest::test_runner::{Config, RngSeed};

/// The reader takes 4 KiB, then 128 KiB at a time, and 1 MiB before the first row.
const FIRST_PIECE: usize = 4096 + (1 << 20);

#[derive(Debug)]
struct Read {
    /// The key's have a star.
    columns: Vec<String>,
    lines: Vec<u64>,
    /// The key, then the fields. Bytes that are not UTF-8 are escaped.
    rows: Vec<Vec<String>>,
    notes: Vec<String>,
}

fn all() -> Options {
    Options::default()
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn drain(table: &mut Table) -> Result<Read, String> {
    let (mut lines, mut rows) = (Vec::new(), Vec::new());
    let text = |cell: &[u8]| {
        str::from_utf8(cell).map_or_else(|_| cell.escape_ascii().to_string(), String::from)
    };
    while let Some(row) = table.next_row().map_err(|error| error.to_string())? {
        lines.push(row.line());
        rows.push(row.key().chain(row.fields()).map(text).collect());
    }
    let starred =
        |column: &Column| format!("{}{}", if column.is_key() { "*" } else { "" }, column.name());
    Ok(Read {
        columns: table.columns().iter().map(starred).collect(),
        lines,
        rows,
        notes: table.notes(),
    })
}

fn try_read(name: &str, bytes: impl AsRef<[u8]>, options: Options) -> Result<Read, String> {
    drain(&mut Table::new(bytes.as_ref(), name, options).map_err(|error| error.to_string())?)
}

#[track_caller]
fn read_with(name: &str, bytes: impl AsRef<[u8]>, options: Options) -> Read {
    try_read(name, bytes, options).unwrap()
}

#[track_caller]
fn read(name: &str, bytes: impl AsRef<[u8]>) -> Read {
    read_with(name, bytes, all())
}

#[track_caller]
fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, options: Options, parts: &[&str]) {
    let message = try_read(name, bytes, options).map(|table| table.notes).unwrap_err();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

impl Read {
    #[track_caller]
    fn assert_note(&self, parts: &[&str]) {
        let has_all = |note: &String| parts.iter().all(|part| note.contains(part));
        assert!(self.notes.iter().any(has_all), "{:?}", self.notes);
    }
}
