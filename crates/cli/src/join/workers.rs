//! Threads take turns to read a batch, join theirs side by side, and print in the order of reading.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use anyhow::{Result, bail};
use oneprobe_input::Table;

use super::batch::{Batch, Counts, Joiner};
use crate::terminal;

struct Shared<'a, 'b> {
    /// With the number of the last batch.
    reading: Mutex<(&'a mut Table<'b>, u64)>,
    printing: Mutex<Printing>,
    turn_passed: Condvar,
    joiner: &'a Joiner<'a>,
}

struct Printing {
    /// The number of the batch that may print.
    turn: u64,
    /// What to leave off before the very first row.
    first_separator: usize,
    counts: Counts,
    has_stopped: bool,
    /// The earliest in the input's order.
    error: Option<anyhow::Error>,
}

pub(super) fn run(
    table: &mut Table,
    first: Batch,
    joiner: &Joiner,
    threads: usize,
) -> Result<Counts> {
    let first_separator = joiner.appendix.form.separator().len();
    let printing = Printing {
        turn: 0,
        first_separator,
        counts: Counts::default(),
        has_stopped: false,
        error: None,
    };
    let shared = Shared {
        reading: Mutex::new((table, 0)),
        printing: Mutex::new(printing),
        turn_passed: Condvar::new(),
        joiner,
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // The others do the work of a thread that cannot start.
            let _ =
                thread::Builder::new().spawn_scoped(scope, || shared.work(Batch::default(), None));
        }
        shared.work(first, Some(0));
    });
    let mut printing = lock(&shared.printing);
    printing.error.take().map_or(Ok(printing.counts), Err)
}

impl Shared<'_, '_> {
    /// `number` is that of `batch`, if it has been filled already.
    fn work(&self, mut batch: Batch, mut number: Option<u64>) {
        let _stop_on_panic = StopOnPanic(self);
        let mut out = Vec::new();
        while let Some(number) = number.take().or_else(|| self.read(&mut batch)) {
            let joined =
                self.joiner.join(&mut batch, &mut out, |out| self.wait_for(number)?.print(out));
            let Ok(mut printing) = self.wait_for(number) else { return };
            match printing.print(&mut out).and(joined) {
                Ok(Counts { rows, matched }) => {
                    printing.counts.rows += rows;
                    printing.counts.matched += matched;
                    printing.turn += 1;
                }
                Err(error) => (printing.has_stopped, printing.error) = (true, Some(error)),
            }
            self.turn_passed.notify_all();
            if printing.has_stopped {
                return;
            }
        }
    }

    fn read(&self, batch: &mut Batch) -> Option<u64> {
        let (table, number) = &mut *self.reading.lock().ok()?;
        batch.refill(table, self.joiner.appendix.form);
        *number += 1;
        (!batch.is_empty()).then_some(*number)
    }

    fn wait_for(&self, number: u64) -> Result<MutexGuard<'_, Printing>> {
        let must_wait = |printing: &mut Printing| printing.turn != number && !printing.has_stopped;
        let printing = self.turn_passed.wait_while(lock(&self.printing), must_wait);
        let printing = printing.unwrap_or_else(PoisonError::into_inner);
        if printing.has_stopped {
            bail!("an earlier batch failed");
        }
        Ok(printing)
    }
}

impl Printing {
    fn print(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let start = if out.is_empty() { 0 } else { std::mem::take(&mut self.first_separator) };
        let printed = terminal::print(&out[start..]);
        out.clear();
        printed
    }
}

/// The other threads would otherwise wait for ever for this one's turn to pass.
struct StopOnPanic<'s, 'a, 'b>(&'s Shared<'a, 'b>);

impl Drop for StopOnPanic<'_, '_, '_> {
    fn drop(&mut self) {
        if thread::panicking() {
            lock(&self.0.printing).has_stopped = true;
            self.0.turn_passed.notify_all();
        }
    }
}

fn lock(printing: &Mutex<Printing>) -> MutexGuard<'_, Printing> {
    printing.lock().unwrap_or_else(PoisonError::into_inner)
}
