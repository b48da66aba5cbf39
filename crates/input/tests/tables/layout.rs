//! What is detected: the format, the delimiter, and where the table starts.

use oneprobe_input::Format;

use crate::{all, assert_refused, read, read_with};

const NAMES: [&str; 4] = ["a.csv", "a.TSV", "a.txt", "standard input"];

#[test]
fn the_ways_of_saving_one_table_give_the_same_rows_under_any_name() {
    for text in [
        "k,v\nż,007\nb,1e5\n",
        "\u{feff}k,v\r\nż,007\r\nb,1e5",
        "\r k ,\u{a0}v \rż,007\r\r,\rb,1e5,\r",
        "\u{feff}\"k\";\"v\"\n\"ż\";\"007\"\n\"b\";\"1e5\"",
        "k\tv\nż\t007\r\nb\t1e5\n\t\n\t\n",
        "k,v,\n  \nż,007,\n\"\",\"\"\nb,1e5,\n",
        "k|v\nż|007\nb|1e5\n\x1a",
        "sep=;\r\nk;v\r\nż;007\r\nb;1e5\r\n",
        "\u{feff}\"sep=:\"\nk:v\nż:007\nb:1e5",
    ] {
        for name in NAMES {
            let table = read(name, text);
            assert_eq!(table.columns, ["*k", "v"], "{text:?}");
            assert_eq!(table.rows, [["ż", "007"], ["b", "1e5"]], "{text:?}");
            assert_eq!(table.notes, [""; 0], "{text:?}");
        }
    }
}

#[test]
fn titles_and_comments_are_skipped_with_a_note() {
    let preambles = [
        "Report\n",
        "Prices of 2024@\n@\n",
        "Prices, March 2024\n",
        "# made by \"export, v2\n# see; also this\n",
        "// generated\n\n",
        "Title\nSubtitle\nThird line\nFourth line\n\n",
        "Exported:@2024-01-01\nBy:@Ann\n\n",
        &"## meta=1\n".repeat(500),
    ];
    for (preamble, delimiter) in
        preambles.iter().flat_map(|text| [",", ";", "\t"].map(|c| (text, c)))
    {
        for (name, values) in NAMES.iter().flat_map(|name| [(name, ["1", "2"]), (name, ["x", "y"])])
        {
            let text = format!("{preamble}k@v\na@{}\nb@{}\n", values[0], values[1])
                .replace('@', delimiter);
            // Among words alone, nothing tells this title from a header with a space.
            if text.starts_with("Prices, March 2024\nk,v\na,x") {
                continue;
            }
            let table = read(name, &text);
            assert_eq!(table.rows, [["a", values[0]], ["b", values[1]]], "{name} {text:?}");
            table.assert_note(&[
                &format!("start on line {}", preamble.lines().count() + 1),
                "--skip",
            ]);
        }
    }
}

#[test]
fn details_above_a_wider_table_are_skipped() {
    for text in ["User,Ann\nDate,2024\n\nk,v,w\na,x,y\n", "User,Ann\nk,v,w\na,x,1\n"] {
        assert_eq!(read("a.csv", text).columns, ["*k", "v", "w"]);
    }
}

#[test]
fn a_named_key_finds_its_header() {
    let text = "Group,,Other,\nk,v,w,x\na,b,c,d\n";
    assert_eq!(read_with("a.csv", text, all().key("W")).rows, [["c", "a", "b", "d"]]);
}

#[test]
fn skip_takes_the_place_of_guessing() {
    let text = "a \"title\r\n\r\nk,v\r\na,1\r\n";
    let table = read_with("a.csv", text, all().skip(2));
    assert_eq!((table.lines, table.notes.len()), (vec![4], 0));
    assert_refused("a.csv", text, all().skip(0), &["line 3", "--format lines --skip 1"]);
    assert_refused("a.csv", text, all().skip(9), &["--skip 9 leaves nothing"]);
}

#[test]
fn a_hash_sign_may_begin_a_header_or_a_key() {
    assert_eq!(read("a.tsv", "##v=4\n#chrom\tpos\nX\t1\n").columns, ["*#chrom", "pos"]);
    assert_eq!(read("a.csv", "# x,y\n1,2\n").columns, ["*# x", "y"]);
    assert_eq!(read("a.csv", "# name,city\nAnn,Rome\nBo,Oslo\n").lines, [2, 3]);
    assert_eq!(read("a.csv", "#,name\n1,Ann\n").columns, ["*#", "name"]);
    assert_eq!(read("a.csv", "tag,n\n#a,1\n# b,2\n").rows, [["#a", "1"], ["# b", "2"]]);
    assert_eq!(read("a.csv", "#old,1\nk,v\na,2\n").columns, ["*k", "v"]);
    let colours =
        read_with("a.csv", "# colours\n#fff,white\n#000,black\nred,red\n", all().no_header());
    assert_eq!(colours.lines, [2, 3, 4]);
}

