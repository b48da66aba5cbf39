//! Direct access with several values a key.

use std::borrow::Borrow;
use std::hash::Hash;

use crate::direct;
use crate::sizing::allocate;
use crate::{Dictionary, Error, Event, InsertError, Slot};

/// A direct-access table whose slots head doubly linked lists, so that a key can have many values
/// and any of them can be removed in constant time. Adding one takes amortised constant time.
///
/// As a [`Dictionary`], `insert` adds a value and replaces none; `get` and `remove` take the newest.
///
/// ```
/// use oneprobe_classic::MultiTable;
///
/// let mut by_age = MultiTable::new(120)?;
/// let ann = by_age.add(30, "Ann")?;
/// by_age.add(30, "Bo")?;
/// assert!(by_age.get_all(&30).eq([&"Bo", &"Ann"]));
/// assert_eq!(by_age.remove_entry(ann), Some((30, "Ann")));
/// # Ok::<(), oneprobe_classic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MultiTable<K, V> {
    /// The newest node of each key.
    heads: Vec<Option<usize>>,
    nodes: Vec<Option<Node<K, V>>>,
    unused: Vec<usize>,
    added: u64,
}

#[derive(Clone, Debug)]
struct Node<K, V> {
    key: K,
    value: V,
    index: usize,
    serial: u64,
    newer: Option<usize>,
    older: Option<usize>,
}

/// Names one entry of the [`MultiTable`] that gave it, and nothing once that entry is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handle {
    node: usize,
    serial: u64,
}

impl<K: Hash + Ord, V> MultiTable<K, V> {
    /// A table for the keys `0..slots`.
    ///
    /// # Errors
    ///
    /// If there is no memory for it.
    pub fn new(slots: u64) -> Result<Self, Error> {
        let heads = allocate(slots, || None)?;
        Ok(Self { heads, nodes: Vec::new(), unused: Vec::new(), added: 0 })
    }

    /// Adds a value to those of `key`.
    ///
    /// # Errors
    ///
    /// If the table has no slot for the key.
    pub fn add(&mut self, key: K, value: V) -> Result<Handle, InsertError<K, V>> {
        self.add_observed(key, value, |_| {})
    }

    /// The values of `key`, from the newest.
    pub fn get_all<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> impl Iterator<Item = &V>
    where
        K: Borrow<Q>,
    {
        let head = self.probe(key, |_| {}).ok().and_then(|index| self.heads[index]);
        self.list(head).map(|node| &node.value)
    }

    /// Removes the entry that `handle` names.
    pub fn remove_entry(&mut self, handle: Handle) -> Option<(K, V)> {
        let node = self.nodes.get_mut(handle.node)?.take_if(|node| node.serial == handle.serial)?;
        match self.node_mut(node.newer) {
            Some(newer) => newer.older = node.older,
            None => self.heads[node.index] = node.older,
        }
        if let Some(older) = self.node_mut(node.older) {
            older.newer = node.newer;
        }
        self.unused.push(handle.node);
        Some((node.key, node.value))
    }

    /// For each slot, the keys of its entries.
    pub fn lists(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = &K>> {
        self.heads.iter().map(|&head| self.list(head).map(|node| &node.key))
    }

    fn node(&self, link: Option<usize>) -> Option<&Node<K, V>> {
        self.nodes[link?].as_ref()
    }

    fn node_mut(&mut self, link: Option<usize>) -> Option<&mut Node<K, V>> {
        self.nodes[link?].as_mut()
    }

    fn list(&self, head: Option<usize>) -> impl Iterator<Item = &Node<K, V>> {
        std::iter::successors(self.node(head), |node| self.node(node.older))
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
        let slot_at = |index: usize| {
            self.node(self.heads[index]).map_or(Slot::Free, |node| Slot::Full(&node.key))
        };
        direct::probe(key, self.heads.len(), slot_at, observe)
    }

    fn add_observed(
        &mut self,
        key: K,
        value: V,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Result<Handle, InsertError<K, V>> {
        let index = match self.probe(&key, &mut observe) {
            Ok(index) => index,
            Err(cause) => return Err(InsertError { key, value, cause }),
        };
        observe(Event::Store(index));
        let node = self.unused.pop().unwrap_or_else(|| {
            self.nodes.push(None);
            self.nodes.len() - 1
        });
        let older = self.heads[index].replace(node);
        if let Some(older) = self.node_mut(older) {
            older.newer = Some(node);
        }
        self.added += 1;
        self.nodes[node] = Some(Node { key, value, index, serial: self.added, newer: None, older });
        Ok(Handle { node, serial: self.added })
    }
}

impl<K: Hash + Ord, V> Dictionary<K, V> for MultiTable<K, V> {
    fn len(&self) -> usize {
        self.nodes.len() - self.unused.len()
    }

    fn iter<'a>(&'a self) -> impl Iterator<Item = (&'a K, &'a V)>
    where
        (K, V): 'a,
    {
        self.heads.iter().flat_map(|&head| self.list(head)).map(|node| (&node.key, &node.value))
    }

    fn insert_observed(
        &mut self,
        key: K,
        value: V,
        observe: impl FnMut(Event<'_, K>),
    ) -> Result<Option<V>, InsertError<K, V>> {
        self.add_observed(key, value, observe).map(|_| None)
    }

    fn get_observed<'a, Q: Hash + Ord + ?Sized>(
        &'a self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Option<&'a V>
    where
        K: Borrow<Q> + 'a,
    {
        self.node(self.heads[self.probe(key, observe).ok()?]).map(|node| &node.value)
    }

    fn remove_observed<Q: Hash + Ord + ?Sized>(
        &mut self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let node = self.heads[self.probe(key, observe).ok()?]?;
        let serial = self.node(Some(node))?.serial;
        self.remove_entry(Handle { node, serial }).map(|(_, value)| value)
    }
}
