//! What generated code calls. Programs do not, but they may keep such code, so these signatures
//! stay as they are.

pub use oneprobe_macros_expand::{caseless_set, exact_set};

use crate::{Key, Map, Set};

/// `least` and `greatest` bound the keys, if those are integers.
pub const fn set<K: Key>(
    len: usize,
    row: fn(&K::Raw) -> Option<usize>,
    key: fn(usize) -> K::Stored,
    (least, greatest): (i128, u128),
) -> Set<K> {
    // The lint on literals can be off, and only here is the width of `usize` known.
    assert!(K::LEAST <= least && greatest <= K::GREATEST, "a key does not fit the key type");
    Set { len, row, key }
}

pub const fn empty<K: Key>() -> Set<K> {
    Set { len: 0, row: |_| None, key: |_| K::Stored::default() }
}

/// Has the compiler check the type of each literal, and report a wrong one where it stands.
pub const fn typed_like<K: Key>(set: Set<K>, _literals: &[K]) -> Set<K> {
    set
}

pub const fn map<K: Key, V>(keys: Set<K>, values: &'static [V]) -> Map<K, V> {
    Map { keys, values }
}
