//! What the fuzz targets of the input formats share.

use oneprobe_input::{Error, Options, Table};

/// Each row's key and then its fields.
pub fn rows(bytes: &[u8], options: Options) -> Result<Vec<Vec<Vec<u8>>>, Error> {
    let (mut table, mut rows) = (Table::new(bytes, "t", options)?, Vec::new());
    while let Some(row) = table.next_row()? {
        rows.push(row.key().chain(row.fields()).map(Vec::from).collect());
    }
    Ok(rows)
}
