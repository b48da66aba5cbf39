//! What goes in comes out, and nothing else.

use std::collections::HashMap;

use oneprobe::store::{Builder, Column, Duplicates, Error, Schema, Store};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Rows, assert_holds, build, common, numbered_rows, try_build};

/// Checks the store of `rows` and returns its bytes a record beyond keys and values.
fn overhead(rows: &Rows) -> f64 {
    let store = Store::from_bytes(build(rows)).unwrap();
    assert_holds(&store, rows);
    let data: usize = rows.iter().map(|(key, value)| key.len() + value.len()).sum();
    (store.size_in_bytes() - data as u64) as f64 / rows.len() as f64
}

#[test]
fn every_size_holds_its_keys_and_no_others() {
    let absent: Vec<_> =
        (0..3000).map(|index| format!("kez {index}")).chain([String::new()]).collect();
    for count in (0..140).chain([4095, 4096, 65_536, 65_537, 300_000]) {
        let rows = numbered_rows(count);
        let store = Store::from_bytes(build(&rows)).unwrap();
        assert_holds(&store, &rows);
        assert!(absent.iter().all(|key| store.get(key).unwrap().is_none()));
        assert!(store.get_many(&absent).all(|found| found.unwrap().is_none()));
    }
}

#[test]
fn keys_and_values_are_any_bytes_of_any_length() {
    let lens = (0..300).chain([1024, 1025, 8191, 8192, 70_000]);
    overhead(&lens.map(|len| (vec![0; len], vec![len as u8; (7 * len) % 1000])).collect());
}

/// With one slot, one absent key in 256 gets past the fingerprint to the comparison.
#[test]
fn a_key_that_differs_in_any_one_byte_or_in_length_is_absent() {
    for len in 1..=40 {
        let key = vec![7; len];
        for seed in 0..8 {
            let store = Store::from_bytes(
                try_build(&vec![(key.clone(), vec![7; 50])], |builder| builder.seed(seed)).unwrap(),
            )
            .unwrap();
            for (at, byte) in (0..len).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
                let mut changed = key.clone();
                changed[at] = byte;
                assert_eq!(store.contains_key(changed).unwrap(), byte == 7);
            }
            assert!(
                (0..80).all(|other| store.contains_key(vec![7; other]).unwrap() == (other == len))
            );
        }
    }
}

#[test]
fn short_records_cost_under_four_bytes_and_equal_sized_ones_need_no_offsets() {
    assert!(overhead(&numbered_rows(100_000)) < 3.5);
    assert!(
        overhead(&(0..100_000u64).map(|index| (index.to_le_bytes().into(), vec![1; 8])).collect())
            < 2.5
    );
}

#[test]
fn a_few_huge_values_do_not_widen_the_slots() {
    let mut rows = numbered_rows(100_000);
    for (index, (_, value)) in rows.iter_mut().step_by(1000).enumerate() {
        *value = vec![index as u8; 300 << (index % 12)];
    }
    assert!(overhead(&rows) < 3.5);
}

#[test]
fn one_huge_value_leaves_partitions_empty() {
    let rows =
        vec![(b"a".into(), vec![1; 40 << 20]), (b"b".into(), vec![]), (b"c".into(), vec![2])];
    let store = Store::from_bytes(build(&rows)).unwrap();
    assert_holds(&store, &rows);
    assert!(
        store
            .get_many((0..1000).map(|index| index.to_string()))
            .all(|found| found.unwrap().is_none())
    );
}

#[test]
fn keys_prepared_against_the_first_seed_get_another() {
    let rows: Rows =
        common::colliding_keys(0, 100_000).into_iter().map(|key| (key, vec![])).collect();
    assert_ne!(Store::from_bytes(build(&rows)).unwrap().seed(), 0);
    assert!(overhead(&rows) < 2.5);
}

#[test]
fn a_few_keys_with_one_hash_stay_distinct_under_every_rule() {
    let rows: Rows = common::colliding_keys(0, 10)
        .into_iter()
        .zip(0..)
        .map(|(key, index)| (key, vec![index]))
        .collect();
    for rule in [Duplicates::Error, Duplicates::First, Duplicates::Last, Duplicates::All] {
        let store =
            Store::from_bytes(try_build(&rows, |builder| builder.duplicates(rule)).unwrap())
                .unwrap();
        assert_eq!(store.seed(), 0);
        assert_holds(&store, &rows);
    }
}

#[test]
fn threads_share_one_mapped_store() {
    let (folder, rows) = (tempfile::tempdir().unwrap(), numbered_rows(10_000));
    std::fs::write(folder.path().join("shared.probe"), build(&rows)).unwrap();
    let store = std::sync::Arc::new(Store::open(folder.path().join("shared.probe")).unwrap());
    let threads = [(); 3]
        .map(|()| (store.clone(), rows.clone()))
        .map(|(store, rows)| std::thread::spawn(move || assert_holds(&store, &rows)));
    threads.into_iter().for_each(|thread| thread.join().unwrap());
}

#[test]
fn the_schema_is_stored_and_splits_values() {
    let schema =
        Schema::new([Column::value("naïve").text(), Column::key("id"), Column::value("")]).unwrap();
    let mut value = Vec::new();
    Schema::pack([&[0; 200][..], b"last"], &mut value);
    let store = Store::from_bytes(
        try_build(&vec![(b"k".into(), value)], |builder| builder.schema(schema.clone())).unwrap(),
    )
    .unwrap();
    assert_eq!(store.schema(), &schema);
    assert_eq!(schema.unpack(&store.get("k").unwrap().unwrap()).unwrap(), [&[0; 200][..], b"last"]);
    assert!(matches!(schema.unpack(&[5, 1]), Err(Error::WrongFields { expected: 2, .. })));
    assert!(matches!(
        Schema::new(vec![Column::key(""); (1 << 20) + 1]),
        Err(Error::TooManyColumns { .. })
    ));
    assert!(matches!(Schema::new([Column::value("v")]), Err(Error::NoKeyColumn)));
}

fn bytes() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![8 => prop::collection::vec(0..3u8, 0..5), 1 => prop::collection::vec(any::<u8>(), 0..400)]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_rule_agrees_with_std(rows in prop::collection::vec((bytes(), bytes()), 0..200), queries in prop::collection::vec(bytes(), 50), seed: u64) {
        let with_rule = |rule| try_build(&rows, |builder: Builder| builder.duplicates(rule).seed(seed)).map(|bytes| Store::from_bytes(bytes).unwrap());
        let (first, last): (HashMap<_, _>, HashMap<_, _>) = (rows.iter().rev().cloned().collect(), rows.iter().cloned().collect());
        for (rule, model) in [(Duplicates::First, &first), (Duplicates::Last, &last)] {
            let store = with_rule(rule).unwrap();
            assert_holds(&store, &model.clone().into_iter().collect());
            for key in &queries {
                prop_assert_eq!(store.get(key).unwrap().map(Vec::from), model.get(key).cloned());
            }
        }
        assert_holds(&with_rule(Duplicates::All).unwrap(), &rows);

        let earlier = |second: usize| Some((rows[..second].iter().position(|row| row.0 == rows[second].0)?, second));
        match (with_rule(Duplicates::Error), (0..rows.len()).find_map(earlier)) {
            (Ok(store), None) => assert_holds(&store, &rows),
            (Err(Error::DuplicateKey { key, first, second, .. }), Some((one, other))) => {
                prop_assert_eq!((&key, first, second), (&rows[one].0, one as u64 + 1, other as u64 + 1));
            }
            (built, expected) => panic!("{built:?}, not {expected:?}"),
        }
    }
}
