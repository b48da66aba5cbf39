//! Any bytes as the body of a cdb file and as cdbmake text, and any records through cdbmake text.
#![no_main]

use oneprobe_fuzz::rows;
use oneprobe_input::{Format, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read =
        |bytes: &[u8], format| rows(bytes, Options::default().format(format).encoding("binary"));
    let size = |rows: Vec<Vec<Vec<u8>>>| rows.concat().concat().len();
    assert!(read(bytes, Format::Cdbmake).map_or(0, size) <= bytes.len());

    // The fuzzer would never find 256 offsets that agree.
    if let Some((&[record_bytes, slots], body)) = bytes.split_first_chunk() {
        let table = [2048 + u32::from(record_bytes), slots.into()].map(u32::to_le_bytes);
        let file = [table.as_flattened(), &[0; 2040], body].concat();
        assert!(read(&file, Format::Cdb).map_or(0, size) <= record_bytes.into());
    }

    let cells: Vec<_> = bytes.split(|&byte| byte == 0).collect();
    let records: Vec<_> = cells.chunks_exact(2).collect();
    let line = |record: &&[&[u8]]| {
        let lengths = format!("+{},{}:", record[0].len(), record[1].len());
        [lengths.as_bytes(), record[0], b"->", record[1], b"\n"].concat()
    };
    assert_eq!(
        read(&records.iter().flat_map(line).collect::<Vec<_>>(), Format::Cdbmake).unwrap(),
        records
    );
});
