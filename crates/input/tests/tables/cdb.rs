//! cdb files and cdbmake text.

use oneprobe_input::Format;

use crate::{all, assert_refused, read, read_with};

/// Only the records marked live have a slot. Their hashes do not matter to a reader of all rows.
fn cdb(records: &[(&[u8], &[u8], bool)]) -> Vec<u8> {
    let pair = |a: usize, b: usize| [a as u32, b as u32].map(u32::to_le_bytes).concat();
    let (mut data, mut slots) = (Vec::new(), Vec::new());
    for &(key, value, is_live) in records {
        if is_live {
            slots.extend([pair(0, 0), pair(1, 2048 + data.len())].concat());
        }
        data.extend([&pair(key.len(), value.len()), key, value].concat());
    }
    let start = 2048 + data.len();
    [pair(start, slots.len() / 8), pair(start + slots.len(), 0).repeat(255), data, slots].concat()
}

#[test]
fn both_forms_give_the_bytes_as_they_are() {
    let file = cdb(&[(b"a\r", b"\n\xff->\r", true), (b"", b"", true), (b" a", b"1", true)]);
    let text = b"+2,5:a\r->\n\xff->\r\n+0,0:->\r\n+2,1: a->1\n\n".as_slice();
    for bytes in [&file[..], text] {
        let table = read("a.csv", bytes);
        assert_eq!(table.columns, ["*key", "value"]);
        assert_eq!(table.rows, [["a\r", r"\n\xff->\r"], ["", ""], [" a", "1"]]);
        assert_eq!(table.notes, [""; 0]);
    }
    assert_eq!(read_with("a", &file, all().key("value")).rows[2], ["1", " a"]);
    assert!(read("a", cdb(&[])).rows.is_empty());
    assert_eq!(read("a", "\u{feff}+2,1:ż->1\r\n\r\n").rows, [["ż", "1"]]);
}

#[test]
fn an_erased_record_is_told_from_one_of_zeros() {
    assert_eq!(read("a", cdb(&[(b"", b"\0\0", false), (b"a", b"1", true)])).rows, [["a", "1"]]);
    assert_eq!(
        read("a", cdb(&[(b"", b"\0\0", true), (b"a", b"1", true)])).rows,
        [["a", "1"], ["", "\0\0"]]
    );
}

#[test]
fn a_cdb_file_may_begin_as_gzip_does() {
    let file = cdb(&[(b"k", &vec![b'v'; 0x088b1f - 2048 - 9], true)]);
    assert!(file.starts_with(b"\x1f\x8b\x08") && read("a", file).rows.len() == 1);
}

#[test]
fn a_damaged_cdb_file_is_refused() {
    let file = cdb(&[(b"a", b"1", true), (b"b", b"2", true)]);
    for len in 1..file.len() {
        assert_refused("a.cdb", &file[..len], all(), &["cut off"]);
    }
    let mut long = file.clone();
    long[2048 + 10 + 3] = 0x7f;
    assert_refused("a", long, all(), &["a, record 2: not a whole cdb file"]);
    assert_refused("a", cdb(&[(b"a", b"1", false)]), all(), &["do not match"]);
    assert_refused("a", "k,v\n".repeat(1000), all().format(Format::Cdb), &["does not begin"]);
}

#[test]
fn bad_cdbmake_text_is_refused_with_its_line() {
    for (second, message) in [
        ("+1,1:ż->1\n\n", "the key does not have the length"),
        ("+1,1:b->12\n\n", "the value does not have the length"),
        ("+1,9:b->1\n\n", "ends within the record"),
        ("b 1\n\n", "lengths are missing"),
    ] {
        assert_refused(
            "a",
            format!("+1,3:a->1\n2\n{second}"),
            all(),
            &["a, line 3: not cdbmake", message],
        );
    }
    read("a", "+1,1:a->1\n").assert_note(&["may be cut off"]);
    assert!(read_with("a", "\n", all().format(Format::Cdbmake)).rows.is_empty());
}
