//! What is proved of a family.

use core::fmt::{self, Display, Formatter};

/// A probability, as a fraction in its lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chance {
    numerator: u128,
    denominator: u128,
}

impl Chance {
    /// `cases` out of `all`. More than all is certainty.
    ///
    /// # Panics
    ///
    /// If `all` is zero.
    pub fn new(cases: u128, all: u128) -> Self {
        assert!(all != 0, "a chance needs at least one case");
        let cases = cases.min(all);
        let (mut divisor, mut rest) = (all, cases);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Self { numerator: cases / divisor, denominator: all / divisor }
    }

    /// The upper part of the fraction.
    pub fn numerator(self) -> u128 {
        self.numerator
    }

    /// The lower part of the fraction.
    pub fn denominator(self) -> u128 {
        self.denominator
    }

    /// The quotient, rounded.
    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

impl Display for Chance {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.denominator {
            1 => write!(f, "{}", self.numerator),
            _ => write!(f, "{}/{}", self.numerator, self.denominator),
        }
    }
}

/// The promise of a [`Family`](super::Family), for distinct keys up to its largest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// Nothing is promised, as of a fixed function: some keys always collide.
    None,
    /// Two keys collide with at most this chance.
    AtMost(Chance),
    /// Two keys collide with just this chance.
    Exactly(Chance),
    /// Keys get uniform and independent values, which are then taken modulo the number of slots.
    /// Unless that divides `values`, the slots are only nearly uniform.
    Independent {
        /// How many keys at a time.
        keys: u32,
        /// How many values there are.
        values: u128,
        /// How many slots.
        slots: u64,
    },
}

impl Bound {
    /// The most that the chance of two keys colliding can be, if anything is promised of it.
    pub fn collision(self) -> Option<Chance> {
        match self {
            Self::AtMost(chance) | Self::Exactly(chance) => Some(chance),
            Self::Independent { keys: 2.., values: values @ 1.., slots: slots @ 1.. } => {
                Some(Chance::new(values.div_ceil(slots.into()), values))
            }
            Self::None | Self::Independent { .. } => None,
        }
    }

    pub(super) fn independent(keys: u32, slots: u64) -> Self {
        Self::Independent { keys, values: slots.into(), slots }
    }
}

impl Display for Bound {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::None => write!(f, "no bound"),
            Self::AtMost(chance) => write!(f, "two keys collide with chance at most {chance}"),
            Self::Exactly(chance) => write!(f, "two keys collide with chance exactly {chance}"),
            Self::Independent { keys, values, slots } if values.is_multiple_of(slots.into()) => {
                write!(f, "{keys}-wise independent")
            }
            Self::Independent { keys, values, slots } => {
                write!(f, "{keys}-wise independent modulo {values}, and nearly so modulo {slots}")
            }
        }
    }
}
