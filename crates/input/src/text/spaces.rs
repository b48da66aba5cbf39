//! What `--trim` removes: Unicode's white space, the zero-width space and the byte-order mark.

use std::ops::Range;

/// Of the space that `text` begins with, or 0.
fn space_len(text: &[u8]) -> usize {
    match text {
        [b' ' | b'\t'..=b'\r', ..] => 1,
        [0xc2, 0x85 | 0xa0, ..] => 2,
        [0xe1, 0x9a, 0x80, ..]
        | [0xe2, 0x80, 0x80..=0x8b | 0xa8 | 0xa9 | 0xaf, ..]
        | [0xe2, 0x81, 0x9f, ..]
        | [0xe3, 0x80, 0x80, ..]
        | [0xef, 0xbb, 0xbf, ..] => 3,
        _ => 0,
    }
}

static BEGINS_SPACE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = matches!(byte as u8, b' ' | b'\t'..=b'\r' | 0xc2 | 0xe1..=0xe3 | 0xef);
        byte += 1;
    }
    table
};

#[inline]
pub(crate) fn is_padded(text: &[u8]) -> bool {
    let Some(last) = text.len().checked_sub(1) else { return false };
    let begins = |at: usize| BEGINS_SPACE[usize::from(text[at])];
    // This runs for every key, so most are cleared with a single branch.
    (begins(0) | begins(last) | begins(last.saturating_sub(1)) | begins(last.saturating_sub(2)))
        && trimmed(text).len() < text.len()
}

pub(crate) fn trim(text: &[u8], range: &mut Range<usize>) {
    while let len @ 1.. = space_len(&text[range.clone()]) {
        range.start += len;
    }
    while let Some(len) =
        (1..=range.len().min(3)).find(|&len| space_len(&text[range.end - len..range.end]) == len)
    {
        range.end -= len;
    }
}

pub(crate) fn trimmed(text: &[u8]) -> &[u8] {
    let mut range = 0..text.len();
    trim(text, &mut range);
    &text[range]
}

#[cfg(test)]
mod tests {
    #[test]
    fn exactly_the_spaces_of_unicode_are_trimmed() {
        for character in '\0'..=char::MAX {
            let is_space = character.is_whitespace() || "\u{200b}\u{feff}".contains(character);
            for text in [format!("{character}abcd"), format!("abcd{character}{character}")] {
                assert_eq!(super::is_padded(text.as_bytes()), is_space, "{character:?}");
                assert_eq!(super::trimmed(text.as_bytes()) == b"abcd", is_space);
            }
        }
    }
}
