//! The classic hash families, behind one trait.

mod binary;
mod bound;
mod error;
mod field;
mod fixed;
mod function;
mod parameter;
mod prime;
mod rolling;
mod shift;

use alloc::vec::Vec;

pub use binary::{BinaryMatrix, Tabulation};
pub use bound::{Bound, Chance};
pub use error::FamilyError;
pub use field::{CarterWegman, DotProduct, Polynomial};
pub use fixed::{Division, Multiplication};
pub use function::Function;
pub use parameter::Parameter;
pub use prime::next_prime;
pub use rolling::RollingPolynomial;
pub use shift::{MultiplyAddShift, MultiplyShift};

use super::splitmix;

/// A set of hash functions into `0..slots()`: one for each choice of its parameters.
///
/// ```
/// use oneprobe::hash::{CarterWegman, Family};
///
/// let family = CarterWegman::with_prime(6, 17)?;
/// assert_eq!(family.function(&[3, 4])?.hash(&8), (3 * 8 + 4) % 17 % 6);
/// assert!(family.draw(42).hash("oak") < 6);
/// assert_eq!(family.bound().to_string(), "two keys collide with chance at most 1/6");
///
/// let collisions = family.functions().filter(|f| f.hash(&1) == f.hash(&2)).count();
/// assert_eq!((collisions, family.size()), (32, Some(272)));
/// # Ok::<(), oneprobe::hash::FamilyError>(())
/// ```
pub trait Family: Clone {
    /// The number of values that a function can have, `m`. It is not zero.
    fn slots(&self) -> u64;

    /// The largest key for which the bound is stated. Larger keys are hashed too.
    fn largest_key(&self) -> u64 {
        u64::MAX
    }

    /// What is proved of a function whose parameters are uniform and independent of the keys.
    fn bound(&self) -> Bound;

    /// What selects a function. A fixed function has no parameters.
    fn parameters(&self) -> Vec<Parameter>;

    /// The formula. It may panic unless `parameters` are valid, as those of a [`Function`] are.
    fn evaluate(&self, parameters: &[u128], key: u64) -> u64;

    /// The like family with the fewest slots that it can have, but no fewer than `slots`.
    ///
    /// # Errors
    ///
    /// If it cannot have that many.
    fn resized(&self, slots: u64) -> Result<Self, FamilyError>;

    /// The function with these parameters. It prehashes strings in base 128.
    ///
    /// # Errors
    ///
    /// If there are too few or too many, or one has a value that it cannot take.
    fn function(&self, parameters: &[u128]) -> Result<Function<Self>, FamilyError> {
        let wanted = self.parameters();
        if wanted.len() != parameters.len() {
            let (expected, found) = (wanted.len(), parameters.len());
            return Err(FamilyError::ParameterCount { expected, found });
        }
        wanted.iter().zip(parameters).try_for_each(|(parameter, &value)| parameter.check(value))?;
        Ok(Function::given(self.clone(), parameters.into()))
    }

    /// A function with pseudo-random parameters, the same for one seed in every release. Unless
    /// the family is a fixed function, it prehashes strings in a random base.
    fn draw(&self, seed: u64) -> Function<Self> {
        let (state, mut drawn) = (splitmix(seed, 0), 0);
        let mut word = || {
            drawn += 1;
            splitmix(state, drawn)
        };
        let parameters = self.parameters().iter().map(|range| range.draw(&mut word)).collect();
        Function::drawn(self.clone(), parameters, word())
    }

    /// The number of functions, if it is below 2^64.
    fn size(&self) -> Option<u64> {
        self.parameters().iter().try_fold(1u64, |size, range| size.checked_mul(range.count()?))
    }

    /// Every function. Only a small family comes to an end in practice.
    fn functions(&self) -> impl Iterator<Item = Function<Self>> {
        let ranges = self.parameters();
        let first: Vec<u128> = ranges.iter().map(Parameter::first).collect();
        let choices = core::iter::successors(Some(first), move |choice| {
            let mut next = choice.clone();
            // Counts as an odometer does.
            for (value, range) in next.iter_mut().zip(&ranges).rev() {
                match range.after(*value) {
                    Some(later) => {
                        *value = later;
                        return Some(next);
                    }
                    None => *value = range.first(),
                }
            }
            None
        });
        choices.map(|parameters| Function::given(self.clone(), parameters.into()))
    }
}

/// 2 to the power `bits`, less one.
#[inline]
fn ones(bits: u32) -> u128 {
    u128::MAX.unbounded_shr(128 - bits)
}
