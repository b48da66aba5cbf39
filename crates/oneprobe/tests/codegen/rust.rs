use std::fs;
use std::path::Path;

use oneprobe::codegen::Language;

use crate::cases::{self, AWKWARD, Case};
use crate::{check_answers, command, run};

fn write_library(cases: &[Case], folder: &Path) {
    let mut source =
        "//! Generated.\n#![no_std]\n#![forbid(missing_docs, unsafe_code)]\n".to_owned();
    source += &cases::with_values(Language::Rust);
    source.extend(cases.iter().map(|case| case.source(Language::Rust)));
    assert!(source.is_ascii());
    fs::write(folder.join("generated.rs"), source).unwrap();
}

/// Without optimisation, so with overflow checks.
#[test]
fn rust_gives_the_right_answers() {
    let (folder, cases) = (tempfile::tempdir().unwrap(), cases::all());
    let folder = folder.path();
    write_library(&cases, folder);
    let names: Vec<_> = cases.iter().map(|case| case.name.as_str()).collect();
    let main = format!(
        "{}const AWKWARD: [&str; 16] = {AWKWARD:?};\nconst CASES: &[fn(&[u8]) -> Option<usize>] = &[{}];",
        include_str!("programs/main.rs"),
        names.join(",")
    );
    fs::write(folder.join("main.rs"), main).unwrap();
    run(&mut command("rustc --edition 2018 --crate-type lib generated.rs", folder));
    run(&mut command("rustc --edition 2024 --extern generated -L . main.rs", folder));
    check_answers(&cases, &folder.join("main").to_string_lossy(), folder);
}

#[test]
#[ignore = "needs clippy and rustfmt"]
fn rust_is_clean_under_clippy_and_rustfmt() {
    let folder = tempfile::tempdir().unwrap();
    let cases = cases::all();
    write_library(&cases, folder.path());
    let line = "clippy-driver --edition 2024 --crate-type lib --emit metadata generated.rs \
                -D warnings -D missing_docs -D clippy::pedantic -D clippy::nursery";
    run(&mut command(line, folder.path()));
    fs::write(folder.path().join("one.rs"), cases[2].source(Language::Rust)).unwrap();
    run(&mut command("rustfmt --check one.rs", folder.path()));
}
