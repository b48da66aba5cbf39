//! One open `.probe` file, which is a whole store or one of its shards.

use alloc::string::String;
use alloc::sync::Arc;
use core::ops::Range;
use std::path::Path;

use super::directory::{ENTRY_BYTES, Partition};
use super::header::Header;
use super::lookup::View;
use super::mapped::Access;
use super::shards::Shard;
use super::{Error, MappedFile, Values, scan};
use crate::hash::FixedState;
use crate::parallel;

#[derive(Clone)]
pub(super) struct StoreFile<B> {
    bytes: B,
    directory: Range<usize>,
    pub(super) header: Header,
    state: Arc<FixedState>,
    advise: fn(&B, Range<usize>, Access),
    pub(super) shard_name: Option<String>,
}

impl StoreFile<MappedFile> {
    pub(super) fn open(path: &Path) -> Result<Self, Error> {
        let mapped = MappedFile::open(path).map_err(Error::io("open", path))?;
        Ok(Self { advise: MappedFile::advise, ..Self::new(mapped)? })
    }
}

impl<B: AsRef<[u8]>> StoreFile<B> {
    pub(super) fn new(bytes: B) -> Result<Self, Error> {
        let (header, start) = Header::read(bytes.as_ref())?;
        let directory = start..start + header.partitions as usize * ENTRY_BYTES;
        let state = Arc::new(FixedState::with_seed(header.seed));
        Ok(Self { bytes, directory, header, state, advise: |_, _, _| (), shard_name: None })
    }

    #[inline(always)]
    pub(super) fn view(&self) -> View<'_> {
        let file = self.bytes.as_ref();
        View { file, directory: file[self.directory.clone()].as_chunks().0, state: &self.state }
    }

    pub(super) fn identity(&self) -> Shard {
        Shard::of(&self.bytes.as_ref()[..self.directory.start], &self.header)
    }

    /// Whether this can be a shard beside `first`. If they have one seed they then share its
    /// secret, which keeps that in the cache.
    pub(super) fn joins(&mut self, first: &Self) -> bool {
        if self.header.seed == first.header.seed {
            self.state = first.state.clone();
        }
        let [ours, theirs] = [&self.header, &first.header]
            .map(|header| (&header.schema, header.multi_value, header.ignore_case));
        ours == theirs
    }

    /// Names the shard, if this is one.
    pub(super) fn blame(&self, error: Error) -> Error {
        match &self.shard_name {
            Some(name) => Error::in_shard(name)(error),
            None => error,
        }
    }

    /// The values of each key. It may go on after an error.
    pub(super) fn records(&self) -> impl Iterator<Item = Result<Values<'_>, Error>> {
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
        records.map(move |record| Ok(Values::new(Some(record?), &self.header, view.file)))
    }

    /// `progress` is told how many more partitions are done.
    pub(super) fn verify(
        &self,
        is_own: &(dyn Fn(&[u8]) -> bool + Sync),
        mut progress: impl FnMut(u64),
    ) -> Result<(), Error> {
        let (view, header) = (self.view(), &self.header);
        scan::check_directory(view, &self.header, self.directory.start)?;
        let mut values = 0;
        for entries in
            view.directory.chunks(if view.directory.len() > 1 { parallel::threads() } else { 1 })
        {
            entries.iter().try_for_each(|entry| self.check_checksum(&Partition::read(entry)))?;
            let check = |index: usize| {
                scan::check_lookups(view, Partition::read(&entries[index]), header, is_own)
            };
            values += parallel::map(entries.len(), check).into_iter().sum::<Result<u64, _>>()?;
            progress(entries.len() as u64);
        }
        if values != self.header.values {
            return Err(Error::Damaged { problem: "the header miscounts the values", offset: 0 });
        }
        Ok(())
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

pub(super) fn items_or_error<T>(
    items: Result<impl Iterator<Item = Result<T, Error>>, Error>,
) -> impl Iterator<Item = Result<T, Error>> {
    let (items, error) = match items {
        Ok(items) => (Some(items), None),
        Err(error) => (None, Some(Err(error))),
    };
    items.into_iter().flatten().chain(error)
}
