//! `oneprobe lab trace`.

mod lzw;
mod operation;
mod picture;
mod replay;
mod show;

use anyhow::{Context, Result, anyhow, ensure};
use clap::{Args, ValueEnum, value_parser};
use oneprobe::hash::{Family, Function, Prehasher};
use oneprobe_classic::{
    ChainedTable, DirectTable, Error, MultiTable, OpenTable, Probing, SearchTree, StaticTable,
};
use operation::{Key, Operation};
use replay::{Trace, replay};

use super::hashes::{AnyFamily, HashName, Shape};
use super::{Common, name_of, refuse_flags};
use crate::terminal::{counted, say_notes};

const MOST_SLOTS: u64 = 1 << 20;

/// Replay operations on a table or a tree, or LZW on a text, step by step
#[derive(Args)]
#[command(after_help = "\
Exit status: 0 done, even if a search missed; 2 any error, an overflow too.

Examples:
  oneprobe lab trace linear --size 11 80 40 65 58 24 35 98 del:80 get:58
  oneprobe lab trace chain --hash carter-wegman --prime 17 --size 6 --parameters 3,4 8 1 14
  oneprobe lab trace avl 1 2 3 4 5 del:1 --html tree.html
  oneprobe lab trace lzw --alphabet ab aaabbbbbbaabaaba")]
pub(super) struct Arguments {
    /// What to run
    scheme: Scheme,
    /// KEY or put:KEY inserts, del:KEY deletes, get:KEY searches; for lzw, the text
    #[arg(value_name = "OP", required = true, allow_negative_numbers = true)]
    operations: Vec<String>,
    /// The number of slots [default: 11, or 16 where a power of two is needed]
    #[arg(short = 'm', long, value_name = "M", value_parser = value_parser!(u64).range(1..=MOST_SLOTS))]
    size: Option<u64>,
    /// The hash function [default: k mod M; for fks and square, carter-wegman]
    #[arg(long, value_name = "H")]
    hash: Option<HashName>,
    /// Double the table before its load exceeds A [default: keep its size]
    #[arg(long, value_name = "A", value_parser = parse_load)]
    grow: Option<f64>,
    /// In linear, delete by shifting entries back, not by leaving a marker
    #[arg(long)]
    shift: bool,
    /// The symbols of lzw, in the order of their codes [default: the 256 bytes]
    #[arg(long, value_name = "CHARS")]
    alphabet: Option<String>,
    #[command(flatten)]
    shape: Shape,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Scheme {
    /// Open addressing: h + i
    Linear,
    /// h + i/2 + i^2/2
    Quadratic,
    /// h + i*h2, where h2 = 1 + k mod (M-1) if M is prime
    Double,
    /// A pseudo-random permutation for each key
    Random,
    /// Chaining
    Chain,
    /// Chains in rising order
    SortedChain,
    /// Direct access: the key is the index
    Direct,
    /// Direct access with several values a key
    Multi,
    /// Perfect hashing in n^2 slots
    Square,
    /// Perfect hashing in two levels
    Fks,
    /// A binary search tree
    #[value(alias = "bst")]
    Tree,
    /// A balanced one
    Avl,
    /// 12-bit LZW on the chained table, in both directions
    Lzw,
}

fn parse_load(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|load| (0.01..=1000.0).contains(load))
        .ok_or("it must be a number from 0.01 up, such as 0.75")
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { scheme, common, .. } = arguments;
    common.check_page(None)?;
    refuse_misplaced_flags(arguments)?;
    if *scheme == Scheme::Lzw {
        return lzw::run(&arguments.operations, arguments.alphabet.as_deref(), common);
    }
    let operations = operation::parse(&arguments.operations)?;
    let is_negative = |operation: &Operation| matches!(operation.key, Key::Integer(..0));
    if !matches!(scheme, Scheme::Tree | Scheme::Avl) && operations.iter().any(is_negative) {
        say_notes(["a negative key k is hashed as 2^64 + k".into()]);
    }
    let (title, trace) = trace(arguments, &operations)?;
    common.publish(&show::report(&title, &trace), &show::json(&name_of(*scheme), &trace))?;

    let Some((operation, cause)) =
        trace.steps.iter().find_map(|step| Some((step.operation, step.refusal()?)))
    else {
        return Ok(());
    };
    let remedy = match cause {
        Error::Overflow { .. } => "; raise --size, or give --grow",
        Error::IndexOutOfRange { .. } => "; raise --size, or hash the keys",
        Error::Inseparable { .. } => "; choose another --hash, or a larger --prime",
        _ => "",
    };
    Err(anyhow!("cannot {operation}: {cause}{remedy}"))
}

