//! Open addressing: a key that finds its slot taken tries others.

mod probing;

use std::borrow::Borrow;
use std::hash::Hash;
use std::mem::replace;

pub use probing::Probing;

use crate::hash::{Family, Function};
use crate::sizing::{allocate, exceeds, grown};
use crate::{Dictionary, Error, Event, InsertError, Slot};

/// A hash table that keeps its entries in its slots, of which it has as many as its function.
///
/// Unless it is [growing](Self::growing_at), an insert into a full table is [`Error::Overflow`],
/// and the markers of deletions stay until inserts reuse them.
#[derive(Clone, Debug)]
pub struct OpenTable<K, V, F> {
    probing: Probing,
    function: Function<F>,
    slots: Vec<Slot<(K, V)>>,
    len: usize,
    markers: usize,
    shifts_back: bool,
    most_load: Option<f64>,
}

enum Search {
    Found(usize),
    /// With the first slot on the way that has no entry, if there is one.
    Absent(Option<usize>),
}

impl<K: Hash + Ord, V, F: Family> OpenTable<K, V, F> {
    /// A table of fixed size, in which a deletion leaves a marker.
    ///
    /// # Errors
    ///
    /// If `probing` does not [fit](Probing::fits) the number of slots, or there is no memory.
    pub fn new(probing: Probing, function: Function<F>) -> Result<Self, Error> {
        probing.check(function.family().slots())?;
        let slots = allocate(function.family().slots(), || Slot::Free)?;
        Ok(Self {
            probing,
            function,
            slots,
            len: 0,
            markers: 0,
            shifts_back: false,
            most_load: None,
        })
    }

    /// A table with linear probing, in which a deletion shifts later entries back into the gap.
    ///
    /// # Errors
    ///
    /// If there is no memory for it.
    pub fn shifting_back(function: Function<F>) -> Result<Self, Error> {
        Ok(Self { shifts_back: true, ..Self::new(Probing::Linear, function)? })
    }

    /// Makes the table rebuild before entries and markers take more than `load` of its slots. It
    /// doubles, under a new function, unless most of those are markers.
    ///
    /// # Errors
    ///
    /// Unless `load` is above 0 and at most 1.
    pub fn growing_at(self, load: f64) -> Result<Self, Error> {
        if load > 0.0 && load <= 1.0 {
            Ok(Self { most_load: Some(load), ..self })
        } else {
            Err(Error::Load { load, rule: "above 0 and at most 1" })
        }
    }

    /// The present hash function.
    pub fn function(&self) -> &Function<F> {
        &self.function
    }

    /// What each slot holds.
    pub fn slots(&self) -> impl ExactSizeIterator<Item = Slot<&K>> {
        self.slots.iter().map(|slot| slot.map(|(key, _)| key))
    }

