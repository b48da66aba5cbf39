//! The measurements as tables, plots and JSON.

use std::collections::BTreeMap;

use clap::ValueEnum;
use indicatif::HumanCount;
use oneprobe_classic::expected::Probes;
use serde_json::{Value, json};

use super::Scheme;
use super::measure::{Figures, Row};
use crate::lab::hashes::HashName;
use crate::lab::name_of;
use crate::lab::report::{Cell, Plot, Report, Series, Table};

impl Row {
    fn hash_name(&self) -> String {
        self.hash.map_or_else(|| "oneprobe".into(), name_of)
    }
}

impl Figures {
    fn largest_cluster(&self) -> Option<usize> {
        self.clusters.keys().next_back().copied()
    }

    fn mean_cluster(&self) -> Option<f64> {
        let (clusters, keys) =
            self.clusters.iter().fold((0, 0), |(clusters, keys), (size, count)| {
                (clusters + count, keys + size * count)
            });
        (clusters != 0).then(|| keys as f64 / clusters as f64)
    }
}

pub(super) fn load(load: f64) -> f64 {
    (load * 1e4).round() / 1e4
}

pub(super) fn json(rows: &[Row]) -> Value {
    let object = |row: &Row| {
        let figures = row.figures.as_ref();
        json!({
            "scheme": name_of(row.scheme),
            "hash": row.hash_name(),
            "load": row.load,
            "hit": figures.map(|figures| figures.probes.hit),
            "miss": figures.map(|figures| figures.probes.miss),
            "hit_theory": row.theory.map(|theory| theory.hit),
            "miss_theory": row.theory.map(|theory| theory.miss),
            "keys": row.keys,
            "slots": row.slots,
            "slots_used": row.homes,
            "longest": figures.map(|figures| figures.longest),
            "cluster_mean": figures.and_then(Figures::mean_cluster),
            "cluster_max": figures.and_then(Figures::largest_cluster),
            "clusters": figures.map(|figures| Vec::from_iter(&figures.clusters)),
            "ns": figures.map(|figures| figures.nanoseconds),
            "verdict": row.complaint(),
        })
    };
    rows.iter().map(object).collect()
}

pub(super) fn report(rows: &[Row], source: &str, verdict: &[String]) -> Report {
    let mut report = Report::new(format!("Probes on {source}"));
    let (classic, ours) = rows.split_at(rows.partition_point(|row| row.hash.is_some()));
    if !classic.is_empty() {
        report.plot(against_load("Hits: theory's lines, measured dots", classic, |probes| {
            probes.hit
        }));
        report.plot(against_load("Misses: theory's lines, measured dots", classic, |probes| {
            probes.miss
        }));
        report.plot(against_theory(classic));
        report.plot(cluster_sizes(classic));
    }
    for rows in classic.chunk_by(|one, other| one.load == other.load) {
        report.heading(format!("Load {}", load(rows[0].load)));
        report.table(table(rows));
    }
    if !ours.is_empty() {
        report.heading("oneprobe's own maps");
        report.table(table(ours));
    }
    report.paragraph(
        "Hit and miss are mean probes: slots examined, nodes in a chain, or in hashmap groups of 15 slots. \
         Used counts the slots that the keys hash to. A cluster is a run of full slots, or a chain. \
         Marked figures are far worse than theory.",
    );
    report.verdict(verdict);
    report
}

