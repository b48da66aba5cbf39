//! The library against a plain model, against faults, and against other programs.

mod faults;
mod model;
mod programs;
mod round_trip;
mod streams;

use fastrand::Rng;
use oneprobe_lzw::{Codec, Decoder, Dialect, Encoder, Error};

fn encode(dialect: &Dialect, plain: &[u8]) -> Vec<u8> {
    Encoder::new(dialect.clone()).convert(plain).unwrap()
}

fn strict(dialect: &Dialect) -> Decoder {
    Decoder::new(dialect.clone()).strict(true)
}

fn gif(code_size: u8) -> Dialect {
    Dialect::gif(code_size).unwrap()
}

fn z(bits: u8) -> Dialect {
    Dialect::z(bits).unwrap()
}

fn noise(length: usize, symbols: usize, seed: u64) -> Vec<u8> {
    let mut random = Rng::with_seed(seed);
    (0..length).map(|_| random.usize(..symbols) as u8).collect()
}

/// Stretches of words, runs, patterns and noise, so that phrases have any length and ratios fall.
fn mixed(length: usize, symbols: usize, seed: u64) -> Vec<u8> {
    let (mut random, mut bytes) = (Rng::with_seed(seed), Vec::new());
    while bytes.len() < length {
        let end = bytes.len() + random.usize(1..length / 6 + 2);
        let (words, longest) = [(300, 9), (1, 1), (2, 40), (20_000, 2)][random.usize(..4)];
        let mut word = || noise(random.usize(1..=longest), symbols, random.u64(..));
        let words = Vec::from_iter((0..words.min(length)).map(|_| word()));
        while bytes.len() < end {
            bytes.extend(&words[random.usize(..words.len())]);
        }
    }
    bytes.truncate(length);
    bytes
}

/// The output, and then the fault if there is one.
type Outcome = (Vec<u8>, Result<(), Error>);

fn whole(codec: &mut impl Codec, input: &[u8]) -> Outcome {
    let mut output = Vec::new();
    let outcome = codec.convert_into(input, &mut output);
    (output, outcome)
}

/// With buffers of random sizes up to those given.
fn in_pieces(codec: &mut impl Codec, mut input: &[u8], [most_in, most_out]: [usize; 2]) -> Outcome {
    let (mut random, mut output, mut buffer) = (Rng::with_seed(7), Vec::new(), vec![0; most_out]);
    codec.reset();
    loop {
        let piece = &input[..input.len().min(random.usize(..=most_in))];
        let (room, is_last) = (random.usize(..=most_out), input.is_empty());
        match codec.step(piece, &mut buffer[..room], is_last) {
            Err(error) => return (output, Err(error)),
            Ok(progress) => {
                output.extend(&buffer[..progress.written]);
                buffer[..progress.written].fill(0xaa);
                input = &input[progress.read..];
                if progress.is_done {
                    return (output, Ok(()));
                }
            }
        }
    }
}

/// The outcome, which must be the same however the buffers are split.
#[track_caller]
fn in_all_ways(codec: &mut impl Codec, input: &[u8]) -> Outcome {
    let outcome = whole(codec, input);
    for sizes in [[1, 1], [9, 70], [3000, 500]] {
        assert!(in_pieces(codec, input, sizes) == outcome, "buffers of {sizes:?}");
    }
    outcome
}
