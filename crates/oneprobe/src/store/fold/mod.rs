//! Unicode's full case folding, for stores that ignore case. Bytes that are not UTF-8 stay.

mod table;

use alloc::vec::Vec;

use table::{EXPANSIONS, RUNS};

const INLINE_BYTES: usize = 62;

/// A folded key, which allocates only if it is long.
pub(super) enum Folded {
    Inline { len: u8, bytes: [u8; INLINE_BYTES] },
    Long(Vec<u8>),
}

impl Folded {
    #[inline]
    pub(super) fn new(key: &[u8]) -> Self {
        let mut bytes = [0; INLINE_BYTES];
        if key.len() <= INLINE_BYTES && key.is_ascii() {
            bytes[..key.len()].copy_from_slice(key);
            bytes.make_ascii_lowercase();
            return Self::Inline { len: key.len() as u8, bytes };
        }
        let mut folded = Self::Inline { len: 0, bytes };
        for chunk in key.utf8_chunks() {
            chunk.valid().chars().for_each(|character| folded.push_folded(character));
            folded.push(chunk.invalid());
        }
        folded
    }

    #[inline]
    fn push_folded(&mut self, character: char) {
        if character.is_ascii() {
            return self.push(&[character.to_ascii_lowercase() as u8]);
        }
        let mut code = u32::from(character);
        let (first, last, step, target) = RUNS[RUNS.partition_point(|run| run.0 <= code) - 1];
        if code <= last && (code - first) & (step - 1) == 0 {
            code = target + (code - first);
        } else if let Ok(index) = EXPANSIONS.binary_search_by_key(&code, |expansion| expansion.0) {
            return self.push(EXPANSIONS[index].1.as_bytes());
        }
        let folded = char::from_u32(code).expect("the table holds characters");
        self.push(folded.encode_utf8(&mut [0; 4]).as_bytes());
    }

    #[inline(always)]
    fn push(&mut self, more: &[u8]) {
        match self {
            Self::Inline { len, bytes } => match bytes[usize::from(*len)..].get_mut(..more.len()) {
                Some(free) => {
                    free.iter_mut().zip(more).for_each(|(place, &byte)| *place = byte);
                    *len += more.len() as u8;
                }
                None => *self = Self::Long([self.as_ref(), more].concat()),
            },
            Self::Long(bytes) => bytes.extend_from_slice(more),
        }
    }
}

impl AsRef<[u8]> for Folded {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        match self {
            Self::Inline { len, bytes } => &bytes[..usize::from(*len)],
            Self::Long(bytes) => bytes,
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::Folded;

    #[test]
    fn every_character_folds_as_in_unicode_16() {
        assert_eq!(caseless::UNICODE_VERSION, (16, 0, 0));
        for character in '\0'..=char::MAX {
            let text = String::from(character);
            let expected = caseless::default_case_fold_str(&text);
            assert_eq!(Folded::new(text.as_bytes()).as_ref(), expected.as_bytes(), "{character:?}");
            // A key that is folded already stores no spelling.
            assert_eq!(Folded::new(expected.as_bytes()).as_ref(), expected.as_bytes());
        }
    }

    #[test]
    fn long_keys_and_other_bytes_survive() {
        for count in 0..70 {
            let key = ["A".repeat(count).as_bytes(), b"\xff\xc3", "ẞΣ".as_bytes()].concat();
            let folded = ["a".repeat(count).as_bytes(), b"\xff\xc3", "ssσ".as_bytes()].concat();
            assert_eq!(Folded::new(&key).as_ref(), folded);
            assert_eq!(Folded::new(&key[..count]).as_ref(), &folded[..count]);
        }
    }
}
