//! The whole commands on `.Z`, from a file to a file by way of standard output.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use oneprobe_lzw::{Codec, Decoder, Dialect};

use super::{ROUNDS, UNIT, samples};
use crate::data::{leak, scratch};
use crate::harness::{Bar, Contest, is_twin, timed};
use crate::program::ONEPROBE;

const COMPRESS: &[&str] = &[ONEPROBE, "lzw", "compress", "-c"];
const IN_BLOCKS: &[&str] = &[ONEPROBE, "lzw", "compress", "-c", "--threads", "2"];
const DECOMPRESS: &[&str] = &[ONEPROBE, "lzw", "decompress", "-c"];
const NCOMPRESS: &[&str] = &["compress", "-fc"];
const UNCOMPRESS: &[&str] = &["compress", "-dc"];

/// The nanoseconds a byte of `plain`, and the output, which must be `plain` or its `.Z`.
fn run(line: &[&str], input: &Path, plain: &[u8]) -> (f64, Vec<u8>) {
    let path = scratch("lzw.out");
    let mut command = Command::new(line[0]);
    command.args(&line[1..]).arg(input).stdout(File::create(&path).expect("a scratch file"));
    let (nanoseconds, status) = timed(plain.len(), || command.status());
    assert!(status.expect("the program runs").success(), "{command:?} failed");
    let output = fs::read(&path).and_then(|output| fs::remove_file(&path).map(|()| output));
    let output = output.expect("the output exists");
    match input.extension() {
        Some(_) => assert!(output == plain),
        None => assert!(Decoder::new(Dialect::Z).convert(&output).is_ok_and(|back| back == plain)),
    }
    (nanoseconds, output)
}

fn write(name: &str, bytes: &[u8]) -> Result<&'static Path> {
    let path = leak(scratch(name));
    fs::write(path, bytes).and_then(|()| File::open(path)?.sync_all())?;
    Ok(path)
}

pub fn contests() -> Result<Vec<Contest>> {
    if is_twin() {
        return Ok(Vec::new());
    }
    let kinds = [
        ("text", samples::text()?),
        ("photo", samples::photo()),
        ("flat", samples::flat()),
        ("noise", samples::noise()),
    ];
    let mut contests = Vec::new();
    for (kind, plain) in kinds {
        let source = write(kind, plain)?;
        let packed = write(&format!("{kind}.Z"), &run(NCOMPRESS, source, plain).1)?;
        let time = |line, input| move || run(line, input, plain).0;
        let size = |line| move || run(line, source, plain).1.len() as f64 / 1e3;
        contests.extend([
            Contest::new(format!("compress {kind}"), UNIT, ROUNDS, time(COMPRESS, source))
                .against("ncompress", Bar::Rate(2.0), time(NCOMPRESS, source))
                .against("--threads 2", Bar::None, time(IN_BLOCKS, source)),
            Contest::new(format!("size of {kind}"), "kB", 1, size(COMPRESS))
                .against("ncompress", Bar::Cost(1.01), size(NCOMPRESS))
                .against("--threads 2", Bar::None, size(IN_BLOCKS)),
            Contest::new(format!("decompress {kind}"), UNIT, ROUNDS, time(DECOMPRESS, packed))
                .against("ncompress", Bar::Rate(2.0), time(UNCOMPRESS, packed)),
        ]);
    }
    Ok(contests)
}
