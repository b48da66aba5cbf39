//! The longest substring that two DNA strings have in common, in expected time O(n log n). Each
//! file has one sequence, plain or in FASTA.
//!
//! `cargo run --release --example common_dna -- human.fasta chimp.fasta`

mod shared;

use anyhow::{Result, ensure};
use oneprobe::HashMap;
use oneprobe::hash::{Function, RollingPolynomial};

type Rolling = Function<RollingPolynomial>;

/// Where the two have a common substring of this length, if they have one.
fn common(function: &Rolling, [one, other]: [&[u8]; 2], length: usize) -> Option<[usize; 2]> {
    // Each start links to the last with the same hash, so that a collision hides none.
    let (mut latest, mut earlier) = (HashMap::with_capacity(one.len()), Vec::new());
    earlier
        .extend(function.windows(one, length).zip(0..).map(|(hash, at)| latest.insert(hash, at)));
    function.windows(other, length).enumerate().find_map(|(there, hash)| {
        let mut starts =
            std::iter::successors(latest.get(&hash).copied(), |&at: &usize| earlier[at]);
        Some([starts.find(|&here| one[here..][..length] == other[there..][..length])?, there])
    })
}

/// A common substring contains shorter ones, so the length can be found by bisection.
fn longest_common(function: &Rolling, strings: [&[u8]; 2]) -> (usize, [usize; 2]) {
    let (mut best, mut too_long) = ((0, [0, 0]), strings[0].len().min(strings[1].len()) + 1);
    while best.0 + 1 < too_long {
        let length = usize::midpoint(best.0, too_long);
        match common(function, strings, length) {
            Some(starts) => best = (length, starts),
            None => too_long = length,
        }
    }
    best
}

fn sequence(path: &str) -> Result<String> {
    let mut bases = String::new();
    for (number, line) in shared::lines(path)? {
        if line.starts_with(['>', ';']) {
            ensure!(bases.is_empty(), "{path}: line {number} begins a second sequence");
        } else {
            let is_plain = line.chars().all(|c| c.is_ascii_alphabetic() || c.is_whitespace());
            ensure!(is_plain, "{path}: line {number} has something other than bases");
            bases.extend(line.split_whitespace().map(str::to_ascii_uppercase));
        }
    }
    Ok(bases)
}

fn main() -> Result<()> {
    let [one, other] = shared::two_arguments("common_dna FILE FILE")?;
    let (one, other) = (sequence(&one)?, sequence(&other)?);
    let (length, [here, there]) =
        longest_common(&shared::rolling_hash(), [one.as_bytes(), other.as_bytes()]);
    shared::print([
        &format!("{length} bases, at offsets {here} and {there}"),
        &one[here..][..length],
    ])
}

#[test]
fn it_agrees_with_comparing_every_pair_of_starts() -> Result<()> {
    use oneprobe::hash::Family;

    // So small a prime makes hashes collide all the time.
    let function = RollingPolynomial::new(257)?.draw(1);
    let dna = |seed: u64, len: u64| {
        let random = oneprobe::hash::Tabulation::new(4).unwrap().draw(seed);
        Vec::from_iter((0..len).map(|at| b"ACGT"[random.hash(&at) as usize]))
    };
    for seed in 0..60 {
        let (one, other) = (dna(seed, 4 * seed), dna(!seed, 200));
        let run = |here: usize, there: usize| {
            one[here..].iter().zip(&other[there..]).take_while(|(a, b)| a == b).count()
        };
        let longest = (0..one.len())
            .flat_map(|here| (0..other.len()).map(move |there| run(here, there)))
            .max();
        let (length, [here, there]) = longest_common(&function, [&one, &other]);
        assert!(length == longest.unwrap_or(0) && run(here, there) == length);
    }
    Ok(())
}

#[test]
fn fasta_is_read_as_windows_saves_it() -> Result<()> {
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, "\u{feff}>a gene\r\nacgT\r\nGG A\r\n")?;
    assert_eq!(sequence(&file.path().to_string_lossy())?, "ACGTGGA");
    Ok(())
}
