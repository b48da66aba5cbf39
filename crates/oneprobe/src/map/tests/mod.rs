//! The promises about probes, checked by counting them.

pub(super) mod count;
mod probes;
mod reseeding;
