//! The two forms of `.Z` with 9 bits.
//!
//! When the table is full, the original compress goes on with 10 bits, and gzip expects that.
//! ncompress goes on with 9. The header is the same, so the codes that follow must tell.
//! They start on a whole byte. Files without block mode are older than the disagreement.

use super::bits::{Bits, Piece};

const CLEAR: u16 = 256;
/// 128 codes of 10 bits.
pub(super) const LOOK_AHEAD: usize = 160;

/// Whether `ahead` reads as codes of 10 bits, of which none has its top bit set.
pub(super) fn has_ten_bits(ahead: &[u8]) -> bool {
    let (mut bits, mut input) = (Bits::default(), Piece::new(ahead));
    loop {
        match bits.read(&mut input, 10, false) {
            Some(512..) => return false,
            // After only a few codes, ending within one is the better evidence.
            None => return ahead.len() > 10 || !bits.has_spare_byte(),
            Some(CLEAR) => return starts_a_table(bits, input),
            Some(_) => {}
        }
    }
}

/// Whether what follows a seeming clear code of 10 bits is valid in an empty table.
fn starts_a_table(mut bits: Bits, mut input: Piece) -> bool {
    bits.skip((bits.position.next_multiple_of(8 * 10) - bits.position) as usize);
    let codes = core::iter::from_fn(|| bits.read(&mut input, 9, false));
    codes.take_while(|&code| code != CLEAR).zip(CLEAR..).all(|(code, entry)| code <= entry)
}

/// ncompress 4 also uses code 512, which comes out as 0 and sets the low bit of the next code. That
/// cannot be undone, and can be told from a real zero byte only in data that has had none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Zero {
    /// The stream has had a real one, or is of another kind.
    Trusted,
    Unseen,
    /// The last code was the first zero. The next must be even to vouch for it.
    Held,
}
