//! What can go wrong.

use std::fmt::{self, Debug, Display, Formatter};

use crate::Probing;
use crate::hash::FamilyError;

/// Why a table cannot be made, or cannot take a key.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages explain the variants")]
pub enum Error {
    #[error("overflow: all {slots} slots are full")]
    #[non_exhaustive]
    Overflow { slots: usize },
    #[error("the key stands for index {index}, but the table has only {slots} slots")]
    #[non_exhaustive]
    IndexOutOfRange { index: u64, slots: usize },
    #[error("another key stands for index {index} too")]
    #[non_exhaustive]
    IndexTaken { index: usize },
    #[error("with {slots} slots this probe sequence would miss some; their number must be {}", .probing.rule())]
    #[non_exhaustive]
    SlotCount { probing: Probing, slots: u64 },
    #[error("the load is {load}, but must be {rule}")]
    #[non_exhaustive]
    Load { load: f64, rule: &'static str },
    #[error("there is no memory for {slots} slots")]
    #[non_exhaustive]
    NoMemory { slots: u128 },
    /// The positions count from 0.
    #[error("entries {first} and {second} have the same key")]
    #[non_exhaustive]
    DuplicateKey { first: usize, second: usize },
    #[error("none of {draws} draws spreads the keys; the family must be universal on them")]
    #[non_exhaustive]
    Inseparable { draws: u64 },
    #[error("the alphabet has {symbols} symbols, but must have from 1 to 256")]
    #[non_exhaustive]
    Alphabet { symbols: usize },
    #[error("symbol {symbol}, at position {position}, is not in the alphabet")]
    #[non_exhaustive]
    UnknownSymbol { symbol: u8, position: usize },
    #[error("code {code}, at position {position}, is not defined yet")]
    #[non_exhaustive]
    UnknownCode { code: u16, position: usize },
    #[error(transparent)]
    Family(#[from] FamilyError),
}

/// A pair that a dictionary did not take, and why.
#[non_exhaustive]
pub struct InsertError<K, V> {
    /// The key that was given.
    pub key: K,
    /// The value that was given.
    pub value: V,
    /// The reason.
    pub cause: Error,
}

impl<K, V> InsertError<K, V> {
    /// For an implementation of [`Dictionary`](crate::Dictionary).
    pub fn new(key: K, value: V, cause: Error) -> Self {
        Self { key, value, cause }
    }
}

impl<K, V> Debug for InsertError<K, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("InsertError").field("cause", &self.cause).finish_non_exhaustive()
    }
}

impl<K, V> Display for InsertError<K, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.cause, f)
    }
}

impl<K, V> std::error::Error for InsertError<K, V> {}

impl<K, V> From<InsertError<K, V>> for Error {
    fn from(error: InsertError<K, V>) -> Self {
        error.cause
    }
}
