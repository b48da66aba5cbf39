//! The textbook's tables, and the edges of each scheme.

use oneprobe_classic::Probing::{Double, Linear, Quadratic, Random};
use oneprobe_classic::hash::{Division, Family, MultiplyShift};
use oneprobe_classic::*;

use crate::{Outcome, filled, modulo, probes};

fn picture<F: Family>(table: &OpenTable<u64, u64, F>) -> String {
    let cell = |slot: Slot<&u64>| match slot {
        Slot::Free => "_".into(),
        Slot::Deleted => "x".into(),
        Slot::Full(key) => key.to_string(),
    };
    Vec::from_iter(table.slots().map(cell)).join(" ")
}

const KEYS: [u64; 7] = [80, 40, 65, 58, 24, 35, 98];

#[test]
fn a_marker_is_passed_by_searches_and_reused_by_inserts() -> Outcome {
    let mut table = filled(OpenTable::new(Linear, modulo(11))?, KEYS);
    assert_eq!(picture(&table), "98 _ 24 80 58 35 _ 40 _ _ 65");
    assert_eq!(table.remove(&80), Some(!80));
    assert_eq!((table.get(&58), table.get(&35)), (Some(&!58), Some(&!35)));
    assert_eq!(table.insert(35, 0)?, Some(!35));
    assert_eq!(picture(&table), "98 _ 24 x 58 35 _ 40 _ _ 65");
    assert_eq!(picture(&filled(table, [13])), "98 _ 24 13 58 35 _ 40 _ _ 65");
    Ok(())
}

#[test]
fn shifting_back_leaves_the_table_as_if_the_key_had_never_come() -> Outcome {
    let mut table = filled(OpenTable::shifting_back(modulo(11))?, KEYS);
    let mut shifts = Vec::new();
    table.remove_observed(&80, |event| {
        if let Event::Shift { from, to } = event {
            shifts.push((from, to));
        }
    });
    assert_eq!(
        (picture(&table).as_str(), shifts),
        ("98 _ 24 58 35 _ _ 40 _ _ 65", vec![(4, 3), (5, 4)])
    );
    table.remove(&65);
    assert_eq!(picture(&table), "_ _ 24 58 35 _ _ 40 _ _ 98");
    Ok(())
}

fn sequence(probing: Probing, slots: u64, key: u64) -> Vec<usize> {
    let full = filled(OpenTable::new(probing, modulo(slots)).unwrap(), 0..slots);
    let mut visited = Vec::new();
    full.get_observed(&key, |event| {
        if let Event::Probe(slot, _) = event {
            visited.push(slot);
        }
    });
    visited
}

#[test]
fn each_sequence_follows_its_formula_and_visits_every_slot_once() {
    assert_eq!(sequence(Linear, 5, 13), [3, 4, 0, 1, 2]);
    assert_eq!(sequence(Quadratic, 8, 9), [1, 2, 4, 7, 3, 0, 6, 5]);
    assert_eq!(sequence(Double, 7, 10), [3, 1, 6, 4, 2, 0, 5]);
    assert_eq!(sequence(Double, 8, 9), [1, 4, 7, 2, 5, 0, 3, 6]);
    assert_ne!(sequence(Random, 64, 64), sequence(Random, 64, 128));
    for probing in [Linear, Quadratic, Double, Random] {
        for slots in (1..70).filter(|&slots| probing.fits(slots)) {
            for key in (slots..3 * slots).chain([u64::MAX]) {
                let mut visited = sequence(probing, slots, key);
                assert_eq!(visited[0] as u64, key % slots);
                visited.sort();
                assert!(visited.into_iter().eq(0..slots as usize), "{probing:?} {slots} {key}");
            }
        }
    }
}

#[test]
fn sorted_chains_are_the_same_in_any_order() -> Outcome {
    let mut keys = [11, 33, 55, 66, 36, 69, 16, 49, 82];
    for turn in 0..18 {
        if turn == 9 {
            keys.reverse()
        } else {
            keys.rotate_left(4)
        }
        let table = filled(ChainedTable::sorted(modulo(11))?, keys);
        let chains = table.chains().map(|chain| Vec::from_iter(chain.copied())).enumerate();
        assert_eq!(
            Vec::from_iter(chains.filter(|(_, chain)| !chain.is_empty())),
            [(0, vec![11, 33, 55, 66]), (3, vec![36, 69]), (5, vec![16, 49, 82])]
        );
        assert_eq!([22, 77, 1].map(|absent| probes(&table, absent)), [2, 4, 0]);
    }
    Ok(())
}

