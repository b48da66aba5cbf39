//! `oneprobe lzw`.

mod conversion;
mod in_place;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, Subcommand, ValueEnum, value_parser};
use conversion::Conversion;
use oneprobe_lzw::{Decoder, Dialect};

use crate::flags::refuse_flags;
use crate::input::{is_standard_input, open_bytes, total_bytes};
use crate::{size, terminal};

/// Compress or decompress .Z files, and the LZW streams of GIF, TIFF and PDF
#[derive(Args)]
#[command(after_help = "\
FILE becomes FILE.Z and back, with its mode and times. The source is removed once the result is \
complete and synced. A .Z file has no checksum, so damage can go unnoticed.

Examples:
  oneprobe lzw decompress survey.tar.Z
  tar c photos | oneprobe lzw compress > photos.tar.Z
  oneprobe lzw decompress --format tiff --size 8192 < strip > pixels")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    direction: Direction,
}

#[derive(Subcommand)]
enum Direction {
    Compress(Compress),
    Decompress(Decompress),
}

/// Turn FILE into FILE.Z
#[derive(Args)]
struct Compress {
    #[command(flatten)]
    files: Files,
    /// The widest code of .Z, from 9 to 16 [default: 16]
    #[arg(short, long, value_parser = value_parser!(u8).range(9..=16))]
    bits: Option<u8>,
    /// With 2 or more, compress .Z in blocks of 4 MiB on this many threads [default: 1]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    threads: Option<u16>,
    #[command(flatten)]
    stream: Stream,
}

/// Turn FILE.Z into FILE
#[derive(Args)]
struct Decompress {
    #[command(flatten)]
    files: Files,
    /// The bytes that the stream holds; a missing end code and junk after them are then fine
    #[arg(long, value_name = "N")]
    size: Option<u64>,
    /// Refuse the sloppy streams that libtiff and browsers accept
    #[arg(long)]
    strict: bool,
    /// Fail once the output passes this size, such as 1000 or 2G
    #[arg(long, value_name = "N", value_parser = size::parse_or_zero)]
    max_output: Option<u64>,
    #[command(flatten)]
    stream: Stream,
}

#[derive(Args)]
struct Files {
    /// The files; - or none for standard input to standard output
    #[arg(value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// Write to standard output, and change no file
    #[arg(short = 'c', long)]
    stdout: bool,
    /// Overwrite; also convert links, compress what would grow, and write .Z to a terminal
    #[arg(short, long)]
    force: bool,
    /// Keep the source
    #[arg(short, long)]
    keep: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Format options")]
struct Stream {
    /// All but z are raw streams: their files end in .lzw, and the source is kept
    #[arg(long, default_value = "z")]
    format: Format,
    /// GIF's minimum code size, from 1 to 11 [default: 8]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=11))]
    code_size: Option<u8>,
    /// PDF's EarlyChange [default: 1]
    #[arg(long, value_name = "0|1", value_parser = value_parser!(u8).range(0..=1))]
    early_change: Option<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    #[value(alias = "Z")]
    Z,
    Gif,
    Tiff,
    Pdf,
}

impl Stream {
    fn dialect(&self, bits: u8) -> Result<Dialect> {
        self.only_for(Format::Gif, "--code-size", self.code_size.is_some())?;
        self.only_for(Format::Pdf, "--early-change", self.early_change.is_some())?;
        Ok(match self.format {
            Format::Z => Dialect::z(bits)?,
            Format::Gif => Dialect::gif(self.code_size.unwrap_or(8))?,
            Format::Tiff => Dialect::TIFF,
            Format::Pdf => Dialect::pdf(self.early_change != Some(0)),
        })
    }

    fn only_for(&self, format: Format, flag: &str, is_given: bool) -> Result<()> {
        let subject = format!("--format {}", crate::flags::name_of(self.format));
        refuse_flags([(flag, is_given && self.format != format)], &subject)
    }
}

/// One run of the command.
struct Job<'a> {
    files: &'a Files,
    conversion: Conversion,
    is_z: bool,
    /// Whether the result holds all that the source does.
    is_lossless: bool,
}

/// Returns the number of files that failed, each of which it has reported.
pub(crate) fn run(arguments: &Arguments) -> Result<usize> {
    let mut job = match &arguments.direction {
        Direction::Compress(Compress { files, bits, threads, stream }) => {
            stream.only_for(Format::Z, "--bits", bits.is_some())?;
            stream.only_for(Format::Z, "--threads", threads.is_some())?;
            let (bits, is_z) = (bits.unwrap_or(16), stream.format == Format::Z);
            let conversion =
                Conversion::compress(stream.dialect(bits)?, bits, threads.unwrap_or(1));
            Job { files, conversion, is_z, is_lossless: is_z }
        }
        Direction::Decompress(Decompress { files, size, strict, max_output, stream }) => {
            let decoder = Decoder::new(stream.dialect(16)?).strict(*strict);
            let mut decoder = decoder.output_limit(max_output.unwrap_or(u64::MAX));
            decoder.set_expected_length(*size);
            let (conversion, is_z) = (Conversion::Decompress(decoder), stream.format == Format::Z);
            Job { files, conversion, is_z, is_lossless: is_z && size.is_none() }
        }
    };
    let Files { paths, stdout, .. } = job.files;
    let paths = if paths.is_empty() { &["-".into()][..] } else { paths };
    let is_printed = |path: &PathBuf| *stdout || is_standard_input(path);
    job.check_printing(paths.iter().filter(|path| is_printed(path)).count())?;
    let mut failures = 0;
    for path in paths {
        let source = job.find_source(path);
        match if is_printed(path) { job.print(&source) } else { job.convert_in_place(&source) } {
            Err(error) if terminal::is_closed_pipe(&error) => break,
            Err(error) => {
                terminal::say_error(&error);
                failures += 1;
            }
            Ok(()) => {}
        }
    }
    Ok(failures)
}

impl Job<'_> {
    fn suffix(&self) -> &'static str {
        if self.is_z { "Z" } else { "lzw" }
    }

    fn has_suffix(&self, path: &Path) -> bool {
        path.extension().is_some_and(|extension| extension == self.suffix())
    }

    /// As with uncompress, the suffix may be left out.
    fn find_source(&self, path: &Path) -> PathBuf {
        let full = path.with_added_extension(self.suffix());
        let is_short =
            !self.conversion.compresses() && !is_standard_input(path) && !self.has_suffix(path);
        let is_meant = self.files.stdout && path.exists() && !path.is_dir();
        if is_short && !is_meant && full.exists() { full } else { path.into() }
    }

    fn check_printing(&self, streams: usize) -> Result<()> {
        let compresses = self.conversion.compresses();
        ensure!(
            !compresses || streams < 2,
            "streams cannot be read when they are joined; join the files first, as with cat or tar"
        );
        ensure!(
            !compresses || streams == 0 || self.files.force || !io::stdout().is_terminal(),
            "compressed data is not written to a terminal; redirect it, or give -f"
        );
        Ok(())
    }

    fn print(&mut self, path: &Path) -> Result<()> {
        let total = total_bytes(&[path.into()])?;
        let bar = terminal::beside_results(terminal::byte_bar("reading", total));
        let (name, input) = open_bytes(path);
        let mut input = input.with_context(|| format!("cannot open {name}"))?;
        let mut output = terminal::unbuffered_output();
        self.conversion.run((&mut input, &name), (&mut output, "to standard output"), &bar)
    }
}
