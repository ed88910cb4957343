//! Writes a program's operators anew, with fresh labels and names.

use crate::ir::flowchart::{
    Action, Assertion, AssertionKind, Declaration, Flowchart, Label, Number, NumberKind, Operator,
};
use crate::ir::{Comparison, Connective, VariableId};
use crate::lang::nil::MOST_OPERATORS;
use crate::lang::shared::{Checked, reject};
use crate::source::Span;
use num_bigint::BigInt;
use std::collections::{HashMap, HashSet};

pub struct Builder {
    pub chart: Flowchart,
    /// The label of the next operator.
    pub here: Label,
    labels: HashSet<Label>,
    last_label: Label,
    names: HashSet<String>,
    /// The temporaries of each kind, and how many of them the present operator uses.
    temporaries: HashMap<&'static str, (Vec<VariableId>, usize)>,
}

impl Builder {
    /// Starts with the declarations and annotations of `source`.
    pub fn new(source: &Flowchart) -> Builder {
        let mentioned = source
            .operators
            .iter()
            .flat_map(|operator| operator.action.targets().chain([operator.label]));
        let labels: HashSet<Label> = mentioned.chain([0]).collect();
        let names = source
            .declarations
            .iter()
            .map(|declaration| declaration.name.clone());
        Builder {
            chart: Flowchart {
                operators: Vec::new(),
                ..source.clone()
            },
            here: 0,
            last_label: labels.iter().copied().max().unwrap_or(0),
            labels,
            names: names
                .chain(source.binders().map(ToString::to_string))
                .collect(),
            temporaries: HashMap::new(),
        }
    }

    /// Turns to the next operator of the source. No temporary carries a value from one to another.
    pub fn begin(&mut self, operator: &Operator) -> Checked<()> {
        if self.chart.operators.len() > MOST_OPERATORS {
            return reject(
                "limit",
                operator.span,
                format!("the result would have more than {MOST_OPERATORS} operators"),
            );
        }
        self.here = operator.label;
        self.temporaries
            .values_mut()
            .for_each(|(_, used)| *used = 0);
        Ok(())
    }

    pub fn label(&mut self) -> Label {
        while !self.labels.insert(self.last_label) {
            self.last_label = self.last_label.wrapping_add(1);
        }
        self.last_label
    }

    pub fn name(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.names.insert(name.clone()) {
            name.push('_');
        }
        name
    }

    pub fn declare(
        &mut self,
        wanted: &str,
        bounds: Vec<BigInt>,
        top: BigInt,
        span: Span,
    ) -> VariableId {
        let name = self.name(wanted);
        self.chart.declarations.push(Declaration {
            name,
            bounds,
            top,
            span,
        });
        self.chart.is_kernel = false;
        VariableId(self.chart.declarations.len() - 1)
    }

    /// One that the present operator has not used yet. All of one `kind` must have the same bounds
    /// and range.
    pub fn temporary(&mut self, kind: &'static str, bounds: &[BigInt], top: BigInt) -> VariableId {
        let (mut ids, used) = self.temporaries.remove(kind).unwrap_or_default();
        if used == ids.len() {
            let after_all = Span {
                start: usize::MAX,
                end: usize::MAX,
                ..Span::default()
            };
            ids.push(self.declare(
                &format!("{kind}{}", used + 1),
                bounds.to_vec(),
                top,
                after_all,
            ));
        }
        let id = ids[used];
        self.temporaries.insert(kind, (ids, used + 1));
        id
    }

    /// Writes the operator at [`Builder::here`].
    pub fn close(&mut self, action: Action) {
        self.chart.operators.push(Operator {
            label: self.here,
            action,
            span: Span::default(),
        });
    }

    /// Writes an operator that may go on to a fresh label, which is then [`Builder::here`].
    fn step(&mut self, action: impl FnOnce(Vec<Label>) -> Action) {
        let next = self.label();
        self.close(action(vec![next]));
        self.here = next;
    }

    pub fn assign(&mut self, target: VariableId, indices: Vec<Number>, value: Number) {
        self.step(|next| Action::Assign {
            target,
            indices,
            value,
            next,
        });
    }

    /// Goes on when `test` is true.
    pub fn require(&mut self, test: Assertion, otherwise: &[Label]) {
        self.step(|yes| Action::If {
            test,
            yes,
            no: otherwise.to_vec(),
        });
    }
}

pub fn literal(value: impl Into<BigInt>) -> Number {
    Number::new(NumberKind::Literal(value.into()), Span::default())
}

pub fn element(id: VariableId, indices: Vec<Number>) -> Number {
    Number::new(NumberKind::Element(id, indices), Span::default())
}

pub fn variable(id: VariableId) -> Number {
    element(id, Vec::new())
}

pub fn set(target: VariableId, value: Number, next: &[Label]) -> Action {
    Action::Assign {
        target,
        indices: Vec::new(),
        value,
        next: next.to_vec(),
    }
}

pub fn assertion(kind: AssertionKind) -> Assertion {
    Assertion::new(kind, Span::default())
}

pub fn compare(left: Number, comparison: Comparison, right: Number) -> Assertion {
    assertion(AssertionKind::Compare(comparison, left, right))
}

pub fn not(inner: Assertion) -> Assertion {
    assertion(AssertionKind::Not(inner))
}

/// A conjunction. That of nothing is `0 = 0`, which a condition may hold too.
pub fn all(parts: Vec<Assertion>) -> Assertion {
    chain(Connective::And, parts).unwrap_or_else(|| compare(literal(0), Comparison::Eq, literal(0)))
}

pub fn any(parts: Vec<Assertion>) -> Assertion {
    chain(Connective::Or, parts).unwrap_or_else(|| compare(literal(0), Comparison::Eq, literal(1)))
}

fn chain(connective: Connective, parts: Vec<Assertion>) -> Option<Assertion> {
    parts
        .into_iter()
        .rev()
        .reduce(|right, left| assertion(AssertionKind::Connect(connective, left, right)))
}
