//! The base of `oneprobe.Store`.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use oneprobe::store::Store;
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use self_cell::self_cell;

use crate::arrow::{self, Exported};
use crate::errors::{bad_value, store_error};
use crate::key;
use crate::record::Records;

/// Keys are taken this many at a time, which bounds the time that Ctrl-C waits.
const KEYS_A_BATCH: usize = 1 << 14;

#[pyclass(frozen, subclass, mapping, module = "oneprobe._native")]
pub struct Reader {
    /// Holds the [`Records`], or `None` once closed. Work in progress has a reference of its own, so
    /// closing cannot unmap what that reads. A lock or an `Arc` would stall look-ups, with its atomics.
    slot: Py<PyList>,
    #[pyo3(get)]
    path: PathBuf,
}

#[pymethods]
impl Reader {
    #[new]
    fn new(py: Python, path: PathBuf) -> PyResult<Self> {
        let store = py.detach(|| Store::open(&path)).map_err(|error| match error {
            oneprobe::store::Error::Io { .. } | oneprobe::store::Error::InShard { .. } => {
                store_error(error)
            }
            _ => bad_value(format!("{}: {error}", path.display())),
        })?;
        let slot = PyList::new(py, [Records::new(store)])?.unbind();
        Ok(Self { slot, path: std::path::absolute(path)? })
    }

    fn __getitem__<'py>(&self, key: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        // In a tuple, or one that is the key would be taken for several arguments.
        self.find(key)?.ok_or_else(|| PyKeyError::new_err((key.clone().unbind(),)))
    }

    #[pyo3(signature = (key, default=None))]
    fn get<'py>(
        &self,
        key: &Bound<'py, PyAny>,
        default: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.find(key)?.or(default))
    }

    fn __contains__(&self, key: &Bound<PyAny>) -> PyResult<bool> {
        let records = self.records(key.py())?;
        let store = &records.get().store;
        let contains = |key| store.contains_key(key).map_err(store_error);
        key::packed(key, store.schema())?.map_or(Ok(false), contains)
    }

    fn __len__(&self, py: Python) -> PyResult<usize> {
        Ok(self.records(py)?.get().store.len().try_into()?)
    }

    fn __iter__(this: Bound<Self>) -> PyResult<KeyIterator> {
        let records = this.get().records(this.py())?.unbind();
        let keys = Keys::new(records, |records| Box::new(records.get().store.keys()));
        Ok(KeyIterator { keys: Mutex::new(keys), store: this.unbind() })
    }

    fn close(&self, py: Python) -> PyResult<()> {
        self.slot.bind(py).set_item(0, py.None())
    }

    #[getter]
    fn closed(&self, py: Python) -> bool {
        self.records(py).is_err()
    }

    #[getter]
    fn key_columns(&self, py: Python) -> PyResult<Vec<String>> {
        let records = self.records(py)?;
        let keys = records.get().store.schema().columns().iter().filter(|column| column.is_key());
        Ok(keys.map(|column| column.name().into()).collect())
    }

    #[getter]
    fn value_columns(&self, py: Python) -> PyResult<Vec<String>> {
        Ok(self.records(py)?.get().value_columns.iter().map(|(name, _)| name.clone()).collect())
    }

    fn _get_list<'py>(
        &self,
        py: Python<'py>,
        keys: Vec<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let (records, answers) = (self.records(py)?, PyList::empty(py));
        let records = records.get();
        for keys in keys.chunks(KEYS_A_BATCH) {
            let packed = keys.iter().map(|key| key::packed(key, records.store.schema()));
            let packed: Vec<_> = packed.collect::<PyResult<_>>()?;
            let found: Vec<_> =
                py.detach(|| records.store.get_all_many(packed.iter().flatten()).collect());
            let mut found = found.into_iter();
            for key in &packed {
                let values =
                    key.as_ref().and_then(|_| found.next()).transpose().map_err(store_error)?;
                answers.append(
                    values.map(|values| records.answer(py, values)).transpose()?.flatten(),
                )?;
            }
            py.check_signals()?;
        }
        Ok(answers)
    }

    fn _get_arrow(&self, py: Python, keys: &Bound<PyAny>) -> PyResult<Exported> {
        let (records, keys) = (self.records(py)?, arrow::Stream::of(keys)?);
        let records = records.get();
        py.detach(|| arrow::answers(records, keys))
    }
}

impl Reader {
    #[inline]
    fn records<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, Records>> {
        let records = self.slot.bind(py).get_item(0)?;
        records.cast_into_exact().map_err(|_| bad_value("the store is closed"))
    }

    #[inline]
    fn find<'py>(&self, key: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let records = self.records(key.py())?;
        let records = records.get();
        let Some(packed) = key::packed(key, records.store.schema())? else { return Ok(None) };
        records.answer(key.py(), records.store.get_all(packed).map_err(store_error)?)
    }
}

type Unread<'a> =
    Box<dyn Iterator<Item = Result<Cow<'a, [u8]>, oneprobe::store::Error>> + Send + 'a>;

self_cell! {
    struct Keys {
        owner: Py<Records>,
        #[not_covariant]
        dependent: Unread,
    }
}

/// Iterates over a store's keys.
#[pyclass(frozen, module = "oneprobe._native")]
pub struct KeyIterator {
    keys: Mutex<Keys>,
    store: Py<Reader>,
}

#[pymethods]
impl KeyIterator {
    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let records = self.store.get().records(py)?;
        let mut keys = self.keys.lock().unwrap_or_else(PoisonError::into_inner);
        let key =
            keys.with_dependent_mut(|_, keys| keys.next().map(|key| key.map(Cow::into_owned)));
        // Making an object may run other threads, which would wait for the lock.
        drop(keys);
        key.map(|key| records.get().key(py, &key.map_err(store_error)?)).transpose()
    }
}
