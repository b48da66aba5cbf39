//! The keys to store, and those to miss.

use std::hash::Hash;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use fastrand::Rng;
use oneprobe::HashSet;

use super::Arguments;
use crate::input;
use crate::terminal::{self, counted, say_notes};

const MOST_MISSES: usize = 200_000;

pub(super) trait Key: Copy + Hash + Ord + oneprobe::perfect::Key {}

impl<K: Copy + Hash + Ord + oneprobe::perfect::Key> Key for K {}

pub(super) struct Keys<K> {
    /// Distinct, in random order.
    own: Vec<K>,
    /// Random keys that are not among those.
    strangers: Vec<K>,
}

impl Keys<u64> {
    pub(super) fn random(count: usize, random: &mut Rng) -> Self {
        let mut seen = HashSet::with_capacity(count);
        let own = std::iter::repeat_with(|| random.u64(..))
            .filter(|&key| seen.insert(key))
            .take(count)
            .collect();
        Self::new(own, std::iter::repeat_with(|| random.u64(..)))
    }
}

impl<K: Key> Keys<K> {
    pub(super) fn new(own: Vec<K>, candidates: impl Iterator<Item = K>) -> Self {
        let known: HashSet<K> = own.iter().copied().collect();
        Self {
            own,
            strangers: candidates.take(MOST_MISSES).filter(|key| !known.contains(key)).collect(),
        }
    }

    pub(super) fn present(&self, count: usize) -> &[K] {
        &self.own[..count]
    }

    /// The keys after the first `count` are the most realistic misses, if there are enough.
    pub(super) fn absent(&self, count: usize) -> &[K] {
        let rest = &self.own[count..];
        if rest.len() > count / 20 { &rest[..rest.len().min(MOST_MISSES)] } else { &self.strangers }
    }
}

pub(super) fn random_words(random: &mut Rng) -> Vec<String> {
    (0..MOST_MISSES).map(|_| (0..12).map(|_| random.lowercase()).collect()).collect()
}

/// The distinct keys of the input. The parts of one have tabs between them.
pub(super) fn read(path: &PathBuf, arguments: &Arguments) -> Result<Vec<String>> {
    let paths = std::slice::from_ref(path);
    let bar = terminal::byte_bar("reading", input::total_bytes(paths)?);
    let mut options = arguments.input_arguments.options().values("");
    if let Some(key) = &arguments.key {
        options = options.key(key);
    }
    let mut table = input::open(paths, options, &bar)?;
    let (mut seen, mut keys, mut repeats) = (HashSet::new(), Vec::new(), 0);
    let outcome = loop {
        match table.next_row() {
            Ok(Some(row)) => {
                let key = Vec::from_iter(row.key()).join(&b'\t');
                if seen.insert(key.clone()) {
                    keys.push(key)
                } else {
                    repeats += 1
                }
                if arguments.keys == Some(keys.len() as u64) {
                    break Ok(());
                }
            }
            end => break end.map(drop),
        }
    };
    bar.finish_and_clear();
    say_notes(table.notes());
    outcome?;
    ensure!(!keys.is_empty(), "{} has no keys", path.display());
    say_notes((repeats > 0).then(|| format!("left out {}", counted(repeats, "repeated key"))));

    let is_text = keys.iter().all(|key| str::from_utf8(key).is_ok());
    say_notes(
        (!is_text).then(|| {
            "some keys are not UTF-8, so each byte is hashed as a Latin-1 character".into()
        }),
    );
    let text = |key: Vec<u8>| match is_text {
        true => String::from_utf8_lossy(&key).into_owned(),
        false => key.into_iter().map(char::from).collect(),
    };
    Ok(keys.into_iter().map(text).collect())
}

/// Only if each is written as it would be printed, so that `007` and `7` stay two keys.
pub(super) fn as_integers(keys: &[String]) -> Option<Vec<u64>> {
    fn all<T: std::str::FromStr + ToString>(
        keys: &[String],
        bits: fn(T) -> u64,
    ) -> Option<Vec<u64>> {
        let parse = |key: &String| key.parse().ok().filter(|number: &T| number.to_string() == *key);
        keys.iter().map(|key| parse(key).map(bits)).collect()
    }
    all(keys, |number: u64| number).or_else(|| all(keys, i64::cast_unsigned))
}
