//! Readers, writers and threads.

use std::io::{self, BufReader, Read, Write};
use std::num::NonZero;

use oneprobe_lzw::{
    Codec, Decoder, Dialect, Encoder, Error, ErrorKind, Reader, Writer, compress_in_parallel,
};

use crate::{encode, mixed, strict, z};

fn read(codec: impl Codec, input: &[u8], output: &mut Vec<u8>) -> io::Result<usize> {
    Reader::new(codec, BufReader::with_capacity(100, input)).read_to_end(output)
}

fn write(codec: impl Codec, input: &[u8], output: &mut Vec<u8>) -> io::Result<usize> {
    let mut writer = Writer::new(codec, output);
    input.chunks(70_001).try_for_each(|piece| writer.write_all(piece))?;
    writer.finish().map(|output| output.len())
}

#[test]
fn readers_and_writers_give_what_one_step_does() {
    let plain = mixed(900_000, 256, 1);
    for dialect in [Dialect::Z, Dialect::PDF] {
        let (packed, mut outputs) = (encode(&dialect, &plain), [const { Vec::new() }; 4]);
        read(Encoder::new(dialect.clone()), &plain, &mut outputs[0]).unwrap();
        write(Encoder::new(dialect.clone()), &plain, &mut outputs[1]).unwrap();
        read(strict(&dialect), &packed, &mut outputs[2]).unwrap();
        write(strict(&dialect), &packed, &mut outputs[3]).unwrap();
        assert!(outputs.each_ref() == [&packed, &packed, &plain, &plain]);
    }
}

#[test]
fn a_fault_comes_after_the_good_prefix() {
    for run in [read, write] {
        let mut output = Vec::new();
        let error =
            run(Decoder::new(Dialect::TIFF), &[0x80, 0x10, 0x48, 0x40], &mut output).unwrap_err();
        assert_eq!((error.kind(), &output[..]), (io::ErrorKind::InvalidData, &b"AB"[..]));
        assert_eq!(error.downcast::<Error>().unwrap().kind(), ErrorKind::MissingEnd);
    }
}

#[test]
fn a_reader_stops_where_the_stream_ends() {
    for length in 0..40 {
        let page =
            [encode(&Dialect::PDF, &mixed(length * 9, 256, 2)), b"\nEI Q endstream".to_vec()]
                .concat();
        let mut reader = Reader::new(Decoder::new(Dialect::PDF), &page[..]);
        assert_eq!(reader.read_to_end(&mut Vec::new()).unwrap(), length * 9);
        assert_eq!(reader.into_inner(), b"\nEI Q endstream");
    }
}

/// Takes a few bytes at every other call.
struct Busy(Vec<u8>, bool);

impl Write for Busy {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 {
            Err(io::ErrorKind::WouldBlock.into())
        } else {
            self.0.write(&bytes[..bytes.len().min(999)])
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_sink_that_fails_for_a_while_loses_nothing() {
    let (plain, mut sink) = (mixed(600_000, 256, 3), Busy(Vec::new(), false));
    let packed = encode(&Dialect::Z, &plain);
    let (mut writer, mut rest) = (Writer::new(Decoder::new(Dialect::Z), &mut sink), &packed[..]);
    while !rest.is_empty() {
        rest = &rest[writer.write(rest).unwrap_or(0)..];
    }
    while writer.flush().is_err() {}
    writer.finish().unwrap();
    assert!(sink.0 == plain);
}

#[test]
fn an_encoder_refuses_input_after_its_end() {
    let mut encoder = Encoder::new(Dialect::Z);
    encoder.convert(b"AB").unwrap();
    assert_eq!(encoder.step(b"C", &mut [0; 9], true).unwrap_err().kind(), ErrorKind::TrailingBytes);
}

pub(crate) fn in_parallel(plain: &[u8], bits: u8, threads: usize) -> Vec<u8> {
    let mut packed = Vec::new();
    compress_in_parallel(plain, &mut packed, bits, NonZero::new(threads).unwrap()).unwrap();
    packed
}

#[test]
fn blocks_make_one_file_whatever_the_threads() {
    let plain = mixed(9 << 20, 256, 4);
    for (length, bits) in [(0, 16), (4 << 20, 16), ((4 << 20) + 1, 9), (9 << 20, 16)] {
        let (plain, packed) = (&plain[..length], in_parallel(&plain[..length], bits, 2));
        assert!(packed == in_parallel(plain, bits, 1));
        assert!(strict(&Dialect::Z).convert(&packed).unwrap() == plain);
        assert!(length > 4 << 20 || packed == encode(&z(bits), plain));
    }
}
