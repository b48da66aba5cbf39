//! The part of `oneprobe-macros` that runs in the compiler. It is not supported on its own.
#![forbid(unsafe_code)]

use oneprobe::codegen::{self, Integer, Key, Set};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, Lit, LitInt, Result};

/// Takes a token tree for each key, and gives the expression of their set.
#[proc_macro]
pub fn exact_set(keys: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(keys.into(), false).unwrap_or_else(in_a_block).into()
}

/// As [`exact_set!`], for keys that match in any ASCII letter case.
#[proc_macro]
pub fn caseless_set(keys: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(keys.into(), true).unwrap_or_else(in_a_block).into()
}

/// An error may have several messages, and the macros stand where one expression must.
fn in_a_block(error: Error) -> TokenStream {
    let messages = error.into_compile_error();
    quote!({ #messages })
}

fn expand(trees: TokenStream, ignore_case: bool) -> Result<TokenStream> {
    let keys: Vec<Lit> = trees.clone().into_iter().map(literal).collect::<Result<_>>()?;
    match keys.first() {
        Some(Lit::Str(_)) => {
            let texts = each(&keys, "a string", |key| match key {
                Lit::Str(text) => Some(text.value()),
                _ => None,
            })?;
            strings(texts.iter().map(String::as_str), ignore_case, &keys)
        }
        Some(Lit::ByteStr(_)) => {
            let bytes = each(&keys, "a byte string", |key| match key {
                Lit::ByteStr(bytes) => Some(bytes.value()),
                _ => None,
            })?;
            strings(bytes.iter().map(Vec::as_slice), ignore_case, &keys)
        }
        Some(first) if ignore_case => {
            Err(Error::new(first.span(), "ignore_ascii_case is for strings and byte strings"))
        }
        _ => {
            let integers = each(&keys, "a char or an integer of at most 128 bits", integer)?;
            let set = build(Set::new(), integers, &keys)?;
            let trees = trees.into_iter();
            Ok(quote!(oneprobe_macros::generated::typed_like(#set, &[#(#trees),*])))
        }
    }
}

fn literal(tree: TokenTree) -> Result<Lit> {
    // The group that `macro_rules!` puts around a key has the macro's span.
    let span = match &tree {
        TokenTree::Group(group) => group.stream().into_iter().next().map(|first| first.span()),
        _ => None,
    };
    let span = span.unwrap_or_else(|| tree.span());
    let is_key = |key: &Lit| match key {
        Lit::Int(_) => true,
        Lit::Str(_) | Lit::ByteStr(_) | Lit::Char(_) | Lit::Byte(_) => key.suffix().is_empty(),
        _ => false,
    };
    syn::parse2(tree.into()).ok().filter(is_key).ok_or_else(|| {
        Error::new(span, "a key must be a literal: a string, a byte string, a char or an integer")
    })
}

fn each<T>(keys: &[Lit], kind: &str, value: impl Fn(&Lit) -> Option<T>) -> Result<Vec<T>> {
    let refuse = |key: &Lit| Error::new(key.span(), format!("every key here must be {kind}"));
    keys.iter().map(|key| value(key).ok_or_else(|| refuse(key))).collect()
}

fn integer(key: &Lit) -> Option<Integer> {
    match key {
        Lit::Char(key) => Some(Integer::Natural(key.value().into())),
        Lit::Byte(key) => Some(Integer::Natural(key.value().into())),
        Lit::Int(key) => signed(key),
        _ => None,
    }
}

fn signed(key: &LitInt) -> Option<Integer> {
    match key.base10_parse::<i128>() {
        Ok(value @ ..0) => Some(Integer::Negative(value)),
        Ok(value) => Some(Integer::Natural(value.unsigned_abs())),
        Err(_) => key.base10_parse().ok().map(Integer::Natural),
    }
}

fn strings<'a, S: ?Sized + 'a>(
    values: impl Iterator<Item = &'a S>,
    ignore_case: bool,
    keys: &[Lit],
) -> Result<TokenStream>
where
    &'a S: Key,
{
    let mut set = Set::new();
    if ignore_case {
        set.ignore_ascii_case();
    }
    build(set, values, keys)
}

fn build<K: Key>(
    mut set: Set<K>,
    values: impl IntoIterator<Item = K>,
    keys: &[Lit],
) -> Result<TokenStream> {
    for value in values {
        set.insert(value);
    }
    match set.build() {
        Ok(source) => Ok(source.parse()?),
        Err(codegen::Error::DuplicateKey { first, second, .. }) => {
            let mut error = Error::new(keys[second].span(), "duplicate key");
            error.combine(Error::new(keys[first].span(), "the key first occurs here"));
            Err(error)
        }
        Err(other) => Err(Error::new(Span::call_site(), other)),
    }
}
