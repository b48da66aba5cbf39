//! `oneprobe get`, `dump`, `info` and `verify`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::sync::mpsc;
use std::time::Duration;

use oneprobe::store::Builder;
use serde_json::{Value, json};

use crate::{ELEMENTS, Folder, numbered_table};

#[test]
fn get_prints_a_value_a_row_or_the_key() {
    let get = |options: &[&str]| {
        Folder::built("t.csv", ELEMENTS, options).ok(&["get", "t.probe", "Fe", "H"])
    };
    assert_eq!(get(&[]), "\"Iron, \"\"ferrum\"\"\",026\nHydrogen,1\n");
    assert_eq!(get(&["--value", "name"]), "Iron, \"ferrum\"\nHydrogen\n");
    assert_eq!(get(&["--value", ""]), "Fe\nH\n");
    assert_eq!(
        Folder::built("t.txt", "żółw\n-5\n", &[]).ok(&["get", "t.probe", "żółw", "-5"]),
        "żółw\n-5\n"
    );
}

#[test]
fn an_absent_key_exits_with_1_and_the_others_are_answered() {
    let folder = Folder::built("t.csv", ELEMENTS, &[]);
    let plain = folder.run(&["get", "t.probe", "Xx", "H"]);
    assert_eq!(
        (plain.code, &*plain.stdout, &*plain.stderr),
        (1, "Hydrogen,1\n", "not found: \"Xx\"\n")
    );
    let json = folder.run(&["get", "t.probe", "--json", "Xx", "H"]);
    assert_eq!(
        (json.code, &*json.stdout),
        (1, "null\n{\"symbol\":\"H\",\"name\":\"Hydrogen\",\"number\":\"1\"}\n")
    );
}

#[test]
fn json_records_come_back_as_they_went_in() {
    let lines = [
        r#"{"id": 7, "n": 9007199254740993, "s": "a\"b"}"#,
        r#"{"id":7,"s":{"x":1.10}}"#,
        r#"{"id":8}"#,
    ];
    let folder = Folder::built("t.jsonl", &lines.join("\n"), &["--duplicates", "all"]);
    assert_eq!(
        folder.run(&["get", "t.probe", "--json", "7", "8", "9"]).stdout,
        format!("[{},{}]\n[{}]\nnull\n", lines[0], lines[1], lines[2])
    );
    assert_eq!(
        folder.ok(&["get", "t.probe", "7"]),
        "9007199254740993,\"a\"\"b\"\n,\"{\"\"x\"\":1.10}\"\n"
    );
    assert!(
        lines
            .iter()
            .all(|line| folder.ok(&["dump", "t.probe"]).lines().any(|dumped| dumped == *line))
    );
}

#[test]
fn get_reads_keys_from_standard_input() {
    let folder = Folder::built("t.csv", &numbered_table(50_000), &[]);
    let keys: Vec<_> = (0..50_000).map(|index| format!("k{index}")).collect();
    let outcome = folder.piping(format!("\u{feff}{}", keys.join("\r\n")), &["get", "t.probe"]);
    assert_eq!(outcome.code, 0);
    assert!(outcome.stdout.lines().eq((0..50_000).map(|index| index.to_string())));
    assert_eq!(
        folder.piping("\n\nx\n", &["get", "t.probe", "--json"]).stdout,
        "null\nnull\nnull\n"
    );
    assert_eq!(folder.ok(&["get", "t.probe"]), "");
}