#[test]
fn growth_keeps_the_load_and_a_prime_size() -> Outcome {
    let mut table = OpenTable::new(Double, modulo(11))?.growing_at(0.5)?;
    let mut sizes = Vec::new();
    for key in 0..50u64 {
        table.insert_observed(key, (), |event| {
            if let Event::Rebuild(slots) = event {
                sizes.push((key, slots));
            }
        })?;
    }
    assert_eq!(sizes, [(5, 23), (11, 47), (23, 97), (48, 197)]);
    assert_eq!(filled(ChainedTable::new(modulo(1))?.growing_at(0.01)?, [1]).chains().len(), 128);
    Ok(())
}

#[test]
fn churn_clears_markers_without_growing_for_ever() -> Outcome {
    let mut table = filled(OpenTable::new(Linear, modulo(64))?.growing_at(0.75)?, 0..10);
    for key in 0..10_000 {
        assert_eq!((table.remove(&key), table.insert(key + 10, !(key + 10))?), (Some(!key), None));
    }
    assert!(
        table.slots().len() == 64 && table.slots().filter(|slot| *slot == Slot::Free).count() >= 16
    );
    Ok(())
}

#[test]
fn a_table_that_cannot_grow_loses_nothing() -> Outcome {
    let function = MultiplyShift::with_key_bits(4, 3)?.draw(1);
    let mut table = filled(OpenTable::new(Linear, function)?.growing_at(0.5)?, 0..4);
    let error = table.insert(4, 40).unwrap_err();
    assert_eq!(error.to_string(), "the number of slots is 16, but must be from 1 to 8");
    assert!(
        (error.key, error.value) == (4, 40) && (0..4).all(|key| table.get(&key) == Some(&!key))
    );
    Ok(())
}

#[test]
fn bad_settings_are_errors() -> Outcome {
    type Open = OpenTable<u64, u64, Division>;
    let errors = [
        (Open::new(Quadratic, modulo(11)).err(), "11 slots this probe sequence would miss some"),
        (Open::new(Double, modulo(12)).err(), "must be prime or a power of two"),
        (Open::new(Linear, modulo(u64::MAX)).err(), "no memory for 18446744073709551615 slots"),
        (Open::new(Linear, modulo(4))?.growing_at(1.1).err(), "the load is 1.1"),
        (Open::new(Linear, modulo(4))?.growing_at(f64::NAN).err(), "the load is NaN"),
        (
            Open::new(Linear, modulo(4))?.growing_at(1e-30)?.insert(1, 1).err().map(Error::from),
            "no memory",
        ),
        (ChainedTable::<u8, u8, _>::new(modulo(4))?.growing_at(0.0).err(), "the load is 0"),
        (
            DirectTable::new(10)?.insert(10, ()).err().map(Error::from),
            "index 10, but the table has only 10",
        ),
    ];
    for (error, message) in errors {
        assert!(
            error.as_ref().is_some_and(|error| error.to_string().contains(message)),
            "{error:?}"
        );
    }
    Ok(())
}

#[test]
fn direct_access_takes_short_strings_and_never_confuses_two() -> Outcome {
    fn check(mut table: impl Dictionary<String, u8>) -> Outcome {
        table.insert("a".into(), 1)?;
        assert!(matches!(
            table.insert("\0a".into(), 2).unwrap_err().cause,
            Error::IndexTaken { index: 97, .. }
        ));
        assert_eq!([table.get("a"), table.get("\0a"), table.get("abc")], [Some(&1), None, None]);
        assert_eq!(table.remove("\0a"), None);
        Ok(())
    }
    check(DirectTable::new(128)?)?;
    check(MultiTable::new(128)?)
}

#[test]
fn a_handle_removes_its_own_value_once() -> Outcome {
    let mut table = MultiTable::new(4)?;
    let handles = [0, 1, 2, 3, 4].map(|value| table.add(3u64, value).unwrap());
    for value in [2, 4, 0] {
        assert_eq!(table.remove_entry(handles[value]), Some((3, value as u64)));
    }
    table.add(3, 5)?;
    assert_eq!([0, 2, 4].map(|value| table.remove_entry(handles[value])), [None; 3]);
    assert!(table.get_all(&3).eq(&[5, 3, 1]) && probes(&table, 3) == 1);
    Ok(())
}
