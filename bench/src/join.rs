//! A left join of 10M rows of CSV against the words, from file to file.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use crate::data::{self, leak, scratch};
use crate::harness::{Bar, Contest, is_twin, timed};
use crate::program::ONEPROBE;

const ROWS: usize = 10_000_000;

const PYTHON: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target/python/bin/python");
const DUCKDB: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/duckdb_join.py");
const AWK: &str =
    "NR == FNR { line[$1] = $2; next } { print $0 \",\" ($2 in line ? line[$2] : \"\") }";

pub fn contests() -> Result<Vec<Contest>> {
    if is_twin() {
        return Ok(Vec::new());
    }
    let expected: &[u8] = write_tables()?.leak();
    run(Command::new(ONEPROBE).args(["build", "join-words.csv"]).stderr(Stdio::null()))?;
    run(Command::new(PYTHON).args([DUCKDB, "load"]))?;

    let piped = |program: &'static str, arguments: &'static [&str]| {
        move || {
            let mut command = Command::new(program);
            command.args(arguments).env("LC_ALL", "C").stderr(Stdio::null());
            command.stdout(File::create(scratch("joined.csv")).expect("the output can be made"));
            let (nanoseconds, outcome) = timed(ROWS, || run(&mut command));
            outcome.and_then(|_| check_output(expected, true)).expect("the join is right");
            nanoseconds
        }
    };
    // Its time is that of the query alone, without starting Python or opening the database.
    let duckdb = move || {
        let seconds = run(Command::new(PYTHON).args([DUCKDB, "join"])).expect("DuckDB runs");
        check_output(expected, false).expect("the join is right");
        seconds.trim().parse::<f64>().expect("it prints its time") * 1e9 / ROWS as f64
    };
    let ours = &["join", "join-words.probe", "join-rows.csv", "--on", "word", "--threads", "2"];
    let awk = leak(["-F,", AWK, "join-words.csv", "join-rows.csv"]);
    Ok(vec![
        Contest::new("10M rows, 9 in 10 matching", "ns a row", 5, piped(ONEPROBE, ours))
            .against("DuckDB", Bar::Rate(2.0), duckdb)
            .against("mawk", Bar::Rate(5.0), piped("mawk", awk))
            .against("gawk", Bar::Rate(5.0), piped("gawk", awk)),
    ])
}

/// Returns the right answer.
fn write_tables() -> Result<Vec<u8>> {
    let (words, mut random) = (data::words()?, fastrand::Rng::with_seed(4));
    let mut stored = Vec::from("word,line\n");
    words.iter().zip(1..).try_for_each(|(word, line)| writeln!(stored, "{word},{line}"))?;

    let (mut rows, mut joined) =
        (Vec::from("id,word,amount\n"), Vec::from("id,word,amount,line\n"));
    for id in 0..ROWS {
        let (index, amount) = (random.usize(..words.len()), random.u32(..100_000));
        let (flaw, line) =
            if random.u8(..10) == 0 { ("_", String::new()) } else { ("", (index + 1).to_string()) };
        writeln!(rows, "{id},{}{flaw},{amount}", words[index])?;
        writeln!(joined, "{id},{}{flaw},{amount},{line}", words[index])?;
    }
    write_synced(&scratch("join-words.csv"), &stored)?;
    write_synced(&scratch("join-rows.csv"), &rows)?;
    Ok(joined)
}

fn write_synced(path: &Path, bytes: &[u8]) -> Result<()> {
    fs::write(path, bytes)?;
    Ok(File::open(path)?.sync_all()?)
}

fn run(command: &mut Command) -> Result<String> {
    let output = command.current_dir(scratch("")).output()?;
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// The output is removed, so that it is not written back in another's time.
fn check_output(expected: &[u8], in_order: bool) -> Result<()> {
    let output = fs::read(scratch("joined.csv"))?;
    fs::remove_file(scratch("joined.csv"))?;
    let digest = |text: &[u8]| {
        let state = oneprobe::hash::FixedState::with_seed(0);
        text.split(|&byte| byte == b'\n')
            .map(|line| state.hash_bytes(line))
            .fold(0, u64::wrapping_add)
    };
    ensure!(
        if in_order { output == expected } else { digest(&output) == digest(expected) },
        "wrong rows"
    );
    Ok(())
}
