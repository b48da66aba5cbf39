//! Keys that ignore case, and keys of several parts.

use oneprobe::store::{Builder, Column, Duplicates, Error, Schema, Store};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Rows, assert_holds, try_build};

fn rows(pairs: &[(&str, &str)]) -> Rows {
    pairs.iter().map(|&(key, value)| (key.into(), value.into())).collect()
}

#[test]
fn every_look_up_ignores_case_and_the_spelling_is_kept() {
    let long = "Ż".repeat(100);
    let rows = rows(&[("Maße", "1"), ("ΟΔΟΣ", ""), ("plain", "3"), ("", "4"), (&long, "5")]);
    let store = Store::from_bytes(try_build(&rows, Builder::ignore_case).unwrap()).unwrap();
    assert!(store.ignores_case());
    assert_holds(&store, &rows);

    let typed = ["MASSE", "οδος", "PLAIN", "", &long.to_lowercase()];
    for ((typed, batched), (key, value)) in typed.iter().zip(store.get_many(typed)).zip(&rows) {
        assert_eq!(batched.unwrap().unwrap(), &value[..]);
        let found = store.get_all(typed).unwrap().with_keys().next().unwrap().unwrap();
        assert_eq!(found, (key.into(), value.into()));
    }
    assert!(!store.contains_key("Mase").unwrap());
}

#[test]
fn spellings_of_one_key_are_duplicates() {
    let rows = rows(&[("Polish", "a"), ("x", "b"), ("polish", "c"), ("POLISH", "")]);
    let error = try_build(&rows, Builder::ignore_case).unwrap_err();
    assert_eq!(error.to_string(), r#"the key "polish" is on line 1 and again on line 3"#);
    let all = try_build(&rows, |builder| builder.ignore_case().duplicates(Duplicates::All));
    let store = Store::from_bytes(all.unwrap()).unwrap();
    let found = store.get_all("pOLISH").unwrap().with_keys().map(Result::unwrap);
    let found: Rows = found.map(|(key, value)| (key.into(), value.into())).collect();
    assert_eq!(found, [0, 2, 3].map(|index| rows[index].clone()));
}

#[test]
#[should_panic = "before the rows"]
fn ignoring_case_cannot_start_halfway() {
    let folder = tempfile::tempdir().unwrap();
    let mut builder = Builder::new(folder.path().join("a.probe")).unwrap();
    builder.insert("A", "").unwrap();
    drop(builder.ignore_case());
}

fn two_parts() -> Schema {
    Schema::new([Column::key("a"), Column::value("v"), Column::key("b")]).unwrap()
}

#[test]
fn a_key_with_other_parts_is_an_error() {
    for key in [&b"a"[..], b"a\tb\tc", b"a\tb\xff", b"a\xff\tb"] {
        let parts = two_parts().unpack_key(key);
        assert!(matches!(parts, Err(Error::WrongKeyParts { expected: 2, .. })), "{key:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// So keys with different parts differ.
    #[test]
    fn the_parts_of_a_key_come_back(
        parts in prop::collection::vec(prop::collection::vec(prop::sample::select(b"a\t\xff"), 0..4), 2),
    ) {
        let mut key = Vec::new();
        Schema::pack_key(&parts, &mut key);
        prop_assert_eq!(two_parts().unpack_key(&key).unwrap(), parts);
    }
}
