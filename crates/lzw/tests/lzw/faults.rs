//! Streams that are sloppy or damaged.

use fastrand::Rng;
use oneprobe_lzw::ErrorKind::{self, *};
use oneprobe_lzw::{Codec, Decoder, Dialect, DialectError, Encoder};

use crate::round_trip::dialects;
use crate::{encode, gif, in_all_ways, mixed, model, noise, strict, whole};

#[track_caller]
fn check(
    mut codec: impl Codec,
    input: &[u8],
    output: impl AsRef<[u8]>,
    fault: Option<(ErrorKind, u64)>,
) {
    let (found, outcome) = in_all_ways(&mut codec, input);
    assert_eq!(outcome.err().map(|error| (error.kind(), error.offset())), fault);
    assert!(found == output.as_ref(), "{:?}", &found[..found.len().min(40)]);
}

fn tiff() -> Decoder {
    Decoder::new(Dialect::TIFF)
}

fn nine_bit_codes(codes: &[usize]) -> Vec<u8> {
    model::pack(codes.iter().map(|&code| (code, 9)), true)
}

#[test]
fn the_header_of_z_is_checked() {
    let z = || Decoder::new(Dialect::Z);
    check(z(), &[0x1f, 0x9d, 0x90, 0x41, 0x84, 0], "AB", None);
    check(z(), &[0x1f, 0x9d, 0x90], "", None);
    check(z(), &[0x1f, 0x9d, 0x91, 0x41, 0], "", Some((UnsupportedWidth(17), 2)));
    check(z(), &[0x1f, 0x9d, 0x88], "", Some((UnsupportedWidth(8), 2)));
    check(z(), &[0x1f, 0x8b, 8], "", Some((NotZ, 0)));
    check(z(), &[0x1f, 0x9d], "", Some((Truncated, 2)));
    check(z(), &[], "", Some((Truncated, 0)));
    check(z(), &[0x1f, 0x9d, 0xb0, 0x41, 0], "A", None);
    check(z().strict(true), &[0x1f, 0x9d, 0xb0, 0x41, 0], "", Some((UnknownFlags, 2)));
    check(z(), &[0x1f, 0x9d, 0x90, 0x41], "", Some((Truncated, 3)));
    check(z(), &[0x1f, 0x9d, 0x90, 0], "", None);
    check(z().strict(true), &[0x1f, 0x9d, 0x90, 0], "", Some((Truncated, 3)));
}

#[test]
fn an_expected_length_excuses_the_end_code() {
    let strip = [0x80, 0x10, 0x48, 0x40];
    check(tiff().expected_length(2), &strip, "AB", None);
    check(tiff().expected_length(1), &strip, "A", None);
    check(tiff().expected_length(0), &[], "", None);
    check(tiff(), &strip, "AB", Some((MissingEnd, 3)));
    check(tiff().expected_length(2).strict(true), &strip, "AB", Some((MissingEnd, 3)));
    check(tiff().expected_length(3), &strip, "AB", Some((TooShort { expected: 3, found: 2 }, 3)));
    let ended = nine_bit_codes(&[256, 65, 257]);
    check(tiff().expected_length(3), &ended, "A", Some((TooShort { expected: 3, found: 1 }, 2)));
}

#[test]
fn what_is_sloppy_is_read_unless_the_decoder_is_strict() {
    let both = |stream: &[u8], expected, (output, prefix), fault| {
        check(tiff().expected_length(expected), stream, output, None);
        check(tiff().expected_length(expected).strict(true), stream, prefix, Some(fault));
    };
    both(&[0x80, 0x40, 0x20, 0x04, 0x18, 0x08], 1, ("A", ""), (RepeatedClear, 1));
    both(&nine_bit_codes(&[65, 258, 257]), 3, ("AAA", ""), (MissingClear, 0));
    both(&nine_bit_codes(&[256, 65, 258, 257]), 2, ("AA", "AA"), (TooLong(2), 2));
    both(&nine_bit_codes(&[256, 65, 400]), 1, ("A", "A"), (InvalidCode(400), 2));
    both(&nine_bit_codes(&[256, 65, 257, 0]), 1, ("A", "A"), (TrailingBytes, 4));
    both(&encode(&gif(8), b"A"), 1, ("A", ""), (OldBitOrder, 0));
}

/// The pixels are those that giflib reads.
#[test]
fn one_bit_pixels_widen_after_the_first_code_even_with_no_clear() {
    check(Decoder::new(gif(1)).expected_length(5), &[0, 1, 0], [0, 0, 0, 1, 0], None);
}

#[test]
fn a_full_table_needs_no_clear_code() {
    let plain = mixed(90_000, 256, 2);
    for (dialect, is_tiff) in [(gif(8), false), (Dialect::TIFF, true)] {
        let stream = model::image(&plain, 8, is_tiff, is_tiff);
        check(Decoder::new(dialect.clone()), &stream, &plain, None);
        let (prefix, outcome) = in_all_ways(&mut strict(&dialect), &stream);
        assert!(outcome.unwrap_err().kind() == FullTable && plain.starts_with(&prefix));
    }
}

