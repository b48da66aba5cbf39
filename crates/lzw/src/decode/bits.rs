//! Bytes into codes.

/// Reads codes across the borders of the input's pieces.
#[derive(Clone, Default)]
pub(super) struct Bits {
    /// The low `count` bits are read from the input, but not yet used.
    value: u32,
    count: usize,
    /// Padding that is still to come.
    to_skip: usize,
    /// The bit of the stream at which the next code starts.
    pub(super) position: u64,
}

impl Bits {
    /// The next code, or `None` if `input` ends before it does.
    pub(super) fn read(
        &mut self,
        input: &mut Piece,
        width: usize,
        is_high_bit_first: bool,
    ) -> Option<u16> {
        // Padding ends on a whole byte.
        while self.to_skip > 0 {
            input.next()?;
            self.to_skip -= 8;
        }
        while self.count < width {
            let byte = u32::from(input.next()?);
            self.value = match is_high_bit_first {
                true => self.value << 8 | byte,
                false => self.value | byte << self.count,
            };
            self.count += 8;
        }
        self.count -= width;
        self.position += width as u64;
        let code;
        (code, self.value) = match is_high_bit_first {
            true => (self.value >> self.count, self.value & ((1 << self.count) - 1)),
            false => (self.value & ((1 << width) - 1), self.value >> width),
        };
        Some(code as u16)
    }

    /// Passes over `count` bits that end on a whole byte.
    pub(super) fn skip(&mut self, count: usize) {
        if count > 0 {
            self.to_skip += count - self.count;
            (self.value, self.count) = (0, 0);
            self.position += count as u64;
        }
    }

    /// The bits that are read but make no code.
    pub(super) fn leftover(&self) -> u32 {
        self.value
    }

    /// Whether those are more than the padding of the last byte.
    pub(super) fn has_spare_byte(&self) -> bool {
        self.count >= 8
    }

    /// The bit of `input` at which the next code starts, if it does start in this piece.
    pub(super) fn place_in(&self, input: &Piece) -> Option<usize> {
        (8 * input.read).checked_sub(self.count).filter(|_| self.to_skip == 0)
    }

    /// Goes on at the bit `to` of `input`, after the codes since `from` were [peeked](peek).
    pub(super) fn jump(
        &mut self,
        input: &mut Piece,
        from: usize,
        to: usize,
        is_high_bit_first: bool,
    ) {
        if to > from {
            input.read = to.div_ceil(8);
            self.count = 8 * input.read - to;
            self.position += (to - from) as u64;
            let byte = u32::from(input.bytes[input.read - 1]);
            self.value = match is_high_bit_first {
                true => byte & ((1 << self.count) - 1),
                false => byte >> (8 - self.count),
            };
        }
    }
}

/// A piece of the input, and how far it is read.
pub(super) struct Piece<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) read: usize,
}

impl<'a> Piece<'a> {
    /// Takes no more than can be counted in bits.
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes: &bytes[..bytes.len().min(usize::MAX / 16)], read: 0 }
    }

    pub(super) fn next(&mut self) -> Option<u8> {
        let byte = *self.bytes.get(self.read)?;
        self.read += 1;
        Some(byte)
    }
}

/// The code at the bit `at`, unless that is near the end of `input`.
#[inline(always)]
pub(super) fn peek<const IS_HIGH_BIT_FIRST: bool>(
    input: &[u8],
    at: usize,
    width: usize,
) -> Option<usize> {
    let bytes = *input.get(at / 8..at / 8 + 4)?.first_chunk()?;
    let code = match IS_HIGH_BIT_FIRST {
        true => u32::from_be_bytes(bytes) >> (32 - width - at % 8),
        false => u32::from_le_bytes(bytes) >> (at % 8),
    };
    Some(code as usize & ((1 << width) - 1))
}
