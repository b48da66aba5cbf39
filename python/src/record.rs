//! A stored value as fields, and those as a Python object.

use std::borrow::Cow;

use oneprobe::store::{Column, Schema, Store, Values};
use oneprobe_input::JsonRecord;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use crate::cell::Kind;
use crate::errors::{bad_value, store_error};

pub type Fields<'a> = Vec<Option<Cow<'a, [u8]>>>;

/// An open store, and what its schema says of every record.
#[pyclass(frozen, module = "oneprobe._native")]
pub struct Records {
    pub store: Store,
    pub value_columns: Vec<(String, Kind)>,
    key_kinds: Vec<Kind>,
    /// The one value column, if that is just the stored bytes.
    pub whole_value: Option<Kind>,
}

impl Records {
    pub fn new(store: Store) -> Self {
        let schema = store.schema();
        let columns = |keys| schema.columns().iter().filter(move |column| column.is_key() == keys);
        let named = |column: &Column| (column.name().to_owned(), Kind::of(column));
        let value_columns: Vec<_> = columns(false).map(named).collect();
        let whole_value = match value_columns[..] {
            [(_, kind)] if !schema.has_json_records() && !schema.is_nullable() => Some(kind),
            _ => None,
        };
        Self { value_columns, key_kinds: columns(true).map(Kind::of).collect(), whole_value, store }
    }

    fn schema(&self) -> &Schema {
        self.store.schema()
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.value_columns.iter().map(|(name, _)| name.as_str())
    }

    /// A JSON record's members come as the text that `oneprobe get` prints.
    pub fn fields<'a>(&self, value: &'a [u8]) -> PyResult<Fields<'a>> {
        if !self.schema().has_json_records() {
            let fields = self.schema().unpack_nullable(value).map_err(store_error)?;
            return Ok(fields.into_iter().map(|field| field.map(Cow::from)).collect());
        }
        let record = json_record(value)?;
        let members = record.json_of_each(self.names()).into_iter().zip(record.cells(self.names()));
        let field = |(json, cell): (Option<&str>, Cow<str>)| {
            json.filter(|&json| json != "null").map(|_| cell.into_owned().into_bytes().into())
        };
        Ok(members.map(field).collect())
    }

    pub fn key<'py>(&self, py: Python<'py>, key: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        let parts = self.schema().unpack_key(key).map_err(store_error)?;
        let objects =
            parts.iter().zip(&self.key_kinds).map(|(part, kind)| kind.to_object(py, part));
        match &objects.collect::<PyResult<Vec<_>>>()?[..] {
            [only] => Ok(only.clone()),
            objects => PyTuple::new(py, objects).map(Bound::into_any),
        }
    }

    /// `None` if the key is absent, and a list if a key may have several values.
    #[inline]
    pub fn answer<'py>(
        &self,
        py: Python<'py>,
        mut values: Values,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let object = |value: Result<Cow<[u8]>, _>| self.value(py, &value.map_err(store_error)?);
        if !self.store.is_multi_value() {
            return values.next().map(object).transpose();
        }
        let objects: Vec<_> = values.map(object).collect::<PyResult<_>>()?;
        (!objects.is_empty()).then(|| PyList::new(py, objects).map(Bound::into_any)).transpose()
    }

    #[inline]
    fn value<'py>(&self, py: Python<'py>, value: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        if let Some(kind) = self.whole_value {
            return kind.to_object(py, value);
        }
        match &self.objects(py, value)?[..] {
            [] => true.into_bound_py_any(py),
            [only] => only.into_bound_py_any(py),
            objects => {
                let row = PyDict::new(py);
                self.names()
                    .zip(objects)
                    .try_for_each(|(name, field)| row.set_item(name, field))?;
                Ok(row.into_any())
            }
        }
    }

    fn objects<'py>(
        &self,
        py: Python<'py>,
        value: &[u8],
    ) -> PyResult<Vec<Option<Bound<'py, PyAny>>>> {
        if self.schema().has_json_records() {
            let loads = py.import("json")?.getattr("loads")?;
            let members = json_record(value)?.json_of_each(self.names()).into_iter();
            return members.map(|json| json.map(|json| loads.call1((json,))).transpose()).collect();
        }
        let fields = self.fields(value)?.into_iter().zip(&self.value_columns);
        fields
            .map(|(field, (_, kind))| field.map(|field| kind.to_object(py, &field)).transpose())
            .collect()
    }
}

fn json_record(value: &[u8]) -> PyResult<JsonRecord<'_>> {
    JsonRecord::parse(value).ok_or_else(|| bad_value("a stored record is not a JSON object"))
}
