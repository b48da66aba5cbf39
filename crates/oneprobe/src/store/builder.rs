//! Collects rows and writes a store.

use alloc::vec::Vec;
use core::fmt;
use std::path::{Path, PathBuf};

use super::fold::Folded;
use super::header::Header;
use super::replace::Replacement;
use super::rows::Rows;
use super::settings::Settings;
use super::shards::{NewFolder, Shard};
use super::sizing::{DEFAULT_MEMORY, room_for_rows};
use super::tape::Space;
use super::{Error, Schema, varint};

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
    /// The length of the file, or of all the shards.
    pub bytes: u64,
    /// Of the file, or of the last shard.
    #[doc(hidden)]
    pub checksum: u32,
}

/// Writes a `.probe` file, or a folder of them.
///
/// The same rows and options give the same bytes, on any platform, with any number of threads
/// and any memory limit.
///
/// Nothing at the path changes until [`finish`](Self::finish) has the new file complete and synced:
/// an error, a full disk, a kill or a dropped builder before that leaves an old file whole.
pub struct Builder {
    path: PathBuf,
    output: Output,
    rows: Rows,
    rows_lost: bool,
    /// Where a value gets the spelling of its key put before it.
    spelled_value: Vec<u8>,
    settings: Settings,
}

enum Output {
    File(Replacement),
    Shards(NewFolder),
    /// With its index, and no manifest.
    OneShard(NewFolder, usize),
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
        let rows = Rows::new(0, Space::new(0, output.folder().into()));
        Ok(Self::writing(path, Output::File(output), rows))
    }

    /// Starts a store that will be a folder at `path`: so many `shards`, among which
    /// [`shard_of`](super::shard_of) divides the keys, and a manifest.
    ///
    /// The manifest is replaced last, all at once, so readers see the old store or the new. The old
    /// shards are then removed, and other files stay. Builds into one folder take turns, where a
    /// folder can be locked: not on Windows or NFS.
    ///
    /// # Errors
    ///
    /// If `shards` is not from 1 to 16,384, `path` is a file, or nothing can be written there.
    pub fn sharded(path: impl AsRef<Path>, shards: u32) -> Result<Self, Error> {
        let folder = NewFolder::new(path.as_ref(), shards)?;
        let rows = Rows::by_shard(shards, Space::new(0, folder.nearest()));
        Ok(Self::writing(path.as_ref(), Output::Shards(folder), rows))
    }

    /// For the Python package, and not supported: starts one shard, whose rows the caller chooses.
    #[doc(hidden)]
    pub fn one_shard(path: &Path, index: u32, shards: u32) -> Result<Self, Error> {
        let folder = NewFolder::new(path, shards)?;
        let rows = Rows::new(0, Space::new(0, folder.nearest()));
        Ok(Self::writing(path, Output::OneShard(folder, index as usize), rows))
    }

    fn writing(path: &Path, output: Output, rows: Rows) -> Self {
        let (path, settings) = (path.into(), Settings::new());
        Self { path, output, rows, rows_lost: false, spelled_value: Vec::new(), settings }
            .memory(DEFAULT_MEMORY)
    }

    /// Sets what happens to repeated keys.
    #[must_use]
    pub fn duplicates(mut self, duplicates: Duplicates) -> Self {
        self.settings.duplicates = duplicates;
        self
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
    pub fn ignore_case(mut self) -> Self {
        assert!(
            self.settings.ignore_case || self.rows.count == 0,
            "ignore_case must come before the rows"
        );
        self.settings.ignore_case = true;
        self
    }

    /// Sets the first seed to try, in place of 0. A seed that is bad for the keys is replaced.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.rows.prefer_seed(seed);
        self.settings.seed = seed;
        self
    }

    /// Limits the build's memory to about `bytes`, in place of 1 GiB. Rows beyond the limit go to a
    /// temporary file, and threads that it has no room for stay idle.
    ///
    /// Under any limit a build may need about 64 MiB, a few times its longest row, and 32 KiB a shard. The
    /// temporary file is about as large as the store. On Unix it has no name, so nothing can leave
    /// it behind.
    #[must_use]
    pub fn memory(mut self, bytes: u64) -> Self {
        let waiting =
            if matches!(self.output, Output::Shards(_)) { self.rows.bin_count() } else { 0 };
        self.rows.space.room = room_for_rows(bytes, waiting);
        self.settings.memory = bytes;
        self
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
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = (threads > 0).then_some(threads);
        self
    }

    /// Names the columns. This may come after the rows.
    #[must_use]
    pub fn schema(mut self, schema: Schema) -> Self {
        self.settings.schema = schema;
        self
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
        let pushed = if self.settings.ignore_case {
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
        let Self { path, output, rows, rows_lost, settings, .. } = self;
        if rows_lost {
            return Err(Error::RowsLost);
        }
        let mut summary = Summary { rows: rows.count, keys: 0, bytes: 0, checksum: 0 };
        match output {
            Output::File(output) => {
                summary.count(&settings.write(rows, output.file(), &path, &mut progress)?);
                output.commit(&path, true)?;
            }
            Output::OneShard(mut folder, index) => {
                let output = folder.start_shard()?;
                let shard =
                    summary.count(&settings.write(rows, output.file(), &path, &mut progress)?);
                let added = folder.add(output, index, shard);
                // Even after a failure: a twin of this task may have written the same file.
                folder.keep();
                added?;
            }
            Output::Shards(mut folder) => {
                const STEPS_A_SHARD: u64 = 1000;
                let mut shards = Vec::new();
                folder.wait_for_turn()?;
                for index in 0..rows.bin_count() {
                    let mut advance = |done, steps: u64| {
                        let done =
                            index as u64 * STEPS_A_SHARD + done * STEPS_A_SHARD / steps.max(1);
                        progress(done, rows.bin_count() as u64 * STEPS_A_SHARD);
                    };
                    let (own, output) =
                        (rows.of_shard(index, settings.seed)?, folder.start_shard()?);
                    let header = settings.write(own, output.file(), &path, &mut advance)?;
                    shards.push(summary.count(&header));
                    folder.add(output, index, shards[index])?;
                }
                folder.commit(&shards)?;
            }
        }
        Ok(summary)
    }
}

impl Summary {
    fn count(&mut self, header: &Header) -> Shard {
        let shard = Shard::of(&header.to_bytes(), header);
        self.keys += header.keys;
        self.bytes += header.file_bytes;
        self.checksum = shard.checksum;
        shard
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
