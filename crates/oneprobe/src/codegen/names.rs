//! Identifiers that are safe in generated code.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Error, Language};

const RUST_KEYWORDS: &str = "\
    Self abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self \
    static struct super trait true try type typeof unsafe unsized use virtual where while yield \
    Err None Ok Some main";

/// The keywords of C and C++, and the names that their compilers and usual headers make macros.
const C_KEYWORDS: &str = "\
    alignas alignof and and_eq asm auto bitand bitor bool break case catch char class co_await \
    co_return co_yield compl concept const const_cast consteval constexpr constinit continue \
    decltype default delete do double dynamic_cast else enum explicit export extern false float for \
    friend goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or \
    or_eq private protected public register reinterpret_cast requires restrict return short signed \
    sizeof static static_assert static_cast struct switch template this thread_local throw true try \
    typedef typeid typename typeof typeof_unqual union unsigned using virtual void volatile while \
    xor xor_eq NULL assert complex errno i386 imaginary linux main mips noreturn offsetof powerpc sparc sun std stderr \
    stdin stdout unix";

fn is_reserved(name: &str, language: Language) -> bool {
    let is_in = |words: &str| words.split(' ').any(|word| word == name);
    match language {
        Language::Rust => is_in(RUST_KEYWORDS),
        // POSIX and <stdint.h> keep these endings.
        Language::C => {
            is_in(C_KEYWORDS)
                || ["_t", "_C", "_MAX", "_MIN", "_WIDTH"].iter().any(|end| name.ends_with(end))
        }
    }
}

pub(super) fn check(name: &str, language: Language) -> Result<(), Error> {
    if !name.starts_with(|first: char| first.is_ascii_alphabetic())
        || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    {
        return Err(Error::BadName { name: name.into() });
    }
    if is_reserved(name, language) {
        return Err(Error::ReservedName { name: name.into() });
    }
    Ok(())
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty())
}

/// A field for each column. In C a string's field has a companion that ends in `_len`.
pub(super) fn fields(columns: &[&str], language: Language) -> Vec<String> {
    let mut fields: Vec<String> = Vec::new();
    for (number, column) in (1..).zip(columns) {
        let mut field = words(column).collect::<Vec<_>>().join("_").to_ascii_lowercase();
        if field.is_empty() {
            field = format!("column_{number}");
        } else if field.starts_with(|first: char| first.is_ascii_digit()) {
            field.insert_str(0, "column_");
        }
        let clashes = |field: &str, earlier: &str| {
            let is_length = |long: &str, short| long.strip_suffix("_len") == Some(short);
            field == earlier
                || language == Language::C
                    && (is_length(field, earlier) || is_length(earlier, field))
        };
        while fields
            .iter()
            .any(|earlier| clashes(field.trim_end_matches('_'), earlier.trim_end_matches('_')))
        {
            field = format!("{field}_{number}");
        }
        if is_reserved(&field, language) {
            field.push('_');
        }
        fields.push(field);
    }
    fields
}

/// `http_status` gives `HttpStatusRow`.
pub(super) fn rust_row_type(function: &str) -> String {
    let capital = |word: &str| word[..1].to_ascii_uppercase() + &word[1..].to_ascii_lowercase();
    words(function).map(capital).collect::<String>() + "Row"
}
