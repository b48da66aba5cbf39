//! Rows from an Arrow table, without a Python object for any.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, Int32Array, StructArray};
use arrow_schema::{DataType, Fields};
use oneprobe::store::{Column, Schema, shard_of};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::{Settings, Summary, finish, row_number};
use crate::arrow::{Cells, Exported, KeyCells, Stream, kind_of};
use crate::errors::{bad_value, store_error};
use crate::interrupt::Signals;

/// Places among a table's columns.
struct Selection {
    keys: Vec<usize>,
    values: Vec<usize>,
    schema: Schema,
}

impl Selection {
    fn new(table: &DataType, settings: &Settings) -> PyResult<Self> {
        let DataType::Struct(fields) = table else {
            return Err(PyTypeError::new_err("the source is one column; make a table of it"));
        };
        let places = |names: &Vec<String>| names.iter().map(|name| place(fields, name)).collect();
        let keys: Vec<_> =
            settings.key.as_ref().map_or(Ok(Vec::from_iter((0..fields.len()).take(1))), places)?;
        let others = (0..fields.len()).filter(|at| !keys.contains(at)).collect();
        let values: Vec<_> = settings.value.as_ref().map_or(Ok(others), places)?;

        let mut chosen: Vec<_> = keys.iter().chain(&values).copied().collect();
        // The order of the source, unless the caller gave another.
        if keys.is_sorted() && values.is_sorted() {
            chosen.sort_unstable();
        }
        let mut names = std::collections::HashSet::new();
        let column = |at: usize| {
            let (name, is_key) = (fields[at].name(), keys.contains(&at));
            if !names.insert(name) {
                return Err(bad_value(format!(
                    "the column {name:?} is there, or is chosen, twice"
                )));
            }
            let kind = kind_of(&fields[at])?;
            is_key.then(|| kind.check_for_key(name)).transpose()?;
            Ok(kind.declare(if is_key { Column::key(name) } else { Column::value(name) }))
        };
        let columns: Vec<_> = chosen.into_iter().map(column).collect::<PyResult<_>>()?;
        Ok(Self { keys, values, schema: Schema::new(columns).map_err(store_error)? })
    }

    fn key_cells<'a>(&self, chunk: &'a StructArray) -> KeyCells<'a> {
        KeyCells::new(self.keys.iter().map(|&at| chunk.column(at).as_ref()), chunk.nulls())
    }
}

fn place(fields: &Fields, name: &str) -> PyResult<usize> {
    fields.find(name).map(|(at, _)| at).ok_or_else(|| {
        let names = Vec::from_iter(fields.iter().map(|field| field.name()));
        bad_value(format!("there is no column {name:?}; the columns are {names:?}"))
    })
}

pub fn build(mut stream: Stream, settings: &Settings) -> PyResult<Summary> {
    let selection = Selection::new(stream.field.data_type(), settings)?;
    let (mut builder, mut signals) = (settings.start()?, Signals::new());
    // Shards that are built apart must agree, whichever of them gets the nulls.
    let mut is_nullable = settings.shard.is_some() && !selection.values.is_empty();
    let (mut key, mut value, mut line) = (Vec::new(), Vec::new(), 0);
    while let Some(chunk) = stream.next_chunk()? {
        let chunk = chunk.as_struct();
        let mut keys = selection.key_cells(chunk);
        let mut fields =
            Vec::from_iter(selection.values.iter().map(|&at| Cells::new(chunk.column(at), None)));
        for row in 0..chunk.len() {
            line += 1;
            if !keys.push(row, &mut key) {
                return Err(bad_value(format!("the key of {} is null", row_number(line))));
            }
            is_nullable |=
                Schema::pack_nullable(fields.iter_mut().map(|field| field.get(row)), &mut value);
            builder.insert(&key, &value).map_err(store_error)?;
            key.clear();
            value.clear();
            signals.tick()?;
        }
        signals.check()?;
    }
    let schema = selection.schema;
    finish(builder, if is_nullable { schema.nullable() } else { schema }, row_number)
}

/// The shard of each row of a table. It also checks the settings against the columns.
#[pyfunction]
pub fn shard_column(table: &Bound<PyAny>, settings: Settings) -> PyResult<Exported> {
    let mut stream = Stream::of(table)?;
    let selection = Selection::new(stream.field.data_type(), &settings)?;
    let count = settings
        .shards
        .filter(|&count| count > 0)
        .ok_or_else(|| bad_value("there are no shards"))?;
    let (mut shards, mut key) = (Vec::new(), Vec::new());
    while let Some(chunk) = stream.next_chunk()? {
        let mut keys = selection.key_cells(chunk.as_struct());
        for row in 0..chunk.len() {
            key.clear();
            if !keys.push(row, &mut key) {
                return Err(bad_value("a key is null; filter such rows out"));
            }
            shards.push(shard_of(&key, count) as i32);
        }
    }
    Ok(Exported(Arc::new(Int32Array::from(shards))))
}
