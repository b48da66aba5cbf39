//! Writes the cells of CSV and TSV.

pub(crate) const NO_CELLS_TO_ESCAPE: &str = "--escape-formulas changes only CSV and TSV";

#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(crate) delimiter: u8,
    pub(crate) escapes_formulas: bool,
}

impl Style {
    pub(crate) const fn exact(delimiter: u8) -> Self {
        Self { delimiter, escapes_formulas: false }
    }

    /// Quotes as RFC 4180 asks.
    #[inline]
    pub(crate) fn push(self, out: &mut Vec<u8>, cell: &[u8]) {
        if self.is_bare(cell) { out.extend_from_slice(cell) } else { self.push_quoted(out, cell) }
    }

    #[inline]
    fn is_bare(self, cell: &[u8]) -> bool {
        let is_special = |byte: u8| (byte == self.delimiter) | matches!(byte, b'"' | b'\n' | b'\r');
        !cell.iter().fold(self.is_escaped(cell), |any, &byte| any | is_special(byte))
    }

    pub(crate) fn push_quoted(self, out: &mut Vec<u8>, cell: &[u8]) {
        out.extend_from_slice(if self.is_escaped(cell) { b"\"'" } else { b"\"" });
        for piece in cell.split_inclusive(|&byte| byte == b'"') {
            out.extend_from_slice(piece);
            out.extend(piece.last().filter(|&&byte| byte == b'"'));
        }
        out.push(b'"');
    }

    /// For a table in which quotes mean nothing. False if the cell cannot be written so.
    pub(crate) fn push_unquoted(self, out: &mut Vec<u8>, cell: &[u8]) -> bool {
        out.extend(self.is_escaped(cell).then_some(b'\''));
        out.extend_from_slice(cell);
        memchr::memchr3(self.delimiter, b'\n', b'\r', cell).is_none()
    }

    /// A spreadsheet may drop white space, a byte-order mark or quotes before it looks for a formula.
    #[inline]
    fn is_escaped(self, cell: &[u8]) -> bool {
        let is_dropped = |byte: &&u8| byte.is_ascii_whitespace() || **byte == b'"';
        let text = || cell.strip_prefix("\u{feff}".as_bytes()).unwrap_or(cell).iter();
        self.escapes_formulas
            && matches!(text().find(|byte| !is_dropped(byte)), Some(b'=' | b'+' | b'-' | b'@'))
    }

    /// Quotes the cells that `is_delicate` picks, whatever they hold.
    pub(crate) fn push_row(
        self,
        out: &mut Vec<u8>,
        cells: impl IntoIterator<Item: AsRef<[u8]>>,
        is_delicate: impl Fn(usize, &[u8]) -> bool,
    ) {
        for (index, cell) in cells.into_iter().enumerate() {
            out.extend((index > 0).then_some(self.delimiter));
            let cell = cell.as_ref();
            if is_delicate(index, cell) {
                self.push_quoted(out, cell)
            } else {
                self.push(out, cell)
            }
        }
    }

    pub(crate) fn push_header(
        self,
        out: &mut Vec<u8>,
        names: impl IntoIterator<Item: AsRef<[u8]>>,
    ) {
        self.push_row(out, names, |_, name| name.is_empty() || could_mislead(name));
    }
}

/// Unquoted, it could be taken for a comment, another format or several cells when it is read back.
pub(crate) fn could_mislead(cell: &[u8]) -> bool {
    matches!(cell, [b'#' | b'/' | b'<' | b'[' | b'{' | b' ' | 0xef, ..])
        || cell.iter().any(|byte| b",;|\t".contains(byte))
}
