use crate::{Folder, numbered_table};

#[test]
fn every_verb_takes_a_folder_as_it_takes_a_file() {
    let table = numbered_table(500);
    let [file, folder] =
        [&[][..], &["--shards", "7"]].map(|flags| Folder::built("t.csv", &table, flags));
    for line in [
        "get t.probe k7 k499 --json",
        "join t.probe t.csv --on key",
        "verify t.probe",
        "dump t.probe",
    ] {
        let sorted = |folder: &Folder| {
            let mut lines = Vec::from_iter(
                folder.ok(&Vec::from_iter(line.split(' '))).lines().map(String::from),
            );
            lines.sort();
            lines
        };
        assert_eq!(sorted(&file), sorted(&folder));
    }
    assert!(folder.ok(&["info", "t.probe", "--json"]).contains("\"shards\":7"));
    file.fails(&["build", "t.csv", "--shards", "2"], "it is a file, and shards need a folder");
    folder.fails(&["build", "t.csv"], "is a folder; give --shards");
    folder.fails(&["get", ".", "k"], "no manifest");

    let manifest = std::fs::read_to_string(folder.path("t.probe/manifest")).unwrap();
    let shard = manifest.split_whitespace().nth(2).unwrap();
    std::fs::remove_file(folder.path("t.probe").join(shard)).unwrap();
    folder.fails(&["get", "t.probe", "k7"], shard);
}

#[test]
fn types_and_nulls_show_in_json_and_a_null_is_an_empty_cell() {
    let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../oneprobe/tests/fixtures/v1-shards");
    let folder = Folder::with("t.jsonl", "{\"n\":2}\n");
    let json = "{\"id\":-1,\"ratio\":0.1,\"blob\":null}\n{\"id\":2,\"ratio\":null,\"blob\":\"\"}\n";
    assert_eq!(folder.ok(&["get", store, "-1", "2", "--json"]), json);
    assert_eq!(folder.ok(&["get", store, "-1"]), "0.1,\n");
    assert_eq!(
        folder.ok(&["join", store, "t.jsonl", "--on", "n"]),
        "{\"n\":2,\"ratio\":null,\"blob\":\"\"}\n"
    );
}
