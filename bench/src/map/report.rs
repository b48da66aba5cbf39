//! Joins the samples of each cell, and the cells of each target.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{HASHBROWN, PEERS, SAMPLES, STD};
use crate::harness::{Outcome, geometric_mean, verdict};

struct Cell {
    title: String,
    ours: f64,
    /// Each peer's time over ours.
    rates: BTreeMap<&'static str, f64>,
}

impl Cell {
    fn new(samples: &[Outcome]) -> Self {
        let figure = |contestant: usize| {
            let build = |build: usize| {
                geometric_mean(
                    samples.iter().map(|sample| sample.standings[contestant].builds[build]),
                )
            };
            build(0).min(build(1))
        };
        let peers = samples[0].standings.iter().enumerate().skip(1);
        let rates = peers.map(|(index, peer)| (peer.name, figure(index) / figure(0))).collect();
        Self { title: samples[0].title.clone(), ours: figure(0), rates }
    }

    fn has(&self, term: &str) -> bool {
        self.title.split(' ').any(|part| part == term)
    }

    fn is_batch(&self) -> bool {
        self.has("get_many") || self.has("extend")
    }
}

fn print_row(title: &str, ours: f64, rate: impl Fn(&str) -> Option<f64>) {
    let rates = PEERS.map(|peer| rate(peer).map_or(String::new(), |rate| format!("{rate:.2}x")));
    println!(
        "{title:<22}{ours:>8.2}{}",
        rates.map(|rate| format!("{rate:>16}")).concat().trim_end()
    );
}

fn rates<'a>(cells: &'a [&Cell], peer: &'a str) -> impl Iterator<Item = (f64, &'a str)> {
    cells.iter().filter_map(move |cell| Some((*cell.rates.get(peer)?, &*cell.title)))
}

fn mean_rate(cells: &[&Cell], peer: &str) -> Option<f64> {
    rates(cells, peer).next().map(|_| geometric_mean(rates(cells, peer).map(|(rate, _)| rate)))
}

fn print_target(name: &str, cells: &[&Cell], peer: &str, least_mean: f64, least_each: f64) {
    let worst = rates(cells, peer).min_by(|one, other| one.0.total_cmp(&other.0));
    if let Some((mean, (worst, title))) = mean_rate(cells, peer).zip(worst) {
        let below = rates(cells, peer).filter(|&(rate, _)| rate < least_each).count();
        println!("{name}, {} cells, against {peer}", cells.len());
        println!("    mean {mean:.2}x  (at least {least_mean}x: {})", verdict(mean >= least_mean));
        println!(
            "    worst {worst:.2}x, {title}  (at least {least_each}x: {}, {below} below)",
            verdict(below == 0)
        );
    }
}

pub fn report(outcomes: &mut dyn Iterator<Item = Result<Outcome>>) -> Result<()> {
    println!("Our nanoseconds an operation, and our rate over each peer's. Means are geometric.\n");
    println!("{:>30}{}", "ns", PEERS.map(|peer| format!("{peer:>16}")).concat());
    let (mut samples, mut cells) = (BTreeMap::<String, Vec<Outcome>>::new(), Vec::new());
    for outcome in outcomes {
        let outcome = outcome?;
        let so_far = samples.entry(outcome.title.clone()).or_default();
        so_far.push(outcome);
        if so_far.len() == SAMPLES as usize {
            let cell = Cell::new(so_far);
            print_row(&cell.title, cell.ours, |peer| cell.rates.get(peer).copied());
            cells.push(cell);
        }
    }

    let select =
        |test: &dyn Fn(&Cell) -> bool| Vec::from_iter(cells.iter().filter(|cell| test(cell)));
    let works = super::WORKS.map(|work| work.1);
    println!();
    for term in
        works.into_iter().chain(super::KEYS).chain(super::SIZES.map(|size| size.1)).chain(["all"])
    {
        let cells = select(&|cell| {
            (term == "all" || cell.has(term)) && (works.contains(&term) || !cell.is_batch())
        });
        if !cells.is_empty() {
            let ours = geometric_mean(cells.iter().map(|cell| cell.ours));
            print_row(&format!("mean of {term}"), ours, |peer| mean_rate(&cells, peer));
        }
    }
    println!();
    print_target("All single operations", &select(&|cell| !cell.is_batch()), HASHBROWN, 1.0, 0.7);
    print_target(
        "Hits and misses",
        &select(&|cell| cell.has("hit") || cell.has("miss")),
        STD,
        2.0,
        2.0,
    );
    print_target(
        "get_many at 10^7",
        &select(&|cell| cell.has("get_many") && cell.has("10^7")),
        HASHBROWN,
        2.0,
        2.0,
    );
    Ok(())
}
