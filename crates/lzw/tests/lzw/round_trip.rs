//! Well-formed streams.

use oneprobe_lzw::{Codec, Decoder, Dialect, Encoder};

use crate::{encode, gif, in_all_ways, mixed, model, noise, strict, z};

/// Each with the size of its alphabet.
pub(crate) fn dialects() -> Vec<(Dialect, usize)> {
    let bytes = Vec::from_iter((0..=255).rev());
    let mut all = vec![Dialect::TIFF, Dialect::PDF, Dialect::pdf(false)];
    all.extend((9..=16).flat_map(|bits| [z(bits), Dialect::z_without_blocks(bits).unwrap()]));
    all.extend([8, 12, 16].map(|bits| Dialect::fixed(bits, &bytes).unwrap()));
    let small = [1, 5].map(|size| (Dialect::fixed(9, &bytes[256 - size..]).unwrap(), size));
    let gifs = (1..=11).map(|size| (gif(size), 1 << size.min(8)));
    all.into_iter().map(|dialect| (dialect, 256)).chain(small).chain(gifs).collect()
}

#[test]
fn every_dialect_comes_back_however_the_buffers_are_split() {
    for ((dialect, symbols), seed) in dialects().into_iter().zip(0..) {
        let (mut encoder, mut decoder) = (Encoder::new(dialect.clone()), strict(&dialect));
        for length in [0, 1, 2, 700, 250_000] {
            let plain = mixed(length, symbols, seed);
            let (packed, outcome) = in_all_ways(&mut encoder, &plain);
            assert_eq!(outcome, Ok(()));
            assert!(in_all_ways(&mut decoder, &packed) == (plain, Ok(())), "{dialect:?} {length}");
        }
    }
}

#[test]
fn every_length_up_to_the_first_clear_is_what_the_model_writes() {
    let plain = noise(3700, 256, 1);
    for length in (0..=plain.len()).filter(|length| length % 256 < 24 || length % 256 > 250) {
        let plain = &plain[..length];
        let bits = Vec::from_iter(plain.iter().map(|byte| byte % 2));
        assert_eq!(encode(&gif(1), &bits), model::image(&bits, 1, false, false));
        assert_eq!(encode(&gif(8), plain), model::image(plain, 8, false, false));
        assert_eq!(encode(&Dialect::TIFF, plain), model::image(plain, 8, true, true));
        assert_eq!(encode(&Dialect::pdf(false), plain), model::image(plain, 8, true, false));
        assert_eq!(encode(&Dialect::Z, plain), model::z(plain, 0x90, 1 << 16, 16));
        let old = Dialect::z_without_blocks(10).unwrap();
        assert_eq!(encode(&old, plain), model::z(plain, 10, 1024, 10));
    }
}

#[test]
fn the_textbook_s_codes_come_out() {
    let packed = encode(&Dialect::fixed(12, b"ab").unwrap(), b"aaabbbbbbaabaaba");
    assert_eq!(packed, model::pack([0, 2, 1, 4, 5, 3, 7].map(|code| (code, 12)), true));
}

/// The example in section 7.4.4.2 of ISO 32000-1.
#[test]
fn the_example_of_the_pdf_standard_comes_out() {
    let packed = encode(&Dialect::PDF, &[45, 45, 45, 45, 45, 65, 45, 45, 45, 66]);
    assert_eq!(packed, [0x80, 0x0b, 0x60, 0x50, 0x22, 0x0c, 0x0c, 0x85, 0x01]);
}

#[test]
fn the_output_depends_neither_on_the_seed_nor_on_earlier_streams() {
    let plain = mixed(40_000, 256, 3);
    for dialect in [Dialect::TIFF, Dialect::Z] {
        let (packed, mut used) = (encode(&dialect, &plain), Encoder::new(dialect.clone()));
        // Enough for the table's generations to wrap round.
        for seed in 0..600 {
            used.convert(&plain[seed..][..300]).unwrap();
            if seed % 30 == 0 {
                assert!(
                    Encoder::with_seed(dialect.clone(), seed as u64).convert(&plain).unwrap()
                        == packed
                );
            }
            assert!(used.convert(&plain).unwrap() == packed);
        }
    }
}

#[test]
fn the_longest_phrases_come_back() {
    let plain = vec![0; 8_400_000 + 20_000];
    let dialect = Dialect::fixed(12, &[0]).unwrap();
    assert!(strict(&dialect).convert(&encode(&dialect, &plain)).unwrap() == plain);

    // Each code is the entry being defined, up to the last, which then comes again.
    let codes = (0..1 << 16).chain([65_535]).map(|code| (code, 16));
    let (packed, mut buffer) = (model::pack(codes, true), vec![0; 1 << 20]);
    let (mut decoder, mut rest, mut length) =
        (Decoder::new(Dialect::fixed(16, b"a").unwrap()), &packed[..], 0);
    loop {
        let progress = decoder.step(rest, &mut buffer, true).unwrap();
        (rest, length) = (&rest[progress.read..], length + progress.written as u64);
        assert!(progress.written == 0 || [buffer[0], buffer[progress.written - 1]] == *b"aa");
        if progress.is_done {
            break;
        }
    }
    assert_eq!(length, 65_536 * 65_537 / 2 + 65_536);
}

#[test]
fn both_forms_of_nine_bits_are_read() {
    for seed in 0..40 {
        let plain = [vec![0], mixed(30_000, 256, seed)].concat();
        for widest in [9, 10] {
            let packed = model::z(&plain, 0x89, 512, widest);
            assert!(
                in_all_ways(&mut strict(&Dialect::Z), &packed) == (plain.clone(), Ok(())),
                "{seed} {widest}"
            );
        }
    }
}

#[test]
fn a_clear_code_of_ten_bits_is_told_from_what_looks_like_one() {
    let filling = || (0..256).map(|code| (code, 9));
    let read = |rest: Vec<(usize, u32)>| {
        let file = [vec![0x1f, 0x9d, 0x89], model::pack(filling().chain(rest), false)].concat();
        strict(&Dialect::Z).convert(&file).unwrap().split_off(256)
    };
    let text = || [200; 60].map(|code| (code, 9));
    // At 10 bits, these read as 7 and a clear code.
    let lookalike = [7, 0, 1].map(|code| (code, 9));
    assert_eq!(read([&lookalike[..], &text()].concat()), [&[7, 0, 1][..], &[200; 60]].concat());
    let real = [7, 256, 0, 0, 0, 0, 0, 0].map(|code| (code, 10));
    assert_eq!(read([&real[..], &text()].concat()), [&[7][..], &[200; 60]].concat());
}

#[test]
fn the_old_bit_order_of_tiff_is_recognised_strip_by_strip() {
    let (plain, mut decoder) = (mixed(50_000, 256, 5), Decoder::new(Dialect::TIFF));
    for dialect in [gif(8), Dialect::TIFF, gif(8)] {
        assert!(in_all_ways(&mut decoder, &encode(&dialect, &plain)) == (plain.clone(), Ok(())));
    }
}