fn table(rows: &[Row]) -> Table {
    let mut table = Table::new([
        "hash",
        "scheme",
        "keys",
        "slots",
        "used",
        "hit",
        "theory",
        "miss",
        "theory",
        "longest",
        "mean cluster",
        "largest",
        "ns",
    ]);
    let decimal = |figure: Option<f64>, places| {
        figure.map_or("-".into(), |figure| format!("{figure:.places$}"))
    };
    let whole = |count: Option<usize>| {
        count.map_or("-".into(), |count| HumanCount(count as u64).to_string())
    };
    for row in rows {
        let (figures, [slow_hits, slow_misses]) = (row.figures.as_ref(), row.is_slow());
        table.row([
            Cell::plain(row.hash_name()),
            Cell::plain(name_of(row.scheme)),
            Cell::plain(whole(Some(row.keys))),
            Cell::plain(HumanCount(row.slots)),
            Cell::marked_if(row.is_crowded(), whole(row.homes)),
            Cell::marked_if(slow_hits, decimal(figures.map(|figures| figures.probes.hit), 2)),
            Cell::plain(decimal(row.theory.map(|theory| theory.hit), 2)),
            Cell::marked_if(slow_misses, decimal(figures.map(|figures| figures.probes.miss), 2)),
            Cell::plain(decimal(row.theory.map(|theory| theory.miss), 2)),
            Cell::plain(whole(figures.map(|figures| figures.longest))),
            Cell::plain(decimal(figures.and_then(Figures::mean_cluster), 1)),
            Cell::plain(whole(figures.and_then(Figures::largest_cluster))),
            Cell::plain(decimal(figures.map(|figures| figures.nanoseconds), 0)),
        ]);
    }
    table
}

/// Each scheme that was measured, with its rows' figures and the index of its colour.
fn by_scheme(rows: &[Row]) -> impl Iterator<Item = (usize, Scheme, Vec<(&Row, &Figures)>)> {
    let measured = move |scheme| {
        rows.iter()
            .filter(move |row| row.scheme == scheme)
            .filter_map(|row| Some((row, row.figures.as_ref()?)))
    };
    let schemes = Scheme::value_variants().iter().enumerate();
    schemes
        .map(move |(index, &scheme)| (index, scheme, Vec::from_iter(measured(scheme))))
        .filter(|(.., rows)| !rows.is_empty())
}

fn against_load(title: &str, rows: &[Row], figure: fn(Probes) -> f64) -> Plot {
    let highest = rows.iter().map(|row| row.load).fold(0.95, f64::max);
    let series = by_scheme(rows).map(|(index, scheme, rows)| {
        let top = if scheme.is_chained() {
            highest
        } else {
            rows.iter().map(|(row, _)| row.load).fold(0.95, f64::max)
        };
        let loads = (10..=100).map(|percent| top * f64::from(percent) / 100.0);
        Series {
            name: name_of(scheme),
            index,
            line: loads.filter_map(|load| Some((load, figure(scheme.theory(load)?)))).collect(),
            dots: rows.iter().map(|(row, figures)| (row.load, figure(figures.probes))).collect(),
        }
    });
    Plot::Curves { title: title.into(), axes: ["load", "probes"], series: series.collect() }
}

fn against_theory(rows: &[Row]) -> Plot {
    let spread = |&hash: &HashName| {
        let own = rows.iter().filter(|row| row.hash == Some(hash));
        let dots = Vec::from_iter(own.filter_map(Row::ratios).map(|[hit, _]| hit));
        let span = dots.iter().copied().reduce(f64::min)?..dots.iter().copied().reduce(f64::max)?;
        Some((name_of(hash), span, dots))
    };
    Plot::Ratios {
        title: "Each hash function against theory".into(),
        axis: "probes a hit, measured over theory",
        rows: HashName::value_variants().iter().filter_map(spread).collect(),
    }
}

fn cluster_sizes(rows: &[Row]) -> Plot {
    let highest = rows.iter().map(|row| row.load).fold(0.0, f64::max);
    let series = by_scheme(rows).map(|(index, scheme, rows)| {
        let mut keys_by_size = BTreeMap::<usize, usize>::new();
        for (size, count) in rows
            .iter()
            .filter(|(row, _)| row.load == highest)
            .flat_map(|(_, figures)| &figures.clusters)
        {
            *keys_by_size.entry(*size).or_default() += size * count;
        }
        let all: usize = keys_by_size.values().sum();
        let mut rest = all;
        let share = |(size, keys): (usize, usize)| {
            rest -= keys;
            ((size as f64).log2(), (rest + keys) as f64 / all as f64)
        };
        let line = Vec::from_iter(keys_by_size.into_iter().map(share));
        Series { name: name_of(scheme), index, dots: Vec::from_iter(line.last().copied()), line }
    });
    Plot::Curves {
        title: format!("Clusters at load {}, all hash functions", load(highest)),
        axes: ["log₂ of a cluster's size", "share of keys in one as large"],
        series: series.filter(|series| !series.line.is_empty()).collect(),
    }
}
