//! From a key to its stored bytes: directory, seed, slot, record.

use core::ops::Range;

use super::directory::{ENTRY_BYTES, Partition};
use super::error::Damage;
use super::record::{self, Stored};
use super::slot::{self, Slot, Tables};
use crate::hash::FixedState;
use crate::perfect::key::Canonical;
use crate::perfect::level::{BUMPED, Point, Probe};
use crate::perfect::overflow;
use crate::pipeline::Steps;
use crate::prefetch::prefetch;
use crate::wire::{after, array_at, between, scale};

/// A record's key, and its stored bytes: the value, or in a multi-value store the list of them.
pub(super) type Hit<'a> = (&'a [u8], &'a [u8]);

pub(super) type Found<'a> = Result<Option<Hit<'a>>, Damage>;

/// The bases of this many partitions, 1 MiB, stay cached without being prefetched.
const CACHED_PARTITIONS: usize = 256;

type Entry = [u8; ENTRY_BYTES];

/// An open file, free of the type that owns its bytes.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) file: &'a [u8],
    /// Never empty.
    pub(super) directory: &'a [Entry],
    pub(super) state: &'a FixedState,
}

/// What the hash alone tells.
#[derive(Clone, Copy)]
struct Search<'a> {
    entry: &'a Entry,
    probe: Probe,
    fingerprint: u8,
}

impl<'a> View<'a> {
    #[inline(always)]
    pub(super) fn find(self, key: &[u8]) -> Found<'a> {
        let search = self.search(key);
        let Some(index) = self.slot_index(&search, key)? else { return Ok(None) };
        let record = Tables::of(
            &Partition::read(search.entry),
            #[inline(always)]
            |tables| {
                let slot: &Slot = array_at(self.file, tables.slot_offset(index))?;
                if slot[0] != search.fingerprint {
                    return Some(None);
                }
                // A processor that expects a hit gets here while the slot is still on its way.
                // The two lines cover a short record on either side of the estimate.
                let estimate = tables.estimate(self.file, index)?;
                prefetch(self.file, estimate.start.wrapping_sub(24));
                prefetch(self.file, estimate.start.wrapping_add(40));
                Some(Some(tables.correct(slot, estimate)))
            },
        );
        match record {
            Some(Some(record)) => self.compare(search.entry, record, key),
            Some(None) => Ok(None),
            None => Err(damage(search.entry)),
        }
    }

    #[inline(never)]
    pub(super) fn find_by_call(self, key: &[u8]) -> Found<'a> {
        self.find(key)
    }

    #[inline(always)]
    fn search(self, key: &[u8]) -> Search<'a> {
        let hash = self.state.hash_bytes(key);
        let entry = &self.directory[scale(hash, self.directory.len() as u64) as usize];
        let probe = Partition::read(entry).level.probe(Point::in_partition(hash));
        Search { entry, probe, fingerprint: slot::fingerprint(hash) }
    }

    /// `None` if the key lands outside the slots, as only an absent one can.
    #[inline(always)]
    fn slot_index(self, search: &Search, key: &[u8]) -> Result<Option<u64>, Damage> {
        match usize::try_from(seed_offset(search)).ok().and_then(|offset| self.file.get(offset)) {
            Some(&seed) if seed != BUMPED => {
                let level = Partition::read(search.entry).level;
                Ok(Some(level.slot(search.probe, seed)).filter(|&index| index < level.slots))
            }
            _ => bumped_slot_index(self.file, search.entry, self.state.seed(), key),
        }
    }

    /// Reads the one record.
    #[inline(always)]
    fn compare(self, entry: &Entry, record: Range<u64>, key: &[u8]) -> Found<'a> {
        let record = between(self.file, record).ok_or_else(|| damage(entry))?;
        match record::with_short_key(record, key) {
            Some(hit) => Ok(Some(hit)),
            None => compare_any(self.file, entry, record, key),
        }
    }
}

/// A look-up between the steps of a batch.
#[derive(Clone, Copy)]
pub(super) struct Progress<'a> {
    search: Search<'a>,
    index: u64,
    slot_offset: u64,
    record: (u64, u64),
    verdict: Verdict,
}

