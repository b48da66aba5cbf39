//! One stream through the codec.

use std::io::{self, BufReader, Read, Write};
use std::num::NonZero;

use anyhow::{Result, anyhow};
use indicatif::ProgressBar;
use oneprobe_lzw::{Codec, Decoder, Dialect, Encoder, ErrorKind, Reader, compress_in_parallel};

const BUFFER_BYTES: usize = 128 << 10;

pub(super) enum Conversion {
    Compress(Encoder),
    CompressInBlocks { bits: u8, threads: NonZero<usize> },
    Decompress(Decoder),
}

impl Conversion {
    pub(super) fn compress(dialect: Dialect, bits: u8, threads: u16) -> Self {
        match NonZero::new(usize::from(threads)).filter(|_| threads > 1) {
            Some(threads) => Self::CompressInBlocks { bits, threads },
            None => Self::Compress(Encoder::new(dialect)),
        }
    }

    pub(super) fn compresses(&self) -> bool {
        !matches!(self, Self::Decompress(_))
    }

    /// The source and the sink come with their names.
    pub(super) fn run(
        &mut self,
        (source, source_name): (&mut dyn Read, &str),
        (sink, sink_name): (&mut dyn Write, &str),
        bar: &ProgressBar,
    ) -> Result<()> {
        let source = BufReader::with_capacity(BUFFER_BYTES, bar.wrap_read(source));
        let mut sink = Watched { sink, has_failed: false };
        let outcome = match self {
            Self::Compress(encoder) => copy(encoder, source, &mut sink),
            Self::Decompress(decoder) => copy(decoder, source, &mut sink),
            Self::CompressInBlocks { bits, threads } => {
                compress_in_parallel(source, &mut sink, *bits, *threads)
            }
        };
        bar.finish_and_clear();
        outcome.map_err(|error| match error.downcast::<oneprobe_lzw::Error>() {
            Ok(fault) => anyhow!("{source_name}, {fault}{}", remedy(fault.kind())),
            Err(error) if sink.has_failed => {
                anyhow!(error).context(format!("cannot write {sink_name}"))
            }
            Err(error) => anyhow!(error).context(format!("cannot read {source_name}")),
        })
    }
}

fn copy(codec: &mut dyn Codec, source: impl io::BufRead, sink: &mut impl Write) -> io::Result<()> {
    codec.reset();
    let mut result = BufReader::with_capacity(BUFFER_BYTES, Reader::new(codec, source));
    io::copy(&mut result, sink)?;
    sink.flush()
}

fn remedy(fault: ErrorKind) -> &'static str {
    match fault {
        ErrorKind::NotZ => "; for a raw stream, give --format",
        ErrorKind::MissingEnd => "; if its length is known, give --size without --strict",
        ErrorKind::OutputLimit(_) => "; raise --max-output",
        ErrorKind::OutsideAlphabet(_) => "; raise --code-size",
        ErrorKind::TooLong(_)
        | ErrorKind::MissingClear
        | ErrorKind::RepeatedClear
        | ErrorKind::FullTable
        | ErrorKind::OldBitOrder
        | ErrorKind::UnknownFlags
        | ErrorKind::TrailingBytes => "; without --strict that is accepted",
        _ => "",
    }
}

/// Tells an error of writing from one of reading.
struct Watched<'a> {
    sink: &'a mut dyn Write,
    has_failed: bool,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sink.write_all(bytes).inspect_err(|_| self.has_failed = true).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush().inspect_err(|_| self.has_failed = true)
    }
}
