//! `.Z` on several threads.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::num::NonZero;
use std::io::{self, BufRead, Read, Write};
use std::thread;

use crate::{Codec, Dialect, Encoder, Error};

const BLOCK_BYTES: usize = 4 << 20;

/// What a thread works with. It serves many blocks, since new memory is slow.
struct Job {
    encoder: Encoder,
    block: Vec<u8>,
    packed: Vec<u8>,
}

impl Job {
    fn run(mut self) -> Result<Self, Error> {
        self.packed.clear();
        self.encoder.convert_into(&self.block, &mut self.packed).map(|()| self)
    }
}

/// Writes `source` to `sink` as a `.Z` file with codes of up to `bits`, in blocks of 4 MiB.
///
/// A clear code stands between the blocks, so any reader of `.Z` takes the file. It is the same for
/// any number of `threads`, and each of them holds one block and its result.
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
            let oldest = if running.len() == threads.get() { running.pop_front() } else { None };
            let mut job = match oldest {
                Some(worker) => finish(worker, &mut sink)?,
                None => Job {
                    encoder: Encoder::new(dialect.clone()),
                    block: Vec::with_capacity(BLOCK_BYTES),
                    packed: Vec::new(),
                },
            };
            job.block.clear();
            (&mut source).take(BLOCK_BYTES as u64).read_to_end(&mut job.block)?;
            is_last = job.block.len() < BLOCK_BYTES || is_at_end(&mut source)?;
            job.encoder.set_block(is_first, is_last);
            running.push_back(thread::Builder::new().spawn_scoped(scope, || job.run())?);
            is_first = false;
        }
        running.into_iter().try_for_each(|worker| finish(worker, &mut sink).map(drop))?;
        sink.flush()
    })
}

fn finish(
    worker: thread::ScopedJoinHandle<Result<Job, Error>>,
    sink: &mut impl Write,
) -> io::Result<Job> {
    let job = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
    sink.write_all(&job.packed).map(|()| job)
}

fn is_at_end(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        match source.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => return outcome.map(<[u8]>::is_empty),
        }
    }
}
