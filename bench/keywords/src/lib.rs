//! The same static tables, as oneprobe and each peer compile them.

/// Sums the rows of the queries that it finds, each plus one.
pub type Loop = fn(&Queries) -> u64;

pub struct Table {
    pub name: &'static str,
    /// One a line.
    pub keys: &'static str,
    pub absent: &'static str,
    pub static_map: Loop,
    pub generated_rust: Loop,
    pub generated_c: Loop,
    pub phf: Loop,
    /// `match` and gperf, unless the table is too large for them.
    pub slow_tools: Option<[Loop; 2]>,
}

#[repr(C)]
struct Query(*const u8, usize);

pub struct Queries {
    for_rust: &'static [&'static str],
    for_c: Vec<Query>,
}

impl Queries {
    pub fn new(texts: &'static [&'static str]) -> Self {
        let for_c = texts.iter().map(|text| Query(text.as_ptr(), text.len())).collect();
        Self { for_rust: texts, for_c }
    }

    #[inline(always)]
    pub fn sum(&self, find: impl Fn(&str) -> Option<u32>) -> u64 {
        let mut sum = 0;
        for query in self.for_rust {
            if let Some(row) = find(query) {
                sum += u64::from(row + 1);
            }
        }
        sum
    }
}

macro_rules! made {
    ($name:ident, $file:literal) => {
        concat!(env!("OUT_DIR"), "/", stringify!($name), "/", $file)
    };
}

macro_rules! c_loop {
    ($name:ident, $suffix:literal) => {
        |queries| {
            unsafe extern "C" {
                #[link_name = concat!(stringify!($name), $suffix)]
                fn sum(queries: *const Query, count: usize) -> u64;
            }
            // SAFETY: loops.c has this signature, and only reads the texts, which are static.
            unsafe { sum(queries.for_c.as_ptr(), queries.for_c.len()) }
        }
    };
}

macro_rules! table {
    ($name:ident) => {
        mod $name {
            use super::{Query, Table};

            static OURS: oneprobe_macros::Map<&str, u32> = include!(made!($name, "map.rs"));
            static PHF: phf::Map<&str, u32> = include!(made!($name, "phf.rs"));
            include!(made!($name, "function.rs"));
            include!(made!($name, "match.rs"));

            pub const TABLE: Table = Table {
                name: stringify!($name),
                keys: include_str!(made!($name, "keys")),
                absent: include_str!(made!($name, "absent")),
                static_map: |queries| queries.sum(|key| OURS.get(key).copied()),
                generated_rust: |queries| queries.sum(generated),
                generated_c: c_loop!($name, "_generated"),
                phf: |queries| queries.sum(|key| PHF.get(key).copied()),
                slow_tools: match SUITS_SLOW_TOOLS {
                    true => Some([|queries| queries.sum(matched), c_loop!($name, "_gperf")]),
                    false => None,
                },
            };
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/tables.rs"));
