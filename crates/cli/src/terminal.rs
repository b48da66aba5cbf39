//! Results on standard output; messages and progress bars on standard error.

use std::io::{self, IsTerminal, Write};

use anyhow::Context;
use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};

/// Prints one line. A closed standard error is no reason to fail.
pub(crate) fn say(message: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

pub(crate) fn say_error(error: &anyhow::Error) {
    say(&format!("error: {error:#}"));
}

/// Escapes control characters, so that a file's text cannot drive the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.into() })
        .collect()
}

pub(crate) fn say_notes(notes: impl IntoIterator<Item = String>) {
    notes.into_iter().for_each(|note| say(&format!("note: {note}")));
}

/// The start of a file's bytes in quotes, with those that are not UTF-8 escaped.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    const SHOWN_BYTES: usize = 200;
    let escaped = |chunk: std::str::Utf8Chunk| {
        let valid = format!("{:?}", chunk.valid());
        format!("{}{}", &valid[1..valid.len() - 1], chunk.invalid().escape_ascii())
    };
    let is_within_character = |at: &usize| bytes.get(*at).is_some_and(|byte| byte & 0xc0 == 0x80);
    let end = (SHOWN_BYTES..SHOWN_BYTES + 3).find(|at| !is_within_character(at));
    let (shown, rest) = bytes.split_at(end.unwrap_or(SHOWN_BYTES + 3).min(bytes.len()));
    let text: String = shown.utf8_chunks().map(escaped).collect();
    format!("\"{text}\"{}", if rest.is_empty() { "" } else { "..." })
}

/// "1 key", "1,000 keys".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", HumanCount(count), if count == 1 { "" } else { "s" })
}

/// Shows on a terminal only, and vanishes when dropped.
pub(crate) fn step_bar(activity: &'static str) -> ProgressBar {
    bar(activity, None, "{msg:9} [{wide_bar}] {percent:>3}%, {eta} left")
}

/// A bar would be drawn through results that go to the same terminal.
pub(crate) fn beside_results(bar: ProgressBar) -> ProgressBar {
    if io::stdout().is_terminal() { ProgressBar::hidden() } else { bar }
}

pub(crate) fn byte_bar(activity: &'static str, total: Option<u64>) -> ProgressBar {
    let template = match total {
        Some(_) => "{msg:9} [{wide_bar}] {bytes} of {total_bytes}, {eta} left",
        None => "{msg:9} {bytes}, {bytes_per_sec}",
    };
    bar(activity, total, template)
}

/// A callback for the library's `_with_progress` methods.
pub(crate) fn advance(bar: ProgressBar) -> impl FnMut(u64, u64) {
    move |done, total| {
        bar.set_length(total);
        bar.set_position(done);
    }
}

fn bar(activity: &'static str, total: Option<u64>, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template)
        .expect("the templates are valid")
        .progress_chars("=> ");
    let bar = total.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(style).with_message(activity).with_finish(ProgressFinish::AndClear)
}

/// Writes results to standard output at once.
pub(crate) fn print(bytes: &[u8]) -> anyhow::Result<()> {
    let mut output = io::stdout().lock();
    output.write_all(bytes).and_then(|()| output.flush()).context("cannot write to standard output")
}

/// Standard output without its line buffer, which would split each block of binary data in two.
pub(crate) fn unbuffered_output() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(output) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(output));
    }
    Box::new(io::stdout())
}

pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
