//! Collects rows and writes a store.

use alloc::vec::Vec;
use core::fmt;
use std::path::{Path, PathBuf};

use super::encode::{Failure, Recipe};
use super::fold::Folded;
use super::header::Header;
use super::replace::Replacement;
use super::rows::Rows;
use super::sizing::{Budget, DEFAULT_MEMORY, Partitioning, room_for_rows};
use super::tape::Space;
use super::write::Attempt;
use super::{Error, Schema, varint};
use crate::parallel::{self, Pool};
use crate::perfect::reseed::ATTEMPTS;

/// What to do with a key that is inserted more than once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Duplicates {
    /// Fail with [`Error::DuplicateKey`].
    #[default]
    Error,
    /// Keep its first value.
    First,
    /// Keep its last value.
    Last,
    /// Keep all its values, in order.
    All,
}

/// What [`Builder::finish`] wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The insertions.
    pub rows: u64,
    /// The distinct keys.
    pub keys: u64,
    /// The length of the file.
    pub bytes: u64,
}

/// Writes a `.probe` file.
///
/// The same rows and options give the same bytes, on any platform, with any number of threads
/// and any memory limit.
///
/// Nothing at the path changes until [`finish`](Self::finish) has the new file complete and synced:
/// an error, a full disk, a kill or a dropped builder before that leaves an old file whole.
pub struct Builder {
    path: PathBuf,
    output: Replacement,
    rows: Rows,
    rows_lost: bool,
    ignore_case: bool,
    /// Where a value gets the spelling of its key put before it.
    spelled_value: Vec<u8>,
    seed: u64,
    memory: u64,
    schema: Schema,
    duplicates: Duplicates,
    threads: Option<usize>,
}

impl Builder {
    /// Starts a store that will be at `path`.
    ///
    /// # Errors
    ///
    /// If no file can be made beside `path`, or `path` is something other than a regular file.
    pub fn new(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let output = Replacement::new(path).map_err(Error::io("create", path))?;
        let space = Space::new(room_for_rows(DEFAULT_MEMORY), output.folder().into());
        Ok(Self {
            path: path.into(),
            output,
            rows: Rows::new(0, space),
            rows_lost: false,
            ignore_case: false,
            spelled_value: Vec::new(),
            seed: 0,
            memory: DEFAULT_MEMORY,
            schema: Schema::default(),
            duplicates: Duplicates::default(),
            threads: None,
        })
    }

