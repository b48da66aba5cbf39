//! Stores that are folders.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use oneprobe::store::{Builder, Duplicates, Error, Store, commit_shards, shard_of};

use crate::{Rows, assert_holds, numbered_rows};

fn write(builder: Result<Builder, Error>, rows: &Rows) -> Result<(u32, u64), Error> {
    let mut builder = builder?;
    rows.iter().try_for_each(|(key, value)| builder.insert(key, value))?;
    builder.finish().map(|summary| (summary.checksum, summary.bytes))
}

/// With their content, by name.
fn files(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files = Vec::from_iter(paths.map(|path| (path.clone(), fs::read(path).unwrap())));
    files.sort();
    files
}

/// Spark's documentation gives this as `xxhash64('ABC')`.
#[test]
fn the_shard_is_sparks_hash_modulo_the_count() {
    for shards in [1, 7, 1000, u32::MAX] {
        assert_eq!(
            i64::from(shard_of("ABC", shards)),
            4_105_715_581_806_190_027 % i64::from(shards)
        );
    }
    // This key's hash is negative.
    assert_eq!(shard_of("-1", 3), 2);
}

#[test]
fn a_folder_reads_as_a_file_does_and_any_memory_gives_the_same_bytes() {
    for (rows, shards) in [(0, 1), (3, 20), (30_000, 3)] {
        let (folder, rows) = (tempfile::tempdir().unwrap(), numbered_rows(rows));
        write(Builder::sharded(&folder, shards), &rows).unwrap();
        let store = Store::open(&folder).unwrap();
        assert_holds(&store, &rows);
        assert_eq!((store.shard_count(), store.get("absent").unwrap()), (Some(shards), None));

        let before = files(folder.path());
        write(Builder::sharded(&folder, shards).map(|builder| builder.memory(0)), &rows).unwrap();
        assert!(before.len() == shards as usize + 1 && files(folder.path()) == before);
    }
}

#[test]
fn keys_that_differ_in_case_meet_in_one_shard() {
    let folder = tempfile::tempdir().unwrap();
    let rows = ["Maße", "MASSE", "x"].map(|key| (key.into(), key.into())).into();
    let builder = Builder::sharded(&folder, 50)
        .map(|builder| builder.ignore_case().duplicates(Duplicates::All));
    write(builder, &rows).unwrap();
    let store = Store::open(&folder).unwrap();
    store.verify().unwrap();
    let counts = store.get_all_many(["masse", "X", "y"]).map(|values| values.unwrap().count());
    assert!(counts.eq([2, 1, 0]) && store.contains_key("mASSe").unwrap());
    assert_eq!((store.keys().count(), store.iter().count()), (2, 3));
}

#[test]
fn a_new_build_replaces_only_the_shards_and_a_failed_one_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut rows) = (folder.path().join("s"), numbered_rows(100));
    // Shards before this key's are written before the build fails.
    let repeated = rows.iter().find(|(key, _)| shard_of(key, 4) == 3).unwrap().clone();
    let bad_rows = [&rows[..], &[repeated]].concat();
    assert!(matches!(
        write(Builder::sharded(&path, 4), &bad_rows),
        Err(Error::DuplicateKey { .. })
    ));
    assert!(!path.exists());

    write(Builder::sharded(&path, 5), &rows).unwrap();
    fs::write(path.join("00007-deadbeef.probe"), "mine").unwrap();
    write(Builder::new(path.join("20240101-20240131.probe")), &rows).unwrap();
    let (before, old) = (files(&path), Store::open(&path).unwrap());
    write(Builder::sharded(&path, 4), &bad_rows).unwrap_err();
    assert!(files(&path) == before);

    rows.pop();
    write(Builder::sharded(&path, 2), &rows).unwrap();
    assert_eq!(files(&path).len(), 5);
    assert_holds(&Store::open(&path).unwrap(), &rows);
    assert_holds(&old, &numbered_rows(100));
}

#[test]
fn a_reader_never_meets_half_a_build() {
    let (folder, is_done) = (tempfile::tempdir().unwrap(), AtomicBool::new(false));
    let build = |count| write(Builder::sharded(&folder, 4), &numbered_rows(count));
    build(10).unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let built = (2..20).try_for_each(|tens| build(10 * tens).map(drop));
            is_done.store(true, Ordering::Relaxed);
            built.unwrap();
        });
        while !is_done.load(Ordering::Relaxed) {
            let store = Store::open(&folder).unwrap();
            assert_holds(&store, &numbered_rows(store.len() as usize));
        }
    });
}

