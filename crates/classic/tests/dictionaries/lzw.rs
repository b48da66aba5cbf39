//! The classic LZW.

use oneprobe_classic::{Error, lzw};
use proptest::prelude::*;

use crate::{Outcome, random_keys, seeded};

#[test]
fn the_textbook_example_in_both_directions() -> Outcome {
    let text = b"aaabbbbbbaabaaba".map(|letter| letter - b'a');
    let (mut written, mut read) = (Vec::new(), Vec::new());
    let codes = lzw::encode(&text, 2, |step| written.extend(step.entry))?;
    assert_eq!(codes, [0, 2, 1, 4, 5, 3, 7]);
    assert_eq!(lzw::decode(&codes, 2, |step| read.extend(step.entry))?, text);
    assert_eq!(written, read);
    let entries = written
        .iter()
        .map(|entry| format!("{}={}{}", entry.code, entry.prefix, char::from(b'a' + entry.symbol)));
    assert_eq!(Vec::from_iter(entries), ["2=0a", "3=2b", "4=1b", "5=4b", "6=5a", "7=3a"]);
    Ok(())
}

#[test]
fn a_full_table_stops_growing() -> Outcome {
    let text = Vec::from_iter(random_keys(1).take(100_000).map(|key| key as u8 % 4));
    let codes = lzw::encode(&text, 4, |_| {})?;
    assert!(codes.len() > 10_000 && (4090..4096).contains(codes.iter().max().unwrap()));
    assert_eq!(lzw::decode(&codes, 4, |_| {})?, text);
    let beyond = lzw::decode(&[&codes[..], &[4096]].concat(), 4, |_| {});
    assert!(matches!(beyond, Err(Error::UnknownCode { code: 4096, .. })));
    Ok(())
}

#[test]
fn bad_input_is_named() {
    assert!(matches!(
        lzw::encode(&[0, 2], 2, |_| {}),
        Err(Error::UnknownSymbol { symbol: 2, position: 1, .. })
    ));
    assert!(matches!(lzw::encode(&[], 257, |_| {}), Err(Error::Alphabet { .. })));
    assert!(matches!(lzw::decode(&[2], 2, |_| {}), Err(Error::UnknownCode { position: 0, .. })));
    assert!(matches!(lzw::decode(&[0, 3], 2, |_| {}), Err(Error::UnknownCode { position: 1, .. })));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_text_comes_back(text: Vec<u8>, alphabet in prop_oneof![1..4usize, Just(256)]) {
        let text = Vec::from_iter(text.iter().map(|&byte| (usize::from(byte) % alphabet) as u8));
        assert_eq!(lzw::decode(&lzw::encode(&text, alphabet, |_| {})?, alphabet, |_| {})?, text);
    }
}
