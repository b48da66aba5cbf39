//! What the encoder and the decoder must agree on.
//!
//! Both count in the decoder's terms. Each code but the first completes one entry of the table, and
//! the number of that *entry* decides the code's width. The first code counts as completing the last
//! of the entries that the table starts with.

use crate::dialect::Format;

pub(crate) const Z_MAGIC: [u8; 2] = [0x1f, 0x9d];
pub(crate) const Z_WIDTH_MASK: u8 = 0x1f;
pub(crate) const Z_BLOCK_FLAG: u8 = 0x80;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    pub(crate) is_high_bit_first: bool,
    pub(crate) clear: Option<u16>,
    pub(crate) end: Option<u16>,
    /// The entry of the first code, and of each that follows a clear.
    pub(crate) start: usize,
    /// The table's size. Once it is full, the entry stays at this number.
    pub(crate) entries: usize,
    pub(crate) narrowest: usize,
    pub(crate) widest: usize,
    /// TIFF widens its codes one entry before it must.
    pub(crate) is_early: bool,
    /// `.Z` writes codes in groups of eight, and pads a group at a clear or a change of width.
    pub(crate) has_groups: bool,
}

impl Rules {
    pub(crate) fn new(format: &Format) -> Self {
        match *format {
            Format::Gif { code_size } => Self::image(code_size),
            Format::Tiff => Self::new(&Format::Pdf { early_change: true }),
            Format::Pdf { early_change } => {
                Self { is_high_bit_first: true, is_early: early_change, ..Self::image(8) }
            }
            Format::Z { bits, has_blocks } => Self {
                clear: has_blocks.then_some(256),
                end: None,
                start: 255 + usize::from(has_blocks),
                entries: 1 << bits,
                // The original widens a full table of 9 bits to 10, by mistake.
                widest: bits.max(10).into(),
                has_groups: true,
                ..Self::image(8)
            },
            Format::Fixed { bits, ref alphabet } => Self {
                is_high_bit_first: true,
                clear: None,
                end: None,
                start: alphabet.len() - 1,
                entries: 1 << bits,
                narrowest: bits.into(),
                widest: bits.into(),
                is_early: false,
                has_groups: false,
            },
        }
    }

    /// GIF, and with 8 also the old TIFF.
    pub(crate) fn image(code_size: u8) -> Self {
        let clear = 1 << code_size;
        Self {
            is_high_bit_first: false,
            clear: Some(clear),
            end: Some(clear + 1),
            start: usize::from(clear) + 1,
            entries: 4096,
            narrowest: usize::from(code_size) + 1,
            widest: 12,
            is_early: false,
            has_groups: false,
        }
    }

    pub(crate) fn width(&self, entry: usize) -> usize {
        let needed = usize::BITS - (entry + usize::from(self.is_early)).leading_zeros();
        (needed as usize).clamp(self.narrowest, self.widest)
    }

    /// The entry at which codes of `width` end, if they do.
    pub(crate) fn widening(&self, width: usize) -> Option<usize> {
        (width < self.widest).then(|| (1 << width) - usize::from(self.is_early))
    }

    /// The bits that complete the last group, after `bits` of codes of `width`.
    pub(crate) fn padding(&self, bits: u64, width: usize) -> usize {
        if self.has_groups { (bits.next_multiple_of(8 * width as u64) - bits) as usize } else { 0 }
    }
}
