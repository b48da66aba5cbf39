//! JSON Lines, arrays and objects.

use oneprobe_input::{Format, JsonRecord};

use crate::{FIRST_PIECE, all, assert_refused, read, read_with};

#[test]
fn records_are_kept_as_written() {
    let lines =
        [r#"{"id": "\u017c", "n": 9007199254740993, "x": 1.10}"#, r#"{"late": [null], "id": 1e5}"#];
    let text = format!("{}\r\n\n  {}", lines[0], lines[1]);
    let table = read("standard input", &text);
    assert_eq!(table.columns, ["*id", "n", "x", "late"]);
    assert_eq!(table.rows, [["ż", lines[0]], ["1e5", lines[1]]]);
    let chosen = read_with("a.jsonl", &text, all().values("LATE,2"));
    assert_eq!(chosen.columns, ["*id", "late", "n"]);
    assert_eq!(
        [&chosen.rows[0][1], &chosen.rows[1][1]],
        [r#"{"id":"\u017c","n":9007199254740993}"#, r#"{"late":[null],"id":1e5}"#]
    );
}

#[test]
fn the_ways_of_saving_records_give_the_same_rows() {
    let (a, b) = (r#"{"k":"a \" b","v":[1,{}]}"#, r#"{"k":"c","v":1.10}"#);
    let pretty = "{\r\n  \"k\": \"a \\\" b\",\r\n  \"v\": [\r\n    1, { }\r\n  ]\r\n}";
    for (text, lines) in [
        (format!("{a}\r{b}"), [1, 2]),
        (format!("\u{feff} [{a}, {b}]\n"), [1, 2]),
        (format!("[\n{pretty},\n{b}\n]"), [2, 8]),
        (format!("{pretty}\n{b}\n"), [1, 7]),
        (format!("// made by hand\n[{a}]\n[]\n[{b}]"), [2, 4]),
    ] {
        for name in ["a.json", "a.jsonl", "a.csv", "a"] {
            let table = read(name, &text);
            assert_eq!(table.rows, [["a \" b", a], ["c", b]], "{name} {text}");
            assert_eq!(table.lines, lines);
        }
    }
    assert_eq!(read("a", " [ ] ").columns, ["*key"]);
}

#[test]
fn any_token_may_straddle_two_reads() {
    for padding in FIRST_PIECE - 60..FIRST_PIECE {
        let long = "x".repeat(padding);
        let array = read(
            "a",
            format!("[{{\"k\":\"{long}\"}},\r\n{{\"k\":-1.5e+3,\"v\":[true,\"\\u017c\"]}}]"),
        );
        assert_eq!((array.lines, array.rows[1][0].as_str()), (vec![1, 2], "-1.5e+3"));
        let pairs = read("a", format!("{{\"a\":\"{long}\" , \"b\" : -12.5e+3,\"c\":null}}"));
        assert_eq!(
            [&pairs.rows[1][1], &pairs.rows[2][1]],
            [r#"{"key":"b","value":-12.5e+3}"#, r#"{"key":"c","value":null}"#]
        );
    }
}

#[test]
fn a_dotted_path_reaches_a_nested_member() {
    let text = r#"[{"n":1,"user":{"id":7,"name":{"first":"Ann","last":"Roe"}},"a.b":"flat","a":{"b":"deep"}}]"#;
    let table = read_with("a", text, all().key("User.ID,a.b").values("user.name.first"));
    assert_eq!(table.columns, ["*user.id", "*a.b", "user.name.first"]);
    assert_eq!(table.rows[0][..2], ["7", "flat"]);
    assert!(
        table.rows[0][2].starts_with(r#"{"user":{"id":7,"name":{"first":"Ann"}},"a.b":"flat""#)
    );
    assert_eq!(
        read_with("a", text, all().key("user.id")).columns,
        ["*user.id", "n", "user", "a.b", "a"]
    );
    assert_refused("a", text, all().key("user.nmae.last"), &["did you mean \"user.name.last\""]);
    assert_refused("a", text, all().key("user"), &["line 1, record 1", "outer.inner"]);
}

#[test]
fn one_object_holds_keys_and_values() {
    let text = "{\n\"a\": \"x\",\n\"b\": {\n\"n\": 1.0\n}}";
    let table = read("a.json", text);
    assert_eq!(table.columns, ["*key", "value"]);
    assert_eq!(
        table.rows,
        [["a", r#"{"key":"a","value":"x"}"#], ["b", r#"{"key":"b","value":{"n":1.0}}"#]]
    );
    assert_eq!((table.lines, table.notes.len()), (vec![2, 3], 0));
    read("standard input", text).assert_note(&["--format jsonl"]);
    read("a.json", r#"{"count":1,"data":[{"id":1}]}"#).assert_note(&["\"data\""]);
    assert_eq!(read_with("a.json", r#"{"a":{"id":1}}"#, all().key("value.id")).rows[0][0], "1");

    for (name, options) in [
        ("a.jsonl", all()),
        ("a.json", all().format(Format::JsonLines)),
        ("a.json", all().key("a")),
    ] {
        assert_eq!(read_with(name, text, options).columns, ["*a", "b"]);
    }
    assert_eq!(read_with("a", r#"{"key":"a","n":1}"#, all().key("key")).columns, ["*key", "n"]);
    let unindented = format!("{{\"a\":\n{{\"n\":\"{}\"}},\"b\":1}}", "x".repeat(2 * FIRST_PIECE));
    assert_eq!(read("a", unindented).lines, [1, 2]);
    let long_first = format!("{{\"k\":\"{}\"}}\n{{\"k\":1}}\n", "x".repeat(2 * FIRST_PIECE));
    assert_refused("a", long_first, all(), &["line 2", "--format jsonl"]);
}

#[test]
fn a_wide_record_is_whole_but_its_columns_are_limited() {
    let members: Vec<_> = (0..5000).map(|index| format!("\"m{index}\":{index}")).collect();
    let text = format!("{{{},\"a\":{{\"b\":\"c\"}}}}", members.join(","));
    let table = read_with("a.jsonl", &text, all().key("m4999"));
    assert_eq!((table.columns.len(), &table.rows[0][1]), (4097, &text));
    table.assert_note(&["4096"]);
    assert_eq!(
        JsonRecord::parse(text.as_bytes()).unwrap().cells(["m7", "a.b", "x"]),
        ["7", "c", ""]
    );
}

#[test]
fn nesting_is_limited_to_128() {
    let nested = |depth| {
        format!(
            "{{\"k\":\"{}\",\"v\":{}{}}}",
            "[".repeat(200),
            "[".repeat(depth),
            "]".repeat(depth)
        )
    };
    assert_eq!(read("a.jsonl", nested(127)).lines, [1]);
    assert_refused("a.jsonl", nested(128), all(), &["line 1", "128"]);
}

#[test]
fn bad_json_is_refused_with_its_line_and_cause() {
    for (text, message) in [
        ("{\"k\":1}\n{\"k\":2,}\n", "line 2: bad JSON: trailing comma, at the end of `{\"k\":2,}`"),
        ("{\"k\":1\n{\"k\":2}\n", "line 1: bad JSON: expected `,` or `}` on line 2"),
        ("{\"k\":1}\n{\"k\":\"a\n{\"k\":2}\n", "line 2: bad JSON: control character"),
        ("{\"k\":1}\n{\"k\":2", "line 2: bad JSON: the file ends within this record"),
        ("{\"k\":1}\n[1]\n", "line 2: each JSON record must be an object"),
        ("[{\"k\":1},{\"k\":NaN}]", "line 1, record 2: bad JSON: NaN and Infinity"),
        ("\n[{\"k\":1},\n{\"k\":2}\n", "line 2: bad JSON: the '[' here is never closed"),
        ("[{\"k\":1}\n{\"k\":2}]", "line 2: bad JSON: a comma is missing"),
        ("[{\"k\":1},\n]", "line 2: bad JSON: a comma follows the last"),
        ("[{\"k\":1}]\nx", "line 2: bad JSON: something follows"),
        ("{\n\"a\":1,\n2:3}", "line 3: bad JSON: expected a name"),
        ("{\"k\":1}\n{\"v\":2}\n", "line 2: the row has no key in column \"k\""),
        ("[\n{\"k\":null}]", "line 2: the key \"k\" is not a string"),
    ] {
        assert_refused("a.json", text, all(), &[message]);
    }
    assert_refused("a.json", r#"{"data":[{"id":1}]}"#, all().key("id"), &["\"data\"", "jq"]);
    let two_spellings = "{\"k\":1,\"V\":1}\n{\"k\":2,\"v\":2}";
    assert_refused("a.jsonl", two_spellings, all().values("v"), &["line 2", "one spelling"]);
    assert_refused("a.jsonl", "{\"k\":1}\n", all().values("typo"), &["\"typo\"", "\"k\""]);
    assert_refused("a.jsonl", "{\"k\":1}\n", all().join_on("typo"), &["--on", "\"typo\""]);
}
