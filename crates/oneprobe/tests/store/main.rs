//! The `.probe` file, through its public interface.

mod build;
#[path = "../common/mod.rs"]
mod common;
mod damage;
mod fixtures;
mod keys;
mod memory;
mod read;
mod shards;

use std::collections::BTreeMap;

use oneprobe::store::{Builder, Error, Store};

type Rows = Vec<(Vec<u8>, Vec<u8>)>;

fn numbered_rows(count: usize) -> Rows {
    (0..count)
        .map(|index| (format!("key {index}").into(), (index as u64).pow(2).to_string().into()))
        .collect()
}

fn try_build(rows: &Rows, configure: impl FnOnce(Builder) -> Builder) -> Result<Vec<u8>, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.probe");
    let mut builder = configure(Builder::new(&path)?);
    rows.iter().try_for_each(|(key, value)| builder.insert(key, value))?;
    let summary = builder.finish()?;
    let bytes = std::fs::read(&path).unwrap();
    assert_eq!((summary.rows, summary.bytes), (rows.len() as u64, bytes.len() as u64));
    Ok(bytes)
}

fn build(rows: &Rows) -> Vec<u8> {
    try_build(rows, |builder| builder).unwrap()
}

/// Every way to read the store gives exactly `rows`, with a key's values in their order.
fn assert_holds(store: &Store<impl AsRef<[u8]>>, rows: &Rows) {
    let mut expected = BTreeMap::<&[u8], Vec<&[u8]>>::new();
    rows.iter().for_each(|(key, value)| expected.entry(key).or_default().push(value));
    assert_eq!((store.len(), store.value_count()), (expected.len() as u64, rows.len() as u64));
    store.verify().unwrap();

    let batches = store.get_many(expected.keys()).zip(store.get_all_many(expected.keys()));
    for ((key, values), (first, all)) in expected.iter().zip(batches) {
        assert!(store.contains_key(key).unwrap());
        assert!(
            [store.get(key), first]
                .into_iter()
                .all(|found| found.unwrap().as_deref() == Some(values[0]))
        );
        assert!(
            [store.get_all(key), all]
                .into_iter()
                .all(|found| found.unwrap().map(Result::unwrap).eq(values.iter().copied()))
        );
    }

    let mut listed: Rows =
        store.iter().map(Result::unwrap).map(|(key, value)| (key.into(), value.into())).collect();
    let mut rows = rows.clone();
    listed.sort_by(|a, b| a.0.cmp(&b.0));
    rows.sort_by(|a, b| a.0.cmp(&b.0));
    assert!(listed == rows);
}
