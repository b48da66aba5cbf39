//! What can be wrong with a table. Each message names the cause and what mends it.

use std::{fmt, io};

/// A table that cannot be read. It displays as the file, the line, the cause and the remedy.
#[derive(Debug)]
pub struct Error {
    file: String,
    fault: Fault,
}

impl Error {
    pub(crate) fn new(file: &str, fault: Fault) -> Self {
        Self { file: file.into(), fault }
    }

    /// The line at fault, counted from 1, if one is.
    pub fn line(&self) -> Option<u64> {
        self.fault.0.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { line, record, cause } = &*self.fault.0;
        let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
        let record = record.map(|record| format!(", record {record}")).unwrap_or_default();
        f.write_str(&printable(&format!("{}{line}{record}: {cause}", self.file)))
    }
}

impl std::error::Error for Error {}

/// A cause and its place, boxed to keep the results of the hot path small.
#[derive(Debug)]
pub(crate) struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    line: Option<u64>,
    record: Option<u64>,
    cause: Cause,
}

impl Fault {
    pub(crate) fn cause(&self) -> &Cause {
        &self.0.cause
    }

    pub(crate) fn in_record(mut self, record: u64) -> Self {
        self.0.record = Some(record);
        self
    }

    pub(crate) fn without_line(mut self) -> Self {
        self.0.line = None;
        self
    }
}

impl From<Cause> for Fault {
    fn from(cause: Cause) -> Self {
        Self(Box::new(Details { line: None, record: None, cause }))
    }
}

