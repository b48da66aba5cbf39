//! The rule of Adelson-Velsky and Landis: the heights of a node's subtrees differ by at most one.

use super::{LEFT, Link, RIGHT, SearchTree};
use crate::Event;

impl<K, V> SearchTree<K, V> {
    /// Restores the rule on the way from a node whose subtree has changed up to the root.
    pub(super) fn rebalance_from(&mut self, mut next: Link, mut observe: impl FnMut(Event<'_, K>)) {
        while let Some(node) = next.filter(|_| self.is_balanced) {
            next = self.nodes[node].parent;
            self.measure(node);
            let Some((heavy, child)) = self.heavier_by(2, node) else { continue };
            // A child that leans inwards must be turned first, or the tree would only tip over.
            if let Some((inner, grandchild)) = self.heavier_by(1, child)
                && inner != heavy
            {
                self.lift(grandchild, &mut observe);
                self.lift(grandchild, &mut observe);
            } else {
                self.lift(child, &mut observe);
            }
        }
    }

    fn heights_below(&self, node: usize) -> [u8; 2] {
        self.nodes[node].children.map(|child| child.map_or(0, |child| self.nodes[child].height))
    }

    fn measure(&mut self, node: usize) {
        let [left, right] = self.heights_below(node);
        self.nodes[node].height = 1 + left.max(right);
    }

    /// The side and the child whose height exceeds the other's by `excess`.
    fn heavier_by(&self, excess: u8, node: usize) -> Option<(usize, usize)> {
        let heights = self.heights_below(node);
        let side =
            [LEFT, RIGHT].into_iter().find(|&side| heights[side] >= heights[1 - side] + excess)?;
        Some((side, self.nodes[node].children[side]?))
    }

    /// A rotation: `node` takes its parent's place, and the order of the keys stays as it is.
    fn lift(&mut self, node: usize, mut observe: impl FnMut(Event<'_, K>)) {
        let (Some(parent), side) = self.place_of(node) else { return };
        let sinking = self.key(parent);
        observe(if side == RIGHT {
            Event::RotateLeft(sinking)
        } else {
            Event::RotateRight(sinking)
        });
        self.hang(Some(node), self.place_of(parent));
        self.hang(self.nodes[node].children[1 - side], (Some(parent), side));
        self.hang(Some(parent), (Some(node), 1 - side));
        self.measure(parent);
        self.measure(node);
    }
}
