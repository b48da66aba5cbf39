//! The rows of a delimited table: quotes, lines, limits and faults.

use std::io::{self, Read};

use oneprobe_input::{Format, Table};
use proptest::prelude::*;

use crate::{FIRST_PIECE, all, assert_refused, drain, read, read_with, seeded, try_read};

#[test]
fn rows_know_their_lines() {
    assert_eq!(read("a.csv", "k,v\r\n\r\na,\"1\r\n\r\n2\"\r\nb,3\r\n\nc,4").lines, [3, 6, 8]);
}

#[test]
fn values_stay_text() {
    let values = ["007", "1,5", "1e5", "01/02/2024", "9007199254740993", " a ", "NULL", "=1+1"];
    let table = read("a.csv", format!("k;a;b;c;d;e;f;g;h\nk1;{}\n", values.join(";")));
    assert_eq!(table.rows[0][1..], values);
}

#[test]
fn any_part_of_a_row_may_straddle_two_reads() {
    for padding in FIRST_PIECE - 32..FIRST_PIECE {
        let long = "x".repeat(padding);
        let table = read(
            "a.csv",
            format!("k,v\r\na,{long}\r\nb,\"ż\"\"\r\nż\" \r\nc,{long}{long}\r\nd,\r\n"),
        );
        assert_eq!(table.lines, [2, 3, 5, 6]);
        assert_eq!((&table.rows[0][1], table.rows[1][1].as_str()), (&long, "ż\"\r\nż"));
    }
}

#[test]
fn a_header_may_be_longer_than_the_sample() {
    let names: Vec<_> = (0..200_000).map(|index| format!("name{index}")).collect();
    let table = read("a.csv", format!("{}\n{}\n", names.join(";"), names.join(";").to_uppercase()));
    assert_eq!((table.columns.len(), table.rows[0][199_999].as_str()), (200_000, "NAME199999"));
}

#[test]
fn stray_quotes_are_kept() {
    let table = read("a.tsv", "k\tv\n5\" disk\t\"Weird Al\" Yankovic\n\"a\" or \"b\"\t\"\"\"\"\n");
    assert_eq!(table.rows, [["5\" disk", "\"Weird Al\" Yankovic"], ["\"a\" or \"b\"", "\""]]);
    table.assert_note(&["line 2", "1 more row", "kept as typed"]);

    let tokens = "token\tid\n\"\t1\nthe\t2\n\"s\t3\n";
    assert_refused(
        "a.tsv",
        tokens,
        all(),
        &["a.tsv, line 2: a quote opens", "line 4", "--no-quotes"],
    );
    assert_eq!(
        read_with("a.tsv", tokens, all().no_quotes()).rows,
        [["\"", "1"], ["the", "2"], ["\"s", "3"]]
    );
    read("a.csv", "name,city\nBo,\"\nCy,\"\nDi,Oslo\n").assert_note(&["line 2", "--no-quotes"]);
    read("a.tsv", "token\tid\n\"a\t1\nb\"\t2\n").assert_note(&["line 2", "--no-quotes"]);
}

#[test]
fn short_rows_are_filled_with_a_note() {
    let table = read("a.csv", "k,v\na,1\nb\nc\n");
    assert_eq!(table.rows[1], ["b", ""]);
    table.assert_note(&["a.csv: line 3 has too few fields, as does 1 more row"]);
}

#[test]
fn spaces_around_keys_get_a_note_or_are_trimmed() {
    for (name, text) in [
        ("a.csv", "k,v\na,1\nb\u{a0},2\n"),
        ("a.txt", "a\n\nb\u{a0}\n"),
        ("a.jsonl", "{\"k\":\"a\"}\n\n{\"k\":\"b\u{a0}\"}"),
    ] {
        let (exact, trimmed) = (read(name, text), read_with(name, text, all().trim()));
        assert_eq!([&exact.rows[1][0], &trimmed.rows[1][0]], ["b\u{a0}", "b"]);
        exact.assert_note(&["line 3", "--trim"]);
        assert!(trimmed.notes.is_empty());
    }
    assert_eq!(
        read_with("a.csv", "k,v\n a , \" \"\"b\"\", c \" \n", all().trim()).rows,
        [["a", "\"b\", c"]]
    );
}

