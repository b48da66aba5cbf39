//! Chooses how a set of keys is looked up, in any language.
//!
//! A key gives a point, the point leads to a slot, the slot names a row, and that row's key is
//! compared. An empty slot names row 0, whose key cannot lead there.

mod method;
mod words;

use alloc::borrow::Cow;
use alloc::format;
use alloc::vec;
use alloc::vec::Vec;
use core::hash::Hash;

use super::Error;
use super::key::{Integer, Keys};
use super::pool::Pool;
use crate::HashMap;
use crate::hash::{FixedState, Secret, Seed};
use crate::perfect::reseed::NextSeed;
pub(super) use method::Method;
pub(super) use words::{Shape, WEIGHTS};

/// Among more keys, a few words seldom tell all apart, and look-ups wait for memory anyway.
const MOST_KEYS_TO_SAMPLE: usize = 4096;

/// A byte of a point, from this bit on, goes into its tag. Higher bits choose the bucket.
pub(super) const TAG_SHIFT: u32 = 40;

pub(super) struct Plan {
    pub(super) shape: Shape,
    pub(super) point: Point,
    pub(super) method: Method,
    /// These are by slot. A tag is a byte of a key's point above its length, and a start is where
    /// it lies in the pool. They are empty without a pool.
    rows: Vec<u64>,
    tags: Vec<u64>,
    starts: Vec<u64>,
}

/// What a key's point is, from the cheapest.
pub(super) enum Point {
    FirstWord,
    /// See [`Shape::sum`].
    Sum {
        index: usize,
    },
    /// The two halves of [`Shape::digest`], xored, plus its other word times `multiplier`.
    Digest {
        secrets: Vec<u64>,
        multiplier: u64,
    },
}

impl Plan {
    /// There must be a key.
    pub(super) fn new(keys: &Keys) -> Result<Self, Error> {
        let mut pool = Cow::Borrowed(&keys.strings);
        if keys.ignore_case {
            pool.to_mut().bytes.make_ascii_lowercase();
        }
        let strings: Vec<_> = pool.iter().collect();
        let integers = keys.integers.iter().copied().map(Integer::bits);
        let shape = match keys.integers.iter().min() {
            Some(least) => Shape::of_integers(integers.clone(), least.bits()),
            None => Shape::of_strings(&strings),
        };
        let plan = |shape, (point, points): (_, Vec<_>), method| {
            Ok(Self::with_slots(shape, point, method, &points, &pool))
        };
        let cheap = (keys.len() <= MOST_KEYS_TO_SAMPLE).then(|| {
            let sums = |index| (0..keys.len()).map(|row| shape.sum(&strings, row, index)).collect();
            let first = shape.words().first().map(|words| (Point::FirstWord, words.clone()));
            let mut choices = first
                .into_iter()
                .chain((0..shape.sums()).map(|index| (Point::Sum { index }, sums(index))));
            choices.find_map(|choice| Method::new(&choice.1).map(|method| (choice, method)))
        });
        if let Some((choice, method)) = cheap.flatten() {
            return plan(shape, choice, method);
        }
        let mut seed = 0;
        loop {
            let choice = digests(&shape, &strings, keys.len(), Seed::new(seed));
            if let Some(method) = Method::new(&choice.1) {
                return plan(shape, choice, method);
            }
            // Equal keys fail under every seed, so they need no search before the first failure.
            check_distinct(strings.iter())?;
            check_distinct(integers.clone())?;
            let mut next = NextSeed::after(seed);
            strings.iter().for_each(|key| next.add_key(key));
            integers.clone().for_each(|key| next.add_key(&key.to_le_bytes()));
            seed = next.finish();
        }
    }

    fn with_slots(shape: Shape, point: Point, method: Method, points: &[u64], pool: &Pool) -> Self {
        let mut rows = vec![0; method.slots()];
        (0..).zip(points).for_each(|(row, &point)| rows[method.slot(point)] = row);
        let (mut tags, mut starts) = (Vec::new(), Vec::new());
        for &row in rows.iter().filter(|_| shape.needs_pool()) {
            let (start, end) = (pool.starts[row as usize], pool.starts[row as usize + 1]);
            let byte = (points[row as usize] >> TAG_SHIFT) % 256;
            tags.push(byte << shape.length_bits() | (end - start));
            starts.push(start);
        }
        Self { shape, point, method, rows, tags, starts }
    }

    /// The tables that a look-up reads, by the names that the templates give them.
    pub(super) fn each_table(&self, mut visit: impl FnMut(&str, &[u64])) {
        if let Point::Digest { secrets, .. } = &self.point {
            visit("secrets", secrets);
        }
        match &self.method {
            Method::Multiply { multipliers, .. } => visit("multipliers", multipliers),
            Method::Seeded { seeds, .. } => {
                visit("seeds", &Vec::from_iter(seeds.iter().copied().map(u64::from)));
            }
        }
        if let Shape::Long { .. } = self.shape {
            visit("tags", &self.tags);
        }
        if self.shape.needs_pool() {
            visit("starts", &self.starts);
        }
        visit("rows", &self.rows);
        for (at, table) in self.shape.words().iter().enumerate() {
            visit(&format!("words_{at}"), table);
        }
    }
}

fn digests(shape: &Shape, strings: &[&[u8]], keys: usize, secret: Seed) -> (Point, Vec<u64>) {
    let secrets: Vec<_> = (0..shape.secret_words()).map(|at| secret.word(at)).collect();
    let multiplier = secret.word(secrets.len()) | 1;
    let point = |row| {
        let (nh, other) = shape.digest(strings, row, secret);
        (nh as u64 ^ (nh >> 64) as u64).wrapping_add(other.wrapping_mul(multiplier))
    };
    (Point::Digest { secrets, multiplier }, (0..keys).map(point).collect())
}

fn check_distinct(keys: impl Iterator<Item: Hash + Eq>) -> Result<(), Error> {
    let mut rows = HashMap::with_hasher(FixedState::default());
    for (second, key) in keys.enumerate() {
        if let Some(first) = rows.insert(key, second) {
            return Err(Error::DuplicateKey { first, second });
        }
    }
    Ok(())
}
