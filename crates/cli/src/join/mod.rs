//! `oneprobe join`.

mod batch;
mod output;
mod workers;

use std::path::PathBuf;
use std::{slice, thread};

use anyhow::{Result, ensure};
use clap::Args;
use indicatif::HumanCount;
use oneprobe::store::Schema;
use oneprobe_input::Table;

use self::batch::{Batch, Joiner};
use self::output::{Appendix, Form};
use crate::input::{self, InputArguments};
use crate::terminal::{self, counted, say, say_notes};

/// One thread reads at a time, so more would only wait.
const MOST_USEFUL_THREADS: usize = 4;

/// Append the stored columns to each row of a table
#[derive(Args)]
#[command(after_help = "\
Rows come out in the input's order and format, one for each match. A row without a match gets \
empty columns. A stored column whose name the input has too gets _right after it.

Examples:
  oneprobe join elements.probe samples.csv --on element
  oneprobe join blocked.probe visits.jsonl.gz --on client.address --anti")]
pub(crate) struct Arguments {
    /// A .probe file, or a folder of shards
    file: PathBuf,
    /// A table, in any format that build reads; - for standard input
    input: PathBuf,
    /// The input's columns that hold the key, separated by commas
    #[arg(long, value_name = "COLS")]
    on: String,
    /// Print only the rows that match
    #[arg(long, conflicts_with = "anti")]
    inner: bool,
    /// Print only the rows that do not match, with nothing appended
    #[arg(long)]
    anti: bool,
    /// Put ' before a cell that a spreadsheet would take for a formula
    #[arg(long)]
    escape_formulas: bool,
    /// How many threads to use [default: one a core, up to 4]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
    #[command(flatten)]
    input_arguments: InputArguments,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Left,
    Inner,
    Anti,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let store = crate::open(&arguments.file)?;
    let inputs = slice::from_ref(&arguments.input);
    let bar = terminal::beside_results(terminal::byte_bar("joining", input::total_bytes(inputs)?));
    let mut table =
        input::open(inputs, arguments.input_arguments.options().join_on(&arguments.on), &bar)?;
    let form = Form::of(&table, arguments);
    let kind = match (arguments.inner, arguments.anti) {
        (true, _) => Kind::Inner,
        (_, true) => Kind::Anti,
        _ => Kind::Left,
    };
    let cores = || thread::available_parallelism().map_or(1, usize::from).min(MOST_USEFUL_THREADS);
    let threads = arguments.threads.map_or_else(cores, usize::from);

    let mut join = || {
        // Only its first records show the columns of JSON.
        let mut first = Batch::default();
        first.refill(&mut table, form);
        first.check()?;
        check_key_parts(&table, store.schema())?;
        let appendix = Appendix::new(&table, store.schema(), form, kind);
        terminal::print(&appendix.opening(&table))?;
        let joiner = Joiner { store: &store, file: &arguments.file, appendix, kind };
        let counts = workers::run(&mut table, first, &joiner, threads)?;
        terminal::print(form.closing()).map(|()| counts)
    };
    let counts = join();
    bar.finish_and_clear();
    if !counts.as_ref().is_err_and(terminal::is_closed_pipe) {
        say_notes(table.notes());
    }
    let counts = counts?;
    say(&format!("{} of {} matched", HumanCount(counts.matched), counted(counts.rows, "row")));
    Ok(())
}

fn check_key_parts(table: &Table, schema: &Schema) -> Result<()> {
    let named = table.columns().iter().filter(|column| column.is_key()).count();
    ensure!(
        named == schema.key_parts(),
        "--on names {}, but the stored key has {}: {}",
        counted(named as u64, "column"),
        schema.key_parts(),
        crate::info::column_lists(schema).0
    );
    Ok(())
}
