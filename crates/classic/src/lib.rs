//! The textbook dictionaries, to use and to learn from, behind the trait [`Dictionary`].
//!
//! | Type | Scheme |
//! |---|---|
//! | [`DirectTable`], [`MultiTable`] | direct access: the key is the index |
//! | [`ChainedTable`] | chaining, plain or sorted |
//! | [`OpenTable`] | open addressing: linear, quadratic, double or random [`Probing`] |
//! | [`StaticTable`] | perfect hashing: the `n²` table, and two-level FKS |
//! | [`SearchTree`] | a binary search tree, plain or AVL |
//!
//! The hash tables take a function from any [`Family`](hash::Family). Each operation can report its
//! steps to an observer, so theory, in [`expected`], can be held against the real table:
//!
//! ```
//! use oneprobe_classic::hash::{Division, Family};
//! use oneprobe_classic::{Dictionary, OpenTable, Probing};
//!
//! let mut table = OpenTable::new(Probing::Linear, Division::new(11)?.function(&[])?)?;
//! for key in [80, 40, 65, 58, 24, 35, 98] {
//!     table.insert(key, key.to_string())?;
//! }
//! assert_eq!(table.remove(&80).as_deref(), Some("80"));
//!
//! let mut probes = 0;
//! let found = table.get_observed(&35, |event| probes += u32::from(event.is_probe()));
//! assert_eq!((found.unwrap().as_str(), probes), ("35", 4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

pub mod examine;
pub mod expected;
pub mod lzw;

mod chained;
mod dictionary;
mod direct;
mod error;
mod event;
mod multi;
mod open;
mod perfect;
mod sizing;
mod tree;

pub use chained::ChainedTable;
pub use dictionary::Dictionary;
pub use direct::DirectTable;
pub use error::{Error, InsertError};
pub use event::{Event, Slot};
pub use multi::{Handle, MultiTable};
pub use oneprobe::hash;
pub use open::{OpenTable, Probing};
pub use perfect::{Draws, StaticTable};
pub use tree::{Order, SearchTree};
