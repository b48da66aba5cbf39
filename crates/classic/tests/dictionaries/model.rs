//! One property suite: every dictionary gives the answers of std's map.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::hash::Hash;

use oneprobe_classic::Probing::{Double, Linear, Quadratic, Random};
use oneprobe_classic::hash::*;
use oneprobe_classic::*;
use proptest::prelude::*;

use crate::{Outcome, modulo, seeded};

#[derive(Clone, Copy, Debug)]
enum Operation {
    Insert,
    Get,
    Remove,
}

#[derive(Clone, Copy)]
enum Kind {
    Unbounded,
    Holding(usize),
    MultiValued,
}

type Script<K> = [(Operation, K)];

fn replay<K: Hash + Ord + Clone + Debug>(
    mut table: impl Dictionary<K, usize>,
    kind: Kind,
    script: &Script<K>,
) {
    // The newest value of a key is last.
    let mut model = BTreeMap::<K, Vec<usize>>::new();
    for (value, (operation, key)) in script.iter().enumerate() {
        let (len, values) =
            (model.values().flatten().count(), model.entry(key.clone()).or_default());
        match (operation, kind) {
            (Operation::Get, _) => assert_eq!(table.get(key), values.last()),
            (Operation::Remove, _) => assert_eq!(table.remove(key), values.pop()),
            (Operation::Insert, Kind::Holding(slots)) if len == slots && values.is_empty() => {
                let error = table.insert(key.clone(), value).unwrap_err();
                assert!(matches!(error.cause, Error::Overflow { .. }));
                assert_eq!((&error.key, error.value), (key, value));
            }
            (Operation::Insert, _) => {
                let replaced = values.pop_if(|_| !matches!(kind, Kind::MultiValued));
                assert_eq!(table.insert(key.clone(), value).unwrap(), replaced);
                values.push(value);
            }
        }
        assert_eq!(table.len(), model.values().flatten().count());
    }
    let mut entries = Vec::from_iter(table.iter());
    entries.sort();
    let wanted =
        model.iter().flat_map(|(key, values)| values.iter().map(move |value| (key, value)));
    assert_eq!(entries, Vec::from_iter(wanted));
    assert!(model.iter().all(|(key, values)| table.get(key) == values.last()));
}

fn replay_on_hash_tables<K: Hash + Ord + Clone + Debug, F: Family>(
    function: Function<F>,
    script: &Script<K>,
) -> Outcome {
    let (new, slots) = (|| function.clone(), function.family().slots());
    for table in [ChainedTable::new(new())?, ChainedTable::sorted(new())?] {
        replay(table.clone(), Kind::Unbounded, script);
        replay(table.growing_at(1.5)?, Kind::Unbounded, script);
    }
    let fitting =
        [Linear, Quadratic, Double, Random].into_iter().filter(|probing| probing.fits(slots));
    for table in fitting
        .map(|probing| OpenTable::new(probing, new()))
        .chain([OpenTable::shifting_back(new())])
    {
        let table = table?;
        replay(table.clone(), Kind::Holding(slots as usize), script);
        replay(table.clone().growing_at(0.6)?, Kind::Unbounded, script);
        replay(table.growing_at(1.0)?, Kind::Unbounded, script);
    }
    Ok(())
}

fn replay_on_all<K: Hash + Ord + Clone + Debug>(script: &Script<K>, seed: u64) -> Outcome {
    for slots in [1, 2, 11, 12, 16] {
        replay_on_hash_tables(modulo(slots), script)?;
    }
    replay_on_hash_tables(Multiplication::new(10)?.draw(seed), script)?;
    replay_on_hash_tables(MultiplyShift::new(16)?.draw(seed), script)?;
    replay_on_hash_tables(CarterWegman::new(13)?.draw(seed), script)?;
    replay_on_hash_tables(DotProduct::new(13)?.draw(seed), script)?;
    replay_on_hash_tables(BinaryMatrix::new(8)?.draw(seed), script)?;
    replay_on_hash_tables(MultiplyAddShift::new(4)?.draw(seed), script)?;
    replay_on_hash_tables(Polynomial::new(9, 5)?.draw(seed), script)?;
    replay_on_hash_tables(Tabulation::new(16)?.draw(seed), script)?;
    replay_on_hash_tables(RollingPolynomial::new(257)?.draw(seed), script)?;
    replay(StaticTable::square([], CarterWegman::new(1)?, seed)?, Kind::Unbounded, script);
    replay(StaticTable::fks([], CarterWegman::new(1)?, seed)?, Kind::Unbounded, script);
    replay(StaticTable::fks([], MultiplyShift::new(1)?, seed)?, Kind::Unbounded, script);
    replay(StaticTable::fks([], DotProduct::new(2)?, seed)?, Kind::Unbounded, script);
    replay(SearchTree::plain(), Kind::Unbounded, script);
    replay(SearchTree::avl(), Kind::Unbounded, script);
    Ok(())
}

fn scripts() -> impl Strategy<Value = Vec<(Operation, u64)>> {
    let operation = prop_oneof![3 => Just(Operation::Insert), 1 => Just(Operation::Get), 2 => Just(Operation::Remove)];
    prop::collection::vec((operation, 0..40u64), 0..200)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn integers(script in scripts(), seed: u64) {
        replay_on_all(&script, seed)?;
        replay(DirectTable::new(40)?, Kind::Unbounded, &script);
        replay(MultiTable::new(40)?, Kind::MultiValued, &script);
    }

    /// Leading zero bytes give many of these one number in base 128.
    #[test]
    fn strings(script in scripts(), seed: u64) {
        let text = |number: u64| format!("{}ż{}", "\0".repeat(number as usize % 4), number / 4);
        replay_on_all(&Vec::from_iter(script.into_iter().map(|(operation, key)| (operation, text(key)))), seed)?;
    }
}
