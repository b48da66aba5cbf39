//! Files of each released format version. They are never written again.

use oneprobe::store::{Column, Scalar, Schema, Store};

use crate::{Rows, assert_holds, common, numbered_rows};

/// Enough keys for slices and later levels, keys for every path of the hash, and a value apart.
fn plain_rows() -> Rows {
    let mut rows = numbered_rows(4200);
    rows.extend(
        [0, 1, 3, 4, 16, 17, 32, 33, 100, 1024, 1025, 2100]
            .map(|len| ((0..len).map(|at| at as u8).collect(), vec![len as u8])),
    );
    rows.push((b"apart".into(), vec![9; 5000]));
    rows
}

#[test]
fn format_1_plain() {
    let store = Store::from_bytes(include_bytes!("../fixtures/v1-plain.probe")).unwrap();
    assert_holds(&store, &plain_rows());
    assert_eq!((store.format_version(), store.seed(), store.schema()), (1, 42, &Schema::default()));
}

/// Written with a lowered partition size, so that a small file has 16 partitions, some empty.
#[test]
fn format_1_with_several_partitions_values_and_json() {
    let store = Store::from_bytes(include_bytes!("../fixtures/v1-multi.probe")).unwrap();
    let rows = (0..50)
        .map(|index| ((index % 20).to_string().into(), format!(r#"{{"name":"{index}"}}"#).into()));
    assert_holds(&store, &rows.collect());
    assert_eq!(
        store.schema(),
        &Schema::new([Column::value("name").text(), Column::key("id").text()])
            .unwrap()
            .json_records()
    );
}

#[test]
fn format_1_with_a_tree() {
    let store = Store::from_bytes(include_bytes!("../fixtures/v1-tree.probe")).unwrap();
    assert_holds(
        &store,
        &common::tree_keys().into_iter().zip([b"a".into(), b"b".into()]).collect(),
    );
}

#[test]
fn format_1_with_keys_of_two_parts_that_ignore_case() {
    let store = Store::from_bytes(include_bytes!("../fixtures/v1-keys.probe")).unwrap();
    let rows: [(&[u8], &[u8]); 3] =
        [(b"DE\tGie\xc3\x9fen", b"1"), (b"pl\t", b"2"), (b"A\xff\tB\tC", b"3")];
    assert_holds(&store, &rows.map(|(key, value)| (key.into(), value.into())).into());
    assert_eq!(store.get("de\tGIESSEN").unwrap().unwrap(), &b"1"[..]);
    assert_eq!(store.schema().unpack_key(rows[2].0).unwrap(), [&b"A\tB"[..], b"C"]);
}

#[test]
fn format_1_in_shards_with_types_and_nulls() {
    let store =
        Store::open(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v1-shards")).unwrap();
    store.verify().unwrap();
    let columns = [
        Column::key("id").typed(Scalar::I16),
        Column::value("ratio").typed(Scalar::F32),
        Column::value("blob"),
    ];
    assert_eq!(
        (store.schema(), store.shard_count()),
        (&Schema::new(columns).unwrap().nullable(), Some(3))
    );
    let rows: [(_, [Option<&[u8]>; 2]); 4] = [
        ("-1", [Some(b"0.1"), None]),
        ("2", [None, Some(b"")]),
        ("3", [Some(b"NaN"), Some(b"\xff")]),
        ("4", [Some(b"1e30"), Some(b"\xff\0")]),
    ];
    for (key, fields) in rows {
        let (value, mut packed) = (store.get(key).unwrap().unwrap(), Vec::new());
        assert_eq!(store.schema().unpack_nullable(&value).unwrap(), fields);
        assert_eq!(store.schema().unpack(&value).unwrap(), fields.map(Option::unwrap_or_default));
        assert_eq!(Schema::pack_nullable(fields, &mut packed), key != "4");
        assert_eq!(packed, *value);
    }
}
