//! Which tables to build: every scheme, hash and load that go together.

use anyhow::{Result, bail, ensure};
use clap::ValueEnum;
use oneprobe::hash::next_prime;
use oneprobe_classic::Probing;

use super::{Arguments, MOST_SLOTS, RANDOM_KEYS, Scheme};
use crate::lab::hashes::{AnyFamily, HashName, Shape};
use crate::lab::{joined, name_of};

const LOADS: [f64; 2] = [0.5, 0.9];
/// A prime size is this share of the power of two, since division does badly near one.
const PRIME_SHARE: f64 = 0.851;

pub(super) struct Plan {
    pub(super) tables: Vec<Design>,
    pub(super) ours: Vec<Scheme>,
    pub(super) notes: Vec<String>,
    /// For our own maps, if no table is built.
    all_keys: u64,
}

pub(super) struct Design {
    pub(super) scheme: Scheme,
    pub(super) hash: HashName,
    pub(super) family: AnyFamily,
    pub(super) load: f64,
    pub(super) keys: usize,
}

impl Scheme {
    pub(super) fn probing(self) -> Option<Probing> {
        match self {
            Self::Linear => Some(Probing::Linear),
            Self::Quadratic => Some(Probing::Quadratic),
            Self::Double => Some(Probing::Double),
            Self::Random => Some(Probing::Random),
            Self::Chain | Self::SortedChain | Self::Hashmap | Self::Staticmap => None,
        }
    }
}

fn chosen_or<T: Copy + PartialEq>(chosen: &[T], all: &[T]) -> Vec<T> {
    let list = if chosen.is_empty() { all } else { chosen };
    (0..list.len()).filter(|&at| !list[..at].contains(&list[at])).map(|at| list[at]).collect()
}

/// The margin keeps a load that came from a division from losing a key to rounding.
fn keys_at(load: f64, slots: u64) -> u64 {
    (load * slots as f64 + 1e-6) as u64
}

impl Plan {
    /// `available` is the number of the input's keys. Random ones are made as needed.
    pub(super) fn new(arguments: &Arguments, available: Option<u64>) -> Result<Self> {
        let (ours, schemes): (Vec<_>, Vec<_>) =
            chosen_or(&arguments.scheme, Scheme::value_variants())
                .into_iter()
                .partition(|scheme| scheme.is_ours());
        let all_keys = available.or(arguments.keys).unwrap_or(RANDOM_KEYS);
        let loads = match available.or(arguments.keys).zip(arguments.size) {
            Some((keys, slots)) => chosen_or(&arguments.load, &[keys as f64 / slots as f64]),
            None => chosen_or(&arguments.load, &LOADS),
        };
        let (mut tables, mut obstacles) = (Vec::new(), Vec::<(String, Vec<String>)>::new());
        for &load in loads.iter().filter(|_| !schemes.is_empty()) {
            let power = power_of_two(all_keys, load, available.is_some());
            let slots = arguments.size.unwrap_or(power);
            let keys = keys_at(load, slots);
            ensure!(
                slots.max(keys) <= MOST_SLOTS,
                "load {load} would take {slots} slots and {keys} keys, but the limit is {MOST_SLOTS}; change --load or --keys"
            );
            if let Some(available) = available.filter(|&available| available < keys) {
                bail!(
                    "load {load} needs {keys} keys, but there are {available}; lower --load or --size"
                );
            }
            for hash in chosen_or(&arguments.hash, HashName::value_variants()) {
                let slots = match arguments.size {
                    None if hash.needs_prime_size() => {
                        next_prime((power as f64 * PRIME_SHARE) as u64).unwrap_or(power)
                    }
                    _ => slots,
                };
                for &scheme in &schemes {
                    match design(scheme, hash, load, slots, available) {
                        Ok(design) => tables.push(design),
                        Err((reason, name)) => {
                            match obstacles.iter_mut().find(|(known, _)| *known == reason) {
                                Some((_, names)) if names.contains(&name) => {}
                                Some((_, names)) => names.push(name),
                                None => obstacles.push((reason, vec![name])),
                            }
                        }
                    }
                }
            }
        }
        let obstacles = obstacles
            .into_iter()
            .map(|(reason, names)| format!("{}: {reason}", joined(names, ", ")));
        if tables.is_empty() && !schemes.is_empty() {
            bail!(
                "no table can be built; change --scheme, --hash, --load or --size. {}",
                joined(obstacles, "; ")
            );
        }
        Ok(Self {
            tables,
            ours,
            notes: obstacles.map(|obstacle| format!("left out {obstacle}")).collect(),
            all_keys,
        })
    }

    pub(super) fn most_keys(&self) -> usize {
        self.tables.iter().map(|table| table.keys).max().unwrap_or(self.all_keys as usize)
    }
}

/// The most slots that a limited number of keys can fill, or else the nearest number.
fn power_of_two(keys: u64, load: f64, is_limited: bool) -> u64 {
    let exact = ((keys as f64 + 0.5) / load).log2();
    1 << (if is_limited { exact.floor() } else { exact.round() }).clamp(0.0, 62.0) as u32
}

/// An error has the reason, and what it rules out.
fn design(
    scheme: Scheme,
    hash: HashName,
    load: f64,
    slots: u64,
    available: Option<u64>,
) -> Result<Design, (String, String)> {
    let of_hash = |reason: String| (reason, name_of(hash));
    let family = Shape::default().family(hash, slots).map_err(|_| match hash {
        HashName::Rolling => of_hash("the slots must be a prime above 256".into()),
        _ if hash.needs_prime_size() => of_hash("the slots must be a prime".into()),
        _ => of_hash("the slots must be a power of two".into()),
    })?;
    let keys = keys_at(load, slots);
    if keys == 0 || available.is_some_and(|available| available < keys) {
        return Err(of_hash(format!("there are too few keys or slots for load {load}")));
    }
    match scheme.probing() {
        Some(_) if load >= 1.0 => {
            Err((format!("open addressing needs a load below 1, not {load:.2}"), name_of(scheme)))
        }
        Some(Probing::Quadratic) if !slots.is_power_of_two() => Err((
            "quadratic probing needs a power of two of slots".into(),
            format!("quadratic with {}", name_of(hash)),
        )),
        Some(probing) if !probing.fits(slots) => {
            Err(("the slots must be a prime or a power of two".into(), name_of(scheme)))
        }
        _ => Ok(Design { scheme, hash, family, load, keys: keys as usize }),
    }
}
