//! Static perfect hashing: draw functions until the keys do not collide.

use std::borrow::Borrow;
use std::hash::Hash;

use crate::event::key_in;
use crate::hash::{Family, Function};
use crate::sizing::allocate;
use crate::{Dictionary, Error, Event, InsertError, Slot};

/// With a universal family each draw succeeds with chance 1/2 or more, so this many do not all fail.
const MOST_DRAWS: u64 = 100;

/// A table in which a look-up reads one bucket and one slot.
///
/// A bucket of `L` keys has `L²` slots, or the next number that the family allows, and a function
/// under which they do not collide. A lone key needs no function.
///
/// It is static: inserting a new key builds the whole table again.
///
/// ```
/// use oneprobe_classic::hash::CarterWegman;
/// use oneprobe_classic::{Dictionary, StaticTable};
///
/// let squares = StaticTable::fks((0..1000).map(|n| (n * n, n)), CarterWegman::new(1)?, 42)?;
/// assert_eq!(squares.get(&144), Some(&12));
/// assert!(squares.slot_count() <= 4000 && squares.draws().first_level >= 1);
/// # Ok::<(), oneprobe_classic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct StaticTable<K, V, F> {
    source: Source<F>,
    has_two_levels: bool,
    /// Without it there is one bucket.
    first_level: Option<Function<F>>,
    buckets: Vec<Bucket<F>>,
    slots: Vec<Option<(K, V)>>,
    len: usize,
    draws: Draws,
}

#[derive(Clone, Debug)]
struct Bucket<F> {
    function: Option<Function<F>>,
    slots: std::ops::Range<usize>,
}

/// How many functions the last build of a [`StaticTable`] drew, those that it kept included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Draws {
    /// To spread the keys over the buckets. The `n²` table has no such level.
    pub first_level: u64,
    /// To part the keys within the buckets, all together.
    pub second_level: u64,
}

#[derive(Clone, Debug)]
struct Source<F> {
    family: F,
    seed: u64,
}

impl<F: Family> Source<F> {
    /// Draws functions with at least `slots` slots until one is good, and counts them.
    fn draw_until(
        &mut self,
        slots: u64,
        draws: &mut u64,
        is_good: impl Fn(&Function<F>) -> bool,
    ) -> Result<Function<F>, Error> {
        let family = self.family.resized(slots)?;
        let limit = if family.parameters().is_empty() { 1 } else { MOST_DRAWS };
        let candidates = (0..limit).map(|_| {
            *draws += 1;
            self.seed = self.seed.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
            family.draw(self.seed)
        });
        { candidates }.find(is_good).ok_or(Error::Inseparable { draws: limit })
    }
}

/// The sum of the squared numbers of keys in each slot. It equals their number if none collide.
fn squared_sizes<K: Hash>(keys: &[&K], function: &Function<impl Family>) -> u128 {
    let mut slots: Vec<u64> = keys.iter().map(|key| function.hash(key)).collect();
    slots.sort_unstable();
    slots.chunk_by(u64::eq).map(|together| (together.len() as u128).pow(2)).sum()
}

impl<K: Hash + Ord, V, F: Family> StaticTable<K, V, F> {
    /// One bucket of `n²` slots. `family` is resized to that, whatever slots it has.
    ///
    /// # Errors
    ///
    /// If two keys are equal, the family cannot part the keys, or there is no memory.
    pub fn square(
        entries: impl IntoIterator<Item = (K, V)>,
        family: F,
        seed: u64,
    ) -> Result<Self, Error> {
        Self::build(entries.into_iter().collect(), Source { family, seed }, false)
    }

    /// The table of Fredman, Komlós and Szemerédi: `n` buckets, drawn again while their squared
    /// sizes add up to more than `4n`.
    ///
    /// # Errors
    ///
    /// As [`square`](Self::square).
    pub fn fks(
        entries: impl IntoIterator<Item = (K, V)>,
        family: F,
        seed: u64,
    ) -> Result<Self, Error> {
        Self::build(entries.into_iter().collect(), Source { family, seed }, true)
    }

    /// The functions that it took.
    pub fn draws(&self) -> Draws {
        self.draws
    }

    /// The slots of all the buckets together.
    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// The slots of each bucket. An [`Event`] numbers them on through all the buckets.
    pub fn buckets(
        &self,
    ) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = Slot<&K>>> {
        self.buckets.iter().map(|bucket| self.slots[bucket.slots.clone()].iter().map(key_in))
    }

    fn build(entries: Vec<(K, V)>, source: Source<F>, has_two_levels: bool) -> Result<Self, Error> {
        let mut sorted: Vec<(&K, usize)> = entries.iter().map(|(key, _)| key).zip(0..).collect();
        sorted.sort_unstable();
        if let Some(&[(_, first), (_, second)]) = sorted.array_windows().find(|[a, b]| a.0 == b.0) {
            return Err(Error::DuplicateKey { first, second });
        }
        let keys = sorted.into_iter().map(|(key, _)| key).collect();
        let mut table = Self::laid_out_for(keys, source, has_two_levels)?;
        entries.into_iter().for_each(|entry| table.store(entry, |_| {}));
        Ok(table)
    }

