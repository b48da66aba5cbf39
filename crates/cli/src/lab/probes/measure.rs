//! Fills a real table, and counts what its observer reports.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use oneprobe::HashMap;
use oneprobe::hash::{Family, FixedState, Function, RandomState};
use oneprobe::perfect::StaticMap;
use oneprobe_classic::expected::Probes;
use oneprobe_classic::{ChainedTable, Dictionary, OpenTable};

use super::Scheme;
use super::keys::{Key, Keys};
use super::plan::Design;
use crate::lab::hashes::HashName;

/// A bad hash takes quadratic time, so a table gets this many probes, and a multiple of theory's.
const SPARE_PROBES: f64 = 5e7;
const TIMES_THEORY: f64 = 20.0;
const TIMED_HITS: usize = 100_000;

pub(super) struct Row {
    pub(super) scheme: Scheme,
    /// Our own maps have their own hash.
    pub(super) hash: Option<HashName>,
    pub(super) load: f64,
    pub(super) keys: usize,
    /// For a `HashMap`, its capacity.
    pub(super) slots: u64,
    /// The slots that the keys hash to.
    pub(super) homes: Option<usize>,
    pub(super) theory: Option<Probes>,
    /// None if filling the table took too many probes.
    pub(super) figures: Option<Figures>,
}

pub(super) struct Figures {
    pub(super) probes: Probes,
    /// The most probes of any hit, which in chaining is the longest chain.
    pub(super) longest: usize,
    pub(super) nanoseconds: f64,
    /// How many clusters of full slots, or chains, there are of each size.
    pub(super) clusters: BTreeMap<usize, usize>,
}

pub(super) fn homes<K: Key>(function: &Function<impl Family>, keys: &[K]) -> usize {
    let mut is_used = vec![false; function.family().slots() as usize];
    keys.iter()
        .filter(|key| !std::mem::replace(&mut is_used[function.hash(key) as usize], true))
        .count()
}

pub(super) fn classic<K: Key>(design: &Design, keys: &Keys<K>, seed: u64) -> Result<Row> {
    let &Design { scheme, hash, load, keys: count, .. } = design;
    let (function, theory) = (design.family.draw(seed), scheme.theory(load));
    let homes = Some(homes(&function, keys.present(count)));
    let budget =
        SPARE_PROBES + TIMES_THEORY * count as f64 * theory.map_or(1.0, |theory| theory.hit);
    let work = Work {
        present: keys.present(count),
        absent: keys.absent(count),
        budget: budget as usize,
        seed,
    };
    let figures = match scheme.probing() {
        Some(probing) => work.on(OpenTable::new(probing, function)?, |table| {
            runs(&Vec::from_iter(table.slots().map(|slot| slot.full().is_some())))
        })?,
        None => {
            let new =
                if scheme == Scheme::Chain { ChainedTable::new } else { ChainedTable::sorted };
            work.on(new(function)?, |table| table.chains().map(|chain| chain.len()).collect())?
        }
    };
    Ok(Row {
        scheme,
        hash: Some(hash),
        load,
        keys: count,
        slots: design.family.slots(),
        homes,
        theory,
        figures,
    })
}

pub(super) fn ours<K: Key>(scheme: Scheme, count: usize, keys: &Keys<K>, seed: u64) -> Result<Row> {
    let work =
        Work { present: keys.present(count), absent: keys.absent(count), budget: usize::MAX, seed };
    let entries = || work.present.iter().map(|&key| (key, ()));
    let (slots, figures) = if scheme == Scheme::Staticmap {
        let map = StaticMap::build(entries())?;
        let observed =
            |key: &K, probes: &mut usize| map.get_observed(key, || *probes += 1).is_some();
        (map.len(), work.look_up(observed, |key| map.contains_key(key)))
    } else {
        // The counts must follow from the seed, but the time must be that of the default hasher.
        let mut seeded = HashMap::with_hasher(FixedState::with_seed(seed));
        seeded.extend(entries());
        let map: HashMap<K, (), RandomState> = entries().collect();
        let observed =
            |key: &K, probes: &mut usize| seeded.get_observed(key, || *probes += 1).is_some();
        (map.capacity(), work.look_up(observed, |key| map.contains_key(key)))
    };
    let load = count as f64 / slots as f64;
    Ok(Row {
        scheme,
        hash: None,
        load,
        keys: count,
        slots: slots as u64,
        homes: None,
        theory: scheme.theory(load),
        figures: Some(figures),
    })
}

/// The lengths of the runs of full slots, in a table whose end joins its start.
fn runs(is_full: &[bool]) -> Vec<usize> {
    let mut runs: Vec<usize> = is_full.split(|is_full| !is_full).map(<[bool]>::len).collect();
    if runs.len() > 1 {
        runs[0] += runs.pop().unwrap_or(0);
    }
    runs
}

struct Work<'a, K> {
    present: &'a [K],
    absent: &'a [K],
    budget: usize,
    seed: u64,
}

impl<K: Key> Work<'_, K> {
    fn on<D: Dictionary<K, ()>>(
        &self,
        mut table: D,
        clusters: impl Fn(&D) -> Vec<usize>,
    ) -> Result<Option<Figures>> {
        let mut probes = 0;
        for &key in self.present {
            table
                .insert_observed(key, (), |event| probes += usize::from(event.is_probe()))
                .map_err(|error| error.cause)?;
            if probes > self.budget {
                return Ok(None);
            }
        }
        let observed = |key: &K, probes: &mut usize| {
            table.get_observed(key, |event| *probes += usize::from(event.is_probe())).is_some()
        };
        let mut figures = self.look_up(observed, |key| table.get(key).is_some());
        for size in clusters(&table).into_iter().filter(|&size| size != 0) {
            *figures.clusters.entry(size).or_default() += 1;
        }
        Ok(Some(figures))
    }

    fn look_up(
        &self,
        observed: impl Fn(&K, &mut usize) -> bool,
        plain: impl Fn(&K) -> bool,
    ) -> Figures {
        let probes_of = |key: &K, is_present: bool| {
            let mut probes = 0;
            assert_eq!(observed(key, &mut probes), is_present, "the table gave a wrong answer");
            probes
        };
        let hits = self.present.iter().map(|key| probes_of(key, true));
        let (total, longest) =
            hits.fold((0, 0), |(total, longest), probes| (total + probes, probes.max(longest)));
        let hit = total as f64 / self.present.len() as f64;

        // In random order, so that those done within the budget stand for the rest.
        let (mut random, mut absent) = (fastrand::Rng::with_seed(self.seed), self.absent.to_vec());
        random.shuffle(&mut absent);
        let (mut total, mut misses) = (0, 0);
        while let Some(key) = absent.get(misses).filter(|_| total <= self.budget) {
            (total, misses) = (total + probes_of(key, false), misses + 1);
        }

        let count = TIMED_HITS.min((SPARE_PROBES / 10.0 / hit) as usize + 1);
        let queries =
            Vec::from_iter((0..count).map(|_| self.present[random.usize(..self.present.len())]));
        let start = Instant::now();
        black_box(queries.iter().filter(|key| plain(key)).count());
        let nanoseconds = start.elapsed().as_secs_f64() * 1e9 / count as f64;
        Figures {
            probes: Probes { hit, miss: total as f64 / misses as f64 },
            longest,
            nanoseconds,
            clusters: BTreeMap::new(),
        }
    }
}
