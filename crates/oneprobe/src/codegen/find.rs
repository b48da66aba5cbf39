//! The function from a key to its row, put together from a language's pieces.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use super::plan::{Method, Plan, Point, Shape, TAG_SHIFT, WEIGHTS};
use super::template::fill;
use crate::perfect::level::{Level, SLICE};

/// Statements, unless they are said to be items or expressions. They bind what the next ones use.
pub(super) struct Pieces {
    /// Items: `fold`, for exact keys and for keys in any case.
    pub(super) folds: [&'static str; 2],
    /// Items: `head` and `halves`; `word`; `add_product`.
    pub(super) string_items: &'static str,
    pub(super) long_items: &'static str,
    pub(super) digest_items: &'static str,
    /// Binds `word_0`; binds `word_0` and `word_1`.
    pub(super) read_integer: [&'static str; 2],
    /// Each binds one word.
    pub(super) read_short: [&'static str; 3],
    /// Returns unless the length is from `$shortest` to `$longest`.
    pub(super) check_length: &'static str,

    /// Expressions: a key's length, `$word` plus that, its head and ends, its word at `$index`, and
    /// its last word.
    pub(super) length: &'static str,
    pub(super) plus_length: &'static str,
    pub(super) head_and_ends: [&'static str; 2],
    pub(super) word: &'static str,
    pub(super) last_word: &'static str,
    /// Runs `$short` for a key of under eight bytes, and otherwise `$long`.
    pub(super) by_length: &'static str,
    /// Runs `$step` for `at`, every other index of a word, from `$from`.
    pub(super) further_pairs: &'static str,

    /// Binds `point` to `$value`; adds `$word` times `$weight` to it.
    pub(super) start_point: &'static str,
    pub(super) add_to_point: &'static str,
    /// Binds `digest`; adds the product of `$left` and `$right`, under the secrets from `$at`.
    pub(super) start_digest: &'static str,
    pub(super) add_product: &'static str,
    /// An expression.
    pub(super) folded_digest: &'static str,

    /// These bind `slot`.
    pub(super) multiply: &'static str,
    pub(super) seeded: &'static str,

    /// Binds `row`.
    pub(super) read_row: &'static str,
    /// These return unless the slot has the key's tag, the row has `word_$at`, and the pool has the
    /// key. The last is for exact keys and for any case.
    pub(super) check_tag: &'static str,
    pub(super) check_word: &'static str,
    pub(super) check_pool: [&'static str; 2],
    /// The `$guard` of that, which spares keys of up to 16 bytes.
    pub(super) has_rest: &'static str,
}

/// What the function needs beside it, and its statements. Those return unless the key is in `row`.
pub(super) struct Find {
    pub(super) items: String,
    pub(super) body: String,
    pieces: &'static Pieces,
}

impl Find {
    pub(super) fn new(plan: &Plan, ignore_case: bool, pieces: &'static Pieces) -> Self {
        let mut find = Self { items: String::new(), body: String::new(), pieces };
        let (shape, case) = (&plan.shape, usize::from(ignore_case));
        if !matches!(shape, Shape::Integer { .. }) {
            find.items += &[pieces.folds[case], pieces.string_items].concat();
        }
        find.read_key(shape);
        match plan.point {
            Point::FirstWord => find.push(pieces.start_point, &[("value", &"word_0")]),
            Point::Sum { index } => find.sum(shape, index),
            Point::Digest { multiplier, .. } => find.digest(shape, multiplier),
        }
        find.slot(&plan.method);
        find.compare(shape, pieces.check_pool[case]);
        find
    }

    fn push(&mut self, statements: &str, values: &[(&str, &dyn Display)]) {
        self.body += &indented(&fill(statements, values));
    }

    fn read_key(&mut self, shape: &Shape) {
        let pieces = self.pieces;
        match shape {
            Shape::Integer { least, words } => {
                self.push(pieces.read_integer[words.len() - 1], &[("least", least)]);
            }
            Shape::Short { words, .. } => {
                self.push(pieces.check_length, &[("shortest", &0), ("longest", &u8::MAX)]);
                pieces.read_short[..words.len()].iter().for_each(|read| self.push(read, &[]));
            }
            Shape::Long { shortest, longest, .. } => {
                self.items += pieces.long_items;
                self.push(pieces.check_length, &[("shortest", shortest), ("longest", longest)]);
            }
        }
    }

    fn sum(&mut self, shape: &Shape, index: usize) {
        let pieces = self.pieces;
        let weighted = |words: &[&str]| {
            let add =
                |(word, weight)| fill(pieces.add_to_point, &[("word", word), ("weight", &weight)]);
            Vec::from_iter(words.iter().map(|word| word as _).zip(WEIGHTS).map(add)).join("\n")
        };
        let sum = match shape {
            Shape::Long { .. } => {
                let first = fill(pieces.plus_length, &[("word", &self.word(&index))]);
                let long = [&first, pieces.last_word];
                self.by_length(&weighted(&pieces.head_and_ends), &weighted(&long))
            }
            _ => weighted(bound_words(shape)),
        };
        self.push(pieces.start_point, &[("value", &0)]);
        self.push(&sum, &[]);
    }

    fn digest(&mut self, shape: &Shape, multiplier: u64) {
        let pieces = self.pieces;
        let product = |at: &dyn Display, [left, right]: [&str; 2]| {
            fill(pieces.add_product, &[("at", at), ("left", &left), ("right", &right)])
        };
        let (products, other) = if let Shape::Long { pairs, longest, .. } = *shape {
            let pair = |at: &dyn Display, next: &dyn Display| {
                product(at, [&self.word(at), &self.word(next)])
            };
            // Written out, since compilers do not reliably unroll them.
            let mut long =
                Vec::from_iter((0..pairs).map(|index| pair(&(2 * index), &(2 * index + 1))));
            if longest > 16 * pairs {
                long.push(fill(
                    pieces.further_pairs,
                    &[("from", &(2 * pairs)), ("step", &pair(&"at", &"at + 1"))],
                ));
            }
            (
                self.by_length(&product(&0, pieces.head_and_ends), &long.join("\n")),
                Some(pieces.length),
            )
        } else {
            let word = |at: usize| bound_words(shape).get(at).copied();
            (product(&0, ["word_0", word(1).unwrap_or("0")]), word(2))
        };
        self.items += pieces.digest_items;
        self.push(pieces.start_digest, &[]);
        self.push(&products, &[]);
        self.push(pieces.start_point, &[("value", &pieces.folded_digest)]);
        if let Some(other) = other {
            self.push(pieces.add_to_point, &[("word", &other), ("weight", &multiplier)]);
        }
    }

    fn slot(&mut self, method: &Method) {
        let pieces = self.pieces;
        match method {
            Method::Multiply { multipliers, slot_bits } => {
                // In two steps, since one bucket would need a shift by the whole width.
                let bucket = 63 - multipliers.len().ilog2();
                self.push(pieces.multiply, &[("bucket", &bucket), ("shift", &(64 - slot_bits))]);
            }
            Method::Seeded { level, .. } => {
                let Level { buckets, slots } = level;
                self.push(
                    pieces.seeded,
                    &[("buckets", buckets), ("slots", slots), ("slice", &SLICE)],
                );
            }
        }
    }

    fn compare(&mut self, shape: &Shape, check_pool: &str) {
        let pieces = self.pieces;
        if let Shape::Long { .. } = shape {
            self.push(pieces.check_tag, &[("shift", &TAG_SHIFT), ("bits", &shape.length_bits())]);
        }
        self.push(pieces.read_row, &[]);
        (0..shape.words().len()).for_each(|at| self.push(pieces.check_word, &[("at", &at)]));
        if shape.needs_pool() {
            let guard = if shape.words().is_empty() { "" } else { pieces.has_rest };
            self.push(check_pool, &[("guard", &guard)]);
        }
    }

    fn word(&self, index: &dyn Display) -> String {
        fill(self.pieces.word, &[("index", index)])
    }

    fn by_length(&self, short: &str, long: &str) -> String {
        fill(self.pieces.by_length, &[("short", &indented(short)), ("long", &indented(long))])
    }
}

fn bound_words(shape: &Shape) -> &'static [&'static str] {
    &["word_0", "word_1", "word_2"][..shape.words().len()]
}

fn indented(lines: &str) -> String {
    lines.lines().flat_map(|line| ["    ", line, "\n"]).collect()
}
