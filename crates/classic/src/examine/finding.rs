//! A witness, and what follows from it.

use crate::hash::Chance;

/// The least chance that a [`Finding::interval`] holds the true value, given independent draws.
pub const CONFIDENCE: f64 = 0.999;

/// The likeliest event that was found: that two keys collide, or that some take certain slots.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The keys.
    pub keys: Vec<u64>,
    /// The slot of each. For a collision it is empty.
    pub slots: Vec<u64>,
    /// The functions under which it happens.
    pub count: u64,
    /// The functions that were tried.
    pub trials: u64,
    /// Whether those are the whole family, so that the chance is exact.
    pub has_all_functions: bool,
    /// Whether all keys were tried, so that no others are worse.
    pub has_all_keys: bool,
    pub(super) family_slots: u64,
}

impl Finding {
    /// The share of the trials in which it happens.
    pub fn chance(&self) -> Chance {
        Chance::new(self.count.into(), self.trials.into())
    }

    /// Its chance under an ideal function: `1/m` for a collision, and `1/m^k` for `k` slots.
    pub fn ideal_chance(&self) -> f64 {
        (self.family_slots as f64).powi(-(self.exponent() as i32))
    }

    /// Where its true chance lies, with [`CONFIDENCE`]. For a whole family that is one point.
    ///
    /// By Chernoff's bound, a share `q` of `n` trials strays so far to either side of the true `p`
    /// with chance at most `exp(-n·D(q‖p))`. That holds for few events too, unlike a normal curve.
    pub fn interval(&self) -> (f64, f64) {
        let share = self.chance().to_f64();
        if self.has_all_functions {
            return (share, share);
        }
        let term = |q: f64, p: f64| if q == 0.0 { 0.0 } else { q * (q / p).ln() };
        let most_divergence = (2.0 / (1.0 - CONFIDENCE)).ln() / self.trials as f64;
        let limit = |mut outside: f64| {
            let mut inside = share;
            for _ in 0..100 {
                let middle = f64::midpoint(inside, outside);
                let divergence = term(share, middle) + term(1.0 - share, 1.0 - middle);
                *(if divergence <= most_divergence { &mut inside } else { &mut outside }) = middle;
            }
            outside
        };
        (limit(0.0), limit(1.0))
    }

    /// Whether no event of this kind has more than `factor` times its ideal chance.
    ///
    /// Yes needs all functions and all keys. No is certain with all functions, and otherwise holds
    /// with [`CONFIDENCE`]. `None` means that it was not refuted.
    pub fn is_within(&self, factor: u32) -> Option<bool> {
        let is_refuted = if self.has_all_functions {
            let events = u128::from(self.family_slots).saturating_pow(self.exponent());
            events.saturating_mul(self.count.into()) > u128::from(factor) * u128::from(self.trials)
        } else {
            self.interval().0 > f64::from(factor) * self.ideal_chance()
        };
        (is_refuted || self.has_all_functions && self.has_all_keys).then_some(!is_refuted)
    }

    fn exponent(&self) -> u32 {
        self.slots.len().max(1) as u32
    }
}
