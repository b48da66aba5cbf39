//! The open store.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use core::{fmt, iter};
use std::path::Path;

use super::batch::{self, Answer};
use super::file::{StoreFile, items_or_error};
use super::fold::Folded;
use super::header::{Header, VERSION};
use super::lookup::{Found, View};
use super::values::Pair;
use super::{Error, MappedFile, Schema, Values, shard_of, shards};

/// A `.probe` file or a folder of shards, open for reading. Any number of threads may share it.
///
/// Look-ups check every offset but no checksum. On a damaged file they return an error or a wrong
/// answer, and never panic; [`verify`](Self::verify) tells whether the file is whole.
#[derive(Clone)]
pub struct Store<B = MappedFile> {
    first: StoreFile<B>,
    later_shards: Box<[StoreFile<B>]>,
    /// A key goes to `first` as it is.
    is_direct: bool,
}

impl Store {
    /// Maps the file at `path`, reading only its header. Of a folder it maps each shard, and checks
    /// its header against the manifest.
    ///
    /// The file must not be changed while it is open. To update it, rename a new file over it, as
    /// [`Builder`](super::Builder) does: open stores keep the old one. Overwriting it in place,
    /// as `cp` does, is undefined behaviour and usually ends in `SIGBUS`. Where that cannot be
    /// ruled out, read the file into memory and use [`from_bytes`](Self::from_bytes).
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, is no store, is truncated, has a damaged header, or needs a
    /// later release. If a shard is so, is missing, or is not the one that the manifest names.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if !path.is_dir() {
            return Ok(Self::of_files(StoreFile::open(path)?, Box::default()));
        }
        let mut files = shards::open(path)?;
        Ok(Self::of_files(files.remove(0), files.into()))
    }
}

impl<B: AsRef<[u8]>> Store<B> {
    /// Reads a store in place from `bytes`, at any alignment.
    ///
    /// # Errors
    ///
    /// As [`open`](Store::open).
    pub fn from_bytes(bytes: B) -> Result<Self, Error> {
        Ok(Self::of_files(StoreFile::new(bytes)?, Box::default()))
    }

    fn of_files(first: StoreFile<B>, later_shards: Box<[StoreFile<B>]>) -> Self {
        let is_direct = later_shards.is_empty() && !first.header.ignore_case;
        Self { first, later_shards, is_direct }
    }

