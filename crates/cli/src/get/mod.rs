//! `oneprobe get`.

mod keys;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use oneprobe::store::{Schema, Store, Values};

use crate::in_file;
use crate::render::Record;
use crate::terminal::{counted, quoted, say};

const BUFFER_BYTES: usize = 1 << 16;

/// Look up keys
#[derive(Args)]
#[command(after_help = "\
Prints one line a match: a single value column as it is, several as a CSV row, for a set the key.
A key of several columns has tabs between its parts.
Exit status: 0 every key found; 1 some key absent; 2 any error.

Examples:
  oneprobe get elements.probe Fe Au
  oneprobe get cities.probe $'PL\\tWarsaw'
  oneprobe get elements.probe --json < symbols.txt")]
pub(crate) struct Arguments {
    /// A .probe file, or a folder of shards
    file: PathBuf,
    /// The keys; with none, one key a line from standard input
    #[arg(value_name = "KEY", allow_negative_numbers = true)]
    keys: Vec<OsString>,
    /// Print exactly one line a key: an object of all columns, null if absent, or an array of
    /// objects if the file was built with --duplicates all
    #[arg(long)]
    json: bool,
}

/// Returns how many keys were absent.
pub(crate) fn run(arguments: &Arguments) -> Result<u64> {
    let store = crate::open(&arguments.file)?;
    let mut printer =
        Printer { arguments, store: &store, pending: Vec::new(), absent: 0, first_absent: None };
    if arguments.keys.is_empty() {
        keys::from_standard_input(|keys| printer.answer(keys))?;
    } else {
        printer
            .answer(&arguments.keys.iter().map(|key| key.as_encoded_bytes()).collect::<Vec<_>>())?;
    }
    if let Some(key) = printer.first_absent.filter(|_| !arguments.json) {
        let others = if printer.absent > 1 {
            format!(" and {}", counted(printer.absent - 1, "other key"))
        } else {
            String::new()
        };
        say(&format!("not found: {}{others}{}", quoted(&key), hint(&key, store.schema())));
    }
    Ok(printer.absent)
}

/// Why a key could never have been found.
fn hint(key: &[u8], schema: &Schema) -> String {
    let mut key_columns = schema.columns().iter().filter(|column| column.is_key());
    if schema.unpack_key(&keys::packed(key, schema)).is_err() {
        format!(
            "; give the parts of a key ({}) with tabs between them",
            crate::info::column_lists(schema).0
        )
    } else if key_columns.all(|column| column.is_text()) && str::from_utf8(key).is_err() {
        "; it is not UTF-8, and oneprobe join reads keys in other encodings".into()
    } else {
        String::new()
    }
}

struct Printer<'a> {
    arguments: &'a Arguments,
    store: &'a Store,
    pending: Vec<u8>,
    absent: u64,
    first_absent: Option<Vec<u8>>,
}

impl Printer<'_> {
    /// On an error, the answers before it are still printed.
    fn answer(&mut self, keys: &[&[u8]]) -> Result<()> {
        let store = self.store;
        let packed = keys.iter().map(|key| keys::packed(key, store.schema()));
        for (key, values) in keys.iter().zip(store.get_all_many(packed)) {
            let complete = self.pending.len();
            if let Err(error) = values
                .map_err(in_file(&self.arguments.file))
                .and_then(|values| self.print(key, values))
            {
                self.pending.truncate(complete);
                self.flush()?;
                return Err(error);
            }
            if self.pending.len() >= BUFFER_BYTES {
                self.flush()?;
            }
        }
        self.flush()
    }

    fn print(&mut self, key: &[u8], values: Values) -> Result<()> {
        let (json, out) = (self.arguments.json, &mut self.pending);
        let array = json && self.store.is_multi_value();
        let mut found = false;
        for row in values.with_keys() {
            let (key, value) = row.map_err(in_file(&self.arguments.file))?;
            let record = Record { schema: self.store.schema(), key: &key, value: &value };
            match (array, found) {
                (true, false) => out.push(b'['),
                (true, true) => out.push(b','),
                (false, true) => out.push(b'\n'),
                (false, false) => {}
            }
            if json { record.json(out) } else { record.plain(out) }
                .with_context(|| self.arguments.file.display().to_string())?;
            found = true;
        }
        out.extend_from_slice(match found {
            true if array => b"]\n",
            true => b"\n",
            false if json => b"null\n",
            false => b"",
        });
        if !found {
            self.absent += 1;
            self.first_absent.get_or_insert_with(|| key.into());
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        crate::terminal::print(&self.pending)?;
        self.pending.clear();
        Ok(())
    }
}
