//! JSON records as rows: which members are the key, which are kept, and what the columns are.

mod record;
mod stream;

use std::collections::HashSet;

pub use record::JsonRecord;
use record::{as_cell, push_on_one_line};
use stream::Parsed;
pub(crate) use stream::Stream;

use crate::Options;
use crate::buffer::Buffer;
use crate::columns::{self, Column, List, Selection};
use crate::error::{Cause, Fault};
use crate::row::Record;
use crate::text::spaces;

const MOST_DEPTH: usize = 128;
const PAIR_NAMES: [&str; 2] = ["key", "value"];

/// Records whose member names are data would otherwise fill the header.
const MOST_COLUMNS: usize = 4096;

/// For so many records, a member that none has had yet is sought in any letter case.
const LOOSE_RECORDS: u64 = 1000;

/// A member that the options name.
struct Wanted {
    path: String,
    flag: &'static str,
    is_found: bool,
    /// As the options spell it, if the records spell it otherwise.
    typed: Option<String>,
}

/// What is known of the records so far, in all the inputs.
pub(crate) struct Json {
    options: Options,
    /// The key's members, and then any that `--value` names. The first record settles them.
    wanted: Vec<Wanted>,
    key_parts: usize,
    records: u64,
    /// The members met so far, in order.
    names: Vec<String>,
    known: HashSet<String>,
    has_too_many_names: bool,
    /// Of the first record, to tell the user.
    first_paths: Vec<String>,
}

