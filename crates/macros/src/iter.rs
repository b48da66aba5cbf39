//! Iterators, in the order of the source.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::{Key, Map, Set};

/// The keys of a [`Set`] or a [`Map`].
#[must_use]
pub struct Keys<K: Key> {
    pub(crate) set: Set<K>,
    pub(crate) rows: Range<usize>,
}

/// The entries of a [`Map`].
#[must_use]
pub struct Entries<K: Key, V: 'static> {
    pub(crate) map: Map<K, V>,
    pub(crate) rows: Range<usize>,
}

macro_rules! over_rows {
    ($name:ident<K $(, $V:ident)?> yields $item:ty, by $source:ident.$read:ident) => {
        impl<K: Key $(, $V)?> Iterator for $name<K $(, $V)?> {
            type Item = $item;

            fn next(&mut self) -> Option<$item> {
                self.nth(0)
            }

            fn nth(&mut self, n: usize) -> Option<$item> {
                self.rows.nth(n).map(|row| self.$source.$read(row))
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.rows.size_hint()
            }
        }

        impl<K: Key $(, $V)?> DoubleEndedIterator for $name<K $(, $V)?> {
            fn next_back(&mut self) -> Option<$item> {
                self.rows.next_back().map(|row| self.$source.$read(row))
            }
        }

        impl<K: Key $(, $V)?> ExactSizeIterator for $name<K $(, $V)?> {}

        impl<K: Key $(, $V)?> FusedIterator for $name<K $(, $V)?> {}

        impl<K: Key $(, $V)?> Clone for $name<K $(, $V)?> {
            fn clone(&self) -> Self {
                Self { $source: self.$source, rows: self.rows.clone() }
            }
        }

        impl<K: Key + fmt::Debug $(, $V: fmt::Debug)?> fmt::Debug for $name<K $(, $V)?> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    };
}

over_rows!(Keys<K> yields K, by set.key_of);
over_rows!(Entries<K, V> yields (K, &'static V), by map.entry_of);
