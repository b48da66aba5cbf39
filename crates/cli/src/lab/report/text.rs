//! A report in the terminal.

use comfy_table::CellAlignment;

use super::{Block, Report, Table};
use crate::lab::joined;
use crate::terminal::printable;

impl Report {
    pub(in crate::lab) fn to_text(&self) -> String {
        let blocks = self.blocks.iter().filter_map(|block| match block {
            Block::Heading(text) | Block::Paragraph(text) => Some(printable(text)),
            Block::Table(table) => Some(table.to_text()),
            Block::Drawing(lines) => Some(joined(lines.iter().map(|line| printable(line)), "\n")),
            Block::Plot(_) => None,
        });
        let heading = (!self.verdict.is_empty()).then(|| "Verdict".into());
        let verdict = heading.into_iter().chain(self.verdict.iter().map(|text| printable(text)));
        joined([printable(&self.title)].into_iter().chain(blocks).chain(verdict), "\n\n") + "\n"
    }
}

impl Table {
    fn to_text(&self) -> String {
        let mut table = comfy_table::Table::new();
        table.load_preset(comfy_table::presets::NOTHING).set_header(&self.header);
        for row in &self.rows {
            table.add_row(row.iter().map(|cell| {
                format!("{}{}", if cell.is_marked { "*" } else { "" }, printable(&cell.text))
            }));
        }
        for (column, is_numeric) in table.column_iter_mut().zip(self.numeric_columns()) {
            column.set_padding((2, 0));
            if is_numeric {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        table.trim_fmt()
    }
}
