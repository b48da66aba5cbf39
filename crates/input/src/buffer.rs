//! The unread text of an input, in one piece. A reader that finds its record incomplete asks for
//! more and starts the record again; the piece doubles each time, so that stays linear.

use std::ops::Range;

use crate::error::{Cause, Fault};
use crate::pieces::SAMPLE_BYTES;
use crate::text::{Decoder, lines};

pub(crate) struct Buffer<'a> {
    pub(crate) decoder: Decoder<'a>,
    bytes: Vec<u8>,
    /// Ends in a CR only at the end of the input, since an LF might follow.
    unread: Range<usize>,
    has_more: bool,
    /// Waits until the text before it has been used.
    failure: Option<Cause>,
    /// Where the unread text starts.
    pub(crate) line: u64,
    pub(crate) max_record: u64,
}

impl<'a> Buffer<'a> {
    pub(crate) fn new(decoder: Decoder<'a>, max_record: u64) -> Self {
        let (bytes, unread) = (Vec::new(), 0..0);
        Self { decoder, bytes, unread, has_more: true, failure: None, line: 1, max_record }
    }

    #[inline]
    pub(crate) fn unread(&self) -> &[u8] {
        &self.bytes[self.unread.clone()]
    }

    /// Whether the unread text is all that is left.
    #[inline]
    pub(crate) fn is_complete(&self) -> bool {
        !self.has_more && self.failure.is_none()
    }

    /// Moves past `len` bytes with `breaks` line breaks, and returns where they start.
    #[inline]
    pub(crate) fn take(&mut self, len: usize, breaks: u64) -> usize {
        self.unread.start += len;
        self.line += breaks;
        self.unread.start - len
    }

    /// As `take`, counting the breaks. It must not part a CRLF.
    #[inline]
    pub(crate) fn take_text(&mut self, len: usize) -> usize {
        self.take(len, lines::count_breaks(&self.unread()[..len]))
    }

    /// Text that was taken, until more is read.
    #[inline]
    pub(crate) fn taken(&self, range: Range<usize>) -> &[u8] {
        &self.bytes[range]
    }

    /// Reads more, because the unread text is only the start of a record.
    #[inline(never)]
    pub(crate) fn grow(&mut self) -> Result<(), Fault> {
        let len = self.unread.len();
        self.check_length(len as u64)?;
        self.read_up_to(((2 * len as u64).min(self.max_record) as usize).max(len) + 1);
        match self.failure.take_if(|_| self.unread.len() == len) {
            Some(cause) => Err(cause.at(self.line + lines::count_breaks(self.unread()))),
            None => Ok(()),
        }
    }

    /// Of the record that starts the unread text.
    #[inline]
    pub(crate) fn check_length(&self, len: u64) -> Result<(), Fault> {
        if len > self.max_record {
            Err(Cause::TooLong(self.max_record).at(self.line))
        } else {
            Ok(())
        }
    }

    /// Reads until `len` bytes are unread, and tells whether the input had as many.
    #[inline]
    pub(crate) fn require(&mut self, len: u64) -> Result<bool, Fault> {
        while (self.unread.len() as u64) < len && !self.is_complete() {
            self.grow()?;
        }
        Ok(self.unread.len() as u64 >= len)
    }

    /// Makes the unread text long enough to judge the input by.
    pub(crate) fn read_sample(&mut self) {
        self.read_up_to(SAMPLE_BYTES);
    }

    /// Moves past the bytes that `is_skipped`, and returns the next.
    #[inline]
    pub(crate) fn skip_while(
        &mut self,
        is_skipped: impl Fn(u8) -> bool,
    ) -> Result<Option<u8>, Fault> {
        loop {
            let unread = self.unread();
            match unread.iter().position(|&byte| !is_skipped(byte)) {
                Some(0) => return Ok(Some(unread[0])),
                Some(len) => drop(self.take_text(len)),
                None => {
                    self.take_text(unread.len());
                    if !self.require(1)? {
                        return Ok(None);
                    }
                }
            }
        }
    }

    /// The length of the next line, without and with its break.
    #[inline]
    pub(crate) fn next_line(&mut self) -> Result<Option<(usize, usize)>, Fault> {
        loop {
            let len = self.unread.len();
            match lines::first(self.unread()) {
                Some(lens) => return Ok(Some(lens)),
                None if self.is_complete() => return Ok((len > 0).then_some((len, len))),
                None => self.grow()?,
            }
        }
    }

    fn read_up_to(&mut self, len: usize) {
        self.bytes.drain(..self.unread.start);
        self.unread = 0..self.unread.len();
        while self.has_more && self.unread.end < len {
            let outcome = self.decoder.append_to(&mut self.bytes);
            self.has_more = matches!(outcome, Ok(true));
            self.failure = outcome.err();
            // Old DOS programs end a file with Ctrl-Z.
            let has_end_mark = matches!(self.bytes[..], [0x1a] | [.., b'\n' | b'\r', 0x1a]);
            if has_end_mark && self.is_complete() && self.decoder.is_text() {
                self.bytes.pop();
            }
            let is_unsettled = self.has_more && self.bytes.ends_with(b"\r");
            self.unread.end = self.bytes.len() - usize::from(is_unsettled);
        }
    }
}
