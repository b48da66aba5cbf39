//! One key a line.

use crate::buffer::Buffer;
use crate::error::Fault;
use crate::row::Record;
use crate::text::{lines, spaces};

pub(crate) const COLUMNS: [&str; 1] = ["key"];

#[inline]
pub(crate) fn advance(buffer: &mut Buffer, record: &mut Record, trim: bool) -> Result<bool, Fault> {
    while let Some((len, with_break)) = buffer.next_line()? {
        buffer.check_length(len as u64)?;
        let (text, mut word) = (&buffer.unread()[..len], 0..len);
        if trim {
            spaces::trim(text, &mut word);
        }
        let is_blank = lines::is_blank(&text[word.clone()]);
        record.line = buffer.line;
        let start = buffer.take(with_break, 1);
        if !is_blank {
            record.written = start..start + len;
            record.cells.clear();
            record.cells.push(word);
            return Ok(true);
        }
    }
    Ok(false)
}
