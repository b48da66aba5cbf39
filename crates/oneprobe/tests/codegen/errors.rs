use oneprobe::codegen::{Error, Function, Language, Map, Set, Type};

#[test]
fn the_earliest_duplicate_is_named() {
    for count in [3, 100, 10_000] {
        let mut set = Set::new();
        for key in (0..count).chain([2, 1]) {
            set.insert(key);
        }
        assert!(
            matches!(set.build(), Err(Error::DuplicateKey { first: 2, second, .. }) if second == count)
        );
    }
    let mut map = Map::<&str>::new();
    map.insert("get", 1).insert("put", 2).insert("GET", 3);
    assert!(map.build().is_ok());
    assert!(matches!(
        map.ignore_ascii_case().build(),
        Err(Error::DuplicateKey { first: 0, second: 2, .. })
    ));
}

#[test]
fn a_name_cannot_carry_code() {
    for language in [Language::Rust, Language::C] {
        for name in ["", "1st", "_f", "a b", "f(){}", "é"] {
            assert!(matches!(Function::new(language, name, []), Err(Error::BadName { .. })));
        }
        for name in ["static", "main", if language == Language::C { "SIZE_MAX" } else { "None" }] {
            assert!(matches!(Function::new(language, name, []), Err(Error::ReservedName { .. })));
        }
    }
}

#[test]
fn a_bad_row_is_refused_and_leaves_no_trace() {
    use Type::*;
    let bad: [(Type, &[u8]); 9] = [
        (Text, b"\xff"),
        (Bool, b"2"),
        (U8, b"256"),
        (U64, b"-1"),
        (I8, b"-129"),
        (I64, b"1.05"),
        (U16, b""),
        (F32, b"1e39"),
        (F64, b"NaN"),
    ];
    for (expected, cell) in bad {
        let mut function = Function::new(Language::C, "f", [("a", Text), ("b", expected)]).unwrap();
        let before = function.build();
        let error = function.insert("key", [b"fine", cell]).unwrap_err();
        assert!(
            matches!(error, Error::BadCell { column: 1, expected: named, .. } if named == expected)
        );
        let error = function.insert("key", ["one"]).unwrap_err();
        assert!(matches!(error, Error::WrongCellCount { expected: 2, found: 1, .. }));
        assert_eq!(function.build(), before);
    }
}

#[test]
fn a_key_that_no_str_can_equal_is_refused() {
    let mut function = Function::new(Language::Rust, "f", [("", Type::U8)]).unwrap();
    function.insert("a", ["1"]).unwrap().insert(b"\xff", ["2"]).unwrap();
    assert!(matches!(function.build(), Err(Error::KeyNotUtf8 { row: 1, .. })));
    assert!(function.byte_keys().build().is_ok());
}
