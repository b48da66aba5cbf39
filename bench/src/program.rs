//! Other processes, and how much memory they take.

use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};

pub const ONEPROBE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../target/release/oneprobe");

/// Runs `program` under GNU time, which ends its standard error with the peak resident size.
pub fn with_peak(program: &str) -> Command {
    let mut command = Command::new("/usr/bin/time");
    command.args(["--format", "%M", program]);
    command
}

pub fn peak_mib(output: &Output) -> Result<f64> {
    let messages = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{messages}");
    Ok(messages.lines().last().context("time said nothing")?.parse::<f64>()? / 1024.0)
}
