//! Reads bytes as operations and runs them on our map and on std's. The fuzzer shares this file.

use std::collections::HashMap as Model;
use std::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};
use std::rc::Rc;

use oneprobe::HashMap;
use oneprobe::hash::{FixedState, RandomState};
use oneprobe::hash_map::Entry;

/// Its `Hash` shows only the bits in `MASK`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key<const MASK: u16>(u16);

impl<const MASK: u16> Hash for Key<MASK> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u16(self.0 & MASK);
    }
}

/// Adds up the bytes, so most keys collide.
#[derive(Default)]
struct Sum(u64);

impl Hasher for Sum {
    fn write(&mut self, bytes: &[u8]) {
        self.0 += bytes.iter().map(|&byte| u64::from(byte % 8)).sum::<u64>();
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// The `Rc` counts the values alive.
type Value = (u32, Rc<()>);

struct Pair<const MASK: u16, S> {
    ours: HashMap<Key<MASK>, Value, S>,
    model: Model<u16, u32>,
    alive: Rc<()>,
    clock: u32,
}

pub(crate) fn run(script: &[u8]) {
    let Some((&[setting, width], operations)) = script.split_first_chunk() else { return };
    let keys = u16::MAX >> (3 + width % 11);
    match setting % 6 {
        0 | 1 => replay::<0xffff, _>(FixedState::with_seed(setting.into()), keys, operations),
        2 => replay::<0xffff, _>(RandomState::new(), keys, operations),
        3 => replay::<0xffff, _>(BuildHasherDefault::<Sum>::new(), keys, operations),
        4 => replay::<0x7, _>(FixedState::default(), keys % 1024, operations),
        _ => replay::<0, _>(RandomState::new(), keys % 256, operations),
    }
}

fn replay<const MASK: u16, S: BuildHasher + Clone>(state: S, keys: u16, operations: &[u8]) {
    let (ours, alive) = (HashMap::with_hasher(state), Rc::new(()));
    let mut pair = Pair::<MASK, S> { ours, model: Model::new(), alive, clock: 0 };
    for &[operation, low, high, count] in operations.as_chunks().0 {
        let key = u16::from_le_bytes([low, high]);
        let run = (0..count.into()).map(|step| key.wrapping_add(step) & keys);
        match operation {
            0..128 => pair.on_key(operation, key & keys),
            128..224 => run.for_each(|key| pair.on_key(operation, key)),
            224..240 => pair.on_many(operation, &run.collect::<Vec<_>>()),
            _ => pair.on_all(operation, key & keys, count.into()),
        }
        assert_eq!(pair.ours.len(), pair.model.len());
        assert_eq!(Rc::strong_count(&pair.alive), pair.model.len() + 1);
        assert!(pair.ours.capacity() >= pair.ours.len());
    }
    pair.compare();
    let taken = pair.ours.into_iter().take(9).map(|(key, value)| (key.0, value.0));
    taken.for_each(|(key, value)| assert_eq!(pair.model.remove(&key), Some(value)));
    assert_eq!(Rc::strong_count(&pair.alive), 1);
}

impl<const MASK: u16, S: BuildHasher + Clone> Pair<MASK, S> {
    fn value(&mut self) -> Value {
        self.clock += 1;
        (self.clock, self.alive.clone())
    }

    fn compare(&self) {
        let seen: Model<_, _> = self.ours.iter().map(|(key, value)| (key.0, value.0)).collect();
        assert_eq!(seen, self.model);
        assert_eq!(self.ours.iter().fold(0, |count, _| count + 1), seen.len());
        seen.iter().for_each(|(&key, &value)| assert_eq!(self.ours[&Key(key)].0, value));
    }

    fn on_key(&mut self, operation: u8, key: u16) {
        let value = self.value();
        let (ours, model, number) = (&mut self.ours, &mut self.model, value.0);
        let (got, wanted) = match operation % 8 {
            0 | 1 => (ours.insert(Key(key), value).map(|old| old.0), model.insert(key, number)),
            2 | 3 => (ours.remove(&Key(key)).map(|old| old.0), model.remove(&key)),
            4 => (ours.get(&Key(key)).map(|value| value.0), model.get(&key).copied()),
            5 => (
                Some(ours.entry_ref(&Key(key)).and_modify(|old| old.0 += 1).or_insert(value).0),
                Some(*model.entry(key).and_modify(|old| *old += 1).or_insert(number)),
            ),
            6 => match ours.entry(Key(key)) {
                Entry::Occupied(entry) => (Some(entry.remove().0), model.remove(&key)),
                Entry::Vacant(_) => (None, model.get(&key).copied()),
            },
            _ => (
                ours.get_mut(&Key(key)).map(|old| std::mem::replace(old, value).0),
                model.get_mut(&key).map(|old| std::mem::replace(old, number)),
            ),
        };
        assert_eq!(got, wanted);
    }

    fn on_many(&mut self, operation: u8, keys: &[u16]) {
        let ours: Vec<_> = keys.iter().map(|&key| Key(key)).collect();
        if operation.is_multiple_of(2) {
            let found = self.ours.get_many(&ours).map(|found| found.map(|value| &value.0));
            assert!(found.eq(keys.iter().map(|key| self.model.get(key))));
        } else {
            let pairs: Vec<_> = ours.into_iter().map(|key| (key, self.value())).collect();
            self.model.extend(pairs.iter().map(|(key, value)| (key.0, value.0)));
            self.ours.extend(pairs);
        }
    }

    fn on_all(&mut self, operation: u8, key: u16, count: usize) {
        let (ours, model) = (&mut self.ours, &mut self.model);
        let mut removed = |(key, value): (Key<MASK>, Value)| {
            assert_eq!(model.remove(&key.0), Some(value.0));
        };
        match operation % 16 {
            0 => {
                ours.clear();
                model.clear();
            }
            1 => {
                ours.drain().take(count).for_each(&mut removed);
                model.clear();
            }
            2 => {
                let mut drain = ours.drain();
                drain.by_ref().take(count).for_each(removed);
                std::mem::forget(drain);
            }
            3 | 4 => ours.extract_if(|other, _| other.0 < key).take(count).for_each(removed),
            5 => {
                ours.retain(|other, _| other.0 % 3 != key % 3);
                model.retain(|other, _| other % 3 != key % 3);
            }
            6 | 7 => {
                ours.reserve(key.into());
                assert!(ours.capacity() >= ours.len() + usize::from(key));
            }
            8 | 9 => ours.shrink_to(count),
            10 | 11 => ours.shrink_to_fit(),
            12 => *ours = ours.clone(),
            13 => {
                let mut other = HashMap::with_capacity_and_hasher(count, ours.hasher().clone());
                other.insert(Key(key), (0, self.alive.clone()));
                other.clone_from(ours);
                *ours = other;
            }
            _ => {
                ours.values_mut().for_each(|value| value.0 += 1);
                model.values_mut().for_each(|value| *value += 1);
            }
        }
        self.compare();
    }
}
