//! Any sequence of operations gives the results of std's map.
#![no_main]

#[path = "../../crates/oneprobe/tests/map/replay.rs"]
mod replay;

libfuzzer_sys::fuzz_target!(|script: &[u8]| replay::run(script));
