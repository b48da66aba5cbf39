//! Where secret words and salts come from.

use super::secret::{Seed, Table, splitmix};

/// The words of [`FixedState`](super::FixedState) with seed 0.
pub(super) static PUBLIC_TABLE: Table = Seed::new(0).expand();

#[cfg(feature = "std")]
mod source {
    use core::cell::Cell;
    use std::sync::OnceLock;

    use crate::hash::secret::{Table, WORDS};

    const NO_ENTROPY: &str = "the operating system gave no random bytes";

    pub(crate) fn table() -> &'static Table {
        static TABLE: OnceLock<Table> = OnceLock::new();
        TABLE.get_or_init(|| {
            let mut words = [[0; 8]; WORDS];
            getrandom::fill(words.as_flattened_mut()).expect(NO_ENTROPY);
            Table(words.map(u64::from_le_bytes))
        })
    }

    /// A number that says nothing about earlier ones.
    pub(crate) fn secret() -> u64 {
        getrandom::u64().expect(NO_ENTROPY)
    }

    #[inline]
    pub(super) fn draw() -> u64 {
        std::thread_local! {
            static DRAWS: Cell<u64> = Cell::new(secret());
        }
        DRAWS.with(|draws| draws.replace(draws.get().wrapping_add(1)))
    }
}

/// Without an operating system there are only addresses and a counter.
#[cfg(not(feature = "std"))]
mod source {
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    pub(crate) use super::salt as secret;
    use crate::hash::secret::{Table, splitmix};

    pub(crate) fn table() -> &'static Table {
        &super::PUBLIC_TABLE
    }

    pub(super) fn draw() -> u64 {
        static DRAWS: AtomicUsize = AtomicUsize::new(0);
        // Some targets have no atomic addition. A lost count only repeats a salt.
        let draw = DRAWS.load(Relaxed);
        DRAWS.store(draw.wrapping_add(1), Relaxed);
        let addresses = splitmix((&raw const DRAWS).addr() as u64, (&raw const draw).addr() as u64);
        addresses.wrapping_add(draw as u64)
    }
}

pub(crate) use source::secret;
pub(super) use source::table;

/// A number that differs from call to call, at the cost of a few instructions.
#[inline]
pub(crate) fn salt() -> u64 {
    splitmix(0, source::draw())
}
