//! A report as one page. maud escapes all text, and plotters that within the plots.

use anyhow::Result;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{Block, Report, Table};
use crate::terminal::printable;

impl Report {
    pub(in crate::lab) fn to_html(&self) -> Result<String> {
        let title = printable(&self.title);
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                    title { (title) }
                    style { (PreEscaped(include_str!("page.css"))) }
                }
                body {
                    h1 { (title) }
                    @for sentence in &self.verdict { p { (printable(sentence)) } }
                    @for block in &self.blocks {
                        @match block {
                            Block::Heading(text) => h2 { (printable(text)) },
                            Block::Paragraph(text) => p { (printable(text)) },
                            Block::Table(table) => (table.to_html()),
                            Block::Drawing(_) => {},
                            Block::Plot(plot) => figure role="img" aria-label=(plot.title()) { (PreEscaped(plot.to_svg()?)) },
                        }
                    }
                }
            }
        };
        Ok(page.into_string() + "\n")
    }
}

impl Table {
    fn to_html(&self) -> Markup {
        let numeric = self.numeric_columns();
        html! {
            div.table {
                table {
                    thead { tr { @for (name, &is_numeric) in self.header.iter().zip(&numeric) { th.figure[is_numeric] { (name) } } } }
                    tbody {
                        @for row in &self.rows {
                            tr {
                                @for (cell, &is_numeric) in row.iter().zip(&numeric) {
                                    td.figure[is_numeric].marked[cell.is_marked] { (printable(&cell.text)) }
                                }
                            }
                        }
                    }
                }
            }
        }
    }
}
