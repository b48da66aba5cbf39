include!(concat!(env!("OUT_DIR"), "/maps.rs"));

fn main() {
    for n in 0..60_000 {
        let expected = Some(&n).filter(|&&n| n < 50_000);
        assert_eq!(WORDS.get(&format!("\"{}\\ż", n)), expected);
    }
    assert_eq!(WORDS.iter().last(), Some(("\"49999\\ż", &49_999)));
    assert_eq!(SHIFTED.len(), 15);
    for (shift, set) in SHIFTED {
        for n in 0..6000 {
            let expected = Some(n).filter(|&n| n < set.len());
            assert_eq!(set.get_index_of(&((n as i128 - 7) << shift)), expected);
        }
    }
}
