//! `oneprobe verify`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::in_file;
use crate::terminal::{self, counted, printable};

/// Check every byte of a file, and that every key leads to its record
#[derive(Args)]
#[command(after_help = "Exit status: 0 the file is whole; 2 it is damaged or cannot be read.")]
pub(crate) struct Arguments {
    /// A .probe file, or a folder of shards
    file: PathBuf,
}

pub(crate) fn run(Arguments { file }: &Arguments) -> Result<()> {
    let store = crate::open(file)?;
    store
        .verify_with_progress(terminal::advance(terminal::step_bar("verifying")))
        .map_err(in_file(file))?;
    terminal::print(
        format!("{}: ok, {}\n", printable(&file.to_string_lossy()), counted(store.len(), "key"))
            .as_bytes(),
    )
}
