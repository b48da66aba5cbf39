//! A table of any format, in one input or several, read a row at a time.

use std::io::{self, Read};
use std::{fmt, iter};

use crate::columns::{Column, Selection};
use crate::error::{Cause, Fault, printable};
use crate::input::{Input, Rows};
use crate::json::Json;
use crate::row::Record;
use crate::source::Reader;
use crate::text::spaces;
use crate::{Error, Format, Options, Row, words};

type Sources<'a> = Box<dyn Iterator<Item = (String, io::Result<Reader<'a>>)> + Send + 'a>;

/// A table being read. Its sources need no buffers of their own.
pub struct Table<'a> {
    options: Options,
    waiting: Sources<'a>,
    input: Input<'a>,
    /// The inputs so far, the open one last.
    parts: Vec<Part>,
    columns: Columns,
    /// Among the cells of the open input.
    selection: Selection,
    record: Record,
    /// The position before the open input's first line.
    base: u64,
    is_text: bool,
    has_ended: bool,
    /// Of the inputs that are closed.
    notes: Vec<String>,
}

struct Part {
    name: String,
    unit: &'static str,
    base: u64,
}

enum Columns {
    /// The first input's, and which of them are read.
    Named(Vec<String>, Selection),
    Json(Box<Json>),
}

impl<'a> Table<'a> {
    /// Reads the start of `source`. `name` appears in messages, and its extension is a hint.
    ///
    /// # Errors
    ///
    /// If the source is not a table, or lacks a column that the options name.
    pub fn new(source: impl Read + Send + 'a, name: &str, options: Options) -> Result<Self, Error> {
        Self::concat(iter::once((name.into(), Ok(source))), options)
    }

