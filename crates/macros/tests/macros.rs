//! The macros, as a program uses them.

use std::sync::atomic::{AtomicU8, Ordering};

use oneprobe_macros::{Map, Set, static_map, static_set};

#[test]
fn a_map_has_its_entries_in_source_order() {
    static MAP: Map<&str, u8> = static_map! { "one" => 1, r"t\wo" => 1 + 1, "" => 0, "ż\0\"" => 4 };
    let entries = [("one", &1), ("t\\wo", &2), ("", &0), ("ż\0\"", &4)];
    assert!(MAP.iter().eq(entries) && MAP.iter().rev().eq(entries.into_iter().rev()));
    assert_eq!(MAP.get_index_of(""), Some(2));
    assert!(MAP.keys().zip(MAP.values()).eq(&MAP));
    assert_eq!((MAP.len(), MAP.iter().skip(1).len(), MAP.is_empty()), (4, 3, false));
    for (key, value) in entries {
        assert_eq!((MAP.get(key), &MAP[key]), (Some(value), value));
        assert!(!MAP.contains_key(&format!("{key}\0")));
    }
    assert_eq!(format!("{MAP:?}"), r#"{"one": 1, "t\\wo": 2, "": 0, "ż\0\"": 4}"#);
}

#[test]
fn maps_and_sets_may_be_empty() {
    const MAP: Map<&str, String> = static_map! {};
    static SET: Set<i8> = static_set! {};
    assert_eq!((MAP.get(""), MAP.iter().next(), MAP.is_empty()), (None, None, true));
    assert_eq!((SET.get(&0), format!("{SET:?}")), (None, "{}".into()));
}

#[test]
fn values_are_any_const_expression() {
    static HITS: AtomicU8 = AtomicU8::new(0);
    static STEPS: Map<char, fn(i32) -> i32> = static_map! { '-' => |x| -x, '|' => i32::abs };
    static BYTES: Map<u8, &[u8]> = static_map! { b'a' => b"x", b'b' => b"yz" };
    static OWNED: Map<u8, Option<String>> = static_map! { 0 => Some(String::new()), 1 => None };
    static COUNTERS: Map<&str, &AtomicU8> = static_map! { "hits" => &HITS };
    static NESTED: Map<u8, Set<&str>> =
        static_map! { 1 => static_set! { "a" }, 2 => static_set! {} };
    assert_eq!((STEPS[&'-'](3), STEPS[&'|'](-4), BYTES[&b'b']), (-3, 4, &b"yz"[..]));
    assert_eq!(OWNED[&0].as_deref(), Some(""));
    COUNTERS["hits"].fetch_add(1, Ordering::Relaxed);
    assert_eq!(HITS.load(Ordering::Relaxed), 1);
    assert!(NESTED[&1].contains("a") && !NESTED[&2].contains("a"));
}

#[test]
fn an_unsuffixed_integer_takes_the_key_type() {
    macro_rules! check {
        ($($type:ty: [$($key:expr),+];)+) => {$({
            static SET: Set<$type> = static_set! { $($key),+ };
            let keys: &[$type] = &[$($key),+];
            assert!(SET.iter().eq(keys.iter().copied()));
            for key in keys {
                for query in (0..<$type>::BITS).map(|bit| key ^ 1 << bit).chain([*key]) {
                    assert_eq!(SET.get_index_of(&query), keys.iter().position(|key| *key == query));
                }
            }
        })+};
    }
    check! {
        u8: [0, 255, b'a'];
        i8: [-128, -1, 0, 127];
        u16: [0xff00, 0o7, 0b10, 1_000u16];
        i32: [-2_147_483_648, 5];
        u64: [0, 0x1_0000_0000, 0x8000_0000_0000_0000, 0xffff_ffff_ffff_ffff];
        i64: [-0x8000_0000_0000_0000, 0x7fff_ffff_ffff_ffff];
        usize: [7];
        isize: [-7, -0];
        u128: [0, 0x1_0000_0000_0000_0000, 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff];
        i128: [-0x8000_0000_0000_0000_0000_0000_0000_0000, -1, 0x7fff_ffff_ffff_ffff_ffff_ffff_ffff_ffff];
    }
}

#[test]
fn chars_and_byte_strings_are_keys() {
    static CHARS: Set<char> = static_set! { '\0', 'ż', '\u{10ffff}' };
    assert_eq!(
        String::from_iter((char::MIN..=char::MAX).filter(|c| CHARS.contains(c))),
        String::from_iter(&CHARS)
    );
    static BYTES: Set<&[u8]> = static_set! { b"\xff\0", b"a key of more than sixteen bytes" };
    assert!(BYTES.iter().all(|key| BYTES.contains_key(key) && !BYTES.contains(&key[1..])));
    assert_eq!(BYTES.get(b"\xff\0"), Some(&b"\xff\0"[..]));
}

#[test]
fn only_ascii_case_is_ignored() {
    static MAP: Map<&str, u8> = static_map! {
        ignore_ascii_case;
        "Content-Security-Policy" => 1,
        "É@[" => 2,
    };
    assert_eq!(MAP.get_key_value("CONTENT-security-POLICY"), Some(("Content-Security-Policy", &1)));
    assert_eq!(["É@[", "é@[", "É`[", "É@{"].map(|key| MAP.get(key)), [Some(&2), None, None, None]);
}
