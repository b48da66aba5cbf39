//! Look-ups allocate nothing.

mod counting;

use counting::ALLOCATIONS;
use oneprobe::store::{Builder, Duplicates, Store};

#[test]
fn lookups_allocate_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let keys: Vec<String> =
        (0..20_000).map(|index| index.to_string().repeat(1 + index % 300)).collect();
    let mut builder =
        Builder::new(folder.path().join("a.probe")).unwrap().duplicates(Duplicates::All);
    keys.iter().step_by(2).for_each(|key| builder.insert(key, key).unwrap());
    builder.finish().unwrap();
    let store = Store::open(folder.path().join("a.probe")).unwrap();

    let before = ALLOCATIONS.get();
    let single = keys.iter().filter_map(|key| store.get(key).unwrap()).count();
    let batched = store.get_many(&keys).filter_map(Result::unwrap).count();
    assert_eq!(ALLOCATIONS.get(), before);
    assert!(before > 0 && single >= 10_000 && batched == single);
}