#[test]
fn a_code_that_stands_for_nothing_ends_the_stream() {
    check(tiff(), &nine_bit_codes(&[256, 258]), "", Some((InvalidCode(258), 1)));
    let codes = [[256, 65, 66, 260].as_slice(), &[65; 30]].concat();
    check(tiff(), &nine_bit_codes(&codes), "AB", Some((InvalidCode(260), 3)));
    let beyond_a_byte = model::pack([(512, 10), (7, 10), (256, 10), (513, 10)], false);
    check(Decoder::new(gif(9)), &beyond_a_byte, [7], Some((InvalidCode(256), 2)));
}

#[test]
fn a_limit_stops_an_expansion_at_once() {
    let stream = encode(&Dialect::Z, &vec![7; 1_000_000]);
    let limited = |bytes| Decoder::new(Dialect::Z).output_limit(bytes);
    // The first 44 codes make 990 bytes.
    check(limited(1000), &stream, [7; 1000], Some((OutputLimit(1000), 3 + 44 * 9 / 8)));
    check(limited(0), &stream, "", Some((OutputLimit(0), 3)));
    check(limited(1_000_000), &stream, vec![7; 1_000_000], None);
    check(limited(5).expected_length(5), &stream, [7; 5], None);
    check(limited(4).expected_length(5), &stream, [7; 4], Some((OutputLimit(4), 5)));
}

#[test]
fn the_code_that_ncompress_loses_at_nine_bits_is_noticed() {
    let start = Vec::from_iter((1..=255).chain([1]).chain((2..60).rev()));
    let file = |end: &[usize]| {
        let codes = start.iter().chain(end).map(|&code| (code, 9));
        [vec![0x1f, 0x9d, 0x89], model::pack(codes, false)].concat()
    };
    let text =
        |end: &[u8]| Vec::from_iter(start.iter().map(|&code| code as u8).chain(end.to_vec()));
    let z = || Decoder::new(Dialect::Z);
    check(z(), &file(&[0, 65]), text(&[]), Some((LostCode, 3 + 314 * 9 / 8)));
    check(z(), &file(&[0, 66, 0, 65]), text(&[0, 66, 0, 65]), None);
    check(z(), &file(&[0]), text(&[0]), None);
}

#[test]
fn a_byte_outside_the_alphabet_is_refused() {
    let (_, outcome) = in_all_ways(&mut Encoder::new(gif(2)), &[vec![3; 5000], vec![4]].concat());
    assert_eq!(
        outcome.map_err(|error| (error.kind(), error.offset())),
        Err((OutsideAlphabet(4), 5000))
    );
}

#[test]
fn bad_parameters_make_no_dialect() {
    let dialects =
        [Dialect::z(8), Dialect::z_without_blocks(17), Dialect::gif(0), Dialect::gif(12)];
    let errors = [
        DialectError::ZWidth(8),
        DialectError::ZWidth(17),
        DialectError::GifCodeSize(0),
        DialectError::GifCodeSize(12),
    ];
    assert_eq!(dialects, errors.map(Err));
    assert_eq!(Dialect::fixed(7, b"ab"), Err(DialectError::FixedWidth(7)));
    assert_eq!(Dialect::fixed(8, b""), Err(DialectError::EmptyAlphabet));
    assert_eq!(Dialect::fixed(8, b"aba"), Err(DialectError::RepeatedSymbol(b'a')));
}

#[test]
fn a_stream_that_is_cut_gives_a_prefix() {
    for (dialect, symbols) in dialects() {
        let plain = noise(600, symbols, 4);
        let (stream, mut decoder) =
            (encode(&dialect, &plain), strict(&dialect).expected_length(600));
        for length in 0..stream.len() {
            let (prefix, outcome) = whole(&mut decoder, &stream[..length]);
            assert!(outcome.is_err() && plain.starts_with(&prefix), "{dialect:?} {length}");
        }
    }
}

#[test]
fn damage_has_the_same_outcome_however_the_buffers_are_split() {
    let mut random = Rng::with_seed(1);
    for (dialect, symbols) in dialects() {
        let clean = encode(&dialect, &mixed(12_000, symbols, 6));
        for _ in 0..30 {
            let mut stream = clean.clone();
            stream[random.usize(..clean.len())] = random.u8(..);
            let mut decoder =
                Decoder::new(dialect.clone()).strict(random.bool()).output_limit(20_000);
            decoder.set_expected_length(random.bool().then(|| random.u64(..30_000)));
            assert!(in_all_ways(&mut decoder, &stream).0.len() <= 20_000);
        }
    }
}
