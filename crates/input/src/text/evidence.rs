//! The words that tell which code page a file is in.
//!
//! chardetng is made for running text. A table may have only a few names, or only signs such as
//! `£`, and there it often misses windows-1252, by far the commonest. Two checks make up for that.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_8859_2, WINDOWS_1250, WINDOWS_1252};

/// The detector is slow, and this much settles it.
const MOST_BYTES: usize = 1 << 16;

/// French, German, Spanish, Portuguese, Italian, Dutch, Swedish and Danish.
const WESTERN_ALPHABETS: [&str; 8] =
    ["àâçèéêëîïôœùû", "äöüßé", "áéíñóúü", "àáâãçéêíóôõú", "àèéìòù", "éèëïöü", "åäöé", "åæøé"];

/// Polish, Czech, Slovak, Hungarian, Croatian and Romanian.
const CENTRAL_ALPHABETS: [&str; 6] =
    ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"];

pub(super) struct Evidence {
    detector: EncodingDetector,
    /// Each counts once, so that a name in every row does not use up the room.
    phrases: BTreeSet<Vec<u8>>,
    room: usize,
    /// Of each byte above ASCII, in the phrases that have more than signs.
    counts: [usize; 128],
    /// Those that stand where no Western language would have them.
    misplaced: usize,
}

/// No legacy encoding has a byte below `0` inside a character.
pub(super) fn is_between_characters(byte: u8) -> bool {
    byte < b'0'
}

pub(super) fn is_latin(encoding: &'static Encoding) -> bool {
    encoding.is_single_byte() && character(encoding, 0xe4) == 'ä'
}

impl Evidence {
    pub(super) fn new() -> Self {
        let detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        Self {
            detector,
            phrases: BTreeSet::new(),
            room: MOST_BYTES,
            counts: [0; 128],
            misplaced: 0,
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.room == 0
    }

    /// Tells whether `text` had anything new.
    pub(super) fn add(&mut self, text: &[u8]) -> bool {
        let ends_phrase =
            |&byte: &u8| (is_between_characters(byte) && byte != b' ') || byte == b';';
        let (room, mut phrases) =
            (self.room, text.split(ends_phrase).filter(|part| !part.is_ascii()));
        while !self.is_full()
            && let Some(phrase) = phrases.next()
        {
            let phrase = &phrase[..phrase.len().min(self.room)];
            let is_signs =
                (0..phrase.len()).all(|at| phrase[at].is_ascii() || is_western_sign(phrase, at));
            // Prices are all different, and would leave no room for words.
            let is_wanted = !is_signs || self.phrases.len() < 100;
            if !is_wanted || self.phrases.contains(phrase) {
                continue;
            }
            self.phrases.insert(phrase.into());
            self.room -= phrase.len();
            if !is_signs {
                let high = phrase.iter().filter_map(|byte| byte.checked_sub(0x80));
                high.for_each(|byte| self.counts[usize::from(byte)] += 1);
                self.misplaced +=
                    (0..phrase.len()).filter(|&at| is_misplaced(&phrase[at..])).count();
                self.detector.feed(phrase, false);
                // The last may have been cut within a character.
                self.detector.feed(if self.is_full() { b"" } else { b" " }, false);
            }
        }
        self.room < room
    }

    pub(super) fn best(&self) -> &'static Encoding {
        let detected = self.detector.guess(None, Utf8Detection::Deny);
        let is_central = [WINDOWS_1250, ISO_8859_2].contains(&detected);
        let western_fit = self.fit(WINDOWS_1252, &WESTERN_ALPHABETS).saturating_sub(self.misplaced);
        let is_western = self.counts == [0; 128]
            || (is_central && western_fit >= self.fit(detected, &CENTRAL_ALPHABETS));
        if is_western { WINDOWS_1252 } else { detected }
    }

