//! What an observer sees.

/// What a slot holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot<T> {
    /// Nothing. A search ends here.
    Free,
    /// The marker that a deletion leaves. A search passes it, and an insert may reuse it.
    Deleted,
    /// An entry.
    Full(T),
}

impl<T> Slot<T> {
    /// The entry, if there is one.
    pub fn full(self) -> Option<T> {
        match self {
            Self::Full(entry) => Some(entry),
            Self::Free | Self::Deleted => None,
        }
    }

    pub(crate) fn map<'a, U>(&'a self, view: impl FnOnce(&'a T) -> U) -> Slot<U> {
        match self {
            Self::Free => Slot::Free,
            Self::Deleted => Slot::Deleted,
            Self::Full(entry) => Slot::Full(view(entry)),
        }
    }
}

/// The key in a slot of a table that needs no markers.
pub(crate) fn key_in<K, V>(slot: &Option<(K, V)>) -> Slot<&K> {
    slot.as_ref().map_or(Slot::Free, |(key, _)| Slot::Full(key))
}

/// One step of an operation.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a, K> {
    /// The hash chose this chain, or this bucket of FKS.
    Bucket(usize),
    /// This slot was examined.
    Probe(usize, Slot<&'a K>),
    /// A node of a chain or a tree was examined.
    Node(&'a K),
    /// A new entry went into this slot.
    Store(usize),
    /// After a deletion, an entry moved towards its first slot.
    Shift {
        /// The slot that it left.
        from: usize,
        /// The slot that it took.
        to: usize,
    },
    /// All entries were placed anew, in this many slots.
    Rebuild(usize),
    /// This node went down to the left, and its right child took its place.
    RotateLeft(&'a K),
    /// This node went down to the right, and its left child took its place.
    RotateRight(&'a K),
}

impl<K> Event<'_, K> {
    /// Whether a slot or a node was examined. That is what the [formulas](crate::expected) count.
    pub fn is_probe(&self) -> bool {
        matches!(self, Self::Probe(..) | Self::Node(_))
    }
}
