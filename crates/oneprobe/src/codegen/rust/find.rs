//! The function `row`, from a key to its row.

use alloc::string::String;

use super::tables;
use crate::codegen::find::{Find, Pieces};
use crate::codegen::plan::{Plan, Shape};
use crate::codegen::template::fill;

const KEEP_CASE: &str = "#[inline(always)]\nfn fold(word: u64) -> u64 {\n    word\n}\n";

const LOWER_CASE: &str = "\
#[inline(always)]
fn fold(word: u64) -> u64 {
    let low = word & 0x7f7f_7f7f_7f7f_7f7f;
    let letters = (low + 0x3f3f_3f3f_3f3f_3f3f) & !(low + 0x2525_2525_2525_2525) & !word;
    word | ((letters & 0x8080_8080_8080_8080) >> 2)
}
";

const STRING_ITEMS: &str = "\
#[inline(always)]
fn head(key: &[u8]) -> u64 {
    let Some(&last) = key.last() else { return 0 };
    let bytes = u64::from(key[0]) | (u64::from(key[key.len() / 2]) << 8) | (u64::from(last) << 16);
    fold(bytes) | ((key.len() as u64) << 24)
}
#[inline(always)]
fn halves(key: &[u8], inner: bool) -> u64 {
    let key = core::hint::select_unpredictable(key.len() >= 4, key, &[0; 4]);
    let half = |at: usize| key[at..].first_chunk().map_or(0, |bytes| u32::from_le_bytes(*bytes));
    let inset = if inner { key.len() / 8 * 4 } else { 0 };
    fold(u64::from(half(inset)) | (u64::from(half(key.len() - 4 - inset)) << 32))
}
";

const LONG_ITEMS: &str = "\
#[inline(always)]
fn word(key: &[u8], index: usize) -> u64 {
    let bytes = &key[(8 * index).min(key.len() - 8)..][..8];
    fold(u64::from_le_bytes(core::array::from_fn(|at| bytes[at])))
}
";

const DIGEST_ITEMS: &str = "\
#[inline(always)]
fn add_product(digest: &mut u128, at: usize, left: u64, right: u64) {
    let (left, right) = (left.wrapping_add(secrets(at)), right.wrapping_add(secrets(at + 1)));
    *digest = digest.wrapping_add(u128::from(left) * u128::from(right));
}
";

const PIECES: Pieces = Pieces {
    folds: [KEEP_CASE, LOWER_CASE],
    string_items: STRING_ITEMS,
    long_items: LONG_ITEMS,
    digest_items: DIGEST_ITEMS,
    read_integer: [
        "let word_0: u64 = core::convert::TryFrom::try_from(key.wrapping_sub($least)).ok()?;",
        "let key = key.wrapping_sub($least);\nlet (word_0, word_1) = (key as u64, (key >> 64) as u64);",
    ],
    read_short: [
        "let word_0 = head(key);",
        "let word_1 = halves(key, false);",
        "let word_2 = halves(key, true);",
    ],
    check_length: "if !($shortest..=$longest).contains(&key.len()) { return None; }",
    length: "key.len() as u64",
    plus_length: "$word.wrapping_add(key.len() as u64)",
    head_and_ends: ["head(key)", "halves(key, false)"],
    word: "word(key, $index)",
    last_word: "word(&key[key.len() - 8..], 0)",
    by_length: "if key.len() < 8 {\n$short} else {\n$long}",
    further_pairs: "for at in ($from..key.len().div_ceil(8)).step_by(2) { $step }",
    start_point: "#[allow(unused_mut)]\nlet mut point: u64 = $value;",
    add_to_point: "point = point.wrapping_add(u64::wrapping_mul($word, $weight));",
    start_digest: "let mut digest = 0;",
    add_product: "add_product(&mut digest, $at, $left, $right);",
    folded_digest: "digest as u64 ^ (digest >> 64) as u64",
    multiply: "let multiplier = multipliers((point >> 1 >> $bucket) as usize);\n\
               let slot = (point.wrapping_mul(multiplier) >> $shift) as usize;",
    seeded: "let bucket = u128::from(point) * $buckets;\n\
             let seed = seeds((bucket >> 64) as usize);\n\
             let offset = (bucket as u64 >> (16 * (seed % 4))).wrapping_add(4 * seed) % $slice;\n\
             let slot = (((u128::from(point) * $slots) >> 64) as u64 + offset) as usize;",
    has_rest: "key.len() > 16 && ",
    read_row: "let row = rows(slot) as usize;",
    check_tag: "if tags(slot) != (((point >> $shift) % 256) << $bits) | key.len() as u64 { return None; }",
    check_word: "if words_$at(row) != word_$at { return None; }",
    check_pool: [
        "if $guard!$pool[starts(slot) as usize..].starts_with(key) { return None; }",
        "if $guard!$pool[starts(slot) as usize..][..key.len()].eq_ignore_ascii_case(key) { return None; }",
    ],
};

/// `pool` is an expression for the bytes of all the keys, for a shape that needs them.
pub(super) fn row_function(out: &mut String, plan: &Plan, ignore_case: bool, pool: &str) {
    let Find { items, body, .. } = Find::new(plan, ignore_case, &PIECES);
    let key_type = if matches!(plan.shape, Shape::Integer { .. }) { "&u128" } else { "&[u8]" };
    *out += &fill(
        "#[inline]\npub(super) fn row(key: $type) -> Option<usize> {\n$body    Some(row)\n}\n",
        &[("type", &key_type), ("body", &body), ("pool", &pool)],
    );
    *out += &items;
    plan.each_table(|name, numbers| tables::numbers(out, name, numbers));
}
