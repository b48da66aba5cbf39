//! Why no source could be written.

use alloc::string::String;

use super::Type;

/// Why no source could be written. Rows and columns are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two keys are equal. Of several such pairs, this is the one that is complete earliest.
    #[error("the keys at positions {first} and {second} are equal")]
    #[non_exhaustive]
    DuplicateKey {
        /// Where the key first occurs.
        first: usize,
        /// Where it occurs again.
        second: usize,
    },
    /// A Rust function takes `&str`, so it could never find this key.
    #[error("the key at position {row} is not UTF-8")]
    #[non_exhaustive]
    KeyNotUtf8 {
        /// The first such key.
        row: usize,
    },
    /// The name is not an ASCII letter followed by letters, digits and `_`.
    #[error("the name {name:?} is not an ASCII letter followed by letters, digits and _")]
    #[non_exhaustive]
    BadName {
        /// The name given.
        name: String,
    },
    /// The language or its standard headers keep the name for themselves.
    #[error("the name {name:?} is reserved in that language")]
    #[non_exhaustive]
    ReservedName {
        /// The name given.
        name: String,
    },
    /// A cell does not hold a value of its column's type.
    #[error("the cell in column {column} is not of the type {expected}")]
    #[non_exhaustive]
    BadCell {
        /// The first such cell of the row.
        column: usize,
        /// The column's type.
        expected: Type,
    },
    /// A row does not have one cell for each column.
    #[error("the row has {found} cells for {expected} columns")]
    #[non_exhaustive]
    WrongCellCount {
        /// The number of columns.
        expected: usize,
        /// The number of cells.
        found: usize,
    },
}
