//! Parallel loops that become plain ones without the `rayon` feature.

use alloc::vec::Vec;
use core::ops::Range;

/// `work` on each of `0..count`, the results in order.
pub(crate) fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    map_erased(count, &work)
}

/// Tasks are large, so a dynamic call costs nothing, and rayon is compiled once for each `T`.
fn map_erased<T: Send>(count: usize, work: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    // A lone task stays on this thread, so that small builds start no pool.
    #[cfg(feature = "rayon")]
    if count > 1 {
        use rayon::prelude::*;
        return (0..count).into_par_iter().with_max_len(1).map(work).collect();
    }
    (0..count).map(work).collect()
}

/// `work` on consecutive ranges that cover `0..len`. Where they split depends on the threads.
pub(crate) fn map_ranges<T: Send>(
    len: usize,
    work: impl Fn(Range<usize>) -> T + Send + Sync,
) -> Vec<T> {
    const SHORTEST: usize = 1 << 17;
    let count = if len < 2 * SHORTEST { 1 } else { threads().min(len / SHORTEST) };
    let step = len.div_ceil(count);
    map(count, |index| work(len.min(index * step)..len.min((index + 1) * step)))
}

pub(crate) fn threads() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}

/// Threads of a build's own, or the caller's pool.
#[cfg(feature = "store")]
pub(crate) struct Pool(#[cfg(feature = "rayon")] Option<rayon::ThreadPool>);

#[cfg(all(feature = "store", feature = "rayon"))]
impl Pool {
    /// No count means the caller's pool.
    pub(crate) fn new(threads: Option<usize>) -> std::io::Result<Self> {
        let own =
            threads.map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build());
        own.transpose().map(Self).map_err(std::io::Error::other)
    }

    pub(crate) fn join<A: Send, B: Send>(
        &self,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        match &self.0 {
            Some(pool) => pool.join(a, b),
            None => rayon::join(a, b),
        }
    }
}

#[cfg(all(feature = "store", not(feature = "rayon")))]
impl Pool {
    pub(crate) fn new(_threads: Option<usize>) -> std::io::Result<Self> {
        Ok(Self())
    }

    pub(crate) fn join<A, B>(&self, a: impl FnOnce() -> A, b: impl FnOnce() -> B) -> (A, B) {
        (a(), b())
    }
}
