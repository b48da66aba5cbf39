//! Other programs read what we write, and we read what they write. `.ci/run` runs these tests.

mod containers;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use oneprobe_lzw::{Codec, Decoder, Dialect, ErrorKind};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::streams::in_parallel;
use crate::{encode, gif, in_all_ways, mixed, noise, strict, whole, z};

/// What a shell command prints, in a folder where the file `in` has `input`.
#[track_caller]
fn shell(line: &str, input: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in"), input).unwrap();
    shell_in(&folder, line)
}

#[track_caller]
fn shell_in(folder: &TempDir, line: &str) -> Vec<u8> {
    let output = Command::new("sh").args(["-c", line]).current_dir(folder).output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && messages.is_empty(), "{line}: {messages}");
    output.stdout
}

/// Noise of every length from `shortest` to 5,000, which ends at every width and round the first
/// clear code, and then a mixture of `last` bytes.
fn every_length(shortest: usize, symbols: usize, last: usize) -> Vec<Vec<u8>> {
    let noise = noise(5000, symbols, 1);
    (shortest..=5000)
        .map(|length| noise[..length].to_vec())
        .chain([mixed(last, symbols, 2)])
        .collect()
}

const READERS_OF_Z: [&str; 2] = ["compress -dc", "gzip -dc"];

#[test]
#[ignore = "needs Debian's ncompress and gzip"]
fn ncompress_and_gzip_read_every_width() {
    let plain = mixed(9 << 20, 256, 8);
    for bits in 9..=16 {
        let old = encode(&Dialect::z_without_blocks(bits).unwrap(), &plain);
        for file in [encode(&z(bits), &plain), old, in_parallel(&plain, bits, 2)] {
            for reader in READERS_OF_Z {
                assert!(shell(&format!("{reader} < in"), &file) == plain, "{reader} {bits}");
            }
        }
    }
}

#[test]
#[ignore = "needs Debian's ncompress and wpolish"]
fn ncompress_writes_the_same_bytes_and_they_are_read() {
    let words = fs::read("/usr/share/dict/polish").unwrap();
    let plain = [&words[..3 << 20], &mixed(6 << 20, 256, 8), &words[9 << 20..12 << 20]].concat();
    for bits in 10..=16 {
        let file = shell(&format!("compress -fc -b {bits} < in"), &plain);
        assert!(strict(&Dialect::Z).convert(&file).unwrap() == plain, "{bits}");
        assert!(encode(&z(bits), &plain) == file, "{bits}");
    }
}

#[test]
#[ignore = "needs Debian's ncompress and wpolish"]
fn nine_bits_from_ncompress_are_read_up_to_a_lost_code() {
    let (words, mut whole_files) = (fs::read("/usr/share/dict/polish").unwrap(), 0);
    for plain in words.chunks(3000).step_by(400) {
        let file = shell("compress -fc -b 9 < in", plain);
        match whole(&mut Decoder::new(Dialect::Z), &file) {
            (output, Ok(())) => {
                assert!(output == plain);
                whole_files += 1;
            }
            (prefix, Err(error)) => {
                assert!(error.kind() == ErrorKind::LostCode && plain.starts_with(&prefix))
            }
        }
    }
    assert!(whole_files > 0);
}

#[test]
#[ignore = "needs Debian's ncompress and gzip"]
fn ncompress_and_gzip_read_every_length() {
    let (plains, folder) = (every_length(0, 256, 1000), tempfile::tempdir().unwrap());
    for dialect in [z(9), z(12), Dialect::z_without_blocks(9).unwrap()] {
        for (number, plain) in plains.iter().enumerate() {
            fs::write(folder.path().join(format!("{number:04}.Z")), encode(&dialect, plain))
                .unwrap();
        }
        for reader in READERS_OF_Z {
            assert!(
                shell_in(&folder, &format!("{reader} *.Z")) == plains.concat(),
                "{reader} {dialect:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs Debian's libtiff-tools"]
fn libtiff_reads_and_writes_every_length() {
    let plains = every_length(1, 256, 3 << 20);
    let strips =
        |dialect| Vec::from_iter(plains.iter().map(|plain| (plain.len(), encode(&dialect, plain))));
    let copy = |flags, file| {
        containers::tiff_strips(&shell(&format!("tiffcp -L {flags} in out && cat out"), file))
    };
    let (ours, old) = (containers::tiff(&strips(Dialect::TIFF)), containers::tiff(&strips(gif(8))));
    assert!(copy("-c none", &ours) == plains);
    assert!(copy("-c none 2>/dev/null", &old) == plains);
    let mut decoder = strict(&Dialect::TIFF);
    assert!(
        Vec::from_iter(copy("-c lzw", &ours).iter().map(|strip| decoder.convert(strip).unwrap()))
            == plains
    );
}

#[test]
#[ignore = "needs Debian's giflib-tools"]
fn giflib_reads_and_writes_every_length() {
    for size in 1..=8 {
        let plains = every_length(1, 1 << size, 2 << 20);
        let images =
            Vec::from_iter(plains.iter().map(|plain| (plain.len(), encode(&gif(size), plain))));
        assert!(
            shell("giftext -r in", &containers::gif(size, &images)) == plains.concat(),
            "{size}"
        );
        // giftool crashes on a file of very many images.
        let recode = |images| shell("giftool < in", &containers::gif(size, images));
        let theirs = Vec::from_iter(
            images.chunks(1000).flat_map(|images| containers::gif_images(&recode(images))),
        );
        let mut decoder = strict(&gif(size.max(2)));
        assert!(
            Vec::from_iter(theirs.iter().map(|image| decoder.convert(image).unwrap())) == plains,
            "{size}"
        );
    }
}

/// qpdf has no encoder. libtiff's streams are those of PDF with an early change.
#[test]
#[ignore = "needs Debian's qpdf"]
fn qpdf_reads_every_length() {
    let plains = every_length(0, 256, 3 << 20);
    for early_change in [false, true] {
        let streams =
            Vec::from_iter(plains.iter().map(|plain| encode(&Dialect::pdf(early_change), plain)));
        let file =
            shell("qpdf --stream-data=uncompress in -", &containers::pdf(early_change, &streams));
        assert!(containers::pdf_streams(&file) == plains, "{early_change}");
    }
}

#[test]
#[ignore = "needs gif-lzw under ONEPROBE_TEST_DATA"]
fn the_images_of_the_pygif_suite_are_read() {
    let folder = PathBuf::from(std::env::var_os("ONEPROBE_TEST_DATA").unwrap()).join("gif-lzw");
    let answers = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(answers.lines().count() > 20);
    for line in answers.lines().skip(1) {
        let [name, size, pixels, digest] = Vec::from_iter(line.split('\t'))[..] else {
            panic!("{line}")
        };
        let mut decoder =
            Decoder::new(gif(size.parse().unwrap())).expected_length(pixels.parse().unwrap());
        let (image, outcome) =
            in_all_ways(&mut decoder, &fs::read(folder.join(format!("{name}.lzw"))).unwrap());
        assert_eq!((outcome, &*format!("{:x}", Sha256::digest(image))), (Ok(()), digest), "{name}");
    }
}
