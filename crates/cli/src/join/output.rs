//! The text of a joined table.

use std::borrow::Cow;
use std::collections::HashSet;
use std::iter;

use anyhow::{Result, ensure};
use oneprobe::store::{Column, Schema};
use oneprobe_input::{Format, JsonRecord, Row, Table};

use super::{Arguments, Kind};
use crate::cells::{self, Style};
use crate::render::{Cells, Record, is_value_as_stored, value_count};
use crate::terminal::{quoted, say_notes};

const CLASH_SUFFIX: &str = "_right";

/// The input's format, as far as it has room for more columns.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Delimited {
        style: Style,
        has_quotes: bool,
    },
    /// A word list, which becomes TSV if it gains a column.
    Lines {
        style: Style,
    },
    Json {
        is_array: bool,
    },
}

impl Form {
    pub(super) fn of(table: &Table, arguments: &Arguments) -> Self {
        let style = |delimiter| Style { delimiter, escapes_formulas: arguments.escape_formulas };
        if table.has_json_records() && arguments.escape_formulas {
            say_notes([cells::NO_CELLS_TO_ESCAPE.into()]);
        }
        match (table.format(), table.delimiter()) {
            (format, _) if table.has_json_records() => {
                Self::Json { is_array: format == Format::Json }
            }
            (_, Some(delimiter)) => Self::Delimited {
                style: style(delimiter),
                has_quotes: !arguments.input_arguments.no_quotes,
            },
            (Format::Lines, _) => Self::Lines { style: style(b'\t') },
            _ => Self::Delimited { style: style(b','), has_quotes: true },
        }
    }

    #[inline(always)]
    pub(super) fn push_input(self, out: &mut Vec<u8>, row: Row) {
        match (self, row.as_written()) {
            (Self::Delimited { style, .. }, Some(text)) if !style.escapes_formulas => {
                out.extend_from_slice(text)
            }
            (Self::Delimited { style, has_quotes }, _) => {
                push_cells(out, row.fields(), style, has_quotes)
            }
            _ => row.fields().for_each(|whole| out.extend_from_slice(whole)),
        }
    }

    /// What stands before each row but the first.
    pub(super) fn separator(self) -> &'static [u8] {
        if matches!(self, Self::Json { is_array: true }) { b"," } else { b"" }
    }

    pub(super) fn closing(self) -> &'static [u8] {
        if matches!(self, Self::Json { is_array: true }) { b"\n]\n" } else { b"" }
    }
}

/// Cells that were read without quotes can be written without.
fn push_cells(
    out: &mut Vec<u8>,
    cells: impl ExactSizeIterator<Item: AsRef<[u8]>>,
    style: Style,
    has_quotes: bool,
) {
    let is_alone = cells.len() == 1;
    if has_quotes {
        return style.push_row(out, cells, |_, cell| is_alone && cell.trim_ascii().is_empty());
    }
    for (index, cell) in cells.enumerate() {
        out.extend((index > 0).then_some(style.delimiter));
        style.push_unquoted(out, cell.as_ref());
    }
}

/// The stored columns that go after each row.
pub(super) struct Appendix<'a> {
    pub(super) form: Form,
    columns: Vec<&'a Column>,
    /// Told apart from those of the input.
    names: Vec<String>,
    /// The same, as JSON strings.
    members: Vec<String>,
    /// The one column is the whole of a stored value.
    is_whole_value: bool,
}

impl<'a> Appendix<'a> {
    pub(super) fn new(table: &Table, schema: &'a Schema, form: Form, kind: Kind) -> Self {
        // A set has only its key to show which rows matched.
        let shows_key = kind == Kind::Left && value_count(schema) == 0;
        let is_shown = |column: &&Column| kind != Kind::Anti && column.is_key() == shows_key;
        let columns: Vec<_> = schema.columns().iter().filter(is_shown).collect();

        // Spreadsheets and databases take names for the same in any letter case.
        let of_input: HashSet<_> =
            table.columns().iter().map(|column| column.name().to_lowercase()).collect();
        let names =
            told_apart(columns.iter().map(|column| column.name()), &of_input, str::to_lowercase);
        let members = as_members(&names);
        let is_whole_value = columns.len() == 1 && !shows_key && is_value_as_stored(schema);
        Self { form, columns, names, members, is_whole_value }
    }

    /// The header, or the start of an array.
    pub(super) fn opening(&self, table: &Table) -> Vec<u8> {
        let mut names: Vec<&[u8]> = match (self.form, table.header()) {
            (Form::Json { is_array: true }, _) => return b"[".into(),
            (_, Some(header)) => header.collect(),
            _ if matches!(table.format(), Format::Cdb | Format::Cdbmake) => vec![b"key", b"value"],
            _ => return Vec::new(),
        };
        names.extend(self.names.iter().map(String::as_bytes));
        let mut out = Vec::new();
        if let Form::Delimited { style, has_quotes } = self.form {
            // A stored name may hold what only quotes can protect.
            let needs_quotes = names.iter().any(|name| !style.push_unquoted(&mut Vec::new(), name));
            push_cells(&mut out, names.iter(), style, has_quotes || needs_quotes);
            out.push(b'\n');
        }
        out
    }

