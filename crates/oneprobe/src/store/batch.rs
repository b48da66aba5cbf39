//! Batched look-ups, with the keys as they come or folded.

use alloc::boxed::Box;

use super::fold::Folded;
use super::lookup::{Found, View};
use crate::pipeline::Pipeline;

const GROUP: usize = 12;

enum Batch<Exact, Folding> {
    Exact(Exact),
    /// Boxed, because its keys would make every batch larger.
    Folding(Box<Folding>),
}

#[inline(always)]
pub(super) fn find_many(
    view: View<'_>,
    keys: impl Iterator<Item: AsRef<[u8]>>,
    ignore_case: bool,
) -> impl Iterator<Item = Found<'_>> {
    if ignore_case {
        let folded = keys.map(|key| Folded::new(key.as_ref()));
        return Batch::Folding(Box::new(Pipeline::<_, _, GROUP>::new(folded, view)));
    }
    Batch::Exact(Pipeline::<_, _, GROUP>::new(keys, view))
}

impl<Exact: Iterator, Folding: Iterator<Item = Exact::Item>> Iterator for Batch<Exact, Folding> {
    type Item = Exact::Item;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Exact(answers) => answers.next(),
            Self::Folding(answers) => answers.next(),
        }
    }

    #[inline(always)]
    fn fold<T, F: FnMut(T, Self::Item) -> T>(self, folded: T, fold: F) -> T {
        match self {
            Self::Exact(answers) => answers.fold(folded, fold),
            Self::Folding(answers) => (*answers).fold(folded, fold),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match self {
            Self::Exact(answers) => answers.size_hint(),
            Self::Folding(answers) => answers.size_hint(),
        }
    }
}
