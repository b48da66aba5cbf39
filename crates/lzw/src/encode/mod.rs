//! Bytes to codes.

mod packer;
mod ratio;
mod trie;

use alloc::boxed::Box;
use alloc::vec;
use core::fmt;

use packer::Packer;
use ratio::RatioWatch;
use trie::Trie;

use crate::dialect::Format;
use crate::rules::{Rules, Z_BLOCK_FLAG, Z_MAGIC};
use crate::{Codec, Dialect, Error, ErrorKind, Progress};

/// The bytes that are encoded at a time. Each makes at most one code.
const BATCH: usize = 4096;
/// Room for a batch of 16-bit codes, with its header, clear codes and padding.
const BACKLOG_BYTES: usize = 2 * BATCH + 512;

/// Compresses, as a [`Codec`].
///
/// Its hash table has a random seed, so that a slow input cannot be prepared in advance. The output does not
/// depend on the seed. Without the feature `std` there are only addresses to draw on; give a
/// [seed](Self::with_seed) if the input is hostile.
#[derive(Clone)]
pub struct Encoder {
    format: Format,
    rules: Rules,
    /// Whether each byte is in the alphabet, unless all are.
    is_symbol: Option<Box<[bool; 256]>>,
    /// The entry at which a table is cleared whatever the ratio.
    last_entry: Option<usize>,
    /// Both are true, except in the blocks of a parallel run.
    has_header: bool,
    has_ending: bool,
    trie: Trie,
    codes: Box<[u16]>,
    packer: Packer,
    stream: Stream,
}

/// What starts anew with each stream.
#[derive(Clone)]
struct Stream {
    read: u64,
    entry: usize,
    width: usize,
    /// The bit at which the codes of this width began.
    width_start: u64,
    watch: RatioWatch,
    outcome: Option<Result<(), Error>>,
}

impl Stream {
    fn new(rules: &Rules) -> Self {
        let (entry, width) = (rules.start, rules.narrowest);
        Self { read: 0, entry, width, width_start: 0, watch: RatioWatch::NEW, outcome: None }
    }
}

impl Encoder {
    /// An encoder with a random seed.
    pub fn new(dialect: Dialect) -> Self {
        Self::with_seed(dialect, random_seed())
    }

    /// An encoder whose hash table has this seed.
    pub fn with_seed(Dialect(format): Dialect, seed: u64) -> Self {
        let (rules, alphabet) = (Rules::new(&format), format.alphabet());
        let is_symbol = (alphabet.len() < 256).then(|| {
            let mut is_symbol = Box::new([false; 256]);
            alphabet.iter().for_each(|&byte| is_symbol[usize::from(byte)] = true);
            is_symbol
        });
        let last_entry = match format {
            // Where giflib and libtiff clear, which every reader has met.
            Format::Gif { .. } => Some(4095),
            Format::Tiff | Format::Pdf { .. } => Some(4093),
            // Readers disagree on the width once a 9-bit table is full, so it never is.
            Format::Z { bits: 9, has_blocks: true } => Some(511),
            Format::Z { .. } | Format::Fixed { .. } => None,
        };
        let mut encoder = Self {
            trie: Trie::new(rules.entries, alphabet, seed),
            codes: vec![0; BATCH].into(),
            packer: Packer::new(rules.is_high_bit_first, BACKLOG_BYTES),
            stream: Stream::new(&rules),
            has_header: true,
            has_ending: true,
            format,
            rules,
            is_symbol,
            last_entry,
        };
        encoder.reset();
        encoder
    }

    /// For a block of a `.Z` file. All but the last end in a clear code, on a whole byte.
    #[cfg(feature = "std")]
    pub(crate) fn set_block(&mut self, is_first: bool, is_last: bool) {
        (self.has_header, self.has_ending) = (is_first, is_last);
    }

    /// Encodes `batch` up to any byte outside the alphabet, and counts the bytes.
    fn encode_valid(&mut self, batch: &[u8]) -> usize {
        let stranger = self
            .is_symbol
            .as_ref()
            .and_then(|is_symbol| batch.iter().position(|&byte| !is_symbol[usize::from(byte)]));
        self.encode(&batch[..stranger.unwrap_or(batch.len())]);
        if let Some(at) = stranger {
            self.fail(ErrorKind::OutsideAlphabet(batch[at]));
        }
        stranger.unwrap_or(batch.len())
    }

    fn fail(&mut self, kind: ErrorKind) {
        self.stream.outcome = Some(Err(Error { kind, offset: self.stream.read }));
    }

