//! `oneprobe lab`.

mod family;
mod pages;
mod probes;
mod trace;

use serde_json::Value;

use crate::Folder;

fn words(line: &str) -> Vec<&str> {
    ["lab"].into_iter().chain(line.split(' ')).collect()
}

impl Folder {
    fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    #[track_caller]
    fn lab(&self, line: &str) -> String {
        self.ok(&words(line))
    }

    #[track_caller]
    fn lab_json(&self, line: &str) -> Value {
        serde_json::from_str(&self.lab(&format!("{line} --json"))).unwrap()
    }

    #[track_caller]
    fn lab_fails(&self, line: &str, message: &str) {
        self.fails(&words(line), message);
    }
}
