//! What the map asks of the allocator.

use std::hash::Hash;

use oneprobe::{HashMap, HashSet};

use crate::counting::{ALLOCATIONS, BYTES_HELD, LARGEST_GRANTED};

#[test]
fn an_empty_map_and_look_ups_allocate_nothing() {
    let full: HashSet<u32> = (0..1000).collect();
    let before = ALLOCATIONS.get();
    let mut empty = const { HashMap::<u32, u32>::new() };
    assert!(empty.remove(&1).is_none() && empty.clone().drain().next().is_none());
    empty.extend(HashMap::<u32, u32>::with_capacity(0));
    assert_eq!(full.get_many(&[1, 2, 1000]).flatten().count(), 2);
    assert_eq!(ALLOCATIONS.get(), before);
}

#[test]
fn reserved_capacity_holds_under_churn() {
    for capacity in [100, HashMap::<u64, u64>::with_capacity(100).capacity() as u64] {
        let mut map = HashMap::with_capacity(100);
        let before = (ALLOCATIONS.get(), map.capacity());
        for key in 0..1_000_000u64 {
            assert_eq!(map.remove(&key.wrapping_sub(capacity)).is_some(), key >= capacity);
            map.insert(key, key);
        }
        assert_eq!((ALLOCATIONS.get(), map.capacity()), before);
    }
}

fn bytes_of<M>(make: impl FnOnce() -> M) -> isize {
    let before = BYTES_HELD.get();
    let _map = make();
    BYTES_HELD.get() - before + size_of::<M>() as isize
}

fn assert_no_larger_than_std<K: Hash + Eq, V>(pair: impl Fn(u8) -> (K, V) + Copy) {
    // Without SSE2, std has 8 bytes of tags where we have 16.
    let slack = if cfg!(target_feature = "sse2") || size_of::<(K, V)>() >= 12 { 0 } else { 10 };
    for len in 0..=8 {
        // `filter` hides the length, so the map grows an insert at a time.
        let unknown = || (0..len).map(pair).filter(|_| true);
        let ours = [
            bytes_of(|| HashMap::<K, V>::from_iter(unknown())),
            bytes_of(|| HashMap::<K, V>::with_capacity(len.into())),
        ];
        let std = [
            bytes_of(|| std::collections::HashMap::<K, V>::from_iter(unknown())),
            bytes_of(|| std::collections::HashMap::<K, V>::with_capacity(len.into())),
        ];
        assert!(
            ours[0] <= std[0] + slack && ours[1] <= std[1] + slack,
            "{len} of {}: {ours:?}, {std:?}",
            size_of::<(K, V)>()
        );
    }
}

#[test]
fn small_maps_are_no_larger_than_those_of_std() {
    assert_no_larger_than_std(|n| (n, ()));
    assert_no_larger_than_std(|n| (n, n));
    assert_no_larger_than_std(|n| (n, [n; 2]));
    assert_no_larger_than_std(|n| (u32::from(n), ()));
    assert_no_larger_than_std(|n| (n, [n; 4]));
    assert_no_larger_than_std(|n| (u64::from(n), ()));
    assert_no_larger_than_std(|n| (u64::from(n), 0u64));
    assert_no_larger_than_std(|n| (u128::from(n), [n; 100]));
}

#[test]
fn a_refused_allocation_is_an_error_and_changes_nothing() {
    let mut map: HashMap<u32, u32> = (0..1000).zip(1..).collect();
    let capacity = map.capacity();
    // The first grows in place, and the second needs a new table.
    for additional in [capacity, 100_000] {
        LARGEST_GRANTED.set(1000);
        let refusal = map.try_reserve(additional);
        LARGEST_GRANTED.set(usize::MAX);
        assert!(refusal.unwrap_err().to_string().contains("allocator returned an error"));
        assert!(map.capacity() == capacity && (0..1000).all(|key| map[&key] == key + 1));
    }
}

/// From 32 MiB on, the map gives the system advice about its pages.
#[test]
fn a_large_map_keeps_its_entries() {
    let before = BYTES_HELD.get();
    let mut map = HashMap::new();
    (0..20_000u32).for_each(|key| assert!(map.insert(key, [key; 500]).is_none()));
    assert!((32 << 20..64 << 20).contains(&(BYTES_HELD.get() - before)));
    assert!(map.clone().iter().all(|(&key, value)| value[499] == key) && map.len() == 20_000);
}

#[test]
fn all_memory_comes_back() {
    let before = BYTES_HELD.get();
    let mut map: HashMap<String, u32> = HashMap::new();
    (0..3000).for_each(|n| assert!(map.insert(n.to_string(), n).is_none()));
    map.clone().into_iter().nth(100);
    map.retain(|_, n| *n < 5);
    map.shrink_to_fit();
    assert!(BYTES_HELD.get() - before < 400);
    drop(map);
    assert_eq!(BYTES_HELD.get(), before);
}
