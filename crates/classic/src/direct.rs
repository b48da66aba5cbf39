//! Direct access: the key is the index.

use std::borrow::Borrow;
use std::hash::Hash;

use crate::event::key_in;
use crate::hash::Prehasher;
use crate::sizing::allocate;
use crate::{Dictionary, Error, Event, InsertError, Slot};

/// An array with a slot for every possible key. Each operation makes one probe.
///
/// An integer key is its own index. Any other has that of [`Prehasher::BASE_128`].
#[derive(Clone, Debug)]
pub struct DirectTable<K, V> {
    slots: Vec<Option<(K, V)>>,
    len: usize,
}

impl<K, V> DirectTable<K, V> {
    /// A table for the keys `0..slots`.
    ///
    /// # Errors
    ///
    /// If there is no memory for it.
    pub fn new(slots: u64) -> Result<Self, Error> {
        Ok(Self { slots: allocate(slots, || None)?, len: 0 })
    }

    /// The key in each slot.
    pub fn slots(&self) -> impl ExactSizeIterator<Item = Slot<&K>> {
        self.slots.iter().map(key_in)
    }

    /// The key's index, if that slot is free or has this key.
    fn probe<Q: Hash + Eq + ?Sized>(
        &self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Result<usize, Error>
    where
        K: Borrow<Q>,
    {
        probe(key, self.slots.len(), |index| key_in(&self.slots[index]), observe)
    }
}

/// The one probe of direct access: the index of `key`, if that is in range and no other key has it.
pub(crate) fn probe<'a, K: Borrow<Q> + 'a, Q: Hash + Eq + ?Sized>(
    key: &Q,
    slots: usize,
    slot_at: impl FnOnce(usize) -> Slot<&'a K>,
    mut observe: impl FnMut(Event<'_, K>),
) -> Result<usize, Error> {
    let index = match Prehasher::BASE_128.prehash(key) {
        index if index < slots as u64 => index as usize,
        index => return Err(Error::IndexOutOfRange { index, slots }),
    };
    let slot = slot_at(index);
    observe(Event::Probe(index, slot));
    match slot {
        Slot::Full(stored) if stored.borrow() != key => Err(Error::IndexTaken { index }),
        _ => Ok(index),
    }
}

impl<K: Hash + Ord, V> Dictionary<K, V> for DirectTable<K, V> {
    fn len(&self) -> usize {
        self.len
    }

    fn iter<'a>(&'a self) -> impl Iterator<Item = (&'a K, &'a V)>
    where
        (K, V): 'a,
    {
        self.slots.iter().flatten().map(|(key, value)| (key, value))
    }

    fn insert_observed(
        &mut self,
        key: K,
        value: V,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Result<Option<V>, InsertError<K, V>> {
        let index = match self.probe(&key, &mut observe) {
            Ok(index) => index,
            Err(cause) => return Err(InsertError { key, value, cause }),
        };
        if let Some((_, stored)) = &mut self.slots[index] {
            return Ok(Some(std::mem::replace(stored, value)));
        }
        observe(Event::Store(index));
        self.slots[index] = Some((key, value));
        self.len += 1;
        Ok(None)
    }

    fn get_observed<'a, Q: Hash + Ord + ?Sized>(
        &'a self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Option<&'a V>
    where
        K: Borrow<Q> + 'a,
    {
        self.slots[self.probe(key, observe).ok()?].as_ref().map(|(_, value)| value)
    }

    fn remove_observed<Q: Hash + Ord + ?Sized>(
        &mut self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let index = self.probe(key, observe).ok()?;
        let (_, value) = self.slots[index].take()?;
        self.len -= 1;
        Some(value)
    }
}
