//! Splits a delimited row into fields.
//!
//! This is RFC 4180, except that a field which only begins with a quote, such as
//! `"Weird Al" Yankovic`, is kept as it was typed. CSV libraries drop such quotes in silence.

use std::ops::Range;

use memchr::{memchr, memchr3};

use crate::error::{Cause, Fault};
use crate::text::lines::{break_len, count_breaks};

/// As many as a store can have. Each field costs memory, however short it is.
const MOST_FIELDS: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    pub(crate) delimiter: u8,
    pub(crate) has_quotes: bool,
    /// Spaces before a field are no part of it.
    pub(crate) is_padded: bool,
}

/// What the quotes of a row mean.
#[derive(Default)]
pub(super) struct Quoting {
    /// The fields that were in quotes.
    pub(super) fields: Vec<usize>,
    pub(super) has_doubled: bool,
    pub(super) has_stray: bool,
    /// Within the quotes.
    pub(super) breaks: u64,
}

pub(super) enum Split {
    /// Its length, without and with the line break.
    Row(usize, usize),
    /// The text ends first; if within quotes, on which line they opened.
    Unfinished(Option<u64>),
}

enum Quoted {
    /// Where the closing quote is, and where the field ends.
    Closed(usize, usize),
    /// Where the quote is that should have closed it.
    Stray(usize),
    Open,
}

impl Dialect {
    /// Splits the row that starts `text` on `line`. Quotes within `fields` are still doubled.
    #[inline(always)]
    pub(super) fn split(
        self,
        text: &[u8],
        is_complete: bool,
        line: u64,
        fields: &mut Vec<Range<usize>>,
        quoting: &mut Quoting,
    ) -> Result<Split, Fault> {
        fields.clear();
        quoting.fields.clear();
        (quoting.has_doubled, quoting.has_stray, quoting.breaks) = (false, false, 0);
        let mut start = 0;
        loop {
            if self.is_padded {
                start = self.after_spaces(text, start);
            }
            let end = if self.has_quotes && text.get(start) == Some(&b'"') {
                let line = line + quoting.breaks;
                match self.push_quoted(text, start, line, fields, quoting)? {
                    Some(end) => end,
                    None if is_complete => return Err(Cause::UnclosedQuote.at(line)),
                    None => return Ok(Split::Unfinished(Some(line))),
                }
            } else {
                let end = self.end_of_field(text, start);
                fields.push(start..end);
                end
            };
            match text.get(end) {
                Some(&byte) if byte == self.delimiter => start = end + 1,
                None if !is_complete => return Ok(Split::Unfinished(None)),
                _ => return Ok(Split::Row(end, end + break_len(&text[end..]))),
            }
            if fields.len() > MOST_FIELDS {
                return Err(Cause::TooManyColumns(MOST_FIELDS).at(line));
            }
        }
    }

    #[inline(always)]
    fn end_of_field(self, text: &[u8], from: usize) -> usize {
        memchr3(self.delimiter, b'\n', b'\r', &text[from..]).map_or(text.len(), |len| from + len)
    }

    fn after_spaces(self, text: &[u8], from: usize) -> usize {
        let is_space = |&&byte: &&u8| byte == b' ' && byte != self.delimiter;
        from + text[from..].iter().take_while(is_space).count()
    }

    /// Returns where the field ends, unless the quote stays open.
    #[inline(never)]
    fn push_quoted(
        self,
        text: &[u8],
        start: usize,
        line: u64,
        fields: &mut Vec<Range<usize>>,
        quoting: &mut Quoting,
    ) -> Result<Option<usize>, Fault> {
        match self.find_closing(text, start + 1, &mut quoting.has_doubled) {
            Quoted::Closed(quote, end) => {
                quoting.breaks += count_breaks(&text[start..quote]);
                quoting.fields.push(fields.len());
                fields.push(start + 1..quote);
                Ok(Some(end))
            }
            Quoted::Stray(quote) => {
                if let breaks @ 1.. = count_breaks(&text[start..quote]) {
                    return Err(Cause::StrayQuote(line + breaks).at(line));
                }
                quoting.has_stray = true;
                let end = self.end_of_field(text, quote);
                fields.push(start..end);
                Ok(Some(end))
            }
            Quoted::Open => Ok(None),
        }
    }

    /// A quote at the very end of an incomplete text counts as closing; the row is unfinished then.
    fn find_closing(self, text: &[u8], mut from: usize, has_doubled: &mut bool) -> Quoted {
        while let Some(len) = memchr(b'"', &text[from..]) {
            let quote = from + len;
            if text.get(quote + 1) == Some(&b'"') {
                (from, *has_doubled) = (quote + 2, true);
                continue;
            }
            let end = self.after_spaces(text, quote + 1);
            return match text.get(end) {
                None | Some(b'\n' | b'\r') => Quoted::Closed(quote, end),
                Some(&byte) if byte == self.delimiter => Quoted::Closed(quote, end),
                Some(_) => Quoted::Stray(quote),
            };
        }
        Quoted::Open
    }
}

/// Halves the doubled quotes of a field in place.
pub(super) fn undouble(text: &mut [u8], field: &mut Range<usize>) {
    let (mut read, mut written) = (field.start, field.start);
    while read < field.end {
        let len = memchr(b'"', &text[read..field.end]).map_or(field.end - read, |len| len + 1);
        text.copy_within(read..read + len, written);
        (read, written) = (read + len + 1, written + len);
    }
    field.end = written;
}
