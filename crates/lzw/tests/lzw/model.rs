//! LZW as the specifications word it, one bit and one string at a time.

use std::collections::HashMap;

/// Pairs of a code and its width, as bytes.
pub(crate) fn pack(codes: impl IntoIterator<Item = (usize, u32)>, is_high_first: bool) -> Vec<u8> {
    let place = |index: u32, width: u32| if is_high_first { width - 1 - index } else { index };
    let spell =
        |(code, width)| (0..width).map(move |index| (code >> place(index, width) & 1usize) as u8);
    let bits = Vec::from_iter(codes.into_iter().flat_map(spell));
    let byte = |bits: &[u8]| bits.iter().zip(0..).map(|(bit, index)| bit << place(index, 8)).sum();
    bits.chunks(8).map(byte).collect()
}

/// The codes of `plain` in a table that is never cleared and whose new entries are `entries`.
pub(crate) fn codes(plain: &[u8], entries: std::ops::Range<usize>) -> Vec<usize> {
    let (mut table, mut free, mut codes) = (HashMap::new(), entries, Vec::<usize>::new());
    for &byte in plain {
        match codes.last_mut() {
            Some(last) if table.contains_key(&(*last, byte)) => *last = table[&(*last, byte)],
            last => {
                table.extend(last.and_then(|last| Some(((*last, byte), free.next()?))));
                codes.push(byte.into());
            }
        }
    }
    codes
}

/// A GIF, TIFF or PDF stream with one clear code, however full its table gets.
pub(crate) fn image(plain: &[u8], size: u32, is_high_first: bool, is_early: bool) -> Vec<u8> {
    let (clear, mut width) = (1 << size, size + 1);
    let mut written = vec![(clear, width)];
    let codes = codes(plain, clear + 2..4096).into_iter().chain([clear + 1]);
    for (code, entry) in codes.zip(clear + 2..) {
        written.push((code, width));
        width += u32::from(width < 12 && entry + usize::from(is_early) >= 1 << width);
    }
    pack(written, is_high_first)
}

/// A `.Z` file with no clear code, whose table ends at `entries` and whose codes at `widest`.
pub(crate) fn z(plain: &[u8], flags: u8, entries: usize, widest: u32) -> Vec<u8> {
    let (first, mut width, mut written) = (256 + usize::from(flags >> 7), 9, Vec::new());
    for (code, entry) in codes(plain, first..entries).into_iter().zip(first..) {
        if width < widest && entry > 1 << width {
            written.resize(written.len().next_multiple_of(8), (0, width));
            width += 1;
        }
        written.push((code, width));
    }
    [vec![0x1f, 0x9d, flags], pack(written, false)].concat()
}
