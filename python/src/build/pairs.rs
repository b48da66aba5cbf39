//! Rows from pairs of Python objects. The first pair settles the columns.

use std::borrow::Cow;

use oneprobe::store::{Builder, Column, Scalar, Schema};
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList, PyTuple};

use super::Settings;
use crate::cell::{self, Kind};
use crate::errors::{bad_value, store_error};

type Objects<'py> = Vec<Bound<'py, PyAny>>;

/// A column, whose kind is that of its first field that is not `None`.
struct Inferred {
    name: String,
    kind: Option<Kind>,
    has_negatives: bool,
}

impl Inferred {
    fn named(names: Vec<String>) -> Vec<Self> {
        names.into_iter().map(|name| Self { name, kind: None, has_negatives: false }).collect()
    }

    fn field<'a>(
        &mut self,
        object: &'a Bound<PyAny>,
        row: usize,
    ) -> PyResult<Option<Cow<'a, [u8]>>> {
        const SIGNED: Kind = Kind::Scalar(Scalar::I64);
        const UNSIGNED: Kind = Kind::Scalar(Scalar::U64);
        let name = &self.name;
        let refuse = |problem: &str| -> PyResult<_> {
            let found = cell::type_name(object);
            Err(PyTypeError::new_err(format!(
                "{name:?} of row {row} has the type {found}, {problem}"
            )))
        };
        let Some((kind, bytes)) = cell::of_object(object)? else {
            if cell::is_missing(object) {
                return Ok(None);
            }
            return refuse("not str, bytes, int, float or bool");
        };
        self.kind = match (self.kind.unwrap_or(kind), kind) {
            (_, Kind::Text) if object.is_instance_of::<PyInt>() => None,
            (SIGNED, UNSIGNED) | (UNSIGNED, SIGNED) => Some(UNSIGNED),
            (earlier, _) if earlier == kind => Some(kind),
            _ => return refuse("unlike earlier rows"),
        };
        self.has_negatives |= kind == SIGNED && bytes.starts_with(b"-");
        if self.kind.is_none() || self.kind == Some(UNSIGNED) && self.has_negatives {
            let message = format!("with row {row}, the integers of {name:?} do not fit in 64 bits");
            return Err(PyOverflowError::new_err(message));
        }
        Ok(Some(bytes))
    }

    fn declare(&self, column: fn(String) -> Column) -> Column {
        self.kind.unwrap_or(Kind::Text).declare(column(self.name.clone()))
    }
}

struct Columns {
    keys: Vec<Inferred>,
    values: Vec<Inferred>,
    /// A dict may then have other members too.
    are_values_chosen: bool,
}

impl Columns {
    fn new(first: Option<&[Bound<PyAny>; 2]>, settings: &Settings) -> PyResult<Self> {
        let keys = match first.and_then(|[key, _]| key.cast::<PyTuple>().ok()) {
            Some(parts) => (1..=parts.len()).map(|number| format!("key_{number}")).collect(),
            None => vec!["key".into()],
        };
        let values =
            match (&settings.value, first.and_then(|[_, value]| value.cast::<PyDict>().ok())) {
                (Some(names), _) => names.clone(),
                (None, Some(row)) => row.keys().extract()?,
                (None, None) => vec!["value".into()],
            };
        let keys = settings.key.clone().unwrap_or(keys);
        let mut names = std::collections::HashSet::new();
        if let Some(name) = keys.iter().chain(&values).find(|&name| !names.insert(name)) {
            return Err(bad_value(format!("two columns are named {name:?}; pass key or value")));
        }
        let are_values_chosen = settings.value.is_some();
        Ok(Self { keys: Inferred::named(keys), values: Inferred::named(values), are_values_chosen })
    }

    fn key_parts<'py>(&self, key: &Bound<'py, PyAny>, row: usize) -> PyResult<Objects<'py>> {
        match (self.keys.len(), key.cast::<PyTuple>()) {
            (count, Ok(parts)) if parts.len() == count => Ok(parts.iter().collect()),
            (1, _) => Ok(vec![key.clone()]),
            (count, _) => Err(bad_value(format!("the key of row {row} is not a tuple of {count}"))),
        }
    }

    fn value_parts<'py>(&self, value: &Bound<'py, PyAny>, row: usize) -> PyResult<Objects<'py>> {
        let wrong = || {
            let names = Vec::from_iter(self.values.iter().map(|column| &column.name));
            bad_value(format!("the value of row {row} is not a dict of {names:?}"))
        };
        match (self.values.len(), value.cast::<PyDict>()) {
            (count, Ok(members)) if self.are_values_chosen || members.len() == count => self
                .values
                .iter()
                .map(|column| members.get_item(&column.name)?.ok_or_else(wrong))
                .collect(),
            (0, Err(_)) if self.are_values_chosen => Ok(Vec::new()),
            (1, Err(_)) => Ok(vec![value.clone()]),
            _ => Err(wrong()),
        }
    }

    /// Returns whether the value needs a nullable schema.
    fn pack(
        &mut self,
        pair: &[Bound<PyAny>; 2],
        row: usize,
        [key, value]: &mut [Vec<u8>; 2],
    ) -> PyResult<bool> {
        let (key_parts, value_parts) =
            (self.key_parts(&pair[0], row)?, self.value_parts(&pair[1], row)?);
        let parts = self.keys.iter_mut().zip(&key_parts).map(|(column, part)| {
            let part = column.field(part, row)?;
            column.kind.map(|kind| kind.check_for_key(&column.name)).transpose()?;
            part.ok_or_else(|| bad_value(format!("the key of row {row} is None")))
        });
        Schema::pack_key(parts.collect::<PyResult<Vec<_>>>()?, key);
        let fields =
            self.values.iter_mut().zip(&value_parts).map(|(column, part)| column.field(part, row));
        Ok(Schema::pack_nullable(fields.collect::<PyResult<Vec<_>>>()?, value))
    }
}

pub fn insert(pairs: &Bound<PyAny>, settings: &Settings) -> PyResult<(Builder, Schema)> {
    let mut builder = settings.start()?;
    let mut pairs =
        pairs.try_iter()?.enumerate().map(|(row, pair)| as_pair(&pair?, row)).peekable();
    let mut columns = Columns::new(pairs.peek().and_then(|pair| pair.as_ref().ok()), settings)?;
    let (mut packed, mut is_nullable) = ([Vec::new(), Vec::new()], false);
    for (row, pair) in pairs.enumerate() {
        let pair = pair?;
        is_nullable |= columns.pack(&pair, row, &mut packed)?;
        builder.insert(&packed[0], &packed[1]).map_err(store_error)?;
        packed.iter_mut().for_each(Vec::clear);
        pair[0].py().check_signals()?;
    }
    let keys = columns.keys.iter().map(|column| column.declare(Column::key));
    let values = columns.values.iter().map(|column| column.declare(Column::value));
    let schema = Schema::new(keys.chain(values)).map_err(store_error)?;
    Ok((builder, if is_nullable { schema.nullable() } else { schema }))
}

/// Not any sequence, since a string of two letters is one.
fn as_pair<'py>(pair: &Bound<'py, PyAny>, row: usize) -> PyResult<[Bound<'py, PyAny>; 2]> {
    if !(pair.is_instance_of::<PyTuple>() || pair.is_instance_of::<PyList>()) || pair.len()? != 2 {
        return Err(PyTypeError::new_err(format!("row {row} is not a pair of a key and a value")));
    }
    Ok([pair.get_item(0)?, pair.get_item(1)?])
}
