//! Keys as users give them to `get`: on lines, with tabs between their parts.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader};

use anyhow::{Context, Result};
use encoding_rs_io::DecodeReaderBytes;
use oneprobe::store::Schema;

const READ_BYTES: usize = 1 << 16;
const CANNOT_READ: &str = "cannot read standard input";

/// Gives `answer` all the whole lines of each read as a batch, before waiting for more.
pub(super) fn from_standard_input(mut answer: impl FnMut(&[&[u8]]) -> Result<()>) -> Result<()> {
    let mut input: Box<dyn BufRead> =
        Box::new(BufReader::with_capacity(READ_BYTES, io::stdin().lock()));
    match input.fill_buf().context(CANNOT_READ)? {
        [] => return Ok(()),
        [0xef, 0xbb, 0xbf, ..] => input.consume(3),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
            input = Box::new(BufReader::new(DecodeReaderBytes::new(input)))
        }
        _ => {}
    }
    let (mut text, mut is_after_cr) = (Vec::new(), false);
    loop {
        let read = input.fill_buf().context(CANNOT_READ)?;
        let (count, searched) = (read.len(), text.len());
        text.extend_from_slice(read);
        input.consume(count);

        let (mut lines, mut start) = (Vec::new(), 0);
        for end in memchr::memchr2_iter(b'\n', b'\r', &text[searched..]).map(|at| searched + at) {
            if !(is_after_cr && end == start && text[end] == b'\n') {
                lines.push(&text[start..end]);
            }
            (start, is_after_cr) = (end + 1, text[end] == b'\r');
        }
        lines.extend((count == 0 && start < text.len()).then(|| &text[start..]));
        answer(&lines)?;
        if count == 0 {
            return Ok(());
        }
        text.drain(..start);
    }
}

/// The key as the store has it. With the wrong number of parts it matches none.
#[inline]
pub(super) fn packed<'a>(typed: &'a [u8], schema: &Schema) -> Cow<'a, [u8]> {
    if schema.key_parts() == 1 {
        return typed.into();
    }
    let (parts, mut key) = (typed.split(|&byte| byte == b'\t'), Vec::with_capacity(typed.len()));
    if parts.clone().count() > schema.key_parts() {
        Schema::pack_key(quoted_parts(typed), &mut key);
    } else {
        Schema::pack_key(parts, &mut key);
    }
    key.into()
}

/// Where a part has a tab of its own, the key is written as a row of TSV.
fn quoted_parts(typed: &[u8]) -> Vec<Vec<u8>> {
    let (mut parts, mut part, mut in_quotes) = (Vec::new(), Vec::new(), false);
    let mut bytes = typed.iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' if in_quotes && bytes.next_if_eq(&b'"').is_some() => part.push(byte),
            b'"' if in_quotes || part.is_empty() => in_quotes = !in_quotes,
            b'\t' if !in_quotes => parts.push(std::mem::take(&mut part)),
            _ => part.push(byte),
        }
    }
    parts.push(part);
    parts
}