    /// Sets what happens to repeated keys.
    #[must_use]
    pub fn duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates, ..self }
    }

    /// Makes keys equal that differ only in letter case, here and in every look-up in the store.
    ///
    /// This is the full case folding of Unicode 16, so `Maße` equals `MASSE`. Accents are not
    /// normalised. The store keeps each key as it was inserted, too.
    ///
    /// # Panics
    ///
    /// If rows have been inserted already.
    #[must_use]
    pub fn ignore_case(self) -> Self {
        assert!(self.ignore_case || self.rows.count == 0, "ignore_case must come before the rows");
        Self { ignore_case: true, ..self }
    }

    /// Sets the first seed to try, in place of 0. A seed that is bad for the keys is replaced.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        if self.rows.count == 0 {
            self.rows = Rows::new(seed, self.rows.space);
        }
        Self { seed, ..self }
    }

    /// Limits the build's memory to about `bytes`, in place of 1 GiB. Rows beyond the limit go to a
    /// temporary file, and threads that it has no room for stay idle.
    ///
    /// Under any limit a build may need about 64 MiB, and a few times its longest row. The
    /// temporary file is about as large as the store. On Unix it has no name, so nothing can leave
    /// it behind.
    #[must_use]
    pub fn memory(mut self, bytes: u64) -> Self {
        self.rows.space.room = room_for_rows(bytes);
        Self { memory: bytes, ..self }
    }

    /// Puts temporary files in `folder`, not beside the store.
    #[must_use]
    pub fn temp_dir(mut self, folder: impl AsRef<Path>) -> Self {
        self.rows.space.folder = folder.as_ref().into();
        self
    }

    /// Sets how many threads [`finish`](Self::finish) uses. With 0, the default, it runs on the
    /// current rayon pool. Without the `rayon` feature there is one thread.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: (threads > 0).then_some(threads), ..self }
    }

    /// Names the columns. This may come after the rows.
    #[must_use]
    pub fn schema(self, schema: Schema) -> Self {
        Self { schema, ..self }
    }

    /// Adds a row. Key and value are any bytes. Repeated keys are found by `finish`.
    ///
    /// # Errors
    ///
    /// If a temporary file cannot be written. Every later call then fails too.
    #[inline]
    pub fn insert(&mut self, key: impl AsRef<[u8]>, value: impl AsRef<[u8]>) -> Result<(), Error> {
        self.insert_from_line(key, value, self.rows.count + 1)
    }

    /// As [`insert`](Self::insert), with the number by which an error should name the row.
    ///
    /// # Errors
    ///
    /// As [`insert`](Self::insert).
    #[inline]
    pub fn insert_from_line(
        &mut self,
        key: impl AsRef<[u8]>,
        value: impl AsRef<[u8]>,
        line: u64,
    ) -> Result<(), Error> {
        if self.rows_lost {
            return Err(Error::RowsLost);
        }
        let pushed = if self.ignore_case {
            self.push_folded(key.as_ref(), value.as_ref(), line)
        } else {
            self.rows.push(key.as_ref(), value.as_ref(), line)
        };
        pushed.inspect_err(|_| self.rows_lost = true)
    }

    fn push_folded(&mut self, key: &[u8], value: &[u8], line: u64) -> Result<(), Error> {
        let folded = Folded::new(key);
        self.spelled_value.clear();
        varint::push_bytes(&mut self.spelled_value, if folded.as_ref() == key { &[] } else { key });
        self.spelled_value.extend_from_slice(value);
        self.rows.push(folded.as_ref(), &self.spelled_value, line)
    }

    /// Writes and syncs the file, renames it to its path, and syncs the folder.
    ///
    /// # Errors
    ///
    /// [`Error::DuplicateKey`], [`Error::Io`], or [`Error::RowsLost`] after a failed insertion.
    pub fn finish(self) -> Result<Summary, Error> {
        self.finish_with_progress(|_, _| ())
    }

    /// As [`finish`](Self::finish), telling `progress` how many of how many steps are done.
    ///
    /// # Errors
    ///
    /// As [`finish`](Self::finish).
    pub fn finish_with_progress(
        self,
        mut progress: impl FnMut(u64, u64),
    ) -> Result<Summary, Error> {
        let Self { path, output, mut rows, seed, memory, duplicates, threads, .. } = self;
        if self.rows_lost {
            return Err(Error::RowsLost);
        }
        if rows.seed() != seed {
            rows = rows.rehashed(seed)?;
        }
        let partitioning = Partitioning::of(&rows);
        // Asking for the pool's size would start it, and a lone partition needs none.
        let offered = match partitioning.partitions {
            1 => 1,
            _ => threads.unwrap_or_else(parallel::threads),
        };
        let budget = Budget::new(memory, offered, &rows, partitioning.partitions);
        let own_pool = threads.is_some() || budget.threads < offered;
        let pool = Pool::new(own_pool.then_some(budget.threads))
            .map_err(Error::io("start threads to write", &path))?;
        let mut header =
            Header::blank(self.schema, duplicates == Duplicates::All, self.ignore_case);
        for number in 1.. {
            let accept_any_seed = number == ATTEMPTS;
            let recipe = Recipe { seed: rows.seed(), duplicates, partitioning, accept_any_seed };
            let attempt = Attempt { recipe, budget, pool: &pool, file: output.file() };
            match attempt.write(&rows, &mut header, &mut progress) {
                Ok(()) => break,
                Err(Failure::BadSeed) => rows = rows.rehashed(rows.next_seed()?)?,
                Err(Failure::Repeat { key, first, second }) => {
                    return Err(Error::DuplicateKey { key, first, second });
                }
                Err(Failure::Output(error)) => return Err(Error::io("write", &path)(error)),
                Err(Failure::Spill(error)) => return Err(error),
            }
        }
        output.commit(&path, true)?;
        Ok(Summary { rows: rows.count, keys: header.keys, bytes: header.file_bytes })
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder")
            .field("path", &self.path)
            .field("rows", &self.rows.count)
            .finish_non_exhaustive()
    }
}
