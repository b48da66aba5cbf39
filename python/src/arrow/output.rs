//! Stored fields as an Arrow column.

use std::str::FromStr;
use std::sync::Arc;

use arrow_array::builder::{BooleanBuilder, PrimitiveBuilder};
use arrow_array::types::*;
use arrow_array::{ArrayRef, GenericBinaryArray, GenericStringArray, OffsetSizeTrait};
use arrow_buffer::{NullBufferBuilder, OffsetBuffer};
use oneprobe::store::Scalar;
use pyo3::PyResult;

use crate::cell::{Kind, parse};
use crate::errors::bad_value;

pub trait Output {
    fn push(&mut self, field: Option<&[u8]>) -> PyResult<()>;
    fn into_array(self: Box<Self>) -> PyResult<ArrayRef>;
}

pub fn of_kind(kind: Kind) -> Box<dyn Output> {
    fn numbers<T: ArrowPrimitiveType<Native: FromStr>>() -> Box<dyn Output> {
        Box::new(PrimitiveBuilder::<T>::new())
    }
    match kind {
        Kind::Scalar(Scalar::Bool) => Box::new(BooleanBuilder::new()),
        Kind::Scalar(Scalar::I8) => numbers::<Int8Type>(),
        Kind::Scalar(Scalar::I16) => numbers::<Int16Type>(),
        Kind::Scalar(Scalar::I32) => numbers::<Int32Type>(),
        Kind::Scalar(Scalar::I64) => numbers::<Int64Type>(),
        Kind::Scalar(Scalar::U8) => numbers::<UInt8Type>(),
        Kind::Scalar(Scalar::U16) => numbers::<UInt16Type>(),
        Kind::Scalar(Scalar::U32) => numbers::<UInt32Type>(),
        Kind::Scalar(Scalar::U64) => numbers::<UInt64Type>(),
        Kind::Scalar(Scalar::F32) => numbers::<Float32Type>(),
        Kind::Scalar(Scalar::F64) => numbers::<Float64Type>(),
        _ => Box::new(Strings {
            is_text: kind != Kind::Bytes,
            bytes: Vec::new(),
            offsets: vec![0],
            nulls: NullBufferBuilder::new(0),
        }),
    }
}

impl<T: ArrowPrimitiveType<Native: FromStr>> Output for PrimitiveBuilder<T> {
    fn push(&mut self, field: Option<&[u8]>) -> PyResult<()> {
        field.map(parse).transpose().map(|number| self.append_option(number))
    }

    fn into_array(mut self: Box<Self>) -> PyResult<ArrayRef> {
        Ok(Arc::new(self.finish()))
    }
}

impl Output for BooleanBuilder {
    fn push(&mut self, field: Option<&[u8]>) -> PyResult<()> {
        field.map(parse).transpose().map(|truth| self.append_option(truth))
    }

    fn into_array(mut self: Box<Self>) -> PyResult<ArrayRef> {
        Ok(Arc::new(self.finish()))
    }
}

/// The width of the offsets is chosen at the end, when the size is known.
struct Strings {
    is_text: bool,
    bytes: Vec<u8>,
    offsets: Vec<usize>,
    nulls: NullBufferBuilder,
}

impl Strings {
    fn with_offsets<O: OffsetSizeTrait>(mut self) -> PyResult<ArrayRef> {
        let offsets = OffsetBuffer::new(self.offsets.into_iter().map(O::usize_as).collect());
        let binary = GenericBinaryArray::new(offsets, self.bytes.into(), self.nulls.finish());
        if self.is_text {
            return Ok(Arc::new(
                GenericStringArray::<O>::try_from_binary(binary).map_err(bad_value)?,
            ));
        }
        Ok(Arc::new(binary))
    }
}

impl Output for Strings {
    fn push(&mut self, field: Option<&[u8]>) -> PyResult<()> {
        self.bytes.extend_from_slice(field.unwrap_or_default());
        self.offsets.push(self.bytes.len());
        self.nulls.append(field.is_some());
        Ok(())
    }

    fn into_array(self: Box<Self>) -> PyResult<ArrayRef> {
        let is_small = i32::try_from(self.bytes.len()).is_ok();
        if is_small { self.with_offsets::<i32>() } else { self.with_offsets::<i64>() }
    }
}
