//! Static maps: look-ups, and the time to build a large one.

use std::fs;
use std::process::Command;

use anyhow::Result;
use keywords::{Queries, TABLES, Table};

use crate::data::{self, leak, packed};
use crate::harness::{
    Bar, Contest, Outcome, geometric_mean, print_outcome, timed, timed_sum, verdict,
};

/// Far more than a branch predictor can remember.
const QUERIES: usize = 1 << 19;
const ROUNDS: usize = 51;
const SCRIPT_WORDS: usize = 250_000;

pub fn look_ups() -> Result<Vec<Contest>> {
    let both = |table: &'static Table| {
        [contest(table, "hit", table.keys), contest(table, "miss", table.absent)]
    };
    Ok(TABLES.iter().flat_map(both).collect())
}

fn contest(table: &'static Table, work: &str, words: &'static str) -> Contest {
    let (words, mut rng) = (Vec::from_iter(words.lines()), fastrand::Rng::with_seed(3));
    let texts = packed(&Vec::from_iter((0..QUERIES).map(|_| words[rng.usize(..words.len())])));
    let queries = leak(Queries::new(texts));
    let map = leak(hashbrown::HashMap::<_, u32>::from_iter(table.keys.lines().zip(0..)));
    let in_hashbrown = move || queries.sum(|key| map.get(key).copied());
    let expected = in_hashbrown();
    let measure = |sum: keywords::Loop| move || timed_sum(QUERIES, expected, || sum(queries));

    let title = format!("{work} {}", table.name);
    let contest = Contest::new(title, "ns", ROUNDS, measure(table.static_map))
        .against("gen, Rust", Bar::None, measure(table.generated_rust))
        .against("gen, C", Bar::None, measure(table.generated_c))
        .against_crate("phf", Bar::None, measure(table.phf))
        .against_crate("hashbrown", Bar::Rate(0.9), move || {
            timed_sum(QUERIES, expected, in_hashbrown)
        });
    let Some([matched, gperf]) = table.slow_tools else { return contest };
    contest.against_crate("match", Bar::Rate(0.9), measure(matched)).against_crate(
        "gperf",
        Bar::Rate(0.9),
        measure(gperf),
    )
}

pub fn report(outcomes: &mut dyn Iterator<Item = Result<Outcome>>) -> Result<()> {
    let outcomes = outcomes.inspect(|outcome| outcome.iter().for_each(print_outcome));
    let outcomes = outcomes.collect::<Result<Vec<_>>>()?;
    for (form, ours) in outcomes[0].standings[..3].iter().enumerate() {
        let rates = |peers: &'static [&str]| {
            outcomes.iter().map(move |Outcome { standings, .. }| {
                let peers = standings.iter().filter(|peer| peers.contains(&peer.name));
                peers.map(|peer| peer.best()).fold(f64::INFINITY, f64::min) / standings[form].best()
            })
        };
        let others = rates(&["hashbrown", "match", "gperf"]);
        let (phf, best) = (geometric_mean(rates(&["phf"])), geometric_mean(others.clone()));
        let worst = others.fold(f64::INFINITY, f64::min);
        println!("\n{}, geometric means", ours.name);
        println!("    against phf {phf:.2}x  (at least 2x: {})", verdict(phf >= 2.0));
        println!("    against the best other {best:.2}x  (ahead: {})", verdict(best > 1.0));
        println!("    its worst cell {worst:.2}x  (at least 0.9x: {})", verdict(worst >= 0.9));
    }
    Ok(())
}

pub fn build_scripts() -> Result<Vec<Contest>> {
    let words = leak(data::shuffled(data::words()?)[..SCRIPT_WORDS].join("\n"));
    let title = format!("a map of {SCRIPT_WORDS} words from a build script");
    let contest = Contest::new(title, "s", 1, move || build_script(words, "ours"));
    Ok(vec![contest.against("phf_codegen", Bar::Rate(5.0), move || build_script(words, "peer"))])
}

/// Times `cargo build` after the words change, with the dependencies and the script compiled.
fn build_script(words: &str, feature: &str) -> f64 {
    let path = data::scratch("script-words");
    let cargo = |verb| {
        let mut cargo = Command::new("cargo");
        cargo.args([verb, "--quiet", "--package", "script", "--no-default-features"]);
        cargo.args(["--features", feature]).current_dir(env!("CARGO_MANIFEST_DIR"));
        cargo.env("WORDS", &path).env("CARGO_INCREMENTAL", "0");
        assert!(cargo.status().expect("cargo runs").success());
    };
    fs::write(&path, "one").expect("the words can be written");
    cargo("build");
    fs::write(&path, words).expect("the words can be written");
    let (nanoseconds, ()) = timed(1, || cargo("build"));
    cargo("run");
    nanoseconds / 1e9
}
