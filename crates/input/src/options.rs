//! How to read a table.

use crate::columns::List;

/// The kinds of file that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Fields separated by commas, or by another delimiter that the first rows show.
    Csv,
    /// Fields separated by tabs.
    Tsv,
    /// JSON objects one after another, usually one a line.
    JsonLines,
    /// A JSON array of objects, or one object whose members are the rows.
    Json,
    /// One key a line, and no values.
    Lines,
    /// A constant database, as cdbmake and tinycdb write it.
    Cdb,
    /// The text that cdbmake reads: `+3,5:key->value` on each line.
    Cdbmake,
}

/// How to read a table. By default all is detected, the first row names the columns, the first
/// column is the key and the others are the value.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) format: Option<Format>,
    pub(crate) delimiter: Option<u8>,
    pub(crate) encoding: Option<String>,
    pub(crate) skip: Option<u64>,
    pub(crate) no_header: bool,
    pub(crate) no_quotes: bool,
    pub(crate) trim: bool,
    pub(crate) max_record: u64,
    pub(crate) key: Option<List>,
    pub(crate) values: Option<List>,
    pub(crate) whole_rows: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: None,
            delimiter: None,
            encoding: None,
            skip: None,
            no_header: false,
            no_quotes: false,
            trim: false,
            max_record: 256 << 20,
            key: None,
            values: None,
            whole_rows: false,
        }
    }
}

impl Options {
    /// Reads the file as `format`, whatever its name and content suggest.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Separates fields by this ASCII character.
    pub fn delimiter(self, delimiter: u8) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Names the encoding of a file that has no byte-order mark: a label of the WHATWG Encoding
    /// Standard, a Windows code page such as `cp932`, or `binary` to keep the bytes as they are.
    pub fn encoding(self, name: impl Into<String>) -> Self {
        Self { encoding: Some(name.into()), ..self }
    }

    /// Skips exactly this many lines at the start, and guesses at no titles or comments.
    pub fn skip(self, lines: u64) -> Self {
        Self { skip: Some(lines), ..self }
    }

    /// Takes the first row as data. The columns are then named 1, 2, 3 and so on.
    pub fn no_header(self) -> Self {
        Self { no_header: true, ..self }
    }

    /// Takes double quotes as ordinary characters.
    pub fn no_quotes(self) -> Self {
        Self { no_quotes: true, ..self }
    }

    /// Removes spaces from both ends of every field. In JSON it touches only the key.
    pub fn trim(self) -> Self {
        Self { trim: true, ..self }
    }

    /// Refuses a record of more than `bytes`, in place of 256 MiB.
    pub fn max_record(self, bytes: u64) -> Self {
        Self { max_record: bytes, ..self }
    }

    /// Chooses the key columns: names or numbers from 1, separated by commas. In JSON a name may be
    /// a dotted path.
    pub fn key(self, columns: impl Into<String>) -> Self {
        Self { key: Some(List::Joined(columns.into())), ..self }
    }

    /// As [`key`](Self::key), with the columns apart, so that any name may have a comma.
    pub fn key_list(self, columns: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { key: Some(List::apart(columns)), ..self }
    }

    /// Chooses the value columns, in the same way. An empty list makes a set.
    pub fn values(self, columns: impl Into<String>) -> Self {
        Self { values: Some(List::Joined(columns.into())), whole_rows: false, ..self }
    }

    /// As [`values`](Self::values), with the columns apart.
    pub fn value_list(self, columns: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { values: Some(List::apart(columns)), whole_rows: false, ..self }
    }

    /// Chooses the key columns for a join: every column is a field, and a row may lack its key.
    pub fn join_on(self, columns: impl Into<String>) -> Self {
        Self { values: None, whole_rows: true, ..self.key(columns) }
    }

    pub(crate) fn key_flag(&self) -> &'static str {
        if self.whole_rows { "--on" } else { "--key" }
    }
}