    /// How many of the letters, read in `encoding`, the best of `alphabets` has.
    fn fit(&self, encoding: &'static Encoding, alphabets: &[&str]) -> usize {
        let in_alphabet = |alphabet: &&str| {
            let capitals = alphabet.to_uppercase();
            let has = |byte| {
                [*alphabet, &capitals]
                    .iter()
                    .any(|letters| letters.contains(character(encoding, byte)))
            };
            (0x80..=0xff)
                .zip(self.counts)
                .filter(|&(byte, count)| count > 0 && has(byte))
                .map(|(_, count)| count)
                .sum()
        };
        alphabets.iter().map(in_alphabet).max().unwrap_or(0)
    }

    /// A phrase as `encoding` reads it: if there is one, a phrase that its usual rival reads otherwise.
    pub(super) fn example(&self, encoding: &'static Encoding) -> String {
        let rival = if encoding == WINDOWS_1252 { WINDOWS_1250 } else { WINDOWS_1252 };
        let read =
            |encoding: &'static Encoding, phrase| encoding.decode_without_bom_handling(phrase).0;
        let differing = |phrase| {
            let (ours, theirs) = (read(encoding, phrase), read(rival, phrase));
            Some((ours.chars().zip(theirs.chars()).position(|(a, b)| a != b)?, ours))
        };
        let any = || {
            let text = read(encoding, self.phrases.first()?);
            Some((text.chars().position(|character| !character.is_ascii())?, text))
        };
        let (at, text) = self
            .phrases
            .iter()
            .find_map(|phrase| differing(phrase))
            .or_else(any)
            .unwrap_or_default();
        text.chars().skip(at.saturating_sub(20)).take(40).collect::<String>().trim().into()
    }
}

fn character(encoding: &'static Encoding, byte: u8) -> char {
    encoding.decode_without_bom_handling(&[byte]).0.chars().next().unwrap_or_default()
}

/// Whether `text` begins with a letter of windows-1252 before one that it does not go with. The
/// same bytes are `ń`, `ă`, `ę` and `č` in Central Europe.
fn is_misplaced(text: &[u8]) -> bool {
    let is_before = |letters: &[u8]| {
        text.get(1).is_some_and(|next| letters.contains(&next.to_ascii_lowercase()))
    };
    match text[0] | 0x20 {
        0xf1 => !is_before(b"aeiou\xe1\xe9\xed\xf3\xfa"),
        0xe3 => !is_before(b"eo"),
        0xea => !is_before(b"clmnpstv"),
        0xe8 => is_before(b"aikou"),
        _ => false,
    }
}

/// Whether the byte is a sign in windows-1252, and stands where such a sign would.
fn is_western_sign(phrase: &[u8], at: usize) -> bool {
    let (before, after) = (&phrase[..at], &phrase[at + 1..]);
    let word_before = before.rsplit(|byte| !byte.is_ascii_alphabetic()).next().unwrap_or_default();
    let word_after = after.split(|byte| !byte.is_ascii_alphabetic()).next().unwrap_or_default();
    let is_alone = before.last().into_iter().chain(after.first()).all(u8::is_ascii);
    is_alone
        && match character(WINDOWS_1252, phrase[at]) {
            'µ' => {
                word_before.is_empty()
                    && [&b"g"[..], b"l", b"L", b"m", b"M", b"s", b"S", b"F", b"mol"]
                        .contains(&word_after)
            }
            '²' | '³' => {
                word_after.is_empty()
                    && [&b""[..], b"m", b"cm", b"mm", b"km", b"ft"].contains(&word_before)
            }
            '°' => word_before.len() <= 1 && word_after.len() <= 1,
            '®' | '™' | '\u{a0}' => word_after.is_empty(),
            '£' | '¥' | '€' | '¢' | '¼' | '½' | '¾' | '±' | '×' | '÷' | '§' | '©' | '–' | '—' => {
                word_before.is_empty() && word_after.is_empty()
            }
            _ => false,
        }
}
