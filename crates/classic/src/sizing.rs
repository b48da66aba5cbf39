//! How tables get their slots, and more of them.

use crate::Error;
use crate::hash::{Family, Function, next_prime};

pub(crate) fn allocate<T>(slots: u64, free: impl FnMut() -> T) -> Result<Vec<T>, Error> {
    let (refusal, mut table) = (Error::NoMemory { slots: slots.into() }, Vec::new());
    let len = usize::try_from(slots).ok().filter(|&len| table.try_reserve_exact(len).is_ok());
    table.resize_with(len.ok_or(refusal)?, free);
    Ok(table)
}

pub(crate) fn is_prime(number: u64) -> bool {
    next_prime(number) == Some(number)
}

pub(crate) fn exceeds(entries: usize, slots: u64, load: f64) -> bool {
    entries as f64 > load * slots as f64
}

/// A new function with twice the slots, or as often twice as `entries` need. A prime number of
/// slots stays prime, since the function or the probe sequence may rely on that.
pub(crate) fn grown<F: Family>(
    function: &Function<F>,
    entries: usize,
    load: f64,
) -> Result<Function<F>, Error> {
    let old = function.family().slots();
    let mut doublings = std::iter::successors(old.checked_mul(2), |slots| slots.checked_mul(2));
    let slots = doublings.find(|&slots| !exceeds(entries, slots, load));
    let slots = if old > 2 && is_prime(old) { slots.and_then(next_prime) } else { slots };
    let needed = (entries as f64 / load) as u128;
    Ok(function.redrawn(slots.ok_or(Error::NoMemory { slots: needed })?)?)
}
