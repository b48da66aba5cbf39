//! Data as arrays of numbers. Strings too, since C limits the length of a literal and gives some
//! of its characters a meaning.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::codegen::column::{Class, Column};
use crate::codegen::pool::{Pool, width};

const LINE_CHARS: usize = 90;

pub(super) fn numbers(out: &mut String, name: &str, numbers: &[u64]) {
    let bits = width(numbers);
    array(
        out,
        &format!("uint{bits}_t"),
        name,
        numbers.iter().map(|&number| unsigned(number, bits)),
    );
}

pub(super) fn bytes<'a>(out: &mut String, name: &str, bytes: impl Iterator<Item = &'a u8>) {
    array(out, "unsigned char", name, bytes.map(u8::to_string));
}

/// `name` holds the strings, each with a NUL after it, and `name_starts` says where.
fn strings(out: &mut String, name: &str, pool: &Pool) {
    bytes(out, name, pool.iter().flat_map(|string| string.iter().chain(&[0])));
    let starts: Vec<_> = (0..).zip(&pool.starts).map(|(nuls, start)| start + nuls).collect();
    numbers(out, &format!("{name}_starts"), &starts);
}

pub(super) fn column(out: &mut String, name: &str, column: &Column) {
    let literal: &dyn Fn(u64) -> String = match column.kind.class() {
        Class::Text | Class::Bytes => return strings(out, name, &column.strings),
        Class::Bool => &|bits| (bits != 0).to_string(),
        Class::Unsigned(width) => &move |bits| unsigned(bits, width),
        // The literal of its magnitude would be out of range.
        Class::Signed(_) => &|bits| match bits as i64 {
            i64::MIN => "INT64_MIN".into(),
            value => value.to_string(),
        },
        Class::Float(32) => &|bits| format!("{:e}f", f32::from_bits(bits as u32)),
        Class::Float(_) => &|bits| format!("{:e}", f64::from_bits(bits)),
    };
    array(out, &type_name(column), name, column.numbers.iter().map(|&bits| literal(bits)));
}

pub(super) fn type_name(column: &Column) -> String {
    match column.kind.class() {
        Class::Text | Class::Bytes => "const char *".into(),
        Class::Bool => "bool".into(),
        Class::Unsigned(bits) => format!("uint{bits}_t"),
        Class::Signed(bits) => format!("int{bits}_t"),
        Class::Float(32) => "float".into(),
        Class::Float(_) => "double".into(),
    }
}

fn unsigned(number: u64, bits: u32) -> String {
    format!("{number}{}", if bits == 64 { "u" } else { "" })
}

fn array(out: &mut String, element: &str, name: &str, literals: impl Iterator<Item = String>) {
    *out += &format!("static const {element} @{name}[] = {{");
    let mut line_start = 0;
    for literal in literals {
        if line_start == 0 || out.len() - line_start > LINE_CHARS {
            *out += "\n    ";
            line_start = out.len();
        }
        *out += &literal;
        out.push(',');
    }
    *out += "\n};\n";
}
