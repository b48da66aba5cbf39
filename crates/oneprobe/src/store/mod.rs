//! The `.probe` file: immutable, memory-mapped, and at most one record read a look-up.
//!
//! ```
//! use oneprobe::store::{Builder, Store};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("trees.probe");
//! let mut builder = Builder::new(&path)?;
//! builder.insert("oak", "Quercus")?;
//! builder.insert("elm", "Ulmus")?;
//! builder.finish()?;
//!
//! let store = Store::open(&path)?;
//! assert_eq!(store.get("oak")?.as_deref(), Some(&b"Quercus"[..]));
//! assert_eq!(store.get("ash")?, None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Replace a file that is in use by renaming a new one over it, as [`Builder`] does. Never
//! overwrite or truncate it: see [`Store::open`]. `docs/format.md` specifies the bytes.

mod batch;
mod builder;
mod directory;
mod encode;
mod error;
mod file;
mod fold;
mod header;
mod layout;
mod lookup;
#[allow(unsafe_code)]
mod mapped;
mod reader;
mod record;
mod replace;
mod rows;
mod scalar;
mod scan;
mod schema;
mod settings;
mod shards;
mod sizing;
mod slot;
mod streamed;
mod tape;
mod values;
mod varint;
mod write;

pub use builder::{Builder, Duplicates, Summary};
pub use error::Error;
pub use mapped::MappedFile;
pub use reader::Store;
#[doc(hidden)]
pub use replace::Replacement;
pub use scalar::Scalar;
pub use schema::{Column, Schema};
#[doc(hidden)]
pub use shards::commit_shards;
pub use shards::shard_of;
pub use values::Values;
