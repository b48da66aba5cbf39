//! One input: its layers, from the bytes up to the reader of its format.

use crate::buffer::Buffer;
use crate::cdb::{self, Cdb};
use crate::cdbmake::Cdbmake;
use crate::delimited::Delimited;
use crate::detect::{self, TextFormat};
use crate::error::{Cause, Fault};
use crate::row::Occurrences;
use crate::source::{Reader, Source};
use crate::text::{Choice, Decoder};
use crate::{Format, Options, foreign, json, words};

pub(crate) struct Input<'a> {
    pub(crate) buffer: Buffer<'a>,
    pub(crate) rows: Rows,
    pub(crate) padded_keys: Occurrences,
    notes: Vec<String>,
}

pub(crate) enum Rows {
    Delimited(Box<Delimited>),
    Json(json::Stream),
    Lines,
    Cdb(Cdb),
    Cdbmake(Cdbmake),
}

impl<'a> Input<'a> {
    pub(crate) fn open(reader: Reader<'a>, name: &str, options: &Options) -> Result<Self, Fault> {
        let (choice, extension) =
            (Choice::of(options.encoding.as_deref())?, detect::extension(name));
        let source = Source::open(reader)?;
        let binary_format = detect::binary_format(source.head(), &extension, options);
        let is_taken_as_it_is = choice == Choice::Binary && options.format.is_some();
        if !is_taken_as_it_is && !cdb::begins(source.head()) {
            foreign::refuse_by_signature(source.head(), &extension)?;
        }
        let mut notes = Vec::new();
        if binary_format.is_some() && (matches!(choice, Choice::Named(_)) || options.trim) {
            notes.push(
                "cdb keys and values were kept as bytes; --encoding and --trim do not apply".into(),
            );
        }
        let decoder = Decoder::new(source, binary_format.map_or(choice, |_| Choice::Binary))?;
        let mut buffer = Buffer::new(decoder, options.max_record);
        if binary_format != Some(Format::Cdb) {
            skip_lines(&mut buffer, options.skip.unwrap_or(0))?;
        }
        let rows = match binary_format {
            Some(Format::Cdb) => Rows::Cdb(Cdb::open(&mut buffer)?),
            Some(_) => Rows::Cdbmake(Cdbmake::default()),
            None => match detect::text_format(&mut buffer, &extension, options, &mut notes)? {
                TextFormat::Delimited(shape) => {
                    Rows::Delimited(Box::new(Delimited::open(&mut buffer, shape, options)?))
                }
                TextFormat::Json(format) => {
                    Rows::Json(json::Stream::open(&mut buffer, format, options)?)
                }
                TextFormat::Lines => Rows::Lines,
                TextFormat::Cdbmake => Rows::Cdbmake(Cdbmake::default()),
            },
        };
        Ok(Self { buffer, rows, padded_keys: Occurrences::default(), notes })
    }

    pub(crate) fn format(&self) -> Format {
        match &self.rows {
            Rows::Delimited(rows) if rows.dialect.delimiter == b'\t' => Format::Tsv,
            Rows::Delimited(_) => Format::Csv,
            Rows::Json(stream) => stream.format(),
            Rows::Lines => Format::Lines,
            Rows::Cdb(_) => Format::Cdb,
            Rows::Cdbmake(_) => Format::Cdbmake,
        }
    }

    /// `None` for JSON, whose records name their own members.
    pub(crate) fn column_names(&self) -> Option<Vec<String>> {
        match &self.rows {
            Rows::Delimited(rows) => Some(rows.names.clone()),
            Rows::Json(_) => None,
            Rows::Lines => Some(words::COLUMNS.map(String::from).into()),
            Rows::Cdb(_) | Rows::Cdbmake(_) => Some(cdb::COLUMNS.map(String::from).into()),
        }
    }

    /// What the numbers of its rows count.
    pub(crate) fn unit(&self) -> &'static str {
        match &self.rows {
            Rows::Cdb(_) | Rows::Json(json::Stream { is_one_line: true, .. }) => "record",
            _ => "line",
        }
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        let mut notes: Vec<_> =
            self.buffer.decoder.note().into_iter().chain(self.notes.clone()).collect();
        match &self.rows {
            Rows::Delimited(rows) => notes.extend(rows.notes()),
            Rows::Json(stream) => notes.extend(stream.note()),
            Rows::Cdbmake(rows) => notes.extend(rows.note()),
            Rows::Lines | Rows::Cdb(_) => {}
        }
        if !matches!(self.rows, Rows::Cdb(_) | Rows::Cdbmake(_)) {
            let outcome = "keys are exact, and --trim removes such spaces";
            notes.extend(self.padded_keys.note_by(
                self.unit(),
                "has a space around its key",
                outcome,
            ));
        }
        notes
    }
}

fn skip_lines(buffer: &mut Buffer, count: u64) -> Result<(), Fault> {
    for _ in 0..count {
        let (_, len) = buffer.next_line()?.ok_or(Cause::AllSkipped(count))?;
        buffer.take(len, 1);
    }
    Ok(())
}
