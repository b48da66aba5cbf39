//! A stream, code by code: its header, its control codes, its limits and its end.

use super::bits::{Bits, Piece};
use super::nine_bits::{self, Zero};
use super::phrases::{Phrases, SLACK, Target};
use crate::backlog::Backlog;
use crate::dialect::Format;
use crate::rules::{Rules, Z_BLOCK_FLAG, Z_MAGIC, Z_WIDTH_MASK};
use crate::{Error, ErrorKind};

#[derive(Clone, Debug)]
pub(super) struct Settings {
    pub(super) format: Format,
    pub(super) expected: Option<u64>,
    pub(super) limit: u64,
    pub(super) is_strict: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Header,
    FirstCode,
    Codes,
    /// A strict decoder is past the end code, and waits for the end of the input.
    Ended,
}

#[derive(Clone)]
pub(super) struct Stream {
    pub(super) settings: Settings,
    pub(super) outcome: Option<Result<(), Error>>,
    phrases: Phrases,
    backlog: Backlog,
    rules: Rules,
    stage: Stage,
    bits: Bits,
    width: usize,
    /// The bit at which the codes of this width began.
    width_start: u64,
    /// The output so far, and the part of it that has left the backlog.
    decoded: u64,
    delivered: u64,
    is_nine_bit_form_open: bool,
    zero: Zero,
}

impl Stream {
    pub(super) fn new(settings: Settings) -> Self {
        let rules = Rules::new(&settings.format);
        // No phrase is longer than the table, whose size in `.Z` is not known yet.
        let longest = if rules.has_groups { 1 << 16 } else { rules.entries };
        Self {
            rules,
            settings,
            outcome: None,
            phrases: Phrases::default(),
            backlog: Backlog::new(longest + 2 * SLACK),
            stage: Stage::Header,
            bits: Bits::default(),
            width: 0,
            width_start: 0,
            decoded: 0,
            delivered: 0,
            is_nine_bit_form_open: false,
            zero: Zero::Trusted,
        }
    }

    pub(super) fn reset(&mut self) {
        self.backlog.clear();
        (self.outcome, self.stage, self.bits) = (None, Stage::Header, Bits::default());
        (self.decoded, self.delivered) = (0, 0);
    }

