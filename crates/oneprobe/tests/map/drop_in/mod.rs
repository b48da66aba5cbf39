//! One program, compiled against std and against oneprobe. Only the `use` line differs.
#![allow(clippy::duplicate_mod)]

#[path = "."]
mod with_std {
    use std::collections::{HashMap, HashSet, hash_map, hash_set};

    mod maps;
    mod sets;
    mod types;
}

#[path = "."]
mod with_oneprobe {
    use oneprobe::{HashMap, HashSet, hash_map, hash_set};

    mod maps;
    mod sets;
    mod types;
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

fn shown(value: impl std::fmt::Debug) -> String {
    format!("{value:?}")
}

/// Checks the length at each step, and that the end is final.
fn assert_exact(mut items: impl ExactSizeIterator + std::iter::FusedIterator, len: usize) {
    for left in (1..=len).rev() {
        assert_eq!((items.len(), items.size_hint()), (left, (left, Some(left))));
        assert!(items.next().is_some());
    }
    assert!(items.len() == 0 && items.next().is_none() && items.next().is_none());
}
