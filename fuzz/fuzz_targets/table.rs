//! Any bytes as a table, with all that is detected. The first two bytes choose the options.
#![no_main]

use oneprobe_input::{JsonRecord, Options, Table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&[choice, flags], text)) = bytes.split_first_chunk() else { return };
    let name = ["t", "t.csv", "t.tsv", "t.jsonl", "t.json"][usize::from(choice % 5)];
    let options = match choice / 5 % 5 {
        0 => Options::default(),
        1 => Options::default().key("2").values("1,a"),
        2 => Options::default().key("a.b,b"),
        3 => Options::default().join_on("a"),
        _ => Options::default().values(""),
    };
    let changes: [fn(Options) -> Options; 6] = [
        Options::no_header,
        Options::no_quotes,
        Options::trim,
        |options| options.skip(1),
        |options| options.max_record(40),
        |options| options.encoding("binary"),
    ];
    let chosen = changes.iter().enumerate().filter(|(bit, _)| flags >> bit & 1 == 1);
    let options = chosen.fold(options, |options, (_, change)| change(options));
    let inputs = text.split(|&byte| byte == 0x1c).map(|text| (name.into(), Ok(text)));

    let is_printable = |message: &str| !message.contains(char::is_control);
    let mut table = match Table::concat(inputs, options) {
        Ok(table) => table,
        Err(error) => return assert!(is_printable(&error.to_string())),
    };
    let (mut position, mut shape, mut all_utf8) = (0, None, true);
    let is_json = table.has_json_records();
    while let Ok(Some(row)) = table.next_row() {
        assert!(row.position() >= position);
        position = row.position();
        let lens = (row.key().len(), row.fields().len());
        assert_eq!(*shape.get_or_insert(lens), lens);
        all_utf8 &= row.key().chain(row.fields()).all(|cell| str::from_utf8(cell).is_ok());
        let is_record = |text: &[u8]| JsonRecord::parse(text).is_some() && !text.contains(&b'\n');
        assert!(!is_json || row.fields().all(is_record));
    }
    assert!(all_utf8 || !table.is_text());
    assert!(table.notes().iter().all(|note| is_printable(note)));
    if let Some((parts, fields)) = shape {
        assert_eq!(table.columns().iter().filter(|column| column.is_key()).count(), parts);
        assert!(is_json || table.columns().len() == parts + fields);
    }
});
