//! UTF-16, legacy code pages and bytes.

use encoding_rs::{
    BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
};

use crate::{FIRST_PIECE, all, assert_refused, read, read_with};

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn ascii_rows(count: usize) -> String {
    (0..count).fold("k,v\n".into(), |table, index| table + &format!("{index},x\n"))
}

#[test]
fn utf16_is_read_with_or_without_its_mark() {
    let text = format!("k\tv\r\nżółw\t上{}\r\n", "🐢a".repeat(100_000));
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        for mark in ["\u{feff}", ""] {
            let table = read("a.txt", utf16(&format!("{mark}{text}"), to_bytes));
            assert!(table.rows == read("a.txt", &text).rows && table.notes.is_empty());
        }
    }
    let marked = utf16("\u{feff}k,v\na,1\nb,2", u16::to_le_bytes);
    assert_refused("a.csv", &marked[..marked.len() - 1], all(), &["line 3", "UTF-16LE"]);
    read_with("a.csv", marked, all().encoding("latin1"))
        .assert_note(&["UTF-16LE", "despite --encoding"]);
}

#[test]
fn padding_with_nul_is_not_utf16() {
    assert_eq!(read("a.csv", "k,v\na\0\0\0,abc\0\nabc\0,a\0\0\0\n").rows[0], ["a\0\0\0", "abc\0"]);
}

#[test]
fn code_pages_are_detected_with_a_note() {
    for (encoding, words) in [
        (WINDOWS_1252, "Müller,Straße – 5 €\nJosé,café"),
        (WINDOWS_1250, "Łódź,żółć gęślą\nPÓŁKA,jaźń"),
        (WINDOWS_1251, "Москва,столица России\nКазань,город"),
        (WINDOWS_1253, "Αθήνα,πρωτεύουσα της Ελλάδας"),
        (SHIFT_JIS, "東京,日本の首都です\nソース,表示ポート"),
        (GBK, "北京,中国的首都\n上海,最大的城市"),
        (BIG5, "臺北,這是一個很大的城市\n高雄,港口與工業"),
        (EUC_KR, "서울,대한민국의 수도\n부산,항구 도시"),
    ] {
        let text = format!("k,v\n{words}\n");
        let table = read("a.csv", encoding.encode(&text).0);
        assert_eq!(table.rows, read("a.csv", &text).rows);
        table.assert_note(&[encoding.name(), "--encoding"]);
    }
}

#[test]
fn signs_and_a_few_western_names_are_windows_1252() {
    for value in [
        "£5.00",
        "Amount (£)",
        "µg/L",
        "µmol/L",
        "¥1",
        "5 m³",
        "5¼ in",
        "5°N ±2",
        "Hélène",
        "São Paulo",
    ] {
        assert_eq!(
            read("a.csv", WINDOWS_1252.encode(&format!("k,v\na,{value}\n")).0).rows[0][1],
            value
        );
    }
}

#[test]
fn one_central_european_word_can_be_enough() {
    for value in ["języki", "Njemačka", "Greacă"] {
        assert_eq!(
            read("a.csv", WINDOWS_1250.encode(&format!("k,v\na,{value}\n")).0).rows[0][1],
            value
        );
    }
}

#[test]
fn the_note_shows_a_word_that_a_wrong_guess_would_change() {
    let text = "k;v\n1;Bénin\n2;Côte\n3;Norvège\n";
    read("a.csv", WINDOWS_1252.encode(text).0).assert_note(&["\"Norvège\""]);
}

#[test]
fn the_first_letter_beyond_ascii_may_come_a_million_rows_in() {
    let text = ascii_rows(1_000_000) + "last,Café Müller\n";
    for (bytes, notes) in [(text.as_bytes(), 0), (&WINDOWS_1252.encode(&text).0, 1)] {
        let table = read("a.csv", bytes);
        assert_eq!((table.rows[1_000_000][1].as_str(), table.notes.len()), ("Café Müller", notes));
    }
}

#[test]
fn a_guess_improves_while_the_rows_so_far_stay_the_same() {
    let late = |first: &str| {
        let text = format!(
            "k,v\nfirst,{first}\n{}last,zażółć gęślą jaźń w Łodzi\n",
            "a,b\n".repeat(600_000)
        );
        WINDOWS_1250.encode(&text).0.into_owned()
    };
    assert_eq!(read("a.csv", late("Café")).rows.last().unwrap()[1], "zażółć gęślą jaźń w Łodzi");
    // The same byte is è in the first guess.
    assert_refused(
        "a.csv",
        late("tr\u{10d}s"),
        all(),
        &["line 600003", "windows-1252 at first", "--encoding"],
    );
}

#[test]
fn characters_may_straddle_two_reads() {
    for padding in 0..4 {
        let text =
            format!("k,v\n{}a,{}\n", " ".repeat(padding), "日本の首都です".repeat(FIRST_PIECE / 7));
        let expected = read("a.csv", &text).rows;
        assert!(
            expected[0][1].ends_with("です")
                && read("a.csv", SHIFT_JIS.encode(&text).0).rows == expected
        );
    }
}

#[test]
fn mixed_encodings_are_refused_with_the_line() {
    let (utf8, legacy) = ("a,Müller\n".as_bytes(), &b"b,M\xfcller\n"[..]);
    for cell in ["José", "東京", "ok 👍"] {
        let text = [b"k,v\n", &legacy.repeat(9)[..], b"Stra\xdfe,", cell.as_bytes()].concat();
        assert_refused("a.csv", text, all(), &["--encoding"]);
    }
    let (header, filler) = (&b"k,v\n"[..], "c,d\n".repeat(600_000));
    assert_refused(
        "a.csv",
        [header, utf8, legacy].concat(),
        all(),
        &["line 3", "0xfc is not UTF-8", "--encoding"],
    );
    assert_refused("a.csv", [header, legacy, legacy, utf8].concat(), all(), &["line 2", "0xfc"]);
    assert_refused(
        "a.csv",
        [header, utf8, filler.as_bytes(), legacy].concat(),
        all(),
        &["line 600003", "0xfc"],
    );
    assert_refused(
        "a.csv",
        [header, legacy, filler.as_bytes(), utf8].concat(),
        all(),
        &["line 600003", "looks like UTF-8"],
    );
    assert_refused("a.csv", [header, utf8, b"b,\xc3"].concat(), all(), &["line 3", "0xc3"]);
}

#[test]
fn an_encoding_can_be_named() {
    let value = |name: &str| {
        read_with("a.csv", b"k,v\na,\xb3\xf3\n", all().encoding(name)).rows[0][1].clone()
    };
    for (names, expected) in [
        (&["cp1250", "Windows-1250", "windows_1250", "latin2", "ISO_8859_2"][..], "łó"),
        (&["latin-1", "cp1252"], "³ó"),
        (&["cp949", "euc_kr"], "농"),
        (&["binary"], r"\xb3\xf3"),
    ] {
        names.iter().for_each(|name| assert_eq!(value(name), expected, "{name}"));
    }
    assert_refused("a.csv", b"k,v\na,\xb3\n", all().encoding("utf-8"), &["line 2", "0xb3"]);
    assert_refused("a.csv", "k,v\n", all().encoding("klingon"), &["\"klingon\" is unknown"]);
    assert_eq!(read_with("a", "\u{feff}a\n", all().encoding("binary")).rows, [["\u{feff}a"]]);
}
