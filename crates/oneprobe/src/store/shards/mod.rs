//! A store as a folder: `.probe` files that divide the keys, and a manifest that names them.

mod folder;
mod manifest;

pub use folder::commit_shards;
pub(super) use folder::{NewFolder, open};
pub(super) use manifest::Shard;

/// Well within the mappings that Linux allows a process.
pub(super) const MOST_SHARDS: u32 = 1 << 14;

/// The shard of `key`, from 0, in a store of so many `shards`.
///
/// It is the key's XXH64 under the seed 42, read as a signed number, modulo `shards`. In Spark SQL
/// that is `pmod(xxhash64(key), shards)`. A store that ignores case applies it to the folded key.
///
/// # Panics
///
/// If `shards` is 0.
#[inline]
pub fn shard_of(key: impl AsRef<[u8]>, shards: u32) -> u32 {
    let hash = twox_hash::XxHash64::oneshot(42, key.as_ref());
    hash.cast_signed().rem_euclid(shards.into()) as u32
}