#[test]
fn a_bad_row_is_refused_with_its_line_and_cause() {
    assert_refused(
        "a.csv",
        "k,v\na,1\nb,2,3\n",
        all(),
        &["a.csv, line 3", "3 fields", "--delimiter"],
    );
    assert_refused("a.csv", "k,v\na,1,extra\n", all(), &["line 2", "3 fields"]);
    assert_refused("a.csv", "k,v\na,x,extra\nb,1\nc,2\n", all(), &["line 2", "3 fields"]);
    assert_refused("a.csv", "k,v\na,1\n\nb,2,3\nc,3,4\n", all(), &["line 4", "3 fields"]);
    assert_refused("a.csv", "k,v\n,1\n", all(), &["line 2", "no key in column \"k\""]);
    assert_refused(
        "a.csv",
        "k,v\na,1\nb\n",
        all().key("k,v"),
        &["line 3", "no key in column \"v\""],
    );
    assert_refused("a.csv", "k,v,w\na,\"1\n1\",\"2\nb,2,3\n", all(), &["line 3", "never closed"]);
    assert_refused("a.csv", "k,v\n", all().delimiter(b'"'), &["delimiter must"]);
    assert_eq!(read("a.csv", "k,v\n\"\",1\n").rows, [["", "1"]]);
}

#[test]
fn control_characters_in_messages_are_escaped() {
    assert_refused(
        "\x1b.csv",
        "k\x07,v\n",
        all().key("x\x1b"),
        &[r"\u{1b}.csv", r#""x\u{1b}""#, r#""k\u{7}", "v""#],
    );
    read("a.csv", "A \x1b[2J title\nk,v\na,1\n").assert_note(&[r"\u{1b}[2J"]);
}

#[test]
fn an_endless_record_is_refused_at_the_limit() {
    for (start, filler, message) in [
        (
            "k,v\na,1\nb,",
            b'x',
            "line 3: a record starts here that is longer than 2 MiB; --max-record",
        ),
        ("k,v\na,1\nb,\"", b'\n', "line 3: a quote opens here and is never closed within 2 MiB"),
        ("k,v\na,1\nb", b',', "line 3: the row has more than 1048576 fields"),
        ("a\nb\n", b'x', "line 3: a record starts here"),
        ("{\"k\":1}\n{\"k\":\"", b'x', "line 2: a record starts here"),
        ("{\"k\":1}\n{\"k\":", b'[', "line 2: the JSON is nested more than 128 deep"),
        ("+1,1:a->b\n+1,99999999999:a->", b'x', "line 2: a record starts here"),
    ] {
        let endless = start.as_bytes().chain(io::repeat(filler));
        let error =
            drain(&mut Table::new(endless, "a", all().max_record(2 << 20)).unwrap()).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    assert_eq!(read_with("a.csv", "k,v\r\na,123\r\n", all().max_record(5)).lines, [2]);
    assert_refused("a.csv", "k,v\na,1234\n", all().max_record(5), &["line 2", "5 bytes"]);
}

#[test]
fn a_join_keeps_every_column_and_rows_without_a_key() {
    let text = "a,k\n\"1\",x\n2,\n3\n";
    let mut table = Table::new(text.as_bytes(), "a.csv", all().join_on("k")).unwrap();
    for (has_key, written) in [(true, Some(&b"\"1\",x"[..])), (false, Some(b"2,")), (false, None)] {
        let row = table.next_row().unwrap().unwrap();
        assert_eq!((row.has_key(), row.as_written(), row.fields().len()), (has_key, written, 2));
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn what_the_csv_crate_writes_comes_back(
        rows in prop::collection::vec(["[aż1#,;|\t\"\r\n\u{feff}]{0,3}[aż\"]", "[aż1,;|\t\"\r\n ]{0,4}", "[a\"]{0,30}"], 0..6),
        delimiter in prop::sample::select(b",;|\t"),
        crlf: bool,
    ) {
        let terminator = if crlf { csv::Terminator::CRLF } else { csv::Terminator::Any(b'\n') };
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).terminator(terminator).from_writer(Vec::new());
        writer.write_record(["k", "v", "w"]).unwrap();
        rows.iter().for_each(|row| writer.write_record(row).unwrap());
        prop_assert_eq!(read("a.csv", writer.into_inner().unwrap()).rows, rows);
    }

    #[test]
    fn any_text_gives_whole_rows_or_an_error_that_names_the_file(
        text in "[a1,;\t\"\r\n{}\\[\\]:# \\\\]{0,30}",
        format in prop::sample::select(vec![None, Some(Format::Csv), Some(Format::Json), Some(Format::Cdbmake)]),
    ) {
        match try_read("a", text, format.into_iter().fold(all(), |options, format| options.format(format))) {
            Ok(table) => prop_assert!(table.lines.is_sorted() && table.rows.iter().all(|row| row.len() == table.rows[0].len())),
            Err(message) => prop_assert!(message.starts_with("a: ") || message.starts_with("a, line ")),
        }
    }
}
