//! A spelling checker. It names each word that a .probe file lacks, with those one edit away.
//!
//! ```sh
//! oneprobe build /usr/share/dict/words --ignore-case --duplicates first -o words.probe
//! cargo run --example spelling -- words.probe README.md
//! ```

mod shared;

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use oneprobe::store::Store;

/// The edits of a longer word would take long, and it is hardly a slip of the finger.
const MOST_LETTERS: usize = 40;

/// Every string that a deletion, a swap, a replacement or an insertion makes of `word`.
fn edits(word: &str, alphabet: &BTreeSet<char>) -> BTreeSet<String> {
    let mut edits = BTreeSet::new();
    for at in (0..=word.len()).filter(|&at| word.is_char_boundary(at)) {
        let (head, tail) = word.split_at(at);
        edits.extend(alphabet.iter().map(|letter| format!("{head}{letter}{tail}")));
        let mut letters = tail.chars();
        let Some(first) = letters.next() else { break };
        let rest = letters.as_str();
        edits.insert(format!("{head}{rest}"));
        edits.extend(alphabet.iter().map(|letter| format!("{head}{letter}{rest}")));
        edits.extend(
            letters.next().map(|second| format!("{head}{second}{first}{}", letters.as_str())),
        );
    }
    edits
}

fn check(dictionary: &Store, lines: &[(u64, String)]) -> Result<Vec<String>> {
    let letters = lines.iter().flat_map(|(_, line)| line.chars().flat_map(char::to_lowercase));
    let alphabet = letters.filter(|letter| letter.is_alphabetic()).chain('a'..='z').collect();
    let mut complaints = Vec::new();
    for (number, line) in lines {
        for word in shared::words(line).filter(|word| !word.contains(char::is_numeric)) {
            let lower = word.to_lowercase();
            if dictionary.get(&word)?.is_some() || dictionary.get(&lower)?.is_some() {
                continue;
            }
            let is_short = lower.chars().count() <= MOST_LETTERS;
            let candidates = if is_short { edits(&lower, &alphabet) } else { BTreeSet::new() };
            let mut complaint = format!("{number}: {word}");
            // Hundreds of look-ups at once, so their cache misses overlap.
            for (candidate, found) in candidates.iter().zip(dictionary.get_many(&candidates)) {
                if found?.is_some() {
                    complaint += &format!(" {candidate}?");
                }
            }
            complaints.push(complaint);
        }
    }
    Ok(complaints)
}

fn main() -> Result<()> {
    let [dictionary, text] = shared::two_arguments("spelling WORDS.probe TEXT")?;
    let dictionary = Store::open(&dictionary).with_context(|| dictionary)?;
    shared::print(check(&dictionary, &shared::lines(&text)?)?)
}

#[test]
fn each_kind_of_slip_is_mended() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("words.probe");
    let mut builder = oneprobe::store::Builder::new(&path)?;
    ["the", "oak", "oar", "grows", "żółw"].iter().try_for_each(|word| builder.insert(word, ""))?;
    builder.finish()?;
    let text = [(1, "The oak grows, 42 x86".into()), (3, "Teh oa growss żólw xyzzy żółw".into())];
    let complaints = check(&Store::open(&path)?, &text)?;
    assert_eq!(
        complaints,
        ["3: Teh the?", "3: oa oak? oar?", "3: growss grows?", "3: żólw żółw?", "3: xyzzy"]
    );
    Ok(())
}
