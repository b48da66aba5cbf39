//! Codes to bytes. This file has the settings and the buffers; `stream` follows the codes.

mod bits;
mod nine_bits;
mod phrases;
mod stream;

use alloc::vec::Vec;
use core::fmt;

use bits::Piece;
use stream::{Settings, Stream};

use crate::{Codec, Dialect, Error, Progress};

/// Decompresses, as a [`Codec`].
///
/// By default it accepts a missing first clear code, repeated clear codes, a full table with no
/// clear code, and TIFF's old bit order, and it stops at the end code whatever follows.
#[derive(Clone)]
pub struct Decoder {
    stream: Stream,
    /// Input that had to be seen before it could be decoded.
    ahead: Vec<u8>,
}

impl Decoder {
    /// A decoder with no expected length and no limit.
    pub fn new(Dialect(format): Dialect) -> Self {
        let settings = Settings { format, expected: None, limit: u64::MAX, is_strict: false };
        Self { stream: Stream::new(settings), ahead: Vec::new() }
    }

    /// The stream holds this many bytes, as an image's header tells. Fewer are an error. Once they
    /// are there the stream is done, so it may lack its end code, or go on with junk.
    #[must_use]
    pub fn expected_length(mut self, bytes: u64) -> Self {
        self.set_expected_length(Some(bytes));
        self
    }

    /// Changes the [expected length](Self::expected_length) for the next stream, such as an image's
    /// last strip.
    pub fn set_expected_length(&mut self, bytes: Option<u64>) {
        self.stream.settings.expected = bytes;
    }

    /// More output than this is an error, which comes as soon as that much is delivered.
    #[must_use]
    pub fn output_limit(mut self, bytes: u64) -> Self {
        self.stream.settings.limit = bytes;
        self
    }

    /// Refuses all that is accepted by default but that a plain encoder never writes, and a missing
    /// end code or junk even with an expected length. The stream is done only when the input is.
    #[must_use]
    pub fn strict(mut self, is_strict: bool) -> Self {
        self.stream.settings.is_strict = is_strict;
        self
    }
}

impl Codec for Decoder {
    fn step(&mut self, input: &[u8], output: &mut [u8], is_last: bool) -> Result<Progress, Error> {
        let Self { stream, ahead } = self;
        let (mut piece, mut target) = (Piece::new(input), stream.target(output));
        let is_last = is_last && piece.bytes.len() == input.len();
        let outcome = loop {
            if !stream.deliver(&mut target) {
                break None;
            } else if stream.outcome.is_some() {
                break stream.outcome;
            } else if let Some(wanted) = stream.look_ahead() {
                ahead.extend(core::iter::from_fn(|| piece.next()).take(wanted - ahead.len()));
                if ahead.len() < wanted && !is_last {
                    break None;
                }
                ahead.drain(..stream.decide(ahead));
            } else if !ahead.is_empty() {
                let mut held = Piece::new(ahead);
                stream.decode(&mut held, &mut target);
                ahead.drain(..held.read);
            } else if stream.decode(&mut piece, &mut target).is_none() {
                if !is_last {
                    break None;
                }
                stream.end_input();
            }
        };
        Progress::report(piece.read, target.written, outcome)
    }

    fn reset(&mut self) {
        self.stream.reset();
        self.ahead.clear();
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let settings = &self.stream.settings;
        formatter.debug_struct("Decoder").field("settings", settings).finish_non_exhaustive()
    }
}
