//! gzip and zstd.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{all, assert_refused, read};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    zstd::encode_all(bytes, 1).unwrap()
}

#[test]
fn content_shows_the_compression() {
    let (start, end) = (&b"k\tv\na\t"[..], &b"caf\xe9\n"[..]);
    let (whole, skippable) = ([start, end].concat(), b"\x50\x2a\x4d\x18\0\0\0\0");
    for bytes in [
        whole.clone(),
        gzip(&whole),
        zstd(&whole),
        gzip(&zstd(&whole)),
        [gzip(start), gzip(end)].concat(),
        [skippable.into(), zstd(start), zstd(end)].concat(),
    ] {
        for name in ["a.csv", "a.gz"] {
            assert_eq!(read(name, &bytes).rows, [["a", "café"]]);
        }
    }
    assert_eq!(read("a.CSV.gz", gzip(b"name\nAnn\n")).columns, ["*name"]);
}

#[test]
fn every_cut_is_an_error() {
    for (compress, format) in [(gzip as fn(&[u8]) -> Vec<u8>, "gzip"), (zstd, "zstd")] {
        for text in ["k,v\na,ż\nb,\"2\"\n", "[{\"k\":1}]", "a\nb\n", "+1,1:a->b\n\n"] {
            let bytes = compress(text.as_bytes());
            for len in 4..bytes.len() {
                assert_refused("a", &bytes[..len], all(), &["a, line ", format, "cut off"]);
            }
        }
    }
}

#[test]
fn damage_is_an_error_with_the_line_that_was_reached() {
    let mut bytes = gzip(&b"k,v\n".repeat(500_000));
    assert_refused("a", &bytes[..bytes.len() - 4], all(), &["line 500001", "cut off"]);
    let checksum = bytes.len() - 8;
    bytes[checksum] ^= 1;
    assert_refused("a", &bytes, all(), &["line 500001", "gzip data is damaged"]);
    let nested = (0..5).fold(b"a\n".to_vec(), |bytes, _| gzip(&bytes));
    assert_refused("a", nested, all(), &["compressed many times"]);
}
