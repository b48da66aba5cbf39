//! Builds a store from one source.

mod file;
mod pairs;
mod tables;

use std::num::NonZero;
use std::path::PathBuf;

use oneprobe::store::{self, Duplicates, Schema};
use pyo3::prelude::*;

use crate::arrow::Stream;
use crate::errors::{bad_value, store_error};
use crate::interrupt::{Signals, catching};
pub use tables::shard_column;

/// The keys, the rows, the bytes, and what [`commit_shards`] needs of a shard besides those.
type Summary = (u64, u64, u64, u32);

/// Attributes of a Python object.
#[derive(FromPyObject)]
pub struct Settings {
    path: PathBuf,
    key: Option<Vec<String>>,
    value: Option<Vec<String>>,
    duplicates: String,
    ignore_case: bool,
    shards: Option<u32>,
    /// Only this shard is written, and no manifest.
    shard: Option<u32>,
    memory: u64,
    threads: Option<NonZero<usize>>,
    temp_dir: Option<PathBuf>,
}

impl Settings {
    fn start(&self) -> PyResult<store::Builder> {
        let duplicates = match self.duplicates.as_str() {
            "error" => Duplicates::Error,
            "first" => Duplicates::First,
            "last" => Duplicates::Last,
            "all" => Duplicates::All,
            other => {
                return Err(bad_value(format!(
                    "duplicates is {other:?}, not error, first, last or all"
                )));
            }
        };
        let builder = match (self.shards, self.shard) {
            (Some(shards), Some(index)) => store::Builder::one_shard(&self.path, index, shards),
            (Some(shards), None) => store::Builder::sharded(&self.path, shards),
            (None, _) => store::Builder::new(&self.path),
        };
        // A pool of its own, since the threads of the shared one would not survive a fork.
        let threads =
            self.threads.or(std::thread::available_parallelism().ok()).map_or(1, usize::from);
        let builder = builder
            .map_err(store_error)?
            .duplicates(duplicates)
            .memory(self.memory)
            .threads(threads);
        let builder = self.temp_dir.iter().fold(builder, store::Builder::temp_dir);
        Ok(if self.ignore_case { builder.ignore_case() } else { builder })
    }
}

/// `locate` puts the number that a row was inserted with into words.
fn finish(
    builder: store::Builder,
    schema: Schema,
    locate: impl Fn(u64) -> String,
) -> PyResult<Summary> {
    let (builder, mut signals) = (builder.schema(schema), Signals::new());
    match catching(|| Ok(builder.finish_with_progress(|_, _| signals.check_or_unwind())))? {
        Ok(summary) => Ok((summary.keys, summary.rows, summary.bytes, summary.checksum)),
        Err(store::Error::DuplicateKey { key, first, second, .. }) => Err(bad_value(format!(
            "the key {:?} is on {} and again on {}; pass duplicates=\"first\", \"last\" or \"all\"",
            String::from_utf8_lossy(&key[..key.len().min(200)]),
            locate(first),
            locate(second),
        ))),
        Err(error) => Err(store_error(error)),
    }
}

/// Counted from 0, as Python does.
fn row_number(line: u64) -> String {
    format!("row {}", line - 1)
}

#[pyfunction]
pub fn build_from_file(
    py: Python,
    source: PathBuf,
    options: file::Options,
    settings: Settings,
) -> PyResult<Summary> {
    py.detach(|| catching(|| file::build(&source, options, &settings)))
}

#[pyfunction]
pub fn build_from_arrow(
    py: Python,
    source: &Bound<PyAny>,
    settings: Settings,
) -> PyResult<Summary> {
    let stream = Stream::of(source)?;
    py.detach(|| tables::build(stream, &settings))
}

#[pyfunction]
pub fn build_from_pairs(source: &Bound<PyAny>, settings: Settings) -> PyResult<Summary> {
    let (builder, schema) = pairs::insert(source, &settings)?;
    source.py().detach(|| finish(builder, schema, row_number))
}

#[pyfunction]
pub fn commit_shards(py: Python, path: PathBuf, shards: Vec<(u32, u64)>) -> PyResult<()> {
    py.detach(|| store::commit_shards(&path, &shards)).map_err(store_error)
}
