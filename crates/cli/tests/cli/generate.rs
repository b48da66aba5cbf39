use std::process::Command;

use crate::{ELEMENTS, Folder};

/// Generates `f` in Rust, and returns what a program prints of `calls`.
fn results(folder: &Folder, arguments: &[&str], calls: &str) -> String {
    folder.ok(&[&["gen", "--lang", "rust", "--name", "f", "-o", "f.rs"], arguments].concat());
    folder.write(
        "main.rs",
        format!("include!(\"f.rs\"); fn main() {{ print!(\"{{:?}}\", ({calls})); }}"),
    );
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition", "2021", "-D", "warnings", "main.rs"]).current_dir(folder.path(""));
    assert!(rustc.status().unwrap().success());
    String::from_utf8(Command::new(folder.path("main")).output().unwrap().stdout).unwrap()
}

#[test]
fn a_function_returns_what_get_prints() {
    let folder = Folder::built("t.csv", ELEMENTS, &[]);
    let printed = folder.ok(&["get", "t.probe", "Fe"]);
    let expected = (Some(printed.trim_end()), None::<()>);
    assert_eq!(results(&folder, &["t.csv"], r#"f("Fe"), f("fe")"#), format!("{expected:?}"));
    let by_number = ["t.csv", "--key", "number", "--value", "symbol"];
    assert_eq!(results(&folder, &by_number, r#"f("026")"#), r#"Some("Fe")"#);
}

#[test]
fn typed_columns_come_back_as_a_struct() {
    let json = "{\"id\":\"a\",\"Open?\":true,\"n\":{\"x\":-1.5}}\n{\"id\":\"A\",\"Open?\":false,\"n\":{\"x\":2}}";
    let folder = Folder::with("t.jsonl", json);
    let options =
        "t.jsonl --value Open?,n.x --types bool,f32 --ignore-ascii-case --duplicates last";
    let found = results(&folder, &Vec::from_iter(options.split(' ')), r#"f("a")"#);
    assert_eq!(found, "Some(FRow { open: false, n_x: 2.0 })");
}

#[test]
fn an_index_counts_distinct_keys() {
    let folder = Folder::with("t.txt", "if\nelse\nif\nfor\n");
    let found =
        results(&folder, &["t.txt", "--index", "--duplicates", "first"], r#"f("if"), f("for")"#);
    assert_eq!(found, "(Some(0), Some(2))");
}

#[test]
fn bytes_need_a_flag_in_rust_only() {
    let folder = Folder::with("t.cdbmake", b"+1,1:k->v\n+1,1:\xff->\xfe\n\n");
    folder.fails(&["gen", "t.cdbmake", "--lang", "rust"], "\"\\xfe\" is not UTF-8; give --bytes");
    assert_eq!(results(&folder, &["t.cdbmake", "--bytes"], r#"f(b"\xff")"#), "Some([254])");
    assert!(
        folder
            .ok(&["gen", "t.cdbmake", "--lang", "c"])
            .contains("const char *t(const char *key, size_t len)")
    );
}

#[test]
fn the_same_rows_give_the_same_source() {
    let table = crate::numbered_table(5000);
    let folder = Folder::with("Port-List.v2.csv", &table);
    for lang in ["rust", "c"] {
        let piped = ["gen", "-", "--lang", lang, "--name", "port_list"];
        let piped = folder.piping(format!("\u{feff}{}", table.replace('\n', "\r\n")), &piped);
        assert!(folder.ok(&["gen", "Port-List.v2.csv", "--lang", lang]) == piped.stdout);
    }
}

#[test]
fn an_error_names_its_cause_and_leaves_the_old_file() {
    let folder = Folder::with("t.csv", format!("{ELEMENTS}FE,Fake,300\n"));
    folder.write("t.h", "old");
    for (options, message) in [
        ("--ignore-ascii-case", "\"FE\", in some letter case, is on line 3 and again on line 4"),
        ("--types text,u8", "t.csv, line 4: \"300\" in column \"number\" is not of the type u8"),
        ("--types u8,u8,u8", "3 types for 2 value columns"),
        ("--key symbol,name", "give --key only one"),
        ("--name int", "give another with --name"),
        ("--bytes", "--bytes does not apply to --lang c"),
    ] {
        let line = format!("gen t.csv --lang c -o t.h {options}");
        folder.fails(&Vec::from_iter(line.split(' ')), message);
    }
    assert_eq!(std::fs::read(folder.path("t.h")).unwrap(), b"old");
    folder.fails(&["gen", "t.csv", "--lang", "c", "-o", "t.csv"], "both the input and the output");
    folder.fails(&["gen", "-", "--lang", "c"], "give --name");
}
