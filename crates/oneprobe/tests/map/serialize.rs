//! serde's traits.

use oneprobe::{HashMap, HashSet};
use serde::Deserialize;
use serde::de::IntoDeserializer;
use serde::de::value::{Error, MapDeserializer, SeqDeserializer};

#[test]
fn json_has_the_shapes_and_errors_of_std() {
    type Ours<'a> = HashMap<&'a str, HashSet<u8>>;
    type Std<'a> = std::collections::HashMap<&'a str, std::collections::HashSet<u8>>;
    for json in [r#"{"oak":[1],"oak":[2,2]}"#, "{}", "[]", r#"{"oak":{}}"#, r#"{"oak":[1"#] {
        let ours = serde_json::from_str::<Ours>(json).and_then(|map| serde_json::to_string(&map));
        let std = serde_json::from_str::<Std>(json).and_then(|map| serde_json::to_string(&map));
        assert_eq!(format!("{ours:?}"), format!("{std:?}"));
    }
}

#[test]
fn a_map_is_a_deserializer() {
    let map: HashMap<u32, HashSet<u32>> = (0..50).map(|n| (n, (0..n).collect())).collect();
    assert_eq!(Deserialize::deserialize(map.clone().into_deserializer()), Ok::<_, Error>(map));
}

#[test]
fn a_stated_length_is_not_trusted() {
    struct Boastful<T>(Option<T>);
    impl<T> Iterator for Boastful<T> {
        type Item = T;

        fn next(&mut self) -> Option<T> {
            self.0.take()
        }

        fn size_hint(&self) -> (usize, Option<usize>) {
            (usize::MAX / 2, Some(usize::MAX / 2))
        }
    }

    let map = HashMap::<u8, u8>::deserialize(MapDeserializer::<_, Error>::new(Boastful(Some((
        1u8, 2u8,
    )))));
    let set = HashSet::<()>::deserialize(SeqDeserializer::<_, Error>::new(Boastful(Some(()))));
    assert_eq!((map, set), (Ok(HashMap::from([(1, 2)])), Ok(HashSet::from([()]))));
}
