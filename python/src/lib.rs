//! The native part of the Python package. `oneprobe/_native.pyi` has its interface.

mod arrow;
mod build;
mod cell;
mod errors;
mod interrupt;
mod key;
mod lzw;
mod record;
mod store;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::arrow::Exported;
    #[pymodule_export]
    use crate::build::{
        build_from_arrow, build_from_file, build_from_pairs, commit_shards, shard_column,
    };
    #[pymodule_export]
    use crate::lzw::Coder;
    #[pymodule_export]
    use crate::store::{KeyIterator, Reader};
}
