//! The classic families: whole small ones by enumeration, and full ones against big integers.

use std::collections::HashMap;

use num_bigint::BigUint;
use oneprobe::hash::*;

type Outcome = Result<(), FamilyError>;

/// For each key, its slot under each function.
fn columns(family: &impl Family) -> Vec<Vec<u64>> {
    let functions: Vec<_> = family.functions().collect();
    assert_eq!(Some(functions.len() as u64), family.size());
    let column = |key| Vec::from_iter(functions.iter().map(|function| function.hash(&key)));
    let columns = Vec::from_iter((0..=family.largest_key()).map(column));
    assert!(columns.iter().flatten().all(|&slot| slot < family.slots()));
    columns
}

/// The least and the greatest chance that two keys collide.
fn collisions(family: &impl Family) -> [String; 2] {
    let columns = columns(family);
    let count = |one: &[u64], other: &[u64]| one.iter().zip(other).filter(|(a, b)| a == b).count();
    let pairs = (0..columns.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
    let counts = Vec::from_iter(pairs.map(|(one, other)| count(&columns[one], &columns[other])));
    let chances = [counts.iter().min(), counts.iter().max()]
        .map(|count| Chance::new(*count.unwrap() as u128, columns[0].len() as u128));
    assert!(chances[1].to_f64() <= family.bound().collision().unwrap().to_f64());
    chances.map(|chance| chance.to_string())
}

/// The largest `k` for which the family is `k`-wise independent.
fn independence(family: &impl Family) -> u32 {
    let columns = columns(family);
    let is_independent = |keys: u32| {
        let mut counts = HashMap::<u64, u64>::new();
        let chosen = Vec::from_iter((0..).zip(&columns).filter(|(key, _)| keys >> key & 1 == 1));
        for function in 0..columns[0].len() {
            let digits = chosen.iter().map(|(_, column)| column[function]);
            let tuple = digits.fold(0, |all, slot| all * family.slots() + slot);
            *counts.entry(tuple).or_default() += 1;
        }
        let tuples = family.slots().pow(keys.count_ones());
        counts.values().all(|count| count * tuples == columns[0].len() as u64)
    };
    let sets = |size| (0..1u32 << columns.len()).filter(move |keys| keys.count_ones() == size);
    (1..=columns.len() as u32).take_while(|&size| sets(size).all(is_independent)).count() as u32
}

#[test]
fn whole_families_collide_as_stated() -> Outcome {
    // Five residues modulo 6 come three times below 17, and one twice: 5·3·2 + 2 of 17·16.
    assert_eq!(collisions(&CarterWegman::with_prime(6, 17)?), ["2/17", "2/17"]);
    assert_eq!(collisions(&CarterWegman::with_prime(13, 13)?), ["0", "0"]);
    assert_eq!(collisions(&MultiplyShift::with_key_bits(8, 8)?), ["0", "1/4"]);
    assert_eq!(collisions(&DotProduct::with_digits(5, 3)?), ["1/5", "1/5"]);
    assert_eq!(collisions(&BinaryMatrix::with_key_bits(4, 4)?), ["1/4", "1/4"]);
    assert_eq!(collisions(&MultiplyAddShift::with_key_bits(4, 3)?), ["1/4", "1/4"]);
    assert_eq!(collisions(&Polynomial::with_prime(7, 2, 7)?), ["1/7", "1/7"]);
    assert_eq!(collisions(&Polynomial::with_prime(3, 2, 7)?), ["17/49", "17/49"]);
    assert_eq!(collisions(&Tabulation::with_characters(2, 2, 2)?), ["1/2", "1/2"]);
    assert_eq!(collisions(&RollingPolynomial::with_key_bytes(257, 1)?), ["0", "0"]);
    Ok(())
}

#[test]
fn whole_families_are_as_independent_as_stated_and_no_more() -> Outcome {
    assert_eq!(independence(&MultiplyAddShift::with_key_bits(4, 3)?), 2);
    assert_eq!(independence(&Tabulation::with_characters(2, 2, 2)?), 3);
    assert_eq!(independence(&Tabulation::with_characters(4, 3, 1)?), 3);
    for coefficients in 1..=4 {
        let family = Polynomial::with_prime(7, coefficients, 7)?;
        assert_eq!(independence(&family), coefficients);
        assert_eq!(family.bound().to_string(), format!("{coefficients}-wise independent"));
    }
    // The key 0 always goes to slot 0.
    assert_eq!(independence(&BinaryMatrix::with_key_bits(2, 3)?), 0);
    assert_eq!(independence(&CarterWegman::with_prime(7, 7)?), 1);
    Ok(())
}

#[test]
fn strings_collide_at_the_roots_of_their_difference() -> Outcome {
    // x² + 2 - 3x = (x - 1)(x - 2)
    let family = RollingPolynomial::new(257)?;
    let roots = family.functions().filter(|f| f.hash_bytes(&[1, 0, 2]) == f.hash_bytes(&[0, 3, 0]));
    assert_eq!(Vec::from_iter(roots.map(|function| function.parameters()[0])), [1, 2]);
    assert_eq!(family.bound(), Bound::AtMost(Chance::new(8, 257)));
    Ok(())
}

#[test]
fn the_dot_product_needs_a_prime() -> Outcome {
    let eleven = DotProduct::with_digits(11, 1)?;
    assert_eq!(eleven.functions().filter(|f| f.hash(&2) == f.hash(&7)).count(), 1);
    assert_eq!(
        DotProduct::new(10).unwrap_err().to_string(),
        "the number of slots is 10, but must be prime"
    );

    #[derive(Clone)]
    struct Ten;
    impl Family for Ten {
        fn slots(&self) -> u64 {
            10
        }
        fn bound(&self) -> Bound {
            Bound::None
        }
        fn parameters(&self) -> Vec<Parameter> {
            vec![Parameter::new("a_0", 0..=9)]
        }
        fn evaluate(&self, parameters: &[u128], key: u64) -> u64 {
            parameters[0] as u64 * (key % 10) % 10
        }
        fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
            Err(FamilyError::TooManySlots { slots })
        }
    }
    assert_eq!(Ten.functions().filter(|f| f.hash(&2) == f.hash(&7)).count(), 5);

    // A prime makes each factor invertible.
    let seven = DotProduct::with_digits(7, 1)?;
    let inverse = |key: u64| seven.functions().find(|f| f.hash(&key) == 1).unwrap().parameters()[0];
    assert_eq!([1, 2, 3, 4, 5, 6].map(inverse), [1, 4, 5, 2, 3, 6]);
    Ok(())
}

