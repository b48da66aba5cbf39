//! Lines end in LF, CRLF or CR.

/// The length of the first line, without and with its break. `None` if it has no break.
#[inline]
pub(crate) fn first(text: &[u8]) -> Option<(usize, usize)> {
    let len = memchr::memchr2(b'\n', b'\r', text)?;
    Some((len, len + break_len(&text[len..])))
}

/// Of the break that `text` begins with.
#[inline]
pub(crate) fn break_len(text: &[u8]) -> usize {
    match text {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// Each line with its break, if it has one.
pub(crate) fn split(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let len = first(text).map_or(text.len(), |(_, len)| len);
        text.split_off(..len).filter(|line| !line.is_empty())
    })
}

#[inline]
pub(crate) fn count_breaks(text: &[u8]) -> u64 {
    let breaks = memchr::memchr2_iter(b'\n', b'\r', text);
    breaks.filter(|&at| break_len(&text[at..]) == 1).count() as u64
}

pub(crate) fn is_comment(line: &[u8]) -> bool {
    line.starts_with(b"#") || line.starts_with(b"//")
}

#[inline]
pub(crate) fn is_blank(line: &[u8]) -> bool {
    line.trim_ascii_start().is_empty()
}
