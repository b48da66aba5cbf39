//! A mutable borrow that can only remove entries, and so may be covariant as std's `Drain` is.

use core::marker::PhantomData;
use core::ptr::NonNull;

use super::{Position, Slots};

/// Empties the slots when it is dropped. If it is leaked, they keep what was not taken.
pub(in crate::map) struct Loan<'a, T> {
    slots: NonNull<Slots<T>>,
    borrow: PhantomData<&'a Slots<T>>,
}

// SAFETY: it stands for a `&mut Slots<T>`.
unsafe impl<T: Send> Send for Loan<'_, T> {}
// SAFETY: `&Loan` gives only `&Slots<T>`.
unsafe impl<T: Sync> Sync for Loan<'_, T> {}

impl<'a, T> Loan<'a, T> {
    pub(in crate::map) fn new(slots: &'a mut Slots<T>) -> Self {
        Self { slots: slots.into(), borrow: PhantomData }
    }

    #[inline(always)]
    pub(in crate::map) fn slots(&self) -> &Slots<T> {
        // SAFETY: the slots are borrowed for `'a`.
        unsafe { self.slots.as_ref() }
    }

    #[inline(always)]
    pub(in crate::map) fn take(&mut self, position: Position) -> T {
        // SAFETY: the borrow is exclusive, and no `T` goes in.
        unsafe { self.slots.as_mut() }.take(position)
    }
}

impl<T> Drop for Loan<'_, T> {
    fn drop(&mut self) {
        // SAFETY: the borrow is exclusive, and no `T` goes in.
        unsafe { self.slots.as_mut() }.clear();
    }
}
