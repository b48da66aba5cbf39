//! The byte that says what a slot holds.

/// A slot with no entry.
pub(super) const EMPTY: u8 = 0;
/// A lane that has no slot, in a table of under one group.
pub(super) const ABSENT: u8 = 1;
/// From this value up, the slot holds an entry.
pub(super) const FIRST_FULL: u8 = 2;
const FIRST_DISPLACED: u8 = FIRST_FULL + 1;
const DISPLACED_TAGS: u8 = 16;
pub(super) const FIRST_HOME: u8 = FIRST_DISPLACED + DISPLACED_TAGS;

/// The tag of a full slot, four times over, which is quicker to spread over a vector.
///
/// Memory safety rests on the byte being at least `FIRST_FULL`.
#[derive(Clone, Copy)]
pub(in crate::map) struct Tag(u32);

impl Tag {
    /// For an entry that a rebuild has yet to place.
    pub(in crate::map) const UNSETTLED: Self = Self::repeating(FIRST_FULL);

    const fn repeating(byte: u8) -> Self {
        Self(u32::from_ne_bytes([byte; 4]))
    }

    /// For an entry in the first group of its probe sequence.
    #[inline(always)]
    pub(in crate::map) fn home(hash: u64) -> Self {
        const TAGS: &[Tag; 256] = &{
            let mut tags = [Tag::UNSETTLED; 256];
            let mut index = 0;
            while index < tags.len() {
                let byte = index as u8;
                tags[index] =
                    Tag::repeating(if byte < FIRST_HOME { byte + FIRST_HOME } else { byte });
                index += 1;
            }
            tags
        };
        TAGS[(hash >> 56) as usize]
    }

    /// For an entry in a later group. Tags of their own let a rebuild find these without hashing.
    #[inline(always)]
    pub(in crate::map) fn displaced(hash: u64) -> Self {
        Self::repeating(FIRST_DISPLACED + (hash >> 56) as u8 % DISPLACED_TAGS)
    }

    #[inline(always)]
    pub(super) fn of_full_slot(byte: u8) -> Option<Self> {
        (byte >= FIRST_FULL).then_some(Self::repeating(byte))
    }

    #[inline(always)]
    pub(super) fn byte(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    pub(super) fn word(self) -> u32 {
        self.0
    }
}