    fn encode(&mut self, mut input: &[u8]) {
        if self.stream.read == 0
            && let Some(&first) = input.split_off_first()
        {
            self.trie.start_phrase(first);
            self.stream.read = 1;
        }
        while !input.is_empty() {
            self.prepare_code();
            let (bytes, codes) = self.plan(input.len());
            let Stream { entry, width, .. } = self.stream;
            let new_code = (!self.is_full()).then_some((entry + 1) as u16);
            let (read, count) =
                self.trie.parse(&input[..bytes], &mut self.codes[..codes], new_code);
            self.packer.put(&self.codes[..count], width);
            self.stream.entry = (entry + count).min(self.rules.entries);
            self.stream.read += read as u64;
            input = &input[read..];
        }
    }

    /// The encoder is one entry ahead of the decoder.
    fn is_full(&self) -> bool {
        self.stream.entry + 1 >= self.rules.entries
    }

    /// Clears the table if it is time, and returns how many of the `bytes` at hand, and how many
    /// codes, can pass before the next decision.
    fn plan(&mut self, mut bytes: usize) -> (usize, usize) {
        let mut codes = BATCH;
        if self.is_full() && self.rules.clear.is_some() {
            let Stream { read, ref mut watch, .. } = self.stream;
            let is_due = watch.bytes_to_check(read) == 0 && self.trie.is_at_first_byte();
            if is_due && watch.has_fallen(read, self.packer.position / 8) {
                self.clear();
            }
            match self.stream.watch.bytes_to_check(read) {
                // The check waits for the end of this phrase.
                0 => codes = 1,
                rest => bytes = bytes.min(rest),
            }
        }
        let filling = (!self.is_full()).then_some(self.rules.entries - 1);
        let events = [self.rules.widening(self.stream.width), self.last_entry, filling];
        (
            bytes,
            events.into_iter().flatten().fold(codes, |codes, at| codes.min(at - self.stream.entry)),
        )
    }

    fn prepare_code(&mut self) {
        if Some(self.stream.entry) == self.last_entry {
            self.clear();
        }
        self.widen();
    }

    fn widen(&mut self) {
        let width = self.rules.width(self.stream.entry);
        if width != self.stream.width {
            self.start_width(width);
        }
    }

    fn start_width(&mut self, width: usize) {
        let bits = self.packer.position - self.stream.width_start;
        self.packer.put_zeros(self.rules.padding(bits, self.stream.width));
        (self.stream.width, self.stream.width_start) = (width, self.packer.position);
    }

    fn put_control(&mut self, code: Option<u16>) {
        if let Some(code) = code {
            self.widen();
            self.packer.put(&[code], self.stream.width);
        }
    }

    fn clear(&mut self) {
        self.put_control(self.rules.clear);
        self.start_width(self.rules.narrowest);
        self.stream.entry = self.rules.start;
        self.trie.clear();
    }

    fn finish(&mut self) {
        if self.stream.read > 0 {
            self.prepare_code();
            self.packer.put(&[self.trie.code()], self.stream.width);
            self.stream.entry = (self.stream.entry + 1).min(self.rules.entries);
        }
        if self.has_ending {
            self.put_control(self.rules.end)
        } else {
            self.clear()
        }
        self.packer.complete_byte();
        self.stream.outcome = Some(Ok(()));
    }
}

impl Codec for Encoder {
    fn step(&mut self, input: &[u8], output: &mut [u8], is_last: bool) -> Result<Progress, Error> {
        if self.stream.outcome == Some(Ok(())) && !input.is_empty() {
            self.fail(ErrorKind::TrailingBytes);
        }
        let (mut read, mut written) = (0, 0);
        loop {
            written += self.packer.backlog.drain(&mut output[written..]);
            let rest = &input[read..];
            if !self.packer.backlog.is_empty() {
                return Progress::report(read, written, None);
            } else if self.stream.outcome.is_some() || (rest.is_empty() && !is_last) {
                return Progress::report(read, written, self.stream.outcome);
            } else if rest.is_empty() {
                self.finish();
            } else {
                read += self.encode_valid(&rest[..rest.len().min(BATCH)]);
            }
        }
    }

    fn reset(&mut self) {
        self.stream = Stream::new(&self.rules);
        self.trie.clear();
        self.packer.reset();
        match self.format {
            Format::Z { bits, has_blocks } if self.has_header => {
                let flags = if has_blocks { Z_BLOCK_FLAG | bits } else { bits };
                self.packer.put(&[Z_MAGIC[0], Z_MAGIC[1], flags].map(u16::from), 8);
                self.stream.width_start = self.packer.position;
            }
            Format::Z { .. } => {}
            _ => self.put_control(self.rules.clear),
        }
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Encoder").field("format", &self.format).finish_non_exhaustive()
    }
}

#[cfg(feature = "std")]
fn random_seed() -> u64 {
    core::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ())
}

#[cfg(not(feature = "std"))]
fn random_seed() -> u64 {
    let on_heap = Box::new(0u8);
    ((&raw const on_heap).addr() as u64).rotate_left(32) ^ (&raw const *on_heap).addr() as u64
}
