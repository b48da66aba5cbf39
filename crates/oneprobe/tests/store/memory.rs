//! Builds that spill: the same bytes and the same errors as in memory.

use oneprobe::hash::FixedState;
use oneprobe::store::{Builder, Duplicates, Error, Store};

use crate::{Rows, assert_holds, numbered_rows, try_build};

const RULES: [Duplicates; 3] = [Duplicates::First, Duplicates::Last, Duplicates::All];

/// Builds with no room for rows at all and with plenty, and returns the store.
#[track_caller]
fn same_in_any_memory(rows: &Rows, duplicates: Duplicates) -> Store<Vec<u8>> {
    let within =
        |bytes| try_build(rows, |builder| builder.duplicates(duplicates).memory(bytes)).unwrap();
    let spilled = within(0);
    assert!(spilled == within(u64::MAX), "{duplicates:?}");
    Store::from_bytes(spilled).unwrap()
}

/// Half the rows have one key, and a few others have long values.
fn skewed_rows() -> Rows {
    let row = |index: usize| match index % 2 {
        0 => (b"hot".into(), index.to_string().into()),
        _ if index.is_multiple_of(50_001) => {
            ((index % 7).to_string().into(), vec![index as u8; 100_000])
        }
        _ => (format!("key {}", index % 300_000).into(), index.to_string().into()),
    };
    (0..800_000).map(row).collect()
}

#[test]
fn distinct_keys_give_the_same_bytes() {
    let rows = numbered_rows(600_000);
    assert_holds(&same_in_any_memory(&rows, Duplicates::Error), &rows);
}

#[test]
fn a_hot_key_gives_the_same_bytes_under_every_rule() {
    let rows = skewed_rows();
    let [first, last, all] = RULES.map(|rule| same_in_any_memory(&rows, rule));
    assert_eq!(first.get("hot").unwrap().unwrap(), &b"0"[..]);
    assert_eq!(last.get("hot").unwrap().unwrap(), &b"799998"[..]);
    assert_holds(&all, &rows);
}

#[test]
fn a_spilled_build_names_the_same_duplicate() {
    let mut rows = skewed_rows();
    rows.insert(0, rows[1].clone());
    let error = try_build(&rows, |builder| builder.memory(0)).unwrap_err();
    assert_eq!(error.to_string(), r#"the key "key 1" is on line 1 and again on line 3"#);
}

#[test]
fn keys_prepared_to_fill_one_partition_get_a_new_seed() {
    let state = FixedState::with_seed(0);
    let in_first_quarter = |(key, _): &(Vec<u8>, _)| state.hash_bytes(key) >> 62 == 0;
    let rows: Rows = numbered_rows(800_000).into_iter().filter(in_first_quarter).collect();
    let store = same_in_any_memory(&rows, Duplicates::Error);
    assert_ne!(store.seed(), 0);
    assert_holds(&store, &rows);
}

/// Beyond 2^24 rows there are more partitions than bins, and a bin with a hot key is split.
#[test]
fn a_bin_of_several_partitions_is_split() {
    let folder = tempfile::tempdir().unwrap();
    let [spilled, roomy] = [0, u64::MAX].map(|memory| {
        let path = folder.path().join(memory.to_string());
        let mut builder = Builder::new(&path).unwrap().duplicates(Duplicates::Last).memory(memory);
        for index in 0..(1u32 << 24) + 1 {
            let key = if index % 64 == 0 { 0 } else { index % 500_009 };
            builder.insert(key.to_le_bytes(), [index as u8]).unwrap();
        }
        assert_eq!(builder.finish().unwrap().keys, 500_009);
        std::fs::read(path).unwrap()
    });
    assert!(spilled == roomy);
    Store::from_bytes(spilled).unwrap().verify().unwrap();
}

#[test]
fn temporary_files_go_to_their_folder_and_a_lost_row_ends_the_build() {
    let folder = tempfile::tempdir().unwrap();
    let builder = Builder::new(folder.path().join("a.probe")).unwrap();
    let mut builder = builder.memory(0).temp_dir(folder.path().join("missing"));
    let error = builder.insert("k", vec![0; 1 << 20]).unwrap_err();
    assert!(matches!(error, Error::Io { .. }) && error.to_string().contains("missing"), "{error}");
    assert!(matches!(builder.insert("a", "b"), Err(Error::RowsLost)));
    assert!(matches!(builder.finish(), Err(Error::RowsLost)));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_seed_may_be_set_after_the_rows() {
    let (rows, folder) = (numbered_rows(200_000), tempfile::tempdir().unwrap());
    let path = folder.path().join("a.probe");
    let mut builder = Builder::new(&path).unwrap().memory(0);
    rows.iter().try_for_each(|(key, value)| builder.insert(key, value)).unwrap();
    builder.seed(7).finish().unwrap();
    assert!(std::fs::read(path).unwrap() == try_build(&rows, |builder| builder.seed(7)).unwrap());
}
