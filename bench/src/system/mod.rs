//! The C and C++ libraries and system calls that the benchmarks use.

pub mod boost;
mod cdb;
mod lmdb;
pub mod page_cache;

pub use cdb::Cdb;
pub use lmdb::Lmdb;

/// Hands malloc's free pages back, so that using them again shows in the resident size.
pub fn release_free_memory() {
    // SAFETY: it touches no memory that is in use.
    unsafe { libc::malloc_trim(0) };
}
