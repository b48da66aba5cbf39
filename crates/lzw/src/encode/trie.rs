//! The encoder's dictionary: a trie in a hash table.
//!
//! A phrase is known by its slot, not by its code. The slot of the phrase one byte longer follows
//! from that by arithmetic alone, so the next address never waits for the last load. Phrases of
//! two bytes, which every phrase passes through, have slots of their own after the hashed ones.

use alloc::boxed::Box;
use alloc::vec;

/// The hashed slots, for tables of up to 12 bits and of more.
const FEW_SLOTS: usize = 1 << 14;
const MANY_SLOTS: usize = 1 << 18;
const PAIRS: usize = 1 << 16;
/// The first slots are those of the single bytes. Their key matches nothing and never expires.
const SINGLE_BYTE: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Trie {
    /// A generation, the slot of the phrase without its last byte, and that byte. A pair has
    /// the generation alone.
    keys: Box<[u32]>,
    codes: Box<[u16]>,
    /// Keys below this belong to earlier tables, so a clear need not touch them.
    generation: u32,
    /// Random and odd, one for each byte.
    offsets: Box<[u32; 256]>,
    /// Random and odd. It gives each key its own stride, so that keys that meet part again.
    multiplier: u64,
    /// The phrase read so far.
    slot: usize,
}

impl Trie {
    pub(super) fn new(entries: usize, alphabet: &[u8], seed: u64) -> Self {
        let slots = PAIRS + if entries <= 4096 { FEW_SLOTS } else { MANY_SLOTS };
        let (mut keys, mut codes) = (vec![0; slots], vec![0; slots]);
        keys[..256].fill(SINGLE_BYTE);
        alphabet.iter().zip(0..).for_each(|(&byte, code)| codes[usize::from(byte)] = code);
        Self {
            keys: keys.into(),
            codes: codes.into(),
            generation: generation_step(slots),
            offsets: Box::new(core::array::from_fn(|byte| odd_random(seed, byte as u64) as u32)),
            multiplier: odd_random(seed, 256),
            slot: 0,
        }
    }

    /// Forgets all but the single bytes.
    pub(super) fn clear(&mut self) {
        let step = generation_step(self.keys.len());
        // The last generation is left out, since it has the key of the single bytes.
        if self.generation.checked_add(2 * step).is_none() {
            self.keys[256..].fill(0);
            self.generation = 0;
        }
        self.generation += step;
    }

    pub(super) fn start_phrase(&mut self, byte: u8) {
        self.slot = byte.into();
    }

    pub(super) fn is_at_first_byte(&self) -> bool {
        self.slot < 256
    }

    /// The code of the phrase read so far.
    pub(super) fn code(&self) -> u16 {
        self.codes[self.slot]
    }

    /// Reads until `input` ends or `output` is full of codes, and counts both. If there is a
    /// `new_code`, each phrase that ends adds an entry, numbered from there.
    pub(super) fn parse(
        &mut self,
        input: &[u8],
        output: &mut [u16],
        new_code: Option<u16>,
    ) -> (usize, usize) {
        match (self.keys.len() - PAIRS, new_code) {
            (FEW_SLOTS, Some(code)) => self.parse_in::<FEW_SLOTS, true>(input, output, code),
            (FEW_SLOTS, None) => self.parse_in::<FEW_SLOTS, false>(input, output, 0),
            (_, Some(code)) => self.parse_in::<MANY_SLOTS, true>(input, output, code),
            (_, None) => self.parse_in::<MANY_SLOTS, false>(input, output, 0),
        }
    }

