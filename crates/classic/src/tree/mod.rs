//! A binary search tree. Its nodes lie in one vector and know their parents, so nothing recurses.

mod balance;
mod order;

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::hash::Hash;

pub use order::Order;

use crate::{Dictionary, Event, InsertError};

/// The index of a node, if there is one.
type Link = Option<usize>;

/// Sides are numbers, so that one piece of code serves for an operation and its mirror image.
const LEFT: usize = 0;
const RIGHT: usize = 1;

/// A binary search tree, plain or AVL. An operation costs its height.
///
/// ```
/// use oneprobe_classic::{Dictionary, Order, SearchTree};
///
/// let mut tree = SearchTree::avl();
/// for key in [10, 20, 30] {
///     tree.insert(key, ())?;
/// }
/// assert!(tree.walk(Order::Pre).map(|(key, _)| *key).eq([20, 10, 30]));
/// assert_eq!(tree.successor(&15), Some((&20, &())));
/// # Ok::<(), oneprobe_classic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SearchTree<K, V> {
    nodes: Vec<Node<K, V>>,
    root: Link,
    /// The minimum and the maximum.
    ends: [Link; 2],
    is_balanced: bool,
}

#[derive(Clone, Debug)]
struct Node<K, V> {
    entry: (K, V),
    parent: Link,
    children: [Link; 2],
    /// The nodes on the longest way down from here. Only an AVL tree keeps it up to date.
    height: u8,
}

/// Where a new node would hang: its parent, and the side.
type Vacancy = (Link, usize);

impl<K, V> SearchTree<K, V> {
    /// A tree whose shape follows from the order of the inserts. Sorted keys make it a list.
    pub fn plain() -> Self {
        Self { nodes: Vec::new(), root: None, ends: [None; 2], is_balanced: false }
    }

    /// A tree that rotations keep below a height of `1.45 log₂(n + 2)`.
    pub fn avl() -> Self {
        Self { is_balanced: true, ..Self::plain() }
    }

    fn key(&self, node: usize) -> &K {
        &self.nodes[node].entry.0
    }

    fn search<Q: Ord + ?Sized>(
        &self,
        key: &Q,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Result<usize, Vacancy>
    where
        K: Borrow<Q>,
    {
        let (mut next, mut vacancy) = (self.root, (None, LEFT));
        while let Some(node) = next {
            observe(Event::Node(self.key(node)));
            let side = match key.cmp(self.key(node).borrow()) {
                Ordering::Equal => return Ok(node),
                Ordering::Less => LEFT,
                Ordering::Greater => RIGHT,
            };
            (next, vacancy) = (self.nodes[node].children[side], (next, side));
        }
        Err(vacancy)
    }

    /// Where `node` hangs.
    fn place_of(&self, node: usize) -> Vacancy {
        let parent = self.nodes[node].parent;
        let is_right =
            parent.is_some_and(|parent| self.nodes[parent].children[RIGHT] == Some(node));
        (parent, if is_right { RIGHT } else { LEFT })
    }

    fn hang(&mut self, child: Link, (parent, side): Vacancy) {
        match parent {
            Some(parent) => self.nodes[parent].children[side] = child,
            None => self.root = child,
        }
        if let Some(child) = child {
            self.nodes[child].parent = parent;
        }
    }

    fn add_leaf(
        &mut self,
        entry: (K, V),
        (parent, side): Vacancy,
        observe: impl FnMut(Event<'_, K>),
    ) {
        let leaf = Some(self.nodes.len());
        self.nodes.push(Node { entry, parent, children: [None; 2], height: 1 });
        self.hang(leaf, (parent, side));
        if parent.is_none() {
            self.ends = [leaf; 2];
        } else if self.ends[side] == parent {
            self.ends[side] = leaf;
        }
        self.rebalance_from(parent, observe);
    }

    fn delete(&mut self, mut node: usize, observe: impl FnMut(Event<'_, K>)) -> (K, V) {
        // A node with two children trades entries with its successor, which has no left child.
        if let [Some(_), Some(right)] = self.nodes[node].children {
            let successor = self.outermost(right, LEFT);
            let [one, other] = self.nodes.get_disjoint_mut([node, successor]).expect("they differ");
            std::mem::swap(&mut one.entry, &mut other.entry);
            node = successor;
        }
        for side in [LEFT, RIGHT] {
            if self.ends[side] == Some(node) {
                self.ends[side] = self.neighbour(node, 1 - side);
            }
        }
        let Node { parent, children: [left, right], .. } = self.nodes[node];
        self.hang(left.or(right), self.place_of(node));
        self.rebalance_from(parent, observe);
        self.free(node)
    }

    /// Takes out a node that nothing links to. The last one moves to its index.
    fn free(&mut self, node: usize) -> (K, V) {
        let last = self.nodes.len() - 1;
        let (place, children) = (self.place_of(last), self.nodes[last].children);
        let entry = self.nodes.swap_remove(node).entry;
        if node != last {
            self.hang(Some(node), place);
            children.into_iter().flatten().for_each(|child| self.nodes[child].parent = Some(node));
            self.ends = self.ends.map(|end| if end == Some(last) { Some(node) } else { end });
        }
        entry
    }
}

impl<K: Hash + Ord, V> Dictionary<K, V> for SearchTree<K, V> {
    fn len(&self) -> usize {
        self.nodes.len()
    }

    fn iter<'a>(&'a self) -> impl Iterator<Item = (&'a K, &'a V)>
    where
        (K, V): 'a,
    {
        self.walk(Order::In)
    }

    /// A new minimum or maximum is hung at once where a search would end. Otherwise sorted keys
    /// would take quadratic time in a plain tree.
    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, InsertError<K, V>> {
        for (side, beyond) in [(LEFT, Ordering::Less), (RIGHT, Ordering::Greater)] {
            if self.ends[side].is_some_and(|end| key.cmp(self.key(end)) == beyond) {
                self.add_leaf((key, value), (self.ends[side], side), |_| {});
                return Ok(None);
            }
        }
        self.insert_observed(key, value, |_| {})
    }

    fn insert_observed(
        &mut self,
        key: K,
        value: V,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Result<Option<V>, InsertError<K, V>> {
        match self.search(&key, &mut observe) {
            Ok(node) => Ok(Some(std::mem::replace(&mut self.nodes[node].entry.1, value))),
            Err(vacancy) => {
                self.add_leaf((key, value), vacancy, observe);
                Ok(None)
            }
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
        Some(&self.nodes[self.search(key, observe).ok()?].entry.1)
    }

    fn remove_observed<Q: Hash + Ord + ?Sized>(
        &mut self,
        key: &Q,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let node = self.search(key, &mut observe).ok()?;
        Some(self.delete(node, observe).1)
    }
}
