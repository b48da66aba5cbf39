//! A Python object as the key to look up.

use std::borrow::Cow;

use oneprobe::store::{Scalar, Schema};
use pyo3::exceptions::{PyTypeError, PyUnicodeEncodeError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};

use crate::cell::{self, Kind};

/// `None` for a missing value, which no key equals. An object of another type is an error, since it
/// may well stand for a key, as 5.0 does for 5.
#[inline]
pub fn packed<'a>(key: &'a Bound<PyAny>, schema: &Schema) -> PyResult<Option<Cow<'a, [u8]>>> {
    let usual = key.cast_exact::<PyString>().ok().filter(|_| schema.key_parts() == 1);
    match usual.and_then(|text| text.to_str().ok()) {
        Some(text) => Ok(Some(text.as_bytes().into())),
        None => packed_otherwise(key, schema.key_parts()),
    }
}

fn packed_otherwise<'a>(key: &'a Bound<PyAny>, count: usize) -> PyResult<Option<Cow<'a, [u8]>>> {
    let wrong =
        |found| PyTypeError::new_err(format!("the store's key has {count} columns, not {found}"));
    if !(key.is_instance_of::<PyTuple>() || key.is_instance_of::<PyList>()) {
        let only = part(key)?;
        return if count == 1 || only.is_none() { Ok(only) } else { Err(wrong(1)) };
    }
    let parts: Vec<_> = key.try_iter()?.collect::<PyResult<_>>()?;
    if parts.len() != count {
        return Err(wrong(parts.len()));
    }
    let parts: Option<Vec<_>> = parts.iter().map(part).collect::<PyResult<_>>()?;
    Ok(parts.map(|parts| {
        let mut packed = Vec::new();
        Schema::pack_key(parts, &mut packed);
        packed.into()
    }))
}

fn part<'a>(part: &'a Bound<PyAny>) -> PyResult<Option<Cow<'a, [u8]>>> {
    match cell::of_object(part) {
        Ok(Some((Kind::Scalar(Scalar::F64), text))) if *text == *b"NaN" => Ok(None),
        Ok(None) if cell::is_missing(part) => Ok(None),
        Ok(Some((Kind::Scalar(Scalar::F64), _)) | None) => Err(PyTypeError::new_err(format!(
            "a key is a str, bytes, int or bool, not a {}",
            cell::type_name(part)
        ))),
        Err(error) if error.is_instance_of::<PyUnicodeEncodeError>(part.py()) => Ok(None),
        cell => Ok(cell?.map(|(_, bytes)| bytes)),
    }
}
