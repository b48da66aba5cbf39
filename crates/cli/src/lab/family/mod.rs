//! `oneprobe lab family`.

mod defeat;
mod table;

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, value_parser};
use indicatif::HumanCount;
use oneprobe::hash::{Bound, Family};
use oneprobe_classic::examine::{CONFIDENCE, Examiner, Finding};
use serde_json::{Value, json};

use super::hashes::{AnyFamily, HashName, Shape};
use super::report::{Plot, Report, Table};
use super::{Common, joined, name_of, refuse_flags};
use crate::terminal::{self, counted};

/// Test whether a family is uniform, universal or k-wise independent, or defeat a function
#[derive(Args)]
#[command(after_help = "\
A small family is counted whole, and the answers are exact. A large one is sampled, which can refute a \
property but not prove it. --prime, --bits and --digits make a family small.

Examples:
  oneprobe lab family carter-wegman --prime 17 --size 6
  oneprobe lab family multiply-shift --bits 8 --size 8
  echo 001 110 101 | oneprobe lab family --table -
  oneprobe lab family division --size 1024 --defeat 500")]
pub(super) struct Arguments {
    /// The family
    #[arg(required_unless_present = "table", conflicts_with = "table")]
    name: Option<HashName>,
    /// Your own functions: a line of slots or a group of digits each, with one for each key
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
    /// The number of slots [default: 8, or a prime where one is needed; in a table, the largest + 1]
    #[arg(short = 'm', long, value_name = "M", aliases = ["slots", "m"])]
    size: Option<u64>,
    /// Test k-wise independence up to this k
    #[arg(long, value_name = "K", default_value = "4", value_parser = value_parser!(u8).range(1..=8))]
    independence: u8,
    /// How many functions to draw from a family that is too large to count
    #[arg(long, value_name = "N", default_value = "20000", value_parser = value_parser!(u32).range(1..=2_000_000))]
    samples: u32,
    /// Instead, find N keys that collide under one function, and show a random one coping
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(2..=20_000), conflicts_with_all = ["independence", "samples"])]
    defeat: Option<u32>,
    #[command(flatten)]
    shape: Shape,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { shape, common, .. } = arguments;
    common.check_page(arguments.table.as_deref())?;
    let (name, family) = match (arguments.name, &arguments.table) {
        (Some(name), _) => {
            let size = arguments.size.or(shape.natural_size(name));
            (
                name_of(name),
                shape.family(name, size.unwrap_or(if name.needs_prime_size() { 11 } else { 8 }))?,
            )
        }
        (None, path) => {
            refuse_flags(
                shape.flags().into_iter().filter(|(flag, _)| *flag != "--parameters"),
                "--table",
            )?;
            ("your functions".into(), table::read(path.as_slice(), arguments.size)?.into())
        }
    };
    if let Some(count) = arguments.defeat {
        return defeat::run(&name, &shape.function(&family, common.seed)?, count, common);
    }
    ensure!(
        shape.parameters.is_none(),
        "--parameters picks one function, which only --defeat takes"
    );

    let samples = NonZero::new(arguments.samples).unwrap_or(NonZero::<u32>::MIN);
    let examiner = Examiner::new(family.clone()).samples(samples).seed(common.seed);
    let bar = terminal::step_bar("counting");
    bar.set_length(1 + u64::from(arguments.independence));
    let (pair, mut tuples) = (examiner.worst_pair(), Vec::new());
    // What fails for some keys fails for more of them.
    while tuples.len() < arguments.independence.into()
        && tuples.last().is_none_or(|last: &Finding| last.is_within(1) != Some(false))
    {
        bar.inc(1);
        let Some(finding) = examiner.likeliest_slots(tuples.len() + 1) else { break };
        tuples.push(finding);
    }
    bar.finish_and_clear();
    let questions = questions(pair.as_ref(), &tuples);
    common.publish(&report(&name, &family, &questions), &json(&name, &family, &questions))
}

/// A property, and the finding that settles it if anything does.
struct Question<'a> {
    property: String,
    finding: &'a Finding,
    factor: u32,
}

fn questions<'a>(pair: Option<&'a Finding>, tuples: &'a [Finding]) -> Vec<Question<'a>> {
    let question =
        |property: &str, finding, factor| Question { property: property.into(), finding, factor };
    let mut questions =
        Vec::from_iter(tuples.first().map(|finding| question("uniform", finding, 1)));
    questions.extend(pair.map(|finding| question("universal", finding, 1)));
    questions.extend(pair.map(|finding| question("near-universal", finding, 2)));
    let independent = |finding: &'a Finding| {
        question(&format!("{}-wise independent", finding.keys.len()), finding, 1)
    };
    questions.extend(tuples.iter().skip(1).map(independent));
    questions
}