#[test]
fn get_answers_each_key_before_the_next_is_sent() {
    let folder = Folder::built("t.csv", &numbered_table(10), &[]);
    let mut child = folder.command(&["get", "t.probe"]).spawn().unwrap();
    let (sender, answers) = mpsc::channel();
    let output = BufReader::new(child.stdout.take().unwrap());
    std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
    for (sent, answer) in [("k1\n", "1"), ("k2\nk", "2"), ("3\n", "3")] {
        child.stdin.as_mut().unwrap().write_all(sent.as_bytes()).unwrap();
        assert_eq!(answers.recv_timeout(Duration::from_secs(60)).unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_dump_builds_the_same_table_again() {
    let table = "\"a;b\",k,c\n\"1\r\n2\",x\t,\n,\"\",\"\"\"\"\n\"q,\",ż,{}\n";
    let folder = Folder::built("t.csv", table, &["--key", "k"]);
    let get = |file| folder.ok(&["get", file, "--json", "x\t", "", "ż"]);
    for format in ["csv", "tsv", "jsonl"] {
        let dump = folder.ok(&["dump", "t.probe", "--format", format]);
        assert_eq!(
            folder
                .piping(
                    &dump,
                    &["build", "-", "--format", format, "--key", "k", "-o", "again.probe"]
                )
                .code,
            0
        );
        assert_eq!(get("again.probe"), get("t.probe"), "{format}");
    }
}

#[test]
fn any_bytes_are_dumped_exactly_or_refused() {
    let folder = Folder::with("t.probe", "");
    let mut builder = Builder::new(folder.path("t.probe")).unwrap();
    builder.insert(b"\0k", b"\xff\n").unwrap();
    builder.finish().unwrap();
    let output = folder.command(&["dump", "t.probe", "--format", "cdbmake"]).output().unwrap();
    assert_eq!(output.stdout, b"+2,2:\0k->\xff\n\n\n");
    folder.fails(&["dump", "t.probe", "--format", "jsonl"], "not UTF-8");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::built("t.csv", &numbered_table(50_000), &[]);
    let mut child = folder.command(&["dump", "t.probe"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
fn info_describes_the_file() {
    let folder =
        Folder::built("t.csv", "v\x1b[2J,k\n1,a\n2,a\n", &["--key", "k", "--duplicates", "all"]);
    let info: Value = serde_json::from_str(&folder.ok(&["info", "t.probe", "--json"])).unwrap();
    let columns = json!([{"name": "v\x1b[2J", "key": false, "text": true}, {"name": "k", "key": true, "text": true}]);
    let bytes = folder.path("t.probe").metadata().unwrap().len();
    let expected = json!({"keys": 1, "values": 2, "bytes": bytes, "shards": null, "columns": columns, "multi_value": true, "ignore_case": false, "json_records": false, "seed": "0", "format_version": 1});
    assert_eq!(info, expected);
    assert!(folder.ok(&["info", "t.probe"]).contains("value columns   v\\u{1b}[2J\n"));
}

#[test]
fn damaged_and_foreign_files_exit_with_2() {
    let folder = Folder::built("t.csv", ELEMENTS, &[]);
    assert_eq!(folder.ok(&["verify", "t.probe"]), "t.probe: ok, 2 keys\n");
    let mut bytes = fs::read(folder.path("t.probe")).unwrap();
    fs::write(folder.path("cut.probe"), &bytes[..200]).unwrap();
    *bytes.last_mut().unwrap() ^= 1;
    fs::write(folder.path("t.probe"), bytes).unwrap();
    fs::write(folder.path("empty.probe"), "").unwrap();
    for verb in ["verify", "dump"] {
        folder.fails(&[verb, "t.probe"], "t.probe: the file is damaged");
    }
    for verb in ["get", "dump", "info", "verify"] {
        folder.fails(&[verb, "cut.probe"], "cut.probe: the file is truncated");
        folder.fails(&[verb, "t.csv"], "t.csv: not a .probe file");
        folder.fails(&[verb, "empty.probe"], "empty.probe: not a .probe file");
        folder.fails(&[verb, "missing.probe"], "cannot open missing.probe");
    }
}

#[test]
fn get_reads_keys_as_windows_and_old_macs_save_them() {
    let folder = Folder::built("t.csv", "k,v\nż,1\nb,2\n", &[]);
    let utf16: Vec<_> = "\u{feff}ż\r\nb\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for keys in [&utf16, "ż\rb".as_bytes()] {
        assert_eq!(folder.piping(keys, &["get", "t.probe"]).stdout, "1\n2\n");
    }
    assert!(
        folder.piping(b"\xbf\n", &["get", "t.probe"]).stderr.contains(r#""\xbf"; it is not UTF-8"#)
    );
}

#[test]
fn formulas_are_escaped_only_on_request() {
    let table = "=k,v,w,x,y\n=1+1,+a,-1,\"@b\"\"\", =c\n";
    let folder = Folder::built("t.csv", table, &[]);
    assert_eq!(folder.ok(&["dump", "t.probe"]), table);
    assert_eq!(
        folder.ok(&["dump", "t.probe", "--escape-formulas"]),
        "\"'=k\",v,w,x,y\n\"'=1+1\",\"'+a\",\"'-1\",\"'@b\"\"\",\"' =c\"\n"
    );
}

#[test]
fn a_dump_builds_the_same_file_whatever_its_cells_look_like() {
    for (table, options) in [
        ("\"# name\"\n\"a;b\"\n\"c;d\"\n\"e;f\"\n\" \"\n", &[][..]),
        ("\"{\"\"a\"\"\",\"<html\"\nTotal,1\n", &[]),
        ("a,b\n\"\t\",\n", &["--key", "a,b"]),
        ("a,v,b\n\"\",,\n\"x\ty\",1,Z\n", &["--key", "a,b", "--ignore-case"]),
    ] {
        let folder = Folder::built("t.csv", table, options);
        for format in ["csv", "tsv"] {
            folder.write("u.csv", folder.ok(&["dump", "t.probe", "--format", format]));
            folder.ok(&[&["build", "u.csv"], options].concat());
            assert_eq!(
                fs::read(folder.path("u.probe")).unwrap(),
                fs::read(folder.path("t.probe")).unwrap()
            );
        }
    }
}
