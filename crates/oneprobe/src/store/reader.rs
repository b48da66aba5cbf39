//! The open store.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use core::ops::Range;
use core::{fmt, iter};
use std::path::Path;

use super::directory::{ENTRY_BYTES, Partition};
use super::header::{Header, VERSION};
use super::lookup::{Found, View};
use super::mapped::Access;
use super::values::Pair;
use super::{Error, MappedFile, Schema, Values, batch, scan};
use crate::hash::FixedState;
use crate::parallel;

/// A `.probe` file, open for reading. Any number of threads may share it.
///
/// Look-ups check every offset but no checksum. On a damaged file they return an error or a wrong
/// answer, and never panic; [`verify`](Self::verify) tells whether the file is whole.
#[derive(Clone)]
pub struct Store<B = MappedFile> {
    bytes: B,
    directory: Range<usize>,
    header: Header,
    state: Box<FixedState>,
    advise: fn(&B, Range<usize>, Access),
}

impl Store {
    /// Maps the file at `path`, reading only its header.
    ///
    /// The file must not be changed while it is open. To update it, rename a new file over it, as
    /// [`Builder`](super::Builder) does: open stores keep the old one. Overwriting it in place,
    /// as `cp` does, is undefined behaviour and usually ends in `SIGBUS`. Where that cannot be
    /// ruled out, read the file into memory and use [`from_bytes`](Self::from_bytes).
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, is no store, is truncated, has a damaged header, or needs a
    /// later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let mapped = MappedFile::open(path).map_err(Error::io("open", path))?;
        Ok(Self { advise: MappedFile::advise, ..Self::from_bytes(mapped)? })
    }
}

impl<B: AsRef<[u8]>> Store<B> {
    /// Reads a store in place from `bytes`, at any alignment.
    ///
    /// # Errors
    ///
    /// As [`open`](Store::open).
    pub fn from_bytes(bytes: B) -> Result<Self, Error> {
        let (header, start) = Header::read(bytes.as_ref())?;
        let directory = start..start + header.partitions as usize * ENTRY_BYTES;
        let state = Box::new(FixedState::with_seed(header.seed));
        Ok(Self { bytes, directory, header, state, advise: |_, _, _| () })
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
        Ok(self.find(key.as_ref())?.is_some())
    }

    /// Each key with its value, once for each value. Keys come in no particular order.
    ///
    /// Each partition's checksum is checked before its first record is given out. After an error
    /// the iterator ends.
    pub fn iter(&self) -> impl Iterator<Item = Result<Pair<'_>, Error>> {
        let view = self.view();
        let directory = scan::check_directory(view, &self.header, self.directory.start);
        let partitions =
            items_or_error(directory.map(|()| view.directory.iter().map(Partition::read).map(Ok)));
        let records = partitions.flat_map(move |partition| {
            items_or_error(partition.and_then(|partition| {
                self.check_checksum(&partition)?;
                Ok(scan::records(view.file, partition).map(|record| Ok(record?)))
            }))
        });
        let pairs = records.flat_map(|record| {
            items_or_error(record.and_then(|hit| Ok(self.values(Ok(Some(hit)))?.with_keys())))
        });
        let mut failed = false;
        let mut pairs = pairs.fuse();
        iter::from_fn(move || {
            if failed { None } else { pairs.next().inspect(|pair| failed = pair.is_err()) }
        })
    }

    /// Checks every byte against the checksums, and that each key leads to its record.
    ///
    /// # Errors
    ///
    /// [`Error::Damaged`] for the first damaged part.
    pub fn verify(&self) -> Result<(), Error> {
        self.verify_with_progress(|_, _| ())
    }

    /// As [`verify`](Self::verify), telling `progress` how many of how many steps are done.
    ///
    /// # Errors
    ///
    /// As [`verify`](Self::verify).
    pub fn verify_with_progress(&self, mut progress: impl FnMut(u64, u64)) -> Result<(), Error> {
        let (view, header) = (self.view(), &self.header);
        scan::check_directory(view, &self.header, self.directory.start)?;
        let (mut values, mut done) = (0, 0);
        for entries in
            view.directory.chunks(if view.directory.len() > 1 { parallel::threads() } else { 1 })
        {
            entries.iter().try_for_each(|entry| self.check_checksum(&Partition::read(entry)))?;
            let check =
                |index: usize| scan::check_lookups(view, Partition::read(&entries[index]), header);
            values += parallel::map(entries.len(), check).into_iter().sum::<Result<u64, _>>()?;
            done += entries.len() as u64;
            progress(done, self.header.partitions);
        }
        if values != self.header.values {
            return Err(Error::Damaged { problem: "the header miscounts the values", offset: 0 });
        }
        Ok(())
    }

    /// The number of distinct keys.
    pub fn len(&self) -> u64 {
        self.header.keys
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of values, which is [`len`](Self::len) unless a key has several.
    pub fn value_count(&self) -> u64 {
        self.header.values
    }

    /// Whether the store was built with [`Duplicates::All`](super::Duplicates::All).
    pub fn is_multi_value(&self) -> bool {
        self.header.multi_value
    }

    /// Whether the store was built with [`Builder::ignore_case`](super::Builder::ignore_case).
    pub fn ignores_case(&self) -> bool {
        self.header.ignore_case
    }

    /// The columns.
    pub fn schema(&self) -> &Schema {
        &self.header.schema
    }

    /// The seed of the store's hash.
    pub fn seed(&self) -> u64 {
        self.header.seed
    }

    /// The version of the file's format.
    pub fn format_version(&self) -> u64 {
        VERSION
    }

    /// The length of the file.
    pub fn size_in_bytes(&self) -> u64 {
        self.header.file_bytes
    }

    #[inline(always)]
    fn view(&self) -> View<'_> {
        let file = self.bytes.as_ref();
        View { file, directory: file[self.directory.clone()].as_chunks().0, state: &self.state }
    }

    #[inline(always)]
    fn values<'a>(&'a self, found: Found<'a>) -> Result<Values<'a>, Error> {
        Ok(Values::new(found?, &self.header, self.bytes.as_ref()))
    }

    #[inline(always)]
    fn find(&self, key: &[u8]) -> Found<'_> {
        if self.header.ignore_case {
            core::hint::cold_path();
            return self.view().find_folded(key);
        }
        self.view().find(key)
    }

    #[inline(always)]
    fn find_many(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> impl Iterator<Item = Found<'_>> {
        batch::find_many(self.view(), keys.into_iter(), self.header.ignore_case)
    }

    /// The directory has been checked, so the partition lies within the file.
    fn check_checksum(&self, partition: &Partition) -> Result<(), Error> {
        let range = partition.start as usize..partition.end as usize;
        (self.advise)(&self.bytes, range.clone(), Access::Sequential);
        let checked = scan::check_checksum(self.bytes.as_ref(), partition);
        (self.advise)(&self.bytes, range, Access::Random);
        checked
    }
}

fn items_or_error<T>(
    items: Result<impl Iterator<Item = Result<T, Error>>, Error>,
) -> impl Iterator<Item = Result<T, Error>> {
    let (items, error) = match items {
        Ok(items) => (Some(items), None),
        Err(error) => (None, Some(Err(error))),
    };
    items.into_iter().flatten().chain(error)
}

impl<B> fmt::Debug for Store<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Header { keys, schema, .. } = &self.header;
        f.debug_struct("Store").field("keys", keys).field("schema", schema).finish_non_exhaustive()
    }
}
