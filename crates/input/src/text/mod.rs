//! From bytes in any encoding to UTF-8, and the lines and spaces in that.

mod decode;
mod encoding;
mod evidence;
mod guess;
pub(crate) mod lines;
pub(crate) mod spaces;

pub(crate) use decode::Decoder;
pub(crate) use encoding::Choice;
