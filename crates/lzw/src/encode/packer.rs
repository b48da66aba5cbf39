//! Codes into bytes.

use crate::backlog::Backlog;

#[derive(Clone)]
pub(super) struct Packer {
    is_high_bit_first: bool,
    /// The low `count` bits, fewer than 8, wait for a whole byte.
    bits: u64,
    count: usize,
    /// All bits since the start.
    pub(super) position: u64,
    pub(super) backlog: Backlog,
}

impl Packer {
    pub(super) fn new(is_high_bit_first: bool, capacity: usize) -> Self {
        Self { is_high_bit_first, bits: 0, count: 0, position: 0, backlog: Backlog::new(capacity) }
    }

    pub(super) fn reset(&mut self) {
        (self.bits, self.count, self.position) = (0, 0, 0);
        self.backlog.clear();
    }

    pub(super) fn put(&mut self, codes: &[u16], width: usize) {
        if self.is_high_bit_first {
            self.put_in_order::<true>(codes, width);
        } else {
            self.put_in_order::<false>(codes, width);
        }
    }

    pub(super) fn put_zeros(&mut self, count: usize) {
        (0..count / 8).for_each(|_| self.put(&[0], 8));
        self.put(&[0], count % 8);
    }

    pub(super) fn complete_byte(&mut self) {
        self.put_zeros((8 - self.count) % 8);
    }

    fn put_in_order<const IS_HIGH_BIT_FIRST: bool>(&mut self, codes: &[u16], width: usize) {
        let (room, mut written) = (self.backlog.room(), 0);
        let (mut bits, mut count) = (self.bits, self.count);
        let mut put = |value: u64, width: usize| {
            let bytes = if IS_HIGH_BIT_FIRST {
                bits = bits << width | value;
                bits.rotate_right((count + width) as u32).to_be_bytes()
            } else {
                let all = bits | value << count;
                bits = all >> ((count + width) & !7);
                all.to_le_bytes()
            };
            room[written..written + 8].copy_from_slice(&bytes);
            written += (count + width) / 8;
            count = (count + width) % 8;
        };
        // Multiplications, since a shift by a variable amount ties up a register on x86.
        let (one, two) = (1 << width, 1 << (2 * width));
        let (triples, rest) = codes.as_chunks();
        for triple in triples {
            let [first, second, third] = triple.map(u64::from);
            let (low, high) = if IS_HIGH_BIT_FIRST { (third, first) } else { (first, third) };
            put(low + second * one + high * two, 3 * width);
        }
        rest.iter().for_each(|&code| put(code.into(), width));
        (self.bits, self.count) = (bits, count);
        self.position += (codes.len() * width) as u64;
        self.backlog.commit(written);
    }
}
