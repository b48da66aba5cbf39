//! Rust source.

mod collection;
mod find;
mod function;
mod tables;

pub(super) use collection::{map, set};
pub(super) use function::function;

/// Generated items stand in a module, where no name of the user's can reach them.
const MODULE_START: &str = "#[allow(clippy::pedantic, clippy::nursery)]\nmod table {\n";
