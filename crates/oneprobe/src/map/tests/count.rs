//! Counters that the table raises in tests.

use core::cell::Cell;

std::thread_local! {
    pub(in crate::map) static STEPS: Cell<usize> = const { Cell::new(0) };
    pub(in crate::map) static RESEEDS: Cell<usize> = const { Cell::new(0) };
    /// The entries that rebuilds have hashed again.
    pub(in crate::map) static REHASHES: Cell<usize> = const { Cell::new(0) };
}

#[derive(Debug)]
pub(super) struct Cost {
    steps: usize,
    rehashes: usize,
    pub(super) reseeds: usize,
}

impl Cost {
    pub(super) fn of(work: impl FnOnce()) -> Self {
        [&STEPS, &RESEEDS, &REHASHES].iter().for_each(|counter| counter.set(0));
        work();
        Self { steps: STEPS.get(), rehashes: REHASHES.get(), reseeds: RESEEDS.get() }
    }

    /// The groups that each of `operations` visited on average, rebuilds included.
    pub(super) fn groups_each(&self, operations: u64) -> f64 {
        1.0 + (self.steps + self.rehashes) as f64 / operations as f64
    }
}
