//! Arrow's PyCapsule interface. The `arrow` crates read only streams of tables, not of columns.

use std::ffi::{CStr, c_char, c_int, c_void};

use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi_and_data_type, to_ffi};
use arrow_array::{ArrayRef, make_array};
use arrow_schema::Field;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyIterator};

use super::cells::columns;
use crate::errors::bad_value;

/// `ArrowArrayStream`. It is released, or moved from, if `release` is null.
#[repr(C)]
#[derive(Default)]
struct RawStream {
    get_schema: Option<unsafe extern "C" fn(*mut Self, *mut FFI_ArrowSchema) -> c_int>,
    get_next: Option<unsafe extern "C" fn(*mut Self, *mut FFI_ArrowArray) -> c_int>,
    get_last_error: Option<unsafe extern "C" fn(*mut Self) -> *const c_char>,
    release: Option<unsafe extern "C" fn(*mut Self)>,
    private_data: *mut c_void,
}

// SAFETY: the interface lets any thread call a stream, if calls do not overlap.
unsafe impl Send for RawStream {}

impl RawStream {
    /// Has the producer fill in `empty`, with one of this stream's own callbacks.
    fn fetch<T>(
        &mut self,
        callback: Option<unsafe extern "C" fn(*mut Self, *mut T) -> c_int>,
        mut empty: T,
    ) -> PyResult<T> {
        let Some((callback, last_error)) = self.release.and(callback).zip(self.get_last_error)
        else {
            return Err(bad_value("the Arrow stream has been read already"));
        };
        // SAFETY: the stream is live, and the message is null or valid until the next call.
        unsafe {
            if callback(self, &mut empty) == 0 {
                return Ok(empty);
            }
            let message = last_error(self);
            let message = if message.is_null() { c"" } else { CStr::from_ptr(message) };
            Err(bad_value(format!("the Arrow stream failed: {}", message.to_string_lossy())))
        }
    }
}

impl Drop for RawStream {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: the stream is live and ours.
            unsafe { release(self) }
        }
    }
}

enum Source {
    Stream(RawStream),
    /// Empty once it is taken.
    Array(FFI_ArrowArray),
    /// Of objects that are one chunk each.
    Objects(Py<PyIterator>),
}

/// The chunks of a column. A table is a column of structs.
pub struct Stream {
    pub field: Field,
    source: Source,
}

impl Stream {
    /// `object` has the interface, or is a generator of such objects, whose first only gives the type.
    pub fn of(object: &Bound<PyAny>) -> PyResult<Self> {
        let (schema, source) = if object.hasattr("__arrow_c_array__")? {
            let (schema, array) = object.call_method0("__arrow_c_array__")?.extract()?;
            // SAFETY: these are the types that the names stand for.
            unsafe {
                let array = take(&array, c"arrow_array", FFI_ArrowArray::empty())?;
                (take(&schema, c"arrow_schema", FFI_ArrowSchema::empty())?, Source::Array(array))
            }
        } else if object.hasattr("__arrow_c_stream__")? {
            let capsule = object.call_method0("__arrow_c_stream__")?.extract()?;
            // SAFETY: this is the type that the name stands for.
            let mut stream =
                unsafe { take(&capsule, c"arrow_array_stream", RawStream::default())? };
            (stream.fetch(stream.get_schema, FFI_ArrowSchema::empty())?, Source::Stream(stream))
        } else {
            let source = Source::Objects(object.try_iter()?.unbind());
            return Ok(Self { source, ..Self::of(&object.call_method0("__next__")?)? });
        };
        let field =
            Field::try_from(&schema).map_err(|error| PyTypeError::new_err(error.to_string()))?;
        Ok(Self { field, source })
    }

    pub fn next_chunk(&mut self) -> PyResult<Option<ArrayRef>> {
        let array = match &mut self.source {
            Source::Stream(stream) => stream.fetch(stream.get_next, FFI_ArrowArray::empty())?,
            Source::Array(array) => std::mem::replace(array, FFI_ArrowArray::empty()),
            Source::Objects(objects) => {
                return Python::attach(|py| match objects.bind(py).clone().next() {
                    Some(object) => Self::of(&object?)?.next_chunk_as(&self.field),
                    None => Ok(None),
                });
            }
        };
        if array.is_released() {
            return Ok(None);
        }
        // SAFETY: the producer promises a valid array of the type that it declared.
        let data = unsafe { from_ffi_and_data_type(array, self.field.data_type().clone()) };
        Ok(Some(make_array(data.map_err(bad_value)?)))
    }

    fn next_chunk_as(mut self, declared: &Field) -> PyResult<Option<ArrayRef>> {
        let [declared, found] = [declared, &self.field].map(|field| {
            let described = |column: &Field| format!("{}: {}", column.name(), column.data_type());
            Vec::from_iter(columns(field).into_iter().map(described)).join(", ")
        });
        if declared != found {
            let message = format!("a batch has the columns ({found}), and the stream ({declared})");
            return Err(PyTypeError::new_err(message));
        }
        self.next_chunk()
    }
}

/// Moves a capsule's content out, leaving one that is `released`.
///
/// # Safety
///
/// A capsule of this `name` must hold a `T`.
unsafe fn take<T>(capsule: &Bound<PyCapsule>, name: &CStr, released: T) -> PyResult<T> {
    let pointer = capsule.pointer_checked(Some(name))?.cast::<T>();
    // SAFETY: the name was checked, and the capsule lives through this call.
    Ok(unsafe { pointer.replace(released) })
}

/// An array for any Arrow library to take.
#[pyclass(frozen, module = "oneprobe._native")]
pub struct Exported(pub ArrayRef);

#[pymethods]
impl Exported {
    /// The interface allows a request for another type to be ignored.
    #[pyo3(signature = (requested_schema=None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<PyAny>>,
    ) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        drop(requested_schema);
        let (array, _) = to_ffi(&self.0.to_data()).map_err(bad_value)?;
        let field = Field::new("", self.0.data_type().clone(), true);
        let schema = FFI_ArrowSchema::try_from(field).map_err(bad_value)?;
        Ok((
            PyCapsule::new_with_value(py, schema, c"arrow_schema")?,
            PyCapsule::new_with_value(py, array, c"arrow_array")?,
        ))
    }
}
