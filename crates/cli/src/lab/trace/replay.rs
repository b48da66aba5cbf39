//! Runs the operations on a real dictionary, and notes what its observer reports.

use oneprobe_classic::{Error, Event};

use super::operation::{Key, Operation, Verb};
use super::picture::{Picture, Subject};

/// A larger table is pictured only at the end.
const MOST_SLOTS_A_STEP: usize = 32;

pub(super) struct Trace<'a> {
    pub(super) steps: Vec<Step<'a>>,
    pub(super) end: Picture,
    pub(super) costs: Vec<(&'static str, u64)>,
}

pub(super) struct Step<'a> {
    pub(super) operation: &'a Operation,
    pub(super) bucket: Option<usize>,
    pub(super) slots: Vec<usize>,
    pub(super) nodes: Vec<Key>,
    pub(super) stored_in: Option<usize>,
    /// Shifts, rotations and rebuilds, in words.
    pub(super) effects: Vec<String>,
    /// Whether the key was there, or why it could not be inserted.
    was_present: Result<bool, Error>,
    pub(super) picture: Option<Picture>,
    pub(super) has_rebuilt: bool,
}

impl Step<'_> {
    fn note(&mut self, event: Event<'_, Key>) {
        match event {
            Event::Bucket(bucket) => self.bucket = Some(bucket),
            Event::Probe(slot, _) => self.slots.push(slot),
            Event::Node(key) => self.nodes.push(key.clone()),
            Event::Store(slot) => self.stored_in = Some(slot),
            Event::Shift { from, to } => self.effects.push(format!("slot {from} shifts to {to}")),
            Event::Rebuild(slots) => {
                self.has_rebuilt = true;
                self.effects.push(format!(
                    "rebuilt with {}",
                    crate::terminal::counted(slots as u64, "slot")
                ));
            }
            Event::RotateLeft(key) => self.effects.push(format!("left rotation at {key}")),
            Event::RotateRight(key) => self.effects.push(format!("right rotation at {key}")),
            _ => {}
        }
    }

    pub(super) fn probes(&self) -> usize {
        self.slots.len() + self.nodes.len()
    }

    pub(super) fn was_found(&self) -> bool {
        self.was_present == Ok(true)
    }

    pub(super) fn refusal(&self) -> Option<&Error> {
        self.was_present.as_ref().err()
    }

    pub(super) fn result(&self) -> &'static str {
        match (self.operation.verb, &self.was_present) {
            (_, Err(Error::Overflow { .. })) => "overflow",
            (_, Err(_)) => "refused",
            (Verb::Insert, Ok(true)) => "already there",
            (Verb::Insert, Ok(false)) => "inserted",
            (Verb::Delete, Ok(true)) => "deleted",
            (Verb::Search, Ok(true)) => "found",
            (_, Ok(false)) => "absent",
        }
    }
}

pub(super) fn replay(mut subject: impl Subject, operations: &[Operation]) -> Trace<'_> {
    let perform = |operation| {
        let mut step = Step {
            operation,
            bucket: None,
            slots: Vec::new(),
            nodes: Vec::new(),
            stored_in: None,
            effects: Vec::new(),
            was_present: Ok(false),
            picture: None,
            has_rebuilt: false,
        };
        let (Operation { verb, key }, note) = (operation, |event: Event<'_, Key>| step.note(event));
        step.was_present = match verb {
            Verb::Insert => subject
                .insert_observed(key.clone(), (), note)
                .map(|old| old.is_some())
                .map_err(Error::from),
            Verb::Delete => Ok(subject.remove_observed(key, note).is_some()),
            Verb::Search => Ok(subject.get_observed(key, note).is_some()),
        };
        Step { picture: subject.picture(MOST_SLOTS_A_STEP), ..step }
    };
    let steps = operations.iter().map(perform).collect();
    let end = subject.picture(usize::MAX).expect("nothing is larger than that");
    Trace { steps, end, costs: subject.costs() }
}
