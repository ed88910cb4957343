//! mini-NIL's flowchart and Sunrise's call graph: boxes in a column, with arrows down on the right
//! and up on the left.

use crate::ir::Program;
use crate::ir::flowchart::{Action, Assertion, Flowchart, Label, START};
use crate::source::{Sources, Span};
use serde::Serialize;
use std::collections::{BTreeSet, HashMap};

/// In pixels, as is all else here.
const ROW: i64 = 58;
const HEIGHT: i64 = 32;
const LANE: i64 = 22;
const CHARACTER: i64 = 9;

#[derive(Serialize)]
pub struct Diagram {
    title: &'static str,
    legend: &'static str,
    /// The left edge, the width and the height. The boxes start at 0.
    view: [i64; 3],
    node_size: [i64; 2],
    nodes: Vec<Node>,
    arrows: Vec<Arrow>,
}

#[derive(Serialize)]
struct Node {
    text: String,
    shape: &'static str,
    marked: bool,
    top: i64,
    conditions: Vec<usize>,
}

#[derive(Serialize)]
struct Arrow {
    path: String,
    label: &'static str,
    label_at: [i64; 2],
}

/// From one node to another, by their places.
type Edge = (usize, usize, &'static str);

/// `within` gives the conditions that arise in a stretch of the source.
pub fn flowchart(
    chart: &Flowchart,
    sources: &Sources,
    within: impl Fn(Span) -> Vec<usize>,
) -> Diagram {
    let in_all =
        |clauses: &[Assertion]| Vec::from_iter(clauses.iter().flat_map(|c| within(c.span)));
    let at_label = |label| {
        chart
            .invariants
            .get(&label)
            .map(|clauses| in_all(clauses))
            .unwrap_or_default()
    };
    let is_cut = |label| chart.invariants.contains_key(&label);
    let (mut nodes, mut places) = (
        vec![Node::new("start".to_owned(), "end", false, Vec::new())],
        HashMap::new(),
    );
    for operator in &chart.operators {
        let shape = if matches!(operator.action, Action::If { .. }) {
            "test"
        } else {
            "step"
        };
        let conditions = [within(operator.span), at_label(operator.label)].concat();
        places.insert(operator.label, nodes.len());
        nodes.push(Node::new(
            sources.excerpt(operator.span),
            shape,
            is_cut(operator.label),
            conditions,
        ));
    }
    let targets = chart
        .operators
        .iter()
        .flat_map(|operator| operator.action.targets())
        .chain([START]);
    for label in targets
        .filter(|label| !places.contains_key(label))
        .collect::<BTreeSet<Label>>()
    {
        places.insert(label, nodes.len());
        nodes.push(Node::new(
            format!("{label}: end"),
            "end",
            is_cut(label),
            [at_label(label), in_all(&chart.post)].concat(),
        ));
    }
    let mut edges = vec![(0, places[&START], "")];
    for operator in &chart.operators {
        let sides = match &operator.action {
            Action::If { yes, no, .. } => vec![(yes, "yes"), (no, "no")],
            Action::Assign { next, .. } | Action::Goto(next) => vec![(next, "")],
        };
        for (labels, answer) in sides {
            edges.extend(
                labels
                    .iter()
                    .map(|label| (places[&operator.label], places[label], answer)),
            );
        }
    }
    Diagram::new(
        "Flowchart",
        "A thick frame is a cut point: its label has an invariant.",
        nodes,
        edges,
    )
}

/// `of` gives the conditions of the subprogram of this name.
pub fn call_graph(program: &Program, of: impl Fn(&str) -> Vec<usize>) -> Diagram {
    let mut ids = Vec::from_iter(
        program
            .procedure_ids()
            .filter(|&id| program[id].call_path.is_empty()),
    );
    ids.sort_by_key(|&id| std::cmp::Reverse((Some(id) == program.main, program[id].level)));
    let places: HashMap<_, usize> = ids.iter().copied().zip(0..).collect();
    let nodes = ids.iter().map(|&id| {
        let procedure = &program[id];
        let recurses = procedure
            .calls()
            .any(|call| program[call.callee].level == procedure.level);
        Node::new(
            procedure.name.clone(),
            if Some(id) == program.main {
                "end"
            } else {
                "step"
            },
            recurses,
            of(&procedure.name),
        )
    });
    let calls = ids.iter().flat_map(|id| {
        program[*id]
            .calls()
            .map(|call| (places[id], places[&call.callee], ""))
    });
    let edges = Vec::from_iter(calls.collect::<BTreeSet<Edge>>());
    Diagram::new(
        "Call graph",
        "A thick frame is a recursive procedure.",
        nodes.collect(),
        edges,
    )
}

impl Node {
    fn new(text: String, shape: &'static str, marked: bool, conditions: Vec<usize>) -> Node {
        Node {
            text,
            shape,
            marked,
            top: 0,
            conditions,
        }
    }
}

impl Diagram {
    fn new(
        title: &'static str,
        legend: &'static str,
        mut nodes: Vec<Node>,
        mut edges: Vec<Edge>,
    ) -> Diagram {
        let top = |place: usize| place as i64 * ROW + 4;
        nodes
            .iter_mut()
            .enumerate()
            .for_each(|(place, node)| node.top = top(place));
        let width = nodes
            .iter()
            .map(|node| node.text.chars().count() as i64)
            .max()
            .unwrap_or(0)
            * CHARACTER
            + HEIGHT;
        // Short arrows take the inner lanes. For each side and lane, the rows that are taken.
        edges.sort_by_key(|(from, to, _)| from.abs_diff(*to));
        let (mut sides, mut straight): ([Vec<BTreeSet<usize>>; 2], BTreeSet<usize>) =
            Default::default();
        let arrow = |(from, to, label): Edge| {
            if to == from + 1 && straight.insert(from) {
                let (middle, start) = (width / 2, top(from) + HEIGHT);
                return Arrow {
                    path: format!("M{middle} {start}V{}", top(to)),
                    label,
                    label_at: [middle + 8, start + 16],
                };
            }
            let (lanes, rows) = (
                &mut sides[usize::from(to > from)],
                BTreeSet::from_iter(from.min(to)..=from.max(to)),
            );
            let lane = lanes
                .iter()
                .position(|taken| taken.is_disjoint(&rows))
                .unwrap_or(lanes.len());
            lanes.resize(lanes.len().max(lane + 1), BTreeSet::new());
            lanes[lane].extend(rows);
            let reach = (lane as i64 + 2) * LANE;
            let (edge, turn) = if to > from {
                (width, width + reach)
            } else {
                (0, -reach)
            };
            let (start, end) = (top(from) + HEIGHT * 3 / 4, top(to) + HEIGHT / 4);
            let label_at = [if to > from { width + 6 } else { -30 }, start + 14];
            Arrow {
                path: format!("M{edge} {start}H{turn}V{end}H{edge}"),
                label,
                label_at,
            }
        };
        let arrows = edges.into_iter().map(arrow).collect();
        let [left, right] = sides.map(|lanes| (lanes.len() as i64 + 2) * LANE);
        Diagram {
            title,
            legend,
            view: [-left, left + width + right, top(nodes.len())],
            node_size: [width, HEIGHT],
            nodes,
            arrows,
        }
    }
}
