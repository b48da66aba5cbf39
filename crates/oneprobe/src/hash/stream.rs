//! A sequence of `Hasher` writes to a hash.
//!
//! A write only notes an item, a kind and a word, which keeps `Hash::hash` small enough to be
//! inlined. The kinds are then constants, and the branches and loops of `finish` fold away.

use core::hash::{Hash, Hasher};

use super::bytes::string_word;
use super::chain::Chain;
use super::framing::Framing;
use super::secret::{GROUP_ITEMS, KINDS, Secret, Seed, at};

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Bytes,
    U8,
    U16,
    U32,
    U64,
    /// Either half of a `u128`.
    U128,
}

type GroupChain = Chain<{ at::GROUP_CHAIN }>;

#[derive(Clone)]
pub(super) struct Stream<S> {
    secret: S,
    /// Items so far. The newest 1 to `GROUP_ITEMS` of them are in `kinds` and `words`.
    items: u64,
    kinds: [Kind; GROUP_ITEMS],
    words: [u64; GROUP_ITEMS],
    last_string_len: usize,
    earlier_groups: GroupChain,
}

impl<S: Secret> Stream<S> {
    #[inline(always)]
    pub(super) fn new(secret: S) -> Self {
        Self {
            secret,
            items: 0,
            kinds: [Kind::Bytes; GROUP_ITEMS],
            words: [0; GROUP_ITEMS],
            last_string_len: 0,
            earlier_groups: Chain::new(1),
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, kind: Kind, word: u64) {
        let items = self.items;
        let place = items as usize % GROUP_ITEMS;
        if place == 0 && items != 0 {
            self.close_group();
        }
        (self.kinds[place], self.words[place]) = (kind, word);
        self.items = items + 1;
    }

    #[cold]
    #[inline(never)]
    fn close_group(&mut self) {
        self.earlier_groups = self.earlier_groups.push(self.secret, self.group_word(GROUP_ITEMS));
    }

    /// Multiply-shift over the first `count` items, plus an addend for the kind of each.
    #[inline(always)]
    fn group_word(&self, count: usize) -> u64 {
        let (mut sum, mut addends) = (0u128, 0);
        for place in 0..count {
            let kind = self.kinds[place] as usize;
            sum = sum.wrapping_add(
                self.secret.times(at::GROUP_MULTIPLIERS + 2 * place, self.words[place]),
            );
            addends = S::add(addends, self.secret.word(at::KIND_ADDENDS + KINDS * place + kind));
        }
        S::add(S::high(sum), addends)
    }

    /// The hash before mixing.
    #[inline(always)]
    pub(super) fn value(&self) -> u64 {
        let [first, second, ..] = self.words;
        match (self.items, self.kinds[0], self.kinds[1]) {
            (1, Kind::Bytes, _) => lone_string(self.secret, first, Framing::Bare),
            (2, Kind::Bytes, Kind::U8) if second == 0xff => {
                lone_string(self.secret, first, Framing::Terminated)
            }
            (2, Kind::U64, Kind::Bytes) if first == self.last_string_len as u64 => {
                lone_string(self.secret, second, Framing::Counted)
            }
            (items, ..) if items <= GROUP_ITEMS as u64 => self.group_word(items as usize),
            _ => self.chained_value(),
        }
    }

    #[inline(never)]
    fn chained_value(&self) -> u64 {
        let last_group = self.group_word((self.items - 1) as usize % GROUP_ITEMS + 1);
        self.earlier_groups.push(self.secret, last_group).finish(self.secret)
    }
}

/// A string's word needs no further multiplier: its differences are already spread.
#[inline(always)]
pub(super) fn lone_string<S: Secret>(secret: S, word: u64, framing: Framing) -> u64 {
    S::add(word, secret.word(at::FRAMING_ADDENDS + framing as usize))
}

/// Inlined, this would keep `Hash::hash` from being inlined, which costs far more than the call.
#[inline(never)]
fn string_word_by_call<S: Secret>(secret: S, bytes: &[u8]) -> u64 {
    string_word(secret, bytes)
}

impl<S: Secret> Hasher for Stream<S> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        let word = string_word_by_call(self.secret, bytes);
        self.push(Kind::Bytes, word);
        self.last_string_len = bytes.len();
    }

    #[inline(always)]
    fn write_u8(&mut self, value: u8) {
        self.push(Kind::U8, value.into());
    }

    #[inline(always)]
    fn write_u16(&mut self, value: u16) {
        self.push(Kind::U16, value.into());
    }

    #[inline(always)]
    fn write_u32(&mut self, value: u32) {
        self.push(Kind::U32, value.into());
    }

    #[inline(always)]
    fn write_u64(&mut self, value: u64) {
        self.push(Kind::U64, value);
    }

    #[inline(always)]
    fn write_u128(&mut self, value: u128) {
        self.push(Kind::U128, value as u64);
        self.push(Kind::U128, (value >> 64) as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }

    #[inline(always)]
    fn write_isize(&mut self, value: isize) {
        self.write_u64(value as i64 as u64);
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        mix::<S>(self.value())
    }
}

/// A bijection, so it keeps the collision bound. Multiply-add maps evenly spaced keys to evenly
/// spaced values, which some seeds crowd into few buckets; squaring breaks that pattern.
#[inline(always)]
pub(super) fn mix<S: Secret>(value: u64) -> u64 {
    let square = value.wrapping_mul(value.wrapping_mul(2).wrapping_add(1)) & S::MASK;
    // The upper half is the better mixed, and most tables index by the low bits.
    (square >> (S::BITS / 2) | square << S::BITS.div_ceil(2)) & S::MASK
}

/// The hash of one `write`: the hash of the file format.
#[inline(always)]
pub(crate) fn hash_bytes<S: Secret>(secret: S, bytes: &[u8]) -> u64 {
    mix::<S>(lone_string(secret, string_word(secret, bytes), Framing::Bare))
}

/// The hash of one `write_u64`.
#[inline(always)]
pub(crate) fn hash_integer<S: Secret>(secret: S, value: u64) -> u64 {
    hash_value(secret, &value)
}

#[inline(always)]
pub(crate) fn hash_value<S: Secret, T: Hash + ?Sized>(secret: S, value: &T) -> u64 {
    let mut stream = Stream::new(secret);
    value.hash(&mut stream);
    stream.finish()
}

/// Salts another hasher's result and spreads it over all 64 bits, since some hashers return the
/// key itself or fill only half the word.
#[inline(always)]
pub(crate) fn respread(hash: u64, salt: u64) -> u64 {
    let product = u128::from(hash) * 0x9e37_79b9_7f4a_7c15;
    mix::<Seed>((product as u64 ^ (product >> 64) as u64).wrapping_add(salt))
}

/// Implements the writing methods of `Hasher` for a type with a `stream` field.
macro_rules! forward_writes {
    () => {
        $crate::hash::stream::forward_writes! {
            write: &[u8], write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64,
            write_u128: u128, write_usize: usize, write_isize: isize
        }
    };
    ($($method:ident: $type:ty),+) => {$(
        #[inline(always)]
        fn $method(&mut self, value: $type) {
            self.stream.$method(value);
        }
    )+};
}
pub(super) use forward_writes;
