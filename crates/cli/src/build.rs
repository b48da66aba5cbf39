//! `oneprobe build`.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, anyhow, bail, ensure};
use clap::{Args, ValueEnum, ValueHint};
use indicatif::HumanBytes;
use oneprobe::store::{self, Builder, Duplicates, Schema, Summary};
use oneprobe_input::Table;

use crate::input::{self, InputArguments};
use crate::size;
use crate::stored::{Repeat, packed, schema};
use crate::terminal::{self, counted, quoted, say, say_notes};

/// What the builder and the reading of the input may need under any limit.
const LEAST_MEMORY: u64 = 64 << 20;

/// Turn a table into a .probe file
#[derive(Args)]
#[command(after_help = "\
A column is a name or a number from 1, and in JSON may be a dotted path. An old FILE is replaced \
only once the new one is complete.

Examples:
  oneprobe build elements.csv
  oneprobe build users.jsonl.gz --key contact.email --value id,name -o by-email.probe
  oneprobe build 2025.csv 2026.csv --key country,city --ignore-case -o cities.probe
  export-ids | oneprobe build - --memory 256M -o ids.probe")]
pub(crate) struct Arguments {
    /// CSV, TSV, JSON, word lists or cdb, plain or in gzip or zstd; - for standard input
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// The file to write [default: the first INPUT with the extension .probe]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The columns to look up by, separated by commas [default: the first]
    #[arg(long, value_name = "COLS")]
    key: Option<String>,
    /// The columns to store, separated by commas; "" for none [default: all the others]
    #[arg(long, value_name = "COLS")]
    value: Option<String>,
    /// Which rows to keep of a key that repeats
    #[arg(long, value_name = "RULE", default_value = "error")]
    duplicates: Rule,
    /// Keys match in any letter case, here and in every look-up
    #[arg(long)]
    ignore_case: bool,
    /// How much memory to use; further rows wait on disk, and the file is the same
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = size::parse)]
    memory: u64,
    /// Where rows wait that do not fit in memory [default: beside FILE]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    temp_dir: Option<PathBuf>,
    /// How many threads to use; the file is the same for any number [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
    /// Write a folder of N files and a manifest, which every command takes as it takes a file
    #[arg(long, value_name = "N")]
    shards: Option<u32>,
    /// The first hash seed to try
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    #[command(flatten)]
    input_arguments: InputArguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum Rule {
    Error,
    First,
    Last,
    All,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let started = Instant::now();
    let output = output_path(arguments)?;
    let bar = terminal::byte_bar("reading", input::total_bytes(&arguments.inputs)?);
    let duplicates = match arguments.duplicates {
        Rule::Error => Duplicates::Error,
        Rule::First => Duplicates::First,
        Rule::Last => Duplicates::Last,
        Rule::All => Duplicates::All,
    };
    let mut builder = builder(arguments, &output)?.duplicates(duplicates);

    let options = arguments
        .input_arguments
        .with_columns(arguments.key.as_deref(), arguments.value.as_deref());
    let mut table = input::open(&arguments.inputs, options, &bar)?;
    let example_key = insert_rows(&mut table, &mut builder);
    bar.finish_and_clear();
    // A guess that was wrong may explain an error.
    say_notes(table.notes());
    let (example_key, schema) = (example_key?, schema(&table)?);

    let finished = builder
        .schema(schema.clone())
        .finish_with_progress(terminal::advance(terminal::step_bar("writing")));
    let summary = finished.map_err(|error| explain(error, &table, &schema, arguments))?;
    report(&output, summary, duplicates, &schema, started);
    if let Some(command) = example_key.and_then(|key| example_command(&output, &key)) {
        say("Try:");
        say(&format!("  {command}"));
    }
    Ok(())
}

fn output_path(arguments: &Arguments) -> Result<PathBuf> {
    let first = &arguments.inputs[0];
    let output = match &arguments.output {
        Some(output) if input::is_standard_input(output) => {
            bail!("a .probe file cannot go to standard output; give -o a path")
        }
        Some(output) => output.clone(),
        None if input::is_standard_input(first) => {
            bail!("standard input has no name; name the output with -o")
        }
        None if fs::metadata(first).is_ok_and(|input| !input.is_file() && !input.is_dir()) => {
            bail!("{} is a pipe or a device; name the output with -o", first.display())
        }
        None => without_compression(first).with_extension("probe"),
    };
    input::refuse_as_output(&arguments.inputs, &output)?;
    Ok(output)
}

