//! Speaking of flags in messages.

use anyhow::{Result, ensure};
use clap::ValueEnum;

/// A choice as the user writes it.
pub(crate) fn name_of(choice: impl ValueEnum) -> String {
    choice.to_possible_value().map_or_else(String::new, |value| value.get_name().into())
}

/// A flag that would have no effect is more likely a mistake than a wish.
pub(crate) fn refuse_flags<'a>(
    flags: impl IntoIterator<Item = (&'a str, bool)>,
    subject: &str,
) -> Result<()> {
    for (flag, is_misplaced) in flags {
        ensure!(!is_misplaced, "{flag} does not apply to {subject}");
    }
    Ok(())
}