    /// `text` is what [`Form::push_input`] wrote.
    #[inline(always)]
    pub(super) fn push_row(
        &self,
        out: &mut Vec<u8>,
        text: &[u8],
        record: Option<Record>,
    ) -> Result<()> {
        let (style, has_quotes) = match self.form {
            Form::Delimited { style, has_quotes } => {
                out.extend_from_slice(text);
                (style, has_quotes)
            }
            Form::Lines { style } if self.columns.is_empty() && !style.escapes_formulas => {
                out.extend_from_slice(text);
                (style, true)
            }
            Form::Lines { style } => {
                style.push(out, text);
                (style, true)
            }
            Form::Json { is_array } => return self.push_json(out, text, record, is_array),
        };
        match record {
            None => out.extend(iter::repeat_n(style.delimiter, self.columns.len())),
            Some(record) if self.is_whole_value && has_quotes => {
                out.push(style.delimiter);
                style.push(out, record.value);
            }
            Some(record) => self.push_stored_cells(out, record, style, has_quotes)?,
        }
        out.push(b'\n');
        Ok(())
    }

    fn cells<'r>(&self, record: Record<'r>) -> Result<Cells<'r>> {
        match self.columns.first() {
            None => Ok(Vec::new()),
            Some(column) if column.is_key() => record.key_cells(),
            Some(_) => record.value_cells(),
        }
    }

    fn push_stored_cells(
        &self,
        out: &mut Vec<u8>,
        record: Record,
        style: Style,
        has_quotes: bool,
    ) -> Result<()> {
        for (cell, column) in self.cells(record)?.iter().zip(&self.columns) {
            out.push(style.delimiter);
            if has_quotes {
                style.push(out, cell);
                continue;
            }
            ensure!(
                style.push_unquoted(out, cell),
                "column {:?} of the key {} holds the delimiter or a line break, \
                 which cannot be written under --no-quotes",
                column.name(),
                quoted(record.key)
            );
        }
        Ok(())
    }

    fn push_json(
        &self,
        out: &mut Vec<u8>,
        text: &[u8],
        record: Option<Record>,
        is_array: bool,
    ) -> Result<()> {
        out.extend_from_slice(if is_array { b",\n" } else { b"" });
        let open = text[..text.len() - 1].trim_ascii_end();
        out.extend_from_slice(open);
        let (mut cells, mut nulls, mut stored_json) = (Vec::new(), Vec::new(), Vec::new());
        match record {
            Some(record) if record.schema.has_json_records() => {
                stored_json = record
                    .json_record()?
                    .json_of_each(self.columns.iter().map(|column| column.name()));
            }
            Some(record) => (cells, nulls) = (self.cells(record)?, record.nulls()?),
            None => {}
        }
        for (index, member) in self.members_beside(text).iter().enumerate() {
            out.extend((index > 0 || open != b"{").then_some(b','));
            out.extend_from_slice(member.as_bytes());
            out.push(b':');
            match record.zip(cells.get(index)).filter(|_| nulls.get(index) != Some(&true)) {
                Some((record, cell)) => record.push_json_cell(out, self.columns[index], cell)?,
                None => {
                    out.extend(stored_json.get(index).copied().flatten().unwrap_or("null").bytes())
                }
            }
        }
        out.extend_from_slice(if is_array { b"}" } else { b"}\n" });
        Ok(())
    }

    /// A later record may have a member that the first ones did not.
    fn members_beside(&self, text: &[u8]) -> Cow<'_, [String]> {
        let is_in_text = |member: &String| memchr::memmem::find(text, member.as_bytes()).is_some();
        let may_clash = text.contains(&b'\\') || self.members.iter().any(is_in_text);
        let record = may_clash.then(|| JsonRecord::parse(text)).flatten().unwrap_or_default();
        let own: HashSet<String> = record.names().map(String::from).collect();
        if own.is_empty() || !self.names.iter().any(|name| own.contains(name)) {
            return Cow::from(&self.members);
        }
        as_members(&told_apart(self.names.iter().map(String::as_str), &own, str::to_owned)).into()
    }
}

/// Gives each of `names` that is among `others` a name that nothing has. `others` are in the form
/// in which names are compared.
fn told_apart<'n>(
    names: impl Iterator<Item = &'n str> + Clone,
    others: &HashSet<String>,
    compared: fn(&str) -> String,
) -> Vec<String> {
    let mut taken: HashSet<_> = names.clone().map(compared).collect();
    let apart = |name: &str| {
        let mut name = name.to_owned();
        if others.contains(&compared(&name)) {
            while others.contains(&compared(&name)) || !taken.insert(compared(&name)) {
                name += CLASH_SUFFIX;
            }
        }
        name
    };
    names.map(apart).collect()
}

fn as_members(names: &[String]) -> Vec<String> {
    names.iter().map(|name| serde_json::Value::from(name.as_str()).to_string()).collect()
}
