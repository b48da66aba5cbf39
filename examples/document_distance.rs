//! How alike are two texts? The angle between their vectors of word counts: 0° for the same words
//! in the same proportions, and 90° for none in common.
//!
//! `cargo run --example document_distance -- LICENSE-MIT LICENSE-APACHE`

mod shared;

use anyhow::{Context, Result};
use oneprobe::HashMap;

type Counts = HashMap<String, u64>;

fn count_words<'a>(lines: impl IntoIterator<Item = &'a str>) -> Counts {
    let mut counts = Counts::new();
    for word in lines.into_iter().flat_map(shared::words) {
        *counts.entry(word.to_lowercase()).or_default() += 1;
    }
    counts
}

/// One look-up a word, where two lists would take a comparison for each pair of words.
fn dot_product(one: &Counts, other: &Counts) -> f64 {
    one.iter().filter_map(|(word, &count)| Some(count as f64 * *other.get(word)? as f64)).sum()
}

fn degrees_between(one: &Counts, other: &Counts) -> Option<f64> {
    let lengths = (dot_product(one, one) * dot_product(other, other)).sqrt();
    (lengths > 0.0).then(|| (dot_product(one, other) / lengths).min(1.0).acos().to_degrees())
}

fn main() -> Result<()> {
    let read = |path| {
        shared::lines(path).map(|lines| count_words(lines.iter().map(|(_, line)| &line[..])))
    };
    let [one, other] = shared::two_arguments("document_distance TEXT TEXT")?;
    let angle = degrees_between(&read(&one)?, &read(&other)?).context("a text has no words")?;
    shared::print([format!("{angle:.2}°")])
}

#[test]
fn the_angle_follows_from_the_counts() {
    let angle =
        |one, other| degrees_between(&count_words([one]), &count_words([other])).map(f64::round);
    assert_eq!(angle("The cat", "the dog."), Some(60.0));
    assert_eq!(angle("it’s so", "So, it's! 'So' it's"), Some(0.0));
    assert_eq!([angle("oak", "ash"), angle("oak", "...")], [Some(90.0), None]);
}
