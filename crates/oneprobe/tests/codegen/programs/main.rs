//! Checks the functions that have values, and then answers queries.

use std::io::{Read, Write};

use generated::*;

fn check_values() {
    for text in AWKWARD {
        assert_eq!(echo(text), Some(text));
    }
    assert_eq!(echo("all"), Some(AWKWARD.concat().repeat(100).as_str()));
    assert_eq!(echo("spaces"), Some(" ".repeat(200).as_str()));
    assert_eq!((echo("?"), blanks("k"), no_text("0")), (None, Some(&b""[..]), None));

    assert_eq!((port("ssh"), port("https"), port("ftp")), (Some(22), Some(443), None));
    assert_eq!(key("k"), Some(true));
    let LimitsRow { n, n_5, n_6, n_7, n_8, n_9, n_10, n_11, .. } = limits("least").unwrap();
    assert_eq!((n, n_5, n_6, n_7, n_8), (false, 0, i8::MIN, i16::MIN, i32::MIN));
    assert_eq!((n_9, n_10, n_11), (i64::MIN, 1e-45, -0.1));
    let LimitsRow { n, n_2, n_3, n_4, n_5, n_9, n_10, .. } = limits("most").unwrap();
    assert_eq!((n, n_2, n_3, n_4, n_5), (true, u8::MAX, u16::MAX, u32::MAX, u64::MAX));
    assert_eq!((n_9, n_10), (i64::MAX, f32::MAX));

    let row = titled("k").unwrap();
    assert_eq!([row.type_, row.int, row.full_name, row.full_name_len], ["a", "b", "c", "d"]);
    assert_eq!([row.column_5, row.column_2nd, row.name, row.self_], ["e", "f", "g", ""]);
    assert_eq!((no_rows(""), table("k")), (None, Some(TableRow { row: -1, value: b"v" })));
}

fn main() {
    check_values();
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input).unwrap();
    let mut output = std::io::BufWriter::new(std::io::stdout());
    let mut rest = &input[..];
    while let [number, len, tail @ ..] = rest {
        let (query, later) = tail.split_at(usize::from(*len));
        let row = CASES[usize::from(*number)](query);
        writeln!(output, "{}", row.map_or(-1, |row| row as isize)).unwrap();
        rest = later;
    }
}
