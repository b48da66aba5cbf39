//! What `oneprobe.lzw` is built on.

use oneprobe_lzw::{Codec, Decoder, Dialect, Encoder};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::bad_value;

const BLOCK_BYTES: usize = 1 << 18;

/// Compresses to `.Z` with codes of up to `bits`, or without those decompresses.
#[pyclass(module = "oneprobe._native")]
pub struct Coder {
    codec: Box<dyn Codec + Send + Sync>,
    block: Vec<u8>,
}

#[pymethods]
impl Coder {
    #[new]
    fn new(bits: Option<u8>) -> PyResult<Self> {
        let codec: Box<dyn Codec + Send + Sync> = match bits {
            Some(bits) => Box::new(Encoder::new(Dialect::z(bits).map_err(bad_value)?)),
            None => Box::new(Decoder::new(Dialect::Z)),
        };
        Ok(Self { codec, block: vec![0; BLOCK_BYTES] })
    }

    /// Takes some of `data` from `start` on. Returns where it stopped, and a bounded piece of output.
    fn step<'py>(
        &mut self,
        py: Python<'py>,
        data: &[u8],
        start: usize,
        is_last: bool,
    ) -> PyResult<(usize, Bound<'py, PyBytes>)> {
        let input = data.get(start..).unwrap_or_default();
        let progress =
            py.detach(|| self.codec.step(input, &mut self.block, is_last)).map_err(bad_value)?;
        Ok((start + progress.read, PyBytes::new(py, &self.block[..progress.written])))
    }
}
