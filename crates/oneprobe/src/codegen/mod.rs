//! Source code for a look-up table inside the binary, from a build script.
//!
//! - [`Map`] and [`Set`] write the expression that `static_map!` and `static_set!` expand to. Its
//!   type is in the crate `oneprobe-macros`.
//! - [`Function`] writes a Rust or C function that depends on nothing, as `oneprobe gen` does.
//!
//! ```
//! // In build.rs:
//! let mut keywords = oneprobe::codegen::Map::<&str>::new();
//! keywords.insert("if", "Token::If").insert("else", "Token::Else");
//! let source = format!("static KEYWORDS: oneprobe_macros::Map<&str, Token> = {};", keywords.build()?);
//! // Write `source` to a file in OUT_DIR, and `include!` that file.
//! # Ok::<(), oneprobe::codegen::Error>(())
//! ```
//!
//! The same entries give the same source on every run and platform, and it is right for every target.

mod c;
mod collection;
mod column;
mod error;
mod find;
mod function;
mod key;
mod names;
mod plan;
mod pool;
mod rust;
mod template;

pub use collection::{Map, Set};
pub use column::Type;
pub use error::Error;
pub use function::{Function, Language};
#[doc(hidden)]
pub use key::Integer;
pub use key::Key;
