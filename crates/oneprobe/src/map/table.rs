//! Look-ups and inserts.
//!
//! What is inlined into a caller is a *glance* at the key's home group. It settles nearly every
//! call, and each instruction that it saves lets more cache misses overlap. The rest is out of line.

use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};
use core::hint::cold_path;

use super::capacity::{capacity, capacity_of_groups, is_cached};
use super::downcast::as_bytes;
use super::probe::{self, Probe};
use super::seed::Seed;
use super::slots::{Full, GROUP_BYTES, Position, Slots, Tag, Vacant};
use crate::equal::same_bytes;

pub(super) struct Table<K, V, S> {
    pub(super) slots: Slots<(K, V)>,
    pub(super) seed: Seed,
    pub(super) state: S,
}

/// Where a key is, or else where it can go.
pub(super) type Location<'a, T> = Result<Full<'a, T>, Vacant<'a, T>>;

impl<K, V, S> Table<K, V, S> {
    pub(super) const fn new(state: S) -> Self {
        Self { slots: Slots::new(), seed: Seed::UNSALTED, state }
    }

    #[inline(always)]
    pub(super) fn groups(&self) -> usize {
        self.slots.mask() / GROUP_BYTES + 1
    }

    #[inline(always)]
    pub(super) fn is_cached(&self) -> bool {
        is_cached::<(K, V)>(self.groups())
    }

    #[inline]
    pub(super) fn capacity(&self) -> usize {
        capacity::<(K, V)>(self.slots.size())
    }

    pub(super) fn clear(&mut self) {
        if self.slots.len() != 0 || !self.seed.is_salt() {
            self.slots.clear();
            if !self.seed.is_salt() {
                self.seed = Seed::first(&self.state);
            }
        }
    }
}

#[inline(always)]
pub(super) fn is_same<Q: Eq + ?Sized>(key: &Q, stored: &Q) -> bool {
    match as_bytes(key).zip(as_bytes(stored)) {
        Some((key, stored)) => same_bytes(stored, key),
        None => *key == *stored,
    }
}

/// When a glance prefetches the group's slots.
#[derive(PartialEq)]
enum Prefetch {
    /// Where hits are usual, the processor does so while the tags are still on their way.
    OnMatch,
    /// An insert needs a slot whether the key is there or not.
    Always,
}

enum Glance<'a, T> {
    Found(Position, &'a T),
    Absent,
    Unsure,
}

/// Each `hash` here is the result of [`Table::hash`].
impl<K: Hash + Eq, V, S: BuildHasher> Table<K, V, S> {
    /// The key's hash, if the seed is a salt. What a glance finds is right under any hash, so the
    /// seed needs checking only when it finds nothing.
    #[inline(always)]
    pub(super) fn hash<Q: Hash + ?Sized>(&self, key: &Q) -> u64 {
        self.seed.hash_as_salt(&self.state, key)
    }

    /// Whether a key is absent if its home group lacks its tag.
    #[inline(always)]
    pub(super) fn ends_at_home(&self, hash: u64) -> bool {
        !Probe::new(hash).has_overflowed(&self.slots) && self.seed.is_salt()
    }

    #[inline(always)]
    fn glance<Q>(&self, hash: u64, key: &Q, prefetch: Prefetch) -> Glance<'_, (K, V)>
    where
        K: Borrow<Q>,
        Q: Eq + ?Sized,
    {
        if prefetch == Prefetch::Always {
            self.slots.prefetch_slots(hash as usize);
        }
        if let Some((position, entry)) = self.slots.tagged(hash as usize, Tag::home(hash)).next() {
            if prefetch == Prefetch::OnMatch {
                self.slots.prefetch_slots(hash as usize);
            }
            if is_same(key, entry.0.borrow()) {
                return Glance::Found(position, entry);
            }
        } else if self.ends_at_home(hash) {
            return Glance::Absent;
        }
        cold_path();
        Glance::Unsure
    }

    #[inline(always)]
    fn search<Q>(&self, hash: u64, key: &Q) -> Option<(Position, &(K, V))>
    where
        K: Borrow<Q>,
        Q: Eq + ?Sized,
    {
        probe::find(&self.slots, hash, |(stored, _)| *key == *stored.borrow(), || {})
    }

    pub(super) fn find_observed(&self, key: &K, observe: impl FnMut()) -> Option<&(K, V)> {
        let hash = self.seed.hash(&self.state, key);
        probe::find(&self.slots, hash, |(stored, _)| key == stored, observe).map(|(_, entry)| entry)
    }

    #[inline(never)]
    pub(super) fn find_by_search<Q>(&self, hash: u64, key: &Q) -> Option<&(K, V)>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.search(self.seed.confirm(hash, key), key).map(|(_, entry)| entry)
    }

    #[inline(never)]
    pub(super) fn position_by_search<Q>(&self, hash: u64, key: &Q) -> Option<Position>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.search(self.seed.confirm(hash, key), key).map(|(position, _)| position)
    }

    #[inline(never)]
    fn locate_by_search<Q>(&mut self, hash: u64, key: &Q) -> Result<Position, (Position, Tag)>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        let hash = self.seed.confirm(hash, key);
        match self.search(hash, key) {
            Some((position, _)) => Ok(position),
            None => Err(self.make_room(hash, key)),
        }
    }

    #[inline(always)]
    pub(super) fn find<Q>(&self, hash: u64, key: &Q) -> Option<&(K, V)>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        match self.glance(hash, key, Prefetch::OnMatch) {
            Glance::Found(_, entry) => Some(entry),
            Glance::Absent => None,
            Glance::Unsure => self.find_by_search(hash, key),
        }
    }

    #[inline(always)]
    pub(super) fn find_mut<Q>(&mut self, key: &Q) -> Option<Full<'_, (K, V)>>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        let hash = self.hash(key);
        match self.glance(hash, key, Prefetch::OnMatch) {
            Glance::Found(position, _) => Some(self.slots.full(position)),
            Glance::Absent => None,
            Glance::Unsure => {
                self.position_by_search(hash, key).map(|found| self.slots.full(found))
            }
        }
    }

    /// If the key is absent, the table makes room for it.
    #[inline(always)]
    pub(super) fn locate<Q>(&mut self, hash: u64, key: &Q) -> Location<'_, (K, V)>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        match self.glance(hash, key, Prefetch::Always) {
            Glance::Found(position, _) => return Ok(self.slots.full(position)),
            Glance::Absent if self.slots.len() < capacity_of_groups::<(K, V)>(self.groups()) => {
                if let Some(position) = self.slots.first_empty(hash as usize) {
                    return Err(self.slots.vacant(position, Tag::home(hash)));
                }
            }
            _ => {}
        }
        cold_path();
        match self.locate_by_search(hash, key) {
            Ok(position) => Ok(self.slots.full(position)),
            Err((position, tag)) => Err(self.slots.vacant(position, tag)),
        }
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, hash: u64, key: K, value: V) -> Option<V> {
        match self.locate(hash, &key) {
            Ok(slot) => Some(core::mem::replace(&mut slot.into_mut().1, value)),
            Err(slot) => {
                slot.fill((key, value));
                None
            }
        }
    }
}
