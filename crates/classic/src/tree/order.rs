//! What a tree can do and a hash table cannot: answer in the order of the keys.

use std::borrow::Borrow;
use std::iter::successors;
use std::ops::{Bound, RangeBounds};

use super::{LEFT, Link, RIGHT, SearchTree};

/// When a walk visits a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Before its subtrees.
    Pre,
    /// Between them, which is the order of the keys.
    In,
    /// After them.
    Post,
}

impl<K, V> SearchTree<K, V> {
    /// The entry with the least key.
    pub fn minimum(&self) -> Option<(&K, &V)> {
        self.ends[LEFT].map(|node| self.entry(node))
    }

    /// The entry with the greatest key.
    pub fn maximum(&self) -> Option<(&K, &V)> {
        self.ends[RIGHT].map(|node| self.entry(node))
    }

    /// The entry with the least key above `key`, which need not be in the tree.
    pub fn successor<Q: Ord + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        self.outermost_where(LEFT, |stored| stored.borrow() > key).map(|node| self.entry(node))
    }

    /// The entry with the greatest key below `key`, which need not be in the tree.
    pub fn predecessor<Q: Ord + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        self.outermost_where(RIGHT, |stored| stored.borrow() < key).map(|node| self.entry(node))
    }

    /// The entries with keys in `range`, in rising order. A range that runs backwards has none.
    pub fn range<Q: Ord + ?Sized>(
        &self,
        range: impl RangeBounds<Q>,
    ) -> impl Iterator<Item = (&K, &V)>
    where
        K: Borrow<Q>,
    {
        let from_start = (range.start_bound(), Bound::Unbounded);
        let first =
            self.outermost_where(LEFT, |key| RangeBounds::<Q>::contains(&from_start, key.borrow()));
        let onwards = successors(first, |&node| self.neighbour(node, RIGHT));
        onwards
            .map(|node| self.entry(node))
            .take_while(move |&(key, _)| range.contains(key.borrow()))
    }

    /// Every entry, in linear time and constant space.
    pub fn walk(&self, order: Order) -> impl Iterator<Item = (&K, &V)> {
        self.visits(order).map(|(node, _)| self.entry(node))
    }

    /// The keys in rising order, each with the number of nodes above it. They determine the shape.
    pub fn depths(&self) -> impl Iterator<Item = (&K, usize)> {
        self.visits(Order::In).map(|(node, depth)| (self.key(node), depth))
    }

    /// The nodes on the longest way down from the root. It takes a walk.
    pub fn height(&self) -> usize {
        self.depths().map(|(_, depth)| depth + 1).max().unwrap_or(0)
    }

    fn entry(&self, node: usize) -> (&K, &V) {
        let (key, value) = &self.nodes[node].entry;
        (key, value)
    }

    /// Goes round the tree, which passes each node three times, and yields one of them with its depth.
    fn visits(&self, order: Order) -> impl Iterator<Item = (usize, usize)> {
        let step = |&(node, pass, depth): &(usize, Order, usize)| {
            let [left, right] = self.nodes[node].children;
            Some(match (pass, left, right) {
                (Order::Pre, Some(child), _) | (Order::In, _, Some(child)) => {
                    (child, Order::Pre, depth + 1)
                }
                (Order::Pre, None, _) => (node, Order::In, depth),
                (Order::In, _, None) => (node, Order::Post, depth),
                (Order::Post, ..) => {
                    let (parent, side) = self.place_of(node);
                    (parent?, if side == LEFT { Order::In } else { Order::Post }, depth - 1)
                }
            })
        };
        let tour = successors(self.root.map(|root| (root, Order::Pre, 0)), step);
        tour.filter(move |&(_, pass, _)| pass == order).map(|(node, _, depth)| (node, depth))
    }

    /// The last node on `side` in the subtree of `node`.
    pub(super) fn outermost(&self, mut node: usize, side: usize) -> usize {
        while let Some(child) = self.nodes[node].children[side] {
            node = child;
        }
        node
    }

    /// The last node towards `side` that passes `test`. All on its other side must pass too.
    fn outermost_where(&self, side: usize, test: impl Fn(&K) -> bool) -> Link {
        let (mut next, mut best) = (self.root, None);
        while let Some(node) = next {
            let passes = test(self.key(node));
            best = if passes { next } else { best };
            next = self.nodes[node].children[if passes { side } else { 1 - side }];
        }
        best
    }

    /// The next node towards `side` in the order of the keys.
    pub(super) fn neighbour(&self, mut node: usize, side: usize) -> Link {
        if let Some(child) = self.nodes[node].children[side] {
            return Some(self.outermost(child, 1 - side));
        }
        loop {
            match self.place_of(node) {
                (Some(parent), from) if from == side => node = parent,
                (parent, _) => return parent,
            }
        }
    }
}
