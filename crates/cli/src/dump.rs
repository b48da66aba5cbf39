//! `oneprobe dump`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};

use crate::cells::{self, Style};
use crate::render::{Record, value_count};
use crate::{in_file, terminal};

const BUFFER_BYTES: usize = 1 << 16;

/// Print every row, in no particular order
#[derive(Args)]
#[command(after_help = "Checksums are checked on the way, so no damaged row is printed.")]
pub(crate) struct Arguments {
    /// A .probe file, or a folder of shards
    file: PathBuf,
    /// The output's format [default: jsonl for a file built from JSON, otherwise csv]
    #[arg(long)]
    format: Option<Format>,
    /// Leave out the row of column names
    #[arg(long)]
    no_header: bool,
    /// Put ' before a cell that a spreadsheet would take for a formula
    #[arg(long)]
    escape_formulas: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Csv,
    Tsv,
    Jsonl,
    Cdbmake,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let store = crate::open(&arguments.file)?;
    let schema = store.schema();
    let format = arguments.format.unwrap_or(if schema.has_json_records() {
        Format::Jsonl
    } else {
        Format::Csv
    });
    let delimiter = if format == Format::Tsv { b'\t' } else { b',' };
    let style = Style { delimiter, escapes_formulas: arguments.escape_formulas };
    let is_delimited = matches!(format, Format::Csv | Format::Tsv);
    if arguments.escape_formulas && !is_delimited {
        terminal::say_notes([cells::NO_CELLS_TO_ESCAPE.into()]);
    }
    let mut progress = terminal::advance(terminal::beside_results(terminal::step_bar("dumping")));

    let mut out = Vec::new();
    if is_delimited && !arguments.no_header {
        style.push_header(&mut out, schema.columns().iter().map(|column| column.name().as_bytes()));
        out.push(b'\n');
    }
    for (row, done) in store.iter().zip(1..) {
        let (key, value) = row.map_err(in_file(&arguments.file))?;
        let record = Record { schema, key: &key, value: &value };
        match format {
            Format::Csv | Format::Tsv => record.delimited(&mut out, style),
            Format::Jsonl => record.json(&mut out),
            Format::Cdbmake => cdbmake(record, &mut out),
        }
        .with_context(|| arguments.file.display().to_string())?;
        out.push(b'\n');
        if out.len() >= BUFFER_BYTES {
            terminal::print(&out)?;
            out.clear();
            progress(done, store.value_count());
        }
    }
    if format == Format::Cdbmake {
        out.push(b'\n');
    }
    terminal::print(&out)
}

/// The data is what `get` prints, and nothing for a set.
fn cdbmake(record: Record, out: &mut Vec<u8>) -> Result<()> {
    let mut data = Vec::new();
    if value_count(record.schema) > 0 {
        record.plain(&mut data)?;
    }
    write!(out, "+{},{}:", record.key.len(), data.len())?;
    out.extend([record.key, b"->", &data].concat());
    Ok(())
}
