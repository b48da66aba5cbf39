//! Tells an input's format: from the options, or else from its content, with its name as a hint.

use std::path::Path;

use crate::buffer::Buffer;
use crate::delimited::{Sample, Shape, delimiter};
use crate::error::{Cause, Fault, quoted};
use crate::text::lines;
use crate::{Format, Options, cdb, cdbmake, foreign};

pub(crate) enum TextFormat {
    Delimited(Shape),
    /// With the format, if the options or the name give it.
    Json(Option<Format>),
    Lines,
    /// Behind a byte-order mark or skipped lines.
    Cdbmake,
}

/// In lower case, and below that of the compression.
pub(crate) fn extension(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let name =
        [".gz", ".zst", ".zstd"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(&name);
    Path::new(name).extension().and_then(|extension| extension.to_str()).unwrap_or("").into()
}

/// The formats that count bytes, and so must be known before anything is decoded.
pub(crate) fn binary_format(head: &[u8], extension: &str, options: &Options) -> Option<Format> {
    match options.format {
        Some(Format::Cdb | Format::Cdbmake) => options.format,
        Some(_) => None,
        None if options.delimiter.is_some() => None,
        None if cdb::begins(head) => Some(Format::Cdb),
        None if cdbmake::begins(head) => Some(Format::Cdbmake),
        None => (extension == "cdb" && !head.is_empty()).then_some(Format::Cdb),
    }
}

/// Leaves `buffer` past any lines that are no part of the format.
pub(crate) fn text_format(
    buffer: &mut Buffer,
    extension: &str,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<TextFormat, Fault> {
    buffer.read_sample();
    while !buffer.is_complete() && buffer.unread().trim_ascii_start().is_empty() {
        buffer.take_text(buffer.unread().len());
        buffer.grow()?;
        buffer.read_sample();
    }
    let text = buffer.unread();
    let named = match extension {
        "csv" => Some(Format::Csv),
        "tsv" | "tab" => Some(Format::Tsv),
        "jsonl" | "ndjson" => Some(Format::JsonLines),
        "json" => Some(Format::Json),
        _ => None,
    };
    let is_json = |format| matches!(format, Some(Format::Json | Format::JsonLines));
    let asked = options.format.or(options.delimiter.map(|_| Format::Csv));
    if text.trim_ascii_start().is_empty()
        && !matches!(asked, Some(Format::Lines | Format::JsonLines))
    {
        return Err(options
            .skip
            .filter(|&lines| lines > 0)
            .map_or(Cause::Empty, Cause::AllSkipped)
            .into());
    }
    if asked == Some(Format::Lines) {
        return Ok(TextFormat::Lines);
    }
    if asked.is_none() {
        foreign::refuse_markup(text)?;
        if cdbmake::begins(text) {
            return Ok(TextFormat::Cdbmake);
        }
    }
    let is_preamble = |line: &&[u8]| lines::is_comment(line) || line.trim_ascii().is_empty();
    let preamble = lines::split(text).take_while(is_preamble).map(<[u8]>::len).sum();
    let preamble = if options.skip.is_some() { 0 } else { preamble };
    if is_json(asked) || (asked.is_none() && (is_json(named) || opens_json(&text[preamble..]))) {
        if !text[..preamble].trim_ascii().is_empty() {
            notes.push("the comments above the JSON were skipped".into());
        }
        buffer.take_text(preamble);
        return Ok(TextFormat::Json(asked.or(named).filter(|&format| is_json(Some(format)))));
    }
    table_or_list(buffer, asked.or(named), options, notes)
}

fn opens_json(text: &[u8]) -> bool {
    let Some((first, rest)) = text.trim_ascii_start().split_first() else { return false };
    let rest = rest.trim_ascii();
    matches!((first, rest), (b'{', [b'"', ..] | [b'}']) | (b'[', [b'{' | b'"', ..] | [b']']))
}

fn table_or_list(
    buffer: &mut Buffer,
    format: Option<Format>,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<TextFormat, Fault> {
    let declared = delimiter::declared(buffer.unread());
    buffer.take_text(declared.map_or(0, |(_, len)| len));
    let sample =
        Sample { text: buffer.unread(), is_complete: buffer.is_complete(), line: buffer.line };
    let shape = |delimiter| Shape::of(sample, delimiter, options);
    let by_format = (options.format == Some(Format::Tsv)).then_some(b'\t');
    if let Some(given) =
        options.delimiter.or(declared.map(|(delimiter, _)| delimiter)).or(by_format)
    {
        if !delimiter::is_allowed(given) {
            return Err(Cause::BadDelimiter.into());
        }
        return Ok(TextFormat::Delimited(shape(given)));
    }

    let best = delimiter::best(sample, !options.no_quotes)?;
    let best = best.map(|best| (best.in_most_rows, shape(best.delimiter)));
    // Below one name, commas that look like punctuation are part of the text.
    let best = best.filter(|(_, shape)| shape.width > 1 || !shape.is_prose);
    let first_line =
        lines::split(sample.text.trim_ascii_start()).next().unwrap_or_default().trim_ascii_end();
    let (shape, doubtful) = match best {
        Some((true, shape)) => return Ok(TextFormat::Delimited(shape)),
        Some((false, shape)) => (shape, true),
        None => (shape(if format == Some(Format::Csv) { b',' } else { b'\t' }), false),
    };
    if format.is_some() || shape.names_key {
        return Ok(TextFormat::Delimited(shape));
    }
    if doubtful {
        notes.push(format!(
            "each line was read as one key, since few have a {:?}; if it is a table, pass --format csv",
            char::from(shape.dialect.delimiter)
        ));
    }
    if let Some(delimiter) = delimiter::unusual(sample.text) {
        notes.push(format!(
            "each line was read as one key; if {:?} separates columns, name it with --delimiter",
            char::from(delimiter)
        ));
    }
    if first_line.starts_with(b"#") {
        notes.push(format!(
            "each line was read as one key, also {}; --skip N skips comments at the start",
            quoted(first_line)
        ));
    }
    Ok(TextFormat::Lines)
}
