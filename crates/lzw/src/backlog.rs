//! Output that waits for room.

use alloc::boxed::Box;
use alloc::vec;

#[derive(Clone)]
pub(crate) struct Backlog {
    bytes: Box<[u8]>,
    start: usize,
    end: usize,
}

impl Backlog {
    pub(crate) fn new(capacity: usize) -> Self {
        Self { bytes: vec![0; capacity].into(), start: 0, end: 0 }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.start == self.end
    }

    pub(crate) fn clear(&mut self) {
        (self.start, self.end) = (0, 0);
    }

    /// Where to write. [`commit`](Self::commit) adds what was written.
    pub(crate) fn room(&mut self) -> &mut [u8] {
        &mut self.bytes[self.end..]
    }

    pub(crate) fn commit(&mut self, count: usize) {
        self.end += count;
    }

    /// Moves as many bytes as fit, and counts them.
    pub(crate) fn drain(&mut self, output: &mut [u8]) -> usize {
        let count = output.len().min(self.end - self.start);
        output[..count].copy_from_slice(&self.bytes[self.start..][..count]);
        self.start += count;
        if self.is_empty() {
            self.clear();
        }
        count
    }
}
