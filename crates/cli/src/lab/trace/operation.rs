//! The operations, as the user writes them.

use std::fmt::{self, Display, Formatter};
use std::hash::{Hash, Hasher};

use anyhow::{Result, bail, ensure};
use serde_json::{Value, json};

use crate::terminal::quoted;

const MOST_OPERATIONS: usize = 1000;

/// Integers come before text in the order of a tree.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    /// It fits an `i64` or a `u64`.
    Integer(i128),
    Text(String),
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Integer(number) => (*number as u64).hash(state),
            Self::Text(text) => text.hash(state),
        }
    }
}

impl Display for Key {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => write!(f, "{number}"),
            // Quotes keep it from passing for a marker, or for two keys.
            Self::Text(text) if text.is_empty() || !text.chars().all(char::is_alphanumeric) => {
                write!(f, "\"{text}\"")
            }
            Self::Text(text) => f.write_str(text),
        }
    }
}

impl Key {
    fn parse(text: &str) -> Result<Self> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Self::Text(text.into()));
        }
        match text.parse() {
            Ok(number) if (i64::MIN.into()..=u64::MAX.into()).contains(&number) => {
                Ok(Self::Integer(number))
            }
            _ => bail!("the key {text} does not fit in 64 bits"),
        }
    }

    pub(super) fn to_json(&self) -> Value {
        match *self {
            Self::Integer(number @ ..0) => json!(number as i64),
            Self::Integer(number) => json!(number as u64),
            Self::Text(ref text) => json!(text),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verb {
    Insert,
    Delete,
    Search,
}

impl Verb {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Insert => "insert",
            Self::Delete => "delete",
            Self::Search => "search",
        }
    }
}

pub(super) struct Operation {
    pub(super) verb: Verb,
    pub(super) key: Key,
}

impl Display for Operation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.verb.name(), self.key)
    }
}

fn parse_one(word: &str) -> Result<Operation> {
    let (verb, key) = match word.split_once(':') {
        None => (Verb::Insert, word),
        Some((_, "")) => bail!("{} has no key after its colon", quoted(word.as_bytes())),
        Some(("put" | "insert", key)) => (Verb::Insert, key),
        Some(("del" | "delete", key)) => (Verb::Delete, key),
        Some(("get" | "search", key)) => (Verb::Search, key),
        Some(_) => bail!(
            "{} is no operation; write KEY, del:KEY or get:KEY, or put:KEY for a key with a colon",
            quoted(word.as_bytes())
        ),
    };
    Ok(Operation { verb, key: Key::parse(key)? })
}

/// One argument may list several operations on integers, as pasted from a book: `80, 40, 65`.
pub(super) fn parse(arguments: &[String]) -> Result<Vec<Operation>> {
    let mut operations = Vec::new();
    for argument in arguments {
        let words = argument.split([',', ' ', '\t', '\r', '\n']).filter(|word| !word.is_empty());
        let is_on_integer = |operation: &Operation| matches!(operation.key, Key::Integer(_));
        match words
            .map(|word| parse_one(word).ok().filter(is_on_integer))
            .collect::<Option<Vec<_>>>()
        {
            Some(list) if !list.is_empty() => operations.extend(list),
            _ => operations.push(parse_one(argument)?),
        }
    }
    ensure!(
        operations.len() <= MOST_OPERATIONS,
        "a trace takes up to {MOST_OPERATIONS} operations; for more keys there is lab probes"
    );
    Ok(operations)
}
