//! The columns of a store, and how several of them share one value.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use either::Either;

use super::{Error, Scalar, varint};

const KEY: u64 = 1;
const TEXT: u64 = 2;
/// The flags have the code of a [`Scalar`] in the five bits from this one.
const SCALAR_SHIFT: u32 = 2;
const SCALAR: u64 = 31 << SCALAR_SHIFT;

/// Alone it is a null, and any longer run of it stands for one that is a byte shorter.
const NULL: u8 = 0xff;

const PART_SEPARATOR: u8 = b'\t';
/// UTF-8 never has this byte, so a key of text without tabs is just its parts joined by tabs.
const ESCAPE: u8 = 0xff;

/// Bounds the memory that opening a forged file can take.
pub(super) const MOST_COLUMNS: usize = 1 << 20;

/// One column of the table that a store was built from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    name: String,
    flags: u64,
}

impl Column {
    /// A column that holds the key, or a part of it.
    pub fn key(name: impl Into<String>) -> Self {
        Self { name: name.into(), flags: KEY }
    }

    /// A column that is part of the value.
    pub fn value(name: impl Into<String>) -> Self {
        Self { name: name.into(), flags: 0 }
    }

    /// Declares that the column holds UTF-8 text, not just any bytes. The builder does not check.
    #[must_use]
    pub fn text(self) -> Self {
        Self { flags: self.flags | TEXT, ..self }
    }

    /// Declares that the column holds text, and what that stands for. The builder does not check.
    #[must_use]
    pub fn typed(self, scalar: Scalar) -> Self {
        Self { flags: self.flags & !SCALAR | TEXT | (scalar as u64) << SCALAR_SHIFT, ..self }
    }

    /// What the column's text was declared to stand for.
    pub fn scalar(&self) -> Option<Scalar> {
        Scalar::from_code((self.flags & SCALAR) >> SCALAR_SHIFT)
    }

    /// The column's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the column holds the key, or a part of it.
    pub fn is_key(&self) -> bool {
        self.flags & KEY != 0
    }

    /// Whether the column was declared to hold text.
    pub fn is_text(&self) -> bool {
        self.flags & TEXT != 0
    }
}

/// What a store's keys and values mean. The default is the byte columns `key` and `value`.
///
/// ```
/// use oneprobe::store::{Column, Schema};
///
/// let schema = Schema::new([Column::key("code"), Column::value("name"), Column::value("capital")])?;
/// let mut value = Vec::new();
/// Schema::pack(["Poland", "Warsaw"], &mut value);
/// assert_eq!(schema.unpack(&value)?, [b"Poland", b"Warsaw"]);
/// # Ok::<(), oneprobe::store::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schema {
    columns: Vec<Column>,
    key_parts: usize,
    json_records: bool,
    nulls: bool,
}

impl Schema {
    /// A table of `columns`, in the order in which they are shown. With no value column it is a set.
    /// With several key columns, [`pack_key`](Self::pack_key) makes the keys.
    ///
    /// # Errors
    ///
    /// [`Error::NoKeyColumn`] or [`Error::TooManyColumns`].
    pub fn new(columns: impl IntoIterator<Item = Column>) -> Result<Self, Error> {
        let columns: Vec<_> = columns.into_iter().collect();
        if columns.len() > MOST_COLUMNS {
            return Err(Error::TooManyColumns { count: columns.len() });
        }
        match columns.iter().filter(|column| column.is_key()).count() {
            0 => Err(Error::NoKeyColumn),
            key_parts => Ok(Self { columns, key_parts, json_records: false, nulls: false }),
        }
    }

    /// Declares that each value is the text of a JSON object, whose members the columns name.
    #[must_use]
    pub fn json_records(self) -> Self {
        Self { json_records: true, ..self }
    }

    /// Whether each value is a JSON object rather than packed fields.
    pub fn has_json_records(&self) -> bool {
        self.json_records
    }

    /// Declares that fields may be null, so that values come from [`pack_nullable`](Self::pack_nullable).
    #[must_use]
    pub fn nullable(self) -> Self {
        Self { nulls: true, ..self }
    }

    /// Whether fields may be null. Then even a single field needs [`unpack`](Self::unpack).
    pub fn is_nullable(&self) -> bool {
        self.nulls
    }

    /// All the columns, the key's among them.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The number of key columns.
    pub fn key_parts(&self) -> usize {
        self.key_parts
    }

    /// Appends to `key` one part for each key column, in their order. A single part is the key as it
    /// is. Several are joined by tabs, with any tab within a part escaped.
    ///
    /// ```
    /// let mut key = Vec::new();
    /// oneprobe::store::Schema::pack_key(["PL", "Warsaw"], &mut key);
    /// assert_eq!(key, b"PL\tWarsaw");
    /// ```
    #[inline]
    pub fn pack_key(parts: impl IntoIterator<Item: AsRef<[u8]>>, key: &mut Vec<u8>) {
        let mut parts = parts.into_iter().enumerate().peekable();
        while let Some((index, part)) = parts.next() {
            if index == 0 && parts.peek().is_none() {
                return key.extend_from_slice(part.as_ref());
            }
            key.extend((index > 0).then_some(PART_SEPARATOR));
            let mut rest = part.as_ref();
            while let Some(at) =
                rest.iter().position(|&byte| matches!(byte, PART_SEPARATOR | ESCAPE))
            {
                key.extend_from_slice(&rest[..at]);
                key.extend([ESCAPE, rest[at]]);
                rest = &rest[at + 1..];
            }
            key.extend_from_slice(rest);
        }
    }

