//! Calls of the constructors in `oneprobe_macros::generated`.

use alloc::format;
use alloc::string::String;

use super::find::row_function;
use super::{MODULE_START, tables};
use crate::codegen::key::{Integer, Keys};
use crate::codegen::plan::{Plan, Shape};

pub(in crate::codegen) fn map(set: &str, values: &str) -> String {
    ["oneprobe_macros::generated::map(", set, ", const { &[\n", values, "] })"].concat()
}

pub(in crate::codegen) fn set(keys: &Keys, key_type: &str, plan: Option<&Plan>) -> String {
    let Some(plan) = plan else {
        return format!("oneprobe_macros::generated::empty::<{key_type}>()");
    };
    let mut out = format!("{{\n{MODULE_START}");
    if let Shape::Integer { least, words } = &plan.shape {
        row_function(&mut out, plan, false, "");
        let high = if words.len() > 1 { " | (u128::from(words_1(row)) << 64)" } else { "" };
        out += &format!(
            "pub(super) fn keys(row: usize) -> u128 {{\n    \
             u128::wrapping_add(u128::from(words_0(row)){high}, {least})\n}}\n"
        );
    } else if key_type == "&str" {
        row_function(&mut out, plan, keys.ignore_case, "KEYS.as_bytes()");
        tables::texts(&mut out, "keys", &keys.strings);
    } else {
        row_function(&mut out, plan, keys.ignore_case, "KEYS");
        tables::byte_strings(&mut out, "keys", &keys.strings);
    }
    let (mut least, mut greatest) = (0, 0);
    for key in &keys.integers {
        match *key {
            Integer::Negative(key) => least = key.min(least),
            Integer::Natural(key) => greatest = key.max(greatest),
        }
    }
    let arguments = format!("{}, table::row, table::keys, ({least}, {greatest})", keys.len());
    out + &format!("}}\noneprobe_macros::generated::set::<{key_type}>({arguments})\n}}")
}
