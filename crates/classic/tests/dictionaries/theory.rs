//! The formulas give the textbook's figures, and the tables give the formulas'.

use oneprobe_classic::Probing::{Double, Linear, Quadratic, Random};
use oneprobe_classic::expected::{self, Probes};
use oneprobe_classic::hash::{Family, Tabulation};
use oneprobe_classic::{ChainedTable, Dictionary, Error, OpenTable};

use crate::{Outcome, filled, probes, random_keys};

type Formula = fn(f64) -> Result<Probes, Error>;

#[test]
fn the_formulas_give_the_textbook_figures() -> Outcome {
    let figures: [(Formula, [&str; 4]); 6] = [
        (expected::linear, ["1.5", "2.5", "5.5", "50.5"]),
        (expected::random, ["1.386", "2.000", "2.558", "10.000"]),
        (expected::double, ["1.386", "2.000", "2.558", "10.000"]),
        (expected::quadratic, ["1.44", "2.19", "2.85", "11.4"]),
        (expected::chain, ["1.25", "0.50", "1.45", "0.90"]),
        (expected::sorted_chain, ["1.25", "0.463", "1.45", "0.791"]),
    ];
    for (formula, wanted) in figures {
        let (half, high) = (formula(0.5)?, formula(0.9)?);
        for (figure, wanted) in [half.hit, half.miss, high.hit, high.miss].into_iter().zip(wanted) {
            assert_eq!(
                format!("{figure:.*}", wanted.len() - 1 - wanted.find('.').unwrap()),
                wanted
            );
        }
        let (empty, nearly) = (formula(0.0)?, formula(1e-12)?);
        assert!((empty.hit - nearly.hit).abs() + (empty.miss - nearly.miss).abs() < 1e-9);
        assert!([-0.1, f64::NAN, f64::INFINITY].iter().all(|&load| formula(load).is_err()));
    }
    assert!(expected::linear(1.0).is_err() && expected::chain(3.0)?.hit == 2.5);
    Ok(())
}

#[test]
fn a_million_slots_probe_as_theory_says() -> Outcome {
    fn check(
        table: impl Dictionary<u64, u64>,
        load: f64,
        tolerance: f64,
        formula: Formula,
    ) -> Outcome {
        let count = (load * f64::from(1 << 20)) as usize;
        let table = filled(table, random_keys(1).take(count));
        let mean = |seed| {
            random_keys(seed).take(count).step_by(5).map(|key| probes(&table, key)).sum::<usize>()
                as f64
                / count.div_ceil(5) as f64
        };
        let Probes { hit, miss } = formula(load)?;
        let ratios = [mean(1) / hit, mean(2) / miss];
        assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < tolerance), "{ratios:?} at {load}");
        Ok(())
    }
    let function = || Tabulation::new(1 << 20).unwrap().draw(1);
    for (load, tolerance) in [(0.5, 0.03), (0.9, 0.1)] {
        check(OpenTable::new(Linear, function())?, load, tolerance, expected::linear)?;
        check(OpenTable::new(Quadratic, function())?, load, tolerance, expected::quadratic)?;
        check(OpenTable::new(Double, function())?, load, tolerance, expected::double)?;
        check(OpenTable::new(Random, function())?, load, tolerance, expected::random)?;
        check(ChainedTable::new(function())?, load, tolerance, expected::chain)?;
        check(ChainedTable::sorted(function())?, load, tolerance, expected::sorted_chain)?;
    }
    Ok(())
}

#[test]
fn the_longest_chain_grows_as_log_n_over_log_log_n() -> Outcome {
    for bits in [8, 13, 18] {
        let table = filled(
            ChainedTable::new(Tabulation::new(1 << bits)?.draw(1))?,
            random_keys(1).take(1 << bits),
        );
        let log = f64::from(1 << bits).ln();
        let ratio =
            table.chains().map(|chain| chain.len()).max().unwrap() as f64 / (log / log.ln());
        assert!((1.0..2.2).contains(&ratio), "{ratio}");
    }
    Ok(())
}
