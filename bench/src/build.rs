//! The whole `oneprobe build` command.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::Result;
use oneprobe::store::Store;

use crate::data::{self, scratch};
use crate::harness::{Bar, Contest, is_twin, timed};
use crate::program::ONEPROBE;
use crate::system::Cdb;

/// A table of a key and its line number, with its last key.
#[derive(Clone)]
struct Table {
    path: PathBuf,
    rows: usize,
    last_key: String,
}

impl Table {
    fn write(name: &str, keys: impl Iterator<Item = String>) -> Result<Self> {
        let mut table = Self { path: scratch(name), rows: 0, last_key: String::new() };
        let mut file = BufWriter::new(File::create(&table.path)?);
        for key in keys {
            table.rows += 1;
            writeln!(file, "{key}\t{}", table.rows)?;
            table.last_key = key;
        }
        file.into_inner()?.sync_all()?;
        Ok(table)
    }

    /// Nanoseconds a row. The output is removed, so that it is not written back in another's time.
    fn time(
        &self,
        command: &mut Command,
        output: &Path,
        last_value: impl Fn(&Path) -> Option<Vec<u8>>,
    ) -> f64 {
        let (nanoseconds, status) = timed(self.rows, || command.stderr(Stdio::null()).status());
        assert!(status.expect("the program runs").success(), "{command:?} failed");
        assert_eq!(last_value(output), Some(self.rows.to_string().into_bytes()));
        fs::remove_file(output).expect("the output exists");
        File::open(scratch("")).and_then(|folder| folder.sync_all()).expect("the folder syncs");
        nanoseconds
    }

    fn oneprobe(&self) -> impl FnMut() -> f64 + use<> {
        let (table, output) = (self.clone(), scratch("built.probe"));
        let mut command = Command::new(ONEPROBE);
        command
            .arg("build")
            .arg(&self.path)
            .args(["--no-header", "--threads", "2", "-o"])
            .arg(&output);
        move || {
            table.time(&mut command, &output, |output| {
                let store = Store::open(output)
                    .ok()
                    .filter(|store| store.len() == table.rows as u64 && store.verify().is_ok())?;
                Some(store.get(&table.last_key).ok()??.into_owned())
            })
        }
    }

    fn cdb(&self) -> impl FnMut() -> f64 + use<> {
        let (table, output) = (self.clone(), scratch("built.cdb"));
        let mut command = Command::new("cdb");
        command.args(["-c", "-m"]).arg(&output).arg(&self.path);
        move || {
            table.time(&mut command, &output, |output| {
                Some(Cdb::open(output).ok()?.get(table.last_key.as_bytes())?.to_vec())
            })
        }
    }
}

pub fn contests() -> Result<Vec<Contest>> {
    if is_twin() {
        return Ok(Vec::new());
    }
    let words = data::words()?;
    let with_digit = |digits| {
        (0..digits).flat_map(|digit| words.iter().map(move |word| format!("{word}{digit}")))
    };
    let plain = Table::write("words.tsv", words.iter().map(|word| word.to_string()))?;
    let (once, tenfold) =
        (Table::write("once.tsv", with_digit(1))?, Table::write("tenfold.tsv", with_digit(10))?);
    Ok(vec![
        Contest::new("words", "ns a row", 11, plain.oneprobe()).against(
            "cdb -c -m",
            Bar::Cost(1.5),
            plain.cdb(),
        ),
        Contest::new("43M rows", "ns a row", 5, tenfold.oneprobe()).against(
            "oneprobe, 4.3M rows",
            Bar::Cost(1.5),
            once.oneprobe(),
        ),
    ])
}
