//! Truncated, changed and forged files.

use oneprobe::store::{Duplicates, Error, Store};

use crate::{Rows, build, common, numbered_rows, try_build};

/// Has bumped keys, a long key, a value that lies apart and a key with two values.
fn sample_rows() -> Rows {
    let mut rows = numbered_rows(150);
    rows.extend(common::colliding_keys(0, 3).into_iter().map(|key| (key, vec![])));
    rows.extend([(vec![1; 70], vec![]), (vec![2], vec![3; 700]), (vec![2], vec![4])]);
    rows
}

fn sample() -> Vec<u8> {
    try_build(&sample_rows(), |builder| builder.duplicates(Duplicates::All)).unwrap()
}

fn word(bytes: &[u8], at: usize) -> usize {
    u64::from_le_bytes(bytes[at..at + 8].try_into().unwrap()) as usize
}

/// Makes all the checksums of a changed one-partition file right again.
fn forge(bytes: &mut [u8], header: usize) {
    let partition = crc32fast::hash(&bytes[header + 64..]);
    bytes[header + 60..header + 64].copy_from_slice(&partition.to_le_bytes());
    let directory = crc32fast::hash(&bytes[header..header + 64]);
    bytes[64..68].copy_from_slice(&directory.to_le_bytes());
    let own = crc32fast::hash(&bytes[..header - 4]);
    bytes[header - 4..header].copy_from_slice(&own.to_le_bytes());
}

/// Reads in every way. The single and the batched path must agree even here.
fn exercise(store: &Store<Vec<u8>>, rows: &Rows) {
    let keys = || rows.iter().map(|row| &row.0[..]).chain([&b"absent"[..], b""]);
    for (key, batched) in keys().zip(store.get_many(keys())) {
        assert_eq!(store.get(key).ok(), batched.ok());
        assert!(store.get_all(key).into_iter().flatten().count() as u64 <= store.size_in_bytes());
    }
    assert!(store.iter().count() as u64 <= store.size_in_bytes());
}

#[test]
fn every_truncation_and_extension_is_refused() {
    let whole = sample();
    assert!(matches!(Store::from_bytes([]), Err(Error::NotAStore)));
    assert!(matches!(Store::from_bytes("a,b\n1,2\n"), Err(Error::NotAStore)));
    assert!(
        (1..whole.len())
            .all(|len| matches!(Store::from_bytes(&whole[..len]), Err(Error::Truncated { .. })))
    );
    assert!(matches!(Store::from_bytes([whole, vec![0]].concat()), Err(Error::Damaged { .. })));
}

#[test]
fn any_changed_byte_is_found_and_does_no_harm() {
    let (whole, rows) = (sample(), sample_rows());
    for (at, flipped) in (0..whole.len()).flat_map(|at| [(at, 1), (at, 0x80), (at, 0xff)]) {
        let mut bytes = whole.clone();
        bytes[at] ^= flipped;
        if let Ok(store) = Store::from_bytes(bytes) {
            assert!(store.verify().is_err(), "byte {at}");
            assert!(matches!(store.iter().collect::<Vec<_>>()[..], [Err(_)]), "byte {at}");
            exercise(&store, &rows);
        }
    }
}

#[test]
fn damage_in_any_of_several_partitions_is_found() {
    let whole = build(&numbered_rows(200_000));
    for at in (0..whole.len()).step_by(whole.len() / 15).chain([whole.len() - 1]) {
        let mut bytes = whole.clone();
        bytes[at] ^= 1;
        assert!(Store::from_bytes(bytes).and_then(|store| store.verify()).is_err(), "byte {at}");
    }
}

#[test]
fn forged_files_do_no_harm() {
    let (whole, rows) = (sample(), sample_rows());
    let mut refused_by_structure = 0;
    for (at, len, byte) in
        (0..whole.len() - 8).flat_map(|at| [(at, 1, 0xff), (at, 8, 0xff), (at, 8, 0)])
    {
        let mut bytes = whole.clone();
        bytes[at..at + len].fill(byte);
        forge(&mut bytes, word(&whole, 16));
        if let Ok(store) = Store::from_bytes(bytes) {
            refused_by_structure += usize::from(store.verify().is_err());
            exercise(&store, &rows);
        }
    }
    assert!(refused_by_structure > whole.len());
}

#[test]
fn a_spelling_of_another_key_is_found() {
    let mut bytes =
        try_build(&vec![("Spelled".into(), vec![])], |builder| builder.ignore_case()).unwrap();
    let (header, spelling) =
        (word(&bytes, 16), bytes.windows(7).position(|window| window == b"Spelled").unwrap());
    bytes[spelling] = b'X';
    forge(&mut bytes, header);
    assert!(matches!(Store::from_bytes(bytes).unwrap().verify(), Err(Error::Damaged { .. })));
}

#[test]
fn later_versions_and_features_are_refused_by_name() {
    let mut bytes = sample();
    let (header, name) =
        (word(&bytes, 16), bytes.windows(11).position(|window| window == b"multi-value").unwrap());
    bytes[name..name + 11].copy_from_slice(b"zstd-values");
    forge(&mut bytes, header);
    let message = Store::from_bytes(&bytes).unwrap_err().to_string();
    assert_eq!(
        message,
        r#"the file uses the feature "zstd-values", which needs a later release of oneprobe"#
    );
    bytes[8] = 2;
    assert!(matches!(Store::from_bytes(&bytes), Err(Error::UnsupportedVersion { version: 2, .. })));
}
