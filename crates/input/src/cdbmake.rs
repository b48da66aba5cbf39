//! The text that cdbmake reads: `+3,5:key->value` and a line break for each record, with lengths in
//! bytes, and then an empty line.

use std::ops::Range;

use crate::buffer::Buffer;
use crate::error::{Cause, Fault};
use crate::row::Record;
use crate::text::lines;

const ARROW: &[u8] = b"->";

/// `+`, two numbers and their marks.
const MOST_PREFIX_BYTES: usize = 3 + 2 * MOST_DIGITS;
const MOST_DIGITS: usize = 18;

#[derive(Default)]
pub(crate) struct Cdbmake {
    lacks_empty_line: bool,
}

/// Where the key and the value lie, as the lengths at the start of `text` say.
fn key_and_value(text: &[u8]) -> Option<[Range<u64>; 2]> {
    let mut rest = text.strip_prefix(b"+")?;
    let mut number = |mark: u8| {
        let len = rest.iter().take(MOST_DIGITS).take_while(|byte| byte.is_ascii_digit()).count();
        let digits = rest.split_off(..len)?;
        rest = rest.strip_prefix(&[mark])?;
        str::from_utf8(digits).ok()?.parse::<u64>().ok()
    };
    let (key_len, value_len) = (number(b',')?, number(b':')?);
    let key = (text.len() - rest.len()) as u64;
    let value = key + key_len + ARROW.len() as u64;
    Some([key..key + key_len, value..value + value_len])
}

pub(crate) fn begins(head: &[u8]) -> bool {
    let has_arrow = memchr::memmem::find(head, ARROW).is_some();
    key_and_value(head).is_some_and(|[key, _]| has_arrow || key.end >= head.len() as u64)
}

impl Cdbmake {
    pub(crate) fn advance(
        &mut self,
        buffer: &mut Buffer,
        record: &mut Record,
    ) -> Result<bool, Fault> {
        let line = buffer.line;
        if buffer.skip_while(|byte| matches!(byte, b'\n' | b'\r'))?.is_none() {
            self.lacks_empty_line = buffer.line == line;
            return Ok(false);
        }
        record.line = buffer.line;
        let bad = |problem| Cause::BadCdbmake(problem).at(record.line);
        buffer.require((MOST_PREFIX_BYTES as u64).min(buffer.max_record))?;
        let [key, value] =
            key_and_value(buffer.unread()).ok_or_else(|| bad("the two lengths are missing"))?;
        buffer.check_length(value.end)?;
        buffer.require(value.end + 1)?;
        let (text, after) = (usize::try_from(value.end).ok())
            .and_then(|len| buffer.unread().split_at_checked(len))
            .ok_or_else(|| bad("the file ends within the record"))?;
        let [key, value] = [key, value].map(|range| range.start as usize..range.end as usize);
        if &text[key.end..value.start] != ARROW {
            return Err(bad("the key does not have the length given, in bytes"));
        }
        let (len, break_len) = (text.len(), lines::break_len(after));
        if break_len == 0 && !after.is_empty() {
            return Err(bad("the value does not have the length given, in bytes"));
        }
        let start = buffer.take_text(len + break_len);
        record.written = start..start + len;
        record.cells.clear();
        record.cells.extend([key, value]);
        Ok(true)
    }

    pub(crate) fn note(&self) -> Option<String> {
        self.lacks_empty_line.then(|| {
            "the empty line that ends cdbmake text is missing, so it may be cut off".into()
        })
    }
}
