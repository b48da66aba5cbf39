//! The values of one key.

use alloc::borrow::Cow;
use core::iter;

use super::error::Damage;
use super::header::Header;
use super::lookup::Hit;
use super::{Error, varint};

/// A key and a value.
pub(super) type Pair<'a> = (Cow<'a, [u8]>, Cow<'a, [u8]>);

/// The values of one key, in the order of their insertion. Empty if the key is absent.
#[derive(Clone, Debug)]
pub struct Values<'a> {
    /// The key, and what is still unread of its stored bytes; `None` at the end.
    unread: Option<Hit<'a>>,
    is_list: bool,
    has_spellings: bool,
    /// Where the file begins in memory, to place any damage.
    file_address: usize,
}

impl<'a> Values<'a> {
    #[inline(always)]
    pub(super) fn new(hit: Option<Hit<'a>>, header: &Header, file: &'a [u8]) -> Self {
        Self {
            unread: hit,
            is_list: header.multi_value,
            has_spellings: header.ignore_case,
            file_address: file.as_ptr().addr(),
        }
    }

    /// Each value with its key as it was inserted, which differs from the key that was looked up
    /// only in a store that [ignores case](super::Builder::ignore_case).
    #[inline]
    pub fn with_keys(mut self) -> impl Iterator<Item = Result<Pair<'a>, Error>> {
        iter::from_fn(move || {
            Some(
                self.next_row()?
                    .map(|(key, value)| (key.into(), value.into()))
                    .map_err(Error::from),
            )
        })
    }

    #[inline(always)]
    fn next_row(&mut self) -> Option<Result<Hit<'a>, Damage>> {
        let (key, stored) = self.unread.take()?;
        if !(self.is_list | self.has_spellings) {
            return Some(Ok((key, stored)));
        }
        let damage = Damage(stored.as_ptr().addr().wrapping_sub(self.file_address) as u64);
        Some(self.take_framed(key, stored).ok_or(damage))
    }

    #[inline(always)]
    fn take_framed(&mut self, key: &'a [u8], mut rest: &'a [u8]) -> Option<Hit<'a>> {
        let mut value =
            if self.is_list { varint::take_bytes(&mut rest)? } else { core::mem::take(&mut rest) };
        let spelling = if self.has_spellings { varint::take_bytes(&mut value)? } else { &[] };
        self.unread = (!rest.is_empty()).then_some((key, rest));
        Some((if spelling.is_empty() { key } else { spelling }, value))
    }
}

impl<'a> Iterator for Values<'a> {
    type Item = Result<Cow<'a, [u8]>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_row()?.map(|(_, value)| value.into()).map_err(Error::from))
    }
}

impl iter::FusedIterator for Values<'_> {}
