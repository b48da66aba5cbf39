//! `oneprobe lab trace`.

use serde_json::{Value, json};

use super::words;
use crate::Folder;

const KEYS: &str = "80 40 65 58 24 35 98";

fn trace(line: &str) -> Value {
    Folder::empty().lab_json(&format!("trace {line}"))
}

#[test]
fn linear_probing_gives_the_textbook_table() {
    assert_eq!(
        trace(&format!("linear --size 11 {KEYS}"))["slots"],
        json!([98, null, 24, 80, 58, 35, null, 40, null, null, 65])
    );
    let marked = trace(&format!("linear {KEYS} del:80 get:58 get:35 get:80"));
    assert_eq!(marked["slots"][3], json!({"deleted": true}));
    let searches = marked["steps"].as_array().unwrap()[8..]
        .iter()
        .map(|step| json!([step["found"], step["examined_slots"]]));
    assert_eq!(
        Value::from_iter(searches),
        json!([[true, [3, 4]], [true, [2, 3, 4, 5]], [false, [3, 4, 5, 6]]])
    );
    assert_eq!(
        trace(&format!("linear --shift {KEYS} del:80"))["slots"],
        json!([98, null, 24, 58, 35, null, null, 40, null, null, 65])
    );
    assert!(
        Folder::empty()
            .lab(&format!("trace linear {KEYS}"))
            .contains("At the end: 98 _ 24 80 58 35 _ 40 _ _ 65\n")
    );
}

#[test]
fn chains_are_arrays() {
    let sorted = trace("sorted-chain --size 11 82,66,11 69 55 16 33 49 36");
    assert_eq!(
        sorted["slots"],
        json!([
            [11, 33, 55, 66],
            null,
            null,
            [36, 69],
            null,
            [16, 49, 82],
            null,
            null,
            null,
            null,
            null
        ])
    );
    assert_eq!(trace("chain --size 2 5 3 4 BACZ")["slots"], json!([[4, "BACZ"], [5, 3]]));
    let given = trace("chain --hash carter-wegman --prime 17 --size 6 --parameters 3,4 8");
    assert_eq!(given["steps"][0]["bucket"], 5);
}

#[test]
fn every_scheme_inserts_deletes_and_searches() {
    for scheme in
        "linear quadratic double random chain sorted-chain direct multi square fks tree avl"
            .split(' ')
    {
        let line = format!("{scheme} {KEYS} del:80 del:7 get:58 get:80");
        let results = Value::from_iter(
            trace(&line)["steps"].as_array().unwrap()[6..]
                .iter()
                .map(|step| step["result"].clone()),
        );
        assert_eq!(
            results,
            json!(["inserted", "deleted", "absent", "found", "absent"]),
            "{scheme}"
        );
        assert!(
            Folder::empty().lab(&format!("trace {line} --html page.html")).contains("delete 80")
        );
    }
}

#[test]
fn a_tree_shows_its_rotations_and_walks() {
    let tree = trace("avl -1 -2 -3 4");
    assert_eq!(tree["steps"][2]["effects"], json!(["right rotation at -1"]));
    assert_eq!(
        json!([tree["preorder"], tree["slots"], tree["height"]]),
        json!([[-2, -3, -1, 4], [-3, -2, -1, 4], 3])
    );
}

#[test]
fn fks_reports_its_draws_and_space() {
    let table = trace(&format!("fks {KEYS} --seed 3"));
    let buckets = table["slots"].as_array().unwrap();
    let space: usize = buckets.iter().filter_map(Value::as_array).map(Vec::len).sum();
    assert!(
        buckets.len() == 7
            && table["space"] == space
            && space <= 28
            && table["first_level_draws"].as_u64() >= Some(1)
    );
    assert_eq!(table, trace(&format!("fks {KEYS} --seed 3")));
    assert_ne!(table, trace(&format!("fks {KEYS} --seed 4")));
}

#[test]
fn a_full_table_reports_overflow_after_the_whole_trace() {
    let outcome = Folder::empty().run(&words("trace linear --size 2 1 2 3 get:1"));
    assert!(
        outcome.code == 2
            && outcome.stdout.contains("overflow")
            && outcome.stdout.contains("search 1")
    );
    assert_eq!(
        outcome.stderr,
        "error: cannot insert 3: overflow: all 2 slots are full; raise --size, or give --grow\n"
    );
    assert_eq!(trace("linear --size 2 --grow 1 1 2 3")["slots"], json!([null, 1, 2, 3]));
}

#[test]
fn lzw_gives_the_textbook_codes_and_the_text_again() {
    let lzw = trace("lzw --alphabet ab aaabbbbbbaabaaba");
    assert_eq!(
        json!([lzw["codes"], lzw["decoded"]]),
        json!([[0, 2, 1, 4, 5, 3, 7], "aaabbbbbbaabaaba"])
    );
    for direction in ["encoding", "decoding"] {
        let phrases = lzw[direction]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|step| step["entry"]["phrase"].as_str());
        assert!(phrases.eq(["aa", "aab", "bb", "bbb", "bbba", "aaba"]));
    }
    assert_eq!(trace("lzw żżż")["codes"], json!([197, 188, 256, 256]));
}

#[test]
fn mistakes_are_named() {
    for (line, message) in [
        ("linear dle:5", "\"dle:5\" is no operation"),
        ("linear get:", "has no key"),
        ("linear 18446744073709551616", "does not fit in 64 bits"),
        ("quadratic --size 11 1", "must be a power of two; change --size"),
        ("double --size 12 1", "prime or a power of two"),
        ("double --shift 1", "--shift does not apply to double"),
        ("tree --size 3 1", "--size does not apply to tree"),
        ("linear --grow 2 1", "--grow: the load is 2"),
        ("direct 99999999", "hash them instead"),
        ("direct --size 5 5", "only 5 slots; raise --size"),
        ("fks --hash division 0 4", "choose another --hash"),
        ("chain --hash multiply-shift --parameters 4 1", "the multiplier is 4, but must be odd"),
        ("lzw --alphabet ab abc", "character 3 of the text, 'c', is not in --alphabet"),
        ("lzw --alphabet aba ab", "has 'a' twice"),
        ("lzw a b", "one text"),
    ] {
        Folder::empty().lab_fails(&format!("trace {line}"), message);
    }
}
