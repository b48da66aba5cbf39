//! Names the columns and finds those that the user means.

use std::collections::{HashMap, HashSet};

use crate::Options;
use crate::error::Cause;
use crate::text::spaces;

/// A key or value column of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    name: String,
    is_key: bool,
}

impl Column {
    /// Its name, which no other column has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it holds the key, or a part of it.
    pub fn is_key(&self) -> bool {
        self.is_key
    }
}

/// Which of a record's cells are the key and the value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    pub(crate) keys: Vec<usize>,
    pub(crate) values: Vec<usize>,
}

impl Selection {
    pub(crate) fn new(names: &[String], options: &Options) -> Result<Self, Cause> {
        let find_all = |list: &List, flag| -> Result<Vec<usize>, Cause> {
            let find_one =
                |wanted| find(names, wanted, flag)?.ok_or_else(|| unknown(names, wanted, flag));
            list.split(names).into_iter().map(find_one).collect()
        };
        let keys = match &options.key {
            Some(list) => find_all(list, options.key_flag())?,
            None => vec![0],
        };
        check_key_list(&keys, options)?;
        let mut values = match &options.values {
            Some(list) => find_all(list, "--value")?,
            None => (0..names.len())
                .filter(|column| options.whole_rows || !keys.contains(column))
                .collect(),
        };
        let mut seen = HashSet::new();
        values.retain(|&column| seen.insert(column));
        Ok(Self { keys, values })
    }

    /// The same columns of an input that calls its own `others`, if it has them.
    pub(crate) fn among(&self, names: &[String], others: &[String]) -> Option<Self> {
        let exact: HashMap<_, _> = others.iter().zip(0..).collect();
        let loose: HashMap<_, _> = others.iter().map(|name| loosely(name)).zip(0..).collect();
        let mut meant_by = HashMap::new();
        let mut find_all = |columns: &[usize]| {
            let find_one = |&column: &usize| {
                let name = &names[column];
                let other = *exact.get(name).or_else(|| loose.get(&loosely(name)))?;
                (*meant_by.entry(other).or_insert(column) == column).then_some(other)
            };
            columns.iter().map(find_one).collect::<Option<Vec<usize>>>()
        };
        Some(Self { keys: find_all(&self.keys)?, values: find_all(&self.values)? })
    }

    /// The parts of the key, in their order, take the places that key columns have in the input.
    pub(crate) fn columns(&self, names: &[String]) -> Vec<Column> {
        let mut places = self.keys.clone();
        places.sort_unstable();
        let (mut values, mut chosen) = (self.values.iter().peekable(), Vec::new());
        for (place, &key) in places.into_iter().zip(&self.keys) {
            while let Some(&value) = values.next_if(|&&value| value < place) {
                chosen.push((value, false));
            }
            chosen.push((key, true));
        }
        chosen.extend(values.map(|&value| (value, false)));
        // A key column may be asked for as a value too.
        let mut taken = HashSet::new();
        let column = |((column, is_key), number): ((usize, bool), usize)| Column {
            name: distinct(names[column].clone(), number, &mut taken),
            is_key,
        };
        chosen.into_iter().zip(1..).map(column).collect()
    }
}

pub(crate) fn check_key_list<T: PartialEq>(keys: &[T], options: &Options) -> Result<(), Cause> {
    let repeats = (0..keys.len()).any(|index| keys[..index].contains(&keys[index]));
    if keys.is_empty() || repeats { Err(Cause::BadKeyList(options.key_flag())) } else { Ok(()) }
}

/// The columns that the user asks for.
#[derive(Clone, Debug)]
pub(crate) enum List {
    Joined(String),
    Apart(Vec<String>),
}

impl List {
    pub(crate) fn apart(columns: impl IntoIterator<Item: Into<String>>) -> Self {
        Self::Apart(columns.into_iter().map(Into::into).collect())
    }

    /// A joined list is split at commas, unless the whole of it is one of the `names`.
    pub(crate) fn split(&self, names: &[String]) -> Vec<&str> {
        let list = match self {
            Self::Joined(list) => list.as_str(),
            Self::Apart(columns) => return columns.iter().map(String::as_str).collect(),
        };
        let whole = loosely(list);
        match list {
            "" => Vec::new(),
            _ if names.iter().any(|name| loosely(name) == whole) => vec![list],
            _ => list.split(',').map(str::trim).collect(),
        }
    }
}

/// By exact name, then by name in any letter case and spacing, then by number.
pub(crate) fn find(
    names: &[String],
    wanted: &str,
    flag: &'static str,
) -> Result<Option<usize>, Cause> {
    if let Some(exact) = names.iter().position(|name| name == wanted) {
        return Ok(Some(exact));
    }
    let loose = loosely(wanted);
    let matches: Vec<_> =
        (0..names.len()).filter(|&column| loosely(&names[column]) == loose).collect();
    match matches[..] {
        [] => Ok(number(wanted).filter(|&column| column < names.len())),
        [only] => Ok(Some(only)),
        _ => {
            let matches = matches.into_iter().map(|column| names[column].clone()).collect();
            Err(Cause::AmbiguousColumn { flag, wanted: wanted.into(), matches })
        }
    }
}

/// The column that a number from 1 means.
pub(crate) fn number(wanted: &str) -> Option<usize> {
    wanted.trim().parse::<usize>().ok()?.checked_sub(1)
}

pub(crate) fn unknown(names: &[String], wanted: &str, flag: &'static str) -> Cause {
    // The measure takes quadratic time.
    let start = |name: &str| loosely(name).chars().take(100).collect::<String>();
    let scores =
        names.iter().map(|name| (strsim::jaro_winkler(&start(name), &start(wanted)), name));
    let nearest = scores.rev().max_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(score, _)| score > 0.6);
    let nearest = nearest.map(|(_, name)| name.clone());
    Cause::UnknownColumn { flag, wanted: wanted.into(), known: names.to_vec(), nearest }
}

/// Upper case first, so that `ß` meets `SS`.
pub(crate) fn loosely(name: &str) -> String {
    name_of(name.as_bytes()).to_uppercase().to_lowercase()
}

pub(crate) fn name_of(cell: &[u8]) -> String {
    String::from_utf8_lossy(spaces::trimmed(cell)).into()
}

/// An empty name becomes the column's number, and a repeated one has that number appended. No name
/// that is made so takes the place of a real one.
pub(crate) fn distinct_names(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut taken = HashSet::new();
    let names: Vec<_> =
        names.map(|name| (!name.is_empty() && taken.insert(name.clone()), name)).collect();
    let named = |((is_real, name), number): ((bool, String), usize)| match name.as_str() {
        _ if is_real => name,
        "" => distinct(number.to_string(), number, &mut taken),
        _ => distinct(name, number, &mut taken),
    };
    names.into_iter().zip(1..).map(named).collect()
}

fn distinct(mut name: String, number: usize, taken: &mut HashSet<String>) -> String {
    while !taken.insert(name.clone()) {
        name = format!("{name}_{number}");
    }
    name
}
