//! What a table does when a key's home group is full: it steps on, grows, tidies or reseeds.

use core::hash::{BuildHasher, Hash};

use super::capacity::{Failure, size_for};
use super::downcast::{as_bytes, as_ours_mut};
use super::probe::Probe;
use super::rebuild::Rebuild;
use super::seed::Seed;
use super::slots::{GROUP_BYTES, Group, LANES, Position, Size, Slots, Tag, Which};
use super::sweep::Sweep;
use super::table::Table;
use super::watch::{Remedy, is_overlong};
use crate::prefetch::prefetch_address;

impl<K, V, S> Table<K, V, S> {
    /// Gives a table with no entries new memory and a new seed.
    pub(super) fn start(&mut self, size: Size) -> Result<(), Failure> {
        self.slots = Slots::allocate(size)?;
        if size != Size::NONE {
            if let Some(ours) = as_ours_mut(&mut self.state) {
                *ours = ours.resolved().clone();
            }
            self.seed = Seed::first(&self.state);
        }
        Ok(())
    }
}

impl<K: Hash, V, S: BuildHasher> Table<K, V, S> {
    /// An empty slot for an absent key with this hash, and the tag that it needs there.
    #[inline(always)]
    pub(super) fn make_room<Q: Hash + ?Sized>(
        &mut self,
        mut hash: u64,
        key: &Q,
    ) -> (Position, Tag) {
        let due = self.slots.watch().is_untidy(self.groups()) || self.seed == Seed::CONSTANT;
        if due || self.slots.len() >= self.capacity() {
            self.maintain(hash);
            hash = self.seed.hash(&self.state, key);
        }
        loop {
            let mut probe = Probe::new(hash);
            let lane = probe.claim(&mut self.slots, Group::empty).first().unwrap_or(LANES);
            if is_overlong(probe.steps, self.slots.len(), self.groups()) && self.reseed(hash) {
                hash = self.seed.hash(&self.state, key);
                continue;
            }
            let mut watch = self.slots.watch();
            watch.note_insert(probe.steps);
            self.slots.set_watch(watch);
            return (Position { at: probe.at, lane }, probe.tag());
        }
    }

    #[cold]
    fn maintain(&mut self, context: u64) {
        if self.slots.len() >= self.capacity() {
            self.reserve(1).unwrap_or_else(|failure| failure.raise());
        } else if self.seed == Seed::CONSTANT {
            self.rehash(Seed::first(&self.state));
        } else {
            self.settle(Which::Displaced);
        }
        while self.slots.watch().is_crowded(self.groups()) && self.reseed(context) {}
    }

    /// Rebuilds under a new seed, unless the watch expects nothing of it.
    #[cold]
    fn reseed(&mut self, context: u64) -> bool {
        let mut watch = self.slots.watch();
        let Some(remedy) = watch.prescribe(self.groups(), self.seed.is_salt()) else {
            return false;
        };
        #[cfg(test)]
        super::tests::count::RESEEDS.with(|reseeds| reseeds.set(reseeds.get() + 1));
        self.slots.set_watch(watch);
        self.rehash(match remedy {
            Remedy::NewSalt => self.seed.resalted(&self.state, context),
            Remedy::PrivateSeed => Seed::private(),
        });
        true
    }

    fn rehash(&mut self, seed: Seed) {
        self.seed = seed;
        self.settle(Which::All);
    }

    fn settle(&mut self, which: Which) {
        Rebuild::new(&mut self.slots, &mut self.seed).settle(which, key_hasher(&self.state));
    }

    #[inline]
    pub(super) fn reserve(&mut self, additional: usize) -> Result<(), Failure> {
        let wanted = self.slots.len().checked_add(additional).ok_or(Failure::Overflow)?;
        if wanted > self.capacity() { self.resize(size_for::<(K, V)>(wanted)?) } else { Ok(()) }
    }

    /// `size` must take the entries. On failure nothing has changed.
    #[inline(never)]
    pub(super) fn resize(&mut self, size: Size) -> Result<(), Failure> {
        if self.slots.len() == 0 {
            return self.start(size);
        }
        if self.slots.size().next() != Some(size) || self.seed == Seed::CONSTANT {
            return self.move_to(Slots::allocate(size)?);
        }
        self.slots.enlarge()?;
        if size.groups() > 1 {
            self.slots.expect_split();
            let is_cached = self.is_cached();
            let prefetch = |(key, _): &(K, V)| {
                if let Some(bytes) = as_bytes(key).filter(|_| !is_cached) {
                    prefetch_address(bytes);
                }
            };
            Rebuild::new(&mut self.slots, &mut self.seed).split(prefetch, key_hasher(&self.state));
        }
        Ok(())
    }

    /// Moves the entries before it hashes any, so that a panic finds them all in one table.
    fn move_to(&mut self, new: Slots<(K, V)>) -> Result<(), Failure> {
        new.expect(self.slots.len());
        let mut old = core::mem::replace(&mut self.slots, new);
        let mut sweep = Sweep::default();
        while let Some(position) = sweep.next(&old) {
            let index = self.slots.len();
            let next = Position { at: index / LANES * GROUP_BYTES, lane: index % LANES };
            self.slots.vacant(next, Tag::UNSETTLED).fill(old.take(position));
        }
        // What survives of a larger table may be crowded into a part of it, so the salt changes.
        let keeps_seed = !self.seed.is_salt() && self.seed != Seed::CONSTANT;
        let context = self.slots.len() as u64;
        self.rehash(if keeps_seed { self.seed } else { self.seed.resalted(&self.state, context) });
        Ok(())
    }
}

#[inline(always)]
fn key_hasher<K: Hash, V>(state: &impl BuildHasher) -> impl Fn(Seed, &(K, V)) -> u64 {
    #[inline(always)]
    |seed, (key, _)| {
        #[cfg(test)]
        super::tests::count::REHASHES.with(|rehashes| rehashes.set(rehashes.get() + 1));
        seed.hash(state, key)
    }
}
