//! The decoder's dictionary.
//!
//! An entry holds the last bytes of its phrase, its *tail*, so most codes cost one copy of 16 bytes.
//! What comes before, the *head*, is copied from where it last stood in the output. If that is gone,
//! it is put together from the tails of shorter phrases, so no output need be kept.

use alloc::vec::Vec;

use super::bits::peek;

const TAIL_BYTES: usize = 15;
/// Up to 15 bytes, and last their number, with [`HAS_HEAD`] or as [`NO_PHRASE`].
type Tail = [u8; TAIL_BYTES + 1];
const HAS_HEAD: u8 = 0x10;
const NO_PHRASE: u8 = 0xff;

/// The room that a phrase needs beyond its length.
pub(super) const SLACK: usize = size_of::<Tail>();

#[derive(Clone, Copy, Default)]
struct Head {
    /// Where in the stream it stood.
    position: u64,
    /// A multiple of [`TAIL_BYTES`].
    length: u32,
    /// The code whose phrase it is.
    code: u16,
    first: u8,
}

#[derive(Clone, Default)]
pub(super) struct Phrases {
    /// One more than the table has, for the entry that the last code begins.
    tails: Vec<Tail>,
    heads: Vec<Head>,
    /// The entry that lacks its last byte, which is the first of the next phrase.
    entry: usize,
    /// Where in its tail that byte goes.
    gap: u8,
}

/// Where phrases go.
pub(super) struct Target<'a> {
    pub(super) bytes: &'a mut [u8],
    pub(super) written: usize,
    /// The position in the stream of the first of `bytes`.
    pub(super) origin: u64,
}

impl Phrases {
    /// Makes a table of `entries` whose codes up to `start` are `alphabet` and control codes.
    pub(super) fn prepare(&mut self, alphabet: &[u8], start: usize, entries: usize) {
        self.tails.resize(entries + 1, Tail::default());
        self.heads.resize(entries + 1, Head::default());
        for (tail, &byte) in self.tails.iter_mut().zip(alphabet) {
            (tail[0], tail[TAIL_BYTES]) = (byte, 1);
        }
        self.tails[alphabet.len()..=start].iter_mut().for_each(|tail| tail[TAIL_BYTES] = NO_PHRASE);
        self.clear(start);
    }

    pub(super) fn clear(&mut self, start: usize) {
        // The first code completes nothing, so its byte goes where it does no harm.
        (self.entry, self.gap) = (start, 1);
    }

    pub(super) fn entry(&self) -> usize {
        self.entry
    }

    pub(super) fn is_full(&self) -> bool {
        self.entry + 1 == self.tails.len()
    }

    /// Writes the phrase of `code`. It does nothing if there is none, or if it does not fit.
    pub(super) fn expand(&mut self, code: u16, target: &mut Target) -> Option<()> {
        let (is_full, mut table) = (self.is_full(), self.table());
        target.written += match is_full {
            true => table.expand::<false>(code.into(), target),
            false => table.expand::<true>(code.into(), target),
        }?;
        (self.entry, self.gap) = (table.entry, table.gap as u8);
        Some(())
    }

    /// Expands the codes of `input` from the bit `at`, until one needs care or the entry is `until`.
    /// Returns the bit of that code.
    pub(super) fn expand_all<const IS_HIGH_BIT_FIRST: bool>(
        &mut self,
        (input, at): (&[u8], usize),
        (width, until): (usize, usize),
        target: &mut Target,
    ) -> usize {
        match self.is_full() {
            true => self.run::<IS_HIGH_BIT_FIRST, false>(input, at, width, until, target),
            false => self.run::<IS_HIGH_BIT_FIRST, true>(input, at, width, until, target),
        }
    }