#[test]
fn punctuation_is_not_taken_for_the_delimiter() {
    for (text, first_row) in [
        ("k;v\na;1,5\nb;2,5\n", ["a", "1,5"]),
        ("k,v\na,x;y;z\nb,x;y;z\n", ["a", "x;y;z"]),
        ("name, full;price, net\nDoe, J;1,5\n", ["Doe, J", "1,5"]),
        ("k,l\tv\na,b\tc\n", ["a,b", "c"]),
        ("\"k\";\"v,w\"\n\"a\";\"b,c\"\n", ["a", "b,c"]),
    ] {
        NAMES.iter().for_each(|name| assert_eq!(read(name, text).rows[0], first_row, "{text:?}"));
    }
    assert_eq!(read_with("a.csv", "1,5;2,5\n3,5;4,5\n", all().no_header()).rows[0], ["1,5", "2,5"]);
    assert_eq!(read("a.csv", "tags\na;b\nc\nd\n").rows, [["a;b"], ["c"], ["d"]]);
    assert_refused("a.csv", "a,b;c\nd,e;f\n", all(), &["both ',' and ';'", "--delimiter"]);
    assert_eq!(read_with("a.csv", "a,b;c\nd,e;f\n", all().delimiter(b';')).rows, [["d,e", "f"]]);
}

#[test]
fn a_space_after_every_delimiter_belongs_to_it() {
    let text = "k, v, w\na, \"b, c\", 1\nd,\"e\", 2\n";
    let table = read("a.csv", text);
    assert_eq!(table.rows, [["a", "b, c", "1"], ["d", "e", "2"]]);
    table.assert_note(&["--delimiter ','"]);
    assert_eq!(read_with("a.csv", "k, v\na, 1\n", all().delimiter(b',')).rows, [["a", " 1"]]);
    assert_eq!(read("a.csv", "k,v\na, 1\n").rows, [["a", " 1"]]);
}

#[test]
fn a_last_column_without_a_name_stays_if_it_is_filled() {
    assert_eq!(read("a.csv", "k,v,\na,1,\nb,2,3\n").columns, ["*k", "v", "3"]);
    let trailing = read_with("a.csv", "a,1,\nb,2,\n", all().no_header());
    assert_eq!(trailing.columns, ["*1", "2"]);
    trailing.assert_note(&["no column 3"]);
    assert_eq!(read_with("a.csv", "a,1,,\nb,2,,\n", all().no_header()).columns.len(), 4);

    let late = format!("{}b,2,3\n", "a,1,\n".repeat(300_000));
    assert_refused("a.csv", &late, all().no_header(), &["line 300001", "--value"]);
    assert_eq!(read_with("a.csv", &late, all().no_header().values("3")).rows[300_000], ["b", "3"]);
}

#[test]
fn doubtful_readings_get_a_note() {
    read("a.tsv", "a\t1\nb\t2\n").assert_note(&["line 1", "--no-header"]);
    read("a.csv", "k,v\nname,kg\na,1\nb,2\n").assert_note(&["line 2", "--skip 1"]);
    read("a.csv", "By,Ann\nOn,Monday\n\nk,v\na,1\nb,2\n").assert_note(&["line 4", "--skip 3"]);
    read("a.csv", "k,v\na,1\n\u{feff}k,v\nb,2\n").assert_note(&["line 3 repeats the column names"]);
    read("a.csv", "k,v\na,1\nTotal,1\n,\n").assert_note(&["line 3", "totals"]);
    read("a.txt", "k\tv\na\nb\nc\n").assert_note(&["one key", "--format csv"]);
    read("a.txt", "k:v\na:1\nb:2\n").assert_note(&["':'", "--delimiter"]);
    read("a.csv", "k;v\na;1\n# end; 1 row\n").assert_note(&["line 3", "comment"]);
    read("a.txt", "# blocked\na\nb\n").assert_note(&["\"# blocked\"", "--skip"]);
    assert!(read("a.csv", "k,v\ntotal,1\nzoo,1\n").notes.is_empty());
}

