//! LZW: 12-bit codes against weezl, and `.Z` against ncompress.

pub mod commands;
mod samples;

use anyhow::Result;
use oneprobe_lzw::{Codec, Decoder, Dialect, Encoder};
use weezl::{BitOrder, BufferResult, LzwStatus};

use crate::harness::{Bar, Contest, Outcome, geometric_mean, print_outcome, timed, verdict};

const ROUNDS: usize = 9;
const UNIT: &str = "ns a byte";

type Streams = &'static [&'static [u8]];

pub fn contests() -> Result<Vec<Contest>> {
    let (text, photo, flat) = (samples::text()?, samples::photo(), samples::flat());
    let kinds = [
        ("text", vec![text]),
        ("photo", vec![photo]),
        ("flat", vec![flat]),
        ("noise", vec![samples::noise()]),
        ("strips", samples::strips(&[text, photo, flat])),
    ];
    let mut contests = Vec::new();
    for (kind, plain) in kinds {
        let plain: Streams = plain.leak();
        for (format, dialect) in [("GIF", Dialect::gif(8)?), ("TIFF", Dialect::TIFF)] {
            contests.extend(both_ways(&format!("{kind} {format}"), plain, dialect));
        }
    }
    Ok(contests)
}

/// Each side keeps one coder, resets it for each stream, and writes to a buffer that is large enough.
fn both_ways(title: &str, plain: Streams, dialect: Dialect) -> [Contest; 2] {
    use weezl::{decode, encode};
    let (mut writer, mut reader) = match dialect == Dialect::TIFF {
        true => (
            encode::Encoder::with_tiff_size_switch(BitOrder::Msb, 8),
            decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8),
        ),
        false => (encode::Encoder::new(BitOrder::Lsb, 8), decode::Decoder::new(BitOrder::Lsb, 8)),
    };
    let mut pack = |stream: &&[u8]| {
        writer.reset();
        &*writer.encode(stream).expect("weezl encodes").leak()
    };
    // Both decode what weezl wrote.
    let packed: Streams = Vec::from_iter(plain.iter().map(&mut pack)).leak();
    let (encoder, decoder) = (Encoder::new(dialect.clone()), Decoder::new(dialect));
    let unpacks = || {
        let mut decoder = decoder.clone().strict(true);
        move |stream: &[u8], plain: &[u8]| decoder.convert(stream).is_ok_and(|back| back == plain)
    };
    let weezl_encode = move |input: &[u8], output: &mut [u8]| {
        writer.reset();
        writer.finish();
        until_done(input, output, |input, output| writer.encode_bytes(input, output))
    };
    let weezl_decode = move |input: &[u8], output: &mut [u8]| {
        reader.reset();
        until_done(input, output, |input, output| reader.decode_bytes(input, output))
    };
    let equals = |one: &[u8], other: &[u8]| one == other;
    [
        Contest::new(
            format!("encode {title}"),
            UNIT,
            ROUNDS,
            measure(plain, plain, ours(encoder), unpacks()),
        )
        .against_crate(
            "weezl",
            Bar::Rate(1.0),
            measure(plain, plain, weezl_encode, unpacks()),
        ),
        Contest::new(
            format!("decode {title}"),
            UNIT,
            ROUNDS,
            measure(packed, plain, ours(decoder.clone()), equals),
        )
        .against_crate(
            "weezl",
            Bar::Rate(0.9),
            measure(packed, plain, weezl_decode, equals),
        ),
    ]
}

fn ours(mut codec: impl Codec) -> impl FnMut(&[u8], &mut [u8]) -> usize {
    move |input, output| {
        codec.reset();
        codec.step(input, output, true).expect("the stream is valid").written
    }
}

fn until_done(
    mut input: &[u8],
    output: &mut [u8],
    mut step: impl FnMut(&[u8], &mut [u8]) -> BufferResult,
) -> usize {
    let mut written = 0;
    loop {
        let result = step(input, &mut output[written..]);
        (input, written) = (&input[result.consumed_in..], written + result.consumed_out);
        if !matches!(result.status, Ok(LzwStatus::Ok)) {
            return written;
        }
    }
}

/// Nanoseconds for each byte of `plain`. `is_right` takes a result and its plain stream.
fn measure(
    inputs: Streams,
    plain: Streams,
    mut convert: impl FnMut(&[u8], &mut [u8]) -> usize,
    mut is_right: impl FnMut(&[u8], &[u8]) -> bool,
) -> impl FnMut() -> f64 {
    move || {
        let bytes = plain.iter().map(|stream| stream.len()).sum();
        // Not zeros, so that the pages are there.
        let mut buffer = vec![1; 2 * bytes];
        let (nanoseconds, results) = timed(bytes, || {
            let mut rest = &mut buffer[..];
            Vec::from_iter(inputs.iter().map(|input| {
                let written = convert(input, rest);
                rest.split_off_mut(..written).expect("it wrote within the buffer")
            }))
        });
        assert!(results.iter().zip(plain).all(|(result, plain)| is_right(result, plain)));
        nanoseconds
    }
}

pub fn report(outcomes: &mut dyn Iterator<Item = Result<Outcome>>) -> Result<()> {
    let outcomes = outcomes.inspect(|outcome| outcome.iter().for_each(print_outcome));
    let outcomes = outcomes.collect::<Result<Vec<_>>>()?;
    for (work, target) in [("encode", 2.5), ("decode", 1.5)] {
        let rate = |outcome: &Outcome| outcome.standings[1].best() / outcome.standings[0].best();
        let mean = geometric_mean(
            outcomes.iter().filter(|outcome| outcome.title.starts_with(work)).map(rate),
        );
        println!(
            "{work}: geometric mean {mean:.2}x  (at least {target}x: {})",
            verdict(mean >= target)
        );
    }
    Ok(())
}
