//! Keys aimed at one function, in a chained table under it and under a random one.

use anyhow::{Context, Result, ensure};
use oneprobe::hash::{Bound, CarterWegman, Family, Function};
use oneprobe_classic::examine::colliding_keys;
use oneprobe_classic::{ChainedTable, Dictionary};
use serde_json::json;

use crate::lab::hashes::AnyFamily;
use crate::lab::report::{Plot, Report, Table};
use crate::lab::{Common, joined};
use crate::terminal::counted;

const MOST_SLOTS: u64 = 1 << 24;
const MOST_STEPS: u64 = 1 << 31;
const SHOWN_KEYS: usize = 1000;

struct Outcome {
    name: String,
    chains: Vec<usize>,
    hit: f64,
}

impl Outcome {
    fn of(name: String, function: Function<AnyFamily>, keys: &[u64]) -> Result<Self> {
        let (mut table, mut probes) = (ChainedTable::new(function)?, 0u64);
        keys.iter().try_for_each(|&key| table.insert(key, ()).map(drop))?;
        for key in keys {
            table.get_observed(key, |event| probes += u64::from(event.is_probe()));
        }
        Ok(Self {
            name,
            chains: table.chains().map(|chain| chain.len()).collect(),
            hit: probes as f64 / keys.len() as f64,
        })
    }

    fn slots_used(&self) -> usize {
        self.chains.iter().filter(|&&length| length != 0).count()
    }

    fn longest(&self) -> usize {
        self.chains.iter().copied().max().unwrap_or(0)
    }
}

pub(super) fn run(
    name: &str,
    target: &Function<AnyFamily>,
    count: u32,
    common: &Common,
) -> Result<()> {
    let (family, slots) = (target.family(), target.family().slots());
    ensure!(
        slots <= MOST_SLOTS && slots * u64::from(count) <= MOST_STEPS,
        "the search would take too long: --size may be up to {MOST_SLOTS}, and times --defeat up to {MOST_STEPS}"
    );
    let keys = colliding_keys(target, count)?.with_context(|| {
        format!(
            "no slot gets {count} of the keys 0 to {}; lower --defeat, or allow more keys",
            family.largest_key()
        )
    })?;

    // A family with a bound is beaten only while its draw is known.
    let seed = common.seed.wrapping_add(1);
    let (known, fresh, function) = match family.bound() {
        Bound::None => (
            name.into(),
            "a random carter-wegman".into(),
            AnyFamily::from(CarterWegman::new(slots)?).draw(seed),
        ),
        _ => (format!("the known {name}"), format!("a new draw of {name}"), family.draw(seed)),
    };
    let outcomes =
        [Outcome::of(known, target.clone(), &keys)?, Outcome::of(fresh, function, &keys)?];

    let mut report = Report::new(format!(
        "{count} keys that defeat {}, with {}",
        outcomes[0].name,
        counted(slots, "slot")
    ));
    let rest = if keys.len() > SHOWN_KEYS { " ... (--json has them all)" } else { "" };
    report.paragraph(joined(keys.iter().take(SHOWN_KEYS), " ") + rest);
    let mut table =
        Table::new(["chained table under", "slots used", "longest chain", "probes a hit"]);
    for outcome in &outcomes {
        table.plain_row([
            outcome.name.clone(),
            outcome.slots_used().to_string(),
            outcome.longest().to_string(),
            format!("{:.2}", outcome.hit),
        ]);
    }
    report.table(table);
    report.paragraph(format!(
        "Any function that is known has such keys. Over the draws of a universal family, these or any other keys take \
         at most {:.2} probes a hit on average; one draw may do better or worse.",
        1.0 + f64::from(count - 1) / 2.0 / slots as f64
    ));
    let object = |outcome: &Outcome| json!({"hash": outcome.name, "slots_used": outcome.slots_used(), "longest": outcome.longest(), "hit": outcome.hit});
    let json = json!({"family": name, "slots": slots, "keys": keys, "fixed": object(&outcomes[0]), "random": object(&outcomes[1])});
    for Outcome { name, chains, .. } in outcomes {
        report.plot(Plot::Bars {
            title: format!("Under {name}"),
            axes: ["slot", "keys"],
            first: 0,
            heights: chains,
        });
    }
    common.publish(&report, &json)
}
