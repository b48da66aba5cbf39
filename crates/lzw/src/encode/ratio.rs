//! When to clear a full table of `.Z`. The rule and its rounding are those of compress(1), so that
//! both write the same bytes.

const CHECK_EVERY: u64 = 10_000;

#[derive(Clone)]
pub(super) struct RatioWatch {
    next_check: u64,
    best: u64,
}

impl RatioWatch {
    pub(super) const NEW: Self = Self { next_check: CHECK_EVERY, best: 0 };

    pub(super) fn bytes_to_check(&self, read: u64) -> usize {
        self.next_check.saturating_sub(read) as usize
    }

    /// Whether the ratio of the whole stream has fallen since the last check.
    pub(super) fn has_fallen(&mut self, read: u64, written: u64) -> bool {
        let ratio = match read {
            ..0x80_0000 => (read << 8) / written.max(1),
            _ => read / (written >> 8).max(1),
        };
        let has_fallen = ratio < self.best;
        (self.next_check, self.best) = (read + CHECK_EVERY, if has_fallen { 0 } else { ratio });
        has_fallen
    }
}
