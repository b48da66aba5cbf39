//! `oneprobe lab probes`.

mod keys;
mod measure;
mod plan;
mod show;
mod verdict;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum, value_parser};
use keys::{Key, Keys};
use measure::Row;
use oneprobe_classic::expected::{self, Probes};
use plan::Plan;

use super::hashes::HashName;
use super::{Common, refuse_flags};
use crate::input::InputArguments;
use crate::terminal::{self, say_notes};

const RANDOM_KEYS: u64 = 100_000;
const MOST_SLOTS: u64 = 1 << 27;

/// Measure each scheme, hash function and load on your keys, beside theory
#[derive(Args)]
#[command(mut_group("InputArguments", |options| options.requires("input")))]
#[command(after_help = "\
A table has a power of two of slots, or a prime number if its hash needs that, and is filled to exactly \
the load with a random choice of the keys. The keys that are left over serve as misses.

Examples:
  oneprobe lab probes users.csv --key id --html probes.html
  oneprobe lab probes ids.txt --hash division --size 1024
  oneprobe lab probes --scheme linear,double --hash tabulation --load 0.9 --keys 1000000 --json")]
pub(super) struct Arguments {
    /// A table or a list of keys, as for build; - for standard input [default: random integers]
    input: Option<PathBuf>,
    /// The schemes to measure, separated by commas [default: all]
    #[arg(long, value_name = "S", value_delimiter = ',')]
    scheme: Vec<Scheme>,
    /// The hash functions to measure [default: all]
    #[arg(long, value_name = "H", value_delimiter = ',')]
    hash: Vec<HashName>,
    /// The loads, in keys a slot [default: 0.5,0.9; with --size and INPUT or --keys, that of all the keys]
    #[arg(long, value_name = "A", value_delimiter = ',', value_parser = parse_load, allow_negative_numbers = true)]
    load: Vec<f64>,
    /// About how many random keys to use [default: 100000], or at most how many of INPUT
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=MOST_SLOTS))]
    keys: Option<u64>,
    /// The slots of every table [default: from the keys and the load]
    #[arg(long, value_name = "M", value_parser = value_parser!(u64).range(1..=MOST_SLOTS))]
    size: Option<u64>,
    /// The columns that make a key, separated by commas [default: the first]
    #[arg(long, value_name = "COLS", requires = "input")]
    key: Option<String>,
    /// Hash the keys as text, even if all are integers
    #[arg(long, requires = "input")]
    text: bool,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    input_arguments: InputArguments,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Scheme {
    Linear,
    Quadratic,
    Double,
    Random,
    Chain,
    SortedChain,
    /// oneprobe::HashMap, with its own hash and load
    Hashmap,
    /// oneprobe::perfect::StaticMap
    Staticmap,
}

impl Scheme {
    fn is_ours(self) -> bool {
        matches!(self, Self::Hashmap | Self::Staticmap)
    }

    fn is_chained(self) -> bool {
        matches!(self, Self::Chain | Self::SortedChain)
    }

    fn theory(self, load: f64) -> Option<Probes> {
        match self {
            Self::Linear => expected::linear(load).ok(),
            Self::Quadratic => expected::quadratic(load).ok(),
            Self::Double => expected::double(load).ok(),
            Self::Random => expected::random(load).ok(),
            Self::Chain => expected::chain(load).ok(),
            Self::SortedChain => expected::sorted_chain(load).ok(),
            Self::Hashmap => None,
            Self::Staticmap => Some(Probes { hit: 1.0, miss: 1.0 }),
        }
    }
}

fn parse_load(text: &str) -> Result<f64, &'static str> {
    let load = text.parse().ok().filter(|load| (0.001..=1000.0).contains(load));
    load.ok_or("it must be a number from 0.001 to 1000, such as 0.75")
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    arguments.common.check_page(arguments.input.as_deref())?;
    let mut random = fastrand::Rng::with_seed(arguments.common.seed);
    let Some(path) = &arguments.input else {
        let is_settled = arguments.size.is_some() && !arguments.load.is_empty();
        refuse_flags(
            [("--keys", arguments.keys.is_some() && is_settled)],
            "a table with a --size and a --load",
        )?;
        let plan = Plan::new(arguments, None)?;
        let keys = Keys::random(plan.most_keys(), &mut random);
        return experiment(arguments, &plan, &keys, "random integers");
    };
    let mut texts = keys::read(path, arguments)?;
    // A table may hold only some of the keys, and those must stand for all.
    random.shuffle(&mut texts);
    let plan = Plan::new(arguments, Some(texts.len() as u64))?;
    let source = |kind| {
        format!(
            "the {kind} of {}",
            if crate::input::is_standard_input(path) {
                "standard input".into()
            } else {
                path.display().to_string()
            }
        )
    };
    match keys::as_integers(&texts).filter(|_| !arguments.text) {
        Some(integers) => {
            let keys = Keys::new(integers, std::iter::repeat_with(|| random.u64(..)));
            experiment(arguments, &plan, &keys, &source("integers"))
        }
        None => {
            let strangers = keys::random_words(&mut random);
            let keys = Keys::new(
                texts.iter().map(String::as_str).collect(),
                strangers.iter().map(String::as_str),
            );
            experiment(arguments, &plan, &keys, &source("strings"))
        }
    }
}

fn experiment<K: Key>(
    arguments: &Arguments,
    plan: &Plan,
    keys: &Keys<K>,
    source: &str,
) -> Result<()> {
    say_notes(plan.notes.iter().cloned());
    let (seed, bar) = (arguments.common.seed, terminal::step_bar("measuring"));
    bar.set_length((plan.tables.len() + plan.ours.len()) as u64);
    let classic = plan.tables.iter().map(|table| measure::classic(table, keys, seed));
    let ours = plan.ours.iter().map(|&scheme| measure::ours(scheme, plan.most_keys(), keys, seed));
    let rows: Vec<Row> = bar.wrap_iter(classic.chain(ours)).collect::<Result<_>>()?;
    bar.finish_and_clear();
    let verdict = verdict::conclude(&rows, keys, seed)?;
    arguments.common.publish(&show::report(&rows, source, &verdict), &show::json(&rows))
}
