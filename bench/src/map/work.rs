//! Times each kind of work on one map, and checks its answers.

use std::cell::LazyCell;
use std::hint::black_box;

use super::contender::Contender;
use super::workload::{Document, FEWEST_OPERATIONS, Key, MOST_QUERIES};
use crate::harness::{timed, timed_sum};

pub type Lazy<T> = &'static LazyCell<T, Box<dyn FnOnce() -> T>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    Insert,
    Hit,
    Miss,
    Iterate,
    GetMany,
    Churn,
    Count,
    Extend,
}

/// In an order that lets one map serve for several.
pub const WORKS: [(Work, &str); 8] = [
    (Work::Insert, "insert"),
    (Work::Hit, "hit"),
    (Work::Miss, "miss"),
    (Work::Iterate, "iterate"),
    (Work::GetMany, "get_many"),
    (Work::Churn, "churn"),
    (Work::Count, "count"),
    (Work::Extend, "extend"),
];

#[derive(Clone, Copy)]
pub struct Workload<K: 'static> {
    pub size: usize,
    /// Distinct keys. A map holds the first `size`, and never the last `MOST_QUERIES`.
    pub keys: Lazy<&'static [K]>,
    pub hits: Lazy<(&'static [K], u64)>,
    pub documents: Lazy<Vec<Document<K>>>,
}

impl<K: Key> Workload<K> {
    pub fn keys_needed(size: usize) -> usize {
        size + (size / 2).max(4 * FEWEST_OPERATIONS) + MOST_QUERIES
    }

    /// Nanoseconds an operation. `kept` is a map of the first keys, from one work to the next.
    pub fn time<M: Contender<K>>(self, work: Work, kept: &mut Option<M>) -> f64 {
        let (size, keys) = (self.size, **self.keys);
        let (all_values, queries) =
            ((size * (size - 1) / 2) as u64, size.clamp(FEWEST_OPERATIONS, MOST_QUERIES));
        let full = || {
            let mut map = M::default();
            map.insert_each(&M::convert(&keys[..size]));
            map
        };
        match work {
            Work::Insert | Work::Extend => {
                let keys = M::convert(&keys[..FEWEST_OPERATIONS.next_multiple_of(size)]);
                let insert = if work == Work::Insert { M::insert_each } else { M::insert_batch };
                let (nanoseconds, mut map) =
                    self.time_filling(keys.rchunks(size), insert, kept.take());
                assert_eq!(map.sum_values(), all_values);
                *kept = Some(map).filter(|_| work == Work::Insert);
                nanoseconds
            }
            Work::Hit | Work::GetMany => {
                let (map, (hits, sum)) = (kept.get_or_insert_with(full), **self.hits);
                let find = if work == Work::Hit { M::find_each } else { M::find_batch };
                let hits = M::convert(hits);
                timed_sum(queries, sum, || find(map, &hits))
            }
            Work::Miss => {
                let (map, misses) =
                    (kept.get_or_insert_with(full), M::convert(&keys[keys.len() - queries..]));
                timed_sum(queries, 0, || map.find_each(&misses))
            }
            Work::Iterate => {
                let (map, passes) =
                    (kept.get_or_insert_with(full), (8 * FEWEST_OPERATIONS).div_ceil(size));
                timed_sum(passes * size, passes as u64 * all_values, || {
                    (0..passes).map(|_| black_box(&mut *map).sum_values()).sum()
                })
            }
            Work::Churn => {
                let (mut map, pairs) =
                    (kept.take().unwrap_or_else(full), (size / 2).max(2 * FEWEST_OPERATIONS));
                let keys = M::convert(&keys[..size + pairs]);
                timed_sum(pairs, pairs as u64, || map.churn(&keys))
            }
            Work::Count => {
                let texts: Vec<_> =
                    self.documents.iter().map(|text| M::convert(text.beginning(size))).collect();
                let (nanoseconds, mut map) = self.time_filling(
                    texts.iter().rev().map(|text| &**text),
                    M::count_each,
                    kept.take(),
                );
                assert_eq!(map.sum_values(), texts[0].len() as u64);
                nanoseconds
            }
        }
    }

    /// Fills a new map from each list, and returns the last.
    fn time_filling<'a, M: Contender<K>>(
        self,
        lists: impl Iterator<Item = &'a [M::Key]> + Clone,
        fill: fn(&mut M, &[M::Key]),
        earlier: Option<M>,
    ) -> (f64, M) {
        drop(earlier);
        timed(lists.clone().map(<[_]>::len).sum(), || {
            let mut map = M::default();
            for keys in lists {
                map = M::default();
                fill(&mut map, keys);
                assert_eq!(map.length(), self.size);
            }
            map
        })
    }
}
