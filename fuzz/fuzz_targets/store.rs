//! Any bytes as a .probe file: as they are, and with their checksums made right.
#![no_main]

use std::ops::Range;

use oneprobe::store::Store;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise(bytes);
    let mut forged = bytes.to_vec();
    if forge(&mut forged).is_some() {
        exercise(&forged);
    }
});

fn exercise(bytes: &[u8]) {
    let Ok(store) = Store::from_bytes(bytes) else { return };
    let listed: Vec<_> = store.iter().collect();
    assert!(listed.len() <= 2 * bytes.len());
    let rows = || listed.iter().flatten();

    let guesses = (0..64).map(|index| index.to_string().repeat(1 + index / 4).into_bytes());
    let keys: Vec<Vec<u8>> = rows().take(200).map(|(key, _)| key.to_vec()).chain(guesses).collect();
    for (key, batched) in keys.iter().zip(store.get_many(&keys)) {
        assert_eq!(store.get(key).ok(), batched.ok());
    }
    if store.verify().is_ok() {
        assert_eq!(rows().count() as u64, store.value_count());
        for (key, value) in rows().take(200) {
            assert!(store.get_all(key).unwrap().any(|found| found.unwrap() == *value));
            let schema = store.schema();
            if let (Ok(parts), Ok(fields)) = (schema.unpack_key(key), schema.unpack(value)) {
                assert_eq!(parts.len() + fields.len(), schema.columns().len());
            }
        }
    }
}

/// Checksums would otherwise stop the fuzzer at the header.
fn forge(bytes: &mut [u8]) -> Option<()> {
    let word = |bytes: &[u8], at: usize| {
        usize::try_from(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?)).ok()
    };
    let seal = |bytes: &mut [u8], covered: Range<usize>, at: usize| {
        let checksum = crc32fast::hash(bytes.get(covered)?);
        *bytes.get_mut(at..)?.first_chunk_mut()? = checksum.to_le_bytes();
        Some(())
    };
    let (header, partitions) = (word(bytes, 16)?, word(bytes, 56)?);
    let directory = header..header.checked_add(partitions.checked_mul(64)?)?;
    for entry in directory.clone().step_by(64) {
        // An entry that points outside the file is worth trying too.
        let _ = seal(bytes, word(bytes, entry)?..word(bytes, entry + 8)?, entry + 60);
    }
    let length = bytes.len() as u64;
    bytes[24..32].copy_from_slice(&length.to_le_bytes());
    seal(bytes, directory, 64)?;
    seal(bytes, 0..header.checked_sub(4)?, header - 4)
}
