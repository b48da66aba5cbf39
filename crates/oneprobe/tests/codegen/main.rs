//! Compiles and runs generated functions. The ignored tests need the tools that `.ci/run` installs.

mod c;
mod cases;
mod errors;
mod rust;

use std::fs::File;
use std::path::Path;
use std::process::Command;

/// Returns what the command prints.
#[track_caller]
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let messages = String::from_utf8_lossy(&output.stderr[..output.stderr.len().min(6000)]);
    assert!(output.status.success() && messages.is_empty(), "{command:?}: {messages}");
    String::from_utf8(output.stdout).unwrap()
}

/// A command line without quotes.
fn command(line: &str, folder: &Path) -> Command {
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next().unwrap());
    command.args(words).current_dir(folder);
    command
}

/// The program reads queries, each a byte for the case, a byte for the length and the key. For each
/// it prints the row, or -1.
fn check_answers(cases: &[cases::Case], program: &str, folder: &Path) {
    let (mut input, mut expected) = (Vec::new(), Vec::new());
    for (number, case) in cases.iter().enumerate() {
        for (key, row) in case.queries() {
            input.extend([u8::try_from(number).unwrap(), u8::try_from(key.len()).unwrap()]);
            input.extend(&key);
            expected.push((&case.name, key, row));
        }
    }
    std::fs::write(folder.join("queries"), input).unwrap();
    let answers = run(command(program, folder).stdin(File::open(folder.join("queries")).unwrap()));
    assert_eq!(answers.lines().count(), expected.len());
    for (answer, (name, key, row)) in answers.lines().zip(expected) {
        assert_eq!(answer.parse().ok(), row, "{name}: {}", key.escape_ascii());
    }
}
