//! Each operation is run with a panic at its first call of user code, then its second, and so on.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use oneprobe::HashMap;
use oneprobe::hash::FixedState;

#[derive(Clone, Copy, PartialEq)]
enum Call {
    Hash,
    Eq,
    Clone,
    Drop,
}

thread_local! {
    /// The call that is to panic, and how many of its kind pass first.
    static FUSE: Cell<Option<(Call, u32)>> = const { Cell::new(None) };
    static SERIALS: Cell<u64> = const { Cell::new(0) };
    static ALIVE: RefCell<BTreeSet<u64>> = const { RefCell::new(BTreeSet::new()) };
}

fn burn(call: Call) {
    if let Some((armed, left)) = FUSE.get()
        && armed == call
    {
        FUSE.set(left.checked_sub(1).map(|left| (call, left)));
        if left == 0 {
            // Unlike `panic!`, this prints nothing.
            resume_unwind(Box::new(()));
        }
    }
}

struct Key {
    number: u32,
    serial: u64,
}

/// Keys from here up have one hash, so that they cause reseeding.
const COLLIDING: u32 = 1 << 20;

fn key(number: u32) -> Key {
    let serial = SERIALS.replace(SERIALS.get() + 1);
    ALIVE.with_borrow_mut(|alive| alive.insert(serial));
    Key { number, serial }
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        burn(Call::Hash);
        hasher.write_u32(self.number.min(COLLIDING));
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        burn(Call::Eq);
        self.number == other.number
    }
}

impl Eq for Key {}

impl Clone for Key {
    fn clone(&self) -> Self {
        burn(Call::Clone);
        key(self.number)
    }
}

impl Drop for Key {
    fn drop(&mut self) {
        assert!(ALIVE.with_borrow_mut(|alive| alive.remove(&self.serial)), "dropped twice");
        burn(Call::Drop);
    }
}

type Map = HashMap<Key, u32, FixedState>;

const LEN: u32 = 50;

fn filled(numbers: impl Iterator<Item = u32>) -> Map {
    let mut map = Map::default();
    add(&mut map, numbers);
    map
}

fn add(map: &mut Map, numbers: impl Iterator<Item = u32>) {
    for number in numbers {
        map.insert(key(number), number);
    }
}

fn assert_valid(map: &Map) {
    let numbers: BTreeSet<u32> = map.keys().map(|key| key.number).collect();
    assert_eq!(numbers.len(), map.len());
    for (stored, &value) in map {
        assert!(ALIVE.with_borrow(|alive| alive.contains(&stored.serial)));
        assert_eq!((stored.number, map.get(stored)), (value, Some(&value)));
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Entries {
    AllStay,
    MayGo,
}

fn assert_survives(calls: &[Call], entries: Entries, operation: impl Fn(&mut Map)) {
    for &call in calls {
        // Every one of the first calls, then ever fewer.
        let fuses = std::iter::successors(Some(0), |passing| Some(passing + 1 + passing / 64));
        let panics = |&passing: &u32| {
            let mut map = filled(0..LEN);
            FUSE.set(Some((call, passing)));
            let outcome = catch_unwind(AssertUnwindSafe(|| operation(&mut map)));
            assert_eq!(outcome.is_err(), FUSE.take().is_none());
            assert!(outcome.as_ref().err().is_none_or(|payload| payload.is::<()>()));
            assert_valid(&map);
            assert!(entries == Entries::MayGo || (0..LEN).all(|n| map.contains_key(&key(n))));
            add(&mut map, 1000..1040);
            assert_valid(&map);
            drop(map);
            // As with std, a panic in a drop may leak other entries.
            assert!(ALIVE.take().is_empty() || call == Call::Drop, "entries leaked");
            outcome.is_err()
        };
        assert!(fuses.take_while(panics).count() > 0, "the operation never makes that call");
    }
}

#[test]
fn during_inserts_and_growth() {
    let calls = [Call::Hash, Call::Eq, Call::Drop];
    assert_survives(&calls, Entries::AllStay, |map| add(map, 40..130));
    assert_survives(&calls, Entries::AllStay, |map| map.extend((40..130).map(|n| (key(n), n))));
    assert_survives(&[Call::Hash, Call::Eq, Call::Clone], Entries::AllStay, |map| {
        (40..70).for_each(|n| *map.entry_ref(&key(n)).or_default() = n);
    });
}

#[test]
fn during_batched_inserts() {
    assert_survives(&[Call::Hash, Call::Eq, Call::Clone, Call::Drop], Entries::AllStay, |map| {
        map.reserve(20_000);
        map.extend((40..110).map(|n| (key(n).clone(), n)));
    });
}

#[cfg(feature = "std")]
#[test]
fn a_batch_keeps_the_keys_before_the_one_whose_hash_panics() {
    let mut map = Map::with_capacity_and_hasher(20_000, FixedState::default());
    FUSE.set(Some((Call::Hash, 20)));
    assert!(catch_unwind(AssertUnwindSafe(|| map.extend((0..30).map(|n| (key(n), n))))).is_err());
    assert_eq!(map.len(), 20);
}

#[test]
fn during_resizing() {
    assert_survives(&[Call::Hash], Entries::AllStay, |map| {
        map.reserve(1000);
        map.shrink_to_fit();
    });
}

#[test]
fn during_reseeding_and_tidying() {
    assert_survives(&[Call::Hash], Entries::AllStay, |map| {
        map.reserve(1000);
        add(map, COLLIDING..COLLIDING + 130);
    });
    assert_survives(&[Call::Hash], Entries::AllStay, |map| {
        for number in 100..400 {
            add(map, number..=number);
            map.remove(&key(number - 3));
        }
    });
}

#[test]
fn during_cloning() {
    assert_survives(&[Call::Clone, Call::Drop], Entries::AllStay, |map| drop(map.clone()));
    for len in [LEN, 2 * LEN] {
        assert_survives(&[Call::Clone], Entries::MayGo, |map| map.clone_from(&filled(7..7 + len)));
        assert_survives(&[Call::Drop], Entries::MayGo, |map| map.clone_from(&filled(7..7 + len)));
    }
}

#[test]
fn during_removal() {
    assert_survives(&[Call::Drop], Entries::MayGo, Map::clear);
    assert_survives(&[Call::Drop], Entries::MayGo, |map| drop(map.drain().nth(9)));
    assert_survives(&[Call::Drop], Entries::MayGo, |map| {
        std::mem::take(map).into_values().nth(9);
    });
    assert_survives(&[Call::Eq, Call::Drop], Entries::MayGo, |map| {
        map.retain(|stored, &mut value| *stored == key(value & !1));
    });
}

#[test]
fn a_leaked_drain_leaves_what_it_has_not_yielded() {
    let mut map = filled(0..LEN);
    let mut drain = map.drain();
    drain.nth(9);
    std::mem::forget(drain);
    assert_valid(&map);
    assert_eq!(map.len(), 40);
    drop(map);
    assert!(ALIVE.take().is_empty());
}
