//! A hasher that has done the work for one string beforehand.
//!
//! That work can then be inlined into the caller while `Hash::hash` stays small. The result is a
//! plain [`Stream`]'s, whatever is written.

use core::hash::Hasher;

use super::bytes::string_word;
use super::secret::Table;
use super::stream::{Stream, forward_writes};

pub(super) struct Primed<'a> {
    pub(super) stream: Stream<&'static Table>,
    expected: &'a [u8],
    word: u64,
}

impl<'a> Primed<'a> {
    #[inline(always)]
    pub(super) fn new(table: &'static Table, expected: &'a [u8]) -> Self {
        Self { stream: Stream::new(table), expected, word: string_word(table, expected) }
    }
}

impl Hasher for Primed<'_> {
    forward_writes!(integers);

    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        if core::ptr::eq(bytes, self.expected) {
            self.stream.push_string(self.word, bytes.len());
        } else {
            self.stream.write(bytes);
        }
    }

    fn finish(&self) -> u64 {
        self.stream.finish()
    }
}
