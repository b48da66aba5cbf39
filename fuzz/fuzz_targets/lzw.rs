//! Any bytes as a stream and as data, in every dialect and in pieces of any size, and against weezl.
#![no_main]

use oneprobe_lzw::{Codec, Decoder, Dialect, Encoder, Error, ErrorKind};
use weezl::{BitOrder, LzwStatus, decode, encode};

const LIMIT: usize = 100_000;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&[choice, flags, piece, room], data)) = bytes.split_first_chunk() else { return };
    let size = choice % 11 + 1;
    let (dialect, peer) = match choice / 11 % 6 {
        0 => (Dialect::gif(size).unwrap(), Some((BitOrder::Lsb, size, false))),
        1 => (Dialect::PDF, Some((BitOrder::Msb, 8, true))),
        2 => (Dialect::pdf(false), Some((BitOrder::Msb, 8, false))),
        3 => (Dialect::TIFF, None),
        4 => (Dialect::z(9 + size % 8).unwrap(), None),
        _ => (Dialect::fixed(8 + size % 9, &[0, 1, 2]).unwrap(), None),
    };
    let pieces = [usize::from(piece) + 1, usize::from(room) + 1];
    let header: &[u8] = if choice / 11 % 6 == 4 { &[0x1f, 0x9d] } else { &[] };
    let stream = [header, data].concat();

    let mut decoder = Decoder::new(dialect.clone()).output_limit(LIMIT as u64);
    let (ours, outcome) = run(&mut decoder, &stream, [LIMIT; 2]);
    let mut decoder = decoder.strict(flags & 1 == 1);
    decoder.set_expected_length((flags & 2 == 2).then_some(u64::from(flags / 4).pow(2)));
    let careful = run(&mut decoder, &stream, pieces);
    assert!(ours.starts_with(&careful.0) && careful == run(&mut decoder, &stream, [LIMIT; 2]));

    let (packed, packing) =
        run(&mut Encoder::with_seed(dialect.clone(), flags.into()), data, pieces);
    let mut strict = Decoder::new(dialect).strict(true);
    assert!(packing.is_err() || strict.convert(&packed).unwrap() == data);

    let Some((order, size, is_early)) = peer else { return };
    let (mut reader, mut writer) = match is_early {
        true => (
            decode::Decoder::with_tiff_size_switch(order, 8),
            encode::Encoder::with_tiff_size_switch(order, 8),
        ),
        false => (decode::Decoder::new(order, size), encode::Encoder::new(order, size)),
    };
    if packing.is_ok() {
        assert!(reader.decode(&packed).unwrap() == data);
        assert!(strict.convert(&writer.encode(data).unwrap()).unwrap() == data);
        reader.reset();
    }
    // With one bit a pixel and no first clear code, weezl widens later than giflib and we do.
    if size == 1 && stream.first().is_some_and(|byte| byte % 4 != 2) {
        return;
    }
    let (theirs, is_whole) = weezl_decode(&mut reader, &stream);
    assert!(ours.starts_with(&theirs) || theirs.starts_with(&ours));
    match outcome.map_err(|error| error.kind()) {
        Ok(()) => assert!(is_whole && theirs == ours),
        Err(ErrorKind::OutputLimit(_)) => {}
        // weezl takes the low byte of a value that is too large for a pixel.
        Err(ErrorKind::InvalidCode(code)) if code < 1 << size => {}
        Err(_) => assert!(!is_whole),
    }
});

fn run(
    codec: &mut impl Codec,
    mut input: &[u8],
    [piece, room]: [usize; 2],
) -> (Vec<u8>, Result<(), Error>) {
    let (mut output, mut buffer) = (Vec::new(), vec![0; room]);
    codec.reset();
    loop {
        let progress =
            match codec.step(&input[..piece.min(input.len())], &mut buffer, input.len() <= piece) {
                Ok(progress) => progress,
                Err(error) => return (output, Err(error)),
            };
        output.extend(&buffer[..progress.written]);
        input = &input[progress.read..];
        if progress.is_done {
            return (output, Ok(()));
        }
    }
}

/// The output, and whether the end code came.
fn weezl_decode(decoder: &mut decode::Decoder, mut input: &[u8]) -> (Vec<u8>, bool) {
    let (mut output, mut written) = (vec![0; LIMIT + 1], 0);
    loop {
        let step = decoder.decode_bytes(input, &mut output[written..]);
        (input, written) = (&input[step.consumed_in..], written + step.consumed_out);
        if !matches!(step.status, Ok(LzwStatus::Ok)) || written > LIMIT {
            return (output[..written].to_vec(), matches!(step.status, Ok(LzwStatus::Done)));
        }
    }
}
