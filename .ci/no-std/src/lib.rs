//! Fails to compile if oneprobe or a dependency links `std`, whose panic handler would clash.
#![no_std]

use oneprobe::perfect::StaticSet;
use oneprobe_lzw::{Codec, Decoder, Dialect};

pub fn is_keyword(word: &str) -> bool {
    StaticSet::build(["if", "else"]).is_ok_and(|keywords| keywords.contains(word))
}

pub fn is_method(word: &str) -> bool {
    static METHODS: oneprobe_macros::Set<&str> =
        oneprobe_macros::static_set! { ignore_ascii_case; "GET" };
    METHODS.contains(word)
}

pub fn distinct(words: &[&str]) -> usize {
    oneprobe::HashSet::<_>::from_iter(words).len()
}

pub fn is_strip(bytes: &[u8]) -> bool {
    Decoder::new(Dialect::TIFF).convert(bytes).is_ok()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
