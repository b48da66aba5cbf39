//! `oneprobe gen`.

use std::borrow::Cow;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use oneprobe::HashMap;
use oneprobe::codegen::{self, Function, Language, Type};
use oneprobe::hash_map::Entry;
use oneprobe::store::{Replacement, Schema};
use oneprobe_input::Table;

use crate::flags::refuse_flags;
use crate::input::{self, InputArguments};
use crate::render::{Cells, Record, value_count};
use crate::stored::{self, Repeat, packed};
use crate::terminal::{self, counted, quoted, say, say_notes};

/// Turn a table into a Rust or C function that depends on nothing
#[derive(Args)]
#[command(after_help = "\
By default the function returns what get prints: one value column as it is, several as a CSV row, \
and for a set the key.
  Rust: pub fn NAME(key: &str) -> Option<&'static str>
  C:    const char *NAME(const char *key, size_t len)

Examples:
  oneprobe gen elements.csv --lang rust --value name -o elements.rs
  oneprobe gen elements.csv --lang c --name element --types text,u8 -o element.h
  oneprobe gen keywords.txt --lang c --index --ignore-ascii-case > keywords.h")]
pub(crate) struct Arguments {
    /// Any tables that build reads; - for standard input
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// The language to write
    #[arg(long)]
    lang: Lang,
    /// The function's name [default: from the first INPUT's]
    #[arg(long)]
    name: Option<String>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The column to look up by [default: the first]
    #[arg(long, value_name = "COL")]
    key: Option<String>,
    /// The columns to return, separated by commas; "" for none [default: all the others]
    #[arg(long, value_name = "COLS")]
    value: Option<String>,
    /// A type for each value column, or one for all; several columns come back as a struct
    #[arg(long, value_delimiter = ',', value_parser = type_parser())]
    types: Vec<Type>,
    /// Return the key's position among the keys, from 0
    #[arg(long, conflicts_with_all = ["value", "types"])]
    index: bool,
    /// Rust takes &[u8], and returns it unless --types says otherwise
    #[arg(long)]
    bytes: bool,
    /// Which row to keep of a key that repeats
    #[arg(long, value_name = "RULE", default_value = "error")]
    duplicates: Rule,
    /// A to Z match a to z in keys
    #[arg(long)]
    ignore_ascii_case: bool,
    #[command(flatten)]
    input_arguments: InputArguments,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Lang {
    Rust,
    C,
}

#[derive(Clone, Copy, ValueEnum)]
enum Rule {
    Error,
    First,
    Last,
}

fn type_parser() -> impl TypedValueParser<Value = Type> {
    use Type::*;
    const TYPES: [Type; 13] = [Text, Bytes, Bool, U8, U16, U32, U64, I8, I16, I32, I64, F32, F64];
    let named = |name: String| TYPES.into_iter().find(|kind| kind.name() == name);
    PossibleValuesParser::new(TYPES.map(Type::name))
        .map(move |name| named(name).expect("it is one of the possible values"))
}

struct Row {
    key: Vec<u8>,
    value: Vec<u8>,
    position: u64,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    refuse_flags([("--bytes", arguments.bytes && arguments.lang == Lang::C)], "--lang c")?;
    let output = arguments.output.as_deref().filter(|path| !input::is_standard_input(path));
    output.map_or(Ok(()), |output| input::refuse_as_output(&arguments.inputs, output))?;
    let name = arguments.name.clone().map_or_else(|| name_of_file(&arguments.inputs[0]), Ok)?;

    let bar = terminal::byte_bar("reading", input::total_bytes(&arguments.inputs)?);
    let values = if arguments.index { Some("") } else { arguments.value.as_deref() };
    let options = arguments.input_arguments.with_columns(arguments.key.as_deref(), values);
    let mut table = input::open(&arguments.inputs, options, &bar)?;
    let rows = distinct_rows(&mut table, arguments);
    bar.finish_and_clear();
    say_notes(table.notes());
    let (rows, schema) = (rows?, stored::schema(&table)?);