    #[inline(never)]
    fn parse_in<const SLOTS: usize, const GROWS: bool>(
        &mut self,
        input: &[u8],
        output: &mut [u16],
        new_code: u16,
    ) -> (usize, usize) {
        let (keys, codes) = (&mut self.keys[..SLOTS + PAIRS], &mut self.codes[..SLOTS + PAIRS]);
        let (offsets, generation) = (&*self.offsets, self.generation);
        let (mut prefix, mut bytes, mut count) = (self.slot.min(keys.len() - 1), input.iter(), 0);
        'input: while count < output.len() {
            // The byte that ends the phrase, and the key and the free slot of both together.
            let (byte, key, free) = 'phrase: {
                if prefix < 256 {
                    let Some(&byte) = bytes.next() else { break 'input };
                    let slot = SLOTS + (prefix << 8) + usize::from(byte);
                    if keys[slot] != generation {
                        break 'phrase (byte, generation, slot);
                    }
                    prefix = slot;
                }
                loop {
                    let Some(&byte) = bytes.next() else { break 'input };
                    let key = ((prefix as u32) << 8) + (generation + u32::from(byte));
                    let mut slot = home(prefix, byte, offsets) % SLOTS;
                    while keys[slot] != key {
                        if keys[slot] < generation {
                            break 'phrase (byte, key, slot);
                        }
                        core::hint::cold_path();
                        slot = (slot + stride(key, self.multiplier)) % SLOTS;
                    }
                    prefix = slot;
                }
            };
            output[count] = codes[prefix];
            if GROWS {
                (keys[free], codes[free]) = (key, new_code.wrapping_add(count as u16));
            }
            (prefix, count) = (byte.into(), count + 1);
        }
        self.slot = prefix;
        (input.len() - bytes.len(), count)
    }
}

#[inline(always)]
fn home(prefix: usize, byte: u8, offsets: &[u32; 256]) -> usize {
    (3 * prefix).wrapping_add(offsets[usize::from(byte)] as usize)
}

/// Odd, so that a search reaches every slot.
#[inline(always)]
fn stride(key: u32, multiplier: u64) -> usize {
    (u64::from(key).wrapping_mul(multiplier) >> (64 - MANY_SLOTS.ilog2())) as usize | 1
}

/// The lowest bit of a key that is above its slot and its byte.
fn generation_step(slots: usize) -> u32 {
    (slots.next_power_of_two() << 8) as u32
}

/// A step of SplitMix64.
fn odd_random(seed: u64, index: u64) -> u64 {
    let mut bits = seed.wrapping_add((index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits ^ (bits >> 31)) | 1
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    /// The mean number of slots that finding a hashed phrase examines, once the table is full.
    fn mean_probes(input: &[u8], seed: u64) -> f64 {
        let mut trie = Trie::new(4096, &Vec::from_iter(0..=255), seed);
        assert_eq!(trie.parse(input, &mut [0; 3838], Some(258)).1, 3838);
        let probes = |(&key, slot): (&u32, usize)| {
            let first = home((key - trie.generation) as usize >> 8, key as u8, &trie.offsets);
            let stride = stride(key, trie.multiplier);
            (0..).take_while(|step| first.wrapping_add(step * stride) % FEW_SLOTS != slot).count()
                + 1
        };
        let hashed = trie.keys[256..FEW_SLOTS].iter().zip(256..).filter(|(key, _)| **key != 0);
        let probes = Vec::from_iter(hashed.map(probes));
        probes.iter().sum::<usize>() as f64 / probes.len() as f64
    }

    /// Thue and Morse's sequence defeats every polynomial hash modulo a power of two.
    #[test]
    fn regular_input_probes_little_under_any_seed() {
        let patterns: [fn(u32) -> u8; 4] = [
            |at| at.count_ones() as u8 % 2,
            |at| at as u8,
            |at| (at / 4).to_le_bytes()[at as usize % 4] % 16,
            |at| at.trailing_zeros() as u8,
        ];
        for pattern in patterns {
            let input = Vec::from_iter((0..1 << 21).map(pattern));
            let worst = (0..100).map(|seed| mean_probes(&input, seed)).fold(0.0, f64::max);
            assert!(worst < 1.3, "{worst}");
        }
    }
}
