//! The expressions of a static map and a static set.

use alloc::string::String;
use core::fmt::{Display, Write};
use core::marker::PhantomData;

use super::key::{Key, Keys};
use super::plan::Plan;
use super::{Error, rust};

/// Writes an expression of the type `oneprobe_macros::Set<K>`, for a `static`.
#[derive(Clone, Debug)]
pub struct Set<K> {
    keys: Keys,
    key_type: PhantomData<K>,
}

impl<K: Key> Set<K> {
    /// A set of no keys.
    pub fn new() -> Self {
        Self { keys: Keys::new(), key_type: PhantomData }
    }

    /// Adds a key. The set will yield its keys in this order.
    pub fn insert(&mut self, key: K) -> &mut Self {
        self.keys.push(key);
        self
    }

    /// The expression. It needs `oneprobe_macros` in scope, as a dependency of that name is.
    ///
    /// # Errors
    ///
    /// [`Error::DuplicateKey`] if two keys are equal.
    pub fn build(&self) -> Result<String, Error> {
        let plan = (self.keys.len() > 0).then(|| Plan::new(&self.keys)).transpose()?;
        Ok(rust::set(&self.keys, K::TYPE, plan.as_ref()))
    }
}

impl<'a, S: ?Sized> Set<&'a S>
where
    &'a S: Key,
{
    /// Makes `A` to `Z` match `a` to `z` in keys.
    pub fn ignore_ascii_case(&mut self) -> &mut Self {
        self.keys.ignore_case = true;
        self
    }
}

impl<K: Key> Default for Set<K> {
    fn default() -> Self {
        Self::new()
    }
}

/// Writes an expression of the type `oneprobe_macros::Map<K, V>`, for a `static`.
#[derive(Clone, Debug)]
pub struct Map<K> {
    keys: Set<K>,
    values: String,
}

impl<K: Key> Map<K> {
    /// A map of no entries.
    pub fn new() -> Self {
        Self { keys: Set::new(), values: String::new() }
    }

    /// Adds an entry. The map will yield its entries in this order.
    ///
    /// The key is data, but `expression` is Rust source and is copied as it is. For a value that is
    /// text, pass `format_args!("{text:?}")`.
    pub fn insert(&mut self, key: K, expression: impl Display) -> &mut Self {
        self.keys.insert(key);
        writeln!(self.values, "{expression},").expect("`Display` fails only if the writer does");
        self
    }

    /// The expression. It needs `oneprobe_macros` in scope, as a dependency of that name is.
    ///
    /// # Errors
    ///
    /// [`Error::DuplicateKey`] if two keys are equal.
    pub fn build(&self) -> Result<String, Error> {
        Ok(rust::map(&self.keys.build()?, &self.values))
    }
}

impl<'a, S: ?Sized> Map<&'a S>
where
    &'a S: Key,
{
    /// Makes `A` to `Z` match `a` to `z` in keys.
    pub fn ignore_ascii_case(&mut self) -> &mut Self {
        self.keys.ignore_ascii_case();
        self
    }
}

impl<K: Key> Default for Map<K> {
    fn default() -> Self {
        Self::new()
    }
}