impl Json {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            wanted: Vec::new(),
            key_parts: 0,
            records: 0,
            names: Vec::new(),
            known: HashSet::new(),
            has_too_many_names: false,
            first_paths: Vec::new(),
        }
    }

    /// The cells of `row` are the parts of the key, and then the record.
    pub(crate) fn advance(
        &mut self,
        stream: &mut Stream,
        buffer: &mut Buffer,
        row: &mut Record,
        selection: &mut Selection,
    ) -> Result<bool, Fault> {
        let Some(line) = stream.advance(buffer, |parsed| self.fill(parsed, row))? else {
            return Ok(false);
        };
        (row.line, row.is_rewritten) = (line, true);
        if selection.keys.is_empty() {
            *selection =
                Selection { keys: (0..self.key_parts).collect(), values: vec![self.key_parts] };
        }
        Ok(true)
    }

    fn fill(&mut self, Parsed { record, text }: Parsed, row: &mut Record) -> Result<(), Cause> {
        self.learn(&record)?;
        let (cells, out) = (&mut row.cells, &mut row.rewritten);
        cells.clear();
        out.clear();
        row.lacks_key = false;
        for Wanted { path, flag, is_found, .. } in &self.wanted[..self.key_parts] {
            let start = out.len();
            match record.json(path) {
                Some(part) if !part.starts_with(['{', '[', 'n']) => {
                    out.extend_from_slice(as_cell(part).as_bytes())
                }
                None | Some("null") if self.options.whole_rows => row.lacks_key = true,
                Some(_) => return Err(Cause::UnfitJsonKey { flag, path: path.clone() }),
                None if *is_found => return Err(Cause::MissingKey(path.clone())),
                None => {
                    return Err(match record.array_with(path) {
                        Some(array) => {
                            Cause::WrappedRows { wanted: path.clone(), array: array.into() }
                        }
                        None => columns::unknown(&self.first_paths, path, flag),
                    });
                }
            }
            let mut cell = start..out.len();
            if self.options.trim {
                spaces::trim(out, &mut cell);
            }
            cells.push(cell);
        }
        let start = out.len();
        match (&self.options.values, text) {
            (None, Some(text)) => push_on_one_line(text, out),
            (None, None) => record.write(None, out),
            (Some(_), _) => {
                let paths: Vec<_> = self.wanted.iter().map(|wanted| wanted.path.as_str()).collect();
                record.write(Some(&paths), out);
            }
        }
        cells.push(start..out.len());
        Ok(())
    }

    fn learn(&mut self, record: &JsonRecord) -> Result<(), Cause> {
        self.records += 1;
        for (index, name) in record.names().enumerate() {
            // Most records have their members in the order of the first.
            if self.names.get(index).is_some_and(|usual| usual == name) || self.known.contains(name)
            {
                continue;
            }
            if self.names.len() < MOST_COLUMNS {
                self.names.push(name.into());
                self.known.insert(name.into());
            } else {
                self.has_too_many_names = true;
            }
        }
        if self.records == 1 {
            self.first_paths = record.paths();
            self.choose_members()?;
        }
        for wanted in self.wanted.iter_mut().filter(|wanted| !wanted.is_found) {
            wanted.is_found = record.json(&wanted.path).is_some();
            if !wanted.is_found && self.records <= LOOSE_RECORDS {
                let paths = record.paths();
                if let Some(index) = columns::find(&paths, &wanted.path, wanted.flag)?
                    && (self.records == 1 || columns::number(&wanted.path).is_none())
                {
                    let typed = std::mem::replace(&mut wanted.path, paths[index].clone());
                    wanted.typed = columns::number(&typed).is_none().then_some(typed);
                    wanted.is_found = true;
                }
            }
        }
        for Wanted { path, flag, typed, .. } in &self.wanted {
            if let Some(typed) = typed.as_ref().filter(|typed| record.json(typed).is_some()) {
                return Err(Cause::TwoSpellings {
                    flag,
                    wanted: typed.clone(),
                    earlier: path.clone(),
                });
            }
        }
        if self.records == 1 {
            columns::check_key_list(&self.key_paths(), &self.options)?;
        }
        Ok(())
    }

    fn choose_members(&mut self) -> Result<(), Cause> {
        let wanted = |list: &List, flag| -> Vec<_> {
            let paths = list.split(&self.first_paths).into_iter();
            paths
                .map(|path| Wanted { path: path.into(), flag, is_found: false, typed: None })
                .collect()
        };
        self.wanted = match (&self.options.key, self.names.first()) {
            (Some(list), _) => wanted(list, self.options.key_flag()),
            (None, Some(first)) => {
                vec![Wanted { path: first.clone(), flag: "--key", is_found: true, typed: None }]
            }
            (None, None) => return Err(Cause::MissingKey("1".into())),
        };
        self.key_parts = self.wanted.len();
        self.wanted.extend(self.options.values.iter().flat_map(|list| wanted(list, "--value")));
        Ok(())
    }

    fn key_paths(&self) -> Vec<&str> {
        self.wanted[..self.key_parts].iter().map(|wanted| wanted.path.as_str()).collect()
    }

    /// A member may be missing from the first records, so only the end shows a wrong name.
    pub(crate) fn finish(&self) -> Result<(), Cause> {
        let Some(Wanted { path, flag, .. }) = self.wanted.iter().find(|wanted| !wanted.is_found)
        else {
            return Ok(());
        };
        let nested = self.first_paths.iter().filter(|&path| !self.known.contains(path));
        let known: Vec<_> = self.names.iter().chain(nested).cloned().collect();
        Err(columns::unknown(&known, path, flag))
    }

    pub(crate) fn columns(&self) -> Vec<Column> {
        let keys = match self.records {
            0 => self.options.key.as_ref().map_or(vec!["key"], |list| list.split(&[])),
            _ => self.key_paths(),
        };
        let members: Vec<&str> = match self.options.values {
            Some(_) => self.wanted.iter().map(|wanted| wanted.path.as_str()).collect(),
            None => self.names.iter().map(String::as_str).collect(),
        };
        let mut seen = HashSet::new();
        let nested_keys = keys.iter().filter(|key| !members.contains(key));
        let names: Vec<String> = nested_keys
            .chain(&members)
            .filter(|&name| seen.insert(name))
            .map(|&name| name.into())
            .collect();
        let keys: Vec<_> =
            keys.iter().filter_map(|key| names.iter().position(|name| name == key)).collect();
        let values = (0..names.len()).filter(|column| !keys.contains(column)).collect();
        Selection { keys, values }.columns(&names)
    }

    pub(crate) fn note(&self) -> Option<String> {
        let is_stored = self.options.values.is_none() && !self.options.whole_rows;
        (self.has_too_many_names && is_stored).then(|| {
            format!(
                "only the first {} member names became columns; get --json shows whole records",
                self.names.len()
            )
        })
    }
}
