//! Writes each set of keys in each contestant's form. The value of a key is its row.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use oneprobe::codegen::{Function, Language, Map, Type};

const WORD_LIST: &str = "/usr/share/dict/polish";
const METHODS: &str = "GET HEAD POST PUT DELETE";
const KEYWORDS: &str = "\
    as async await box break const continue crate do dyn else enum extern false final fn for if impl \
    in let loop macro match mod move mut override pub ref return self static struct super trait true \
    try type unsafe use virtual where while yield";

/// On the largest set gperf does not finish in ten minutes, and a `match` takes rustc over 20 GB.
const MOST_KEYS_FOR_SLOW_TOOLS: usize = 500;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = std::env::var("OUT_DIR")?;
    let mut c = cc::Build::new();
    if std::env::var("CARGO_ENCODED_RUSTFLAGS")?.contains("native") {
        c.flag("-march=native");
    }
    let (mut modules, mut tables) = (String::new(), String::new());
    for (name, keys, absent) in sets()? {
        let folder = Path::new(&folder).join(name);
        fs::create_dir_all(&folder)?;
        fs::write(folder.join("keys"), keys.join("\n"))?;
        fs::write(folder.join("absent"), absent.join("\n"))?;
        write_ours(&keys, &folder)?;
        write_peers(&keys, &folder)?;
        c.file(folder.join("loops.c"));
        fs::write(folder.join("loops.c"), include_str!("src/loops.c").replace("NAME", name))?;
        writeln!(modules, "table!({name});")?;
        write!(tables, "{name}::TABLE,")?;
    }
    c.compile("loops");
    let source = format!("{modules}pub static TABLES: &[Table] = &[{tables}];");
    Ok(fs::write(Path::new(&folder).join("tables.rs"), source)?)
}

type Words = Vec<String>;

/// Each has its name, its keys, and absent words of the same kind.
fn sets() -> Result<Vec<(&'static str, Words, Words)>> {
    let split = |words: &str| Words::from_iter(words.split(' ').map(String::from));
    // A debug build is only ever linted.
    if std::env::var("PROFILE")? == "debug" {
        return Ok(vec![("methods_5", split(METHODS), split(KEYWORDS))]);
    }
    let text = fs::read_to_string(WORD_LIST).context(WORD_LIST)?;
    let mut words: Vec<_> = text.lines().collect();
    fastrand::Rng::with_seed(1).shuffle(&mut words);
    let set =
        |name, keys: Words, lengths: std::ops::RangeInclusive<_>, form: fn(&str) -> String| {
            let like_keys = |word: &&&str| word.is_ascii() && lengths.contains(&word.len());
            let absent = words.iter().filter(like_keys).map(|word| form(word));
            let absent = absent.filter(|word| !keys.contains(word)).take(50_000).collect();
            (name, keys, absent)
        };
    let sample = |name, count, prefix: &str| {
        let mut words = words.iter().map(|word| format!("{prefix}{word}"));
        (name, words.by_ref().take(count).collect(), words.take(50_000).collect())
    };
    Ok(vec![
        set("methods_5", split(METHODS), 3..=6, str::to_ascii_uppercase),
        set("keywords_45", split(KEYWORDS), 2..=8, str::to_ascii_lowercase),
        sample("words_500", 500, ""),
        sample("words_50000", 50_000, ""),
        sample("prefixed_500", 500, "https://example.org/api/v2/dictionary/entries/"),
    ])
}

fn write_ours(keys: &[String], folder: &Path) -> Result<()> {
    let mut map = Map::<&str>::new();
    for (row, key) in keys.iter().enumerate() {
        map.insert(key, row);
    }
    fs::write(folder.join("map.rs"), map.build()?)?;
    for (language, file) in [(Language::Rust, "function.rs"), (Language::C, "function.h")] {
        let mut function = Function::new(language, "generated", [("row", Type::U32)])?;
        for (row, key) in keys.iter().enumerate() {
            function.insert(key, [row.to_string()])?;
        }
        fs::write(folder.join(file), function.build()?)?;
    }
    Ok(())
}

fn write_peers(keys: &[String], folder: &Path) -> Result<()> {
    let mut map = phf_codegen::Map::new();
    for (row, key) in keys.iter().enumerate() {
        map.entry(key.as_str(), row.to_string());
    }
    fs::write(folder.join("phf.rs"), map.build().to_string())?;

    let is_small = keys.len() <= MOST_KEYS_FOR_SLOW_TOOLS;
    let (mut arms, mut lines) = (String::new(), String::new());
    for (row, key) in keys.iter().enumerate().take(if is_small { keys.len() } else { 1 }) {
        writeln!(arms, "{key:?} => Some({row}),")?;
        writeln!(lines, "\"{key}\", {row}")?;
    }
    let source = format!(
        "const SUITS_SLOW_TOOLS: bool = {is_small};\n\
         #[inline]\nfn matched(key: &str) -> Option<u32> {{ match key {{ {arms} _ => None }} }}"
    );
    fs::write(folder.join("match.rs"), source)?;
    let input = format!("struct entry {{ const char *name; uint32_t row; }};\n%%\n{lines}");
    fs::write(folder.join("keys.gperf"), input)?;
    let options = "--struct-type --compare-lengths --readonly-tables --enum --initializer-suffix=,0 \
                   --multiple-iterations=10 --output-file=gperf.h keys.gperf";
    let status = Command::new("gperf").args(options.split(' ')).current_dir(folder).status();
    ensure!(status.context("gperf")?.success(), "gperf failed");
    Ok(())
}