fn without_compression(path: &Path) -> PathBuf {
    let is_compression =
        |end| ["gz", "zst", "zstd"].iter().any(|name| OsStr::eq_ignore_ascii_case(end, name));
    if path.extension().is_some_and(is_compression) { path.with_extension("") } else { path.into() }
}

fn builder(arguments: &Arguments, output: &Path) -> Result<Builder> {
    let threads = arguments.threads.unwrap_or(0).into();
    let builder = match arguments.shards {
        Some(shards) => Builder::sharded(output, shards)?,
        None if output.is_dir() => {
            bail!("{} is a folder; give --shards, or name a file with -o", output.display())
        }
        None => Builder::new(output)?,
    };
    let mut builder = builder.seed(arguments.seed).threads(threads).memory(arguments.memory);
    if arguments.memory < LEAST_MEMORY {
        let (asked, least) = (HumanBytes(arguments.memory), HumanBytes(LEAST_MEMORY));
        say_notes([format!("--memory is {asked}, but a build may need up to {least}")]);
    }
    if let Some(folder) = &arguments.temp_dir {
        ensure!(folder.is_dir(), "--temp-dir {} is not a folder", folder.display());
        builder = builder.temp_dir(folder);
    }
    Ok(if arguments.ignore_case { builder.ignore_case() } else { builder })
}

/// Returns the parts of the first key that is fit for an example.
fn insert_rows(table: &mut Table, builder: &mut Builder) -> Result<Option<Vec<String>>> {
    let mut example_key = None;
    let (mut key, mut value) = (Vec::new(), Vec::new());
    while let Some(row) = table.next_row()? {
        let packed_key = packed(row.key(), &mut key, Schema::pack_key);
        builder.insert_from_line(
            packed_key,
            packed(row.fields(), &mut value, Schema::pack),
            row.position(),
        )?;
        if example_key.is_none() && packed_key.len() <= 200 {
            let is_plain = |part: &&str| !part.contains(char::is_control);
            example_key = row
                .key()
                .map(|part| Some(str::from_utf8(part).ok().filter(is_plain)?.into()))
                .collect();
        }
    }
    Ok(example_key)
}

/// Names a repeated key by its parts, files and lines.
fn explain(
    error: store::Error,
    table: &Table,
    schema: &Schema,
    arguments: &Arguments,
) -> anyhow::Error {
    let store::Error::DuplicateKey { key, first, second, .. } = &error else { return error.into() };
    let parts = schema.unpack_key(key).unwrap_or_default();
    let parts: Vec<_> = parts.iter().map(|part| quoted(part)).collect();
    let key = if parts.len() > 1 { format!("({})", parts.join(", ")) } else { parts.concat() };
    let repeat = Repeat {
        key: &key,
        positions: [*first, *second],
        in_any_case: arguments.ignore_case,
        inputs: arguments.inputs.len(),
    };
    anyhow!(
        "{}; keep one row or all with --duplicates first, last or all, or choose another --key",
        repeat.describe(table)
    )
}

fn report(
    output: &Path,
    Summary { rows, keys, bytes, .. }: Summary,
    duplicates: Duplicates,
    schema: &Schema,
    started: Instant,
) {
    let repeats = match duplicates {
        _ if rows == keys => String::new(),
        Duplicates::All => format!(" with {}", counted(rows, "value")),
        _ => format!(" ({} dropped)", counted(rows - keys, "repeated row")),
    };
    let (size, seconds) = (HumanBytes(bytes), started.elapsed().as_secs_f64());
    say(&format!(
        "Wrote {}: {}{repeats}, {size}, in {seconds:.2} s",
        output.display(),
        counted(keys, "key")
    ));
    let (key, value) = crate::info::column_lists(schema);
    say(&format!("Key: {key}. Value: {value}."));
}

fn example_command(output: &Path, key: &[String]) -> Option<String> {
    // Under `cargo run` the program is not on the PATH.
    let by_cargo =
        std::env::var_os("CARGO_PKG_NAME").is_some_and(|name| name == env!("CARGO_PKG_NAME"));
    let program = if by_cargo { "cargo run --release --" } else { "oneprobe" };
    let output = output.to_str()?;
    let end_of_options = (output.starts_with('-') || key[0].starts_with('-')).then_some("--");
    let file = shlex::try_join(end_of_options.into_iter().chain([output])).ok()?;
    let parts: Option<Vec<_>> = key.iter().map(|part| shlex::try_quote(part).ok()).collect();
    Some(format!("{program} get {file} {}", parts?.join("$'\\t'")))
}
