//! Karp and Rabin's search. It prints the byte offset of each occurrence of a pattern in a file.
//!
//! `cargo run --example substring -- Iron examples/elements.csv`

mod shared;

use anyhow::{Result, ensure};
use oneprobe::hash::{Function, RollingPolynomial};

/// Bytes are compared only where the hashes agree, so a collision costs time and nothing else.
fn occurrences(function: &Function<RollingPolynomial>, pattern: &[u8], text: &[u8]) -> Vec<usize> {
    let wanted = function.hash_bytes(pattern);
    let windows = function.windows(text, pattern.len()).enumerate();
    windows
        .filter(|&(at, hash)| hash == wanted && text[at..].starts_with(pattern))
        .map(|(at, _)| at)
        .collect()
}

fn main() -> Result<()> {
    let [pattern, path] = shared::two_arguments("substring PATTERN FILE")?;
    ensure!(!pattern.is_empty(), "the pattern is empty");
    shared::print(occurrences(&shared::rolling_hash(), pattern.as_bytes(), &shared::bytes(&path)?))
}

#[test]
fn it_finds_all_occurrences_even_when_hashes_collide() -> Result<()> {
    use oneprobe::hash::Family;

    // At the point 1 the hash is the sum of the bytes, so anagrams collide.
    for function in
        [RollingPolynomial::default().draw(1), RollingPolynomial::default().function(&[1])?]
    {
        assert_eq!(occurrences(&function, b"ana", b"bananaanna"), [1, 3]);
        assert_eq!(occurrences(&function, b"oak", b"oak"), [0]);
        assert!(occurrences(&function, b"oaks", b"oak").is_empty());
    }
    Ok(())
}
