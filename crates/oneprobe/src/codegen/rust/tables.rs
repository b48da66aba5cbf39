//! Data as functions from an index. Each holds one literal, since rustc reads that far faster than
//! a list of numbers.

use alloc::format;
use alloc::string::String;
use alloc::vec;

use crate::codegen::pool::{Pool, width};

const LINE_BYTES: usize = 24;
const LINE_CHARS: usize = 80;

/// `fn name(index: usize) -> u64`
pub(super) fn numbers(out: &mut String, name: &str, numbers: &[u64]) {
    let bits = width(numbers);
    let stored = format!("u{bits}::from_le_bytes(BYTES.as_chunks().0[index])");
    let widened = if bits == 64 { stored } else { format!("u64::from({stored})") };
    *out += &format!("#[inline]\npub(super) fn {name}(index: usize) -> u64 {{\n");
    static_bytes(out, "BYTES", numbers, bits as usize / 8);
    *out += &format!("    {widened}\n}}\n");
}

/// `static NAME`, of all the strings.
pub(super) fn pool(out: &mut String, name: &str, pool: &Pool) {
    static_bytes(out, &name.to_ascii_uppercase(), &pool.bytes, 1);
}

/// `fn name(row: usize) -> &'static [u8]`, and its [`pool`].
pub(super) fn byte_strings(out: &mut String, name: &str, strings: &Pool) {
    pool(out, name, strings);
    string_function(out, name, strings, "[u8]");
}

/// `fn name(row: usize) -> &'static str`, and `static NAME: &str` for all of them, which are UTF-8.
pub(super) fn texts(out: &mut String, name: &str, strings: &Pool) {
    *out += &format!("static {}: &str = ", name.to_ascii_uppercase());
    text_literal(out, &String::from_utf8_lossy(&strings.bytes));
    *out += ";\n";
    string_function(out, name, strings, "str");
}

fn string_function(out: &mut String, name: &str, strings: &Pool, target: &str) {
    numbers(out, &format!("{name}_starts"), &strings.starts);
    *out += &format!(
        "#[inline]\npub(super) fn {name}(row: usize) -> &'static {target} {{\n    \
         &{}[{name}_starts(row) as usize..{name}_starts(row + 1) as usize]\n}}\n",
        name.to_ascii_uppercase()
    );
}

/// Plain loops, since a build script runs this unoptimised.
fn static_bytes(
    out: &mut String,
    name: &str,
    numbers: &[impl Copy + Into<u64>],
    bytes_each: usize,
) {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    *out += &format!("static {name}: [u8; {}] = *b\"", numbers.len() * bytes_each);
    let mut escapes = vec![b'\\'; 4 * LINE_BYTES];
    let line: &mut [u8] = &mut escapes;
    for numbers in numbers.chunks(LINE_BYTES / bytes_each) {
        let mut at = 0;
        for &number in numbers {
            let (mut rest, end) = (Into::<u64>::into(number), at + 4 * bytes_each);
            while at < end {
                line[at + 1] = b'x';
                line[at + 2] = DIGITS[(rest >> 4 & 15) as usize];
                line[at + 3] = DIGITS[(rest & 15) as usize];
                (rest, at) = (rest >> 8, at + 4);
            }
        }
        *out += "\\\n";
        *out += str::from_utf8(&line[..at]).expect("escapes are ASCII");
    }
    *out += "\";\n";
}

/// All in ASCII, so that no character can hide or reorder the source.
fn text_literal(out: &mut String, mut text: &str) {
    out.push('"');
    while !text.is_empty() {
        let line;
        (line, text) = text.split_at(text.ceil_char_boundary(LINE_CHARS));
        *out += "\\\n";
        let (bytes, mut plain, mut at) = (line.as_bytes(), 0, 0);
        while at < bytes.len() {
            // The compiler drops spaces at the start of a continued line.
            if matches!((bytes[at], at), (b'"' | b'\\' | ..b' ' | 0x7f.., _) | (b' ', 0)) {
                let character = line[at..].chars().next().expect("a character starts here");
                *out += &line[plain..at];
                *out += &format!("{}", character.escape_unicode());
                at += character.len_utf8();
                plain = at;
            } else {
                at += 1;
            }
        }
        *out += &line[plain..];
    }
    out.push('"');
}
