//! Runs oneprobe and its peers in turn, checks every answer and prints ratios. Start it with `run`.

mod build;
mod data;
mod files;
mod harness;
mod hash;
mod huge;
mod join;
mod keywords;
mod lzw;
mod map;
mod memory;
mod perfect;
mod program;
mod store;
#[allow(unsafe_code)]
mod system;

use std::process::Command;

use anyhow::{Context, Result, ensure};
use harness::{Report, Suite, Twin};

const SUITES: &[(&str, Suite)] = &[
    ("hash", hash::alone),
    ("hashbrown", hash::in_hashbrown),
    ("map", map::cells),
    ("growth", map::growth),
    ("perfect", perfect::contests),
    ("keywords", keywords::look_ups),
    ("script", keywords::build_scripts),
    ("store", store::words),
    ("records", store::fixed_sizes),
    ("cold", store::cold),
    ("build", build::contests),
    ("memory", memory::contests),
    ("join", join::contests),
    ("lzw", lzw::contests),
    ("compress", lzw::commands::contests),
    ("huge", huge::contests),
];

fn suite(name: &str) -> Result<Suite> {
    let names = || SUITES.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
    let found = SUITES.iter().find(|(known, _)| *known == name);
    Ok(found.with_context(|| format!("no suite {name}; there are {}", names()))?.1)
}

fn main() -> Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(2).build_global()?;
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let mut names: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if let [harness::TWIN_FLAG, name] = names[..] {
        return harness::serve(suite(name)?()?);
    }
    if names.is_empty() {
        names.extend(SUITES.iter().map(|(name, _)| name));
    }
    if let [name] = names[..] {
        println!("\n## {name}\n");
        let report: Report = match name {
            "map" => map::report,
            "keywords" => keywords::report,
            "lzw" => lzw::report,
            _ => harness::report_each,
        };
        return harness::run(suite(name)?()?, Twin::start(name)?, report);
    }
    // A process for each suite, so that none inherits another's memory and mapped files.
    for name in names {
        ensure!(
            Command::new(std::env::current_exe()?).arg(name).status()?.success(),
            "{name} failed"
        );
    }
    Ok(())
}
