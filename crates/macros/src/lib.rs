//! Maps and sets that are perfect-hashed at compile time. They need neither `std` nor `alloc`, and
//! no work at start-up. A look-up compares at most one key.
//!
//! ```
//! use oneprobe_macros::{Map, static_map};
//!
//! #[derive(Debug, PartialEq)]
//! enum Token { If, Else }
//!
//! static KEYWORDS: Map<&str, Token> = static_map! {
//!     "if" => Token::If,
//!     "else" => Token::Else,
//! };
//!
//! assert_eq!(KEYWORDS.get("if"), Some(&Token::If));
//! assert_eq!(KEYWORDS.get("iff"), None);
//! ```
//!
//! For keys that come from a file, `oneprobe::codegen` writes the same from a build script.
#![no_std]
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod generated;
mod iter;
mod key;
mod map;
mod set;

pub use iter::{Entries, Keys};
pub use key::Key;
pub use map::Map;
pub use set::Set;

/// Makes a [`Map`], for a `static` or a `const`.
///
/// Keys are literals: strings, byte strings, chars or integers. A duplicate is a compile error, and
/// so is an integer that the key type cannot hold. Values are const expressions.
///
/// ```
/// use oneprobe_macros::{Map, static_map};
///
/// static REASONS: Map<u16, &str> = static_map! { 200 => "OK", 404 => "Not Found" };
/// assert_eq!(REASONS[&404], "Not Found");
///
/// static METHODS: Map<&str, u8> = static_map! { ignore_ascii_case; "GET" => 1, "PUT" => 2 };
/// assert_eq!(METHODS.get_key_value("get"), Some(("GET", &1)));
/// ```
///
/// Rust lets no constant borrow a value with interior mutability. Give such a value a `static` of
/// its own, and put a reference to that in the map.
#[macro_export]
macro_rules! static_map {
    (ignore_ascii_case; $($key:expr => $value:expr),* $(,)?) => {
        $crate::generated::map(
            $crate::static_set!(ignore_ascii_case; $($key),*),
            const { &[$($value),*] },
        )
    };
    ($($key:expr => $value:expr),* $(,)?) => {
        $crate::generated::map($crate::static_set!($($key),*), const { &[$($value),*] })
    };
}

/// Makes a [`Set`], for a `static` or a `const`. Keys are as in [`static_map!`].
///
/// ```
/// use oneprobe_macros::{Set, static_set};
///
/// static VOWELS: Set<char> = static_set! { 'a', 'e', 'i', 'o', 'u' };
/// assert!(VOWELS.contains(&'e'));
///
/// static TRUTHS: Set<&[u8]> = static_set! { ignore_ascii_case; b"yes", b"on" };
/// assert!(TRUTHS.contains(b"Yes"));
/// ```
#[macro_export]
macro_rules! static_set {
    (ignore_ascii_case; $($key:expr),* $(,)?) => {
        const {
            use $crate as oneprobe_macros;
            oneprobe_macros::generated::caseless_set!($($key)*)
        }
    };
    ($($key:expr),* $(,)?) => {
        const {
            use $crate as oneprobe_macros;
            oneprobe_macros::generated::exact_set!($($key)*)
        }
    };
}
