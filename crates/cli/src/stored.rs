//! The rows of a table as the keys and values of a store.

use anyhow::Result;
use oneprobe::store::{Column, Schema};
use oneprobe_input::Table;

/// A single cell is its own packing, and needs no copy.
#[inline(always)]
pub(crate) fn packed<'a, 'b: 'a, I: ExactSizeIterator<Item = &'b [u8]>>(
    mut cells: I,
    buffer: &'a mut Vec<u8>,
    pack: impl Fn(I, &mut Vec<u8>),
) -> &'a [u8] {
    if cells.len() <= 1 {
        return cells.next().unwrap_or_default();
    }
    buffer.clear();
    pack(cells, buffer);
    buffer
}

pub(crate) fn schema(table: &Table) -> Result<Schema> {
    let stored = |column: oneprobe_input::Column| {
        let stored =
            if column.is_key() { Column::key(column.name()) } else { Column::value(column.name()) };
        if table.is_text() { stored.text() } else { stored }
    };
    let schema = Schema::new(table.columns().into_iter().map(stored))?;
    Ok(if table.has_json_records() { schema.json_records() } else { schema })
}

/// Says where a key stands twice, by the positions of its rows.
pub(crate) struct Repeat<'a> {
    pub(crate) key: &'a str,
    pub(crate) positions: [u64; 2],
    pub(crate) in_any_case: bool,
    pub(crate) inputs: usize,
}

impl Repeat<'_> {
    pub(crate) fn describe(self, table: &Table) -> String {
        let any_case = if self.in_any_case { ", in some letter case," } else { "" };
        let [(file, first), (later_file, second)] = self.positions.map(|at| table.locate(at));
        let of_file = if self.inputs > 1 { format!(" of {later_file}") } else { String::new() };
        format!(
            "{file}: the key {}{any_case} is on {first} and again on {second}{of_file}",
            self.key
        )
    }
}
