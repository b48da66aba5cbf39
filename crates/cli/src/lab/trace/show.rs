//! A trace as tables, plots and JSON.

use serde_json::{Value, json};

use super::operation::Key;
use super::picture::{Content, Picture};
use super::replay::{Step, Trace};
use crate::lab::joined;
use crate::lab::report::{Cell, Plot, Report, Table};

const SHOWN_PROBES: usize = 24;

pub(super) fn report(title: &str, trace: &Trace) -> Report {
    let mut report = Report::new(title);
    let mut steps = Table::new(["step", "operation", "examined", "probes", "result"]);
    for (step, number) in trace.steps.iter().zip(1..) {
        steps.plain_row([
            format!("{number}"),
            step.operation.to_string(),
            examined(step),
            step.probes().to_string(),
            result(step),
        ]);
    }
    report.table(steps);
    match &trace.end {
        Picture::Slots(slots) => add_slots(&mut report, trace, slots),
        Picture::Tree(nodes, walks) => add_tree(&mut report, trace, nodes, walks),
    }
    if !trace.costs.is_empty() {
        let costs =
            trace.costs.iter().map(|(name, cost)| format!("{} {cost}", name.replace('_', " ")));
        report.paragraph(format!(
            "The last build: {}. Slots are numbered on through the buckets.",
            joined(costs, ", ")
        ));
    }
    let heights = trace.steps.iter().map(Step::probes).collect();
    report.plot(Plot::Bars {
        title: "The cost of each step".into(),
        axes: ["step", "probes"],
        first: 1,
        heights,
    });
    report
}

fn examined(step: &Step) -> String {
    let list = |name: &str, items: Vec<String>| {
        let (plural, rest) = (
            if items.len() == 1 { "" } else { "s" },
            if items.len() > SHOWN_PROBES { " ..." } else { "" },
        );
        (!items.is_empty()).then(|| {
            format!("{name}{plural} {}{rest}", joined(items.iter().take(SHOWN_PROBES), " "))
        })
    };
    let parts = [
        step.bucket.map(|bucket| format!("bucket {bucket}")),
        list("slot", step.slots.iter().map(usize::to_string).collect()),
        list("node", step.nodes.iter().map(Key::to_string).collect()),
    ];
    joined(parts.into_iter().flatten(), ", ")
}

fn result(step: &Step) -> String {
    let place = step.stored_in.map_or_else(String::new, |slot| format!(" in slot {slot}"));
    joined([format!("{}{place}", step.result())].iter().chain(&step.effects), "; ")
}

fn add_slots(report: &mut Report, trace: &Trace, end: &[Content]) {
    let rows = Vec::from_iter(trace.steps.iter().map_while(|step| match &step.picture {
        Some(Picture::Slots(slots)) => Some((step, slots)),
        _ => None,
    }));
    if let Some(width) = rows.iter().map(|(_, slots)| slots.len()).max() {
        report.heading("The table after each step");
        let mut table =
            Table::new(["after".into()].into_iter().chain((0..width).map(|slot| slot.to_string())));
        for (step, slots) in &rows {
            let is_examined = |slot, content: &Content| match (step.has_rebuilt, content) {
                (true, Content::List(list)) => {
                    list.contains(&Content::Key(step.operation.key.clone()))
                }
                (true, _) => *content == Content::Key(step.operation.key.clone()),
                (false, _) => {
                    step.bucket.map_or(step.slots.contains(&slot), |bucket| bucket == slot)
                }
            };
            let cells = slots
                .iter()
                .enumerate()
                .map(|(slot, content)| Cell::marked_if(is_examined(slot, content), content));
            table.row([Cell::plain(step.operation)].into_iter().chain(cells));
        }
        report.table(table);
        report.paragraph(
            "The marked slots were examined. _ is a free slot, and † the marker of a deletion.",
        );
    }
    if rows.len() < trace.steps.len() {
        report.heading("The slots that are in use at the end");
        let mut table = Table::new(["slot", "content"]);
        for (slot, content) in
            end.iter().enumerate().filter(|(_, content)| **content != Content::Free)
        {
            table.plain_row([slot.to_string(), content.to_string()]);
        }
        report.table(table);
    } else {
        report.paragraph(format!("At the end: {}", joined(end, " ")));
    }
}

/// Such as `20(10 30(_ 40))`.
fn bracketed(nodes: &[(Key, usize)]) -> String {
    match (0..nodes.len()).min_by_key(|&node| nodes[node].1) {
        None => "_".into(),
        Some(_) if nodes.len() == 1 => nodes[0].0.to_string(),
        Some(root) => format!(
            "{}({} {})",
            nodes[root].0,
            bracketed(&nodes[..root]),
            bracketed(&nodes[root + 1..])
        ),
    }
}

fn height(nodes: &[(Key, usize)]) -> usize {
    nodes.iter().map(|(_, depth)| depth + 1).max().unwrap_or(0)
}

fn add_tree(
    report: &mut Report,
    trace: &Trace,
    nodes: &[(Key, usize)],
    [pre, post]: &[Vec<Key>; 2],
) {
    report.heading("The tree after each step, as key(left right)");
    let mut shapes = Table::new(["after", "tree"]);
    for step in &trace.steps {
        if let Some(Picture::Tree(nodes, _)) = &step.picture {
            shapes.plain_row([step.operation.to_string(), bracketed(nodes)]);
        }
    }
    report.table(shapes);
    report.heading(format!("The tree at the end, of height {}", height(nodes)));
    // Its root is at the left, and its largest key at the top.
    report.drawing(
        nodes.iter().rev().map(|(key, depth)| format!("  {}{key}", "    ".repeat(*depth))),
    );
    report.plot(Plot::Tree(nodes.iter().map(|(key, depth)| (key.to_string(), *depth)).collect()));
    let mut walks = Table::new(["walk", "keys"]);
    walks.plain_row(["pre-order", &joined(pre, " ")]);
    walks.plain_row(["in-order", &joined(nodes.iter().map(|(key, _)| key), " ")]);
    walks.plain_row(["post-order", &joined(post, " ")]);
    report.table(walks);
}

fn keys<'a>(keys: impl IntoIterator<Item = &'a Key>) -> Value {
    keys.into_iter().map(Key::to_json).collect()
}

fn slots(picture: &Picture) -> Value {
    match picture {
        Picture::Slots(slots) => slots.iter().map(Content::to_json).collect(),
        Picture::Tree(nodes, _) => keys(nodes.iter().map(|(key, _)| key)),
    }
}

pub(super) fn json(scheme: &str, trace: &Trace) -> Value {
    let step = |step: &Step| {
        json!({
            "operation": step.operation.verb.name(),
            "key": step.operation.key.to_json(),
            "result": step.result(),
            "found": step.was_found(),
            "probes": step.probes(),
            "bucket": step.bucket,
            "examined_slots": step.slots,
            "examined_nodes": keys(&step.nodes),
            "stored_in": step.stored_in,
            "effects": step.effects,
            "slots": step.picture.as_ref().map(slots),
        })
    };
    let mut json = json!({"scheme": scheme, "slots": slots(&trace.end), "steps": Vec::from_iter(trace.steps.iter().map(step))});
    if let Picture::Tree(nodes, [pre, post]) = &trace.end {
        json["depths"] = nodes.iter().map(|(_, depth)| *depth).collect();
        json["height"] = height(nodes).into();
        (json["preorder"], json["inorder"], json["postorder"]) =
            (keys(pre), slots(&trace.end), keys(post));
    }
    trace.costs.iter().for_each(|&(name, cost)| json[name] = cost.into());
    json
}
