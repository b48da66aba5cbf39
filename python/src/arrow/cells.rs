//! An Arrow column as the bytes that a store keeps.

use std::io::Write;

use arrow_array::cast::AsArray;
use arrow_array::types::{Float32Type, Float64Type};
use arrow_array::{Array, downcast_integer_array};
use arrow_buffer::NullBuffer;
use arrow_schema::{DataType, Field};
use oneprobe::store::{Scalar, Schema};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::cell::Kind;

/// The columns of a table, or a lone column itself.
pub fn columns(field: &Field) -> Vec<&Field> {
    match field.data_type() {
        DataType::Struct(fields) if field.extension_type_name().is_none() => {
            fields.iter().map(AsRef::as_ref).collect()
        }
        _ => vec![field],
    }
}

/// An extension type is refused, since it would come back as the type that stores it.
pub fn kind_of(column: &Field) -> PyResult<Kind> {
    let (extension, data_type) = (column.extension_type_name(), column.data_type());
    kind_of_type(data_type).filter(|_| extension.is_none()).ok_or_else(|| {
        PyTypeError::new_err(format!(
            "the column {:?} has the type {}; \
             cast it to text, bytes, integers, floats or booleans, or leave it out",
            column.name(),
            extension.map_or(data_type.to_string(), String::from),
        ))
    })
}

fn kind_of_type(data_type: &DataType) -> Option<Kind> {
    use DataType::*;
    Some(Kind::Scalar(match data_type {
        Utf8 | LargeUtf8 | Utf8View | Null => return Some(Kind::Text),
        Binary | LargeBinary | BinaryView | FixedSizeBinary(_) => return Some(Kind::Bytes),
        Dictionary(_, values) => return kind_of_type(values),
        Boolean => Scalar::Bool,
        Int8 => Scalar::I8,
        Int16 => Scalar::I16,
        Int32 => Scalar::I32,
        Int64 => Scalar::I64,
        UInt8 => Scalar::U8,
        UInt16 => Scalar::U16,
        UInt32 => Scalar::U32,
        UInt64 => Scalar::U64,
        Float32 => Scalar::F32,
        Float64 => Scalar::F64,
        _ => return None,
    }))
}

/// A row's cell: in the array, or written to the buffer.
type Read<'a> = Box<dyn for<'b> Fn(usize, &'b mut Vec<u8>) -> Option<&'a [u8]> + 'a>;

/// Of a type that [`kind_of`] accepts.
pub struct Cells<'a> {
    read: Read<'a>,
    nulls: Option<NullBuffer>,
    buffer: Vec<u8>,
}

impl<'a> Cells<'a> {
    /// `outer` marks the null rows of the struct that has this column.
    pub fn new(array: &'a dyn Array, outer: Option<&NullBuffer>) -> Self {
        let nulls = NullBuffer::union(array.logical_nulls().as_ref(), outer);
        Self { read: reader(array), nulls, buffer: Vec::new() }
    }

    #[inline]
    pub fn get(&mut self, row: usize) -> Option<&[u8]> {
        if self.nulls.as_ref().is_some_and(|nulls| nulls.is_null(row)) {
            return None;
        }
        self.buffer.clear();
        Some((self.read)(row, &mut self.buffer).unwrap_or(&self.buffer))
    }
}

fn reader(array: &dyn Array) -> Read<'_> {
    macro_rules! lent {
        ($typed:expr) => {{
            let typed = $typed;
            Box::new(move |row, _| Some(typed.value(row).as_ref()))
        }};
    }
    macro_rules! shown {
        ($typed:expr) => {{
            let typed = $typed;
            Box::new(move |row, buffer| write!(buffer, "{:?}", typed.value(row)).ok().and(None))
        }};
    }
    downcast_integer_array! {
        array => Box::new(move |row, buffer| {
            buffer.extend_from_slice(itoa::Buffer::new().format(array.value(row)).as_bytes());
            None
        }),
        DataType::Utf8 => lent!(array.as_string::<i32>()),
        DataType::LargeUtf8 => lent!(array.as_string::<i64>()),
        DataType::Utf8View => lent!(array.as_string_view()),
        DataType::Binary => lent!(array.as_binary::<i32>()),
        DataType::LargeBinary => lent!(array.as_binary::<i64>()),
        DataType::BinaryView => lent!(array.as_binary_view()),
        DataType::FixedSizeBinary(_) => lent!(array.as_fixed_size_binary()),
        DataType::Boolean => shown!(array.as_boolean()),
        DataType::Float32 => shown!(array.as_primitive::<Float32Type>()),
        DataType::Float64 => shown!(array.as_primitive::<Float64Type>()),
        DataType::Dictionary(..) if !array.as_any_dictionary().values().is_empty() => {
            let dictionary = array.as_any_dictionary();
            let (places, read) = (dictionary.normalized_keys(), reader(dictionary.values()));
            Box::new(move |row, buffer| read(places[row], buffer))
        }
        // Every row is null.
        _ => Box::new(|_, _| None),
    }
}

/// The key columns of a chunk.
pub struct KeyCells<'a>(Vec<Cells<'a>>);

impl<'a> KeyCells<'a> {
    pub fn new(parts: impl IntoIterator<Item = &'a dyn Array>, outer: Option<&NullBuffer>) -> Self {
        Self(parts.into_iter().map(|part| Cells::new(part, outer)).collect())
    }

    /// Appends the row's key, and returns whether it has one. A null part makes it null.
    #[inline]
    pub fn push(&mut self, row: usize, key: &mut Vec<u8>) -> bool {
        let mut is_whole = true;
        let parts = self.0.iter_mut().map(|part| {
            let part = part.get(row);
            is_whole &= part.is_some();
            part.unwrap_or_default()
        });
        Schema::pack_key(parts, key);
        is_whole
    }
}
