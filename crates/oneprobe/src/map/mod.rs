//! `HashMap` and `HashSet`: open addressing in groups of fifteen slots, grown in place.
//!
//! | Layer | Modules |
//! |---|---|
//! | std's interface | `hash_map`, `hash_set`, `serialize` |
//! | the algorithms, in safe code | `table`, `probe`, `upkeep`, `rebuild`, `watch`, `seed`, `batch` |
//! | memory | `slots` |

pub mod hash_map;
pub mod hash_set;

mod batch;
mod capacity;
mod clone;
#[allow(unsafe_code)]
mod downcast;
mod forward;
mod probe;
mod rebuild;
mod seed;
#[cfg(feature = "serde")]
mod serialize;
#[allow(unsafe_code)]
mod slots;
mod sweep;
mod table;
#[cfg(test)]
mod tests;
mod upkeep;
mod watch;
