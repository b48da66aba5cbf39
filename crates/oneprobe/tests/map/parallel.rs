//! rayon's traits.

use oneprobe::{HashMap, HashSet};
use rayon::prelude::*;

const LENGTHS: [u64; 7] = [0, 1, 15, 50, 100, 200, 5000];

#[test]
fn each_entry_of_a_map_is_visited_once_and_in_order() {
    for len in LENGTHS {
        let mut map: HashMap<u64, u64> = (0..len).into_par_iter().map(|n| (n, 0)).collect();
        map.par_iter_mut().for_each(|(key, value)| *value += key + 1);
        assert!(map.len() as u64 == len && map.iter().all(|(key, value)| *value == key + 1));
        assert_eq!(map.par_iter().collect::<Vec<_>>(), Vec::from_iter(&map));
        let pairs = Vec::from_iter(map.clone());
        assert_eq!(map.clone().into_par_iter().collect::<Vec<_>>(), pairs);
        assert_eq!(map.par_drain().collect::<Vec<_>>(), pairs);
        assert!(map.is_empty());
    }
}

#[test]
fn each_value_of_a_set_is_visited_once() {
    for len in LENGTHS {
        let mut set: HashSet<u64> = (0..len).into_par_iter().collect();
        set.par_extend(&set.clone());
        let total: u64 = (0..len).sum();
        assert_eq!(set.par_iter().sum::<u64>(), total);
        assert_eq!(set.clone().into_par_iter().sum::<u64>(), total);
        assert_eq!((set.par_drain().sum::<u64>(), set.len()), (total, 0));
    }
}

#[test]
fn the_last_value_of_a_key_wins() {
    let last: HashMap<u32, u32> = (0..10_000).into_par_iter().map(|n| (n % 2, n)).collect();
    let mut map = HashMap::from([(0, 0), (2, 2)]);
    map.par_extend(&last);
    assert_eq!(map, HashMap::from([(0, 9998), (1, 9999), (2, 2)]));
}
