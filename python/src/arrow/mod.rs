//! Arrow in and out, through its C interface, so that no Python library is needed.

mod answers;
mod cells;
#[allow(unsafe_code)]
mod ffi;
mod output;

pub use answers::answers;
pub use cells::{Cells, KeyCells, kind_of};
pub use ffi::{Exported, Stream};
