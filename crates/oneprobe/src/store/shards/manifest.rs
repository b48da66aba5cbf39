//! The text that names a folder's shards.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::MOST_SHARDS;
use crate::store::Error;
use crate::store::header::Header;

pub(super) const FILE_NAME: &str = "manifest";

/// No manifest is as long.
pub(super) const MOST_BYTES: u64 = 64 * MOST_SHARDS as u64;

const MAGIC: &str = "oneprobe-shards ";
const VERSION: u64 = 1;

/// What tells a shard from any other file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::store) struct Shard {
    /// Of its header, which has those of all the rest.
    pub(in crate::store) checksum: u32,
    pub(in crate::store) bytes: u64,
}

impl Shard {
    pub(in crate::store) fn of(header_bytes: &[u8], header: &Header) -> Self {
        let checksum = header_bytes.last_chunk().expect("a header ends with its checksum");
        Self { checksum: u32::from_le_bytes(*checksum), bytes: header.file_bytes }
    }

    /// New content has a new name, so the shards of an old manifest stay until it is replaced.
    pub(super) fn file_name(self, index: usize) -> String {
        format!("{index:05}-{:08x}.probe", self.checksum)
    }
}

/// The index and the checksum, if this is the name of a shard.
pub(super) fn parse_file_name(name: &str) -> Option<(usize, u32)> {
    let (index, checksum) = name.strip_suffix(".probe")?.split_once('-')?;
    let (index, checksum) = (index.parse().ok()?, u32::from_str_radix(checksum, 16).ok()?);
    (Shard { checksum, bytes: 0 }.file_name(index) == name).then_some((index, checksum))
}

pub(super) fn write(shards: &[Shard]) -> String {
    let mut text = format!("{MAGIC}{VERSION}\n");
    for (index, shard) in shards.iter().enumerate() {
        text += &format!("{} {}\n", shard.file_name(index), shard.bytes);
    }
    let checksum = crc32fast::hash(text.as_bytes());
    text + &format!("crc32 {checksum:08x}\n")
}

/// There is at least one shard. Git and editors may have changed the line ends.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Shard>, Error> {
    let text = String::from_utf8_lossy(bytes);
    let mut lines = text.trim_start_matches('\u{feff}').trim_end().lines();
    let version = lines.next().and_then(|line| line.strip_prefix(MAGIC)?.trim().parse().ok());
    match version.ok_or(Error::NotAStore)? {
        VERSION => {}
        version => return Err(Error::UnsupportedVersion { version }),
    }
    let last = lines.next_back();
    let shard = |(index, line): (usize, &str)| {
        let (name, bytes) = line.split_once(' ')?;
        let (_, checksum) = parse_file_name(name).filter(|&(named, _)| named == index)?;
        Some(Shard { checksum, bytes: bytes.parse().ok()? })
    };
    let shards: Option<Vec<_>> = lines.enumerate().map(shard).collect();
    shards
        .filter(|shards| (1..=MOST_SHARDS as usize).contains(&shards.len()))
        .filter(|shards| write(shards).lines().next_back() == last)
        .ok_or(Error::Damaged { problem: "the manifest is not as it was written", offset: 0 })
}
