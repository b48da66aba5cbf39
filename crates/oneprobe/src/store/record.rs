//! A record: a varint, the key, then the value or a pointer to it.
//!
//! The varint is twice the key's length, plus one if the value lies apart, behind the records.

use alloc::vec::Vec;
use core::ops::Range;

use super::directory::Partition;
use super::varint;
use crate::equal::same_ends;
use crate::wire::words;

/// An offset within the partition, and a length.
pub(super) const POINTER_BYTES: usize = 16;

pub(super) enum Stored<'a> {
    Here(&'a [u8]),
    Apart(Range<u64>),
}

/// The size of the varint and the key.
#[inline]
pub(super) fn head_size(key: &[u8]) -> u64 {
    (varint::size(2 * key.len() as u64) + key.len()) as u64
}

#[inline]
pub(super) fn push_head(out: &mut Vec<u8>, key: &[u8], apart: bool) {
    varint::push(out, 2 * key.len() as u64 + u64::from(apart));
    out.extend_from_slice(key);
}

/// The range of a value apart counts from the start of the file.
pub(super) fn split<'a>(
    mut record: &'a [u8],
    partition: &Partition,
) -> Option<(&'a [u8], Stored<'a>)> {
    let head = varint::take(&mut record)?;
    let (key, rest) = record.split_at_checked(usize::try_from(head / 2).ok()?)?;
    if head % 2 == 0 {
        return Some((key, Stored::Here(rest)));
    }
    let [offset, len] = words(rest).filter(|_| rest.len() == POINTER_BYTES)?;
    let start = partition.start.checked_add(offset)?;
    Some((key, Stored::Apart(start..start.checked_add(len)?)))
}

/// The common hit, without a call: the key and the value, if the record holds both and has this
/// key of 4 to 32 bytes.
#[inline(always)]
pub(super) fn with_short_key<'a>(record: &'a [u8], key: &[u8]) -> Option<(&'a [u8], &'a [u8])> {
    let len = key.len();
    if record.len() <= len || usize::from(record[0]) != 2 * len {
        return None;
    }
    let (stored, value) = record[1..].split_at(len);
    let same = match len {
        8..=16 => same_ends::<8>(stored, key),
        17..=32 => same_ends::<16>(stored, key),
        4..8 => same_ends::<4>(stored, key),
        _ => false,
    };
    same.then_some((stored, value))
}