    pub(super) fn target<'a>(&self, output: &'a mut [u8]) -> Target<'a> {
        Target { bytes: output, written: 0, origin: self.delivered }
    }

    /// Moves the backlog to `target`, and tells whether all of it fitted.
    pub(super) fn deliver(&mut self, target: &mut Target) -> bool {
        target.written += self.backlog.drain(&mut target.bytes[target.written..]);
        self.delivered = target.origin + target.written as u64;
        self.backlog.is_empty()
    }

    /// The bytes that [`decide`](Self::decide) must see before the next code.
    pub(super) fn look_ahead(&self) -> Option<usize> {
        match (self.stage, &self.settings.format) {
            (Stage::Header, Format::Z { .. }) => Some(3),
            (Stage::Header, Format::Tiff) => Some(2),
            (Stage::Header, _) => Some(0),
            _ if self.is_nine_bit_form_open && self.phrases.is_full() => {
                Some(nine_bits::LOOK_AHEAD)
            }
            _ => None,
        }
    }

    /// Settles the rules from the bytes `ahead`, and returns how many of them were a header.
    pub(super) fn decide(&mut self, ahead: &[u8]) -> usize {
        if self.stage == Stage::Header {
            return self.start(ahead).unwrap_or_else(|error| {
                self.outcome = Some(Err(error));
                0
            });
        }
        self.is_nine_bit_form_open = false;
        if nine_bits::has_ten_bits(ahead) {
            self.zero = Zero::Trusted;
        } else {
            self.rules.widest = 9;
        }
        0
    }

    fn start(&mut self, ahead: &[u8]) -> Result<usize, Error> {
        let Settings { ref format, is_strict, .. } = self.settings;
        let fault = |kind, offset: usize| Err(Error { kind, offset: offset as u64 });
        let header;
        (self.rules, header) = match (format, ahead) {
            (Format::Z { .. }, _)
                if !ahead.iter().zip(Z_MAGIC).all(|(&one, other)| one == other) =>
            {
                return fault(ErrorKind::NotZ, 0);
            }
            (Format::Z { .. }, &[_, _, flags]) => {
                let bits = flags & Z_WIDTH_MASK;
                let Ok(format) = Format::z(bits, flags & Z_BLOCK_FLAG != 0) else {
                    return fault(ErrorKind::UnsupportedWidth(bits), 2);
                };
                if is_strict && flags & !(Z_WIDTH_MASK | Z_BLOCK_FLAG) != 0 {
                    return fault(ErrorKind::UnknownFlags, 2);
                }
                (Rules::new(&format), 3)
            }
            (Format::Z { .. }, _) => return fault(ErrorKind::Truncated, ahead.len()),
            // A clear code with its low bit first.
            (Format::Tiff, &[0, second]) if second % 2 == 1 => match is_strict {
                true => return fault(ErrorKind::OldBitOrder, 0),
                false => (Rules::image(8), 0),
            },
            _ => (Rules::new(format), 0),
        };
        self.phrases.prepare(format.alphabet(), self.rules.start, self.rules.entries);
        self.bits.position = 8 * header as u64;
        (self.width, self.width_start) = (self.rules.narrowest, self.bits.position);
        self.is_nine_bit_form_open = self.rules.entries == 512 && self.rules.clear.is_some();
        self.zero = if self.is_nine_bit_form_open { Zero::Unseen } else { Zero::Trusted };
        self.stage = Stage::FirstCode;
        Ok(header)
    }

    /// Decodes some of `input`, or returns `None` if it needs more. The backlog must be empty.
    pub(super) fn decode(&mut self, input: &mut Piece, target: &mut Target) -> Option<()> {
        if self.stage == Stage::Ended {
            input.next()?;
            self.fail(ErrorKind::TrailingBytes, self.bits.position.next_multiple_of(8));
        } else if !self.settings.is_strict
            && self.settings.expected.is_some_and(|all| all <= self.decoded)
        {
            self.outcome = Some(Ok(()));
        } else {
            let width = self.rules.width(self.phrases.entry());
            if width != self.width {
                self.start_width(width);
            }
            if !self.decode_plain_codes(input, target) {
                let start = self.bits.position;
                let code = self.bits.read(input, width, self.rules.is_high_bit_first)?;
                self.follow(code, start);
            }
        }
        Some(())
    }

    /// The fast way, for codes that are far from any end and need no check. False if there are none.
    fn decode_plain_codes(&mut self, input: &mut Piece, target: &mut Target) -> bool {
        let is_plain =
            self.stage == Stage::Codes && self.zero == Zero::Trusted && !self.is_overfull();
        let Some(from) = self.bits.place_in(input).filter(|_| is_plain) else { return false };
        let until = self.rules.widening(self.width).unwrap_or(self.rules.entries);
        let allowed = usize::try_from(self.allowance()).unwrap_or(usize::MAX);
        let end = target.bytes.len().min(target.written.saturating_add(allowed));
        let mut part = Target { bytes: &mut target.bytes[..end], ..*target };
        let (codes, phase) = ((input.bytes, from), (self.width, until));
        let to = match self.rules.is_high_bit_first {
            true => self.phrases.expand_all::<true>(codes, phase, &mut part),
            false => self.phrases.expand_all::<false>(codes, phase, &mut part),
        };
        target.written = part.written;
        self.decoded = target.origin + target.written as u64;
        self.bits.jump(input, from, to, self.rules.is_high_bit_first);
        to > from
    }

    /// Acts on one code, which began at the bit `start`.
    fn follow(&mut self, code: u16, start: u64) {
        let Rules { clear, end, .. } = self.rules;
        let is_first = core::mem::replace(&mut self.stage, Stage::Codes) == Stage::FirstCode;
        let is_opening = is_first && end.is_some();
        match (self.zero, code) {
            (Zero::Held, _) => self.release_zero(code.into(), start),
            (Zero::Unseen, 0) if self.phrases.is_full() => return self.zero = Zero::Held,
            (Zero::Unseen, 0) => self.zero = Zero::Trusted,
            _ => {}
        }
        if self.outcome.is_some() {
            return;
        }
        if Some(code) == clear {
            if self.settings.is_strict && !is_opening && self.phrases.entry() == self.rules.start {
                self.fail(ErrorKind::RepeatedClear, start);
            }
            self.start_width(self.rules.narrowest);
            self.phrases.clear(self.rules.start);
        } else if self.settings.is_strict && is_opening {
            self.fail(ErrorKind::MissingClear, start);
        } else if Some(code) == end {
            match self.shortfall() {
                Some(kind) => self.fail(kind, start),
                None if self.settings.is_strict => self.stage = Stage::Ended,
                None => self.outcome = Some(Ok(())),
            }
        } else if self.is_overfull() {
            self.fail(ErrorKind::FullTable, start);
        } else {
            self.expand(code, start);
        }
    }

    /// `following` are the bits after the zero that was held, from the bit `start` on.
    fn release_zero(&mut self, following: u32, start: u64) {
        self.zero = Zero::Trusted;
        match following % 2 {
            0 => self.expand(0, start - 9),
            _ => self.fail(ErrorKind::LostCode, start - 9),
        }
    }

    fn expand(&mut self, code: u16, start: u64) {
        let (allowed, origin) = (self.allowance(), self.decoded);
        let mut target = Target { bytes: self.backlog.room(), written: 0, origin };
        if self.phrases.expand(code, &mut target).is_none() {
            return self.fail(ErrorKind::InvalidCode(code), start);
        }
        let length = target.written as u64;
        self.backlog.commit(length.min(allowed) as usize);
        self.decoded += length.min(allowed);
        match self.settings.expected.filter(|&expected| expected <= self.decoded) {
            Some(_) if !self.settings.is_strict => self.outcome = Some(Ok(())),
            Some(expected) if length > allowed => self.fail(ErrorKind::TooLong(expected), start),
            None if length > allowed => {
                self.fail(ErrorKind::OutputLimit(self.settings.limit), start)
            }
            _ => {}
        }
    }

    pub(super) fn end_input(&mut self) {
        let position = self.bits.position;
        if self.zero == Zero::Held {
            return self.release_zero(self.bits.leftover(), position);
        }
        // Tapes pad files with zeros, which may leave a spare byte.
        let is_cut =
            self.bits.has_spare_byte() && (self.settings.is_strict || self.bits.leftover() != 0);
        let fault = match self.shortfall() {
            None if self.stage == Stage::Ended => None,
            None if self.rules.end.is_some() => Some(ErrorKind::MissingEnd),
            None => is_cut.then_some(ErrorKind::Truncated),
            shortfall => shortfall,
        };
        self.outcome = Some(fault.map_or(Ok(()), |kind| Err(Error { kind, offset: position / 8 })));
    }

    fn shortfall(&self) -> Option<ErrorKind> {
        let expected = self.settings.expected.filter(|&expected| expected > self.decoded)?;
        Some(ErrorKind::TooShort { expected, found: self.decoded })
    }

    /// The bytes that may still come.
    fn allowance(&self) -> u64 {
        let Settings { expected, limit, .. } = self.settings;
        limit.min(expected.unwrap_or(u64::MAX)).saturating_sub(self.decoded)
    }

    fn is_overfull(&self) -> bool {
        self.settings.is_strict && self.rules.end.is_some() && self.phrases.is_full()
    }

    fn start_width(&mut self, width: usize) {
        self.bits.skip(self.rules.padding(self.bits.position - self.width_start, self.width));
        (self.width, self.width_start) = (width, self.bits.position);
    }

    fn fail(&mut self, kind: ErrorKind, bit: u64) {
        self.outcome = Some(Err(Error { kind, offset: bit / 8 }));
    }
}
