//! Files that users may take for tables, and what to do with each.

use memchr::memmem;

use crate::error::Cause;

const SAVE_SHEET: &str = "save the sheet as CSV and read that";

/// By signatures that no text begins with.
pub(crate) fn refuse_by_signature(head: &[u8], extension: &str) -> Result<(), Cause> {
    let has = |text: &[u8]| memmem::find(head, text).is_some();
    let (what, remedy) = match head {
        [b'P', b'K', 3, 4, ..] if has(b"opendocument.spreadsheet") => {
            ("an OpenDocument spreadsheet (ods)", SAVE_SHEET)
        }
        [b'P', b'K', 3, 4, ..] if extension == "xlsx" || has(b"xl/") => {
            ("an Excel workbook (xlsx)", SAVE_SHEET)
        }
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => (
            "a zip archive or an Excel workbook (xlsx)",
            "unzip the table, or save the sheet as CSV",
        ),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            ("an Excel workbook (xls, or an encrypted xlsx)", SAVE_SHEET)
        }
        [b'P', b'A', b'R', b'1' | b'E', next, ..]
            if extension == "parquet" || !matches!(next, b' '..=b'~' | b'\t' | b'\n' | b'\r') =>
        {
            (
                "a Parquet file",
                "export it as CSV, as duckdb -c \"COPY (FROM 'in.parquet') TO 'out.csv'\" does",
            )
        }
        _ if head.starts_with(b"ARROW1\0") => ("an Arrow file", "export it as CSV"),
        _ if head.starts_with(b"SQLite format 3\0") => {
            ("an SQLite database", "export a table, as sqlite3 -header -csv does")
        }
        _ if head.starts_with(b"%PDF-") => ("a PDF document", "get the table as CSV"),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', ..] => {
            ("bzip2 data", "pipe it in through bzcat")
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => ("xz data", "pipe it in through xzcat"),
        [b'7', b'z', 0xbc, 0xaf, ..] => ("a 7z archive", "unpack the table"),
        [4, 0x22, 0x4d, 0x18, ..] => ("LZ4 data", "pipe it in through lz4cat"),
        [0x1f, 0x9d, ..] => ("a .Z file", "pipe it in through zcat"),
        _ if matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) && head.contains(&0) => {
            ("a tar archive", "unpack the table, or pipe it in through tar -xO")
        }
        [0x89, b'P', b'R', b'O', b'B', b'E', ..] => {
            ("a .probe file already", "oneprobe dump prints its table")
        }
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            ("UTF-32 text", "pipe it in through iconv -f UTF-32 -t UTF-8")
        }
        _ => return Ok(()),
    };
    Err(Cause::Foreign { what, remedy })
}

/// Random bytes would pass for text in some code page.
pub(crate) fn refuse_binary(head: &[u8]) -> Result<(), Cause> {
    // NUL pads fields, and some of the other control characters separate them.
    let odd = head.iter().filter(|byte| matches!(byte, 2..=8 | 0x0e..=0x1a)).count();
    let is_noise = odd >= 8 && odd > head.len() / 50 && str::from_utf8(head).is_err();
    if is_noise || (head.len() >= 8 && head.iter().all(|&byte| byte == 0)) {
        let remedy = "if it is a table after all, pass --encoding binary";
        return Err(Cause::Foreign { what: "binary data, not text", remedy });
    }
    Ok(())
}

/// A failed download often leaves a web page under the table's name.
pub(crate) fn refuse_markup(text: &[u8]) -> Result<(), Cause> {
    let start = text.trim_ascii_start();
    let begins = |tag: &&str| {
        start.get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag.as_bytes()))
    };
    if ["<!doctype html", "<html", "<?xml", "<table"].iter().any(begins) {
        let remedy = "get the table as CSV, or pass --format if it is one after all";
        return Err(Cause::Foreign { what: "HTML or XML", remedy });
    }
    Ok(())
}