fn big(number: impl Into<BigUint>) -> BigUint {
    number.into()
}

fn assert_exact(family: impl Family, formula: impl Fn(&[BigUint], BigUint) -> BigUint) {
    let keys = [0, 1, 255, 1 << 32, (1 << 63) - 1, 1 << 63, u64::MAX - 58, u64::MAX - 1, u64::MAX];
    for function in (0..50).map(|seed| family.draw(seed)) {
        let parameters = Vec::from_iter(function.parameters().iter().map(|&value| big(value)));
        let again = family.function(function.parameters()).unwrap();
        for key in keys {
            assert_eq!(big(function.hash(&key)), formula(&parameters, big(key)), "key {key}");
            assert_eq!(again.hash(&key), function.hash(&key));
        }
    }
}

#[test]
fn arithmetic_is_exact_for_all_64_bit_keys() -> Outcome {
    let (word, two) = (big(1u128 << 64), big(2u8));
    for m in [1, 1000, u64::MAX] {
        assert_exact(Division::new(m)?, |_, k| k % m);
        assert_exact(Multiplication::new(m)?, |_, k| {
            k * 0x9e37_79b9_7f4a_7c15u64 % &word * m / &word
        });
        for p in [17, (1 << 61) - 1, (1 << 64) - 59, (1 << 64) + 13, (1 << 81) - 51, (1 << 89) - 1]
        {
            assert_exact(CarterWegman::with_prime(m, p)?, |a, k| (&a[0] * k + &a[1]) % p % m);
            assert_exact(Polynomial::with_prime(m, 5, p)?, |a, k| {
                (0..5).map(|power| &a[power as usize] * k.pow(power)).sum::<BigUint>() % p % m
            });
        }
    }
    for r in [0, 1, 20, 63] {
        assert_exact(MultiplyShift::new(1 << r)?, |a, k| (&a[0] * k % &word) >> (64 - r));
        assert_exact(MultiplyAddShift::new(1 << r)?, |a, k| {
            ((&a[0] * k + &a[1]) % two.pow(128)) >> (128 - r)
        });
        assert_exact(BinaryMatrix::new(1 << r)?, |a, k| {
            (0..r).map(|row| big((&a[row] & &k).count_ones() % 2) << row).sum()
        });
        assert_exact(Tabulation::new(1 << r)?, |a, k| {
            let bytes = u64::try_from(k).unwrap().to_le_bytes();
            (0..8).fold(big(0u8), |all, at| all ^ &a[256 * at + usize::from(bytes[at])])
        });
    }
    for p in [257, 4_294_967_311, u64::MAX - 58] {
        assert_exact(DotProduct::new(p)?, |a, k| {
            assert!(big(p).pow(a.len() as u32) > k);
            a.iter().zip(0..).map(|(a, at)| a * (&k / big(p).pow(at) % p)).sum::<BigUint>() % p
        });
        assert_exact(RollingPolynomial::new(p)?, |a, k| {
            k.to_bytes_be().iter().fold(big(0u8), |sum, &byte| sum * &a[0] + byte) % p
        });
    }
    let last = (1 << 89) - 2;
    let largest = CarterWegman::new(u64::MAX)?.function(&[last, last])?;
    assert_eq!(big(largest.hash(&u64::MAX)), (big(last) * &word) % (last + 1) % u64::MAX);
    assert_eq!(largest.family().largest_key(), u64::MAX);
    Ok(())
}

