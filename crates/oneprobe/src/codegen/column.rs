//! Typed values, read from text.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::pool::Pool;

/// The type of a [`Function`](super::Function)'s column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Type {
    /// UTF-8: `&'static str` or `const char *`.
    Text,
    /// Anything: `&'static [u8]` or `const char *`.
    Bytes,
    /// `true` or `false` in any letter case, `1` or `0`.
    Bool,
    U8,
    U16,
    U32,
    U64,
    I8,
    I16,
    I32,
    I64,
    F32,
    F64,
}

/// What a type is made of. Numbers have their width in bits.
#[derive(Clone, Copy)]
pub(super) enum Class {
    Text,
    Bytes,
    Bool,
    Unsigned(u32),
    Signed(u32),
    Float(u32),
}

impl Type {
    /// Its name in lower case, such as `u8`. That is also how it prints.
    pub fn name(self) -> &'static str {
        self.describe().0
    }

    pub(super) fn class(self) -> Class {
        self.describe().1
    }

    fn describe(self) -> (&'static str, Class) {
        match self {
            Self::Text => ("text", Class::Text),
            Self::Bytes => ("bytes", Class::Bytes),
            Self::Bool => ("bool", Class::Bool),
            Self::U8 => ("u8", Class::Unsigned(8)),
            Self::U16 => ("u16", Class::Unsigned(16)),
            Self::U32 => ("u32", Class::Unsigned(32)),
            Self::U64 => ("u64", Class::Unsigned(64)),
            Self::I8 => ("i8", Class::Signed(8)),
            Self::I16 => ("i16", Class::Signed(16)),
            Self::I32 => ("i32", Class::Signed(32)),
            Self::I64 => ("i64", Class::Signed(64)),
            Self::F32 => ("f32", Class::Float(32)),
            Self::F64 => ("f64", Class::Float(64)),
        }
    }

    pub(super) fn is_string(self) -> bool {
        matches!(self, Self::Text | Self::Bytes)
    }

    pub(super) fn parse(self, cell: &[u8]) -> Option<Cell<'_>> {
        let text = || str::from_utf8(cell).ok().map(str::trim_ascii);
        let integer = |range: core::ops::Range<i128>| {
            // Programs that hold every number as a float write 7 as 7.0.
            let (whole, fraction) =
                text().map(|text| text.split_once('.').unwrap_or((text, "")))?;
            let whole = fraction.bytes().all(|digit| digit == b'0').then_some(whole);
            whole?.parse().ok().filter(|value| range.contains(value)).map(|value| value as u64)
        };
        let is_any = |words: [&[u8]; 2]| {
            words.iter().any(|word| cell.trim_ascii().eq_ignore_ascii_case(word))
        };
        Some(Cell::Bits(match self.class() {
            Class::Text => return text().map(|_| Cell::String(cell)),
            Class::Bytes => return Some(Cell::String(cell)),
            Class::Bool if is_any([b"true", b"1"]) => 1,
            Class::Bool => is_any([b"false", b"0"]).then_some(0)?,
            Class::Unsigned(bits) => integer(0..1 << bits)?,
            Class::Signed(bits) => integer(-(1 << (bits - 1))..1 << (bits - 1))?,
            Class::Float(32) => {
                text()?.parse().ok().filter(|value: &f32| value.is_finite())?.to_bits().into()
            }
            Class::Float(_) => {
                text()?.parse().ok().filter(|value: &f64| value.is_finite())?.to_bits()
            }
        }))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

pub(super) enum Cell<'a> {
    String(&'a [u8]),
    /// A signed integer is extended to 64 bits.
    Bits(u64),
}

/// By its type, one of the two lists stays empty.
#[derive(Clone, Debug)]
pub(super) struct Column {
    /// An identifier.
    pub(super) field: String,
    pub(super) kind: Type,
    pub(super) strings: Pool,
    pub(super) numbers: Vec<u64>,
}

impl Column {
    pub(super) fn new(field: String, kind: Type) -> Self {
        Self { field, kind, strings: Pool::new(), numbers: Vec::new() }
    }

    pub(super) fn push(&mut self, cell: Cell) {
        match cell {
            Cell::String(bytes) => self.strings.push(bytes),
            Cell::Bits(bits) => self.numbers.push(bits),
        }
    }
}
