//! What takes a crate of its own: compile errors, and a build script.

use std::fs;
use std::path::Path;
use std::process::Command;

const CRATES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// Returns whether Cargo succeeded, and its messages.
fn cargo(verb: &str, name: &str, dependencies: &str, files: &[(&str, &str)]) -> (bool, String) {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let folder = scratch.join(name);
    fs::create_dir_all(folder.join("src")).unwrap();
    let package =
        format!("[workspace]\n[package]\nname = {name:?}\nedition = \"2018\"\nresolver = \"2\"\n");
    fs::write(folder.join("Cargo.toml"), package + dependencies).unwrap();
    fs::copy(Path::new(CRATES).join("../Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    for (path, text) in files {
        fs::write(folder.join(path), text).unwrap();
    }
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([verb, "--offline", "--quiet", "--message-format=short"]).current_dir(folder);
    let output = cargo.env("CARGO_TARGET_DIR", scratch.join("target")).output().unwrap();
    (output.status.success(), String::from_utf8(output.stderr).unwrap())
}

#[test]
#[ignore = "compiles the macros again"]
fn a_mistake_is_a_compile_error_at_its_key() {
    // The caret stands before the key to point at.
    let mistakes = [
        ("&str", r#""a", "b", ^"\x61""#, "duplicate key"),
        ("&str", r#"ignore_ascii_case; "a", ^"A""#, "duplicate key"),
        ("u8", "97, ^b'a'", "duplicate key"),
        ("u8", "1, ^2u16", "mismatched types"),
        ("char", "^97", "mismatched types"),
        ("u32", "^'a'", "mismatched types"),
        ("u8", "1, ^1 + 1", "must be a literal"),
        ("u8", "^1.5", "must be a literal"),
        ("&str", r#""a", ^b"b""#, "must be a string"),
        ("u8", "ignore_ascii_case; ^1", "is for strings"),
        ("u8", "256", "does not fit"),
        ("i8", "-129", "does not fit"),
        ("u8", "-1", "unary operator"),
        ("&[u8]", r#""a""#, "mismatched types"),
    ];
    let line = |(at, (kind, keys, _))| {
        format!("pub static S{at}: Set<{kind}> = static_set! {{ {keys} }};\n")
    };
    let lines: Vec<_> = mistakes.into_iter().enumerate().map(line).collect();
    let source = "#![allow(overflowing_literals)] use renamed::*;\n".to_owned()
        + &lines.concat().replace('^', "");
    let dependency = format!(
        "[dependencies]\nrenamed = {{ package = \"oneprobe-macros\", path = '{CRATES}/macros' }}"
    );
    let (is_ok, messages) = cargo("build", "mistakes", &dependency, &[("src/lib.rs", &source)]);
    assert!(!is_ok);
    for (number, (line, (.., cause))) in (2..).zip(lines.iter().zip(mistakes)) {
        let column = line.find('^').map_or(String::new(), |at| format!("{}:", at + 1));
        let place = format!("src/lib.rs:{number}:{column}");
        let is_it = |message: &str| message.starts_with(&place) && message.contains(cause);
        assert!(messages.lines().any(is_it), "{place} {cause}\n{messages}");
    }
}

#[test]
#[ignore = "compiles the macros again"]
fn a_build_script_makes_large_maps_of_regular_keys() {
    let dependencies = format!(
        "[dependencies]\noneprobe-macros.path = '{CRATES}/macros'\n[build-dependencies]\n\
         oneprobe = {{ path = '{CRATES}/oneprobe', default-features = false, features = ['codegen'] }}"
    );
    let files = [
        ("build.rs", include_str!("user/build.rs")),
        ("src/main.rs", include_str!("user/program.rs")),
    ];
    assert_eq!(cargo("run", "script", &dependencies, &files), (true, String::new()));
}
