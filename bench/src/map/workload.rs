//! The keys of the map suite, and the queries made from them.

use std::fmt::Write;

use crate::data;
use crate::system::boost::{RawKey, Text};

/// No timing has fewer operations, so that a branch predictor cannot learn them.
pub const FEWEST_OPERATIONS: usize = 1 << 18;
pub const MOST_QUERIES: usize = 1 << 19;

pub trait Key: Copy + Into<Self::Raw> + 'static {
    type Raw: RawKey;

    /// Copies that lie in order in memory, so that reading the queries is not what is measured.
    fn lay_out(keys: Vec<Self>) -> &'static [Self];
}

impl Key for u64 {
    type Raw = u64;

    fn lay_out(keys: Vec<u64>) -> &'static [u64] {
        keys.leak()
    }
}

impl Key for &'static str {
    type Raw = Text;

    fn lay_out(keys: Vec<Self>) -> &'static [Self] {
        data::packed(&keys)
    }
}

fn lines(
    count: usize,
    mut write: impl FnMut(&mut String, usize) -> std::fmt::Result,
) -> &'static [&'static str] {
    let mut text = String::new();
    (0..count).try_for_each(|index| write(&mut text, index)).expect("a string takes any text");
    text.leak().lines().collect::<Vec<_>>().leak()
}

/// The words in random order; when they run out, again with a digit.
pub fn words(count: usize) -> &'static [&'static str] {
    let words = data::shuffled(data::words().expect("wpolish is installed"));
    lines(count, |text, index| match (words[index % words.len()], index / words.len()) {
        (word, 0) => writeln!(text, "{word}"),
        (word, digit) => writeln!(text, "{word}{digit}"),
    })
}

pub fn urls(count: usize) -> &'static [&'static str] {
    let ids = data::random_integers(count);
    let urls = lines(count, |text, index| {
        let (id, shelf) = (ids[index], index % 1000);
        writeln!(text, "https://www.example.com/catalogue/{shelf:03}/{id:016x}.xhtml")
    });
    assert!(urls.iter().all(|url| url.len() == 60));
    urls
}

/// Random picks from the first `size` keys, and the sum of their places.
pub fn hits<K: Key>(keys: &[K], size: usize) -> (&'static [K], u64) {
    let mut rng = fastrand::Rng::with_seed(size as u64);
    let count = size.clamp(FEWEST_OPERATIONS, MOST_QUERIES);
    let picks: Vec<usize> = (0..count).map(|_| rng.usize(..size)).collect();
    (K::lay_out(picks.iter().map(|&pick| keys[pick]).collect()), picks.iter().sum::<usize>() as u64)
}

/// A text to count the words of.
pub struct Document<K: 'static> {
    tokens: &'static [K],
    /// Where each distinct word first comes.
    firsts: Vec<u32>,
}

impl<K: Key> Document<K> {
    /// One token in `repeats` is new, on average. The others follow Zipf's law.
    fn new(words: &[K], repeats: usize, rng: &mut fastrand::Rng) -> Self {
        let (mut tokens, mut firsts) = (Vec::new(), Vec::new());
        for (seen, &word) in words.iter().enumerate() {
            while seen > 0 && rng.usize(..repeats) != 0 {
                let rank = ((seen + 1) as f64).powf(rng.f64()) as usize;
                tokens.push(words[rank.min(seen) - 1]);
            }
            firsts.push(tokens.len() as u32);
            tokens.push(word);
        }
        Self { tokens: K::lay_out(tokens), firsts }
    }

    /// Enough documents of `size` distinct words for one timing.
    pub fn several(keys: &[K], size: usize) -> Vec<Self> {
        let (repeats, mut rng) = ((4_000_000 / size).clamp(2, 16), fastrand::Rng::with_seed(4));
        let count = (2 * FEWEST_OPERATIONS).div_ceil(size * repeats);
        keys.chunks(size).take(count).map(|words| Self::new(words, repeats, &mut rng)).collect()
    }

    /// The beginning that has `distinct` words.
    pub fn beginning(&self, distinct: usize) -> &'static [K] {
        &self.tokens[..=self.firsts[distinct - 1] as usize]
    }
}
