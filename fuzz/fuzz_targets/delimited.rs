//! Any cells, written by the `csv` crate, come back.
#![no_main]

use oneprobe_input::Options;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, text)) = bytes.split_first() else { return };
    let delimiter = b",;\t|"[usize::from(choice % 4)];
    let terminator =
        [csv::Terminator::CRLF, csv::Terminator::Any(b'\n'), csv::Terminator::Any(b'\r')];
    let quoting = [csv::QuoteStyle::Necessary, csv::QuoteStyle::Always];
    let mut writer = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .terminator(terminator[usize::from(choice / 4 % 3)])
        .quote_style(quoting[usize::from(choice / 12 % 2)])
        .from_writer(Vec::new());

    let cells: Vec<_> = text.split(|&byte| byte == 0).collect();
    let rows: Vec<_> =
        cells.chunks_exact(3).filter(|row| !row[0].trim_ascii().is_empty()).collect();
    writer.write_record(["k", "v", "w"]).unwrap();
    rows.iter().for_each(|row| writer.write_record(*row).unwrap());
    let options = Options::default().delimiter(delimiter).encoding("binary").skip(0);
    assert_eq!(oneprobe_fuzz::rows(&writer.into_inner().unwrap(), options).unwrap(), rows);
});
