//! `oneprobe build` of 50M rows from a pipe, within a memory limit and without one.

use std::cell::Cell;
use std::fs::{self, File};
use std::hash::Hasher;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use oneprobe::store::Store;

use crate::data::{self, leak, scratch};
use crate::harness::{Bar, Contest, is_twin, timed};
use crate::program::{ONEPROBE, peak_mib, with_peak};

const ROWS: usize = 50_000_000;

/// Which of the distinct keys a row has.
type Skew = fn(row: usize, random: f64) -> usize;

const WORKLOADS: [(&str, &str, Skew); 4] = [
    ("distinct keys", "error", |row, _| row),
    ("one key in half the rows", "all", |row, random| if random < 0.5 { 0 } else { row }),
    ("Zipf keys", "all", |_, random| (ROWS as f64).powf(random) as usize),
    ("1000 keys", "last", |row, _| row % 1000),
];

struct Workload {
    table: &'static Path,
    duplicates: &'static str,
    /// Of the first file that was built; all must be the same.
    digest: Cell<Option<u64>>,
    highest_peak: Cell<f64>,
}

pub fn contests() -> Result<Vec<Contest>> {
    if is_twin() {
        return Ok(Vec::new());
    }
    let mut contests = Vec::new();
    for (index, (title, duplicates, skew)) in WORKLOADS.into_iter().enumerate() {
        let table = leak(scratch(&format!("memory-{index}.tsv")));
        write_table(table, skew)?;
        let work = leak(Workload {
            table,
            duplicates,
            digest: Cell::new(None),
            highest_peak: Cell::new(0.0),
        });
        let limited = || {
            let (nanoseconds, peak) = work.build("256M").expect("the limited build works");
            work.highest_peak.update(|highest| highest.max(peak));
            nanoseconds
        };
        let unlimited = || work.build("1T").expect("the build in memory works").0;
        contests.extend([
            Contest::new(format!("{title}, --memory 256M"), "ns a row", 3, limited).against(
                "in memory",
                Bar::Cost(2.0),
                unlimited,
            ),
            Contest::new("    its highest peak", "MiB", 1, || work.highest_peak.get())
                .at_most(1.25 * 256.0),
        ]);
    }
    Ok(contests)
}

fn write_table(path: &Path, skew: Skew) -> Result<()> {
    let (words, mut random) = (data::words()?, fastrand::Rng::with_seed(3));
    let mut file = BufWriter::new(File::create(path)?);
    for row in 0..ROWS {
        let key = skew(row, random.f64());
        writeln!(file, "{}{}\t{row}", words[key % words.len()], key / words.len())?;
    }
    Ok(file.into_inner()?.sync_all()?)
}

impl Workload {
    /// Nanoseconds a row, and the peak.
    fn build(&self, memory: &str) -> Result<(f64, f64)> {
        let output = scratch("memory.probe");
        let mut cat = Command::new("cat").arg(self.table).stdout(Stdio::piped()).spawn()?;
        let mut build = with_peak(ONEPROBE);
        build.args(["build", "-", "--no-header", "--threads", "2", "--memory", memory]);
        build.args(["--duplicates", self.duplicates, "-o"]).arg(&output);
        build.stdin(cat.stdout.take().context("no pipe from cat")?);
        let (nanoseconds, outcome) = timed(ROWS, || build.output());
        let peak = peak_mib(&outcome?)?;
        ensure!(cat.wait()?.success(), "cat failed");

        let digest = digest(&output)?;
        match self.digest.replace(Some(digest)) {
            Some(earlier) => ensure!(earlier == digest, "the files differ"),
            None => {
                let store = Store::open(&output)?;
                store.verify()?;
                let kept = if self.duplicates == "last" { 1000 } else { ROWS as u64 };
                ensure!(store.value_count() == kept, "rows are missing");
            }
        }
        fs::remove_file(output)?;
        Ok((nanoseconds, peak))
    }
}

fn digest(path: &Path) -> Result<u64> {
    let mut file = BufReader::with_capacity(1 << 20, File::open(path)?);
    let mut hasher = std::hash::DefaultHasher::new();
    while let bytes @ [_, ..] = file.fill_buf()? {
        hasher.write(bytes);
        let read = bytes.len();
        file.consume(read);
    }
    Ok(hasher.finish())
}