#[test]
fn multiplication_gives_the_example_of_cormen_and_others() -> Outcome {
    assert_eq!(Multiplication::with_key_bits(1 << 14, 32)?.draw(0).hash(&123_456), 67);
    Ok(())
}

#[test]
fn primes_agree_with_a_sieve_and_pseudoprimes_are_refused() {
    let is_prime = |n: u64| n > 1 && (2..=n.isqrt()).all(|factor| !n.is_multiple_of(factor));
    assert!((0..30_000).all(|n| (next_prime(n) == Some(n)) == is_prime(n)));
    assert_eq!([next_prime(u64::MAX - 70), next_prime(u64::MAX - 57)], [Some(u64::MAX - 58), None]);
    // Each passes Miller and Rabin's test with the first 4, 9 or 12 prime bases.
    for composite in [3_215_031_751, 3_825_123_056_546_413_051, 318_665_857_834_031_151_167_461] {
        let error = CarterWegman::with_prime(8, composite).unwrap_err();
        assert!(matches!(error, FamilyError::NotPrime { value, .. } if value == composite));
    }
}

#[test]
fn bad_parameters_are_errors_that_name_them() -> Outcome {
    let (shift, affine) = (MultiplyShift::with_key_bits(4, 8)?, CarterWegman::with_prime(6, 17)?);
    let errors = [
        (shift.function(&[6]).err(), "the multiplier is 6, but must be odd"),
        (shift.function(&[257]).err(), "the multiplier is 257, but must be from 1 to 255"),
        (shift.resized(257).err(), "slots is 512, but must be from 1 to 256"),
        (affine.function(&[0, 1]).err(), "the multiplier is 0, but must be from 1 to 16"),
        (affine.function(&[1]).err(), "has 2 parameters, not 1"),
        (CarterWegman::with_prime(6, 15).err(), "the modulus is 15, but must be prime"),
        (CarterWegman::with_prime(6, u128::MAX).err(), "must be below 2^81"),
        (Division::new(0).err(), "slots is 0"),
        (DotProduct::new(1).err(), "must be prime"),
        (DotProduct::with_digits(2, 65).err(), "digits is 65, but must be from 1 to 64"),
        (DotProduct::new(2)?.resized(u64::MAX).err(), "cannot have"),
        (Multiplication::with_multiplier(4, 8, 256).err(), "multiplier is 256"),
        (Multiplication::with_key_bits(4, 65).err(), "bits in a key is 65"),
        (MultiplyAddShift::new(12).err(), "is 12, but must be a power of two"),
        (BinaryMatrix::new(2)?.resized(u64::MAX).err(), "cannot have"),
        (Polynomial::new(4, 0).err(), "coefficients is 0"),
        (Tabulation::with_characters(4, 9, 8).err(), "characters is 9, but must be from 1 to 8"),
        (Tabulation::with_characters(4, 1, 0).err(), "character is 0"),
        (RollingPolynomial::new(251).err(), "must be from 257"),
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
fn draws_are_even_over_the_family() -> Outcome {
    let (family, mut counts) = (CarterWegman::with_prime(2, 5)?, HashMap::<_, u32>::new());
    for seed in 0..40_000 {
        *counts.entry(family.draw(seed).parameters().to_vec()).or_default() += 1;
    }
    assert!(counts.len() == 20 && counts.values().all(|count| (1800..2200).contains(count)));
    Ok(())
}

#[test]
fn a_seed_gives_the_same_function_in_every_release() -> Outcome {
    let function = CarterWegman::new(1_000_003)?.draw(42);
    assert_eq!(
        [function.hash(&7), function.hash("oak"), function.redrawn(99)?.hash(&7)],
        [298_876, 988_547, 50]
    );
    Ok(())
}

#[test]
fn windows_roll_to_what_hashing_afresh_gives() -> Outcome {
    let text = Vec::from_iter((0..300u32).map(|n| (n * n / 7) as u8).chain([255; 20]));
    for prime in [257, (1 << 61) - 1, u64::MAX - 58] {
        let family = RollingPolynomial::new(prime)?;
        for function in [family.draw(1), family.function(&[0])?, family.function(&[1])?] {
            for length in [1, 2, 17, 320, 321] {
                let afresh = text.windows(length).map(|window| function.hash_bytes(window));
                assert!(function.windows(&text, length).eq(afresh));
            }
            assert!(function.windows(b"ab", 0).eq([0; 3]));
        }
    }
    Ok(())
}

#[test]
fn a_string_is_a_number_in_base_128() {
    let prehash = |text: &str| Prehasher::BASE_128.prehash(text);
    assert_eq!(prehash("BACZ"), 139_485_658);
    let text = "Żółć: a string of well over nine characters";
    let number = text.bytes().fold(big(0u8), |number, digit| number * 128u8 + digit);
    assert_eq!(big(prehash(text)), number % (u64::MAX - 58));
    assert_eq!(Prehasher::BASE_128.prehash(&String::from("BACZ")), prehash("BACZ"));
    assert_eq!(Prehasher::BASE_128.prehash(&(1u8, 2u16)), 128 * 128 + 2);
    assert_eq!(Prehasher::BASE_128.prehash(&-1i64), u64::MAX);
}

#[test]
fn a_drawn_function_parts_strings_that_base_128_confuses() -> Outcome {
    let (fixed, drawn) = (Division::new(u64::MAX)?.draw(1), CarterWegman::new(u64::MAX)?.draw(1));
    for (one, other) in [("a", "\0a"), ("", "\0"), ("é", "\x01D)")] {
        assert_eq!(fixed.hash(one), fixed.hash(other));
        assert_ne!(drawn.hash(one), drawn.hash(other));
    }
    assert_ne!(drawn.hash(&("ab", "c")), drawn.hash(&("a", "bc")));
    Ok(())
}
