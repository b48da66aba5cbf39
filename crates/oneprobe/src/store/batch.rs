//! Batched look-ups: straight into one file, or folded and routed to shards.

use alloc::boxed::Box;

use either::Either;

use super::fold::Folded;
use super::lookup::{Found, Progress, View};
use crate::pipeline::{Pipeline, Steps};

const GROUP: usize = 12;

/// With the file that was searched.
pub(super) type Answer<'a> = (Found<'a>, &'a [u8]);

enum Batch<Direct, Routed> {
    Direct(Direct),
    /// Boxed, because its keys would make every batch larger.
    Routed(Box<Routed>),
}

#[inline(always)]
pub(super) fn find_many<'a>(
    keys: impl Iterator<Item: AsRef<[u8]>>,
    direct: Option<View<'a>>,
    view_of: impl Fn(&[u8]) -> View<'a>,
    ignore_case: bool,
) -> impl Iterator<Item = Answer<'a>> {
    let Some(view) = direct else {
        let keys = keys.map(move |key| match ignore_case {
            true => Either::Left(Folded::new(key.as_ref())),
            false => Either::Right(key),
        });
        return Batch::Routed(Box::new(Pipeline::<_, _, GROUP>::new(keys, Router(view_of))));
    };
    Batch::Direct(Pipeline::<_, _, GROUP>::new(keys, view).map(move |found| (found, view.file)))
}

/// Takes each key through the steps of its own file.
struct Router<F>(F);

impl<'a, K: AsRef<[u8]>, F: Fn(&[u8]) -> View<'a>> Steps<K> for Router<F> {
    type State = (View<'a>, Progress<'a>);
    type Answer = Answer<'a>;

    fn blank(&self) -> Self::State {
        let view = self.0(&[]);
        (view, Steps::<K>::blank(&view))
    }

    #[inline(always)]
    fn begin(&self, (view, progress): &mut Self::State, key: &K) {
        *view = self.0(key.as_ref());
        view.begin(progress, key);
    }

    #[inline(always)]
    fn second(&self, (view, progress): &mut Self::State, key: &K) {
        view.second(progress, key);
    }

    #[inline(always)]
    fn third(&self, (view, progress): &mut Self::State) {
        Steps::<K>::third(view, progress);
    }

    #[inline(always)]
    fn finish(&self, (view, progress): &Self::State, key: &K) -> Answer<'a> {
        (view.finish(progress, key), view.file)
    }
}

impl<Direct: Iterator, Routed: Iterator<Item = Direct::Item>> Iterator for Batch<Direct, Routed> {
    type Item = Direct::Item;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Direct(answers) => answers.next(),
            Self::Routed(answers) => answers.next(),
        }
    }

    #[inline(always)]
    fn fold<T, F: FnMut(T, Self::Item) -> T>(self, folded: T, fold: F) -> T {
        match self {
            Self::Direct(answers) => answers.fold(folded, fold),
            Self::Routed(answers) => (*answers).fold(folded, fold),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match self {
            Self::Direct(answers) => answers.size_hint(),
            Self::Routed(answers) => answers.size_hint(),
        }
    }
}
