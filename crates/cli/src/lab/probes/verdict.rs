//! What the figures mean, in plain words.

use anyhow::Result;
use clap::ValueEnum;
use indicatif::HumanCount;
use oneprobe::hash::{Family, Tabulation};

use super::Scheme;
use super::keys::{Key, Keys};
use super::measure::{self, Row};
use crate::lab::hashes::HashName;
use crate::lab::{joined, name_of};
use crate::terminal::counted;

impl Row {
    /// The slots that as many keys use under an ideal function.
    fn expected_homes(&self) -> f64 {
        let slots = self.slots as f64;
        slots * (1.0 - (1.0 - 1.0 / slots).powf(self.keys as f64))
    }

    /// Whether the hash uses far fewer slots than chance would.
    pub(super) fn is_crowded(&self) -> bool {
        let expected = self.expected_homes();
        self.homes.is_some_and(|homes| {
            (homes as f64) < (0.8 * expected).min(expected - 2.0 * expected.sqrt())
        })
    }

    /// Measured over theory, for hits and for misses.
    pub(super) fn ratios(&self) -> Option<[f64; 2]> {
        let (measured, theory) = (self.figures.as_ref()?.probes, self.theory?);
        Some([measured.hit / theory.hit, measured.miss / theory.miss])
    }

    /// Whether hits and misses are well above theory. Small, full tables stray far by chance alone.
    pub(super) fn is_slow(&self) -> [bool; 2] {
        let fullness =
            if self.scheme == Scheme::Linear { (1.0 - self.load).powf(-1.5) } else { 3.0 };
        let limit = 1.5 + 3.0 * fullness / (self.keys as f64).sqrt();
        self.ratios()
            .map_or([self.figures.is_none(); 2], |ratios| ratios.map(|ratio| ratio > limit))
    }

    fn is_poor(&self) -> bool {
        self.is_crowded() || self.is_slow().contains(&true)
    }

    fn excess(&self) -> f64 {
        self.ratios().map_or(f64::INFINITY, |[hit, miss]| hit.max(miss))
    }

    /// What is wrong with this table, if anything is.
    pub(super) fn complaint(&self) -> Option<String> {
        let name = self.hash.filter(|_| self.is_poor())?;
        // One draw says little about the next, so it is no reason to avoid its family.
        let (advice, hash) = match name {
            HashName::Division | HashName::DivisionPrime => {
                ("Avoid", format!("division by {}", self.slots))
            }
            HashName::Multiplication => ("Avoid", "it".into()),
            _ => ("Take care with", "this draw".into()),
        };
        let name = name_of(name);
        let table = format!("{} at load {}", self.scheme.in_words(), super::show::load(self.load));
        let cost = match (&self.figures, self.theory, self.ratios()) {
            (Some(figures), Some(theory), Some([hit, miss])) if miss > hit => {
                format!(
                    "{table} takes {:.1} probes a miss, where theory has {:.1}",
                    figures.probes.miss, theory.miss
                )
            }
            (Some(figures), Some(theory), _) => {
                format!(
                    "{table} takes {:.1} probes a hit, where theory has {:.1}",
                    figures.probes.hit, theory.hit
                )
            }
            _ => format!("{table} took too many probes to fill"),
        };
        Some(match self.homes.filter(|_| self.is_crowded()) {
            Some(homes) => format!(
                "{advice} {name}: {hash} puts these keys in {}, where a random function would use about {}. So {cost}.",
                counted(homes as u64, "slot"),
                HumanCount(self.expected_homes().round() as u64),
            ),
            None if self.scheme == Scheme::Double => {
                format!(
                    "Take care with double hashing, whose step is fixed by k mod (m - 1): under {name}, {cost}."
                )
            }
            None => format!("Take care with {name}: under {hash}, {cost}."),
        })
    }
}

impl Scheme {
    fn in_words(self) -> String {
        match self {
            Self::Double => "double hashing".into(),
            Self::Chain => "chaining".into(),
            Self::SortedChain => "sorted chaining".into(),
            _ => format!("{} probing", name_of(self)),
        }
    }
}

pub(super) fn conclude<K: Key>(rows: &[Row], keys: &Keys<K>, seed: u64) -> Result<Vec<String>> {
    let (mut sentences, mut sound) = (Vec::new(), Vec::new());
    for &hash in HashName::value_variants() {
        let own = || rows.iter().filter(move |row| row.hash == Some(hash));
        let by_harm = |one: &&Row, other: &&Row| {
            one.is_crowded().cmp(&other.is_crowded()).then(one.excess().total_cmp(&other.excess()))
        };
        match own().filter(|row| row.is_poor()).max_by(by_harm) {
            Some(worst) => sentences.extend(worst.complaint()),
            None => sound.extend(own().next().map(|_| hash)),
        }
    }
    if !sound.is_empty() {
        let names = joined(sound.iter().map(|&hash| name_of(hash)), ", ");
        sentences.push(format!("On these keys, near theory or better: {names}."));
    }
    if let Some(row) =
        rows.iter().filter(|row| row.hash.is_some()).max_by_key(|row| row.is_crowded())
    {
        let slots = row.slots.next_power_of_two();
        let homes = measure::homes(&Tabulation::new(slots)?.draw(seed), keys.present(row.keys));
        let spread = if row.is_crowded() {
            format!(
                " It puts those keys in {} of {} slots.",
                HumanCount(homes as u64),
                HumanCount(slots)
            )
        } else {
            String::new()
        };
        sentences.push(format!(
            "In a table of your own, use a function drawn at random, since a fixed one fails on some keys. \
             Tabulation is the safe choice: it is proved for linear probing too.{spread}"
        ));
    }
    let time = |scheme| {
        let figures =
            rows.iter().find(|row| row.scheme == scheme).and_then(|row| row.figures.as_ref());
        figures.map_or_else(String::new, |figures| {
            format!(" ({:.0} ns a hit here)", figures.nanoseconds)
        })
    };
    sentences.push(format!(
        "For a ready map, use oneprobe's HashMap{}, or its StaticMap{} if the keys never change.",
        time(Scheme::Hashmap),
        time(Scheme::Staticmap)
    ));
    Ok(sentences)
}
