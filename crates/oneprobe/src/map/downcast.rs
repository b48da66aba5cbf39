//! Recognises our own hasher, and the common string types, behind a type parameter.
//!
//! `typeid` ignores lifetimes, so equal ids mean the same type up to those. The tests fold away.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use crate::hash::RandomState;

#[inline(always)]
fn is_ours<S>() -> bool {
    typeid::of::<S>() == typeid::of::<RandomState>()
}

/// # Safety
///
/// `Known` must be covariant in any lifetime that it has, and that lifetime must be `'a`.
#[inline(always)]
unsafe fn cast<'a, T: ?Sized, Known: ?Sized + 'a>(value: &'a T) -> Option<&'a Known> {
    // SAFETY: `T` is `Known`, but for lifetimes that outlive `'a`.
    (typeid::of::<T>() == typeid::of::<Known>())
        .then(|| unsafe { core::mem::transmute_copy(&value) })
}

/// The content of a key whose `Eq` compares just that.
#[inline(always)]
pub(super) fn as_bytes<'a, Q: ?Sized>(key: &'a Q) -> Option<&'a [u8]> {
    macro_rules! try_each {
        ($($known:ty),+) => {$(
            // SAFETY: the type is a shared reference for `'a`, or has no lifetime.
            if let Some(known) = unsafe { cast::<Q, $known>(key) } {
                return Some(AsRef::<[u8]>::as_ref(&known[..]));
            }
        )+};
    }
    try_each!(str, &'a str, String, Box<str>, [u8], &'a [u8], Vec<u8>, Box<[u8]>);
    None
}

#[inline(always)]
pub(super) fn as_ours<S>(state: &S) -> Option<&RandomState> {
    // SAFETY: `RandomState` has no lifetime.
    unsafe { cast(state) }
}

#[inline(always)]
pub(super) fn as_ours_mut<S>(state: &mut S) -> Option<&mut RandomState> {
    // SAFETY: `S` is `RandomState`.
    is_ours::<S>().then(|| unsafe { &mut *(state as *mut S).cast() })
}

/// `state`, or what [`RandomState::resolved`] puts in its place.
pub(super) fn resolved<S>(state: &S) -> &S {
    // SAFETY: `S` is `RandomState`.
    as_ours(state).map_or(state, |ours| unsafe { &*(&raw const *ours.resolved()).cast() })
}