const IF_QUOTES_ARE_TEXT: &str = "close it, or pass --no-quotes if quotes are ordinary characters";

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("cannot open it: {0}")]
    Open(io::Error),
    #[error("cannot read it: {0}")]
    Read(io::Error),
    #[error("this is {what}; {remedy}")]
    Foreign { what: &'static str, remedy: &'static str },
    #[error(
        "it is empty, so nothing names its columns; if an empty set is what you want, pass --format lines"
    )]
    Empty,
    #[error("--skip {0} leaves nothing to read")]
    AllSkipped(u64),
    #[error("a record starts here that is longer than {}; --max-record raises the limit", size(*.0))]
    TooLong(u64),

    #[error(
        "--encoding {} is unknown; some names are utf-8, utf-16le, windows-1252, iso-8859-2, \
         shift_jis, gbk and binary", quoted(.0)
    )]
    UnknownEncoding(String),
    #[error(
        "the byte {byte:#04x} is not {encoding} here; mend the line, name another encoding with \
         --encoding, or keep the bytes with --encoding binary"
    )]
    BadByte { byte: u8, encoding: &'static str },
    #[error(
        "this line looks like UTF-8, but those before it like {0}; \
         save the file in one encoding, or name one with --encoding"
    )]
    MixedEncodings(&'static str),
    #[error("the text looked like {0} at first, and like {1} by now; choose with --encoding")]
    UnsureEncoding(&'static str, &'static str),

    #[error("the delimiter must be an ASCII character other than a quote or a line break")]
    BadDelimiter,
    #[error(
        "both {0:?} and {1:?} could separate the fields; choose with --delimiter, \
         or pass --format lines if each line is one key"
    )]
    UnsureDelimiter(char, char),
    #[error("a quote opens here and is never closed; {IF_QUOTES_ARE_TEXT}")]
    UnclosedQuote,
    #[error(
        "a quote opens here and is never closed: the next one, on line {0}, \
         is in the middle of a field; {IF_QUOTES_ARE_TEXT}"
    )]
    StrayQuote(u64),
    #[error(
        "a quote opens here and is never closed within {}, the limit of --max-record; \
         {IF_QUOTES_ARE_TEXT}", size(*.0)
    )]
    OverlongQuote(u64),
    #[error("{0}")]
    TooManyFields(Excess),
    #[error(
        "the row fills column {0}, which was empty at first and so taken for a separator at the \
         end of each row; name the columns to keep with --value"
    )]
    LateColumn(usize),
    #[error("the row has more than {0} fields, which is the limit")]
    TooManyColumns(usize),

    #[error(
        "the row has no key in column {}; fill it in, or choose another column with --key",
        quoted(.0)
    )]
    MissingKey(String),
    #[error(
        "{flag} names the column {}, but the columns are {}{}", quoted(.wanted), list(.known),
        .nearest.as_ref().map(|name| format!("; did you mean {}?", quoted(name))).unwrap_or_default()
    )]
    UnknownColumn {
        flag: &'static str,
        wanted: String,
        known: Vec<String>,
        nearest: Option<String>,
    },
    #[error(
        "{flag} {} could mean {}; give the exact name or the number", quoted(.wanted), list(.matches)
    )]
    AmbiguousColumn { flag: &'static str, wanted: String, matches: Vec<String> },
    #[error(
        "{flag} names {}, which this record has, but an earlier one spells it {}; \
         give all records one spelling", quoted(.wanted), quoted(.earlier)
    )]
    TwoSpellings { flag: &'static str, wanted: String, earlier: String },
    #[error("{0} must name one or more columns, each once")]
    BadKeyList(&'static str),
    #[error(
        "its columns are {}, but those of {first} are {}; \
         choose columns that all inputs have with --key and --value", list(.found), list(.expected)
    )]
    OtherColumns { first: String, expected: Vec<String>, found: Vec<String> },
    #[error("only one of it and {0} is JSON; the inputs must all be JSON, or none")]
    OtherKind(String),

    #[error("bad JSON: {0}; if the file is not JSON, name its format with --format")]
    BadJson(String),
    #[error(
        "each JSON record must be an object; to make a set of an array of keys, pipe it in through jq -r '.[]'"
    )]
    NotAnObject,
    #[error(
        "no member is named {}; if the rows are the objects in {}, take that array out with jq",
        quoted(.wanted), quoted(.array)
    )]
    WrappedRows { wanted: String, array: String },
    #[error("the JSON is nested more than {0} deep, which is the limit")]
    TooDeep(usize),
    #[error(
        "more follows the first object, which was read as keys and values; \
         pass --format jsonl if each object is a row"
    )]
    MoreAfterPairs,
    #[error(
        "the key {} is not a string, a number or a boolean; \
         choose another member with {flag}, a nested one as outer.inner", quoted(.path)
    )]
    UnfitJsonKey { flag: &'static str, path: String },

    #[error("not a whole cdb file: {0}; make or copy it again")]
    BadCdb(&'static str),
    #[error("not cdbmake text: {0}; a record looks like +3,5:key->value")]
    BadCdbmake(&'static str),
}

/// A row with more fields than the first.
#[derive(Debug)]
pub(crate) struct Excess {
    pub(crate) found: usize,
    pub(crate) expected: usize,
    pub(crate) first_line: u64,
    pub(crate) delimiter: char,
    pub(crate) has_header: bool,
}

impl fmt::Display for Excess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self { found, expected, first_line, delimiter, has_header } = self;
        write!(
            f,
            "the row has {found} fields, but line {first_line} has {expected}; quote any field that \
             contains {delimiter:?}, choose another separator with --delimiter, or skip titles with --skip N"
        )?;
        match (expected, has_header) {
            (1, true) => {
                write!(f, "; if each line is one key, pass --format lines --skip {first_line}")
            }
            (1, false) => write!(f, "; if each line is one key, pass --format lines"),
            (_, true) => {
                write!(f, "; if the header lacks a name, pass --skip {first_line} --no-header")
            }
            (_, false) => Ok(()),
        }
    }
}

impl Cause {
    #[cold]
    pub(crate) fn at(self, line: u64) -> Fault {
        Fault(Box::new(Details { line: Some(line), record: None, cause: self }))
    }
}

/// Escapes control characters, so that a file's text cannot drive the terminal.
pub(crate) fn printable(text: &str) -> String {
    let shown = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.into() };
    text.chars().map(shown).collect()
}

/// The start of a text from a file, for a message.
pub(crate) fn quoted(text: impl AsRef<[u8]>) -> String {
    const SHOWN: usize = 80;
    let bytes = text.as_ref();
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * SHOWN + 4)]);
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

fn list(names: &[String]) -> String {
    const SHOWN: usize = 40;
    let mut shown: Vec<_> = names.iter().take(SHOWN).map(quoted).collect();
    if names.len() > SHOWN {
        shown.push(format!("and {} more", names.len() - SHOWN));
    }
    if names.is_empty() { "none".into() } else { shown.join(", ") }
}

fn size(bytes: u64) -> String {
    match bytes % (1 << 20) {
        0 => format!("{} MiB", bytes >> 20),
        _ => format!("{bytes} bytes"),
    }
}
