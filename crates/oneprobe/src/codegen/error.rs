//! Why no source could be written.

use alloc::string::String;

use super::Type;

/// Why no source could be written. Rows and columns are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two keys are equal. Of several such pairs, this is the one that is complete earliest.
    #[error("the keys at positions {first} and {second} are equal")]
    DuplicateKey {
        /// Where the key first occurs.
        first: usize,
        /// Where it occurs again.
        second: usize,
    },
    /// A Rust function takes `&str`, so it could never find this key.
    #[error("the key at position {row} is not UTF-8")]
    KeyNotUtf8 {
        /// The first such key.
        row: usize,
    },
    /// The name is no identifier, or the language reserves it.
    #[error("{name:?} is reserved, or is not an ASCII letter followed by letters, digits and _")]
    BadName {
        /// The name given.
        name: String,
    },
    /// A cell does not hold a value of its column's type.
    #[error("the cell in column {column} is not of the type {expected}")]
    BadCell {
        /// The first such cell of the row.
        column: usize,
        /// The column's type.
        expected: Type,
    },
    /// A row does not have one cell for each column.
    #[error("the row has {found} cells for {expected} columns")]
    WrongCellCount {
        /// The number of columns.
        expected: usize,
        /// The number of cells.
        found: usize,
    },
}
