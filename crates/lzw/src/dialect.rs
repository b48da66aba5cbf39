//! The formats, by name.

use alloc::boxed::Box;

use crate::DialectError;

/// One of the ways in which LZW is written down.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dialect(pub(crate) Format);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Z { bits: u8, has_blocks: bool },
    Gif { code_size: u8 },
    Tiff,
    Pdf { early_change: bool },
    Fixed { bits: u8, alphabet: Box<[u8]> },
}

impl Dialect {
    /// The files of compress(1), with codes of up to 16 bits. A decoder of any `.Z` dialect follows
    /// the file's header, and so reads them all.
    pub const Z: Self = Self(Format::Z { bits: 16, has_blocks: true });

    /// A strip or tile of a TIFF image. A decoder also recognises the old bit order.
    pub const TIFF: Self = Self(Format::Tiff);

    /// A PDF stream with the default `/EarlyChange 1`.
    pub const PDF: Self = Self::pdf(true);

    /// `.Z` with codes of up to `bits`, from 9 to 16.
    pub fn z(bits: u8) -> Result<Self, DialectError> {
        Format::z(bits, true).map(Self)
    }

    /// `.Z` without block mode, as compress 2.0 wrote it: the table is never cleared.
    pub fn z_without_blocks(bits: u8) -> Result<Self, DialectError> {
        Format::z(bits, false).map(Self)
    }

    /// The data of a GIF image, without its first byte and the lengths of its sub-blocks.
    /// `code_size` is that first byte, the minimum code size, from 1 to 11.
    pub fn gif(code_size: u8) -> Result<Self, DialectError> {
        match code_size {
            1..=11 => Ok(Self(Format::Gif { code_size })),
            _ => Err(DialectError::GifCodeSize(code_size)),
        }
    }

    /// A PDF stream with the filter `/LZWDecode` and this `/EarlyChange`.
    pub const fn pdf(early_change: bool) -> Self {
        Self(Format::Pdf { early_change })
    }

    /// The textbook's form: every code has `bits`, high bit first, and the first codes stand for
    /// the bytes of `alphabet`. There is no clear or end code, and a full table stays as it is.
    ///
    /// `bits` is from 8 to 16. With fewer, the padding of the last byte would read as a code.
    pub fn fixed(bits: u8, alphabet: &[u8]) -> Result<Self, DialectError> {
        let repeated = (0..alphabet.len()).find(|&at| alphabet[..at].contains(&alphabet[at]));
        match (bits, repeated) {
            (..8 | 17.., _) => Err(DialectError::FixedWidth(bits)),
            (_, Some(at)) => Err(DialectError::RepeatedSymbol(alphabet[at])),
            _ if alphabet.is_empty() => Err(DialectError::EmptyAlphabet),
            _ => Ok(Self(Format::Fixed { bits, alphabet: alphabet.into() })),
        }
    }
}

impl Format {
    pub(crate) fn z(bits: u8, has_blocks: bool) -> Result<Self, DialectError> {
        match bits {
            9..=16 => Ok(Self::Z { bits, has_blocks }),
            _ => Err(DialectError::ZWidth(bits)),
        }
    }

    /// The bytes that the first codes stand for.
    pub(crate) fn alphabet(&self) -> &[u8] {
        const BYTES: [u8; 256] = {
            let (mut bytes, mut at) = ([0; 256], 0);
            while at < 256 {
                bytes[at] = at as u8;
                at += 1;
            }
            bytes
        };
        match self {
            Self::Fixed { alphabet, .. } => alphabet,
            Self::Gif { code_size: size @ ..8 } => &BYTES[..1 << size],
            _ => &BYTES,
        }
    }
}
