//! When a table tidies its overflow bits, and when it changes its hash function.
//!
//! A *step* is a move from one group to the next of a probe sequence. Random keys fill a table
//! with about one step a group.

use super::slots::LANES;

/// Removals leave overflow bits behind. They are renewed after this many steps a group, which set
/// at most a quarter of them.
const STEPS_A_GROUP_BETWEEN_TIDYINGS: usize = 2;
/// A tidy table with more steps than this is crowded. The slack is for chance in small tables.
const CROWDED_STEPS_A_GROUP: usize = 3;
const CROWDED_SLACK: usize = 128;
/// A probe is overlong beyond this many steps divided by the share of empty slots.
const OVERLONG_STEPS: usize = 5;
/// If this many secret seeds do not help, `Hash` does not tell the keys apart.
const MOST_PRIVATE_SEEDS: u8 = 2;

#[derive(Clone, Copy, Default)]
pub(super) struct Watch {
    /// The most steps that any entry lies from its home. No look-up takes more.
    pub(super) longest: usize,
    /// The steps that the last rebuild took, and those that inserts have taken since.
    settled_steps: usize,
    recent_steps: usize,
    /// The inserts that must overflow before the last new salt is paid for.
    salt_debt: usize,
    /// Those drawn since the table last grew or was cleared.
    private_seeds: u8,
}

pub(super) enum Remedy {
    NewSalt,
    PrivateSeed,
}

pub(super) fn is_overlong(steps: usize, entries: usize, groups: usize) -> bool {
    let slots = groups * LANES;
    steps > OVERLONG_STEPS
        && steps.saturating_mul(slots - entries) > slots.saturating_mul(OVERLONG_STEPS)
}

impl Watch {
    #[inline]
    pub(super) fn note_insert(&mut self, steps: usize) {
        self.longest = self.longest.max(steps);
        self.recent_steps += steps;
        self.salt_debt = self.salt_debt.saturating_sub(1);
    }

    pub(super) fn begin_rebuild(&mut self) {
        (self.longest, self.settled_steps, self.recent_steps) = (0, 0, 0);
    }

    #[inline]
    pub(super) fn note_settled(&mut self, steps: usize) {
        self.longest = self.longest.max(steps);
        self.settled_steps = self.settled_steps.saturating_add(steps);
    }

    /// A crowded table waits longer, so that tidying never costs more than the inserts did.
    #[inline]
    pub(super) fn is_untidy(&self, groups: usize) -> bool {
        let patience = if self.is_crowded(groups) { self.settled_steps } else { 0 };
        self.recent_steps > patience.max(STEPS_A_GROUP_BETWEEN_TIDYINGS * groups)
    }

    #[inline]
    pub(super) fn is_crowded(&self, groups: usize) -> bool {
        self.settled_steps > CROWDED_STEPS_A_GROUP * groups + CROWDED_SLACK
    }

    /// What to try against long probes, if anything. A salt keeps the fast hash, so it is first.
    pub(super) fn prescribe(&mut self, groups: usize, has_salt: bool) -> Option<Remedy> {
        if has_salt && self.salt_debt == 0 {
            self.salt_debt = groups / 4 + LANES;
            Some(Remedy::NewSalt)
        } else if self.private_seeds < MOST_PRIVATE_SEEDS {
            self.private_seeds += 1;
            Some(Remedy::PrivateSeed)
        } else {
            None
        }
    }
}
