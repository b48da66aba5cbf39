//! The random words that select one hash function, and arithmetic at their width.

/// Where each part of the construction finds its words. The parts are independent because these
/// ranges are disjoint. The positions are part of the file format.
pub(super) mod at {
    /// Added to a string's words before they are multiplied in pairs.
    pub(crate) const NH: usize = 0;
    pub(crate) const STRING_MULTIPLIER: usize = NH + super::NH_WORDS;
    pub(crate) const STRING_ADDEND: usize = STRING_MULTIPLIER + 2;
    /// One word for each length of a short string.
    pub(crate) const LENGTH_ADDENDS: usize = STRING_ADDEND + 1;
    pub(crate) const BLOCK_CHAIN: usize = LENGTH_ADDENDS + super::SHORT_BYTES + 1;
    /// One word for each way in which a lone string is written.
    pub(crate) const FRAMING_ADDENDS: usize = BLOCK_CHAIN + super::CHAIN_WORDS;
    pub(crate) const GROUP_CHAIN: usize = FRAMING_ADDENDS + 3;
    /// Two words for each place in a group.
    pub(crate) const GROUP_MULTIPLIERS: usize = GROUP_CHAIN + super::CHAIN_WORDS;
    /// One word for each place in a group and each kind of item.
    pub(crate) const KIND_ADDENDS: usize = GROUP_MULTIPLIERS + 2 * super::GROUP_ITEMS;
}

pub(super) const NH_WORDS: usize = 160;
pub(super) const SHORT_BYTES: usize = 32;
pub(super) const CHAIN_WORDS: usize = 8;
pub(super) const GROUP_ITEMS: usize = 8;
pub(super) const KINDS: usize = 6;
pub(super) const WORDS: usize = at::KIND_ADDENDS + GROUP_ITEMS * KINDS;

/// A source of secret words. The width is a parameter so that tests can run the shipped
/// arithmetic on words narrow enough to enumerate; at 64 bits the masks vanish.
pub(crate) trait Secret: Copy {
    const BITS: u32 = 64;
    const MASK: u64 = u64::MAX >> (64 - Self::BITS);

    fn word(self, index: usize) -> u64;

    /// Lends the NH words as an array, for vector loads.
    fn with_nh_words<R>(self, visit: impl FnOnce(&[u64; NH_WORDS]) -> R) -> R {
        visit(&core::array::from_fn(|index| self.word(at::NH + index)))
    }

    /// The double word whose low half is at `index`.
    #[inline(always)]
    fn double(self, index: usize) -> u128 {
        u128::from(self.word(index)) | u128::from(self.word(index + 1)) << Self::BITS
    }

    /// `word` times the double word at `index`.
    #[inline(always)]
    fn times(self, index: usize, word: u64) -> u128 {
        self.double(index).wrapping_mul(u128::from(word))
    }

    #[inline(always)]
    fn low(double: u128) -> u64 {
        double as u64 & Self::MASK
    }

    #[inline(always)]
    fn high(double: u128) -> u64 {
        (double >> Self::BITS) as u64 & Self::MASK
    }

    #[inline(always)]
    fn add(left: u64, right: u64) -> u64 {
        left.wrapping_add(right) & Self::MASK
    }
}

/// All the words, aligned so that no vector load of them spans two cache lines.
#[derive(Clone)]
#[repr(align(64))]
pub(crate) struct Table(pub(super) [u64; WORDS]);

impl Secret for &Table {
    #[inline(always)]
    fn word(self, index: usize) -> u64 {
        self.0[index]
    }

    #[inline(always)]
    fn with_nh_words<R>(self, visit: impl FnOnce(&[u64; NH_WORDS]) -> R) -> R {
        visit(self.0[at::NH..].first_chunk().expect("the table holds the NH words"))
    }
}

/// Words computed on demand from a 64-bit seed.
#[derive(Clone, Copy)]
pub(crate) struct Seed(u64);

impl Seed {
    #[inline]
    pub(crate) const fn new(seed: u64) -> Self {
        Self(splitmix(seed, 0))
    }

    pub(super) const fn expand(self) -> Table {
        let mut words = [0; WORDS];
        let mut index = 0;
        while index < WORDS {
            words[index] = splitmix(self.0, index as u64);
            index += 1;
        }
        Table(words)
    }
}

impl Secret for Seed {
    #[inline(always)]
    fn word(self, index: usize) -> u64 {
        splitmix(self.0, index as u64)
    }
}

/// Output number `index` of the SplitMix64 generator started at `state`.
#[inline(always)]
pub(crate) const fn splitmix(state: u64, index: u64) -> u64 {
    let mut z = state.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}
