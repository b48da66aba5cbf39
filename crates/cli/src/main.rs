//! The `oneprobe` command.
#![forbid(unsafe_code)]

mod build;
mod cells;
mod completions;
mod dump;
mod flags;
mod generate;
mod get;
mod info;
mod input;
mod join;
mod lab;
mod lzw;
mod man;
mod render;
mod size;
mod stored;
mod terminal;
mod verify;

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, anyhow};
use clap::{CommandFactory, Parser};
use oneprobe::store::{self, Store};

/// Turns a table into one immutable file that answers any key by reading at most one record.
#[derive(Parser)]
#[command(
    name = "oneprobe",
    version,
    after_help = "\
Example:
  oneprobe build elements.csv
  oneprobe get elements.probe Fe

Exit status: 0 done, every key found; 1 some key absent; 2 any error."
)]
enum Verb {
    Build(build::Arguments),
    Get(get::Arguments),
    Join(join::Arguments),
    Dump(dump::Arguments),
    Info(info::Arguments),
    Verify(verify::Arguments),
    Gen(generate::Arguments),
    Lzw(lzw::Arguments),
    Lab(lab::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

const SOME_KEY_ABSENT: u8 = 1;
const FAILED: u8 = 2;

fn main() -> ExitCode {
    let done = |()| ExitCode::SUCCESS;
    let outcome = match Verb::parse() {
        Verb::Build(arguments) => build::run(&arguments).map(done),
        Verb::Get(arguments) => get::run(&arguments)
            .map(|absent| if absent == 0 { ExitCode::SUCCESS } else { SOME_KEY_ABSENT.into() }),
        Verb::Join(arguments) => join::run(&arguments).map(done),
        Verb::Dump(arguments) => dump::run(&arguments).map(done),
        Verb::Info(arguments) => info::run(&arguments).map(done),
        Verb::Verify(arguments) => verify::run(&arguments).map(done),
        Verb::Gen(arguments) => generate::run(&arguments).map(done),
        Verb::Lzw(arguments) => lzw::run(&arguments)
            .map(|failures| if failures == 0 { ExitCode::SUCCESS } else { FAILED.into() }),
        Verb::Lab(arguments) => lab::run(&arguments).map(done),
        Verb::Completions(arguments) => completions::run(&arguments, Verb::command()).map(done),
        Verb::Man(_) => man::run(Verb::command()).map(done),
    };
    outcome.unwrap_or_else(|error| {
        if terminal::is_closed_pipe(&error) {
            return ExitCode::SUCCESS;
        }
        terminal::say_error(&error);
        FAILED.into()
    })
}

fn open(path: &Path) -> Result<Store> {
    Store::open(path).map_err(in_file(path))
}

/// Adds the file's name to an error that lacks it.
fn in_file(path: &Path) -> impl Fn(store::Error) -> anyhow::Error {
    move |error| match error {
        store::Error::Io { .. } => error.into(),
        store::Error::NotAStore | store::Error::NoManifest => {
            anyhow!("{}: {error}; oneprobe build makes one from a table", path.display())
        }
        _ => anyhow!("{}: {error}", path.display()),
    }
}
