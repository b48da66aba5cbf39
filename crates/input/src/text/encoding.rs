//! The encoding that the user names, or that the first bytes of a file show.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::error::Cause;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    Detect,
    Binary,
    Named(&'static Encoding),
}

impl Choice {
    pub(crate) fn of(name: Option<&str>) -> Result<Self, Cause> {
        let Some(name) = name else { return Ok(Self::Detect) };
        let lower = name.trim().to_ascii_lowercase();
        let bare = lower.replace(['-', '_', ' '], "");
        // The names that Python, iconv and Windows use, where the web's differ.
        let label = match bare.as_str() {
            "binary" => return Ok(Self::Binary),
            "utf8sig" | "utf8bom" | "cp65001" => "utf-8",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "cp874" => "windows-874",
            "cp932" | "shiftjis" => "shift_jis",
            "cp936" => "gbk",
            "cp949" | "euckr" => "euc-kr",
            "cp950" => "big5",
            "eucjp" => "euc-jp",
            "macroman" => "macintosh",
            "maccyrillic" => "x-mac-cyrillic",
            "latin9" => "iso-8859-15",
            other => other,
        };
        let dashed = lower.replace('_', "-");
        let known = |label: &&str| Encoding::for_label_no_replacement(label.as_bytes());
        let encoding = [&lower, &dashed, label].iter().find_map(known);
        encoding.map(Self::Named).ok_or_else(|| Cause::UnknownEncoding(name.into()))
    }
}

/// Without a byte-order mark, UTF-16 shows in the zeros beside ASCII characters. Padding with NUL
/// is as common at odd places as at even ones.
pub(super) fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let units = head.as_chunks::<2>().0;
    let ascii = |low: usize| {
        let is_ascii = |unit: &&[u8; 2]| {
            unit[1 - low] == 0 && matches!(unit[low], b'\t' | b'\n' | b'\r' | b' '..=b'~')
        };
        units.iter().filter(is_ascii).count()
    };
    // A line break of one byte has no zero beside it.
    let bare_breaks = (0..head.len())
        .filter(|&at| head[at] == b'\n' && head.get(at ^ 1).is_some_and(|&other| other != 0))
        .count();
    let padding = units.iter().filter(|&&unit| unit == [0, 0]).count();
    let stands_out = |ours: usize, theirs: usize| {
        ours >= 2 && ours > 3 * (theirs + bare_breaks + padding) && 16 * ours >= units.len()
    };
    let (little, big) = (ascii(0), ascii(1));
    stands_out(little, big).then_some(UTF_16LE).or(stands_out(big, little).then_some(UTF_16BE))
}