impl Question<'_> {
    fn holds(&self) -> Option<bool> {
        self.finding.is_within(self.factor)
    }

    /// A witness under every function is exact, however it was found.
    fn is_exact(&self) -> bool {
        self.finding.has_all_functions && self.holds().is_some()
    }

    fn method(&self) -> &'static str {
        match (self.is_exact(), self.finding.has_all_functions) {
            (true, _) => "exact",
            (false, true) => "sampled keys",
            (false, false) => "sampled",
        }
    }

    fn limit(&self, slots: u64) -> String {
        let power = self.finding.slots.len().max(1) as u32;
        slots.checked_pow(power).map_or(format!("{}/{slots}^{power}", self.factor), |events| {
            format!("{}/{events}", self.factor)
        })
    }

    fn witness(&self) -> String {
        let (keys, slots) = (joined(&self.finding.keys, ", "), joined(&self.finding.slots, ", "));
        match self.finding.slots.len() {
            0 => format!("keys {keys} collide"),
            1 => format!("key {keys} in slot {slots}"),
            _ => format!("keys {keys} in slots {slots}"),
        }
    }

    fn chance(&self) -> String {
        let figure = |chance: f64| {
            if chance == 0.0 || chance >= 0.001 {
                format!("{chance:.4}")
            } else {
                format!("{chance:.1e}")
            }
        };
        let (chance, (low, high)) = (self.finding.chance(), self.finding.interval());
        match self.finding.has_all_functions {
            true => chance.to_string(),
            false => format!("{} ({} to {})", figure(chance.to_f64()), figure(low), figure(high)),
        }
    }
}

fn report(name: &str, family: &AnyFamily, questions: &[Question]) -> Report {
    let functions =
        family.size().map_or("over 2^64 functions".into(), |size| counted(size, "function"));
    let mut report = Report::new(format!(
        "{name}: {functions} from the keys 0 to {} into {}",
        family.largest_key(),
        counted(family.slots(), "slot")
    ));
    if family.bound() != Bound::None {
        report.paragraph(format!("Stated: {}.", family.bound()));
    }
    let mut table = Table::new(["property", "holds", "method", "limit", "worst chance", "witness"]);
    for question in questions {
        let holds =
            question.holds().map_or("not refuted", |holds| if holds { "yes" } else { "no" });
        table.plain_row([
            &question.property,
            holds,
            question.method(),
            &question.limit(family.slots()),
            &question.chance(),
            &question.witness(),
        ]);
    }
    report.table(table);
    if questions
        .iter()
        .any(|question| question.property == "uniform" && question.holds() == Some(false))
    {
        report.paragraph("Since it is not uniform, it is not k-wise independent for any k.");
    }
    if let Some(Question { finding, .. }) =
        questions.iter().find(|question| !question.finding.has_all_functions)
    {
        report.paragraph(format!(
            "Sampled: {} random functions chose each witness among a few keys, and as many others measured it. \
             In brackets is its {}% confidence interval. A sample can refute a property, but not prove it.",
            HumanCount(finding.trials),
            100.0 * CONFIDENCE
        ));
    } else if questions.iter().any(|question| !question.finding.has_all_keys) {
        report.paragraph(
            "Every function was tried, but not on all keys. A \"no\" is certain, but other keys may be worse.",
        );
    }
    let over_limit = |question: &Question| {
        let (finding, limit) =
            (question.finding, f64::from(question.factor) * question.finding.ideal_chance());
        let (low, high) = finding.interval();
        (
            question.property.clone(),
            low / limit..high / limit,
            vec![finding.chance().to_f64() / limit],
        )
    };
    report.plot(Plot::Ratios {
        title: "A property fails to the right of the line".into(),
        axis: "the witness's chance over the limit",
        rows: questions.iter().map(over_limit).collect(),
    });
    report
}

fn json(name: &str, family: &AnyFamily, questions: &[Question]) -> Value {
    let object = |question: &Question| {
        let finding = question.finding;
        json!({
            "property": question.property,
            "holds": question.holds(),
            "method": question.method(),
            "limit": f64::from(question.factor) * finding.ideal_chance(),
            "keys": finding.keys,
            "slots": finding.slots,
            "chance": finding.chance().to_f64(),
            "fraction": finding.chance().to_string(),
            "interval": finding.interval(),
            "trials": finding.trials,
            "all_keys": finding.has_all_keys,
        })
    };
    let find = |property| questions.iter().find(|question| question.property == property);
    let proved = questions.iter().filter(|question| question.holds() == Some(true));
    json!({
        "family": name,
        "functions": family.size(),
        "largest_key": family.largest_key(),
        "slots": family.slots(),
        "stated": family.bound().to_string(),
        "exact": questions.iter().all(|question| question.is_exact() && question.finding.has_all_keys),
        "uniform": find("uniform").and_then(Question::holds),
        "universal": find("universal").and_then(Question::holds),
        "near_universal": find("near-universal").and_then(Question::holds),
        "independence": proved.map(|question| question.finding.slots.len()).max().unwrap_or(0),
        "worst_pair": find("universal").map(object),
        "properties": Vec::from_iter(questions.iter().map(object)),
    })
}
