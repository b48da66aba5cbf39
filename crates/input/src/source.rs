//! The bytes of an input, unpacked if they are gzip or zstd.

use std::io::{self, ErrorKind, Read};

use crate::cdb;
use crate::error::Cause;
use crate::pieces::{HEAD_BYTES, READ_BYTES};

/// Twice happens, as when a server compresses a `.gz`. A file may also unpack to itself.
const MOST_LAYERS: usize = 4;

pub(crate) type Reader<'a> = Box<dyn Read + Send + 'a>;

pub(crate) struct Source<'a> {
    /// Read, but not yet handed on.
    head: Vec<u8>,
    rest: Reader<'a>,
    ended: bool,
    /// Waits until the bytes before it have been used, so that its line is known.
    failure: Option<io::Error>,
}

impl<'a> Source<'a> {
    pub(crate) fn open(mut reader: Reader<'a>) -> Result<Self, Cause> {
        for _ in 0..=MOST_LAYERS {
            let mut source = Self { head: Vec::new(), rest: reader, ended: false, failure: None };
            let mut head = Vec::new();
            source.read(&mut head, HEAD_BYTES);
            source.head = head;
            reader = match source.head[..] {
                // Its first bytes are an offset, which can equal a signature.
                _ if cdb::begins(&source.head) => return Ok(source),
                [0x1f, 0x8b, ..] => {
                    Unpacking::boxed("gzip", flate2::read::MultiGzDecoder::new(source.rewound()?))
                }
                [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                    let decoder = zstd::Decoder::new(source.rewound()?).map_err(Cause::Read)?;
                    Unpacking::boxed("zstd", decoder)
                }
                _ => return Ok(source),
            };
        }
        Err(Cause::Foreign { what: "compressed many times over", remedy: "unpack it first" })
    }

    fn rewound(self) -> Result<impl Read + Send + 'a, Cause> {
        match self.failure {
            Some(error) => Err(Cause::Read(error)),
            None => Ok(io::Cursor::new(self.head).chain(self.rest)),
        }
    }

    /// The first bytes, until something has been read.
    pub(crate) fn head(&self) -> &[u8] {
        &self.head
    }

    pub(crate) fn skip_head(&mut self, bytes: usize) {
        self.head.drain(..bytes);
    }

    pub(crate) fn append_to(&mut self, out: &mut Vec<u8>) {
        out.append(&mut self.head);
        self.read(out, READ_BYTES);
    }

    fn read(&mut self, out: &mut Vec<u8>, bytes: u64) {
        if !self.ended {
            out.reserve(bytes as usize);
            let read = (&mut self.rest).take(bytes).read_to_end(out);
            self.ended = !matches!(read, Ok(read) if read as u64 == bytes);
            self.failure = read.err();
        }
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.ended
    }

    /// Whether the bytes so far are all that there should be.
    pub(crate) fn is_complete(&self) -> bool {
        self.ended && self.failure.is_none()
    }

    pub(crate) fn has_more(&mut self) -> Result<bool, Cause> {
        self.failure.take().map_or(Ok(!self.ended), |error| Err(Cause::Read(error)))
    }
}

/// Puts a decompressor's errors in the user's terms.
struct Unpacking<R> {
    format: &'static str,
    decoder: R,
}

impl<'a, R: Read + Send + 'a> Unpacking<R> {
    fn boxed(format: &'static str, decoder: R) -> Reader<'a> {
        Box::new(Self { format, decoder })
    }
}

impl<R: Read> Read for Unpacking<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(out).map_err(|error| {
            let format = self.format;
            let message = match error.kind() {
                _ if error.raw_os_error().is_some() => return error,
                ErrorKind::Interrupted => return error,
                ErrorKind::UnexpectedEof => {
                    format!("the {format} data is cut off; make or copy the file again")
                }
                _ if error.to_string().contains("too much memory") => {
                    "its zstd window is above 128 MiB; pipe it in through zstd -dc --long=31".into()
                }
                _ => format!("the {format} data is damaged ({error}); make or copy the file again"),
            };
            io::Error::new(error.kind(), message)
        })
    }
}