#[test]
fn a_header_that_is_like_its_rows_gets_a_note() {
    for text in [
        "ann@x.com\nbo@x.com\n",
        "https://a.org,A\nhttp://b.org/b,B\n",
        "A100,Bolt\nA7,Nut\n",
        "Widget,$5.00\nBolt,$16.00\n",
        "9f86d081,a\nd4735e3a,b\n",
        "auth0|abc\nauth0|def\ngoogle|xyz\n",
        "404: Not Found",
    ] {
        read("a.csv", text).assert_note(&["line 1", "--no-header"]);
    }
    for text in
        ["Email list\n\nemail\na@x.com\n", "Staff,,March\nk,v,w\na,b,c\n", "Firm:,Acme\nk,v\na,b\n"]
    {
        read("a.csv", text).assert_note(&["if the table starts there"]);
    }
    assert_eq!(read_with("a.csv", "Email list\n\nemail\na@x.com\n", all().key("email")).lines, [4]);
    for text in
        ["land,2020,2021\nPL,1,2\n", "k,age\na,NA\nb,1\nc,2\n", "ipv4,sha256\n10.0.0.1,9f86d0\n"]
    {
        assert_eq!(read("a.csv", text).notes, [""; 0]);
    }
}

#[test]
fn years_may_name_columns_below_titles() {
    let details = "\"Source\",\"WDI\",\n\n\"Updated\",\"2024-06-28\",\n\n";
    let table = "\"Name\",\"Code\",\"1960\",\"1961\",\n\"Aruba\",\"ABW\",\"\",\"5\",\n";
    assert_eq!(read("a.csv", [details, table].concat()).columns, ["*Name", "Code", "1960", "1961"]);
    assert_eq!(read("a.csv", "Title,,\n,2020,2021\nPL,1,2\n").rows, [["PL", "1", "2"]]);
}

#[test]
fn without_a_header_rows_may_be_ragged() {
    assert_eq!(
        read_with("a.tab", "a\t1\nb\t2\tx\nc\t3\ty\nd\t4\tz\n", all().no_header()).rows[1],
        ["b", "2", "x"]
    );
    assert_refused("a.tab", "a\t1\nb\t2\tx\nc\t3\n", all().no_header(), &["line 2", "3 fields"]);
}

#[test]
fn a_word_list_is_a_set() {
    let table = read("words", "[PAD]\r\n \nelm, English\n \"ash\n{brace}\n");
    assert_eq!(table.rows, [["[PAD]"], ["elm, English"], [" \"ash"], ["{brace}"]]);
    assert_eq!(read("tokens", "a\n\x1a\nb\n\x1a").rows, [["a"], ["\x1a"], ["b"]]);
    assert_eq!(read("names", "Cher\nDoe, Jane\nRoe, Ann\n").rows.len(), 3);
    assert_eq!(read_with("a.csv", "a,b\n", all().format(Format::Lines)).rows, [["a,b"]]);
    assert_eq!(read_with("words", "Word\noak\n", all().key("word")).rows, [["oak"]]);
}

#[test]
fn an_empty_file_is_a_table_only_on_request() {
    for (name, text) in [("a.csv", ""), ("a.jsonl", "\n"), ("standard input", "\u{feff} \r\n")] {
        assert_refused(name, text, all(), &[name, "empty"]);
        assert!(read_with(name, text, all().format(Format::Lines)).rows.is_empty());
    }
    assert!(read("a.csv", "k,v").rows.is_empty());
}

#[test]
fn other_kinds_of_file_are_refused_by_name() {
    let noise: Vec<u8> =
        (0..4096u32).map(|index| (index.wrapping_mul(0x9e37_79b9) >> 24) as u8).collect();
    for (bytes, what) in [
        (&b"PK\x03\x04....xl/workbook.xml"[..], "(xlsx); save the sheet as CSV"),
        (b"PK\x03\x04....a.csv", "zip archive"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "(xls"),
        (b"PAR1\x15\x04", "Parquet file; export it as CSV"),
        (b"SQLite format 3\0", "SQLite"),
        (b"BZh91AY&SY", "bzcat"),
        (b"\xfd7zXZ\0\0", "xzcat"),
        (b"\x89PROBE\r\n", ".probe"),
        (b"\xff\xfe\0\0k\0\0\0", "UTF-32"),
        (b"\n<!DOCTYPE html>\n<p>Not found, sorry", "HTML"),
        (&noise, "binary data"),
    ] {
        assert_refused("a.csv", bytes, all(), &["a.csv: this is ", what]);
    }
    assert_eq!(read("a.csv", "PAR1,PAR2\na,b\n").rows, [["a", "b"]]);
}
