//! `oneprobe lab family`.

use serde_json::{Value, json};

use crate::Folder;

fn of_table(content: impl AsRef<[u8]>) -> Value {
    Folder::with("t.txt", content).lab_json("family --table t.txt")
}

#[test]
fn the_textbook_tables_get_their_exact_fractions() {
    for (functions, worst, is_universal) in [
        ("00 01", "1/2", true),
        ("00 11", "1", false),
        ("01 10", "0", true),
        ("01 10 01", "0", true),
        ("001 110 101", "2/3", false),
        ("000 012 120 201", "1/4", true),
    ] {
        let family = of_table(functions);
        assert_eq!(
            json!([family["worst_pair"]["fraction"], family["universal"], family["exact"]]),
            json!([worst, is_universal, true])
        );
    }
    assert_eq!(of_table("001 110 101")["worst_pair"]["keys"], json!([0, 1]));
    let constant = of_table("00 11 22");
    assert_eq!(
        json!([constant["uniform"], constant["near_universal"], constant["independence"]]),
        json!([true, false, 1])
    );
}

#[test]
fn a_table_reads_the_same_however_it_is_saved() {
    let clean = of_table("001 110 101");
    let utf16 =
        "\u{feff}0\t0\t1\r\n1\t1\t0\r\n1\t0\t1\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    assert_eq!(of_table(Vec::from_iter(utf16)), clean);
    for content in [
        "001\n110\n101\n",
        "001, 110, 101",
        "0 0 1\n1 1 0\n1 0 1",
        "\u{feff}sep=;\r\n\"0\";\"0\";\"1\";\r\n1;1;0;\r\n\r\n1;0;1;\r\n;;;\r\n",
        "# three functions\nname,a,b,c\nf,0,0,1\ng,1,1,0\nh,1,0,1 # the last",
        ",0,1,2\nf,0,0,1\ng,1,1,0\nh,1,0,1",
        "h1: 001\nh2: 110\nh3: 101",
        "[[0,0,1],[1,1,0],[1,0,1]]",
    ] {
        assert_eq!(of_table(content), clean, "{content}");
    }
    assert_eq!(of_table("x 0 0\ny 0 1\nz 1 0")["worst_pair"]["fraction"], "1/3");
}

#[test]
fn numbers_that_could_be_groups_of_digits_get_a_note_and_a_size_settles_them() {
    let folder = Folder::with("t.txt", "110, 101, 111");
    let outcome = folder.run(&super::words("family --table t.txt"));
    assert!(outcome.stdout.contains("112 slots") && outcome.stderr.contains("give --size"));
    assert_eq!(folder.lab_json("family --table t.txt --size 2")["worst_pair"]["fraction"], "2/3");
}

#[test]
fn a_witness_among_some_keys_is_not_called_the_worst() {
    let line = "family rolling --prime 257";
    let family = Folder::empty().lab_json(line);
    assert_eq!(json!([family["universal"], family["exact"]]), json!([false, false]));
    assert!(Folder::empty().lab(line).contains("other keys may be worse"));
}

#[test]
fn named_families_are_exact_where_small_and_labelled_where_sampled() {
    let folder = Folder::empty();
    let shift = folder.lab_json("family multiply-shift --bits 8 --size 8");
    assert_eq!(
        json!([
            shift["worst_pair"]["fraction"],
            shift["universal"],
            shift["near_universal"],
            shift["exact"]
        ]),
        json!(["1/4", false, true, true])
    );
    assert_eq!(
        folder.lab_json("family tabulation --digits 2 --bits 2 --size 2")["independence"],
        3
    );
    assert_eq!(folder.lab_json("family polynomial --prime 5 -k 2")["independence"], 2);

    let large = folder.lab_json("family carter-wegman --size 10 --independence 1");
    let [low, high] = [0, 1].map(|end| large["worst_pair"]["interval"][end].as_f64().unwrap());
    assert!(large["exact"] == false && large["universal"].is_null() && low < 0.1 && 0.1 < high);
    let text = folder.lab("family carter-wegman --independence 1");
    assert!(
        ["not refuted", "sampled", "99.9% confidence interval"]
            .iter()
            .all(|label| text.contains(label))
    );
}

#[test]
fn aimed_keys_defeat_one_function_and_not_the_next() {
    for family in ["division", "multiplication", "tabulation"] {
        let defeat = Folder::empty().lab_json(&format!("family {family} --size 1024 --defeat 500"));
        assert_eq!(
            json!([defeat["fixed"]["slots_used"], defeat["fixed"]["hit"]]),
            json!([1, 250.5])
        );
        assert!(
            defeat["keys"].as_array().unwrap().len() == 500
                && defeat["random"]["hit"].as_f64() < Some(2.0),
            "{defeat}"
        );
    }
}

#[test]
fn mistakes_are_named() {
    for (line, message) in [
        ("carter-wegman --prime 15", "the modulus is 15, but must be prime"),
        ("dot-product --size 10", "is 10, but must be prime"),
        ("multiply-shift --size 6", "must be a power of two"),
        ("multiply-shift --parameters 6 --defeat 5", "must be odd"),
        ("division --prime 7", "--prime does not apply to division"),
        ("tabulation --bits 0", "character is 0"),
        ("carter-wegman --prime 17 --defeat 10", "no slot gets 10"),
        ("division --size 99999999999 --defeat 2", "too long"),
        ("--table none.txt", "cannot open none.txt"),
    ] {
        Folder::empty().lab_fails(&format!("family {line}"), message);
    }
    for (content, message) in [
        ("001\n11\n", "t.txt: line 2 has a function of 2 keys, but the first has 3"),
        ("0,1\n1,-1\n", "line 2 has \"-1\""),
        ("0,1\n1,,0\n", "line 2"),
        ("0,1\n1,2\n", "slot 2, but --size 2"),
        ("#DIV/0!,1\n1,0\n", "line 1 has \"#DIV/0!\""),
        ("0,1\n#N/A,0\n", "line 2 has \"#N/A\""),
        ("# nothing\n", "no functions"),
    ] {
        Folder::with("t.txt", content).lab_fails("family --table t.txt --size 2", message);
    }
}
