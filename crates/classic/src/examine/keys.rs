//! Keys that are likely to show a family's faults, and keys that are sure to show a function's.

use std::collections::HashSet;
use std::hash::BuildHasher;

use crate::Error;
use crate::hash::{Family, FixedState, Function};
use crate::sizing::allocate;

/// All the family's keys if there are at most `count`. Otherwise that many, regular ones first.
pub(super) fn to_try(family: &impl Family, count: usize, seed: u64) -> Vec<u64> {
    let (largest, slots) = (family.largest_key(), family.slots());
    if largest < count as u64 {
        return (0..=largest).collect();
    }
    let top = 1 << largest.max(1).ilog2();
    // Multiply-shift is at its worst on this key and three times it.
    let worst = top / 2 / slots;
    // Differences of the number of slots, and corners of a rectangle in the digits.
    let regular = [0, 1, top, top + 1, slots, worst, 3 * worst, 2, 3, 256, 257, largest];
    let state = FixedState::with_seed(seed);
    let random = (0u64..).map(|index| {
        ((u128::from(state.hash_one(index)) * (u128::from(largest) + 1)) >> 64) as u64
    });
    let mut seen = HashSet::new();
    regular
        .into_iter()
        .chain(random)
        .filter(|&key| key <= largest && seen.insert(key))
        .take(count)
        .collect()
}

/// Calls `visit` with each rising list of `size` numbers below `count`.
pub(super) fn for_each_subset(count: usize, size: usize, mut visit: impl FnMut(&[usize])) {
    let Some(slack) = count.checked_sub(size) else { return };
    let mut chosen: Vec<usize> = (0..size).collect();
    loop {
        visit(&chosen);
        let Some(place) = (0..size).rfind(|&place| chosen[place] < place + slack) else { return };
        let next = chosen[place] + 1;
        chosen[place..].iter_mut().zip(next..).for_each(|(number, value)| *number = value);
    }
}

/// `count` keys that share one slot under `function`, or `None` if its family has too few keys.
///
/// Among any `m·(count - 1) + 1` keys some slot has that many, whatever the function is. The search
/// takes up to that many steps, and a counter for each of the `m` slots.
///
/// # Errors
///
/// If there is no memory for the counters.
pub fn colliding_keys<F: Family>(
    function: &Function<F>,
    count: u32,
) -> Result<Option<Vec<u64>>, Error> {
    let mut counts = allocate(function.family().slots(), || 0u32)?;
    let keys = 0..=function.family().largest_key();
    let crowded = keys.clone().map(|key| function.hash(&key)).find(|&slot| {
        counts[slot as usize] += 1;
        counts[slot as usize] >= count
    });
    Ok(crowded
        .map(|slot| keys.filter(|key| function.hash(key) == slot).take(count as usize).collect()))
}
