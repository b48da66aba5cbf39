//! The search tree's order and shape.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Included, Unbounded};

use oneprobe_classic::{Dictionary, Order, SearchTree};
use proptest::prelude::*;

use crate::{filled, seeded};

fn keys(tree: &SearchTree<u64, u64>, order: Order) -> Vec<u64> {
    tree.walk(order).map(|(key, _)| *key).collect()
}

#[test]
fn the_three_walks_and_a_deletion() {
    let mut tree = filled(SearchTree::plain(), [50, 30, 70, 20, 40, 60, 80, 65]);
    assert_eq!(keys(&tree, Order::Pre), [50, 30, 20, 40, 70, 60, 65, 80]);
    assert_eq!(keys(&tree, Order::In), [20, 30, 40, 50, 60, 65, 70, 80]);
    assert_eq!(keys(&tree, Order::Post), [20, 40, 30, 65, 60, 80, 70, 50]);
    assert_eq!((tree.height(), tree.remove(&50)), (4, Some(!50)));
    assert_eq!(keys(&tree, Order::Pre), [60, 30, 20, 40, 70, 65, 80]);
    assert_eq!(tree.range((Included(70), Included(30))).count(), 0);
}

#[test]
fn each_of_the_four_rotations_balances_three_keys() {
    for order in [[1, 2, 3], [3, 2, 1], [1, 3, 2], [3, 1, 2]] {
        assert_eq!(keys(&filled(SearchTree::avl(), order), Order::Pre), [2, 1, 3]);
    }
}

#[test]
fn a_million_sorted_keys_need_no_stack() {
    const KEYS: u64 = 1_000_000;
    let check = || {
        for (tree, height) in [(SearchTree::plain(), KEYS as usize), (SearchTree::avl(), 20)] {
            for mut tree in [filled(tree.clone(), 0..KEYS), filled(tree, (0..KEYS).rev())] {
                assert_eq!(tree.height(), height);
                assert!(tree.iter().map(|(key, _)| *key).eq(0..KEYS));
                assert!(
                    [Order::Pre, Order::Post]
                        .iter()
                        .all(|&order| tree.walk(order).count() == tree.len())
                );
                assert_eq!(
                    (tree.remove(&0), tree.remove(&(KEYS - 1))),
                    (Some(!0), Some(!(KEYS - 1)))
                );
                assert_eq!(tree.clone().range(10..).count() as u64, KEYS - 11);
            }
        }
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(check).unwrap().join().unwrap();
}

/// The height of a subtree, from the depths of its nodes in order, if it is balanced throughout.
fn balanced_height(depths: &[usize]) -> Option<usize> {
    let Some(root) = (0..depths.len()).min_by_key(|&node| depths[node]) else { return Some(0) };
    let (left, right) = (balanced_height(&depths[..root])?, balanced_height(&depths[root + 1..])?);
    (left.abs_diff(right) <= 1).then_some(1 + left.max(right))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn order_agrees_with_std(script in prop::collection::vec((any::<bool>(), 0..60u64), 0..200), is_avl: bool) {
        let new = || if is_avl { SearchTree::avl() } else { SearchTree::plain() };
        let (mut tree, mut observed, mut model) = (new(), new(), BTreeMap::new());
        for (is_insert, key) in script {
            if is_insert {
                assert_eq!(tree.insert(key, !key).unwrap(), model.insert(key, !key));
                observed.insert_observed(key, !key, |_| {}).unwrap();
            } else {
                assert_eq!(tree.remove(&key), model.remove(&key));
                observed.remove(&key);
            }
            assert_eq!((tree.minimum(), tree.maximum()), (model.first_key_value(), model.last_key_value()));
            assert_eq!(tree.successor(&key), model.range(key + 1..).next());
            assert_eq!(tree.predecessor(&key), model.range(..key).next_back());
            for range in [(Included(key), Excluded(key + 9)), (Excluded(key), Unbounded), (Unbounded, Included(key))] {
                assert!(tree.range(range).eq(model.range(range)));
            }
            // The shortcut for a new minimum or maximum changes no shape.
            assert!(tree.depths().eq(observed.depths()));
            if is_avl {
                let depths = Vec::from_iter(tree.depths().map(|(_, depth)| depth));
                assert_eq!(balanced_height(&depths), Some(tree.height()));
                assert!((tree.height() as f64) < 1.45 * (tree.len() as f64 + 2.0).log2());
            }
        }
    }
}
