//! A streamed array or object has the records that serde_json finds in the whole text.
#![no_main]

use oneprobe_input::{Format, Options};
use serde_json::Value;

type Object = serde_json::Map<String, Value>;

/// The records, if they are read. Half a surrogate pair or a huge number is read, but is no `Value`.
fn streamed(text: &str, key: &str) -> Option<serde_json::Result<Vec<Object>>> {
    let options = Options::default().format(Format::Json).encoding("utf-8").key(key);
    let rows = oneprobe_fuzz::rows(text.as_bytes(), options).ok()?;
    Some(rows.iter().map(|row| serde_json::from_slice(&row[1])).collect())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The reader drops the Ctrl-Z that ends a DOS file.
    let text = text.trim_end_matches('\x1a');
    let array = format!("[{{\"k\":0}}{text}");
    let arrays = serde_json::Deserializer::from_str(&array).into_iter::<Vec<Object>>();
    let whole = arrays.collect::<Result<Vec<_>, _>>().map(|arrays| arrays.concat());
    let has_key = |record: &Object| {
        matches!(record.get("k"), Some(Value::String(_) | Value::Number(_) | Value::Bool(_)))
    };
    match (streamed(&array, "k"), whole) {
        (Some(Ok(records)), Ok(whole)) => assert_eq!(records, whole),
        (Some(Ok(_)), Err(error)) => assert!(error.to_string().contains("recursion limit")),
        (Some(Err(_)), whole) => assert!(whole.is_err()),
        (None, whole) => assert!(!whole.is_ok_and(|whole| whole.iter().all(has_key))),
    }

    let object = format!("{{\"k\":0{text}");
    if let Ok(whole) = serde_json::from_str::<Object>(&object) {
        let pair =
            |record: &Object| (record["key"].as_str().unwrap().into(), record["value"].clone());
        assert_eq!(
            streamed(&object, "1").unwrap().unwrap().iter().map(pair).collect::<Object>(),
            whole
        );
    }
});
