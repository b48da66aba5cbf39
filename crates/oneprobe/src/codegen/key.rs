//! The types of keys that a static map can have.

use alloc::vec::Vec;

use super::pool::Pool;
use sealed::{Sealed, Value};

/// A key of a [`Map`](super::Map): `&str`, `&[u8]`, `char` or an integer.
///
/// The trait is sealed.
pub trait Key: Sealed {}

impl<K: Sealed> Key for K {}

#[allow(unnameable_types)]
mod sealed {
    pub trait Sealed {
        /// As generated code names it.
        const TYPE: &'static str;

        fn value(&self) -> Value<'_>;
    }

    #[derive(Debug)]
    pub enum Value<'a> {
        String(&'a [u8]),
        Integer(super::Integer),
    }
}

/// For the macros, and not supported: an integer whose type the compiler will infer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Integer {
    /// Below zero.
    Negative(i128),
    /// Zero or more.
    Natural(u128),
}

impl Integer {
    /// In two's complement.
    pub(super) fn bits(self) -> u128 {
        match self {
            Self::Negative(value) => value as u128,
            Self::Natural(value) => value,
        }
    }
}

macro_rules! keys {
    ($key:ident => $value:expr; $($type:ty),+) => {$(
        impl Sealed for $type {
            const TYPE: &'static str = stringify!($type);

            // The conversion is the identity for one type of each list.
            #[allow(clippy::unnecessary_cast)]
            fn value(&self) -> Value<'_> {
                let $key = *self;
                $value
            }
        }
    )+};
}

keys!(key => Value::String(key.as_bytes()); &str);
keys!(key => Value::String(key); &[u8]);
keys!(key => Value::Integer(Integer::Natural(key as u128)); char, u8, u16, u32, u64, u128, usize);
keys!(key => Value::Integer(if key < 0 {
    Integer::Negative(key as i128)
} else {
    Integer::Natural(key as u128)
}); i8, i16, i32, i64, i128, isize);

impl Sealed for Integer {
    const TYPE: &'static str = "_";

    fn value(&self) -> Value<'_> {
        Value::Integer(*self)
    }
}

/// Keys of one type, so one of the two lists is empty.
#[derive(Clone, Debug)]
pub(super) struct Keys {
    pub(super) strings: Pool,
    pub(super) integers: Vec<Integer>,
    pub(super) ignore_case: bool,
}

impl Keys {
    pub(super) fn new() -> Self {
        Self { strings: Pool::new(), integers: Vec::new(), ignore_case: false }
    }

    pub(super) fn push(&mut self, key: impl Key) {
        match key.value() {
            Value::String(bytes) => self.strings.push(bytes),
            Value::Integer(integer) => self.integers.push(integer),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.strings.len() + self.integers.len()
    }
}