fn refuse_misplaced_flags(arguments: &Arguments) -> Result<()> {
    use Scheme::{Avl, Direct, Fks, Linear, Lzw, Multi, Square, Tree};
    let scheme = arguments.scheme;
    let is_static = matches!(scheme, Square | Fks);
    let has_no_hash = matches!(scheme, Direct | Multi | Tree | Avl | Lzw);
    let flags = [
        ("--size", arguments.size.is_some() && (is_static || matches!(scheme, Tree | Avl | Lzw))),
        ("--hash", arguments.hash.is_some() && has_no_hash),
        ("--grow", arguments.grow.is_some() && (is_static || has_no_hash)),
        ("--shift", arguments.shift && scheme != Linear),
        ("--alphabet", arguments.alphabet.is_some() && scheme != Lzw),
        ("--parameters", arguments.shape.parameters.is_some() && is_static),
    ];
    refuse_flags(
        flags.into_iter().chain(arguments.shape.flags().into_iter().filter(|_| has_no_hash)),
        &name_of(scheme),
    )
}

/// The title, and what happened.
fn trace<'a>(arguments: &Arguments, operations: &'a [Operation]) -> Result<(String, Trace<'a>)> {
    let (name, seed) = (name_of(arguments.scheme), arguments.common.seed);
    let open = |probing| {
        let (title, function) = hashed(arguments)?;
        let table = if arguments.shift {
            OpenTable::shifting_back(function)
        } else {
            OpenTable::new(probing, function)
        };
        let table = table.map_err(|error| anyhow!("{name}: {error}; change --size"))?;
        let table = match arguments.grow {
            Some(load) => table.growing_at(load).context("--grow")?,
            None => table,
        };
        Ok((title, replay(table, operations)))
    };
    match arguments.scheme {
        Scheme::Linear => open(Probing::Linear),
        Scheme::Quadratic => open(Probing::Quadratic),
        Scheme::Double => open(Probing::Double),
        Scheme::Random => open(Probing::Random),
        Scheme::Chain | Scheme::SortedChain => {
            let (title, function) = hashed(arguments)?;
            let new = if arguments.scheme == Scheme::Chain {
                ChainedTable::new
            } else {
                ChainedTable::sorted
            };
            Ok((
                title,
                replay(
                    new(function)?.growing_at(arguments.grow.unwrap_or(f64::INFINITY))?,
                    operations,
                ),
            ))
        }
        Scheme::Direct | Scheme::Multi => {
            let largest = operations
                .iter()
                .map(|operation| Prehasher::BASE_128.prehash(&operation.key))
                .max();
            let slots = arguments.size.unwrap_or(largest.unwrap_or(0).saturating_add(1));
            ensure!(
                slots <= MOST_SLOTS,
                "direct access to these keys needs over {MOST_SLOTS} slots; hash them instead"
            );
            let trace = match arguments.scheme {
                Scheme::Direct => replay(DirectTable::new(slots)?, operations),
                _ => replay(MultiTable::new(slots)?, operations),
            };
            Ok((format!("{name}, {}", counted(slots, "slot")), trace))
        }
        Scheme::Square | Scheme::Fks => {
            let hash = arguments.hash.unwrap_or(HashName::CarterWegman);
            let family =
                arguments.shape.family(hash, arguments.shape.natural_size(hash).unwrap_or(2))?;
            let new = if arguments.scheme == Scheme::Fks {
                StaticTable::fks
            } else {
                StaticTable::square
            };
            Ok((
                format!("{name}, with draws from {}", name_of(hash)),
                replay(new([], family, seed)?, operations),
            ))
        }
        Scheme::Tree => Ok(("binary search tree".into(), replay(SearchTree::plain(), operations))),
        Scheme::Avl => Ok(("AVL tree".into(), replay(SearchTree::avl(), operations))),
        Scheme::Lzw => unreachable!("it has no operations"),
    }
}

/// The title and the function of a hash table.
fn hashed(
    Arguments { scheme, size, hash, shape, common, .. }: &Arguments,
) -> Result<(String, Function<AnyFamily>)> {
    let hash = hash.unwrap_or(HashName::Division);
    let usual = if *scheme == Scheme::Quadratic || hash.needs_power_of_two() { 16 } else { 11 };
    let slots =
        size.or(shape.natural_size(hash).filter(|&slots| slots <= MOST_SLOTS)).unwrap_or(usual);
    let function = shape.function(&shape.family(hash, slots)?, common.seed)?;
    let formula = match (hash, function.parameters()) {
        (HashName::Division | HashName::DivisionPrime, _) => format!("h(k) = k mod {slots}"),
        (_, parameters) if (1..=4).contains(&parameters.len()) => {
            format!("{} with parameters {}", name_of(hash), super::joined(parameters, ", "))
        }
        _ => name_of(hash),
    };
    Ok((
        format!("{}, {}, {formula}", name_of(*scheme), counted(function.family().slots(), "slot")),
        function,
    ))
}
