//! `HashMap` beside its peers: each kind of work, key and size.

mod contender;
mod growth;
mod report;
mod work;
mod workload;

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

use anyhow::Result;
use contender::{Boost, Contender, Hashbrown, Ours, Std, StdWithOurHasher};
pub use growth::contests as growth;
pub use report::report;
use work::{Lazy, WORKS, Work, Workload};
use workload::{Document, Key};

use crate::data;
use crate::harness::{Bar, Contest};

const KEYS: [&str; 3] = ["u64", "words", "URLs"];
const SIZES: [(usize, &str); 5] = [
    (1000, "10^3"),
    (10_000, "10^4"),
    (100_000, "10^5"),
    (1_000_000, "10^6"),
    (10_000_000, "10^7"),
];
/// Each size is measured at this many points, evenly over the doubling that ends at it.
const SAMPLES: u32 = 8;
const HASHBROWN: &str = "hashbrown";
const STD: &str = "std";
const PEERS: [&str; 4] = [HASHBROWN, STD, "boost", "std+our-hasher"];

/// `ONLY="u64 hit miss"` narrows each list that it names a member of.
fn is_wanted(name: &str, mut list: impl Iterator<Item = &'static str>) -> bool {
    let only = std::env::var("ONLY").unwrap_or_default();
    let is_named = |name: &str| only.split(' ').any(|term| term == name);
    is_named(name) || !list.any(is_named)
}

fn lazy<T>(make: impl FnOnce() -> T + 'static) -> Lazy<T> {
    data::shared(Box::new(make))
}

pub fn cells() -> Result<Vec<Contest>> {
    let mut contests = Vec::new();
    add_cells(&mut contests, KEYS[0], data::random_integers);
    add_cells(&mut contests, KEYS[1], workload::words);
    add_cells(&mut contests, KEYS[2], workload::urls);
    Ok(contests)
}

fn add_cells<K: Key + Hash + Eq>(
    contests: &mut Vec<Contest>,
    name: &str,
    make: fn(usize) -> &'static [K],
) {
    let mut sizes = SIZES.to_vec();
    sizes.retain(|size| is_wanted(size.1, SIZES.iter().map(|size| size.1)));
    let Some(&(largest, _)) = sizes.last().filter(|_| is_wanted(name, KEYS.into_iter())) else {
        return;
    };
    let keys = lazy(move || make(Workload::<K>::keys_needed(largest)));
    let maps = (
        kept::<Ours<K>>(),
        kept::<Hashbrown<K>>(),
        kept::<Std<K>>(),
        kept::<Boost<K>>(),
        kept::<StdWithOurHasher<K>>(),
    );
    for (top, size_name) in sizes {
        let documents = lazy(move || Document::several(keys, top));
        for sample in 0..SAMPLES {
            let size = (top as f64 * 0.5f64.powf(f64::from(sample) / f64::from(SAMPLES))) as usize;
            let workload =
                Workload { size, keys, documents, hits: lazy(move || workload::hits(keys, size)) };
            for (work, work_name) in WORKS {
                if !is_wanted(work_name, WORKS.iter().map(|work| work.1)) {
                    continue;
                }
                let (title, rounds) = (
                    format!("{work_name} {name} {size_name}"),
                    if top < 1_000_000 { 3 } else { 1 },
                );
                let mut contest =
                    Contest::new(title, "ns", rounds, measure(workload, work, &maps.0));
                let peers = [
                    measure(workload, work, &maps.1),
                    measure(workload, work, &maps.2),
                    measure(workload, work, &maps.3),
                    measure(workload, work, &maps.4),
                ];
                let is_batch = matches!(work, Work::GetMany | Work::Extend);
                for (peer, measure) in PEERS.into_iter().zip(peers) {
                    if is_wanted(peer, PEERS.into_iter()) && (peer == HASHBROWN || !is_batch) {
                        contest = contest.against_crate(peer, Bar::None, measure);
                    }
                }
                contests.push(contest);
            }
        }
    }
}

/// A contestant's last map, with its size.
type Kept<M> = Rc<RefCell<(usize, Option<M>)>>;

fn kept<M>() -> Kept<M> {
    Rc::new(RefCell::new((0, None)))
}

fn measure<K: Key, M: Contender<K>>(
    workload: Workload<K>,
    work: Work,
    kept: &Kept<M>,
) -> Box<dyn FnMut() -> f64> {
    let kept = kept.clone();
    Box::new(move || {
        let (size, map) = &mut *kept.borrow_mut();
        if std::mem::replace(size, workload.size) != workload.size {
            *map = None;
        }
        workload.time(work, map)
    })
}