    /// An empty table in which each of `keys` has a slot of its own.
    fn laid_out_for(
        keys: Vec<&K>,
        mut source: Source<F>,
        has_two_levels: bool,
    ) -> Result<Self, Error> {
        let (mut draws, count) = (Draws::default(), keys.len() as u64);
        let (first_level, groups) = if has_two_levels && count > 1 {
            let is_even = |function: &_| squared_sizes(&keys, function) <= 4 * u128::from(count);
            let function = source.draw_until(count, &mut draws.first_level, is_even)?;
            let mut groups = allocate(function.family().slots(), Vec::new)?;
            keys.iter().for_each(|&key| groups[function.hash(key) as usize].push(key));
            (Some(function), groups)
        } else {
            (None, vec![keys])
        };

        let (mut buckets, mut end) = (Vec::with_capacity(groups.len()), 0u64);
        for keys in groups {
            let size = keys.len() as u64;
            let is_perfect = |function: &_| squared_sizes(&keys, function) == u128::from(size);
            let draw =
                || source.draw_until(size.saturating_pow(2), &mut draws.second_level, is_perfect);
            let function = (size > 1).then(draw).transpose()?;
            let start = end;
            end =
                end.saturating_add(function.as_ref().map_or(size, |drawn| drawn.family().slots()));
            buckets.push(Bucket { function, slots: start as usize..end as usize });
        }
        let slots = allocate(end, || None)?;
        Ok(Self { source, has_two_levels, first_level, buckets, slots, len: 0, draws })
    }

    /// The only slot that can have `key`. An empty bucket has none.
    fn slot_for<Q: Hash + ?Sized>(
        &self,
        key: &Q,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Option<usize> {
        let hash =
            |function: &Option<Function<F>>| function.as_ref().map_or(0, |f| f.hash(key) as usize);
        let bucket = hash(&self.first_level);
        if self.has_two_levels {
            observe(Event::Bucket(bucket));
        }
        let Bucket { function, slots } = &self.buckets[bucket];
        slots.clone().nth(hash(function))
    }

    fn search<Q: Hash + Eq + ?Sized>(
        &self,
        key: &Q,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let slot = self.slot_for(key, &mut observe)?;
        let stored = key_in(&self.slots[slot]);
        observe(Event::Probe(slot, stored));
        (stored.full()?.borrow() == key).then_some(slot)
    }

    fn store(&mut self, entry: (K, V), mut observe: impl FnMut(Event<'_, K>)) {
        let slot = self.slot_for(&entry.0, |_| {}).expect("the table was laid out for this key");
        observe(Event::Store(slot));
        self.slots[slot] = Some(entry);
        self.len += 1;
    }
}

impl<K: Hash + Ord, V, F: Family> Dictionary<K, V> for StaticTable<K, V, F> {
    fn len(&self) -> usize {
        self.len
    }

    fn iter<'a>(&'a self) -> impl Iterator<Item = (&'a K, &'a V)>
    where
        (K, V): 'a,
    {
        self.slots.iter().flatten().map(|(key, value)| (key, value))
    }

    fn insert_observed(
        &mut self,
        key: K,
        value: V,
        mut observe: impl FnMut(Event<'_, K>),
    ) -> Result<Option<V>, InsertError<K, V>> {
        if let Some((_, stored)) =
            self.search(&key, &mut observe).and_then(|slot| self.slots[slot].as_mut())
        {
            return Ok(Some(std::mem::replace(stored, value)));
        }
        let keys = self.iter().map(|(key, _)| key).chain([&key]).collect();
        let old = match Self::laid_out_for(keys, self.source.clone(), self.has_two_levels) {
            Ok(new) => std::mem::replace(self, new),
            Err(cause) => return Err(InsertError { key, value, cause }),
        };
        old.slots.into_iter().flatten().for_each(|entry| self.store(entry, |_| {}));
        observe(Event::Rebuild(self.slots.len()));
        self.store((key, value), observe);
        Ok(None)
    }

    fn get_observed<'a, Q: Hash + Ord + ?Sized>(
        &'a self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Option<&'a V>
    where
        K: Borrow<Q> + 'a,
    {
        self.slots[self.search(key, observe)?].as_ref().map(|(_, value)| value)
    }

    fn remove_observed<Q: Hash + Ord + ?Sized>(
        &mut self,
        key: &Q,
        observe: impl FnMut(Event<'_, K>),
    ) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let slot = self.search(key, observe)?;
        self.len -= 1;
        self.slots[slot].take().map(|(_, value)| value)
    }
}
