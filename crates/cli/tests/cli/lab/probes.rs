//! `oneprobe lab probes`.

use serde_json::{Value, json};

use super::words;
use crate::Folder;

fn lines(keys: impl Iterator<Item: ToString>) -> String {
    keys.map(|key| key.to_string() + "\n").collect()
}

fn rows(json: &Value) -> &[Value] {
    json.as_array().unwrap()
}

fn untimed(mut json: Value) -> Value {
    json.as_array_mut().unwrap().iter_mut().for_each(|row| row["ns"] = Value::Null);
    json
}

#[test]
fn a_million_random_keys_probe_as_theory_says() {
    let json = Folder::empty().lab_json("probes --keys 1000000 --hash multiply-shift --scheme linear,quadratic,double,random,chain,sorted-chain");
    assert_eq!(rows(&json).len(), 12);
    for row in rows(&json) {
        let tolerance = if row["load"] == 0.5 { 0.03 } else { 0.1 };
        for work in ["hit", "miss"] {
            let ratio =
                row[work].as_f64().unwrap() / row[format!("{work}_theory")].as_f64().unwrap();
            assert!((ratio - 1.0).abs() < tolerance && row["verdict"].is_null(), "{row}");
        }
    }
}

#[test]
fn the_verdict_names_a_hash_that_crowds_the_keys() {
    let folder = Folder::with("ids.txt", lines((0..1000).map(|id| 64 * id)));
    let text = folder.lab("probes ids.txt --load 0.5 --scheme chain");
    assert!(
        text.contains("division by 1024 puts these keys in 16 slots")
            && text.contains("Tabulation"),
        "{text}"
    );

    // Each of 16 chains has 32 keys, and the misses are random.
    let folder = Folder::with("ids.txt", lines((0..512).map(|id| 64 * id)));
    let row = &folder.lab_json("probes ids.txt --load 0.5 --scheme chain --hash division")[0];
    assert!((row["miss"].as_f64().unwrap() - 0.5).abs() < 0.05);
    let figures = ["keys", "slots_used", "hit", "longest", "clusters"].map(|name| &row[name]);
    assert_eq!(json!(figures), json!([512, 16, 16.5, 32, [[32, 16]]]));
}

#[test]
fn the_order_of_the_input_hides_nothing_and_invents_nothing() {
    let late_trouble = (1..=1024).chain((2..800).map(|id| 4096 * id));
    let verdict = |keys: String, flags: &str| {
        Folder::with("k.txt", keys).lab_json(&format!("probes k.txt {flags}"))[0]["verdict"].clone()
    };
    assert!(verdict(lines(late_trouble), "--hash division --scheme chain").is_string());
    let sorted = "--hash polynomial --scheme sorted-chain --load 10";
    assert_eq!(verdict(lines(0..15_000), sorted), Value::Null);
    let one_step = verdict(
        lines((1..=1000).map(|id| 1023 * id)),
        "--hash polynomial --scheme double --load 0.9",
    );
    assert!(one_step.as_str().unwrap().starts_with("Take care with double hashing"));
}

#[test]
fn a_size_and_a_number_of_keys_make_a_load() {
    let row = &Folder::empty().lab_json("probes --size 1024 --keys 256 --hash division")[0];
    assert_eq!(json!([row["keys"], row["load"]]), json!([256, 0.25]));
}

#[test]
fn a_cluster_may_wrap_round_the_end() {
    let row = &Folder::with("k.txt", "7\n15\n23\n4\n")
        .lab_json("probes k.txt --size 8 --hash division --scheme linear")[0];
    assert_eq!(
        json!([row["load"], row["hit"], row["clusters"]]),
        json!([0.5, 1.75, [[1, 1], [3, 1]]])
    );
}

#[test]
fn a_hopeless_table_is_given_up() {
    let folder = Folder::with("ids.txt", lines((0..40_000u64).map(|id| id << 32)));
    let row = &folder.lab_json("probes ids.txt --load 0.5 --scheme linear --hash division")[0];
    assert!(
        row["hit"].is_null() && row["verdict"].as_str().unwrap().contains("in 1 slot,"),
        "{row}"
    );
}

#[test]
fn our_own_maps_are_rows_too_and_the_seed_repeats_all_counts() {
    let line = "probes --keys 2000 --hash tabulation --seed 5";
    let json = untimed(Folder::empty().lab_json(line));
    let [.., map, perfect] = rows(&json) else { panic!() };
    assert!(map["scheme"] == "hashmap" && (1.0..1.1).contains(&map["hit"].as_f64().unwrap()));
    assert_eq!(
        json!([perfect["scheme"], perfect["hit"], perfect["longest"]]),
        json!(["staticmap", 1.0, 1])
    );
    assert_eq!(json, untimed(Folder::empty().lab_json(line)));
    assert_ne!(json, untimed(Folder::empty().lab_json(&line.replace("seed 5", "seed 6"))));
}

#[test]
fn keys_come_from_any_table() {
    let ids = || (0..300).map(|id| id * 7 - 100);
    let measure = |name: &str, content: String, flags: &str| {
        untimed(
            Folder::with(name, content)
                .lab_json(&format!("probes {name} --hash division --scheme linear{flags}")),
        )
    };
    let plain = measure("k.txt", lines(ids()), "");
    let csv = format!(
        "\u{feff}name;id\r\n{}",
        lines(ids().chain(ids()).map(|id| format!("x;\"{id}\"\r")))
    );
    assert_eq!(measure("k.csv", csv, " --key id"), plain);
    assert_eq!(measure("k.jsonl", lines(ids().map(|id| json!({"id": id}))), ""), plain);
    assert_ne!(measure("k.txt", lines(ids()), " --text"), plain);
}

#[test]
fn even_one_key_can_be_measured() {
    for count in 1..6 {
        let folder = Folder::with("k.txt", lines((0..count).map(|key| format!("key{key}"))));
        let json = folder.lab_json("probes k.txt --html page.html --hash division,dot-product");
        assert!(rows(&json).iter().all(|row| row["hit"].as_f64() >= Some(1.0)));
    }
}

#[test]
fn what_cannot_go_together_is_a_note_or_an_error() {
    let folder = Folder::with("k.txt", lines(0..100));
    let outcome = folder.run(&words("probes k.txt --size 11 --hash division --json"));
    assert!(
        outcome.code == 0
            && outcome.stderr.contains(
                "left out linear, quadratic, double, random: open addressing needs a load below 1"
            ),
        "{outcome:?}"
    );
    for (line, message) in [
        ("--scheme linear --load 1", "needs a load below 1"),
        ("--scheme quadratic --hash dot-product", "needs a power of two"),
        ("--load -1", "from 0.001"),
        ("--load nan", "from 0.001"),
        ("--keys 100000000 --load 0.01", "the limit is"),
        ("k.txt --size 1000 --load 0.5", "needs 500 keys, but there are 100"),
        ("k.txt --html k.txt", "k.txt is the input"),
        ("k.txt --html none/page.html", "does not exist"),
        ("--no-header", "<INPUT>"),
        ("none.txt", "cannot open none.txt"),
    ] {
        folder.lab_fails(&format!("probes {line}"), message);
    }
}
