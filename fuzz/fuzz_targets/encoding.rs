//! Text gives the same lines in UTF-8 and UTF-16. Other bytes give an error, or lines in UTF-8.
#![no_main]

use oneprobe_input::{Format, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read = |bytes: &[u8]| oneprobe_fuzz::rows(bytes, Options::default().format(Format::Lines));
    if let Ok(rows) = read(bytes) {
        assert!(rows.concat().iter().all(|line| str::from_utf8(line).is_ok()));
    }

    let text = format!("\u{feff}first\n{}last", String::from_utf8_lossy(bytes));
    let lines = text[3..].split(['\n', '\r']).filter(|line| !line.trim_ascii().is_empty());
    let expected: Vec<_> = lines.map(|line| [line.as_bytes()]).collect();
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(to_bytes).collect();
    for encoded in [text.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert_eq!(read(&encoded).unwrap(), expected);
    }
});
