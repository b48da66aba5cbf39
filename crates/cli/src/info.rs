//! `oneprobe info`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use indicatif::{HumanBytes, HumanCount};
use oneprobe::store::{Column, Schema, Store};
use serde_json::json;

use crate::terminal::{self, printable};

/// Show a file's columns, counts and size
#[derive(Args)]
pub(crate) struct Arguments {
    /// A .probe file, or a folder of shards
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let store = crate::open(&arguments.file)?;
    terminal::print(if arguments.json { as_json(&store) } else { as_text(&store) }.as_bytes())
}

fn as_json(store: &Store) -> String {
    let column = |column: &Column| json!({"name": column.name(), "key": column.is_key(), "text": column.is_text()});
    let info = json!({
        "keys": store.len(),
        "values": store.value_count(),
        "bytes": store.size_in_bytes(),
        "shards": store.shard_count(),
        "columns": store.schema().columns().iter().map(column).collect::<Vec<_>>(),
        "multi_value": store.is_multi_value(),
        "ignore_case": store.ignores_case(),
        "json_records": store.schema().has_json_records(),
        // A string, because many JSON readers would round it.
        "seed": store.seed().to_string(),
        "format_version": store.format_version(),
    });
    format!("{info}\n")
}

fn as_text(store: &Store) -> String {
    let (key, value) = column_lists(store.schema());
    let several = if store.is_multi_value() { " (a key may have several)" } else { "" };
    let any_case = if store.ignores_case() { " (in any letter case)" } else { "" };
    let json = if store.schema().has_json_records() { " (stored as JSON records)" } else { "" };
    let facts = [
        ("keys", HumanCount(store.len()).to_string()),
        ("values", format!("{}{several}", HumanCount(store.value_count()))),
        (
            "size",
            format!(
                "{} ({} bytes)",
                HumanBytes(store.size_in_bytes()),
                HumanCount(store.size_in_bytes())
            ),
        ),
        (if store.schema().key_parts() > 1 { "key columns" } else { "key column" }, key + any_case),
        ("value columns", value + json),
        ("seed", store.seed().to_string()),
        ("format version", store.format_version().to_string()),
    ];
    let shards = store.shard_count().map(|count| ("shards", HumanCount(count.into()).to_string()));
    facts
        .into_iter()
        .chain(shards)
        .map(|(label, fact)| format!("{label:16}{}\n", printable(&fact)))
        .collect()
}

/// The key's and the value's column names, for people.
pub(crate) fn column_lists(schema: &Schema) -> (String, String) {
    let names = |key: bool| {
        schema.columns().iter().filter(move |column| column.is_key() == key).map(Column::name)
    };
    let list = |key: bool| names(key).collect::<Vec<_>>().join(", ");
    (
        list(true),
        if names(false).next().is_none() { "none, it is a set".into() } else { list(false) },
    )
}
