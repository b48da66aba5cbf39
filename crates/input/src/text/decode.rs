//! Turns a source into UTF-8, a piece at a time. A bad byte is an error, never replaced.

use encoding_rs::{DecoderResult, Encoding, UTF_8};

use super::encoding::{Choice, unmarked_utf16};
use super::evidence::is_between_characters;
use super::guess::Guess;
use crate::error::Cause;
use crate::foreign;
use crate::pieces::SAMPLE_BYTES;
use crate::source::Source;

pub(crate) struct Decoder<'a> {
    source: Source<'a>,
    /// Read, but not yet decoded.
    raw: Vec<u8>,
    mode: Mode,
    guess: Option<Box<Guess>>,
    overruled: Option<String>,
}

enum Mode {
    Binary,
    /// All has been ASCII, which is the same in every encoding that can be guessed.
    Undecided,
    Utf8,
    Other(encoding_rs::Decoder),
}

impl Mode {
    fn of(encoding: &'static Encoding) -> Self {
        if encoding == UTF_8 {
            return Self::Utf8;
        }
        Self::Other(encoding.new_decoder_without_bom_handling())
    }
}

impl<'a> Decoder<'a> {
    pub(crate) fn new(mut source: Source<'a>, choice: Choice) -> Result<Self, Cause> {
        let mut overruled = None;
        let mode = match (choice, Encoding::for_bom(source.head())) {
            (Choice::Binary, _) => Mode::Binary,
            (_, Some((marked, mark_len))) => {
                overruled = matches!(choice, Choice::Named(named) if named != marked).then(|| {
                    format!(
                        "it was read as {}, as its byte-order mark says, despite --encoding",
                        marked.name()
                    )
                });
                source.skip_head(mark_len);
                Mode::of(marked)
            }
            (Choice::Named(encoding), None) => Mode::of(encoding),
            (Choice::Detect, None) => match unmarked_utf16(source.head()) {
                Some(encoding) => Mode::of(encoding),
                None => foreign::refuse_binary(source.head()).map(|()| Mode::Undecided)?,
            },
        };
        Ok(Self { source, raw: Vec::new(), mode, guess: None, overruled })
    }

    pub(crate) fn is_text(&self) -> bool {
        !matches!(self.mode, Mode::Binary)
    }

    pub(crate) fn note(&self) -> Option<String> {
        self.overruled.clone().or_else(|| self.guess.as_ref().map(|guess| guess.note()))
    }

    /// Appends whole characters, and tells whether more may come. Before an error it appends all
    /// that is sound.
    pub(crate) fn append_to(&mut self, out: &mut Vec<u8>) -> Result<bool, Cause> {
        let start = out.len();
        match self.mode {
            Mode::Binary => self.source.append_to(out),
            Mode::Undecided => {
                self.source.append_to(out);
                if !out[start..].is_ascii() {
                    self.raw = out.split_off(start);
                    self.decide();
                    return Ok(true);
                }
            }
            Mode::Utf8 => {
                out.append(&mut self.raw);
                self.source.append_to(out);
                self.check_utf8(out, start)?;
            }
            Mode::Other(_) => {
                self.source.append_to(&mut self.raw);
                self.transcode(out)?;
            }
        }
        self.source.has_more()
    }

    fn decide(&mut self) {
        while self.raw.len() < SAMPLE_BYTES && !self.source.has_ended() {
            self.source.append_to(&mut self.raw);
        }
        self.guess = Guess::new(&self.raw[..self.settled_len()]).map(Box::new);
        self.mode = Mode::of(self.guess.as_ref().map_or(UTF_8, |guess| guess.encoding));
    }

    /// How much of `raw` is whole phrases, for the guess to judge.
    fn settled_len(&self) -> usize {
        const LONGEST_PHRASE: usize = 1 << 12;
        let mut end = self.raw.iter().rev().take(LONGEST_PHRASE);
        let unsettled = end.position(|&byte| is_between_characters(byte));
        self.raw.len() - unsettled.filter(|_| !self.source.is_complete()).unwrap_or(0)
    }

    fn check_utf8(&mut self, out: &mut Vec<u8>, start: usize) -> Result<(), Cause> {
        let Err(error) = simdutf8::compat::from_utf8(&out[start..]) else { return Ok(()) };
        self.raw.extend(out.drain(start + error.valid_up_to()..));
        if error.error_len().is_some() || self.source.is_complete() {
            return Err(Cause::BadByte { byte: self.raw[0], encoding: UTF_8.name() });
        }
        Ok(())
    }

    fn transcode(&mut self, out: &mut Vec<u8>) -> Result<(), Cause> {
        let mut len = if self.guess.is_some() { self.settled_len() } else { self.raw.len() };
        let Mode::Other(decoder) = &mut self.mode else { unreachable!("the caller matched it") };
        let mut verdict = Ok(());
        if let Some(guess) = &mut self.guess {
            if let Err((sound, cause)) = guess.review(&self.raw[..len], self.source.is_complete()) {
                (len, verdict) = (sound, Err(cause));
            }
            if guess.encoding != decoder.encoding() {
                *decoder = guess.encoding.new_decoder_without_bom_handling();
            }
        }
        let (start, is_last) = (out.len(), self.source.is_complete() && verdict.is_ok());
        let room = decoder.max_utf8_buffer_length_without_replacement(len);
        out.resize(start + room.expect("a piece is small"), 0);
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(
            &self.raw[..len],
            &mut out[start..],
            is_last,
        );
        out.truncate(start + written);
        if let DecoderResult::Malformed(bad, after) = result {
            let at = read.saturating_sub(usize::from(bad + after));
            let byte = self.raw.get(at).copied().unwrap_or_default();
            return Err(Cause::BadByte { byte, encoding: decoder.encoding().name() });
        }
        self.raw.drain(..len);
        verdict
    }
}
