//! How much is read at a time. A fuzzer's inputs are short, so it gets pieces that end within them.

/// Enough for every signature, and for the offsets at the start of a cdb file.
pub(crate) const HEAD_BYTES: u64 = if cfg!(fuzzing) { 16 } else { 1 << 12 };

pub(crate) const READ_BYTES: u64 = if cfg!(fuzzing) { 7 } else { 1 << 17 };

/// What the format, the delimiter, the header and a legacy encoding are told from.
pub(crate) const SAMPLE_BYTES: usize = if cfg!(fuzzing) { 64 } else { 1 << 20 };
