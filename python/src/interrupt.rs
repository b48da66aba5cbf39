//! Noticing Ctrl-C during work that has released the GIL.

use std::io::{self, Read};
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// Taking the GIL from a busy thread costs 5 ms.
const INTERVAL: Duration = Duration::from_millis(100);
const ROWS_A_LOOK: u32 = 256;

pub struct Signals {
    last_check: Instant,
    rows: u32,
}

impl Signals {
    pub fn new() -> Self {
        Self { last_check: Instant::now(), rows: 0 }
    }

    pub fn check(&mut self) -> PyResult<()> {
        if self.last_check.elapsed() >= INTERVAL {
            Python::attach(|py| py.check_signals())?;
            self.last_check = Instant::now();
        }
        Ok(())
    }

    /// Cheap enough for every row.
    #[inline]
    pub fn tick(&mut self) -> PyResult<()> {
        self.rows = (self.rows + 1) % ROWS_A_LOOK;
        if self.rows == 0 { self.check() } else { Ok(()) }
    }

    /// For a callback that cannot return an error. It must run within [`catching`].
    pub fn check_or_unwind(&mut self) {
        self.check().unwrap_or_else(unwind);
    }
}

/// A source that notices Ctrl-C while it waits, as on a pipe. It must be read within [`catching`].
pub struct Interruptible<R>(pub R);

impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect_err(|error| {
            if error.kind() == io::ErrorKind::Interrupted {
                Python::attach(|py| py.check_signals()).unwrap_or_else(unwind);
            }
        })
    }
}

fn unwind(error: PyErr) {
    panic::resume_unwind(Box::new(error))
}

/// Runs `work`, and returns the exception that it unwinds with, if any.
pub fn catching<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        Err(*payload.downcast().unwrap_or_else(|other| panic::resume_unwind(other)))
    })
}
