//! `get_many` and `extend` give what loops give.

use std::hash::Hash;

use oneprobe::HashMap;

#[test]
fn get_many_answers_in_order_at_every_length() {
    // Only the larger map is worth the pipeline. It is full, so many keys are displaced.
    assert_batches_agree(150, |n| n.to_string());
    assert_batches_agree(26_600, |n| n.to_string());
    assert_batches_agree(53_200, |n| n);
}

fn assert_batches_agree<K: Hash + Eq>(len: usize, key: fn(usize) -> K) {
    let map: HashMap<K, usize> = (0..len).map(|n| (key(2 * n), n)).collect();
    let keys: Vec<K> = (0..2 * len).map(key).collect();
    for keys in (0..200).chain([keys.len()]).map(|len| &keys[..len]) {
        let wanted: Vec<_> = keys.iter().map(|key| map.get(key)).collect();
        assert_eq!(map.get_many(keys).size_hint(), (keys.len(), Some(keys.len())));
        assert!(map.get_many(keys).eq(wanted.iter().copied()));
        let total: usize = wanted.into_iter().flatten().sum();
        assert_eq!(map.get_many(keys).flatten().sum::<usize>(), total);
    }
}

#[test]
fn extend_keeps_the_last_value_through_growth() {
    let pairs = (0..150_000u64).map(|n| (n / 3 * 2 + n % 2, n)).filter(|_| true);
    let ours: HashMap<u64, u64> = pairs.clone().collect();
    let model: std::collections::HashMap<u64, u64> = pairs.collect();
    assert!(ours.len() == model.len() && model.iter().all(|(key, value)| ours[key] == *value));
}

#[cfg(feature = "std")]
#[test]
fn extend_keeps_what_came_before_a_panic_or_an_end() {
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    for len in 0..70 {
        let mut map = HashMap::<u64, u64>::with_capacity(50_000);
        let pairs = (0..100).map(|n| if n < len { (n, n) } else { resume_unwind(Box::new(())) });
        assert!(catch_unwind(AssertUnwindSafe(|| map.extend(pairs))).is_err());
        assert_eq!(map.len() as u64, len);

        // This source goes on after its first `None`.
        let mut numbers = 1000..;
        map.extend(std::iter::from_fn(|| numbers.next().filter(|&n| n != 1000 + len)).zip(0..));
        assert_eq!((map.len() as u64, numbers.start), (2 * len, 1001 + len));
    }
}
