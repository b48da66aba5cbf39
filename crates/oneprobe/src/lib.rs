//! Hash dictionaries that keep their promises on every input.
//!
//! - `store` turns a table into one immutable file that answers any key by reading at most one record.
//! - [`perfect`] is the minimal perfect hash beneath it, with a map and a set for memory.
//! - [`HashMap`] and [`HashSet`] replace those of the standard library, and watch their probe lengths.
//! - [`hash`] is a fast, seeded hash with a proven collision bound.
//!
//! The core needs only `alloc`. All features but `serde` and `codegen` are on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` | random seeds from the operating system, and the choice of vector instructions at run time |
//! | `store` | the `store` module |
//! | `rayon` | parallel builds, which give the same bytes, and parallel iterators |
//! | `serde` | `Serialize` and `Deserialize` for `HashMap` and `HashSet` |
//! | `codegen` | the `codegen` module, which writes static maps as Rust or C source |
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(feature = "codegen")]
pub mod codegen;
pub mod hash;
pub mod perfect;
#[cfg(feature = "store")]
pub mod store;

pub use map::hash_map::{self, HashMap};
pub use map::hash_set::{self, HashSet};

mod equal;
mod map;
mod parallel;
mod pipeline;
#[allow(unsafe_code)]
mod prefetch;
mod wire;

#[cfg(all(doctest, feature = "store"))]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct ReadmeExamples;
