//! Sets of keys that reach every method and every shape of key.

use std::collections::HashMap;

use oneprobe::codegen::{Function, Language, Type};

/// Text that would end or alter a literal or a comment, or that a template might replace.
pub(crate) const AWKWARD: [&str; 16] = [
    "\"",
    "\\",
    "??/",
    "*/",
    "/*",
    "\0",
    "a\0b",
    "\x001",
    "",
    " ",
    "\r\n",
    "żółw",
    "\u{202e}\u{1f980}",
    "$name@",
    "{}",
    "\"#; //",
];

pub(crate) struct Case {
    pub(crate) name: String,
    keys: Vec<Vec<u8>>,
    ignore_case: bool,
}

pub(crate) fn all() -> Vec<Case> {
    let mut cases = Vec::new();
    let mut add = |name: &str, keys: Vec<Vec<u8>>, cases_to_ignore: &[bool]| {
        for &ignore_case in cases_to_ignore {
            let name = format!("{name}_{}{}", keys.len(), if ignore_case { "_any" } else { "" });
            cases.push(Case { name, keys: keys.clone(), ignore_case });
        }
    };
    add("none", Vec::new(), &[false]);
    add("blank", vec![Vec::new()], &[false]);
    add("awkward", AWKWARD.map(Vec::from).into(), &[false]);
    add("zeros", (0..40).map(|len| vec![0; len]).collect(), &[false]);
    add(
        "bytes",
        (0..=255).filter(|byte| !u8::is_ascii_uppercase(byte)).map(|byte| vec![byte]).collect(),
        &[true],
    );
    for (name, longest) in [("short", 8), ("medium", 16), ("long", 40), ("longer", 200)] {
        add(name, words(1, longest), &[false]);
        add(name, words(45, longest), &[false, true]);
        add(name, words(500, longest), &[false, true]);
    }
    let inside = |n| format!("https://example.org/{n}/index.html").into_bytes();
    add("inside", (0..45).map(inside).collect(), &[false]);
    let mostly_short = |count| [words(count, 12), words(5, 60).split_off(1)].concat();
    add("tail", mostly_short(45), &[false, true]);
    add("tail", mostly_short(500), &[false]);
    let scattered =
        |n: usize| format!("{:-<20}{:-<20}{:-<20}", n % 8, n / 8 % 8, n / 64).into_bytes();
    add("scattered", (0..100).map(scattered).collect(), &[false]);
    add("scattered", (0..500).map(scattered).collect(), &[true]);
    add("decimal", (0..5000).map(|n| format!("{n}").into_bytes()).collect(), &[false]);
    add("medium", words(5000, 16), &[true]);
    add("longer", words(5000, 120), &[true]);
    add("long", words(50_000, 20), &[false]);
    cases
}

/// Distinct in any letter case. The first is the longest.
fn words(count: usize, longest: usize) -> Vec<Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut seen = std::collections::HashSet::new();
    let word = |n| {
        let len = if n == 0 { longest } else { rng.usize(1..=longest) };
        Vec::from_iter((0..len).map(|_| rng.u8(b'@'..=b'{')))
    };
    (0..).map(word).filter(|word| seen.insert(word.to_ascii_lowercase())).take(count).collect()
}

impl Case {
    pub(crate) fn source(&self, language: Language) -> String {
        let mut function = Function::new(language, &self.name, []).unwrap();
        function.byte_keys();
        if self.ignore_case {
            function.ignore_ascii_case();
        }
        for key in &self.keys {
            function.insert(key, [""; 0]).unwrap();
        }
        function.build().unwrap()
    }

    /// Every key, and near misses of the first few, each with its row.
    pub(crate) fn queries(&self) -> Vec<(Vec<u8>, Option<usize>)> {
        let mut queries = self.keys.clone();
        queries.extend((0..=255).map(|len| vec![0; len]));
        for key in self.keys.iter().take(230) {
            queries.extend([[key, &[0][..]].concat(), key.to_ascii_uppercase()]);
            queries.extend(key.last().map(|&last| [key, &[last][..]].concat()));
        }
        for key in self.keys.iter().take(20) {
            for at in 0..key.len() {
                let flip = |bit: u8| [&key[..at], &[key[at] ^ bit], &key[at + 1..]].concat();
                queries.extend([key[..at].to_vec(), flip(1), flip(0x20), flip(0x80)]);
            }
        }
        let fold =
            |key: &Vec<u8>| if self.ignore_case { key.to_ascii_lowercase() } else { key.clone() };
        let rows: HashMap<_, _> = self.keys.iter().map(fold).zip(0..).collect();
        queries.into_iter().map(|key| (key.clone(), rows.get(&fold(&key)).copied())).collect()
    }
}

/// Functions of every form. The files in `programs` say what they must return.
pub(crate) fn with_values(language: Language) -> String {
    use Type::*;
    let source = |name: &str, columns: &[(&str, Type)], rows: &[&[&str]]| {
        let mut function = Function::new(language, name, columns.iter().copied()).unwrap();
        for row in rows {
            function.insert(row[0], &row[1..]).unwrap();
        }
        function.build().unwrap()
    };
    let all_awkward = AWKWARD.concat().repeat(100);
    let spaces = " ".repeat(200);
    let texts = AWKWARD.map(|text| [text, text]);
    let mut texts: Vec<&[&str]> = texts.iter().map(|row| &row[..]).collect();
    let (all, spaces) = (["all", &all_awkward], ["spaces", &spaces]);
    texts.extend([&all[..], &spaces]);
    let numbers = [Bool, U8, U16, U32, U64, I8, I16, I32, I64, F32, F64].map(|kind| ("n", kind));
    let least = "least FALSE 0 0 0 0 -128 -32768 -2147483648 -9223372036854775808 1e-45 -0.1";
    let most = "most 1 255 65535 4294967295 18446744073709551615 127 32767 2147483647 \
                9223372036854775807 3.4028235e38 1e308";
    let [least, most] = [least, most].map(|row| Vec::from_iter(row.split(' ')));
    let titles = ["type", "int", "Full name", "full_name_len", "", "2nd", "*/ \"$name", "self"];
    [
        source("echo", &[("", Text)], &texts),
        source("port", &[("", U16)], &[&["ssh", " 22 "], &["https", "+443.0"]]),
        source("limits", &numbers, &[&least, &most]),
        source(
            "titled",
            &titles.map(|title| (title, Text)),
            &[&["k", "a", "b", "c", "d", "e", "f", "g", ""]],
        ),
        source("blanks", &[("", Bytes)], &[&["k", ""]]),
        source("no_text", &[("", Text)], &[]),
        source("no_rows", &[("a", Bytes), ("b", F32)], &[]),
        // The templates use these names too.
        source("key", &[("", Bool)], &[&["k", "true"]]),
        source("table", &[("row", I8), ("value", Bytes)], &[&["k", "-1", "v"]]),
    ]
    .concat()
}
