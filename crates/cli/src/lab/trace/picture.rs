//! What a table or a tree holds at one moment.

use std::fmt::{self, Display, Formatter};

use oneprobe_classic::{
    ChainedTable, Dictionary, DirectTable, MultiTable, OpenTable, Order, SearchTree, Slot,
    StaticTable,
};
use serde_json::{Value, json};

use super::operation::Key;
use crate::lab::hashes::AnyFamily;
use crate::lab::joined;

#[derive(PartialEq)]
pub(super) enum Content {
    Free,
    Deleted,
    Key(Key),
    /// A chain, or the slots of a bucket.
    List(Vec<Content>),
}

impl Content {
    fn of(slot: Slot<&Key>) -> Self {
        match slot {
            Slot::Free => Self::Free,
            Slot::Deleted => Self::Deleted,
            Slot::Full(key) => Self::Key(key.clone()),
        }
    }

    fn list<'a>(slots: impl Iterator<Item = Slot<&'a Key>>) -> Self {
        let list = Vec::from_iter(slots.map(Self::of));
        if list.is_empty() { Self::Free } else { Self::List(list) }
    }

    pub(super) fn to_json(&self) -> Value {
        match self {
            Self::Free => Value::Null,
            Self::Deleted => json!({"deleted": true}),
            Self::Key(key) => key.to_json(),
            Self::List(list) => list.iter().map(Self::to_json).collect(),
        }
    }
}

impl Display for Content {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Free => f.write_str("_"),
            Self::Deleted => f.write_str("†"),
            Self::Key(key) => key.fmt(f),
            Self::List(list) => write!(f, "[{}]", joined(list, " ")),
        }
    }
}

pub(super) enum Picture {
    Slots(Vec<Content>),
    /// The keys in order with their depths, and then in pre-order and post-order.
    Tree(Vec<(Key, usize)>, [Vec<Key>; 2]),
}

/// A dictionary that can be traced.
pub(super) trait Subject: Dictionary<Key, ()> {
    /// The parts of the picture, if there are at most `most`.
    fn picture(&self, most: usize) -> Option<Picture>;

    /// What it took to build, for a table that says so.
    fn costs(&self) -> Vec<(&'static str, u64)> {
        Vec::new()
    }
}

fn slots(contents: impl ExactSizeIterator<Item = Content>, most: usize) -> Option<Picture> {
    (contents.len() <= most).then(|| Picture::Slots(contents.collect()))
}

impl Subject for OpenTable<Key, (), AnyFamily> {
    fn picture(&self, most: usize) -> Option<Picture> {
        slots(self.slots().map(Content::of), most)
    }
}

impl Subject for DirectTable<Key, ()> {
    fn picture(&self, most: usize) -> Option<Picture> {
        slots(self.slots().map(Content::of), most)
    }
}

impl Subject for ChainedTable<Key, (), AnyFamily> {
    fn picture(&self, most: usize) -> Option<Picture> {
        slots(self.chains().map(|chain| Content::list(chain.map(Slot::Full))), most)
    }
}

impl Subject for MultiTable<Key, ()> {
    fn picture(&self, most: usize) -> Option<Picture> {
        slots(self.lists().map(|list| Content::list(list.map(Slot::Full))), most)
    }
}

impl Subject for StaticTable<Key, (), AnyFamily> {
    fn picture(&self, most: usize) -> Option<Picture> {
        match self.buckets().len() {
            _ if self.slot_count() > most.saturating_mul(4) => None,
            1 => slots(self.buckets().next()?.map(Content::of), most),
            _ => slots(self.buckets().map(Content::list), most),
        }
    }

    fn costs(&self) -> Vec<(&'static str, u64)> {
        vec![
            ("buckets", self.buckets().len() as u64),
            ("space", self.slot_count() as u64),
            ("first_level_draws", self.draws().first_level),
            ("second_level_draws", self.draws().second_level),
        ]
    }
}

impl Subject for SearchTree<Key, ()> {
    fn picture(&self, most: usize) -> Option<Picture> {
        let walk = |order| self.walk(order).map(|(key, ())| key.clone()).collect();
        let depths = || self.depths().map(|(key, depth)| (key.clone(), depth)).collect();
        (self.len() <= most).then(|| Picture::Tree(depths(), [Order::Pre, Order::Post].map(walk)))
    }
}
