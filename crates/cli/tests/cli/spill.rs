//! Builds whose rows wait on disk, and their ends.

use std::fs;
use std::io::Write;
use std::process::Command;

use crate::{ELEMENTS, Folder, numbered_table};

/// Rows enough to fill some blocks of each bin.
fn long_table() -> String {
    numbered_table(400_000).replace('\n', &format!("{}\n", "x".repeat(50)))
}

#[test]
fn little_memory_gives_the_same_file() {
    let folder = Folder::built("t.csv", &long_table(), &[]);
    let spilled = folder.run(&["build", "t.csv", "--memory", "1M", "-o", "u.probe"]);
    assert!(spilled.stderr.contains("may need up to"), "{spilled:?}");
    assert!(fs::read(folder.path("t.probe")).unwrap() == fs::read(folder.path("u.probe")).unwrap());
    folder.fails(&["build", "t.csv", "--temp-dir", "missing"], "missing is not a folder");
    folder.fails(&["build", "t.csv", "--memory", "lots"], "such as 256M");
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    let (folder, table) = (Folder::built("t.csv", ELEMENTS, &[]), long_table());
    let (old, waiting) = (fs::read(folder.path("t.probe")).unwrap(), folder.path("waiting"));
    fs::create_dir(&waiting).unwrap();
    for signal in ["INT", "TERM", "KILL"] {
        let arguments = ["build", "-", "-o", "t.probe", "--memory", "1M", "--temp-dir", "waiting"];
        let mut child = folder.command(&arguments).spawn().unwrap();
        let mut pipe = child.stdin.take().unwrap();
        pipe.write_all(table.as_bytes()).unwrap();

        let mut open_files = fs::read_dir(format!("/proc/{}/fd", child.id())).unwrap();
        let waiting = waiting.canonicalize().unwrap();
        assert!(
            open_files
                .any(|file| fs::read_link(file.unwrap().path()).unwrap().starts_with(&waiting))
        );
        // A job in the background inherits that Ctrl-C is ignored.
        let kill = format!("kill -{signal} {0}; sleep 0.1; kill -KILL {0}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().code(), None);

        assert_eq!(fs::read(folder.path("t.probe")).unwrap(), old);
        assert_eq!([folder.path(""), waiting].map(|path| path.read_dir().unwrap().count()), [3, 0]);
    }
}

/// A limit on file size stops a write as a full disk does.
#[test]
fn a_full_disk_under_the_rows_is_an_error() {
    let folder = Folder::built("t.csv", ELEMENTS, &[]);
    let old = fs::read(folder.path("t.probe")).unwrap();
    folder.write("t.csv", long_table());
    let script = "trap '' XFSZ; ulimit -f 500; exec \"$0\" build t.csv --memory 1M";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_oneprobe")]).current_dir(folder.path(""));
    let output = shell.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && message.contains("temporary file"), "{message}");
    assert_eq!(fs::read(folder.path("t.probe")).unwrap(), old);
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
}
