//! The types of keys.

/// A key of a [`Map`](crate::Map) or a [`Set`](crate::Set): `&str`, `&[u8]`, `char` or an integer.
///
/// The trait is sealed.
pub trait Key: Copy + sealed::Encoding<Self::Query> {
    /// What a look-up borrows: `str`, `[u8]`, or else the key's own type.
    type Query: ?Sized;
}

#[allow(unnameable_types)]
mod sealed {
    /// How generated code sees a key.
    pub trait Encoding<Query: ?Sized> {
        type Raw: ?Sized;
        type Stored: Default;
        const LEAST: i128 = 0;
        const GREATEST: u128 = 0;

        fn find(query: &Query, row: fn(&Self::Raw) -> Option<usize>) -> Option<usize>;
        fn restore(stored: Self::Stored) -> Self;
    }
}

macro_rules! strings {
    ($($type:ty),+) => {$(
        impl Key for &$type {
            type Query = $type;
        }

        impl sealed::Encoding<$type> for &$type {
            type Raw = [u8];
            type Stored = &'static $type;

            #[inline(always)]
            fn find(query: &$type, row: fn(&[u8]) -> Option<usize>) -> Option<usize> {
                row(query.as_ref())
            }

            #[inline]
            fn restore(stored: Self::Stored) -> Self {
                stored
            }
        }
    )+};
}

macro_rules! integers {
    ($stored:ident => $key:expr; $($type:ty),+) => {$(
        impl Key for $type {
            type Query = Self;
        }

        impl sealed::Encoding<Self> for $type {
            type Raw = u128;
            type Stored = u128;
            const LEAST: i128 = Self::MIN as i128;
            const GREATEST: u128 = Self::MAX as u128;

            #[inline(always)]
            fn find(query: &Self, row: fn(&u128) -> Option<usize>) -> Option<usize> {
                row(&(*query as u128))
            }

            #[inline]
            fn restore($stored: u128) -> Self {
                $key
            }
        }
    )+};
}

strings!(str, [u8]);
integers!(bits => bits as Self; u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
integers!(bits => char::from_u32(bits as u32).expect("the key was a char"); char);
