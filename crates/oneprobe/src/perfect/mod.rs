//! A minimal perfect hash that always builds, and the maps and sets on it.
//!
//! A key's hash picks a bucket, and the bucket's one-byte seed picks the key's slot within a short
//! slice. Buckets that no seed fits are *bumped* to a smaller level, whose slots stand for the
//! holes left in the first. The design follows PHast (Beling and Sanders) and PHastR (Vigna).
//! Keys that every level bumps end in a tree that tells any distinct keys apart.
//!
//! ```
//! use oneprobe::perfect::{PerfectHash, StaticMap};
//!
//! let trees = ["ash", "elm", "oak"];
//! let function = PerfectHash::build(&trees)?;
//! let mut indices = trees.map(|tree| function.index(tree));
//! indices.sort();
//! assert_eq!(indices, [0, 1, 2]);
//!
//! let heights = StaticMap::build([("ash", 35), ("elm", 40)])?;
//! assert_eq!(heights.get("elm"), Some(&40));
//! assert_eq!(heights.get("oak"), None);
//! # Ok::<(), oneprobe::perfect::Error>(())
//! ```

pub(crate) mod build;
mod error;
mod function;
mod holes;
pub(crate) mod key;
pub(crate) mod level;
pub(crate) mod overflow;
pub(crate) mod place;
pub(crate) mod reseed;
mod static_map;
mod static_set;
mod sweep;
#[cfg(test)]
mod tests;
mod tree;

pub use error::Error;
pub use function::PerfectHash;
pub use key::Key;
pub use static_map::{Entries, StaticMap};
pub use static_set::{Keys, StaticSet};
