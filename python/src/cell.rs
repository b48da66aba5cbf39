//! One field: its type, and its bytes to and from a Python object.

use std::borrow::Cow;
use std::str::FromStr;

use oneprobe::store::{Column, Scalar};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyByteArray, PyBytes, PyFloat, PyInt, PyString};
use pyo3::{IntoPyObjectExt, intern};

use crate::errors::bad_value;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Text,
    Bytes,
    Scalar(Scalar),
}

impl Kind {
    pub fn of(column: &Column) -> Self {
        let untyped = if column.is_text() { Self::Text } else { Self::Bytes };
        column.scalar().map_or(untyped, Self::Scalar)
    }

    pub fn declare(self, column: Column) -> Column {
        match self {
            Self::Text => column.text(),
            Self::Bytes => column,
            Self::Scalar(scalar) => column.typed(scalar),
        }
    }

    /// Equal floats may be written differently, and `NaN` equals nothing.
    pub fn check_for_key(self, name: &str) -> PyResult<()> {
        if let Self::Scalar(Scalar::F32 | Scalar::F64) = self {
            let message = format!("the key {name:?} holds floats; make them integers or text");
            return Err(PyTypeError::new_err(message));
        }
        Ok(())
    }

    #[inline]
    pub fn to_object<'py>(self, py: Python<'py>, cell: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        match self {
            Self::Text => PyString::from_bytes(py, cell).map(Bound::into_any),
            Self::Bytes => Ok(PyBytes::new(py, cell).into_any()),
            Self::Scalar(Scalar::Bool) => parse::<bool>(cell)?.into_bound_py_any(py),
            Self::Scalar(Scalar::F32) => parse::<f32>(cell)?.into_bound_py_any(py),
            Self::Scalar(Scalar::F64) => parse::<f64>(cell)?.into_bound_py_any(py),
            Self::Scalar(Scalar::U64) => parse::<u64>(cell)?.into_bound_py_any(py),
            Self::Scalar(_) => parse::<i64>(cell)?.into_bound_py_any(py),
        }
    }
}

#[inline]
pub fn parse<T: FromStr>(cell: &[u8]) -> PyResult<T> {
    str::from_utf8(cell).ok().and_then(|text| text.parse().ok()).ok_or_else(|| {
        let start = cell[..cell.len().min(100)].escape_ascii();
        bad_value(format!("the stored field \"{start}\" is not of its column's type"))
    })
}

/// `None` if a store has no such type. An integer is `U64` only if it is too large for `I64`.
#[inline]
pub fn of_object<'a>(object: &'a Bound<PyAny>) -> PyResult<Option<(Kind, Cow<'a, [u8]>)>> {
    if let Ok(text) = object.cast::<PyString>() {
        return Ok(Some((Kind::Text, text.to_str()?.as_bytes().into())));
    }
    if let Ok(bytes) = object.cast::<PyBytes>() {
        return Ok(Some((Kind::Bytes, bytes.as_bytes().into())));
    }
    if object.is_none() {
        return Ok(None);
    }
    if let Ok(bytes) = object.cast::<PyByteArray>() {
        return Ok(Some((Kind::Bytes, bytes.to_vec().into())));
    }
    let (scalar, text) = if let Ok(truth) = object.cast::<PyBool>() {
        (Scalar::Bool, truth.is_true().to_string())
    } else if let Ok(float) = object.cast::<PyFloat>() {
        (Scalar::F64, format!("{:?}", float.value()))
    } else if is_numpy_truth_or_float(object)? {
        // Ahead of the integers, since before NumPy 2.3 its booleans convert to them.
        let plain = object.call_method0("item")?;
        return Ok(of_object(&plain)?.map(|(kind, bytes)| (kind, bytes.into_owned().into())));
    } else if let Ok(integer) = object.extract::<i64>() {
        (Scalar::I64, integer.to_string())
    } else if let Ok(integer) = object.extract::<u64>() {
        (Scalar::U64, integer.to_string())
    } else if object.is_instance_of::<PyInt>() {
        // It can still be looked up among keys of text.
        return Ok(Some((Kind::Text, object.str()?.to_str()?.as_bytes().to_vec().into())));
    } else {
        return Ok(None);
    };
    Ok(Some((Kind::Scalar(scalar), text.into_bytes().into())))
}

fn is_numpy_truth_or_float(object: &Bound<PyAny>) -> PyResult<bool> {
    const NAMES: [&str; 4] = ["numpy.bool", "numpy.bool_", "numpy.float16", "numpy.float32"];
    // Integers are common keys, and are spared the slower look at the name.
    let is_rational =
        object.is_instance_of::<PyInt>() || object.hasattr(intern!(object.py(), "denominator"))?;
    Ok(!is_rational && NAMES.contains(&&*type_name(object)))
}

/// `None`, or the `NA` of pandas.
pub fn is_missing(object: &Bound<PyAny>) -> bool {
    object.is_none() || type_name(object).ends_with(".NAType")
}

pub fn type_name(object: &Bound<PyAny>) -> String {
    object.get_type().fully_qualified_name().map(|name| name.to_string()).unwrap_or_default()
}
