//! The start of a file: fixed fields, feature names and the schema, under one checksum.

use alloc::string::String;
use alloc::vec::Vec;

use super::directory::ENTRY_BYTES;
use super::{Error, Schema, varint};
use crate::wire::{push_words, words};

const MAGIC: [u8; 8] = *b"\x89PROBE\r\n";
pub(super) const VERSION: u64 = 1;
const FIXED_BYTES: usize = 72;
const CHECKSUM_BYTES: usize = 4;

const MULTI_VALUE: &[u8] = b"multi-value";
const JSON_RECORDS: &[u8] = b"json-records";
const IGNORE_CASE: &[u8] = b"ignore-case";
const COMPOSITE_KEY: &[u8] = b"composite-key";
const NULLS: &[u8] = b"nulls";

#[derive(Clone, Debug)]
pub(super) struct Header {
    pub(super) file_bytes: u64,
    pub(super) seed: u64,
    pub(super) keys: u64,
    pub(super) values: u64,
    pub(super) partitions: u64,
    pub(super) directory_checksum: u32,
    pub(super) multi_value: bool,
    pub(super) ignore_case: bool,
    pub(super) schema: Schema,
}

impl Header {
    /// A header whose numbers are still to be filled in.
    pub(super) fn blank(schema: Schema, multi_value: bool, ignore_case: bool) -> Self {
        Self {
            file_bytes: 0,
            seed: 0,
            keys: 0,
            values: 0,
            partitions: 0,
            directory_checksum: 0,
            multi_value,
            ignore_case,
            schema,
        }
    }

    /// The length depends on the features and the schema alone, and aligns the directory.
    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let features = [
            (MULTI_VALUE, self.multi_value),
            (JSON_RECORDS, self.schema.has_json_records()),
            (IGNORE_CASE, self.ignore_case),
            (COMPOSITE_KEY, self.schema.key_parts() > 1),
            (NULLS, self.schema.is_nullable()),
        ];
        let features: Vec<_> =
            features.into_iter().filter_map(|(name, used)| used.then_some(name)).collect();
        let mut description = Vec::new();
        varint::push(&mut description, features.len() as u64);
        features.iter().for_each(|name| varint::push_bytes(&mut description, name));
        self.schema.write(&mut description);

        let length =
            (FIXED_BYTES + description.len() + CHECKSUM_BYTES).next_multiple_of(ENTRY_BYTES);
        let mut out = MAGIC.to_vec();
        push_words(&mut out, [VERSION, length as u64, self.file_bytes, self.seed]);
        push_words(
            &mut out,
            [self.keys, self.values, self.partitions, self.directory_checksum.into()],
        );
        out.extend(description);
        out.resize(length - CHECKSUM_BYTES, 0);
        out.extend(crc32fast::hash(&out).to_le_bytes());
        out
    }

    /// Returns the header and its length, which is where the directory starts.
    pub(super) fn read(file: &[u8]) -> Result<(Self, usize), Error> {
        let damaged = |problem| Error::Damaged { problem, offset: 0 };
        let found = file.len() as u64;
        if file.is_empty() || !MAGIC.starts_with(&file[..file.len().min(MAGIC.len())]) {
            return Err(Error::NotAStore);
        }
        if let Some([_, version]) = words(file)
            && version != VERSION
        {
            return Err(Error::UnsupportedVersion { version });
        }
        let [_, _, length, file_bytes, seed, keys, values, partitions, directory_checksum] =
            words(file).ok_or(Error::Truncated { expected: FIXED_BYTES as u64, found })?;
        let truncated = Error::Truncated { expected: file_bytes, found };
        if length > found && file_bytes > found {
            return Err(truncated);
        }
        let (covered, checksum) = (usize::try_from(length).ok())
            .and_then(|length| file.get(..length)?.split_last_chunk())
            .filter(|(covered, _)| covered.len() >= FIXED_BYTES)
            .ok_or(damaged("the header's length is out of range"))?;
        if crc32fast::hash(covered) != u32::from_le_bytes(*checksum) {
            return Err(damaged("the header's checksum does not match"));
        }
        if file_bytes > found {
            return Err(truncated);
        }
        if file_bytes < found {
            return Err(Error::Damaged { problem: "bytes were appended", offset: file_bytes });
        }

        let malformed = || damaged("the header is malformed");
        let mut description = &covered[FIXED_BYTES..];
        let [mut multi_value, mut json_records, mut ignore_case, mut composite_key, mut nulls] =
            [false; 5];
        for _ in 0..varint::take(&mut description).ok_or_else(malformed)? {
            match varint::take_bytes(&mut description).ok_or_else(malformed)? {
                MULTI_VALUE => multi_value = true,
                JSON_RECORDS => json_records = true,
                IGNORE_CASE => ignore_case = true,
                COMPOSITE_KEY => composite_key = true,
                NULLS => nulls = true,
                name => {
                    return Err(Error::UnsupportedFeature {
                        name: String::from_utf8_lossy(&name[..name.len().min(200)]).into(),
                    });
                }
            }
        }
        let schema = Schema::read(&mut description, json_records, nulls)
            .filter(|schema| composite_key == (schema.key_parts() > 1))
            .ok_or_else(malformed)?;
        let directory_checksum = u32::try_from(directory_checksum).map_err(|_| malformed())?;
        if !(1..=(found - length) / ENTRY_BYTES as u64).contains(&partitions) {
            return Err(malformed());
        }
        let header = Self {
            file_bytes,
            seed,
            keys,
            values,
            partitions,
            directory_checksum,
            multi_value,
            ignore_case,
            schema,
        };
        Ok((header, length as usize))
    }
}
