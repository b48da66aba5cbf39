//! What can go wrong.

/// A fault in the input. A decoder has delivered all that came before it; an encoder leaves an
/// unfinished stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at byte {offset}: {kind}")]
pub struct Error {
    pub(crate) kind: ErrorKind,
    pub(crate) offset: u64,
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The byte of the input in which the fault begins, counted from 0.
    pub fn offset(&self) -> u64 {
        self.offset
    }
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The first two bytes are not those of a `.Z` file.
    #[error("it is not a .Z file, which starts with the bytes 1f 9d")]
    NotZ,
    /// The header of a `.Z` file asks for this width.
    #[error("the header asks for codes of {0} bits, but .Z has 9 to 16")]
    UnsupportedWidth(u8),
    /// This code stands for nothing yet.
    #[error("code {0} is not in the table, so the stream is damaged or of another kind")]
    InvalidCode(u16),
    /// ncompress 4 writes 9-bit files with a code that needs 10 bits, which spoils the next.
    /// A sound file whose first zero byte comes late can look the same.
    #[error("a code seems to be lost, as in files that ncompress 4 wrote with -b 9")]
    LostCode,
    /// The input ends within a header or a code.
    #[error("the stream is cut short")]
    Truncated,
    /// The input ends with no end code, and no expected length excuses that.
    #[error("the stream has no end code, so it may be cut short")]
    MissingEnd,
    /// The stream ends before the expected length.
    #[error("the stream holds {found} of the {expected} bytes expected")]
    TooShort {
        /// The expected length.
        expected: u64,
        /// The bytes that the stream holds.
        found: u64,
    },
    /// The output would pass this limit.
    #[error("the output passes the limit of {0} bytes")]
    OutputLimit(u64),
    /// Strict only: the stream holds more than this expected length.
    #[error("the stream holds more than the {0} bytes expected")]
    TooLong(u64),
    /// Strict only: the first code is no clear code.
    #[error("the stream does not start with a clear code")]
    MissingClear,
    /// Strict only: a clear code has nothing to clear.
    #[error("a clear code has nothing to clear")]
    RepeatedClear,
    /// Strict only: a GIF, TIFF or PDF stream goes on with a full table.
    #[error("the table is full, but no clear code follows")]
    FullTable,
    /// Strict only: a TIFF strip has the old bit order.
    #[error("the strip has the bit order of before TIFF 5.0")]
    OldBitOrder,
    /// Strict only: the header of a `.Z` file has bits set that mean nothing.
    #[error("the header has unknown flags")]
    UnknownFlags,
    /// Bytes follow the end: for a strict decoder, or for an encoder that was told to finish.
    #[error("bytes follow the end of the stream")]
    TrailingBytes,
    /// The encoder met this byte, for which the dialect has no code.
    #[error("the value {0} is outside the alphabet")]
    OutsideAlphabet(u8),
}

/// Parameters that make no [`Dialect`](crate::Dialect).
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DialectError {
    /// The width of `.Z`.
    #[error(".Z has codes of 9 to 16 bits, not {0}")]
    ZWidth(u8),
    /// The minimum code size of GIF.
    #[error("GIF has a minimum code size of 1 to 11, not {0}")]
    GifCodeSize(u8),
    /// The width of fixed codes.
    #[error("fixed codes have 8 to 16 bits, not {0}")]
    FixedWidth(u8),
    /// An alphabet has no symbol.
    #[error("the alphabet is empty")]
    EmptyAlphabet,
    /// An alphabet has this byte twice.
    #[error("the alphabet has the byte {0} twice")]
    RepeatedSymbol(u8),
}
