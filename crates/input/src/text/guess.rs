//! Which legacy code page a file is in, judged again as more of it comes.

use encoding_rs::Encoding;

use super::evidence::{Evidence, is_latin};
use crate::error::{Cause, quoted};

pub(super) struct Guess {
    evidence: Evidence,
    pub(super) encoding: &'static Encoding,
    /// Which of the bytes above ASCII have been decoded so far.
    decoded: [bool; 128],
    /// A better guess that came too late.
    rival: Option<&'static Encoding>,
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
        let mut evidence = Evidence::new();
        evidence.add(text);
        let guess =
            Self { encoding: evidence.best(), evidence, decoded: [false; 128], rival: None };
        guess.utf8_part(text).is_none().then_some(guess)
    }

    /// Takes in `text` before it is decoded. An error comes with how much of the text is sound.
    pub(super) fn review(&mut self, text: &[u8], is_last: bool) -> Result<(), (usize, Cause)> {
        if let Some(start) = self.utf8_part(text) {
            return Err((start, Cause::MixedEncodings(self.encoding.name())));
        }
        if !text.is_ascii() && self.evidence.add(text) {
            let best = self.evidence.best();
            self.rival = (!self.agrees_so_far(best)).then_some(best);
            if self.rival.is_none() {
                self.encoding = best;
            }
        }
        if !self.evidence.is_full() {
            let high = text.iter().filter_map(|byte| byte.checked_sub(0x80));
            high.for_each(|byte| self.decoded[usize::from(byte)] = true);
        }
        match self.rival.filter(|_| is_last || self.evidence.is_full()) {
            Some(rival) => {
                let start = text.iter().position(|byte| !byte.is_ascii()).unwrap_or(text.len());
                Err((start, Cause::UnsureEncoding(self.encoding.name(), rival.name())))
            }
            None => Ok(()),
        }
    }

    pub(super) fn note(&self) -> String {
        format!(
            "it is not UTF-8, and was read as {}; if {} looks wrong, name the encoding with --encoding",
            self.encoding.name(),
            quoted(self.evidence.example(self.encoding))
        )
    }

    fn agrees_so_far(&self, other: &'static Encoding) -> bool {
        let bytes: Vec<u8> =
            (0x80..=0xff).filter(|byte| self.decoded[usize::from(byte - 0x80)]).collect();
        let read = |encoding: &'static Encoding| encoding.decode_without_bom_handling(&bytes).0;
        let single_bytes = self.encoding.is_single_byte() && other.is_single_byte();
        other == self.encoding || (single_bytes && read(self.encoding) == read(other))
    }

    /// Where some text starts that is UTF-8 by more than chance.
    fn utf8_part(&self, text: &[u8]) -> Option<usize> {
        // In other scripts every byte is above ASCII and chance has more tries, so it takes many
        // whole lines to convince.
        let is_latin = is_latin(self.encoding);
        let ends_part = |byte: &u8| {
            matches!(byte, b'\n' | b'\r')
                || (is_latin && matches!(byte, b',' | b';' | b'\t' | b'|'))
        };
        let (mut first, mut convincing, mut not_ascii, mut start) = (None, 0, 0, 0);
        for part in (if text.is_ascii() { b"" } else { text }).split_inclusive(ends_part) {
            if !part.is_ascii() {
                not_ascii += 1;
                if is_convincing_utf8(part) {
                    first = first.or(Some(start));
                    convincing += 1;
                }
            }
            start += part.len();
        }
        first.filter(|_| is_latin || 4 * convincing > not_ascii)
    }
}

/// Valid, and with a Latin letter, a dash, a quotation mark or an emoji, or too long for chance.
fn is_convincing_utf8(part: &[u8]) -> bool {
    let is_usual = |character| matches!(character, '\u{a0}'..='\u{17f}' | '\u{2010}'..='\u{2122}' | '\u{1f300}'..='\u{1faff}');
    str::from_utf8(part).is_ok_and(|text| {
        text.chars().any(is_usual) || part.iter().filter(|byte| !byte.is_ascii()).count() >= 6
    })
}