    fn search<Q: Hash + Eq + ?Sized>(
        &self,
        key: &Q,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Search
    where
        K: Borrow<Q>,
    {
        let number = self.function.prehash(key);
        let (home, mut first_marker) = (self.function.hash(&number) as usize, None);
        for slot in self.probing.sequence(home, number, self.slots.len()) {
            observe(Event::Probe(slot, self.slots[slot].map(|(key, _)| key)));
            match &self.slots[slot] {
                Slot::Full((stored, _)) if stored.borrow() == key => return Search::Found(slot),
                Slot::Full(_) => {}
                // An insert cannot stop here: the key may be further on.
                Slot::Deleted => first_marker = first_marker.or(Some(slot)),
                Slot::Free => return Search::Absent(first_marker.or(Some(slot))),
            }
        }
        Search::Absent(first_marker)
    }

    fn store(&mut self, slot: usize, entry: (K, V)) {
        let old = replace(&mut self.slots[slot], Slot::Full(entry));
        self.markers -= usize::from(matches!(old, Slot::Deleted));
        self.len += 1;
    }

    /// Rebuilds if one more entry would exceed the load, and says whether it did.
    fn make_room(&mut self) -> Result<bool, Error> {
        let (slots, used) = (self.slots.len() as u64, self.len + self.markers + 1);
        let Some(load) = self.most_load.filter(|&load| exceeds(used, slots, load)) else {
            return Ok(false);
        };
        let function = if exceeds(self.len + 1, slots, load / 2.0) {
            grown(&self.function, self.len + 1, load)?
        } else {
            self.function.clone()
        };
        let (shifts_back, most_load) = (self.shifts_back, self.most_load);
        let old =
            replace(self, Self { shifts_back, most_load, ..Self::new(self.probing, function)? });
        for entry in old.slots.into_iter().filter_map(Slot::full) {
            let Search::Absent(Some(slot)) = self.search(&entry.0, |_| {}) else {
                unreachable!("the keys are distinct, and the new table has room for them")
            };
            self.store(slot, entry);
        }
        Ok(true)
    }

    /// Closes the gap at a slot that has just become free.
    fn shift_back(&mut self, mut gap: usize, mut observe: impl FnMut(Event<'_, K>)) {
        let (slots, mut slot) = (self.slots.len(), gap);
        loop {
            slot = (slot + 1) % slots;
            observe(Event::Probe(slot, self.slots[slot].map(|(key, _)| key)));
            let Slot::Full((key, _)) = &self.slots[slot] else { return };
            let distance_from = |start: usize| (slot + slots - start) % slots;
            // An entry must not move to before its first slot.
            if distance_from(self.function.hash(key) as usize) >= distance_from(gap) {
                observe(Event::Shift { from: slot, to: gap });
                self.slots.swap(slot, gap);
                gap = slot;
            }
        }
    }
}

impl<K: Hash + Ord, V, F: Family> Dictionary<K, V> for OpenTable<K, V, F> {
    fn len(&self) -> usize {
        self.len
    }

    fn iter<'a>(&'a self) -> impl Iterator<Item = (&'a K, &'a V)>
    where
        (K, V): 'a,
    {
        self.slots.iter().filter_map(|slot| slot.map(|(key, value)| (key, value)).full())
    }

    fn insert_observed(
        &mut self,
        key: K,
        value: V,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Result<Option<V>, InsertError<K, V>> {
        let cause = loop {
            let vacancy = match self.search(&key, &mut observe) {
                Search::Found(slot) => {
                    let Slot::Full((_, stored)) = &mut self.slots[slot] else { unreachable!() };
                    return Ok(Some(replace(stored, value)));
                }
                Search::Absent(vacancy) => vacancy,
            };
            match (self.make_room(), vacancy) {
                (Ok(true), _) => observe(Event::Rebuild(self.slots.len())),
                (Ok(false), Some(slot)) => {
                    observe(Event::Store(slot));
                    self.store(slot, (key, value));
                    return Ok(None);
                }
                (Ok(false), None) => break Error::Overflow { slots: self.slots.len() },
                (Err(cause), _) => break cause,
            }
        };
        Err(InsertError { key, value, cause })
    }

    fn get_observed<'a, Q: Hash + Ord + ?Sized>(
        &'a self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Option<&'a V>
    where
        K: Borrow<Q> + 'a,
    {
        let Search::Found(slot) = self.search(key, observe) else { return None };
        self.slots[slot].map(|(_, value)| value).full()
    }

    fn remove_observed<Q: Hash + Ord + ?Sized>(
        &mut self,
        key: &Q,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let Search::Found(slot) = self.search(key, &mut observe) else { return None };
        let remains = if self.shifts_back { Slot::Free } else { Slot::Deleted };
        let (_, value) = replace(&mut self.slots[slot], remains).full()?;
        self.len -= 1;
        if self.shifts_back {
            self.shift_back(slot, observe);
        } else {
            self.markers += 1;
        }
        Some(value)
    }
}
