//! A stored record as plain text, a delimited row or JSON.

use std::borrow::Cow;

use anyhow::{Context, Result};
use oneprobe::store::{Column, Schema};
use oneprobe_input::JsonRecord;
use serde_json::Value;

use crate::cells::{Style, could_mislead};
use crate::terminal::quoted;

pub(crate) type Cells<'a> = Vec<Cow<'a, [u8]>>;

#[derive(Clone, Copy)]
pub(crate) struct Record<'a> {
    pub(crate) schema: &'a Schema,
    pub(crate) key: &'a [u8],
    pub(crate) value: &'a [u8],
}

#[inline]
pub(crate) fn value_count(schema: &Schema) -> usize {
    schema.columns().len() - schema.key_parts()
}

/// Whether a single value column is just the stored bytes.
#[inline]
pub(crate) fn is_value_as_stored(schema: &Schema) -> bool {
    !schema.has_json_records() && !schema.is_nullable()
}

impl<'a> Record<'a> {
    /// A single value column as it is, several as a CSV row, and for a set the key as `get` takes it.
    #[inline]
    pub(crate) fn plain(self, out: &mut Vec<u8>) -> Result<()> {
        match value_count(self.schema) {
            0 if self.schema.key_parts() == 1 => out.extend_from_slice(self.key),
            0 => match self.key_cells()? {
                parts if parts.iter().any(|part| part.contains(&b'\t')) => {
                    Style::exact(b'\t').push_row(out, parts, |_, _| false);
                }
                parts => out.extend(parts.join(&b'\t')),
            },
            1 if is_value_as_stored(self.schema) => out.extend_from_slice(self.value),
            1 => out.extend_from_slice(&self.value_cells()?[0]),
            _ => Style::exact(b',').push_row(out, self.value_cells()?, |_, _| false),
        }
        Ok(())
    }

    /// All the columns. A blank key has its first part quoted, which tells it from a missing one.
    pub(crate) fn delimited(self, out: &mut Vec<u8>, style: Style) -> Result<()> {
        let columns = self.schema.columns();
        let is_blank = self.key_cells()?.iter().all(|part| part.trim_ascii().is_empty());
        let blank_key = columns.iter().position(Column::is_key).filter(|_| is_blank);
        let is_delicate = |index, cell: &[u8]| {
            Some(index) == blank_key || (columns.len() == 1 && could_mislead(cell))
        };
        style.push_row(out, self.cells()?.map(|(_, cell)| cell), is_delicate);
        Ok(())
    }

    pub(crate) fn json(self, out: &mut Vec<u8>) -> Result<()> {
        if self.schema.has_json_records() {
            out.extend_from_slice(self.value);
            return Ok(());
        }
        let mut nulls = self.nulls()?.into_iter();
        for (index, (column, cell)) in self.cells()?.enumerate() {
            out.push(if index == 0 { b'{' } else { b',' });
            serde_json::to_writer(&mut *out, column.name())?;
            out.push(b':');
            if !column.is_key() && nulls.next() == Some(true) {
                out.extend_from_slice(b"null");
            } else {
                self.push_json_cell(out, column, &cell)?;
            }
        }
        out.push(b'}');
        Ok(())
    }

    /// Whether each value column is null. It is empty if none can be.
    pub(crate) fn nulls(self) -> Result<Vec<bool>> {
        if !self.schema.is_nullable() {
            return Ok(Vec::new());
        }
        Ok(self.schema.unpack_nullable(self.value)?.iter().map(Option::is_none).collect())
    }

    /// A string, unless the column is typed and JSON has the value: it lacks `NaN` and `inf`.
    pub(crate) fn push_json_cell(
        self,
        out: &mut Vec<u8>,
        column: &Column,
        cell: &[u8],
    ) -> Result<()> {
        let is_bare = |json| matches!(json, Value::Number(_) | Value::Bool(_));
        if column.scalar().is_some() && serde_json::from_slice(cell).is_ok_and(is_bare) {
            out.extend_from_slice(cell.trim_ascii());
            return Ok(());
        }
        let text = str::from_utf8(cell).ok().with_context(|| {
            format!(
                "column {:?} of the key {} is not UTF-8, so it cannot be JSON; \
                 dump --format cdbmake takes any bytes",
                column.name(),
                quoted(self.key)
            )
        })?;
        Ok(serde_json::to_writer(out, text)?)
    }

    fn cells(self) -> Result<impl Iterator<Item = (&'a Column, Cow<'a, [u8]>)>> {
        let (mut parts, mut values) =
            (self.key_cells()?.into_iter(), self.value_cells()?.into_iter());
        let with_cell = move |column: &'a Column| {
            Some((column, if column.is_key() { parts.next()? } else { values.next()? }))
        };
        Ok(self.schema.columns().iter().map_while(with_cell))
    }

    pub(crate) fn key_cells(self) -> Result<Cells<'a>> {
        Ok(self.schema.unpack_key(self.key)?)
    }

    pub(crate) fn value_cells(self) -> Result<Cells<'a>> {
        if !self.schema.has_json_records() {
            return Ok(self.schema.unpack(self.value)?.into_iter().map(Cow::from).collect());
        }
        let names =
            self.schema.columns().iter().filter(|column| !column.is_key()).map(Column::name);
        let bytes = |cell| match cell {
            Cow::Borrowed(text) => Cow::from(str::as_bytes(text)),
            Cow::Owned(text) => Cow::from(String::into_bytes(text)),
        };
        Ok(self.json_record()?.cells(names).into_iter().map(bytes).collect())
    }

    pub(crate) fn json_record(self) -> Result<JsonRecord<'a>> {
        JsonRecord::parse(self.value)
            .context("a stored record is not a JSON object; run oneprobe verify")
    }
}
