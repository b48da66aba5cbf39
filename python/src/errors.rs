//! The libraries' errors as Python's built-in ones.

use std::fmt::Display;
use std::io;
use std::path::Path;

use oneprobe::store::Error;
use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyValueError};

pub fn bad_value(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// An `OSError` of the usual subclass if the system refused, and otherwise a `ValueError`.
pub fn store_error(error: Error) -> PyErr {
    let cause = if let Error::InShard { error, .. } = &error { error } else { &error };
    match cause {
        Error::Io { action, path, error, .. } => system_error(action, path, error),
        _ => bad_value(error),
    }
}

pub fn system_error(action: &str, path: &Path, error: &io::Error) -> PyErr {
    match error.raw_os_error().filter(|_| cfg!(unix)) {
        Some(errno) => {
            let reason = error.to_string().replace(&format!(" (os error {errno})"), "");
            let message = format!("cannot {action}: {reason}");
            PyOSError::new_err((errno, message, path.as_os_str().to_owned()))
        }
        None => {
            let message = format!("cannot {action} {}: {error}", path.display());
            io::Error::new(error.kind(), message).into()
        }
    }
}