    /// Splits what [`pack_key`](Self::pack_key) made into one part for each key column.
    ///
    /// # Errors
    ///
    /// [`Error::WrongKeyParts`] if the key cannot be split so.
    pub fn unpack_key<'a>(&self, key: &'a [u8]) -> Result<Vec<Cow<'a, [u8]>>, Error> {
        if self.key_parts == 1 {
            return Ok(vec![key.into()]);
        }
        let wrong = || Error::WrongKeyParts { expected: self.key_parts };
        let (mut parts, mut part, mut bytes) = (Vec::new(), Vec::new(), key.iter().copied());
        while let Some(byte) = bytes.next() {
            match byte {
                PART_SEPARATOR if parts.len() == self.key_parts => return Err(wrong()),
                PART_SEPARATOR => parts.push(core::mem::take(&mut part).into()),
                ESCAPE => part.push(bytes.next().ok_or_else(wrong)?),
                _ => part.push(byte),
            }
        }
        parts.push(part.into());
        if parts.len() == self.key_parts { Ok(parts) } else { Err(wrong()) }
    }

    /// Appends to `value` one field for each value column. A single field is stored as it is.
    #[inline]
    pub fn pack(fields: impl IntoIterator<Item: AsRef<[u8]>>, value: &mut Vec<u8>) {
        let mut fields = fields.into_iter().peekable();
        while let Some(field) = fields.next() {
            if fields.peek().is_some() {
                varint::push(value, field.as_ref().len() as u64);
            }
            value.extend_from_slice(field.as_ref());
        }
    }

    /// As [`pack`](Self::pack), for a [nullable](Self::nullable) schema. Returns whether the value
    /// needs one: until some value does, the two give the same bytes.
    pub fn pack_nullable(
        fields: impl IntoIterator<Item = Option<impl AsRef<[u8]>>>,
        value: &mut Vec<u8>,
    ) -> bool {
        let mut differs = false;
        let stored = fields.into_iter().map(|field| match field {
            Some(field) if !is_run_of_nulls(field.as_ref()) => Either::Left(field),
            _ => {
                differs = true;
                Either::Right(vec![NULL; field.map_or(0, |run| run.as_ref().len()) + 1])
            }
        });
        Self::pack(stored, value);
        differs
    }

    /// Splits what [`pack`](Self::pack) made into one field for each value column. A null is empty.
    ///
    /// # Errors
    ///
    /// [`Error::WrongFields`] if the value cannot be split so, or is a JSON record.
    pub fn unpack<'a>(&self, value: &'a [u8]) -> Result<Vec<&'a [u8]>, Error> {
        self.unpack_with(value, Option::unwrap_or_default)
    }

    /// As [`unpack`](Self::unpack), with `None` for a null.
    ///
    /// # Errors
    ///
    /// As [`unpack`](Self::unpack).
    pub fn unpack_nullable<'a>(&self, value: &'a [u8]) -> Result<Vec<Option<&'a [u8]>>, Error> {
        self.unpack_with(value, |field| field)
    }

    fn unpack_with<'a, T>(
        &self,
        mut value: &'a [u8],
        convert: impl Fn(Option<&'a [u8]>) -> T,
    ) -> Result<Vec<T>, Error> {
        let read = |stored: &'a [u8]| match stored {
            [_, run @ ..] if self.nulls && is_run_of_nulls(stored) => {
                convert((!run.is_empty()).then_some(run))
            }
            _ => convert(Some(stored)),
        };
        let expected = self.columns.len() - self.key_parts;
        let fields: Option<Vec<_>> = (1..=expected)
            .map(|field| {
                if field < expected {
                    varint::take_bytes(&mut value)
                } else {
                    value.split_off(..value.len())
                }
            })
            .map(|stored| stored.map(read))
            .collect();
        fields
            .filter(|_| value.is_empty() && !self.json_records)
            .ok_or(Error::WrongFields { expected })
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        varint::push(out, self.columns.len() as u64);
        for column in &self.columns {
            varint::push(out, column.flags);
            varint::push_bytes(out, column.name.as_bytes());
        }
    }

    pub(super) fn read(bytes: &mut &[u8], json_records: bool, nulls: bool) -> Option<Self> {
        let count = varint::take(bytes).filter(|&count| count <= MOST_COLUMNS as u64)?;
        let columns = (0..count).map(|_| {
            let flags = varint::take(bytes)? & (KEY | TEXT | SCALAR);
            Some(Column { flags, name: str::from_utf8(varint::take_bytes(bytes)?).ok()?.into() })
        });
        Some(Self { json_records, nulls, ..Self::new(columns.collect::<Option<Vec<_>>>()?).ok()? })
    }
}

fn is_run_of_nulls(field: &[u8]) -> bool {
    !field.is_empty() && field.iter().all(|&byte| byte == NULL)
}

impl Default for Schema {
    fn default() -> Self {
        Self {
            columns: vec![Column::key("key"), Column::value("value")],
            key_parts: 1,
            json_records: false,
            nulls: false,
        }
    }
}
