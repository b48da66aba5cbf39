//! The hash under words drawn from the operating system.

use core::fmt;
use core::hash::{BuildHasher, Hash, Hasher};

use super::bytes::string_word;
use super::entropy::{self, PUBLIC_TABLE};
use super::framing::Framing;
use super::secret::Table;
use super::stream::{Stream, forward_writes, lone_string, mix};

/// Builds hashers for which the collision bound is proved.
///
/// All states of a process share one table of random words. Each adds its own salt before the
/// final mixer, so two maps order the same keys differently.
///
/// Without the `std` feature there is no source of random bytes. The words are then public, the
/// salt comes from addresses and a counter, and the bound is not claimed.
#[derive(Clone)]
pub struct RandomState {
    table: &'static Table,
    salt: u64,
}

impl RandomState {
    /// Stands in where a constant is needed, until a map first allocates.
    pub(crate) const PLACEHOLDER: Self = Self { table: &PUBLIC_TABLE, salt: 0 };

    /// A state with a fresh salt.
    ///
    /// # Panics
    ///
    /// If the operating system cannot supply random bytes.
    #[inline]
    pub fn new() -> Self {
        Self { table: entropy::table(), salt: entropy::salt() }
    }

    /// A state with words of its own, as another process would have.
    #[cfg(test)]
    pub(crate) fn with_seed(seed: u64) -> Self {
        let table = alloc::boxed::Box::new(super::Seed::new(seed).expand());
        Self { table: alloc::boxed::Box::leak(table), salt: 0 }
    }

    /// `self`, unless it is the placeholder, for which one random state stands in each process.
    #[inline]
    pub(crate) fn resolved(&self) -> &Self {
        #[cfg(feature = "std")]
        if core::ptr::eq(self.table, &PUBLIC_TABLE) {
            static SHARED: std::sync::OnceLock<RandomState> = std::sync::OnceLock::new();
            return SHARED.get_or_init(Self::new);
        }
        self
    }

    /// The hash under another salt than the state's own.
    #[inline(always)]
    pub(crate) fn hash_with_salt<T: Hash + ?Sized>(&self, value: &T, salt: u64) -> u64 {
        let mut hasher = DefaultHasher { stream: Stream::new(self.table), salt };
        value.hash(&mut hasher);
        hasher.finish()
    }

    /// The same, with no call, for a value that is expected to write `bytes`.
    #[inline(always)]
    pub(crate) fn hash_string_with_salt<T: Hash + ?Sized>(
        &self,
        value: &T,
        bytes: &[u8],
        salt: u64,
    ) -> u64 {
        let Some(framing) = Framing::of(value, bytes) else {
            core::hint::cold_path();
            return self.hash_with_salt(value, salt);
        };
        let word = string_word(self.table, bytes);
        mix::<&Table>(lone_string(self.table, word, framing).wrapping_add(salt))
    }
}

impl Default for RandomState {
    fn default() -> Self {
        Self::new()
    }
}

impl BuildHasher for RandomState {
    type Hasher = DefaultHasher;

    #[inline(always)]
    fn build_hasher(&self) -> DefaultHasher {
        DefaultHasher { stream: Stream::new(self.table), salt: self.salt }
    }

    // The provided method is not inlined reliably.
    #[inline(always)]
    fn hash_one<T: Hash>(&self, value: T) -> u64 {
        self.hash_with_salt(&value, self.salt)
    }
}

impl fmt::Debug for RandomState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RandomState").finish_non_exhaustive()
    }
}

/// The hasher of [`RandomState`].
#[derive(Clone)]
pub struct DefaultHasher {
    stream: Stream<&'static Table>,
    salt: u64,
}

impl DefaultHasher {
    /// A hasher with public words, the same for each call. The bound is not claimed for it.
    #[inline]
    pub fn new() -> Self {
        RandomState::PLACEHOLDER.build_hasher()
    }
}

impl Default for DefaultHasher {
    fn default() -> Self {
        Self::new()
    }
}

impl Hasher for DefaultHasher {
    forward_writes!();

    #[inline(always)]
    fn finish(&self) -> u64 {
        mix::<&Table>(self.stream.value().wrapping_add(self.salt))
    }
}

impl fmt::Debug for DefaultHasher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DefaultHasher").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_shortcut_agrees<T: Hash + ?Sized>(value: &T, bytes: &[u8], is_taken: bool) {
        let state = RandomState::with_seed(1);
        assert_eq!(Framing::of(value, bytes).is_some(), is_taken);
        assert_eq!(state.hash_string_with_salt(value, bytes, 2), state.hash_with_salt(value, 2));
    }

    #[test]
    fn the_shortcut_for_strings_changes_no_hash() {
        let letters = "oak".repeat(400);
        for text in (0..70).chain([1025]).map(|len| &letters[..len]) {
            assert_shortcut_agrees(text, text.as_bytes(), true);
            assert_shortcut_agrees(text.as_bytes(), text.as_bytes(), true);
            assert_shortcut_agrees(&(text, 1u8), text.as_bytes(), false);
            assert_shortcut_agrees(&(1u16, text), text.as_bytes(), false);
            assert_shortcut_agrees(text, b"ash", false);
        }
    }
}
