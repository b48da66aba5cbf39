//! Fails to compile if oneprobe or a dependency links `std`, whose panic handler would clash.
#![no_std]

use oneprobe::perfect::StaticSet;

pub fn is_keyword(word: &str) -> bool {
    StaticSet::build(["if", "else"]).is_ok_and(|keywords| keywords.contains(word))
}

pub fn distinct(words: &[&str]) -> usize {
    oneprobe::HashSet::<_>::from_iter(words).len()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
