//! What an experiment has to say, for the terminal and for a page alike.

mod page;
mod plot;
mod text;

pub(super) use plot::{Plot, Series};

pub(super) struct Report {
    title: String,
    blocks: Vec<Block>,
    /// It stands where the reader looks first: last in the terminal, and first on a page.
    verdict: Vec<String>,
}

enum Block {
    Heading(String),
    Paragraph(String),
    Table(Table),
    /// A figure in characters, for the terminal alone.
    Drawing(Vec<String>),
    /// A figure for the page alone.
    Plot(Plot),
}

pub(super) struct Table {
    header: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

pub(super) struct Cell {
    text: String,
    /// It has a star in the terminal, and a colour on a page.
    is_marked: bool,
}

impl Cell {
    pub(super) fn marked_if(is_marked: bool, text: impl ToString) -> Self {
        Self { text: text.to_string(), is_marked }
    }

    pub(super) fn plain(text: impl ToString) -> Self {
        Self::marked_if(false, text)
    }
}

impl Table {
    pub(super) fn new(header: impl IntoIterator<Item: ToString>) -> Self {
        Self { header: header.into_iter().map(|name| name.to_string()).collect(), rows: Vec::new() }
    }

    pub(super) fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.rows.push(cells.into_iter().collect());
    }

    pub(super) fn plain_row(&mut self, cells: impl IntoIterator<Item: ToString>) {
        self.row(cells.into_iter().map(Cell::plain));
    }

    /// For each column, whether it holds only figures, and is therefore aligned to the right.
    fn numeric_columns(&self) -> Vec<bool> {
        let is_figure =
            |cell: &Cell| cell.text.chars().all(|c| c.is_ascii_digit() || ".,-_".contains(c));
        let is_numeric = |column| self.rows.iter().filter_map(|row| row.get(column)).all(is_figure);
        (0..self.header.len()).map(is_numeric).collect()
    }
}

impl Report {
    pub(super) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), blocks: Vec::new(), verdict: Vec::new() }
    }

    pub(super) fn verdict(&mut self, sentences: &[String]) {
        self.verdict = sentences.to_vec();
    }

    pub(super) fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub(super) fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    pub(super) fn table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    pub(super) fn drawing(&mut self, lines: impl IntoIterator<Item = String>) {
        self.blocks.push(Block::Drawing(lines.into_iter().collect()));
    }

    pub(super) fn plot(&mut self, plot: Plot) {
        self.blocks.push(Block::Plot(plot));
    }
}
