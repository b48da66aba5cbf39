//! Fills in source text. Of users' text, only checked identifiers come this way.

use alloc::string::{String, ToString};
use core::fmt::Display;

/// Replaces each `$name`. No name may begin with an earlier one.
pub(super) fn fill(template: &str, values: &[(&str, &dyn Display)]) -> String {
    let replace = |text: String, (name, value): &(&str, &dyn Display)| {
        text.replace(&["$", name].concat(), &value.to_string())
    };
    values.iter().fold(template.into(), replace)
}
