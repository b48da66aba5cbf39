//! Growing a map from nothing to 10^7 pairs of integers.

use std::time::Instant;

use anyhow::{Context, Result};

use super::contender::{Boost, Contender, Hashbrown, Ours, Std};
use super::{HASHBROWN, STD};
use crate::data;
use crate::harness::{Bar, Contest, timed};

const PAIRS: usize = 10_000_000;

#[derive(Clone, Copy)]
enum Figure {
    Time,
    PeakMemory,
    SlowestInsert,
}

pub fn contests() -> Result<Vec<Contest>> {
    let keys = data::random_integers(PAIRS);
    let contest = |title, unit, rounds, figure, bar| {
        Contest::new(title, unit, rounds, move || measure::<Ours<u64>>(keys, figure))
            .against_crate(HASHBROWN, bar, move || measure::<Hashbrown<u64>>(keys, figure))
            .against_crate(STD, Bar::None, move || measure::<Std<u64>>(keys, figure))
            .against_crate("boost", Bar::None, move || measure::<Boost<u64>>(keys, figure))
    };
    Ok(vec![
        contest("growing to 10^7", "ns an insert", 7, Figure::Time, Bar::Rate(1.25)),
        contest("peak memory", "MiB", 1, Figure::PeakMemory, Bar::Cost(0.75)),
        contest("slowest insert", "ms", 1, Figure::SlowestInsert, Bar::None),
    ])
}

fn measure<M: Contender<u64, Key = u64>>(keys: &[u64], figure: Figure) -> f64 {
    let mut map = M::default();
    let measured = match figure {
        Figure::Time => timed(PAIRS, || map.insert_each(keys)).0,
        Figure::PeakMemory => {
            added_peak_mib(|| map.insert_each(keys)).expect("Linux tells the peak")
        }
        Figure::SlowestInsert => {
            let milliseconds = keys.chunks(1).map(|key| {
                let start = Instant::now();
                map.insert_each(key);
                start.elapsed().as_secs_f64() * 1e3
            });
            milliseconds.fold(0.0, f64::max)
        }
    };
    assert_eq!(map.sum_values(), (0..PAIRS as u64).sum());
    measured
}

/// How far `work` raises the resident size.
fn added_peak_mib(work: impl FnOnce()) -> Result<f64> {
    let peak_kib = || -> Result<f64> {
        let status = std::fs::read_to_string("/proc/self/status")?;
        let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
        Ok(peak.context("no VmHWM")?.parse()?)
    };
    crate::system::release_free_memory();
    // By proc(5), this sets the peak to the present size.
    std::fs::write("/proc/self/clear_refs", "5")?;
    let before = peak_kib()?;
    work();
    Ok((peak_kib()? - before) / 1024.0)
}
