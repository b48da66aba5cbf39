//! Iterators that borrow the entries.

use core::marker::PhantomData;

use super::Slots;
use super::group::{FIRST_TAG, Group, GroupBytes, LANES, Lanes};
use super::memory::Memory;

/// The groups whose full slots make one word of bits. The end of each word's loop is a
/// mispredicted branch, so a word for each group would be slower.
pub(super) const BLOCK: usize = 4;

/// Yields the address of each full slot, once.
pub(super) struct Cursor<'a, T> {
    /// The full slots of the current block that are still to come.
    bits: u64,
    /// Bit `n` stands for the slot that is `n` below this address.
    top: *const T,
    /// The groups after the current block: a whole number of blocks.
    rest: &'a [GroupBytes],
}

#[inline(always)]
fn full_bits(groups: &[GroupBytes]) -> u64 {
    Lanes::join(groups, LANES, Group::full)
}

impl<'a, T> Cursor<'a, T> {
    #[inline(always)]
    pub(super) fn new(memory: &'a Memory) -> Self {
        if memory.len == 0 {
            return Self::default();
        }
        Self::over(memory.groups(), memory.slot::<T>(0, 0).wrapping_add(FIRST_TAG))
    }

    #[inline(always)]
    fn over(groups: &'a [GroupBytes], top: *const T) -> Self {
        let (block, rest) = groups.split_at(groups.len().min(BLOCK));
        Self { bits: full_bits(block), top, rest }
    }

    #[inline(always)]
    fn next_block(&mut self) -> Option<()> {
        let (block, rest) = self.rest.split_first_chunk::<BLOCK>()?;
        *self = Self { bits: full_bits(block), top: self.top.wrapping_sub(BLOCK * LANES), rest };
        Some(())
    }

    /// `bits` must not be zero.
    #[inline(always)]
    fn pop(&mut self) -> *mut T {
        let index = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        self.top.wrapping_sub(index).cast_mut()
    }

    /// Hands over the later half of the blocks, if there are several.
    #[cfg(feature = "rayon")]
    fn split_off(&mut self) -> Option<Self> {
        let (kept, given) = self.rest.split_at(self.rest.len() / BLOCK / 2 * BLOCK);
        self.rest = kept;
        let top = self.top.wrapping_sub((BLOCK + kept.len()) * LANES);
        (!given.is_empty()).then(|| Self::over(given, top))
    }
}

impl<T> Default for Cursor<'_, T> {
    fn default() -> Self {
        Self { bits: 0, top: core::ptr::null(), rest: &[] }
    }
}

impl<T> Clone for Cursor<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T> Iterator for Cursor<'_, T> {
    type Item = *mut T;

    #[inline(always)]
    fn next(&mut self) -> Option<*mut T> {
        while self.bits == 0 {
            self.next_block()?;
        }
        Some(self.pop())
    }

    #[inline(always)]
    fn fold<B, F: FnMut(B, *mut T) -> B>(mut self, mut folded: B, mut fold: F) -> B {
        loop {
            while self.bits != 0 {
                folded = fold(folded, self.pop());
            }
            if self.next_block().is_none() {
                return folded;
            }
        }
    }
}

/// Some of the entries, borrowed.
pub(in crate::map) struct Walk<'a, T>(Cursor<'a, T>, PhantomData<&'a T>);

/// Some of the pairs, with their values borrowed mutably. It is covariant in `K`.
pub(in crate::map) struct WalkMut<'a, K, V>(Cursor<'a, (K, V)>, PhantomData<(&'a K, &'a mut V)>);

// SAFETY: it yields only `&T`.
unsafe impl<T: Sync> Send for Walk<'_, T> {}
// SAFETY: a clone of it yields only `&T`.
unsafe impl<T: Sync> Sync for Walk<'_, T> {}
// SAFETY: it yields only `&K` and `&mut V`.
unsafe impl<K: Sync, V: Send> Send for WalkMut<'_, K, V> {}
// SAFETY: `&WalkMut` gives only `&K` and `&V`.
unsafe impl<K: Sync, V: Sync> Sync for WalkMut<'_, K, V> {}

impl<T> Default for Walk<'_, T> {
    fn default() -> Self {
        Self(Cursor::default(), PhantomData)
    }
}

impl<K, V> Default for WalkMut<'_, K, V> {
    fn default() -> Self {
        Self(Cursor::default(), PhantomData)
    }
}

impl<T> Clone for Walk<'_, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<'a, T> Iterator for Walk<'a, T> {
    type Item = &'a T;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a T> {
        // SAFETY: the slot is full, and borrowed for `'a`.
        self.0.next().map(|slot| unsafe { &*slot })
    }

    #[inline(always)]
    fn fold<B, F: FnMut(B, &'a T) -> B>(self, folded: B, mut fold: F) -> B {
        // SAFETY: as in `next`.
        self.0.fold(folded, |folded, slot| fold(folded, unsafe { &*slot }))
    }
}

impl<'a, K, V> Iterator for WalkMut<'a, K, V> {
    type Item = (&'a K, &'a mut V);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        // SAFETY: the slot is full, borrowed mutably for `'a`, and yielded once.
        self.0.next().map(|slot| unsafe { (&(*slot).0, &mut (*slot).1) })
    }

    #[inline(always)]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, folded: B, mut fold: F) -> B {
        // SAFETY: as in `next`.
        self.0.fold(folded, |folded, slot| fold(folded, unsafe { (&(*slot).0, &mut (*slot).1) }))
    }
}

#[cfg(feature = "rayon")]
impl<T> Walk<'_, T> {
    pub(in crate::map) fn split_off(&mut self) -> Option<Self> {
        self.0.split_off().map(|cursor| Self(cursor, PhantomData))
    }
}

impl<K, V> WalkMut<'_, K, V> {
    #[cfg(feature = "rayon")]
    pub(in crate::map) fn split_off(&mut self) -> Option<Self> {
        self.0.split_off().map(|cursor| Self(cursor, PhantomData))
    }

    /// The pairs that it has not yielded.
    pub(in crate::map) fn rest(&self) -> Walk<'_, (K, V)> {
        Walk(self.0.clone(), PhantomData)
    }
}

/// A [`WalkMut`] that is `Send` when std's `IterMut` is.
pub(in crate::map) struct PairsMut<'a, K, V>(pub(in crate::map) WalkMut<'a, K, V>);

// SAFETY: nothing else can reach the pairs that it has yet to yield, as with `&mut [(K, V)]`.
unsafe impl<K: Send, V: Send> Send for PairsMut<'_, K, V> {}

impl<K, V> Default for PairsMut<'_, K, V> {
    fn default() -> Self {
        Self(WalkMut::default())
    }
}

impl<'a, K, V> Iterator for PairsMut<'a, K, V> {
    type Item = (&'a K, &'a mut V);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }

    #[inline(always)]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, folded: B, fold: F) -> B {
        self.0.fold(folded, fold)
    }
}

impl<T> Slots<T> {
    #[inline(always)]
    pub(in crate::map) fn walk(&self) -> Walk<'_, T> {
        Walk(Cursor::new(&self.memory), PhantomData)
    }
}

impl<K, V> Slots<(K, V)> {
    #[inline(always)]
    pub(in crate::map) fn walk_mut(&mut self) -> WalkMut<'_, K, V> {
        if self.len() != 0 {
            // SAFETY: there are entries, so the memory is allocated.
            unsafe { self.admit_writes() };
        }
        WalkMut(Cursor::new(&self.memory), PhantomData)
    }
}
