//! `oneprobe build`.

use std::fs;

use crate::{ELEMENTS, Folder, numbered_table};

#[test]
fn the_summary_ends_with_a_command_that_works() {
    for (name, key) in [("t.csv", "H"), ("my table.csv", "-it's $HOME")] {
        let folder = Folder::with(name, format!("symbol,name\n{key},Hydrogen\n"));
        let outcome = folder.run(&["build", name]);
        assert!(outcome.stdout.is_empty() && outcome.stderr.contains(": 1 key, "), "{outcome:?}");
        let words = shlex::split(outcome.stderr.lines().last().unwrap()).unwrap();
        assert_eq!(words[0], "oneprobe");
        assert_eq!(
            folder.ok(&words[1..].iter().map(String::as_str).collect::<Vec<_>>()),
            "Hydrogen\n"
        );
    }
}

#[test]
fn duplicates_are_named_or_settled() {
    let folder = Folder::with("t.csv", "k,v\na,\"1\n1\"\n\nb,2\nb,3\nb,4\n");
    folder.fails(&["build", "t.csv"], "t.csv: the key \"b\" is on line 5 and again on line 6; keep one row or all with --duplicates");
    assert!(!folder.path("t.probe").exists());
    for (rule, expected) in [("first", "2\n"), ("last", "4\n"), ("all", "2\n3\n4\n")] {
        folder.ok(&["build", "t.csv", "--duplicates", rule]);
        assert_eq!(folder.ok(&["get", "t.probe", "b"]), expected);
    }
}

#[test]
fn standard_input_and_threads_give_the_same_file_and_a_seed_another() {
    let table = numbered_table(150_000);
    let folder = Folder::built("t.csv", &table, &["--threads", "1"]);
    assert_eq!(
        folder.piping(&table, &["build", "-", "-o", "piped.probe", "--threads", "3"]).code,
        0
    );
    folder.ok(&["build", "t.csv", "-o", "seeded.probe", "--seed", "7"]);
    let [plain, piped, seeded] =
        ["t.probe", "piped.probe", "seeded.probe"].map(|name| fs::read(folder.path(name)).unwrap());
    assert!(plain == piped && plain != seeded);
}

#[test]
fn input_options_are_obeyed() {
    let options = [
        "--format",
        "csv",
        "--delimiter",
        ":",
        "--no-header",
        "--no-quotes",
        "--key",
        "2",
        "--value",
        "1",
    ];
    assert_eq!(
        Folder::built("t.jsonl", "\"x:a:y\n", &options).ok(&["get", "t.probe", "a"]),
        "\"x\n"
    );
}

#[test]
fn mistakes_exit_with_2_and_destroy_nothing() {
    let folder = Folder::built("t.csv", ELEMENTS, &[]);
    let old = fs::read(folder.path("t.probe")).unwrap();
    folder.fails(&["build", "missing.csv"], "cannot open missing.csv");
    folder.fails(&["build", "-"], "-o");
    folder.fails(&["build", "t.csv", "-o", "./t.csv"], "both the input and the output");
    folder.fails(&["build", "t.csv", "-o", "missing/t.probe"], "cannot create missing/t.probe");
    folder.fails(
        &["build", "t.csv", "--key", "mass"],
        r#"the columns are "symbol", "name", "number""#,
    );
    folder.fails(&["build", "t.csv", "--threads", "0"], "--threads");
    assert_eq!(fs::read(folder.path("t.probe")).unwrap(), old);
    assert_eq!(fs::read_to_string(folder.path("t.csv")).unwrap(), ELEMENTS);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

/// A limit on file size stops the write half way: with an error as a full disk gives if the signal
/// is ignored, and otherwise by killing the process.
#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_or_a_kill_leaves_the_old_file_whole() {
    let folder = Folder::built("t.csv", ELEMENTS, &[]);
    let old = fs::read(folder.path("t.probe")).unwrap();
    fs::write(folder.path("t.csv"), numbered_table(100_000)).unwrap();
    for (setup, code) in [("trap '' XFSZ", Some(2)), ("ulimit -c 0", None)] {
        let mut shell = std::process::Command::new("sh");
        shell.args([
            "-c",
            &format!("{setup}; ulimit -f 500; exec \"$0\" build t.csv"),
            env!("CARGO_BIN_EXE_oneprobe"),
        ]);
        let output = shell.current_dir(folder.path("")).output().unwrap();
        assert_eq!(output.status.code(), code);
        assert_eq!(
            String::from_utf8_lossy(&output.stderr).contains("cannot write t.probe"),
            code.is_some()
        );
        assert_eq!(fs::read(folder.path("t.probe")).unwrap(), old);
    }
}

