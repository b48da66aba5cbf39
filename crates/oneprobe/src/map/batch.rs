//! Look-ups and inserts of many keys, with their cache misses overlapped.

use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};
use core::marker::PhantomData;
use core::mem::needs_drop;

use either::Either;

use super::downcast::as_bytes;
use super::probe::Probe;
use super::slots::{Position, Slots, Tag};
use super::table::{Table, is_same};
use crate::pipeline::{Pipeline, Steps};
use crate::prefetch::prefetch_address;

const LOOKUPS_A_TURN: usize = 16;
const INSERTS_A_BATCH: usize = 32;
/// A batch of larger entries would take too much of the stack.
const LARGEST_BATCHED_ENTRY: usize = 256;

struct Lookup<'a, K, V, S, Q: ?Sized>(&'a Table<K, V, S>, PhantomData<fn(&Q)>);

impl<'a, K, V, S, Q> Steps<&Q> for Lookup<'a, K, V, S, Q>
where
    K: Eq + Hash + Borrow<Q>,
    Q: Eq + Hash + ?Sized,
    S: BuildHasher,
{
    /// The hash, and the entry that is likely to have the key.
    type State = (u64, Option<&'a (K, V)>);
    type Answer = Option<&'a (K, V)>;

    fn blank(&self) -> Self::State {
        (0, None)
    }

    #[inline(always)]
    fn begin(&self, (hash, _): &mut Self::State, key: &&Q) {
        *hash = self.0.hash(*key);
        self.0.slots.prefetch_group(*hash as usize);
    }

    #[inline(always)]
    fn second(&self, (hash, likely): &mut Self::State, _: &&Q) {
        let (slots, probe) = (&self.0.slots, Probe::new(*hash));
        let mut entries = slots.tagged(probe.at, probe.tag()).map(|(_, entry)| entry);
        let is_plain = match entries.next() {
            Some(entry) => {
                prefetch_entry(entry);
                *likely = Some(entry);
                entries.next().is_none()
            }
            None => {
                *likely = None;
                !probe.has_overflowed(slots)
            }
        };
        if !is_plain {
            core::hint::cold_path();
            *likely = prefetch_candidates(slots, *hash);
        }
    }

    /// A key that is a string, or owns memory, has its content elsewhere.
    #[inline(always)]
    fn third(&self, (_, likely): &mut Self::State) {
        if let Some((key, _)) = likely {
            match as_bytes::<Q>((*key).borrow()) {
                Some(bytes) => prefetch_ends(bytes),
                None if needs_drop::<K>() => prefetch_address::<Q>((*key).borrow()),
                None => {}
            }
        }
    }

    #[inline(always)]
    fn finish(&self, &(hash, likely): &Self::State, key: &&Q) -> Self::Answer {
        match likely {
            Some(entry) if is_same(*key, entry.0.borrow()) => likely,
            None if self.0.ends_at_home(hash) => None,
            _ => {
                core::hint::cold_path();
                self.0.find_by_search(hash, *key)
            }
        }
    }
}

/// Prefetches each entry that has the key's tag, and returns the first.
#[inline(never)]
fn prefetch_candidates<T>(slots: &Slots<T>, hash: u64) -> Option<&T> {
    let mut probe = Probe::new(hash);
    if slots.group(probe.at).matching(probe.tag()).is_empty() {
        // The next group's tags are usually in the same cache line.
        probe.step();
    }
    let mut entries = slots.tagged(probe.at, probe.tag()).map(|(_, entry)| entry);
    let first = entries.next().inspect(|&entry| prefetch_entry(entry));
    entries.for_each(prefetch_entry);
    first
}

#[inline(always)]
fn prefetch_entry<T>(entry: &T) {
    // Allocators align large blocks to 16 bytes, so these entries lie within one cache line.
    if 16usize.is_multiple_of(size_of::<T>()) {
        prefetch_address(entry)
    } else {
        prefetch_ends(entry)
    }
}

/// A short value may lie across two cache lines.
#[inline(always)]
fn prefetch_ends<T: ?Sized>(value: &T) {
    let start: *const u8 = core::ptr::from_ref(value).cast();
    prefetch_address(start);
    prefetch_address(start.wrapping_add(size_of_val(value)).wrapping_sub(1));
}

/// Pairs that were read ahead, with their hashes.
type Batch<K, V> = [Option<(u64, K, V)>; INSERTS_A_BATCH];

impl<K: Eq + Hash, V, S: BuildHasher> Table<K, V, S> {
    #[inline(always)]
    pub(super) fn find_many<'key, Q>(
        &self,
        keys: impl Iterator<Item = &'key Q>,
    ) -> impl Iterator<Item = Option<&(K, V)>>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized + 'key,
    {
        if self.is_cached() {
            Either::Left(keys.map(|key| self.find(self.hash(key), key)))
        } else {
            Either::Right(Pipeline::<_, _, LOOKUPS_A_TURN>::new(keys, Lookup(self, PhantomData)))
        }
    }

    #[inline]
    pub(super) fn insert_many(&mut self, mut pairs: impl Iterator<Item = (K, V)>) {
        while size_of::<(K, V)>() > LARGEST_BATCHED_ENTRY || self.is_cached() {
            let Some((key, value)) = pairs.next() else { return };
            self.insert(self.hash(&key), key, value);
        }
        self.insert_batches(pairs);
    }

    #[inline(never)]
    fn insert_batches(&mut self, mut source: impl Iterator<Item = (K, V)>) {
        let mut batch: Batch<K, V> = [const { None }; INSERTS_A_BATCH];
        loop {
            // What came before a panic is inserted, as in a loop. A drop guard would abort on a
            // second panic.
            #[cfg(feature = "std")]
            let reading = std::panic::catch_unwind(core::panic::AssertUnwindSafe(|| {
                self.read_batch(&mut batch, &mut source);
            }));
            #[cfg(not(feature = "std"))]
            self.read_batch(&mut batch, &mut source);
            let is_last = batch[INSERTS_A_BATCH - 1].is_none();
            self.insert_batch(&mut batch);
            #[cfg(feature = "std")]
            reading.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            if is_last {
                return;
            }
        }
    }

    #[inline(always)]
    fn read_batch(&self, batch: &mut Batch<K, V>, source: impl Iterator<Item = (K, V)>) {
        for (place, (key, value)) in batch.iter_mut().zip(source) {
            let hash = self.hash(&key);
            self.slots.prefetch_group(hash as usize);
            *place = Some((hash, key, value));
        }
    }

    #[inline(always)]
    fn insert_batch(&mut self, batch: &mut Batch<K, V>) {
        for &(hash, ..) in batch.iter().flatten() {
            let (at, group) = (hash as usize, self.slots.group(hash as usize));
            let lane = group.matching(Tag::home(hash)).first().or(group.empty().first());
            self.slots.prefetch_slot(Position { at, lane: lane.unwrap_or(0) });
        }
        let seed = self.seed;
        for (hash, key, value) in batch.iter_mut().map_while(Option::take) {
            let hash = if self.seed == seed { hash } else { self.hash(&key) };
            self.insert(hash, key, value);
        }
    }
}
