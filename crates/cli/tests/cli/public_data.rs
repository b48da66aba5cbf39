//! Real files that are not in the repository. `.ci/run` provides them and runs these tests.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use crate::Folder;

#[test]
#[ignore = "needs csv-spectrum under ONEPROBE_TEST_DATA"]
fn csv_spectrum_is_read_right() {
    let root = PathBuf::from(std::env::var_os("ONEPROBE_TEST_DATA").unwrap()).join("csv-spectrum");
    let tables: Vec<_> =
        fs::read_dir(root.join("csvs")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!tables.is_empty());
    for table in tables {
        let folder =
            Folder::built("t.csv", &fs::read_to_string(&table).unwrap(), &["--duplicates", "all"]);
        let dump = folder.ok(&["dump", "t.probe", "--format", "jsonl"]);
        let mut rows: Vec<Value> =
            dump.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let answer = root.join("json").join(table.file_name().unwrap()).with_extension("json");
        let mut expected: Vec<Value> = serde_json::from_slice(&fs::read(answer).unwrap()).unwrap();
        rows.sort_by_key(Value::to_string);
        expected.sort_by_key(Value::to_string);
        assert_eq!(rows, expected, "{table:?}");
    }
}

#[test]
#[ignore = "needs Debian's wpolish and tinycdb"]
fn every_polish_word_is_found_and_tinycdb_reads_the_dump() {
    let words = fs::read_to_string("/usr/share/dict/polish").unwrap();
    let table: String =
        words.lines().zip(1..).map(|(word, line)| format!("{word}\t{line}\n")).collect();
    let folder = Folder::built("words.tsv", &table, &["--no-header"]);
    folder.ok(&["verify", "words.probe"]);
    let answers = folder.piping(&words, &["get", "words.probe"]);
    assert!(
        answers.code == 0
            && answers
                .stdout
                .lines()
                .map(|line| line.parse::<usize>().unwrap())
                .eq(1..=words.lines().count())
    );

    fs::write(folder.path("dump"), folder.ok(&["dump", "words.probe", "--format", "cdbmake"]))
        .unwrap();
    let cdb = |arguments: &[&str]| {
        Command::new("cdb").args(arguments).current_dir(folder.path("")).output().unwrap()
    };
    assert!(cdb(&["-c", "words.cdb", "dump"]).status.success());
    assert_eq!(
        cdb(&["-q", "words.cdb", "żółw"]).stdout,
        folder.ok(&["get", "words.probe", "żółw"]).trim().as_bytes()
    );
}

#[test]
#[ignore = "needs Debian's tinycdb"]
fn any_bytes_go_from_tinycdb_and_back() {
    let records: [&[u8]; 5] = [
        b"+1,1:a->1\n",
        b"+0,0:->\n",
        b"+3,4:\0\n\xff->->\r\n\n",
        b"+1,1:a->2\n",
        b"+2,3:\xc5\xbc->\",\t\n",
    ];
    let folder = Folder::with("text", [&records.concat()[..], b"\n"].concat());
    let cdb = |arguments: &[&str]| {
        let output =
            Command::new("cdb").args(arguments).current_dir(folder.path("")).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        output.stdout
    };
    cdb(&["-c", "t.cdb", "text"]);
    folder.fails(&["build", "t.cdb"], "the key \"a\" is on record 1 and again on record 4");
    folder.ok(&["build", "t.cdb", "--duplicates", "all"]);
    folder.ok(&["build", "text", "--duplicates", "all"]);
    assert_eq!(
        fs::read(folder.path("t.probe")).unwrap(),
        fs::read(folder.path("text.probe")).unwrap()
    );

    folder.write(
        "dump",
        folder.command(&["dump", "t.probe", "--format", "cdbmake"]).output().unwrap().stdout,
    );
    cdb(&["-c", "back.cdb", "dump"]);
    let back = cdb(&["-d", "back.cdb"]);
    assert_eq!(back.len(), records.concat().len() + 1);
    assert!(
        records.iter().all(|record| back.windows(record.len()).any(|window| window == *record))
    );
    assert_eq!(cdb(&["-q", "-m", "back.cdb", "a"]), b"1\n2\n");

    // Replaced records are removed, or erased where they lie.
    for replacing in ["-r", "-0"] {
        cdb(&["-c", replacing, "t.cdb", "text"]);
        folder.ok(&["build", "t.cdb"]);
        assert_eq!(folder.ok(&["get", "t.probe", "a", ""]), "2\n\n");
    }
}

#[test]
#[ignore = "needs Debian's ieee-data"]
fn the_ieee_registry_keeps_its_repeated_assignments() {
    let folder = Folder::with("oui.csv", fs::read("/usr/share/ieee-data/oui.csv").unwrap());
    let build = ["build", "oui.csv", "--key", "Assignment"];
    folder.fails(&build, "the key \"080030\" is on line 5227 and again on line 24675");
    folder.ok(&[&build[..], &["--duplicates", "all"]].concat());

    let rows = |text: &[u8]| {
        let mut rows: Vec<Vec<String>> =
            csv::Reader::from_reader(text).deserialize().map(Result::unwrap).collect();
        rows.sort();
        rows
    };
    let dumped = rows(folder.ok(&["dump", "oui.probe"]).as_bytes());
    assert!(dumped.len() == 32_530 && dumped == rows(&fs::read(folder.path("oui.csv")).unwrap()));
    let matches = |key| folder.ok(&["get", "oui.probe", key]).lines().count();
    assert_eq!(["080030", "0001C8"].map(matches), [3, 2]);
}

#[test]
#[ignore = "needs Debian's unicode-data"]
fn unicode_data_comes_back_whole() {
    let text = fs::read_to_string("/usr/share/unicode/UnicodeData.txt").unwrap();
    let folder = Folder::built("UnicodeData.txt", &text, &["--no-header"]);
    let dump = folder
        .ok(&["dump", "UnicodeData.probe", "--format", "tsv", "--no-header"])
        .replace('\t', ";");
    let [mut dumped, mut expected] = [&dump, &text].map(|text| text.lines().collect::<Vec<_>>());
    dumped.sort_unstable();
    expected.sort_unstable();
    assert!(dumped == expected);
}
