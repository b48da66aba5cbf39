//! A look-up function that depends on nothing.

use alloc::string::String;
use alloc::vec::Vec;

use super::column::{Column, Type};
use super::key::Keys;
use super::plan::Plan;
use super::{Error, c, names, rust};

/// The language of a [`Function`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Safe Rust 1.88 or later, without `std` or `alloc`.
    Rust,
    /// C99, which is also C++.
    C,
}

/// Writes one function that looks up a string.
///
/// | Columns | Rust returns | C returns |
/// |---|---|---|
/// | none | `Option<usize>`, the key's row | `ptrdiff_t`, or -1 |
/// | one string | `Option<&'static str>` | `const char *`, or `NULL`; `NAME_sized` gives its length too |
/// | one number | `Option<u32>` and so on | `bool`, with the value in a third argument |
/// | several | `Option<NameRow>`, a field for each | `bool`, with a `struct NAME_row` in a third argument |
///
/// ```
/// use oneprobe::codegen::{Function, Language, Type};
///
/// let mut port = Function::new(Language::Rust, "port", [("number", Type::U16)])?;
/// port.insert("ssh", ["22"])?.insert("https", ["443"])?;
/// assert!(port.build()?.contains("pub fn port(key: &str) -> Option<u16>"));
/// # Ok::<(), oneprobe::codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Function {
    language: Language,
    pub(super) name: String,
    pub(super) columns: Vec<Column>,
    pub(super) keys: Keys,
    pub(super) takes_bytes: bool,
}

impl Function {
    /// A function of no keys. A column's name, which may be any text, is made into that of a field.
    ///
    /// # Errors
    ///
    /// [`Error::BadName`] or [`Error::ReservedName`] if `name` cannot be that of a function.
    pub fn new<'a>(
        language: Language,
        name: &str,
        columns: impl IntoIterator<Item = (&'a str, Type)>,
    ) -> Result<Self, Error> {
        names::check(name, language)?;
        let (titles, types): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
        let fields = names::fields(&titles, language).into_iter();
        let columns = fields.zip(types).map(|(field, kind)| Column::new(field, kind)).collect();
        Ok(Self { language, name: name.into(), columns, keys: Keys::new(), takes_bytes: false })
    }

    /// Makes `A` to `Z` match `a` to `z` in keys.
    pub fn ignore_ascii_case(&mut self) -> &mut Self {
        self.keys.ignore_case = true;
        self
    }

    /// Makes a Rust function take `&[u8]`. A C function takes any bytes as it is.
    pub fn byte_keys(&mut self) -> &mut Self {
        self.takes_bytes = true;
        self
    }

    /// Adds a row. Numbers are decimal and finite, and may have spaces around them.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCellCount`] or [`Error::BadCell`], and then nothing is added.
    pub fn insert(
        &mut self,
        key: impl AsRef<[u8]>,
        cells: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<&mut Self, Error> {
        let cells: Vec<_> = cells.into_iter().collect();
        if cells.len() != self.columns.len() {
            return Err(Error::WrongCellCount { expected: self.columns.len(), found: cells.len() });
        }
        let parsed = cells.iter().enumerate().map(|(column, cell)| {
            let expected = self.columns[column].kind;
            expected.parse(cell.as_ref()).ok_or(Error::BadCell { column, expected })
        });
        let parsed: Vec<_> = parsed.collect::<Result<_, _>>()?;
        self.columns.iter_mut().zip(parsed).for_each(|(column, cell)| column.push(cell));
        self.keys.push(key.as_ref());
        Ok(self)
    }

    /// The text of a source file.
    ///
    /// # Errors
    ///
    /// [`Error::DuplicateKey`] or [`Error::KeyNotUtf8`].
    pub fn build(&self) -> Result<String, Error> {
        if self.language == Language::Rust
            && !self.takes_bytes
            && let Some(row) = self.keys.strings.iter().position(|key| str::from_utf8(key).is_err())
        {
            return Err(Error::KeyNotUtf8 { row });
        }
        let plan = (self.keys.len() > 0).then(|| Plan::new(&self.keys)).transpose()?;
        Ok(match self.language {
            Language::Rust => rust::function(self, plan.as_ref()),
            Language::C => c::function(self, plan.as_ref()),
        })
    }

    /// The first sentence of its documentation.
    pub(super) fn summary(&self) -> String {
        let result = match self.columns.len() {
            0 => "row, counted from 0,",
            1 => "value",
            _ => "values",
        };
        let case = if self.keys.ignore_case { ", in any ASCII letter case" } else { "" };
        alloc::format!("Finds the {result} of `key`{case}.")
    }
}
