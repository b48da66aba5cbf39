//! Karp and Rabin's hash, which moves along a text at a constant cost a byte.

use alloc::vec;
use alloc::vec::Vec;

use super::error::{FamilyError, within};
use super::prime::{Modulus, prime_from};
use super::{Bound, Chance, Family, Function, Parameter};

/// Bytes must be distinct residues.
const LEAST_PRIME: u64 = 257;

/// A string's bytes as the coefficients of a polynomial, the first the highest, modulo a prime
/// `p`. Its parameter is the point at which that is evaluated, and it has `p` slots.
///
/// Two strings collide with chance at most `length / p`, unless they differ only by leading zero
/// bytes. As a [`Family`] it takes the bytes of an integer; for strings, see
/// [`Function::hash_bytes`] and [`Function::windows`].
///
/// ```
/// use oneprobe::hash::{Family, RollingPolynomial};
///
/// let function = RollingPolynomial::default().draw(42);
/// let wanted = function.hash_bytes(b"oak");
/// assert_eq!(function.windows(b"cloaked", 3).position(|hash| hash == wanted), Some(2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RollingPolynomial {
    prime: Modulus,
    key_bytes: u32,
}

impl RollingPolynomial {
    /// For integers of eight bytes.
    ///
    /// # Errors
    ///
    /// If `prime` is not a prime above 256.
    pub fn new(prime: u64) -> Result<Self, FamilyError> {
        Self::with_key_bytes(prime, 8)
    }

    /// For integers of `bytes` bytes.
    ///
    /// # Errors
    ///
    /// If `prime` is not a prime above 256, or `bytes` is not from 1 to 8.
    pub fn with_key_bytes(prime: u64, bytes: u32) -> Result<Self, FamilyError> {
        const NAME: &str = "the modulus";
        Ok(Self {
            prime: Modulus::prime(NAME, within(NAME, prime, LEAST_PRIME..=u64::MAX)?.into())?,
            key_bytes: within("the number of bytes in a key", bytes, 1..=8)?,
        })
    }

    #[inline]
    fn polynomial(&self, point: u128, bytes: &[u8]) -> u64 {
        bytes.iter().fold(0, |sum, &byte| self.prime.multiply_add(sum, point, byte.into())) as u64
    }
}

impl Default for RollingPolynomial {
    /// The family with `p = 2^61 - 1`.
    fn default() -> Self {
        Self::new((1 << 61) - 1).expect("it is a Mersenne prime")
    }
}

impl Family for RollingPolynomial {
    fn slots(&self) -> u64 {
        self.prime.get() as u64
    }

    fn largest_key(&self) -> u64 {
        u64::MAX >> (64 - 8 * self.key_bytes)
    }

    fn bound(&self) -> Bound {
        Bound::AtMost(Chance::new(self.key_bytes.into(), self.prime.get()))
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::new("the point", 0..=self.prime.get() - 1)]
    }

    #[inline]
    fn evaluate(&self, parameters: &[u128], key: u64) -> u64 {
        self.polynomial(parameters[0], &key.to_be_bytes())
    }

    fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
        Self::with_key_bytes(prime_from(slots.max(LEAST_PRIME))?, self.key_bytes)
    }
}

impl Function<RollingPolynomial> {
    /// The polynomial of `bytes` themselves, where [`hash`](Self::hash) would prehash them.
    pub fn hash_bytes(&self, bytes: &[u8]) -> u64 {
        self.family().polynomial(self.parameters()[0], bytes)
    }

    /// [`hash_bytes`](Self::hash_bytes) of each run of `length` bytes in `text`, from the first.
    pub fn windows<'a>(
        &self,
        text: &'a [u8],
        length: usize,
    ) -> impl Iterator<Item = u64> + use<'a> {
        let (prime, point) = (self.family().prime, self.parameters()[0]);
        // Adding this for each unit of the byte that leaves takes its term away.
        let cancel = prime.get() - prime.power(point, length as u128);
        let mut changes = text.iter().zip(text.get(length..).unwrap_or_default());
        let first = text.get(..length).map(|window| self.hash_bytes(window));
        core::iter::successors(first, move |&hash| {
            let (&leaving, &entering) = changes.next()?;
            let change = cancel * u128::from(leaving) + u128::from(entering);
            Some(prime.multiply_add(hash.into(), point, change) as u64)
        })
    }
}