#[cfg(unix)]
#[test]
fn builds_at_the_same_time_leave_one_whole_store() {
    let folder = tempfile::tempdir().unwrap();
    for round in 0..10 {
        std::thread::scope(|scope| {
            for count in [2 * round, 2 * round + 1] {
                let builder = Builder::sharded(&folder, 4);
                scope.spawn(move || write(builder, &numbered_rows(count)).unwrap());
            }
        });
        let store = Store::open(&folder).unwrap();
        assert_eq!((store.len() as usize / 2, files(folder.path()).len()), (round, 5));
    }
}

#[cfg(unix)]
#[test]
fn new_shards_keep_the_permissions_of_the_old() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    write(Builder::sharded(&folder, 1), &numbered_rows(5)).unwrap();
    fs::set_permissions(&files(folder.path())[0].0, PermissionsExt::from_mode(0o600)).unwrap();
    write(Builder::sharded(&folder, 2), &numbered_rows(9)).unwrap();
    for (path, _) in &files(folder.path())[..2] {
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    }
}

#[test]
fn a_missing_foreign_or_damaged_file_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    write(Builder::sharded(&folder, 2), &numbered_rows(50)).unwrap();
    let [(_, first), (path, second), (manifest, text)] = &files(folder.path())[..] else {
        panic!()
    };
    let open_with =
        |path, content: &[u8]| fs::write(path, content).map(|()| Store::open(&folder)).unwrap();

    assert!(matches!(open_with(path, first), Err(Error::ForeignShard { .. })));
    assert!(matches!(open_with(path, &second[..100]), Err(Error::InShard { .. })));
    let mut flipped = second.clone();
    *flipped.last_mut().unwrap() ^= 1;
    let store = open_with(path, &flipped).unwrap();
    assert!(matches!(store.verify(), Err(Error::InShard { name, .. }) if path.ends_with(&name)));
    assert!(store.iter().last().unwrap().is_err());
    drop(store);
    fs::remove_file(path).unwrap();
    assert!(matches!(Store::open(&folder), Err(Error::InShard { .. })));
    fs::write(path, second).unwrap();

    for at in 0..text.len() - 1 {
        let changed = [&text[..at], &[text[at] ^ 1], &text[at + 1..]].concat();
        assert!(
            open_with(manifest, &changed).is_err() && open_with(manifest, &text[..at]).is_err()
        );
    }
    let from_windows = format!("\u{feff}{}", String::from_utf8_lossy(text).replace('\n', "\r\n"));
    assert_eq!(open_with(manifest, from_windows.as_bytes()).unwrap().len(), 50);
    assert!(matches!(open_with(manifest, b"of another program"), Err(Error::NoManifest)));
    assert!(Builder::sharded(&folder, 2).is_err());
}

#[test]
fn a_stale_shard_that_differs_in_one_byte_is_refused() {
    let (folder, mut rows) = (tempfile::tempdir().unwrap(), numbered_rows(50));
    write(Builder::sharded(&folder, 1), &rows).unwrap();
    let (_, stale) = files(folder.path()).remove(0);
    rows[7].1[0] ^= 1;
    write(Builder::sharded(&folder, 1), &rows).unwrap();
    let (path, fresh) = files(folder.path()).remove(0);
    assert_eq!(stale.len(), fresh.len());
    fs::write(path, stale).unwrap();
    assert!(matches!(Store::open(&folder), Err(Error::ForeignShard { .. })));
}

#[test]
fn verify_finds_a_key_in_the_wrong_shard() {
    let folder = tempfile::tempdir().unwrap();
    let shard =
        |index| write(Builder::one_shard(folder.path(), index, 2), &numbered_rows(20)).unwrap();
    assert!(commit_shards(folder.path(), &[shard(0), (1, 1)]).is_err());
    commit_shards(folder.path(), &[shard(0), shard(1)]).unwrap();
    assert!(Store::open(&folder).unwrap().verify().is_err());
}

#[test]
fn bad_counts_and_paths_are_refused_at_once() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for count in [0, 16_385] {
        assert!(matches!(Builder::sharded("unused", count), Err(Error::BadShardCount { .. })));
    }
    for path in [file.path().to_owned(), file.path().with_extension("absent").join("s")] {
        assert!(matches!(Builder::sharded(path, 1), Err(Error::Io { .. })));
    }
}
