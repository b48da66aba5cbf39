//! The options and the opening of an input table.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use indicatif::ProgressBar;
use oneprobe_input::{Format, Options, Table};

use crate::size;

#[derive(Args)]
#[command(next_help_heading = "Input options")]
pub(crate) struct InputArguments {
    /// The input's format [default: from its content]
    #[arg(long)]
    format: Option<InputFormat>,
    /// The character between fields; "tab" or "\t" for a tab [default: detected]
    #[arg(long, value_name = "C", value_parser = parse_delimiter)]
    delimiter: Option<u8>,
    /// The first row is data; columns are named 1, 2, 3, ...
    #[arg(long)]
    no_header: bool,
    /// Skip exactly N lines at the start [default: any titles and comments]
    #[arg(long, value_name = "N")]
    skip: Option<u64>,
    /// Such as utf-16le, windows-1252 or shift_jis; binary keeps the bytes [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Remove spaces around keys and fields
    #[arg(long)]
    trim: bool,
    /// Double quotes are ordinary characters
    #[arg(long)]
    pub(crate) no_quotes: bool,
    /// Refuse a record that is longer than this
    #[arg(long, value_name = "SIZE", default_value = "256M", value_parser = size::parse)]
    max_record: u64,
}

#[derive(Clone, Copy, ValueEnum)]
enum InputFormat {
    Csv,
    Tsv,
    Jsonl,
    Json,
    Lines,
    Cdb,
    Cdbmake,
}

impl InputArguments {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default().max_record(self.max_record);
        if let Some(format) = self.format {
            options = options.format(match format {
                InputFormat::Csv => Format::Csv,
                InputFormat::Tsv => Format::Tsv,
                InputFormat::Jsonl => Format::JsonLines,
                InputFormat::Json => Format::Json,
                InputFormat::Lines => Format::Lines,
                InputFormat::Cdb => Format::Cdb,
                InputFormat::Cdbmake => Format::Cdbmake,
            });
        }
        if let Some(delimiter) = self.delimiter {
            options = options.delimiter(delimiter);
        }
        if let Some(lines) = self.skip {
            options = options.skip(lines);
        }
        if let Some(name) = &self.encoding {
            options = options.encoding(name);
        }
        if self.trim {
            options = options.trim();
        }
        if self.no_header {
            options = options.no_header();
        }
        if self.no_quotes {
            options = options.no_quotes();
        }
        options
    }

    /// With the values of `--key` and `--value`.
    pub(crate) fn with_columns(&self, key: Option<&str>, values: Option<&str>) -> Options {
        let options = key.into_iter().fold(self.options(), Options::key);
        values.into_iter().fold(options, Options::values)
    }
}

fn parse_delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[byte] => Ok(byte),
        _ => Err("it must be one ASCII character, or \"tab\""),
    }
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == "-"
}

pub(crate) fn refuse_as_output(inputs: &[PathBuf], output: &Path) -> Result<()> {
    let resolved = fs::canonicalize(output).ok();
    ensure!(
        resolved.is_none() || inputs.iter().all(|input| fs::canonicalize(input).ok() != resolved),
        "{} is both the input and the output; name another output with -o",
        output.display()
    );
    Ok(())
}

/// Checks that each input exists, and returns their bytes together unless one is a pipe.
pub(crate) fn total_bytes(paths: &[PathBuf]) -> Result<Option<u64>> {
    let files: Vec<_> = paths.iter().filter(|path| !is_standard_input(path)).collect();
    ensure!(paths.len() - files.len() < 2, "standard input can be read only once; give - once");
    let mut total = (files.len() == paths.len()).then_some(0);
    for path in files {
        let file = fs::metadata(path).with_context(|| format!("cannot open {}", path.display()))?;
        ensure!(!file.is_dir(), "{} is a folder; name the files in it", path.display());
        total = total.filter(|_| file.is_file()).map(|total| total + file.len());
    }
    Ok(total)
}

/// The name of a file or of standard input, for messages, and its bytes.
pub(crate) fn open_bytes(path: &Path) -> (String, io::Result<Box<dyn Read + Send>>) {
    if is_standard_input(path) {
        ("standard input".into(), Ok(Box::new(io::stdin())))
    } else {
        (path.display().to_string(), File::open(path).map(|file| Box::new(file) as _))
    }
}

/// Each file is opened only in its turn, so there may be any number.
pub(crate) fn open<'a>(
    paths: &'a [PathBuf],
    options: Options,
    bar: &'a ProgressBar,
) -> Result<Table<'a>> {
    let source = |path: &PathBuf| {
        let (name, reader) = open_bytes(path);
        (name, reader.map(|reader| bar.wrap_read(reader)))
    };
    Ok(Table::concat(paths.iter().map(source), options)?)
}
