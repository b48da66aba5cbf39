use oneprobe::codegen::{Map, Set};

fn main() {
    let mut words = Map::<&str>::new();
    let texts: Vec<_> = (0..50_000).map(|n| format!("\"{}\\ż", n)).collect();
    for (row, text) in texts.iter().enumerate() {
        words.insert(text, row);
    }
    let mut source =
        format!("static WORDS: oneprobe_macros::Map<&str, u32> = {};\n", words.build().unwrap());
    source += "static SHIFTED: &[(u32, oneprobe_macros::Set<i128>)] = &[\n";
    for count in [45, 1000, 5000] {
        for shift in [0, 12, 50, 64, 114] {
            let mut set = Set::new();
            for n in 0..count {
                set.insert((n - 7i128) << shift);
            }
            source += &format!("({}, {}),\n", shift, set.build().unwrap());
        }
    }
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/maps.rs", source + "];").unwrap();
}
