//! What can go wrong with a store.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};
use std::io;
use std::path::{Path, PathBuf};

use super::schema::MOST_COLUMNS;
use super::shards::MOST_SHARDS;

/// Why a store could not be built, opened or read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused.
    #[error("cannot {action} {}: {error}", path.display())]
    #[non_exhaustive]
    Io {
        /// What was tried, such as "open".
        action: &'static str,
        /// The store's path, or the folder of a temporary file.
        path: PathBuf,
        /// The system's reason.
        error: io::Error,
    },
    /// A key was inserted twice. Of several such pairs, this is the one that is complete earliest;
    /// among shards, in the first shard that has one.
    #[error("the key {} is on line {first} and again on line {second}", Quoted(key))]
    #[non_exhaustive]
    DuplicateKey {
        /// The key; folded, if the store ignores case.
        key: Vec<u8>,
        /// The line of its first insertion. Plain insertions count as lines 1, 2, 3 and so on.
        first: u64,
        /// The line of its second.
        second: u64,
    },
    /// An insertion failed earlier, so the store would lack rows.
    #[error("the build cannot go on, because an earlier row could not be kept")]
    RowsLost,
    /// A schema has no key column.
    #[error("a schema needs a key column")]
    NoKeyColumn,
    /// A schema has more than 2^20 columns.
    #[error("a schema can have {MOST_COLUMNS} columns, not {count}")]
    #[non_exhaustive]
    TooManyColumns {
        /// How many it has.
        count: usize,
    },
    /// A value does not consist of one field for each value column.
    #[error("a value does not have the {expected} fields that the schema names")]
    #[non_exhaustive]
    WrongFields {
        /// The number of value columns.
        expected: usize,
    },
    /// A key does not consist of one part for each key column.
    #[error("a key does not have the {expected} parts that the schema names")]
    #[non_exhaustive]
    WrongKeyParts {
        /// The number of key columns.
        expected: usize,
    },
    /// The bytes do not begin as a store does.
    #[error("not a .probe file")]
    NotAStore,
    /// A later release wrote the file.
    #[error("the file has format version {version}, which needs a later release of oneprobe")]
    #[non_exhaustive]
    UnsupportedVersion {
        /// The version in the file.
        version: u64,
    },
    /// The file uses a feature of a later release.
    #[error("the file uses the feature {name:?}, which needs a later release of oneprobe")]
    #[non_exhaustive]
    UnsupportedFeature {
        /// The feature's name in the file.
        name: String,
    },
    /// The file was cut short.
    #[error("the file is truncated: it has {found} bytes and needs {expected}")]
    #[non_exhaustive]
    Truncated {
        /// The length in the header, or the header's own if that is cut too.
        expected: u64,
        /// The length of the file.
        found: u64,
    },
    /// The file is not as it was written.
    #[error("the file is damaged: {problem}, in the part that starts at byte {offset}")]
    #[non_exhaustive]
    Damaged {
        /// What does not hold.
        problem: &'static str,
        /// Where the damaged part starts.
        offset: u64,
    },
    /// A store cannot have this number of shards.
    #[error("a store can have 1 to {MOST_SHARDS} shards, not {count}")]
    #[non_exhaustive]
    BadShardCount {
        /// The number given.
        count: u32,
    },
    /// A folder is no store, or its first build did not finish.
    #[error("the folder has no manifest of shards, or one that is empty or in another format")]
    NoManifest,
    /// A shard is a store, but not the one that the manifest names.
    #[error("the shard {name} is from another build than the manifest")]
    #[non_exhaustive]
    ForeignShard {
        /// Its file name.
        name: String,
    },
    /// A shard could not be opened, or is damaged.
    #[error("shard {name}: {error}")]
    #[non_exhaustive]
    InShard {
        /// Its file name.
        name: String,
        /// What is wrong with it.
        error: Box<Error>,
    },
}

impl Error {
    pub(super) fn io(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::Io { action, path: path.into(), error }
    }

    pub(super) fn in_shard(name: &str) -> impl Fn(Self) -> Self {
        move |error| Self::InShard { name: name.into(), error: error.into() }
    }
}

/// A broken structure met while reading, by the offset of its part. Small, for the hot path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Damage(pub(super) u64);

impl From<Damage> for Error {
    #[inline]
    fn from(Damage(offset): Damage) -> Self {
        Self::Damaged { problem: "an offset or a length is out of range", offset }
    }
}

/// Shows any bytes on one short line.
struct Quoted<'a>(&'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 200;
        f.write_char('"')?;
        for chunk in self.0[..self.0.len().min(SHOWN)].utf8_chunks() {
            write!(f, "{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())?;
        }
        f.write_str(if self.0.len() > SHOWN { "\"..." } else { "\"" })
    }
}
