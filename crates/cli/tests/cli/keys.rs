//! Keys of several columns, and keys in any letter case.

use crate::Folder;

#[test]
fn the_parts_of_a_key_are_kept_apart() {
    let table = "a,v,b\nab,1,c\na,2,bc\n\"a\tb\",3,c\na,4,\"b\tc\"\n\"\"\"q\"\"\",5,\n";
    let folder = Folder::built("t.csv", table, &["--key", "a,b"]);
    let keys = ["ab\tc", "a\tbc", "\"a\tb\"\tc", "a\t\"b\tc\"", "\"q\"\t"];
    assert_eq!(folder.piping(keys.join("\n"), &["get", "t.probe"]).stdout, "1\n2\n3\n4\n5\n");
    assert_eq!(
        folder.ok(&["get", "t.probe", "--json", keys[0]]),
        "{\"a\":\"ab\",\"v\":\"1\",\"b\":\"c\"}\n"
    );
    for key in ["abc", "a\tb\tc"] {
        let outcome = folder.run(&["get", "t.probe", key]);
        assert!(outcome.code == 1 && outcome.stderr.contains("(a, b) with tabs"), "{outcome:?}");
    }
    folder.ok(&["build", "t.csv", "--key", "a,b", "--value", ""]);
    assert_eq!(folder.piping(keys.join("\n"), &["get", "t.probe"]).stdout, keys.join("\n") + "\n");
    folder.ok(&["build", "t.csv", "--key", "b,a"]);
    assert_eq!(folder.ok(&["get", "t.probe", "c\tab"]), "1\n");
}

#[test]
fn a_repeated_key_is_named_by_its_parts() {
    let folder = Folder::with("t.csv", "a,b\nx,Y\nx,z\nX,y\n");
    let summary = folder.run(&["build", "t.csv", "--key", "a,b"]).stderr;
    assert!(summary.ends_with("get t.probe x$'\\t'Y\n"), "{summary}");
    let message = "the key (\"x\", \"y\"), in some letter case, is on line 2 and again on line 4";
    folder.fails(&["build", "t.csv", "--key", "a,b", "--ignore-case"], message);
}

#[test]
fn every_verb_ignores_case_and_shows_the_stored_spelling() {
    let table = "city,n\nGießen,1\n";
    let folder = Folder::built("t.csv", table, &["--ignore-case"]);
    assert_eq!(
        folder.ok(&["get", "t.probe", "--json", "GIESSEN"]),
        "{\"city\":\"Gießen\",\"n\":\"1\"}\n"
    );
    assert_eq!(folder.ok(&["dump", "t.probe"]), table);
    assert_eq!(
        folder.piping("c,x\ngiessen,y\n", &["join", "t.probe", "-", "--on", "c"]).stdout,
        "c,x,n\ngiessen,y,1\n"
    );
    assert!(folder.ok(&["info", "t.probe", "--json"]).contains("\"ignore_case\":true"));
    folder.ok(&["verify", "t.probe"]);
}
