//! Checks that the map has each line of the file `WORDS`.

include!(concat!(env!("OUT_DIR"), "/rows.rs"));

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let words = std::fs::read_to_string(std::env::var("WORDS")?)?;
    assert!(words.lines().zip(0..).all(|(word, row)| ROWS.get(word) == Some(&row)));
    assert_eq!(ROWS.get("?"), None);
    Ok(())
}
