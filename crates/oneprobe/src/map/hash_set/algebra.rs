//! What two sets have in common, or not.

use core::fmt::Debug;
use core::hash::{BuildHasher, Hash};
use core::iter::{Chain, FusedIterator};
use core::ops::{BitAnd, BitOr, BitXor, Sub};

use super::{HashSet, Iter};
use crate::map::forward::{debug_as_list, forward_clone};

impl<T: Eq + Hash, S: BuildHasher> HashSet<T, S> {
    /// The values that `other` lacks.
    #[inline]
    pub fn difference<'a>(&'a self, other: &'a Self) -> Difference<'a, T, S> {
        Difference { inner: Sieve { values: self.iter(), other } }
    }

    /// The values that just one of the sets has.
    #[inline]
    pub fn symmetric_difference<'a>(&'a self, other: &'a Self) -> SymmetricDifference<'a, T, S> {
        SymmetricDifference { inner: self.difference(other).chain(other.difference(self)) }
    }

    /// The values that both sets have, borrowed from either.
    #[inline]
    pub fn intersection<'a>(&'a self, other: &'a Self) -> Intersection<'a, T, S> {
        let (smaller, larger) =
            if other.len() < self.len() { (other, self) } else { (self, other) };
        Intersection { inner: Sieve { values: smaller.iter(), other: larger } }
    }

    /// The values of both sets, each once.
    #[inline]
    pub fn union<'a>(&'a self, other: &'a Self) -> Union<'a, T, S> {
        let (smaller, larger) =
            if self.len() < other.len() { (self, other) } else { (other, self) };
        Union { inner: larger.iter().chain(smaller.difference(larger)) }
    }

    /// Whether the sets have no value in common.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.intersection(other).next().is_none()
    }

    /// Whether `other` has every value of this set.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.len() <= other.len() && self.difference(other).next().is_none()
    }

    /// Whether this set has every value of `other`.
    pub fn is_superset(&self, other: &Self) -> bool {
        other.is_subset(self)
    }
}

/// The values that `other` has, if `SHARED`, or else those that it lacks.
struct Sieve<'a, T, S, const SHARED: bool> {
    values: Iter<'a, T>,
    other: &'a HashSet<T, S>,
}

impl<T, S, const SHARED: bool> Clone for Sieve<'_, T, S, SHARED> {
    fn clone(&self) -> Self {
        Self { values: self.values.clone(), other: self.other }
    }
}

impl<'a, T: Eq + Hash, S: BuildHasher, const SHARED: bool> Iterator for Sieve<'a, T, S, SHARED> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        self.values.find(|&value| self.other.contains(value) == SHARED)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.values.len()))
    }

    #[inline]
    fn fold<B, F: FnMut(B, &'a T) -> B>(self, folded: B, fold: F) -> B {
        self.values.filter(|&value| self.other.contains(value) == SHARED).fold(folded, fold)
    }
}

/// Defines the iterator of a method, and the operator that collects it.
macro_rules! operation {
    ($name:ident($inner:ty), $method:ident, $operator:ident::$operate:ident) => {
        #[doc = concat!("The iterator of [`HashSet::", stringify!($method), "`].")]
        #[must_use = "it is lazy, and changes neither set"]
        pub struct $name<'a, T, S> {
            inner: $inner,
        }

        impl<'a, T: Eq + Hash, S: BuildHasher> Iterator for $name<'a, T, S> {
            type Item = &'a T;

            #[inline]
            fn next(&mut self) -> Option<&'a T> {
                self.inner.next()
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.inner.size_hint()
            }

            #[inline]
            fn fold<B, F: FnMut(B, &'a T) -> B>(self, folded: B, fold: F) -> B {
                self.inner.fold(folded, fold)
            }
        }

        impl<T: Eq + Hash, S: BuildHasher> FusedIterator for $name<'_, T, S> {}
        forward_clone!([T, S] $name<'_, T, S>);
        debug_as_list!([T: Debug + Eq + Hash, S: BuildHasher] $name<'_, T, S>, |iter| iter.clone());

        impl<T, S> $operator<&HashSet<T, S>> for &HashSet<T, S>
        where
            T: Eq + Hash + Clone,
            S: BuildHasher + Default,
        {
            type Output = HashSet<T, S>;

            #[doc = concat!("A new set of the [`HashSet::", stringify!($method), "`].")]
            fn $operate(self, other: &HashSet<T, S>) -> HashSet<T, S> {
                self.$method(other).cloned().collect()
            }
        }
    };
}

operation!(Difference(Sieve<'a, T, S, false>), difference, Sub::sub);
operation!(Intersection(Sieve<'a, T, S, true>), intersection, BitAnd::bitand);
operation!(Union(Chain<Iter<'a, T>, Difference<'a, T, S>>), union, BitOr::bitor);
operation!(
    SymmetricDifference(Chain<Difference<'a, T, S>, Difference<'a, T, S>>),
    symmetric_difference,
    BitXor::bitxor
);