    /// Reads the rows of several named sources in turn, taking each only when its turn comes.
    ///
    /// Each may be saved in its own way and have its columns in its own order, but the first
    /// settles which columns there are. An empty source is passed over, with a note.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), for the first source that is not empty.
    pub fn concat<R: Read + Send + 'a>(
        sources: impl IntoIterator<Item = (String, io::Result<R>), IntoIter: Send + 'a>,
        options: Options,
    ) -> Result<Self, Error> {
        let boxed = |(name, source): (String, io::Result<R>)| {
            (name, source.map(|source| Box::new(source) as Reader))
        };
        let mut waiting: Sources = Box::new(sources.into_iter().map(boxed));
        let mut empty = Vec::new();
        let Some((name, input)) = open_next(&mut waiting, &options, &mut empty)? else {
            return Err(Error::new(
                empty.first().map_or("the input", String::as_str),
                Cause::Empty.into(),
            ));
        };
        let (columns, selection) = match input.column_names() {
            None => (Columns::Json(Box::new(Json::new(&options))), Selection::default()),
            Some(names) => {
                let selection = Selection::new(&names, &options)
                    .map_err(|cause| Error::new(&name, cause.into()))?;
                (Columns::Named(names, selection.clone()), selection)
            }
        };
        Ok(Self {
            options,
            waiting,
            parts: vec![Part { name, unit: input.unit(), base: 0 }],
            is_text: input.buffer.decoder.is_text(),
            input,
            columns,
            selection,
            record: Record::default(),
            base: 0,
            has_ended: false,
            notes: empty.iter().map(|name| empty_note(name)).collect(),
        })
    }

    /// The next row, or `None` at the end. Blank lines are no rows.
    ///
    /// # Errors
    ///
    /// If the row is malformed or the source fails. No rows follow an error.
    #[inline]
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>, Error> {
        loop {
            match self.advance() {
                Ok(true) => break,
                outcome => {
                    if !self.go_on(outcome.err())? {
                        return Ok(None);
                    }
                }
            }
        }
        let (record, buffer) = (&self.record, &self.input.buffer);
        let row = Row {
            line: record.line,
            position: self.base + record.line,
            text: record.text(buffer),
            cells: &record.cells,
            selection: &self.selection,
            written: record.is_regular.then(|| buffer.taken(record.written.clone())),
            has_key: !record.lacks_key,
        };
        if row.key().any(spaces::is_padded) {
            self.input.padded_keys.add(row.line);
        }
        Ok(Some(row))
    }

    #[inline(always)]
    fn advance(&mut self) -> Result<bool, Fault> {
        let (buffer, record) = (&mut self.input.buffer, &mut self.record);
        match (&mut self.input.rows, &mut self.columns) {
            _ if self.has_ended => Ok(false),
            (Rows::Delimited(rows), _) => {
                let has_row = rows.advance(buffer, record, &self.selection.keys)?;
                if has_row && record.lacks_key && !self.options.whole_rows {
                    let is_empty = |&&column: &&usize| record.cells[column].is_empty();
                    let column = self.selection.keys.iter().find(is_empty).expect("it lacks one");
                    return Err(Cause::MissingKey(rows.names[*column].clone()).at(record.line));
                }
                Ok(has_row)
            }
            (Rows::Json(stream), Columns::Json(json)) => {
                json.advance(stream, buffer, record, &mut self.selection)
            }
            (Rows::Json(_), _) => unreachable!("`admit` lets no JSON follow a table"),
            (Rows::Lines, _) => words::advance(buffer, record, self.options.trim),
            (Rows::Cdb(rows), _) => rows.advance(buffer, record),
            (Rows::Cdbmake(rows), _) => rows.advance(buffer, record),
        }
    }

    /// After an input has ended or failed, opens the next if there is one.
    #[cold]
    fn go_on(&mut self, fault: Option<Fault>) -> Result<bool, Error> {
        if std::mem::replace(&mut self.has_ended, true) {
            return Ok(false);
        }
        fault.map_or(Ok(()), |fault| Err(Error::new(self.name(), fault)))?;
        let mut empty = Vec::new();
        let next = open_next(&mut self.waiting, &self.options, &mut empty)?;
        self.notes.extend(empty.iter().map(|name| empty_note(name)));
        let Some((name, input)) = next else {
            let Columns::Json(json) = &self.columns else { return Ok(false) };
            return json
                .finish()
                .map(|()| false)
                .map_err(|cause| Error::new(&self.parts[0].name, cause.into()));
        };
        self.admit(&input).map_err(|cause| Error::new(&name, cause.into()))?;
        self.notes.extend(self.notes_of_input());
        self.base += std::mem::take(&mut self.record).line;
        self.parts.push(Part { name, unit: input.unit(), base: self.base });
        self.is_text &= input.buffer.decoder.is_text();
        (self.input, self.has_ended) = (input, false);
        Ok(true)
    }

    /// Finds the first input's columns in a later one.
    fn admit(&mut self, input: &Input) -> Result<(), Cause> {
        let first = self.parts[0].name.clone();
        match (&self.columns, input.column_names()) {
            (Columns::Json(_), None) => {}
            (Columns::Named(names, chosen), Some(found)) => {
                let loses_none = self.options.values.is_some() || found.len() == names.len();
                self.selection = (chosen.among(names, &found).filter(|_| loses_none))
                    .ok_or_else(|| Cause::OtherColumns { first, expected: names.clone(), found })?;
            }
            _ => return Err(Cause::OtherKind(first)),
        }
        Ok(())
    }

    /// The key and value columns, in the order in which to show them, and the key's in the order of
    /// its parts. For JSON they are complete after the last row.
    pub fn columns(&self) -> Vec<Column> {
        match &self.columns {
            Columns::Named(names, selection) => selection.columns(names),
            Columns::Json(json) => json.columns(),
        }
    }

    /// Whether each row's one field is a JSON object.
    pub fn has_json_records(&self) -> bool {
        matches!(self.columns, Columns::Json(_))
    }

    /// Whether all the rows so far are sure to be UTF-8. Those of cdb and binary input are not.
    pub fn is_text(&self) -> bool {
        self.is_text
    }

    /// The format of the input being read.
    pub fn format(&self) -> Format {
        self.input.format()
    }

    /// Its delimiter, if it has one.
    pub fn delimiter(&self) -> Option<u8> {
        let Rows::Delimited(rows) = &self.input.rows else { return None };
        Some(rows.dialect.delimiter)
    }

    /// The cells of its header, if it has one, just as they are.
    pub fn header(&self) -> Option<impl ExactSizeIterator<Item = &[u8]>> {
        let Rows::Delimited(rows) = &self.input.rows else { return None };
        (!rows.header.is_empty()).then(|| rows.header.iter().map(Vec::as_slice))
    }

    /// The name of the input that has a row's [`position`](Row::position), and the place there,
    /// such as `line 7` or `record 7`.
    pub fn locate(&self, position: u64) -> (&str, String) {
        let part = self.parts.iter().rfind(|part| part.base < position).unwrap_or(&self.parts[0]);
        (&part.name, format!("{} {}", part.unit, position - part.base))
    }

    /// What the user should know about how the rows so far were read. Each note names its input.
    pub fn notes(&self) -> Vec<String> {
        let of_json = match &self.columns {
            Columns::Json(json) => json.note().map(|note| format!("{}: {note}", self.name())),
            Columns::Named(..) => None,
        };
        let notes = self.notes.iter().cloned().chain(self.notes_of_input()).chain(of_json);
        notes.map(|note| printable(&note)).collect()
    }

    fn notes_of_input(&self) -> Vec<String> {
        self.input.notes().iter().map(|note| format!("{}: {note}", self.name())).collect()
    }

    fn name(&self) -> &str {
        &self.parts.last().expect("one input is open").name
    }
}

/// The names of the empty inputs before it go to `empty`.
fn open_next<'a>(
    waiting: &mut Sources<'a>,
    options: &Options,
    empty: &mut Vec<String>,
) -> Result<Option<(String, Input<'a>)>, Error> {
    for (name, source) in waiting {
        let source = source.map_err(|error| Cause::Open(error).into());
        match source.and_then(|source| Input::open(source, &name, options)) {
            Ok(input) => return Ok(Some((name, input))),
            Err(fault) if matches!(fault.cause(), Cause::Empty) => empty.push(name),
            Err(fault) => return Err(Error::new(&name, fault)),
        }
    }
    Ok(None)
}

fn empty_note(name: &str) -> String {
    format!("{name}: it is empty")
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("name", &self.name()).finish_non_exhaustive()
    }
}
