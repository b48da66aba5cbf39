//! `oneprobe lzw`.

use std::fs::{self, File};
use std::io::Read;
use std::time::{Duration, SystemTime};

use crate::{Folder, numbered_table};

const AB: [u8; 6] = [0x1f, 0x9d, 0x90, 0x41, 0x84, 0];

fn words(line: &str) -> Vec<&str> {
    ["lzw"].into_iter().chain(line.split(' ')).collect()
}

impl Folder {
    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn names(&self) -> String {
        let name = |entry: std::io::Result<fs::DirEntry>| {
            entry.unwrap().file_name().into_string().unwrap()
        };
        let mut names = Vec::from_iter(fs::read_dir(self.path("")).unwrap().map(name));
        names.sort();
        names.join(" ")
    }
}

/// The exit code, the output and the messages.
fn filter(line: &str, input: impl AsRef<[u8]>) -> (i32, Vec<u8>, String) {
    let folder = Folder::with("input", input);
    let input = File::open(folder.path("input")).unwrap();
    let output = folder.command(&words(line)).stdin(input).output().unwrap();
    (output.status.code().unwrap(), output.stdout, String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_file_goes_to_z_and_back_with_its_mode_and_times() {
    let (table, then) =
        (numbered_table(50_000), SystemTime::UNIX_EPOCH + Duration::new(500_000_000, 1000));
    let folder = Folder::with("t.csv", &table);
    let file = File::options().write(true).open(folder.path("t.csv")).unwrap();
    let mut mode = file.metadata().unwrap().permissions();
    mode.set_readonly(true);
    file.set_modified(then).and(file.set_permissions(mode.clone())).unwrap();
    for (line, result) in [
        ("compress t.csv", "t.csv.Z"),
        ("decompress t.csv.Z", "t.csv"),
        ("compress -b 9 t.csv", "t.csv.Z"),
        ("decompress t.csv", "t.csv"),
    ] {
        folder.ok(&words(line));
        let metadata = fs::metadata(folder.path(result)).unwrap();
        assert_eq!(
            (folder.names(), metadata.modified().unwrap(), metadata.permissions()),
            (result.into(), then, mode.clone())
        );
    }
    assert!(folder.read("t.csv") == table.as_bytes());
}

#[test]
fn nothing_is_overwritten_without_force() {
    let folder = Folder::with("t.Z", AB);
    folder.write("t", "precious");
    folder.fails(&words("decompress t.Z"), "t exists; -f overwrites it");
    folder.fails(&words("compress t"), "t.Z exists");
    assert_eq!((folder.read("t"), folder.read("t.Z")), (b"precious".into(), AB.into()));
    folder.ok(&words("decompress -fk t.Z"));
    assert_eq!((folder.read("t"), folder.names()), (b"AB".into(), "t t.Z".into()));
}

#[test]
fn what_would_grow_is_left_unless_forced() {
    let folder = Folder::with("t", "AB");
    folder.fails(&words("compress t"), "would not get smaller");
    assert_eq!(folder.names(), "t");
    folder.ok(&words("compress -f t"));
    assert_eq!((folder.read("t.Z"), folder.names()), (AB.into(), "t.Z".into()));
}

#[test]
fn a_damaged_file_is_kept_and_the_others_are_done() {
    let folder = Folder::with("good.Z", AB);
    folder.write("bad.Z", [0x1f, 0x9d, 0x90, 0x41, 0xfe, 0xff]);
    folder.fails(&words("decompress bad.Z none.Z good.Z"), "bad.Z, at byte 4: code 511");
    assert_eq!(folder.names(), "bad.Z good");
    assert_eq!(folder.run(&words("decompress -c bad.Z")).stdout, "A");
}

#[cfg(unix)]
#[test]
fn links_are_neither_broken_nor_written_through() {
    let folder = Folder::with("t", numbered_table(100));
    folder.write("other", "precious");
    std::os::unix::fs::symlink("t", folder.path("soft")).unwrap();
    std::os::unix::fs::symlink("other", folder.path("t.Z")).unwrap();
    fs::hard_link(folder.path("t"), folder.path("hard")).unwrap();
    folder.fails(&words("compress soft"), "is a symbolic link");
    folder.fails(&words("compress hard"), "has other links");
    folder.ok(&words("compress -f t"));
    assert_eq!(
        (folder.read("other"), folder.names()),
        (b"precious".into(), "hard other soft t.Z".into())
    );
}

#[test]
fn with_no_file_it_is_a_filter() {
    assert_eq!(filter("compress", "AB"), (0, AB.into(), String::new()));
    assert_eq!(filter("compress -", "").1, AB[..3]);
    let table = numbered_table(400_000);
    for (format, flags) in [
        ("z", " -b 12"),
        ("z", " --threads 2"),
        ("tiff", ""),
        ("pdf --early-change 0", ""),
        ("gif --code-size 7", ""),
    ] {
        let (_, packed, _) = filter(&format!("compress --format {format}{flags}"), &table);
        let (code, plain, _) = filter(&format!("decompress --strict --format {format}"), &packed);
        assert!(
            code == 0 && plain == table.as_bytes() && packed.len() < table.len() * 3 / 4,
            "{format}{flags}"
        );
    }
}

#[test]
fn a_raw_stream_keeps_its_source() {
    let folder = Folder::with("t.lzw", [0x80, 0x10, 0x48, 0x40]);
    folder.ok(&words("decompress --format tiff --size 2 t.lzw"));
    assert_eq!((folder.read("t"), folder.names()), (b"AB".into(), "t t.lzw".into()));
}

#[test]
fn a_fault_comes_after_the_good_prefix_and_names_its_remedy() {
    let strip = [0x80, 0x10, 0x48, 0x40];
    for (line, input, prefix, message) in [
        ("decompress --format tiff", &strip[..], "AB", "at byte 3: the stream has no end code"),
        ("decompress --format tiff --size 2 --strict", &strip, "AB", "without --strict"),
        ("decompress --format tiff --size 3", &strip, "AB", "holds 2 of the 3 bytes"),
        ("decompress", &strip, "", "give --format"),
        ("decompress", &[0x1f, 0x9d, 0x91, 0x41, 0], "", "17 bits"),
        ("decompress --max-output 1", &AB, "A", "raise --max-output"),
        ("decompress --max-output 0", &AB, "", "limit of 0 bytes"),
        ("compress --format gif --code-size 2", b"A", "", "raise --code-size"),
    ] {
        let (code, output, said) = filter(line, input);
        assert!(
            code == 2 && output == prefix.as_bytes() && said.contains(message),
            "{line}: {said}"
        );
    }
}

#[test]
fn mistakes_are_named() {
    let folder = Folder::with("t", AB);
    folder.write("u.Z", AB);
    for (line, message) in [
        ("compress -b 17 t", "9..=16"),
        ("compress --format gif -b 12 t", "--bits does not apply to --format gif"),
        ("compress --format tiff --threads 2 t", "--threads does not apply"),
        ("decompress --early-change 0 u.Z", "--early-change does not apply to --format z"),
        ("compress -c t t", "join the files first"),
        ("compress u.Z", "already ends in .Z"),
        ("decompress t", "does not end in .Z"),
        ("compress .", "is a folder"),
        ("compress none", "cannot open none"),
    ] {
        folder.fails(&words(line), message);
    }
    fs::create_dir(folder.path("u")).unwrap();
    assert_eq!(folder.ok(&words("decompress -c t u")), "ABAB");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_none() {
    let folder = Folder::with("t", numbered_table(200_000));
    let full = folder
        .command(&words("compress -c t"))
        .stdout(File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&full.stderr).contains("cannot write to standard output: No space")
    );
    let mut child = folder.command(&words("compress -c t")).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
