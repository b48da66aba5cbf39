//! Duplicates, repeatable bytes, and what happens to the old file.

use std::fs;
use std::path::Path;

use oneprobe::store::{Builder, Duplicates, Error, Store};

use crate::{assert_holds, build, numbered_rows, try_build};

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let mut rows = numbered_rows(600_000);
    rows.extend(numbered_rows(1000));
    let on = |threads| {
        try_build(&rows, |builder| builder.duplicates(Duplicates::All).threads(threads)).unwrap()
    };
    let alone = on(1);
    assert!([0, 2, 7].into_iter().all(|threads| on(threads) == alone));
}

#[test]
fn the_earliest_duplicate_of_all_partitions_is_named() {
    let mut rows = numbered_rows(600_000);
    rows.extend(numbered_rows(500).into_iter().rev());
    let error = try_build(&rows, |builder| builder.threads(1)).unwrap_err();
    assert_eq!(error.to_string(), r#"the key "key 499" is on line 500 and again on line 600001"#);
}

#[test]
fn a_duplicate_is_shown_escaped_with_the_callers_lines() {
    let folder = tempfile::tempdir().unwrap();
    let mut builder = Builder::new(folder.path().join("a.probe")).unwrap();
    for line in [10, u64::MAX] {
        builder.insert_from_line(b"\x1b\xff\xc5\xbc", "", line).unwrap();
    }
    let expected =
        format!(r#"the key "\u{{1b}}\xffż" is on line 10 and again on line {}"#, u64::MAX);
    assert_eq!(builder.seed(5).finish().unwrap_err().to_string(), expected);
}

#[test]
fn a_million_copies_of_one_key_are_an_error_or_a_list() {
    let rows: Vec<_> =
        (0..1_000_000u32).map(|index| (b"k".into(), index.to_le_bytes().into())).collect();
    assert!(matches!(
        try_build(&rows, |builder| builder),
        Err(Error::DuplicateKey { first: 1, second: 2, .. })
    ));
    let store =
        Store::from_bytes(try_build(&rows, |builder| builder.duplicates(Duplicates::All)).unwrap())
            .unwrap();
    assert_holds(&store, &rows);
}

fn write(path: &Path, keys: &[&str]) -> Result<(), Error> {
    let mut builder = Builder::new(path)?;
    keys.iter().try_for_each(|key| builder.insert(key, ""))?;
    builder.finish().map(drop)
}

#[test]
fn a_failed_or_dropped_build_leaves_only_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let (path, old) = (folder.path().join("a.probe"), build(&numbered_rows(10)));
    fs::write(&path, &old).unwrap();
    assert!(write(&path, &["a", "a"]).is_err());
    Builder::new(&path).unwrap().insert("a", "").unwrap();
    assert_eq!(fs::read(&path).unwrap(), old);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn paths_that_cannot_be_stores_are_refused_at_once() {
    let folder = tempfile::tempdir().unwrap();
    for path in [
        folder.path().into(),
        folder.path().join("missing/a.probe"),
        folder.path().join("missing/"),
        "".into(),
    ] {
        assert!(matches!(Builder::new(&path), Err(Error::Io { .. })), "{path:?}");
        match Store::open(&path).unwrap_err() {
            Error::NoManifest => assert!(path.is_dir(), "{path:?}"),
            error => assert!(matches!(error, Error::Io { .. }) && !path.is_dir(), "{path:?}"),
        }
    }
}

#[cfg(unix)]
#[test]
fn a_rebuild_keeps_open_stores_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("a.probe"), folder.path().join("link.probe"));
    symlink("a.probe", &link).unwrap();
    write(&link, &["old"]).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let old = Store::open(&path).unwrap();

    write(&link, &["new"]).unwrap();
    assert!(
        old.contains_key("old").unwrap()
            && Store::open(&path).unwrap().contains_key("new").unwrap()
    );
    assert!(link.is_symlink());
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
