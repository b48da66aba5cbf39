//! What the examples have in common: arguments, files, output and a random function.
#![allow(dead_code, reason = "each example uses a part")]

use std::fmt::Display;
use std::hash::BuildHasher;
use std::io::{self, Write};

use anyhow::{Context, Result, anyhow};
use oneprobe::hash::{Family, Function, RandomState, RollingPolynomial};
use oneprobe_input::{Format, Options, Table};

pub(crate) fn two_arguments(usage: &str) -> Result<[String; 2]> {
    let arguments = std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into());
    Vec::from_iter(arguments).try_into().map_err(|_| anyhow!("usage: {usage}"))
}

pub(crate) fn bytes(path: &str) -> Result<Vec<u8>> {
    std::fs::read(path).with_context(|| format!("cannot read {path}"))
}

/// The lines that are not blank, with their numbers, whatever the file's encoding is.
pub(crate) fn lines(path: &str) -> Result<Vec<(u64, String)>> {
    let (content, mut lines) = (bytes(path)?, Vec::new());
    let mut table = Table::new(&content[..], path, Options::default().format(Format::Lines))?;
    while let Some(row) = table.next_row()? {
        lines.extend(row.key().map(|line| (row.line(), String::from_utf8_lossy(line).into())));
    }
    Ok(lines)
}

/// Runs of letters and digits, with any apostrophes inside them.
pub(crate) fn words(line: &str) -> impl Iterator<Item = String> {
    let pieces = line.split(|c: char| !c.is_alphanumeric() && !"'’".contains(c));
    let words = pieces.map(|piece| piece.trim_matches(['\'', '’']).replace('’', "'"));
    words.filter(|word| !word.is_empty())
}

/// Stops quietly when the reader does.
pub(crate) fn print(lines: impl IntoIterator<Item: Display>) -> Result<()> {
    match lines.into_iter().try_for_each(|line| writeln!(io::stdout(), "{line}")) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// A new draw on each run, so that no input can be prepared against it.
pub(crate) fn rolling_hash() -> Function<RollingPolynomial> {
    RollingPolynomial::default().draw(RandomState::new().hash_one(0))
}