    /// The value of `key`, or the first of several. It borrows from the file, and allocates
    /// nothing, unless the store ignores case and the key is long.
    ///
    /// # Errors
    ///
    /// [`Error::Damaged`] if the file leads outside itself.
    #[inline(always)]
    pub fn get(&self, key: impl AsRef<[u8]>) -> Result<Option<Cow<'_, [u8]>>, Error> {
        self.values(self.find(key.as_ref()))?.next().transpose()
    }

    /// The result of [`get`](Self::get) for each of `keys`, in order.
    ///
    /// It takes some dozens of keys ahead to overlap their cache misses, which is several times
    /// faster on a large file. So do not give it an iterator that waits for the answers.
    #[inline]
    pub fn get_many<I>(&self, keys: I) -> impl Iterator<Item = Result<Option<Cow<'_, [u8]>>, Error>>
    where
        I: IntoIterator<Item: AsRef<[u8]>>,
    {
        self.find_many(keys).map(|found| self.values(found)?.next().transpose())
    }

    /// All the values of `key`. Only a store built with [`Duplicates::All`](super::Duplicates::All)
    /// has more than one.
    ///
    /// # Errors
    ///
    /// As [`get`](Self::get).
    pub fn get_all(&self, key: impl AsRef<[u8]>) -> Result<Values<'_>, Error> {
        self.values(self.find(key.as_ref()))
    }

    /// The result of [`get_all`](Self::get_all) for each of `keys`, batched as [`get_many`](Self::get_many) is.
    pub fn get_all_many<I>(&self, keys: I) -> impl Iterator<Item = Result<Values<'_>, Error>>
    where
        I: IntoIterator<Item: AsRef<[u8]>>,
    {
        self.find_many(keys).map(|found| self.values(found))
    }

    /// Whether the store has `key`.
    ///
    /// # Errors
    ///
    /// As [`get`](Self::get).
    #[inline]
    pub fn contains_key(&self, key: impl AsRef<[u8]>) -> Result<bool, Error> {
        Ok(self.find(key.as_ref()).0?.is_some())
    }

    /// Each key with its value, once for each value. Keys come in no particular order.
    ///
    /// Each partition's checksum is checked before its first record is given out. After an error
    /// the iterator ends.
    pub fn iter(&self) -> impl Iterator<Item = Result<Pair<'_>, Error>> {
        self.scan(Values::with_keys)
    }

    /// Each key once, in the order of [`iter`](Self::iter) and with its checks.
    pub fn keys(&self) -> impl Iterator<Item = Result<Cow<'_, [u8]>, Error>> {
        self.scan(|values| values.with_keys().take(1).map(|pair| Ok(pair?.0)))
    }

    fn scan<'a, T, I: Iterator<Item = Result<T, Error>>>(
        &'a self,
        items: fn(Values<'a>) -> I,
    ) -> impl Iterator<Item = Result<T, Error>> {
        let of_file = move |file: &'a StoreFile<B>| {
            let items = file.records().flat_map(move |record| items_or_error(record.map(items)));
            items.map(|item| item.map_err(|error| file.blame(error)))
        };
        let (mut items, mut failed) = (self.files().flat_map(of_file).fuse(), false);
        iter::from_fn(move || {
            if failed { None } else { items.next().inspect(|item| failed = item.is_err()) }
        })
    }

    /// Checks every byte against the checksums, and that each key leads to its record.
    ///
    /// # Errors
    ///
    /// [`Error::Damaged`] for the first damaged part; in a folder, within [`Error::InShard`].
    pub fn verify(&self) -> Result<(), Error> {
        self.verify_with_progress(|_, _| ())
    }

    /// As [`verify`](Self::verify), telling `progress` how many of how many steps are done.
    ///
    /// # Errors
    ///
    /// As [`verify`](Self::verify).
    pub fn verify_with_progress(&self, mut progress: impl FnMut(u64, u64)) -> Result<(), Error> {
        let (mut done, steps) = (0, self.total(|header| header.partitions));
        let count = self.shard_count().unwrap_or(1);
        (0..).zip(self.files()).try_for_each(|(index, file)| {
            let is_own = |key: &[u8]| count == 1 || shard_of(key, count) == index;
            let advance = |partitions| {
                done += partitions;
                progress(done, steps);
            };
            file.verify(&is_own, advance).map_err(|error| file.blame(error))
        })
    }

    /// The number of distinct keys.
    pub fn len(&self) -> u64 {
        self.total(|header| header.keys)
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of values, which is [`len`](Self::len) unless a key has several.
    pub fn value_count(&self) -> u64 {
        self.total(|header| header.values)
    }

    /// Whether the store was built with [`Duplicates::All`](super::Duplicates::All).
    pub fn is_multi_value(&self) -> bool {
        self.first.header.multi_value
    }

    /// Whether the store was built with [`Builder::ignore_case`](super::Builder::ignore_case).
    pub fn ignores_case(&self) -> bool {
        self.first.header.ignore_case
    }

    /// The columns.
    pub fn schema(&self) -> &Schema {
        &self.first.header.schema
    }

    /// The seed of the store's hash, or of its first shard's.
    pub fn seed(&self) -> u64 {
        self.first.header.seed
    }

    /// The version of the file's format.
    pub fn format_version(&self) -> u64 {
        VERSION
    }

    /// The length of the file, or of all the shards.
    pub fn size_in_bytes(&self) -> u64 {
        self.total(|header| header.file_bytes)
    }

    /// The number of shards, if the store is a folder.
    pub fn shard_count(&self) -> Option<u32> {
        self.first.shard_name.is_some().then_some(1 + self.later_shards.len() as u32)
    }

    /// Of the file that would have `key`, which is folded if the store ignores case.
    #[inline(always)]
    fn view_of(&self, key: &[u8]) -> View<'_> {
        if self.later_shards.is_empty() {
            return self.first.view();
        }
        let index = shard_of(key, 1 + self.later_shards.len() as u32) as usize;
        self.later_shards.get(index.wrapping_sub(1)).unwrap_or(&self.first).view()
    }

    #[inline(always)]
    fn values<'a>(&'a self, (found, file): Answer<'a>) -> Result<Values<'a>, Error> {
        Ok(Values::new(found?, &self.first.header, file))
    }

    #[inline(always)]
    fn find(&self, key: &[u8]) -> Answer<'_> {
        if !self.is_direct {
            core::hint::cold_path();
            // Passing the answer on whole would make the direct path store its own in memory too.
            let mut file = &[][..];
            return (self.find_indirectly(key, &mut file), file);
        }
        let view = self.first.view();
        (view.find(key), view.file)
    }

    #[inline(never)]
    fn find_indirectly<'a>(&'a self, key: &[u8], file: &mut &'a [u8]) -> Found<'a> {
        let folded = self.ignores_case().then(|| Folded::new(key));
        let key = folded.as_ref().map_or(key, Folded::as_ref);
        let view = self.view_of(key);
        *file = view.file;
        view.find_by_call(key)
    }

    #[inline(always)]
    fn find_many(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> impl Iterator<Item = Answer<'_>> {
        let direct = self.is_direct.then(|| self.first.view());
        batch::find_many(keys.into_iter(), direct, |key| self.view_of(key), self.ignores_case())
    }
}

impl<B> Store<B> {
    fn files(&self) -> impl Iterator<Item = &StoreFile<B>> {
        iter::once(&self.first).chain(&self.later_shards)
    }

    /// Forged headers may count anything.
    fn total(&self, count: fn(&Header) -> u64) -> u64 {
        self.files().fold(0, |total, file| count(&file.header).saturating_add(total))
    }
}

impl<B> fmt::Debug for Store<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (keys, schema) = (self.total(|header| header.keys), &self.first.header.schema);
        f.debug_struct("Store").field("keys", &keys).field("schema", schema).finish_non_exhaustive()
    }
}
