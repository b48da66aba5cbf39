//! Variance, auto traits and the drop check. Most of this is checked by compiling.

use std::cell::Cell;
use std::marker::PhantomPinned;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::MutexGuard;

use super::hash_map::RandomState;
use super::{HashMap, HashSet, hash_map, hash_set};

#[allow(dead_code, reason = "its users are only compiled")]
type Long = &'static str;

macro_rules! covariant {
    ($short:lifetime: $($from:ty => $to:ty;)+) => {$(
        const _: () = {
            fn _shorten<$short>(value: $from) -> $to {
                value
            }
        };
    )+};
}

covariant! { 'a:
    HashMap<Long, Long> => HashMap<&'a str, &'a str>;
    HashMap<u8, u8, Long> => HashMap<u8, u8, &'a str>;
    HashSet<Long> => HashSet<&'a str>;
    hash_map::Iter<'static, Long, Long> => hash_map::Iter<'a, &'a str, &'a str>;
    hash_map::IterMut<'static, Long, u8> => hash_map::IterMut<'a, &'a str, u8>;
    hash_map::Keys<'static, Long, Long> => hash_map::Keys<'a, &'a str, &'a str>;
    hash_map::Values<'static, Long, Long> => hash_map::Values<'a, &'a str, &'a str>;
    hash_map::ValuesMut<'static, Long, u8> => hash_map::ValuesMut<'a, &'a str, u8>;
    hash_map::IntoIter<Long, Long> => hash_map::IntoIter<&'a str, &'a str>;
    hash_map::IntoKeys<Long, Long> => hash_map::IntoKeys<&'a str, &'a str>;
    hash_map::IntoValues<Long, Long> => hash_map::IntoValues<&'a str, &'a str>;
    hash_map::Drain<'static, Long, Long> => hash_map::Drain<'a, &'a str, &'a str>;
    hash_set::Iter<'static, Long> => hash_set::Iter<'a, &'a str>;
    hash_set::IntoIter<Long> => hash_set::IntoIter<&'a str>;
    hash_set::Drain<'static, Long> => hash_set::Drain<'a, &'a str>;
    hash_set::Union<'static, Long, RandomState> => hash_set::Union<'a, &'a str, RandomState>;
    hash_set::Intersection<'static, Long, ()> => hash_set::Intersection<'a, &'a str, ()>;
    hash_set::Difference<'static, Long, ()> => hash_set::Difference<'a, &'a str, ()>;
    hash_set::SymmetricDifference<'static, Long, ()> => hash_set::SymmetricDifference<'a, &'a str, ()>;
}

/// Whether a type has a trait: an inherent constant hides that of a trait, if its bounds hold.
macro_rules! has {
    ($type:ty: $trait:path) => {{
        struct Probe<T>(T);
        #[allow(dead_code)]
        trait Fallback {
            const HAS: bool = false;
        }
        impl<T> Fallback for Probe<T> {}
        #[allow(dead_code)]
        impl<T: $trait> Probe<T> {
            const HAS: bool = true;
        }
        <Probe<$type>>::HAS
    }};
}

/// Compares each type with std's of that name, for parameters that lack one trait or another.
macro_rules! same_auto_traits {
    ($($module:ident::$name:ident<$($argument:tt),+>)+) => {$(
        same_auto_traits!(@each $module::$name<$($argument),+>);
    )+};
    (@each $module:ident::$name:ident<$($argument:tt),+>) => {
        same_auto_traits!(@with u8, u8: $module::$name<$($argument),+>);
        same_auto_traits!(@with Cell<u8>, u8: $module::$name<$($argument),+>);
        same_auto_traits!(@with u8, Cell<u8>: $module::$name<$($argument),+>);
        same_auto_traits!(@with MutexGuard<'static, u8>, u8: $module::$name<$($argument),+>);
        same_auto_traits!(@with u8, MutexGuard<'static, u8>: $module::$name<$($argument),+>);
        same_auto_traits!(@with PhantomPinned, &'static mut u8: $module::$name<$($argument),+>);
    };
    (@with $key:ty, $value:ty: $module:ident::$name:ident<$($argument:tt),+>) => {{
        type K = $key;
        #[allow(dead_code)]
        type V = $value;
        type Ours = $module::$name<$($argument),+>;
        type Std = std::collections::$module::$name<$($argument),+>;
        let name = std::any::type_name::<Ours>();
        assert_eq!(has!(Ours: Send), has!(Std: Send), "Send for {name}");
        assert_eq!(has!(Ours: Sync), has!(Std: Sync), "Sync for {name}");
        // These promise nothing to unsafe code, so ours may have them more often.
        assert!(has!(Ours: Unpin) >= has!(Std: Unpin), "Unpin for {name}");
        assert!(has!(Ours: UnwindSafe) >= has!(Std: UnwindSafe), "UnwindSafe for {name}");
        assert!(has!(Ours: RefUnwindSafe) >= has!(Std: RefUnwindSafe), "RefUnwindSafe for {name}");
    }};
}

#[test]
fn auto_traits_are_those_of_std() {
    const { assert!(has!(Cell<u8>: Send) && !has!(Cell<u8>: Sync)) };
    same_auto_traits! {
        hash_map::HashMap<K, V> hash_map::HashMap<u8, K, V>
        hash_map::Iter<'static, K, V> hash_map::IterMut<'static, K, V>
        hash_map::Keys<'static, K, V> hash_map::Values<'static, K, V>
        hash_map::ValuesMut<'static, K, V> hash_map::Drain<'static, K, V>
        hash_map::IntoIter<K, V> hash_map::IntoKeys<K, V> hash_map::IntoValues<K, V>
        hash_map::ExtractIf<'static, K, V, u8> hash_map::ExtractIf<'static, u8, K, V>
        hash_map::Entry<'static, K, V> hash_map::OccupiedEntry<'static, K, V>
        hash_map::VacantEntry<'static, K, V>
        hash_set::HashSet<K, V> hash_set::Iter<'static, K> hash_set::IntoIter<K>
        hash_set::Drain<'static, K> hash_set::ExtractIf<'static, K, V>
        hash_set::Union<'static, K, V> hash_set::Intersection<'static, K, V>
        hash_set::Difference<'static, K, V> hash_set::SymmetricDifference<'static, K, V>
    }
}

#[test]
#[allow(clippy::needless_late_init)]
fn what_is_borrowed_may_be_dropped_first() {
    let (mut map, mut set, rest);
    let text = String::from("oak ash");
    (map, set) = (HashMap::new(), HashSet::new());
    for word in text.split(' ') {
        map.insert(word, vec![word]);
        set.insert(word);
    }
    rest = map.clone().into_iter();
    assert_eq!((map.len(), set.len(), rest.len()), (2, 2, 2));
}

#[test]
fn a_map_can_hold_itself_and_is_as_small_as_std() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Trie(HashMap<char, Trie>);

    let mut root = Trie::default();
    "oak".chars().fold(&mut root, |node, letter| node.0.entry(letter).or_default());
    assert_eq!(root.clone().0[&'o'].0[&'a'].0[&'k'], Trie::default());
    assert!(size_of::<Option<Trie>>() <= size_of::<std::collections::HashMap<u8, u8>>());
}
