//! `.Z` on several threads.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::num::NonZero;
use std::io::{self, BufRead, Read, Write};
use std::thread;

use crate::{Codec, Dialect, Encoder};

const BLOCK_BYTES: usize = 4 << 20;

/// Writes `source` to `sink` as a `.Z` file with codes of up to `bits`, in blocks of 4 MiB.
///
/// A clear code stands between the blocks, so any reader of `.Z` takes the file. It is the same for
/// any number of `threads`, and each of them needs up to 12 MiB.
pub fn compress_in_parallel(
    mut source: impl BufRead,
    mut sink: impl Write,
    bits: u8,
    threads: NonZero<usize>,
) -> io::Result<()> {
    let dialect =
        Dialect::z(bits).map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
    thread::scope(|scope| {
        let mut running = VecDeque::new();
        let (mut is_first, mut is_last) = (true, false);
        while !is_last {
            let mut block = Vec::with_capacity(BLOCK_BYTES);
            (&mut source).take(BLOCK_BYTES as u64).read_to_end(&mut block)?;
            is_last = block.len() < BLOCK_BYTES || is_at_end(&mut source)?;
            let oldest = if running.len() == threads.get() { running.pop_front() } else { None };
            let finished = oldest.map(result).transpose()?;
            let mut encoder = Encoder::new(dialect.clone()).for_block(is_first, is_last);
            let work = move || Ok(encoder.convert(&block)?);
            running.push_back(thread::Builder::new().spawn_scoped(scope, work)?);
            sink.write_all(&finished.unwrap_or_default())?;
            is_first = false;
        }
        running.into_iter().try_for_each(|worker| sink.write_all(&result(worker)?))?;
        sink.flush()
    })
}

fn result(worker: thread::ScopedJoinHandle<io::Result<Vec<u8>>>) -> io::Result<Vec<u8>> {
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

fn is_at_end(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        match source.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => return outcome.map(<[u8]>::is_empty),
        }
    }
}