#[test]
fn encoding_skip_and_trim_are_obeyed_and_guesses_are_told() {
    let folder = Folder::with("t.csv", b"Title\nk;v\n a ;Caf\xe9 \n");
    let guessed = folder.run(&["build", "t.csv"]).stderr;
    assert!(
        ["--encoding", "--skip", "--trim"].iter().all(|flag| guessed.contains(flag)),
        "{guessed}"
    );
    let told = folder.run(&["build", "t.csv", "--skip", "1", "--encoding", "cp1251", "--trim"]);
    assert!(!told.stderr.contains("note"), "{told:?}");
    assert_eq!(folder.ok(&["get", "t.probe", "a"]), "Cafй\n");

    folder.ok(&["build", "t.csv", "--encoding", "binary"]);
    assert_eq!(folder.command(&["get", "t.probe", " a "]).output().unwrap().stdout, b"Caf\xe9 \n");
    folder.fails(&["get", "t.probe", " a ", "--json"], "not UTF-8");
    folder.fails(&["build", "t.csv", "--max-record", "4"], "line 3: a record starts here");
}

#[test]
fn several_inputs_make_one_file_and_a_repeat_names_both() {
    let folder = Folder::with("t.csv.gz", "k,v\na,1\nb,2\n");
    folder.write("u.tsv", "V\tK\n3\tc\n");
    assert_eq!(folder.piping("k,v\nd,4", &["build", "t.csv.gz", "u.tsv", "-"]).code, 0);
    assert_eq!(folder.ok(&["get", "t.probe", "a", "c", "d"]), "1\n3\n4\n");
    folder.write("u.tsv", "k\tv\nb\t3\n");
    folder.fails(
        &["build", "t.csv.gz", "u.tsv"],
        "t.csv.gz: the key \"b\" is on line 3 and again on line 2 of u.tsv",
    );
    folder.fails(&["build", "t.csv.gz", "u.tsv", "-o", "u.tsv"], "both the input and the output");
    folder.fails(&["build", "-", "-", "-o", "t.probe"], "only once");
}

#[test]
fn bad_input_leaves_the_old_file() {
    let folder = Folder::built("t.csv", ELEMENTS, &[]);
    let old = fs::read(folder.path("t.probe")).unwrap();
    for (content, message) in [
        (&b"k,v\na,1,2\n"[..], "t.csv, line 2"),
        (b"k,v\n,1\n", "t.csv, line 2"),
        (b"k,v\na,\"1\nb,2\n", "t.csv, line 2"),
        (b"{\"k\":1}\n{\"k\"\n", "t.csv, line 2"),
        (b"\x1f\x8b\x08\0\0\0\0\0\0\x03\xcb", "t.csv, line 1"),
        (b"", "t.csv: it is empty"),
    ] {
        folder.write("t.csv", content);
        folder.fails(&["build", "t.csv"], message);
        assert_eq!(fs::read(folder.path("t.probe")).unwrap(), old);
    }
}

#[test]
fn one_json_object_is_a_dictionary() {
    let folder = Folder::built("t.json", r#"{"a": "x\ny", "b": {"n": 9007199254740993}}"#, &[]);
    assert_eq!(folder.ok(&["get", "t.probe", "a", "b"]), "x\ny\n{\"n\": 9007199254740993}\n");
    assert_eq!(
        folder.ok(&["get", "t.probe", "--json", "a"]),
        "{\"key\":\"a\",\"value\":\"x\\ny\"}\n"
    );
}
