//! Rows from a file, as the command reads it.

use std::fs::File;
use std::io;
use std::path::Path;

use oneprobe::store::{Builder, Column, Schema};
use oneprobe_input::{Format, Table};
use pyo3::prelude::*;

use super::{Settings, Summary, finish};
use crate::errors::{bad_value, store_error, system_error};
use crate::interrupt::{Interruptible, Signals};

/// Attributes of a Python object.
#[derive(FromPyObject)]
pub struct Options {
    format: Option<String>,
    delimiter: Option<char>,
    encoding: Option<String>,
    skip: Option<u64>,
    no_header: bool,
    no_quotes: bool,
    trim: bool,
}

impl Options {
    fn for_table(self, settings: &Settings) -> PyResult<oneprobe_input::Options> {
        use oneprobe_input::Options as Input;
        let delimiter = self.delimiter.map(|delimiter| u8::try_from(delimiter).unwrap_or(u8::MAX));
        let mut options = Input::default();
        options = self
            .format
            .as_deref()
            .map(format)
            .transpose()?
            .into_iter()
            .fold(options, Input::format);
        options = delimiter.into_iter().fold(options, Input::delimiter);
        options = self.encoding.into_iter().fold(options, Input::encoding);
        options = self.skip.into_iter().fold(options, Input::skip);
        options = settings.key.iter().fold(options, Input::key_list);
        options = settings.value.iter().fold(options, Input::value_list);
        let switches: [(bool, fn(_) -> _); 3] = [
            (self.no_header, Input::no_header),
            (self.no_quotes, Input::no_quotes),
            (self.trim, Input::trim),
        ];
        Ok(switches
            .iter()
            .filter(|(is_on, _)| *is_on)
            .fold(options, |options, (_, set)| set(options)))
    }
}

fn format(name: &str) -> PyResult<Format> {
    Ok(match name {
        "csv" => Format::Csv,
        "tsv" => Format::Tsv,
        "jsonl" => Format::JsonLines,
        "json" => Format::Json,
        "lines" => Format::Lines,
        "cdb" => Format::Cdb,
        "cdbmake" => Format::Cdbmake,
        _ => {
            return Err(bad_value(format!(
                "format is {name:?}, not csv, tsv, jsonl, json, lines, cdb or cdbmake"
            )));
        }
    })
}

pub fn build(source: &Path, options: Options, settings: &Settings) -> PyResult<Summary> {
    let name = source.display().to_string();
    let file =
        if source.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(source) };
    let file = Interruptible(file.map_err(|error| system_error("open", source, &error))?);
    if source.canonicalize().is_ok_and(|source| settings.path.canonicalize().ok() == Some(source)) {
        return Err(bad_value(format!("{name} is both the source and the path to write")));
    }
    let mut builder = settings.start()?;
    let mut table = Table::new(file, &name, options.for_table(settings)?).map_err(bad_value)?;
    let inserted = insert_rows(&mut table, &mut builder);
    // A guess that was wrong may explain an error.
    Python::attach(|py| {
        let warn = py.import("warnings")?.getattr("warn")?;
        table.notes().into_iter().try_for_each(|note| warn.call1((note, py.None(), 2)).map(drop))
    })?;
    inserted?;

    let declared = |column: oneprobe_input::Column| {
        let declared =
            if column.is_key() { Column::key } else { Column::value }(column.name().to_owned());
        if table.is_text() { declared.text() } else { declared }
    };
    let schema = Schema::new(table.columns().into_iter().map(declared)).map_err(store_error)?;
    let schema = if table.has_json_records() { schema.json_records() } else { schema };
    finish(builder, schema, |position| format!("{} of {name}", table.locate(position).1))
}

fn insert_rows(table: &mut Table, builder: &mut Builder) -> PyResult<()> {
    let (mut key, mut value, mut signals) = (Vec::new(), Vec::new(), Signals::new());
    while let Some(row) = table.next_row().map_err(bad_value)? {
        Schema::pack_key(row.key(), &mut key);
        Schema::pack(row.fields(), &mut value);
        builder.insert_from_line(&key, &value, row.position()).map_err(store_error)?;
        key.clear();
        value.clear();
        signals.tick()?;
    }
    Ok(())
}