    let source = source(&name, &rows, &schema, &table, arguments)?;
    let Some(path) = output else { return terminal::print(source.as_bytes()) };
    let write = |file: Replacement| file.file().write_all(source.as_bytes()).map(|()| file);
    let file = Replacement::new(path).and_then(write);
    file.with_context(|| format!("cannot write {}", path.display()))?.commit(path, true)?;
    say(&format!("Wrote {}: {name}, with {}", path.display(), counted(rows.len() as u64, "key")));
    Ok(())
}

fn name_of_file(path: &Path) -> Result<String> {
    ensure!(!input::is_standard_input(path), "standard input has no name; give --name");
    let stem = path.file_prefix().unwrap_or_default().to_string_lossy();
    Ok(stem.replace(['-', ' '], "_").to_ascii_lowercase())
}

/// In the order in which the keys first occur.
fn distinct_rows(table: &mut Table, arguments: &Arguments) -> Result<Vec<Row>> {
    let (mut rows, mut places) = (Vec::<Row>::new(), HashMap::new());
    let mut buffer = Vec::new();
    while let Some(row) = table.next_row()? {
        ensure!(row.key().len() == 1, "a function takes a key of one column; give --key only one");
        let row = Row {
            key: row.key().flatten().copied().collect(),
            value: packed(row.fields(), &mut buffer, Schema::pack).into(),
            position: row.position(),
        };
        let in_any_case = arguments.ignore_ascii_case;
        let key = if in_any_case { row.key.to_ascii_lowercase() } else { row.key.clone() };
        match (places.entry(key), arguments.duplicates) {
            (Entry::Vacant(place), _) => {
                place.insert(rows.len());
                rows.push(row);
            }
            (Entry::Occupied(_), Rule::First) => {}
            (Entry::Occupied(place), Rule::Last) => rows[*place.get()] = row,
            (Entry::Occupied(place), Rule::Error) => {
                let positions = [rows[*place.get()].position, row.position];
                let inputs = arguments.inputs.len();
                let repeat = Repeat { key: &quoted(&row.key), positions, in_any_case, inputs };
                return Err(anyhow!(
                    "{}; keep one row with --duplicates first or last, or choose another --key",
                    repeat.describe(table)
                ));
            }
        }
    }
    Ok(rows)
}

fn source(
    name: &str,
    rows: &[Row],
    schema: &Schema,
    table: &Table,
    arguments: &Arguments,
) -> Result<String> {
    let columns = columns(schema, arguments)?;
    let language = if arguments.lang == Lang::Rust { Language::Rust } else { Language::C };
    let mut function = Function::new(language, name, columns.iter().copied())
        .map_err(|error| anyhow!("{error}; give another with --name"))?;
    if arguments.ignore_ascii_case {
        function.ignore_ascii_case();
    }
    if arguments.bytes {
        function.byte_keys();
    }
    let at_row = |row: &Row, problem: String| {
        let (file, place) = table.locate(row.position);
        anyhow!("{file}, {place}: {problem}")
    };
    let not_text = |bytes: &[u8]| format!("{} is not UTF-8; give --bytes", quoted(bytes));
    for row in rows {
        let cells = cells(Record { schema, key: &row.key, value: &row.value }, arguments)?;
        match function.insert(&row.key, &cells) {
            Err(codegen::Error::BadCell { .. }) if arguments.types.is_empty() => {
                return Err(at_row(row, not_text(&cells[0])));
            }
            Err(codegen::Error::BadCell { column, expected, .. }) => {
                let (cell, title) = (quoted(&cells[column]), columns[column].0);
                let wider = if expected == Type::Text {
                    "bytes, which need not be UTF-8"
                } else {
                    "one that holds it"
                };
                let problem = format!("{cell} in column {title:?} is not of the type {expected}");
                return Err(at_row(row, format!("{problem}; mend it, or give --types {wider}")));
            }
            inserted => inserted?,
        };
    }
    function.build().map_err(|error| match error {
        codegen::Error::KeyNotUtf8 { row, .. } => at_row(&rows[row], not_text(&rows[row].key)),
        _ => error.into(),
    })
}

/// The names and types of what the function returns.
fn columns<'a>(schema: &'a Schema, arguments: &Arguments) -> Result<Vec<(&'a str, Type)>> {
    let Arguments { types, .. } = arguments;
    if arguments.index {
        return Ok(Vec::new());
    }
    if types.is_empty() {
        let is_text = arguments.lang == Lang::Rust && !arguments.bytes;
        return Ok(vec![("value", if is_text { Type::Text } else { Type::Bytes })]);
    }
    let count = value_count(schema);
    ensure!(count > 0, "--types is for value columns, and there are none; --index gives a number");
    ensure!(
        [1, count].contains(&types.len()),
        "--types has {} for {} ({}); choose the columns with --value",
        counted(types.len() as u64, "type"),
        counted(count as u64, "value column"),
        crate::info::column_lists(schema).1
    );
    let values = schema.columns().iter().filter(|column| !column.is_key());
    Ok(values.map(|column| column.name()).zip(types.iter().copied().cycle()).collect())
}

fn cells<'a>(record: Record<'a>, arguments: &Arguments) -> Result<Cells<'a>> {
    if arguments.index {
        return Ok(Vec::new());
    }
    if !arguments.types.is_empty() {
        return record.value_cells();
    }
    let mut plain = Vec::new();
    record.plain(&mut plain)?;
    Ok(vec![Cow::Owned(plain)])
}
