//! LZW for `.Z` files, GIF, TIFF and PDF.
//!
//! Choose a [`Dialect`], and make an [`Encoder`] or a [`Decoder`]. Each is a [`Codec`]: it works on
//! whole buffers, from slice to slice, or with the feature `std` as a reader or a writer.
//!
//! ```
//! use oneprobe_lzw::{Codec, Decoder, Dialect, Encoder};
//!
//! let strip = Encoder::new(Dialect::TIFF).convert(b"ABABABA")?;
//! let pixels = Decoder::new(Dialect::TIFF).expected_length(7).convert(&strip)?;
//! assert_eq!(pixels, b"ABABABA");
//! # Ok::<(), oneprobe_lzw::Error>(())
//! ```
//!
//! Memory is bounded whatever the stream's length, and the result never depends on how the buffers
//! are split. A short stream can expand enormously, so give untrusted input an
//! [expected length](Decoder::expected_length) or a [limit](Decoder::output_limit).
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod backlog;
mod codec;
mod decode;
mod dialect;
mod encode;
mod error;
#[cfg(feature = "std")]
mod io;
#[cfg(feature = "std")]
mod parallel;
mod rules;

pub use codec::{Codec, Progress};
pub use decode::Decoder;
pub use dialect::Dialect;
pub use encode::Encoder;
pub use error::{DialectError, Error, ErrorKind};
#[cfg(feature = "std")]
pub use io::{Reader, Writer};
#[cfg(feature = "std")]
pub use parallel::compress_in_parallel;
