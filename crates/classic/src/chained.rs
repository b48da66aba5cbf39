//! Chaining: each slot has a list of the keys that hash to it.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::hash::Hash;

use crate::hash::{Family, Function};
use crate::sizing::{allocate, exceeds, grown};
use crate::{Dictionary, Error, Event, InsertError};

/// A hash table with chains. It has as many as its function has slots, and never overflows.
///
/// ```
/// use oneprobe_classic::hash::{CarterWegman, Family};
/// use oneprobe_classic::{ChainedTable, Dictionary};
///
/// let mut ages = ChainedTable::new(CarterWegman::new(8)?.draw(42))?.growing_at(1.0)?;
/// ages.insert(String::from("oak"), 300)?;
/// assert_eq!(ages.get("oak"), Some(&300));
/// # Ok::<(), oneprobe_classic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ChainedTable<K, V, F> {
    function: Function<F>,
    chains: Vec<Vec<(K, V)>>,
    len: usize,
    is_sorted: bool,
    most_load: Option<f64>,
}

impl<K: Hash + Ord, V, F: Family> ChainedTable<K, V, F> {
    /// A table in which a new key goes to the end of its chain.
    ///
    /// # Errors
    ///
    /// If there is no memory for it.
    pub fn new(function: Function<F>) -> Result<Self, Error> {
        let chains = allocate(function.family().slots(), Vec::new)?;
        Ok(Self { function, chains, len: 0, is_sorted: false, most_load: None })
    }

    /// A table whose chains are in rising order, so that a miss stops at the first larger key.
    ///
    /// # Errors
    ///
    /// If there is no memory for it.
    pub fn sorted(function: Function<F>) -> Result<Self, Error> {
        Ok(Self { is_sorted: true, ..Self::new(function)? })
    }

    /// Makes the table double, under a new function, before its entries a slot exceed `load`.
    ///
    /// # Errors
    ///
    /// Unless `load` is above zero.
    pub fn growing_at(self, load: f64) -> Result<Self, Error> {
        if load > 0.0 {
            Ok(Self { most_load: Some(load), ..self })
        } else {
            Err(Error::Load { load, rule: "above 0" })
        }
    }

    /// The present hash function.
    pub fn function(&self) -> &Function<F> {
        &self.function
    }

    /// The keys of each chain.
    pub fn chains(&self) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = &K>> {
        self.chains.iter().map(|chain| chain.iter().map(|(key, _)| key))
    }

    /// The key's chain, and its position there or else the one that it would take.
    fn search<Q: Hash + Ord + ?Sized>(
        &self,
        key: &Q,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> (usize, Result<usize, usize>)
    where
        K: Borrow<Q>,
    {
        let chain = self.function.hash(key) as usize;
        observe(Event::Bucket(chain));
        for (position, (stored, _)) in self.chains[chain].iter().enumerate() {
            observe(Event::Node(stored));
            match stored.borrow().cmp(key) {
                Ordering::Equal => return (chain, Ok(position)),
                Ordering::Greater if self.is_sorted => return (chain, Err(position)),
                _ => {}
            }
        }
        (chain, Err(self.chains[chain].len()))
    }

    fn grow(&mut self, load: f64) -> Result<(), Error> {
        let function = grown(&self.function, self.len + 1, load)?;
        let mut chains = allocate(function.family().slots(), Vec::new)?;
        for entry in self.chains.drain(..).flatten() {
            chains[function.hash(&entry.0) as usize].push(entry);
        }
        if self.is_sorted {
            chains.iter_mut().for_each(|chain| chain.sort_by(|one, other| one.0.cmp(&other.0)));
        }
        (self.function, self.chains) = (function, chains);
        Ok(())
    }
}

impl<K: Hash + Ord, V, F: Family> Dictionary<K, V> for ChainedTable<K, V, F> {
    fn len(&self) -> usize {
        self.len
    }

    fn iter<'a>(&'a self) -> impl Iterator<Item = (&'a K, &'a V)>
    where
        (K, V): 'a,
    {
        self.chains.iter().flatten().map(|(key, value)| (key, value))
    }

    fn insert_observed(
        &mut self,
        key: K,
        value: V,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Result<Option<V>, InsertError<K, V>> {
        loop {
            let (chain, position) = match self.search(&key, &mut observe) {
                (chain, Ok(position)) => {
                    return Ok(Some(std::mem::replace(&mut self.chains[chain][position].1, value)));
                }
                (chain, Err(position)) => (chain, position),
            };
            let slots = self.chains.len() as u64;
            let Some(load) = self.most_load.filter(|&load| exceeds(self.len + 1, slots, load))
            else {
                observe(Event::Store(chain));
                self.chains[chain].insert(position, (key, value));
                self.len += 1;
                return Ok(None);
            };
            if let Err(cause) = self.grow(load) {
                return Err(InsertError { key, value, cause });
            }
            observe(Event::Rebuild(self.chains.len()));
        }
    }

    fn get_observed<'a, Q: Hash + Ord + ?Sized>(
        &'a self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Option<&'a V>
    where
        K: Borrow<Q> + 'a,
    {
        let (chain, position) = self.search(key, observe);
        Some(&self.chains[chain][position.ok()?].1)
    }

    fn remove_observed<Q: Hash + Ord + ?Sized>(
        &mut self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let (chain, position) = self.search(key, observe);
        let (_, value) = self.chains[chain].remove(position.ok()?);
        self.len -= 1;
        Some(value)
    }
}
