//! Makes a map from the lines of the file `WORDS` to their rows.

use std::env::var;
use std::fs;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=WORDS");
    let mut words = String::new();
    if let Ok(path) = var("WORDS") {
        println!("cargo::rerun-if-changed={path}");
        words = fs::read_to_string(path)?;
    }
    let source = if cfg!(feature = "ours") {
        let mut map = oneprobe::codegen::Map::new();
        for (row, word) in words.lines().enumerate() {
            map.insert(word, row);
        }
        format!("static ROWS: oneprobe_macros::Map<&str, u32> = {};", map.build()?)
    } else {
        let mut map = phf_codegen::Map::new();
        for (row, word) in words.lines().enumerate() {
            map.entry(word, row.to_string());
        }
        format!("static ROWS: phf::Map<&str, u32> = {};", map.build())
    };
    Ok(fs::write(var("OUT_DIR")? + "/rows.rs", source)?)
}
