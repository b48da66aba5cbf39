//! A fast, seeded hash with a proven collision bound.
//!
//! Under `RandomState`, two distinct keys agree on any `k` chosen output bits with probability
//! at most `2 / 2^k + 2^-61`, provided the keys do not depend on the seed. `docs/guarantees.md`
//! has the bound by key length and the proof. The hash is not cryptographic.
//!
//! ```
//! use oneprobe::hash::RandomState;
//!
//! let mut ages = std::collections::HashMap::with_hasher(RandomState::new());
//! ages.insert("oak", 300);
//! assert_eq!(ages["oak"], 300);
//! ```
//!
//! The classic hash families are here too, behind the trait [`Family`].

mod block;
mod bytes;
mod chain;
pub(crate) mod entropy;
mod family;
mod fixed;
mod framing;
mod prehash;
mod random;
mod secret;
mod stream;
#[cfg(test)]
mod tests;

pub(crate) use bytes::two_pairs;
#[cfg(feature = "codegen")]
pub(crate) use bytes::{load, nh};
pub use family::{
    BinaryMatrix, Bound, CarterWegman, Chance, Division, DotProduct, Family, FamilyError, Function,
    Multiplication, MultiplyAddShift, MultiplyShift, Parameter, Polynomial, RollingPolynomial,
    Tabulation, next_prime,
};
pub use fixed::{FixedHasher, FixedState};
pub use prehash::Prehasher;
pub use random::{DefaultHasher, RandomState};
pub(crate) use secret::{Secret, Seed, splitmix};
pub(crate) use stream::{hash_bytes, hash_integer, hash_value, respread};
