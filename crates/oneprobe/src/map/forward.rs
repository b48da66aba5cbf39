//! The traits of an iterator that only reshapes another's items.

/// For a type whose field `inner` is an iterator of exact size.
macro_rules! forward_iterator {
    ([$($generics:tt)*] $type:ty, |$pattern:pat_param| -> $item:ty { $reshaped:expr }) => {
        impl<$($generics)*> Iterator for $type {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.inner.next().map(|$pattern| $reshaped)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.inner.size_hint()
            }

            #[inline]
            fn count(self) -> usize {
                self.inner.len()
            }

            #[inline]
            fn fold<B, F: FnMut(B, $item) -> B>(self, folded: B, mut fold: F) -> B {
                self.inner.fold(folded, |folded, $pattern| fold(folded, $reshaped))
            }
        }

        impl<$($generics)*> ExactSizeIterator for $type {}

        impl<$($generics)*> core::iter::FusedIterator for $type {}
    };
}
pub(super) use forward_iterator;

/// For types whose field `inner` has a default. Deriving it would bound the parameters.
macro_rules! forward_default {
    ($([$($generics:tt)*] $type:ty),+) => {$(
        impl<$($generics)*> Default for $type {
            fn default() -> Self {
                Self { inner: Default::default() }
            }
        }
    )+};
}
pub(super) use forward_default;

/// For types whose field `inner` can be cloned. Deriving it would bound the parameters.
macro_rules! forward_clone {
    ($([$($generics:tt)*] $type:ty),+) => {$(
        impl<$($generics)*> Clone for $type {
            fn clone(&self) -> Self {
                Self { inner: self.inner.clone() }
            }
        }
    )+};
}
pub(super) use forward_clone;

/// Shows an iterator as the items that it has left.
macro_rules! debug_as_list {
    ([$($generics:tt)*] $type:ty, |$this:ident| $items:expr) => {
        impl<$($generics)*> core::fmt::Debug for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let $this = self;
                f.debug_list().entries($items).finish()
            }
        }
    };
}
pub(super) use debug_as_list;
