//! Copies a table slot for slot, without hashing.

use super::slots::Slots;
use super::sweep::Sweep;
use super::table::Table;

impl<K: Clone, V: Clone, S: Clone> Clone for Table<K, V, S> {
    fn clone(&self) -> Self {
        let mut table = Self::new(self.state.clone());
        table.copy_entries(self);
        table
    }

    fn clone_from(&mut self, source: &Self) {
        self.clear();
        self.state.clone_from(&source.state);
        self.copy_entries(source);
    }
}

impl<K: Clone, V: Clone, S> Table<K, V, S> {
    /// Fills an empty table. The entries come last, so that it is valid if a `clone` panics.
    fn copy_entries(&mut self, source: &Self) {
        let (slots, size) = (&mut self.slots, source.slots.size());
        if slots.size() != size {
            *slots = Slots::allocate(size).unwrap_or_else(|failure| failure.raise());
        }
        slots.expect(source.slots.len());
        self.seed = source.seed;
        slots.set_watch(source.slots.watch());
        slots.group_offsets().for_each(|at| slots.set_overflow(at, source.slots.overflow(at)));
        let mut sweep = Sweep::default();
        while let Some(position) = sweep.next(&source.slots) {
            let entry = source.slots.get(position).clone();
            slots.vacant(position, source.slots.tag(position)).fill(entry);
        }
    }
}
