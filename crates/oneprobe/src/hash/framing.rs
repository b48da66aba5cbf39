//! How a key that is a single string writes itself.

use core::hash::{Hash, Hasher};

#[derive(Clone, Copy)]
pub(super) enum Framing {
    Bare,
    /// As `str` does: the byte `0xff` follows.
    Terminated,
    /// As `[u8]` does: the length comes first.
    Counted,
}

impl Framing {
    /// The framing in which `value` writes `bytes`, if that is all it writes. The standard library
    /// does not promise one, so this asks; the answer folds to a constant.
    #[inline(always)]
    pub(super) fn of<T: Hash + ?Sized>(value: &T, bytes: &[u8]) -> Option<Self> {
        let mut witness = Witness { bytes, seen: Seen::Nothing };
        value.hash(&mut witness);
        if let Seen::Whole(framing) = witness.seen { Some(framing) } else { None }
    }
}

enum Seen {
    Nothing,
    Length,
    Whole(Framing),
    Other,
}

struct Witness<'a> {
    bytes: &'a [u8],
    seen: Seen,
}

impl Hasher for Witness<'_> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        self.seen = match (&self.seen, core::ptr::eq(bytes, self.bytes)) {
            (Seen::Nothing, true) => Seen::Whole(Framing::Bare),
            (Seen::Length, true) => Seen::Whole(Framing::Counted),
            _ => Seen::Other,
        };
    }

    #[inline(always)]
    fn write_u8(&mut self, byte: u8) {
        self.seen = match (&self.seen, byte) {
            (Seen::Whole(Framing::Bare), 0xff) => Seen::Whole(Framing::Terminated),
            _ => Seen::Other,
        };
    }

    #[inline(always)]
    fn write_usize(&mut self, len: usize) {
        let is_length = matches!(self.seen, Seen::Nothing) && len == self.bytes.len();
        self.seen = if is_length { Seen::Length } else { Seen::Other };
    }

    fn finish(&self) -> u64 {
        unreachable!("strings do not finish their hasher")
    }
}
