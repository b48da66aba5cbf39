//! Looks up an Arrow column, and answers with another.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{ArrayRef, ListArray, StructArray};
use arrow_buffer::{NullBufferBuilder, OffsetBuffer};
use arrow_schema::Field;
use oneprobe::store::{Scalar, Values};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::cells::columns;
use super::output::{self, Output};
use super::{Exported, KeyCells, Stream, kind_of};
use crate::cell::Kind;
use crate::errors::{bad_value, store_error};
use crate::interrupt::Signals;
use crate::record::Records;

/// Their packed keys stay in the cache.
const KEYS_A_BATCH: usize = 1 << 12;

/// A key of several parts is a struct.
pub fn answers(records: &Records, mut keys: Stream) -> PyResult<Exported> {
    check_keys(&keys.field, records.store.schema().key_parts())?;
    let (mut answers, mut signals) = (Answers::new(records), Signals::new());
    let (mut packed, mut places) = (Vec::new(), Vec::new());
    while let Some(chunk) = keys.next_chunk()? {
        let mut cells = match chunk.as_struct_opt() {
            Some(parts) => KeyCells::new(parts.columns().iter().map(AsRef::as_ref), chunk.nulls()),
            None => KeyCells::new([chunk.as_ref()], None),
        };
        for first in (0..chunk.len()).step_by(KEYS_A_BATCH) {
            packed.clear();
            places.clear();
            places.extend((first..chunk.len().min(first + KEYS_A_BATCH)).map(|row| {
                let start = packed.len();
                (cells.push(row, &mut packed), start..packed.len())
            }));
            let found =
                records.store.get_all_many(places.iter().map(|(_, place)| &packed[place.clone()]));
            for (values, (is_key, _)) in found.zip(&places) {
                answers.push(Some(values.map_err(store_error)?).filter(|_| *is_key))?;
            }
            signals.check()?;
        }
    }
    answers.into_array().map(Exported)
}

fn check_keys(keys: &Field, expected: usize) -> PyResult<()> {
    let parts = columns(keys);
    if parts.len() != expected {
        let message = format!("the store's key has {expected} columns, not {}", parts.len());
        return Err(PyTypeError::new_err(message));
    }
    parts.into_iter().try_for_each(|part| kind_of(part)?.check_for_key(part.name()))
}

struct Answers<'a> {
    records: &'a Records,
    /// A set has one, which is true for each key that it has.
    columns: Vec<Box<dyn Output>>,
    found: NullBufferBuilder,
    /// Where each key's values end, if a key may have several.
    list_ends: Option<Vec<i32>>,
}

impl<'a> Answers<'a> {
    fn new(records: &'a Records) -> Self {
        let kinds = records.value_columns.iter().map(|&(_, kind)| kind);
        let truth = records.value_columns.is_empty().then_some(Kind::Scalar(Scalar::Bool));
        Self {
            records,
            columns: kinds.chain(truth).map(output::of_kind).collect(),
            found: NullBufferBuilder::new(0),
            list_ends: records.store.is_multi_value().then(|| vec![0]),
        }
    }

    #[inline]
    fn push(&mut self, values: Option<Values>) -> PyResult<()> {
        let mut count = 0usize;
        for value in values.into_iter().flatten() {
            self.push_value(&value.map_err(store_error)?)?;
            count += 1;
        }
        self.found.append(count > 0);
        match &mut self.list_ends {
            Some(ends) => {
                let end = i32::try_from(ends[ends.len() - 1] as usize + count);
                ends.push(
                    end.map_err(|_| bad_value("the keys have over 2^31 values; give fewer"))?,
                );
            }
            None if count == 0 => {
                self.columns.iter_mut().try_for_each(|column| column.push(None))?
            }
            None => {}
        }
        Ok(())
    }

    #[inline]
    fn push_value(&mut self, value: &[u8]) -> PyResult<()> {
        if self.records.whole_value.is_some() {
            return self.columns[0].push(Some(value));
        }
        if self.records.value_columns.is_empty() {
            return self.columns[0].push(Some(b"true"));
        }
        let fields = self.records.fields(value)?;
        self.columns
            .iter_mut()
            .zip(&fields)
            .try_for_each(|(column, field)| column.push(field.as_deref()))
    }

    fn into_array(mut self) -> PyResult<ArrayRef> {
        let found = self.found.finish();
        let mut columns: Vec<_> =
            self.columns.into_iter().map(Output::into_array).collect::<PyResult<_>>()?;
        let values: ArrayRef = if columns.len() == 1 {
            columns.remove(0)
        } else {
            let named = self.records.value_columns.iter().zip(&columns);
            let fields =
                named.map(|((name, _), column)| Field::new(name, column.data_type().clone(), true));
            let nulls = found.clone().filter(|_| self.list_ends.is_none());
            Arc::new(StructArray::new(fields.collect(), columns, nulls))
        };
        let Some(ends) = self.list_ends else { return Ok(values) };
        let item = Field::new_list_field(values.data_type().clone(), true);
        Ok(Arc::new(ListArray::new(item.into(), OffsetBuffer::new(ends.into()), values, found)))
    }
}