#[derive(Clone, Copy)]
enum Verdict {
    Absent,
    Candidate,
    /// A key outside the slots, or damage, left to a single look-up.
    Unusual,
}

impl<'a, K: AsRef<[u8]>> Steps<K> for View<'a> {
    type State = Progress<'a>;
    type Answer = Found<'a>;

    #[inline(always)]
    fn blank(&self) -> Progress<'a> {
        let search = Search { entry: &self.directory[0], probe: Probe::default(), fingerprint: 0 };
        Progress { search, index: 0, slot_offset: 0, record: (0, 0), verdict: Verdict::Absent }
    }

    #[inline(always)]
    fn begin(&self, progress: &mut Progress<'a>, key: &K) {
        progress.search = self.search(key.as_ref());
        prefetch(self.file, seed_offset(&progress.search));
    }

    #[inline(always)]
    fn second(&self, progress: &mut Progress<'a>, key: &K) {
        let Ok(Some(index)) = self.slot_index(&progress.search, key.as_ref()) else {
            progress.slot_offset = u64::MAX;
            return;
        };
        Tables::of(
            &Partition::read(progress.search.entry),
            #[inline(always)]
            |tables| {
                (progress.index, progress.slot_offset) = (index, tables.slot_offset(index));
                prefetch(self.file, progress.slot_offset);
                if self.directory.len() > CACHED_PARTITIONS {
                    prefetch(self.file, tables.bases_offset(index));
                }
            },
        );
    }

    #[inline(always)]
    fn third(&self, progress: &mut Progress<'a>) {
        progress.verdict = match array_at(self.file, progress.slot_offset) {
            None => Verdict::Unusual,
            Some(slot) if slot[0] != progress.search.fingerprint => Verdict::Absent,
            Some(slot) => Tables::of(
                &Partition::read(progress.search.entry),
                #[inline(always)]
                |tables| {
                    let Some(estimate) = tables.estimate(self.file, progress.index) else {
                        return Verdict::Unusual;
                    };
                    let Range { start, end } = tables.correct(slot, estimate);
                    progress.record = (start, end);
                    prefetch(self.file, start);
                    prefetch(self.file, end.wrapping_sub(1));
                    Verdict::Candidate
                },
            ),
        };
    }

    #[inline(always)]
    fn finish(&self, progress: &Progress<'a>, key: &K) -> Found<'a> {
        match progress.verdict {
            Verdict::Candidate => self.compare(
                progress.search.entry,
                progress.record.0..progress.record.1,
                key.as_ref(),
            ),
            Verdict::Absent => Ok(None),
            Verdict::Unusual => self.find_by_call(key.as_ref()),
        }
    }
}

#[inline(always)]
fn seed_offset(search: &Search) -> u64 {
    Partition::read(search.entry).start.wrapping_add(search.probe.bucket)
}

#[inline(always)]
fn damage(entry: &Entry) -> Damage {
    Damage(Partition::read(entry).start)
}

#[cold]
#[inline(never)]
fn bumped_slot_index(
    file: &[u8],
    entry: &Entry,
    seed: u64,
    key: &[u8],
) -> Result<Option<u64>, Damage> {
    let Partition { start, level, .. } = Partition::read(entry);
    if level.slots == 0 {
        return Ok(None);
    }
    let rehash = |number| overflow::rehash(seed, number, Canonical::Bytes(key));
    let index = after(file, start.wrapping_add(level.buckets))
        .and_then(|bytes| overflow::slot(bytes, key, rehash));
    index.filter(|&index| index < level.slots).map(Some).ok_or(damage(entry))
}

#[inline(never)]
fn compare_any<'a>(file: &'a [u8], entry: &Entry, record: &'a [u8], key: &[u8]) -> Found<'a> {
    match record::split(record, &Partition::read(entry)).ok_or(damage(entry))? {
        (stored, _) if stored != key => Ok(None),
        (key, Stored::Here(value)) => Ok(Some((key, value))),
        (key, Stored::Apart(range)) => Ok(Some((key, between(file, range).ok_or(damage(entry))?))),
    }
}
