//! Users' files in, rows out: CSV and its kin, JSON, word lists and cdb.
//!
//! Compression, encoding, format, delimiter and title lines are detected. A guess that could be
//! wrong leaves a [note](Table::notes), and a file that could be read in two ways is an error.
//! Messages name the flags of the `oneprobe` command, which the [`Options`] mirror.
//!
//! ```
//! use oneprobe_input::{Options, Table};
//!
//! let csv = "name;symbol\r\nIron;Fe\r\n".as_bytes();
//! let mut table = Table::new(csv, "elements.csv", Options::default().key("Symbol"))?;
//! let row = table.next_row()?.unwrap();
//! assert_eq!(row.line(), 2);
//! assert!(row.key().eq([b"Fe"]) && row.fields().eq([b"Iron"]));
//! # Ok::<(), oneprobe_input::Error>(())
//! ```
#![forbid(unsafe_code)]

mod buffer;
mod cdb;
mod cdbmake;
mod columns;
mod delimited;
mod detect;
mod error;
mod foreign;
mod input;
mod json;
mod options;
mod pieces;
mod row;
mod source;
mod table;
mod text;
mod words;

pub use columns::Column;
pub use error::Error;
pub use json::JsonRecord;
pub use options::{Format, Options};
pub use row::Row;
pub use table::Table;
