//! The n² table and FKS.

use oneprobe_classic::hash::{CarterWegman, Division};
use oneprobe_classic::{Dictionary, Error, Event, StaticTable};

use crate::{Outcome, random_keys};

fn entries(count: usize) -> impl Iterator<Item = (u64, u64)> {
    random_keys(1).zip(0..).take(count)
}

#[test]
fn half_the_draws_or_more_suit_the_square_table() -> Outcome {
    let mut draws = 0;
    for seed in 0..1000 {
        let table = StaticTable::square(entries(30), CarterWegman::new(1)?, seed)?;
        assert_eq!((table.slot_count(), table.draws().first_level), (900, 0));
        draws += table.draws().second_level;
    }
    assert!((1200..=2000).contains(&draws), "{draws}");
    Ok(())
}

#[test]
fn fks_takes_linear_space_and_few_draws() -> Outcome {
    let (mut draws, mut slots) = (0, 0);
    for seed in 0..500 {
        // Evenly spaced keys make the first level fail now and then.
        let table = StaticTable::fks((0..100u64).zip(0..), CarterWegman::new(1)?, seed)?;
        assert!(table.buckets().len() == 100 && table.slot_count() <= 400);
        for bucket in table.buckets() {
            assert_eq!(bucket.len(), bucket.filter_map(|slot| slot.full()).count().pow(2));
        }
        (draws, slots) = (draws + table.draws().first_level, slots + table.slot_count());
    }
    assert!((501..=1000).contains(&draws) && slots <= 500 * 199, "{draws} {slots}");
    Ok(())
}

#[test]
fn a_look_up_reads_one_bucket_and_at_most_one_slot() -> Outcome {
    let table = StaticTable::fks(entries(50_000), CarterWegman::new(1)?, 1)?;
    for (key, value) in entries(100_000) {
        let (mut buckets, mut slots) = (0, 0);
        let found = table.get_observed(&key, |event| match event {
            Event::Bucket(_) => buckets += 1,
            _ => slots += 1,
        });
        assert!(buckets == 1 && slots <= 1 && found == (value < 50_000).then_some(&value));
    }
    Ok(())
}

#[test]
fn a_build_that_cannot_succeed_says_why() -> Outcome {
    let twice = StaticTable::fks([(1, ()), (2, ()), (1, ())], CarterWegman::new(1)?, 0);
    assert!(matches!(twice, Err(Error::DuplicateKey { first: 0, second: 2, .. })));
    let beyond_the_prime =
        StaticTable::fks([(1, ()), (18, ())], CarterWegman::with_prime(1, 17)?, 0);
    assert!(matches!(beyond_the_prime, Err(Error::Inseparable { draws: 100, .. })));

    let mut fixed = StaticTable::square([(0, 'a')], Division::new(1)?, 0)?;
    assert!(matches!(fixed.insert(4, 'b').unwrap_err().cause, Error::Inseparable { draws: 1, .. }));
    assert!(fixed.iter().eq([(&0, &'a')]));
    Ok(())
}
