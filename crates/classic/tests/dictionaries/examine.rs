//! The examiner's answers on families whose properties are known.

use oneprobe_classic::examine::{Examiner, colliding_keys};
use oneprobe_classic::hash::*;

use crate::{Outcome, modulo};

/// Universal, near-universal, and then 1-wise to 4-wise independent: yes, no or not refuted.
fn answers(family: impl Family) -> String {
    let examiner = Examiner::new(family);
    let pair = examiner.worst_pair().unwrap();
    let independent = (1..=4).map(|k| examiner.likeliest_slots(k).unwrap().is_within(1));
    let answers = [pair.is_within(1), pair.is_within(2)].into_iter().chain(independent);
    answers.map(|answer| answer.map_or('?', |holds| if holds { 'y' } else { 'n' })).collect()
}

#[test]
fn small_families_get_exact_answers() -> Outcome {
    assert_eq!(answers(CarterWegman::with_prime(6, 17)?), "yynnnn");
    assert_eq!(answers(MultiplyShift::with_key_bits(4, 5)?), "nynnnn");
    assert_eq!(answers(MultiplyAddShift::with_key_bits(4, 3)?), "yyyynn");
    assert_eq!(answers(Tabulation::with_characters(2, 2, 2)?), "yyyyyn");
    assert_eq!(answers(Polynomial::with_prime(5, 4, 5)?), "yyyyyy");
    assert_eq!(answers(Polynomial::with_prime(5, 1, 5)?), "nnynnn");
    Ok(())
}

#[test]
fn samples_refute_what_is_false_and_prove_nothing() -> Outcome {
    assert_eq!(answers(MultiplyShift::new(4)?), "n?nnnn");
    assert_eq!(answers(Tabulation::with_characters(4, 16, 4)?), "?????n");
    assert_eq!(answers(Polynomial::new(4, 4)?), "??????");
    assert_eq!(answers(BinaryMatrix::new(4)?), "??nnnn");
    Ok(())
}

#[test]
fn an_interval_holds_the_true_chance_and_is_narrow() -> Outcome {
    for seed in 0..20 {
        let pair = Examiner::new(MultiplyAddShift::new(8)?).seed(seed).worst_pair().unwrap();
        let (low, high) = pair.interval();
        assert!(low < 0.125 && 0.125 < high && high - low < 0.02, "{pair:?}");
    }
    // With no event in n trials, the upper end p has (1 - p)^n = 0.0005.
    let never = Examiner::new(MultiplyAddShift::new(1 << 60)?).worst_pair().unwrap();
    let (low, high) = never.interval();
    assert!(low == 0.0 && ((1.0 - high).powi(20_000) - 0.0005).abs() < 1e-9);
    Ok(())
}

#[test]
fn a_fixed_function_has_a_certain_witness() -> Outcome {
    let pair = Examiner::new(Division::new(1_000_003)?).worst_pair().unwrap();
    assert_eq!(
        (&pair.keys[..], pair.chance(), pair.is_within(2)),
        (&[0, 1_000_003][..], Chance::new(1, 1), Some(false))
    );
    assert!(pair.has_all_functions && !pair.has_all_keys);
    assert!(Examiner::new(CarterWegman::with_prime(2, 2)?).likeliest_slots(3).is_none());
    Ok(())
}

#[test]
fn any_known_function_can_be_defeated() -> Outcome {
    assert_eq!(colliding_keys(&modulo(10), 3)?, Some(vec![0, 10, 20]));
    let function = Tabulation::new(256)?.draw(1);
    let keys = colliding_keys(&function, 50)?.unwrap();
    assert!(keys.len() == 50 && keys.is_sorted() && keys[49] <= 256 * 49);
    assert!(keys.iter().all(|key| function.hash(key) == function.hash(&keys[0])));
    assert_eq!(colliding_keys(&CarterWegman::with_prime(6, 17)?.draw(1), 4)?, None);
    Ok(())
}
