//! Which legacy code page a file is in, judged again as more of it comes.

use std::collections::HashSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

use super::lines;
use crate::error::{Cause, quoted};

/// The detector is slow, and this much settles it.
const EVIDENCE_BYTES: usize = 1 << 16;

pub(super) struct Guess {
    detector: EncodingDetector,
    /// Each counts once, so that a name in every row does not use up the room.
    phrases: HashSet<Vec<u8>>,
    room: usize,
    example: Vec<u8>,
    pub(super) encoding: &'static Encoding,
    /// Which of the bytes above ASCII have been decoded so far.
    decoded: [bool; 128],
    /// A better guess that came too late.
    rival: Option<&'static Encoding>,
}

/// No legacy encoding has a byte below `0` inside a character.
pub(super) fn is_between_characters(byte: u8) -> bool {
    byte < b'0'
}

impl Guess {
    /// `None` if `text` is UTF-8, or mostly so.
    pub(super) fn new(text: &[u8]) -> Option<Self> {
        let (mut good, mut bad) = (0, 0);
        for chunk in text.utf8_chunks() {
            good += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
            bad += chunk.invalid().len();
        }
        if good >= bad {
            return None;
        }
        let mut guess = Self {
            detector: EncodingDetector::new(Iso2022JpDetection::Deny),
            phrases: HashSet::new(),
            room: EVIDENCE_BYTES,
            example: phrases(text).next()?.to_vec(),
            encoding: encoding_rs::WINDOWS_1252,
            decoded: [false; 128],
            rival: None,
        };
        guess.encoding = guess.learn(text)?;
        guess.utf8_line(text).is_none().then_some(guess)
    }

    /// Takes in `text` before it is decoded. An error comes with how much of the text is sound.
    pub(super) fn review(&mut self, text: &[u8], is_last: bool) -> Result<(), (usize, Cause)> {
        if let Some(start) = self.utf8_line(text) {
            return Err((start, Cause::MixedEncodings(self.encoding.name())));
        }
        if let Some(best) = self.learn(text) {
            self.rival = (!self.agrees_so_far(best)).then_some(best);
            if self.rival.is_none() {
                self.encoding = best;
            }
        }
        if self.room > 0 {
            let high = text.iter().filter_map(|byte| byte.checked_sub(0x80));
            high.for_each(|byte| self.decoded[usize::from(byte)] = true);
        }
        match self.rival.filter(|_| is_last || self.room == 0) {
            Some(rival) => {
                let start = text.iter().position(|byte| !byte.is_ascii()).unwrap_or(text.len());
                Err((start, Cause::UnsureEncoding(self.encoding.name(), rival.name())))
            }
            None => Ok(()),
        }
    }

    pub(super) fn note(&self) -> String {
        let example = self.encoding.decode_without_bom_handling(&self.example).0;
        let first = example.chars().position(|character| !character.is_ascii()).unwrap_or(0);
        let example: String = example.chars().skip(first.saturating_sub(20)).take(40).collect();
        format!(
            "it is not UTF-8, and was read as {}; if {} looks wrong, name the encoding with --encoding",
            self.encoding.name(),
            quoted(example.trim())
        )
    }

    /// The best guess, if `text` had anything new.
    fn learn(&mut self, text: &[u8]) -> Option<&'static Encoding> {
        let (room, mut phrases) = (self.room, phrases(text));
        while self.room > 0
            && let Some(phrase) = phrases.next()
        {
            let phrase = &phrase[..phrase.len().min(self.room)];
            if !self.phrases.contains(phrase) {
                self.phrases.insert(phrase.into());
                self.room -= phrase.len();
                self.detector.feed(phrase, false);
                // The last may have been cut within a character.
                self.detector.feed(if self.room > 0 { b" " } else { b"" }, false);
            }
        }
        (self.room < room).then(|| self.detector.guess(None, Utf8Detection::Deny))
    }

    fn agrees_so_far(&self, other: &'static Encoding) -> bool {
        let bytes: Vec<u8> =
            (0x80..=0xff).filter(|byte| self.decoded[usize::from(byte - 0x80)]).collect();
        let read = |encoding: &'static Encoding| encoding.decode_without_bom_handling(&bytes).0;
        let single_bytes = self.encoding.is_single_byte() && other.is_single_byte();
        other == self.encoding || (single_bytes && read(self.encoding) == read(other))
    }

    /// Where a line starts that is UTF-8 by more than chance.
    fn utf8_line(&self, text: &[u8]) -> Option<usize> {
        let (mut first, mut convincing, mut not_ascii, mut start) = (None, 0, 0, 0);
        for line in lines::split(if text.is_ascii() { b"" } else { text }) {
            if !line.is_ascii() {
                not_ascii += 1;
                if is_convincing_utf8(line) {
                    first = first.or(Some(start));
                    convincing += 1;
                }
            }
            start += line.len();
        }
        // In other scripts every byte is above ASCII, and chance has more tries.
        first.filter(|_| is_latin(self.encoding) || 4 * convincing > not_ascii)
    }
}

/// The stretches between punctuation that are not all ASCII.
fn phrases(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let text = if text.is_ascii() { b"" } else { text };
    text.split(|&byte| is_between_characters(byte) && byte != b' ').filter(|part| !part.is_ascii())
}

/// Valid, and with a Latin letter, a dash or quotation mark, or too long for chance.
fn is_convincing_utf8(line: &[u8]) -> bool {
    let is_usual = |character| matches!(character, '\u{a0}'..='\u{17f}' | '\u{2010}'..='\u{2122}');
    str::from_utf8(line).is_ok_and(|text| {
        text.chars().any(is_usual) || line.iter().filter(|byte| !byte.is_ascii()).count() >= 8
    })
}

fn is_latin(encoding: &'static Encoding) -> bool {
    encoding.is_single_byte() && encoding.decode_without_bom_handling(b"\xe4").0 == "ä"
}
