//! A codec as a reader and as a writer.

use core::fmt;
use std::io::{self, BufRead, Read, Write};

use alloc::boxed::Box;
use alloc::vec;
use core::ops::Range;

use crate::{Codec, Error};

/// An error of the kind `InvalidData`, from which `downcast` gets this one back.
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::new(io::ErrorKind::InvalidData, error)
    }
}

/// Reads what a codec makes of another reader. That one is read no further than an end code.
///
/// ```
/// use oneprobe_lzw::{Decoder, Dialect, Reader};
///
/// let file = &[0x1f, 0x9d, 0x90, 0x41, 0x84, 0][..];
/// let text = std::io::read_to_string(Reader::new(Decoder::new(Dialect::Z), file))?;
/// assert_eq!(text, "AB");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Reader<C, R> {
    codec: C,
    source: R,
    is_source_at_end: bool,
}

impl<C: Codec, R: BufRead> Reader<C, R> {
    /// To use a codec again, lend it with `&mut` and reset it afterwards.
    pub fn new(codec: C, source: R) -> Self {
        Self { codec, source, is_source_at_end: false }
    }

    /// The other reader.
    pub fn into_inner(self) -> R {
        self.source
    }
}

impl<C: Codec, R: BufRead> Read for Reader<C, R> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        // What the codec holds comes first, since the source may block.
        let mut progress = self.codec.step(&[], output, self.is_source_at_end)?;
        while progress.written == 0 && !progress.is_done && !output.is_empty() {
            let input = self.source.fill_buf()?;
            self.is_source_at_end = input.is_empty();
            progress = self.codec.step(input, output, self.is_source_at_end)?;
            self.source.consume(progress.read);
        }
        Ok(progress.written)
    }
}

/// Passes what is written through a codec to another writer. Bytes after the end of a stream are
/// dropped, unless the decoder is strict.
///
/// ```
/// use std::io::Write;
/// use oneprobe_lzw::{Dialect, Encoder, Writer};
///
/// let mut writer = Writer::new(Encoder::new(Dialect::Z), Vec::new());
/// writer.write_all(b"AB")?;
/// assert_eq!(writer.finish()?, [0x1f, 0x9d, 0x90, 0x41, 0x84, 0]);
/// # Ok::<(), std::io::Error>(())
/// ```
#[must_use = "the stream is incomplete until `finish` is called"]
pub struct Writer<C, W> {
    codec: C,
    sink: W,
    buffer: Box<[u8]>,
    unsent: Range<usize>,
}

impl<C: Codec, W: Write> Writer<C, W> {
    /// Only [`finish`](Self::finish) ends the stream. Dropping the writer does not, so that a
    /// failure on the way cannot pass for a whole stream.
    pub fn new(codec: C, sink: W) -> Self {
        Self { codec, sink, buffer: vec![0; 1 << 16].into(), unsent: 0..0 }
    }

    /// Ends the stream, and flushes and returns the other writer.
    pub fn finish(mut self) -> io::Result<W> {
        self.drain(true).map(|()| self.sink)
    }

    fn send(&mut self) -> io::Result<()> {
        while !self.unsent.is_empty() {
            match self.sink.write(&self.buffer[self.unsent.clone()]) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(count) => self.unsent.start += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.unsent = 0..0;
        Ok(())
    }

    fn drain(&mut self, is_last: bool) -> io::Result<()> {
        loop {
            self.send()?;
            self.unsent.end = self.codec.step(&[], &mut self.buffer, is_last)?.written;
            if self.unsent.is_empty() {
                return self.sink.flush();
            }
        }
    }
}

impl<C: Codec, W: Write> Write for Writer<C, W> {
    fn write(&mut self, input: &[u8]) -> io::Result<usize> {
        loop {
            // The sink is written before the codec runs, so that its failure loses no input.
            if self.unsent.end > self.buffer.len() / 2 {
                self.send()?;
            }
            let progress = match self.codec.step(input, &mut self.buffer[self.unsent.end..], false)
            {
                Ok(progress) => progress,
                Err(fault) => return self.send().and(Err(fault.into())),
            };
            self.unsent.end += progress.written;
            if progress.is_done || input.is_empty() {
                return Ok(input.len());
            }
            if progress.read > 0 {
                return Ok(progress.read);
            }
        }
    }

    /// Passes on all that is converted. An encoder keeps its last phrase and a few bits.
    fn flush(&mut self) -> io::Result<()> {
        self.drain(false)
    }
}

impl<C: fmt::Debug, W> fmt::Debug for Writer<C, W> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Writer").field("codec", &self.codec).finish_non_exhaustive()
    }
}
