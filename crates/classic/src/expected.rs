//! The probes that theory expects of a large table with an ideal hash function.
//!
//! The load is the number of keys a slot. In open addressing a probe is a slot examined, the free
//! one that ends a miss included. In chaining it is a node examined.
//!
//! ```
//! let probes = oneprobe_classic::expected::linear(0.5)?;
//! assert_eq!((probes.hit, probes.miss), (1.5, 2.5));
//! # Ok::<(), oneprobe_classic::Error>(())
//! ```
//!
//! Each function returns [`Error::Load`] for a negative load, and those of open addressing for a
//! load of 1 or more.

use crate::Error;

/// The mean probes of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Probes {
    /// For a key that is there.
    pub hit: f64,
    /// For one that is not.
    pub miss: f64,
}

/// Linear probing, by Knuth's analysis.
pub fn linear(load: f64) -> Result<Probes, Error> {
    let free = free_share(load)?;
    Ok(Probes { hit: (1.0 + 1.0 / free) / 2.0, miss: (1.0 + 1.0 / (free * free)) / 2.0 })
}

/// Quadratic probing. This is an approximation, which takes each slot's sequence to be random.
pub fn quadratic(load: f64) -> Result<Probes, Error> {
    let free = free_share(load)?;
    Ok(Probes { hit: 1.0 - free.ln() - load / 2.0, miss: 1.0 / free - load - free.ln() })
}

/// Random probing.
pub fn random(load: f64) -> Result<Probes, Error> {
    let miss = 1.0 / free_share(load)?;
    Ok(Probes { hit: if load == 0.0 { 1.0 } else { -(-load).ln_1p() / load }, miss })
}

/// Double hashing, which in a large table does as well as random probing.
pub fn double(load: f64) -> Result<Probes, Error> {
    random(load)
}

/// Chaining.
pub fn chain(load: f64) -> Result<Probes, Error> {
    if load >= 0.0 && load.is_finite() {
        Ok(Probes { hit: 1.0 + load / 2.0, miss: load })
    } else {
        Err(Error::Load { load, rule: "a number from 0 up" })
    }
}

/// Sorted chains, where a miss stops at the first larger key.
///
/// Books often give `a(a + 3) / 2(a + 1)` for a miss, which holds only if every chain has exactly
/// `a` nodes. This takes their lengths to vary as they really do.
pub fn sorted_chain(load: f64) -> Result<Probes, Error> {
    let hit = chain(load)?.hit;
    Ok(Probes { hit, miss: if load == 0.0 { 0.0 } else { hit + (-load).exp_m1() / load } })
}

fn free_share(load: f64) -> Result<f64, Error> {
    if (0.0..1.0).contains(&load) {
        Ok(1.0 - load)
    } else {
        Err(Error::Load { load, rule: "at least 0 and below 1" })
    }
}
