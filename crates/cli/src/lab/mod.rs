//! `oneprobe lab`: experiments on the real tables of `oneprobe-classic`.

mod family;
mod hashes;
mod probes;
mod report;
mod trace;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, Subcommand};
use report::Report;

use crate::flags::{name_of, refuse_flags};
use crate::terminal;

/// See how hash functions and tables behave, on your keys and beside theory
#[derive(Args)]
#[command(after_help = "\
Examples:
  oneprobe lab probes ids.csv --html probes.html
  oneprobe lab family carter-wegman --prime 17 --size 6
  oneprobe lab trace linear --size 11 80 40 65 58 24 35 98 del:80 get:58")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    experiment: Experiment,
}

#[derive(Subcommand)]
enum Experiment {
    Probes(probes::Arguments),
    Family(family::Arguments),
    Trace(trace::Arguments),
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    match &arguments.experiment {
        Experiment::Probes(arguments) => probes::run(arguments),
        Experiment::Family(arguments) => family::run(arguments),
        Experiment::Trace(arguments) => trace::run(arguments),
    }
}

/// The flags of every experiment.
#[derive(Args)]
#[command(next_help_heading = "Output options")]
struct Common {
    /// Print JSON instead of tables
    #[arg(long)]
    json: bool,
    /// Also write one self-contained page, with plots
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// The seed of everything random
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
}

impl Common {
    /// Refuses a page that would be lost after a long run, or would replace the input.
    fn check_page(&self, input: Option<&Path>) -> Result<()> {
        let Some(page) = &self.html else { return Ok(()) };
        ensure!(
            page != Path::new("-"),
            "the page cannot go to standard output; give --html a path"
        );
        ensure!(!page.is_dir(), "--html {} is a folder; name a file", page.display());
        let has_folder = std::path::absolute(page)?.parent().is_some_and(Path::is_dir);
        ensure!(has_folder, "--html {} is in a folder that does not exist", page.display());
        let resolved = fs::canonicalize(page).ok();
        let is_input =
            resolved.is_some() && resolved == input.and_then(|input| fs::canonicalize(input).ok());
        ensure!(!is_input, "{} is the input; give --html another name", page.display());
        Ok(())
    }

    /// The page comes first, since a closed pipe ends the command.
    fn publish(&self, report: &Report, json: &serde_json::Value) -> Result<()> {
        if let Some(page) = &self.html {
            fs::write(page, report.to_html()?)
                .with_context(|| format!("cannot write {}", page.display()))?;
        }
        terminal::print(if self.json { format!("{json}\n") } else { report.to_text() }.as_bytes())
    }
}

fn joined(items: impl IntoIterator<Item: ToString>, separator: &str) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(separator)
}