    #[inline(never)]
    fn run<const IS_HIGH_BIT_FIRST: bool, const GROWS: bool>(
        &mut self,
        input: &[u8],
        mut at: usize,
        width: usize,
        until: usize,
        target: &mut Target,
    ) -> usize {
        // Copies, which can stay in registers.
        let mut table = self.table();
        table.tails = &mut table.tails[..=until];
        let mut output = Target { bytes: target.bytes, ..*target };
        while (!GROWS || table.entry < until)
            && let Some(code) = peek::<IS_HIGH_BIT_FIRST>(input, at, width)
            && let Some(length) = table.expand::<GROWS>(code, &mut output)
        {
            output.written += length;
            at += width;
        }
        (self.entry, self.gap) = (table.entry, table.gap as u8);
        target.written = output.written;
        at
    }

    fn table(&mut self) -> Table<'_> {
        let Self { tails, heads, entry, gap } = self;
        Table { tails, heads, entry: *entry, gap: usize::from(*gap) % size_of::<Tail>() }
    }
}

struct Table<'a> {
    tails: &'a mut [Tail],
    heads: &'a mut [Head],
    entry: usize,
    gap: usize,
}

impl Table<'_> {
    /// Writes the phrase of `code` and returns its length.
    #[inline(always)]
    fn expand<const GROWS: bool>(&mut self, code: usize, target: &mut Target) -> Option<usize> {
        if if GROWS { code > self.entry } else { code >= self.entry } {
            return None;
        }
        let length = usize::from(self.tails[code][TAIL_BYTES]);
        if length >= TAIL_BYTES {
            return self.expand_long::<GROWS>(code, target);
        }
        let place = target.bytes.get_mut(target.written..)?.first_chunk_mut()?;
        if GROWS {
            // First, since `code` may be this very entry.
            self.tails[self.entry][self.gap] = self.tails[code][0];
        }
        let tail = self.tails[code];
        *place = tail;
        if GROWS {
            self.begin_entry(tail, length, 0);
        }
        Some(length)
    }

    #[inline(always)]
    fn begin_entry(&mut self, tail: Tail, length: usize, flag: u8) {
        (self.entry, self.gap) = (self.entry + 1, length);
        // Setting the byte would make the copy two overlapping halves, which stall.
        let mark = u128::from(flag + length as u8 + 1) << 120;
        self.tails[self.entry] =
            (u128::from_le_bytes(tail) & (u128::MAX >> 8) | mark).to_le_bytes();
    }

    #[inline(always)]
    fn expand_long<const GROWS: bool>(
        &mut self,
        code: usize,
        target: &mut Target,
    ) -> Option<usize> {
        let mark = self.tails[code][TAIL_BYTES];
        let position = target.origin + target.written as u64;
        let head = match mark {
            NO_PHRASE => return None,
            HAS_HEAD.. => self.heads[code],
            _ => Head { position, first: self.tails[code][0], ..Head::default() },
        };
        let (head_length, tail_length) = (head.length as usize, usize::from(mark % HAS_HEAD));
        let (earlier, rest) = target.bytes.split_at_mut(target.written);
        let place = rest.get_mut(..head_length + SLACK)?;
        if GROWS {
            self.tails[self.entry][self.gap] = head.first;
        }
        let (head_place, tail_place) = place.split_at_mut(head_length);
        match head.position.checked_sub(target.origin) {
            Some(at) => head_place.copy_from_slice(&earlier[at as usize..][..head_length]),
            None => self.rebuild(head.code, head_place),
        }
        let tail = self.tails[code];
        tail_place.copy_from_slice(&tail);
        self.heads[code].position = position;
        if GROWS {
            let mut head = Head { position, ..head };
            if tail_length == TAIL_BYTES {
                (head.length, head.code) = (head.length + TAIL_BYTES as u32, code as u16);
            }
            self.begin_entry(tail, tail_length % TAIL_BYTES, HAS_HEAD);
            self.heads[self.entry] = head;
        }
        Some(head_length + tail_length)
    }

    /// Writes the phrase of `code`, whose tail is full, from its end.
    #[inline(always)]
    fn rebuild(&self, mut code: u16, place: &mut [u8]) {
        for part in place.rchunks_exact_mut(TAIL_BYTES) {
            part.copy_from_slice(&self.tails[usize::from(code)][..TAIL_BYTES]);
            code = self.heads[usize::from(code)].code;
        }
    }
}
