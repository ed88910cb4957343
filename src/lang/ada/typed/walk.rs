//! The parts of each node, in the order in which they are evaluated.
//!
//! One definition gives both the shared and the mutable walk, so neither can miss a part that the
//! other has.

use super::expression::{Change, Domain, Expression, ExpressionKind, Iteration, Range, RangeKind};
use super::program::{Body, Contract, Origin, Subprogram, Tree};
use super::statement::{Claim, Initial, Scheme, Statement, StatementKind};

macro_rules! walk {
    ($Part:ident, $parts:ident, $iter:ident $(, $mut:tt)?) => {
        /// A node of the typed tree.
        pub enum $Part<'a> {
            Expression(&'a $($mut)? Expression),
            Range(&'a $($mut)? Range),
            Statement(&'a $($mut)? Statement),
        }

        impl<'a> $Part<'a> {
            /// The nodes directly below this one.
            pub fn parts(self) -> Vec<$Part<'a>> {
                match self {
                    $Part::Expression(expression) => expression.$parts(),
                    $Part::Range(range) => range.$parts(),
                    $Part::Statement(statement) => statement.$parts(),
                }
            }
        }

        impl Expression {
            pub fn $parts(&$($mut)? self) -> Vec<$Part<'_>> {
                use ExpressionKind::*;
                use $Part::{Expression as one, Range as range};
                match &$($mut)? *self.kind {
                    Number(_) | Object(_) | Position(..) | Refused(_) => Vec::new(),
                    Field(only, _)
                    | Convert(_, only)
                    | Unary(_, only)
                    | Not(only)
                    | Unbounded(_, _, only)
                    | Earlier(_, only)
                    | Filling(_, only)
                    | Again(only) => vec![one(only)],
                    Binary(_, left, right)
                    | Compare(_, left, right)
                    | Connect(_, left, right)
                    | Concatenate(left, right)
                    | Provided(_, left, right) => vec![one(left), one(right)],
                    Element(array, indices) => {
                        [array].into_iter().chain(indices).map(one).collect()
                    }
                    Slice(array, bounds) => vec![one(array), range(bounds)],
                    End(_, bounds) => vec![range(bounds)],
                    Call(call) => call.arguments.$iter().map(one).collect(),
                    Expanded(call, pre, body) => {
                        let parts = call.arguments.$iter().chain(pre).chain([body]);
                        parts.map(one).collect()
                    }
                    Member(tested, choices) => {
                        [one(tested)].into_iter().chain(choices.$iter().map(range)).collect()
                    }
                    If(arms, otherwise) => {
                        let arms = arms.$iter().flat_map(|(test, value)| [test, value]);
                        arms.chain([otherwise]).map(one).collect()
                    }
                    Case(selector, arms) => {
                        let values = arms.$iter().map(|arm| &$($mut)? arm.body);
                        [selector].into_iter().chain(values).map(one).collect()
                    }
                    Quantified(_, iteration, body) => vec![iteration.$parts(), one(body)],
                    Record(components) => components.$iter().map(one).collect(),
                    Array(aggregate) => {
                        let mut parts: Vec<_> = aggregate.positional.$iter().map(one).collect();
                        for part in aggregate.named.$iter().chain(&$($mut)? aggregate.others) {
                            parts.extend(part.choices.$iter().map(range));
                            parts.push(one(&$($mut)? part.value));
                        }
                        parts
                    }
                    Delta(base, changes) => {
                        let mut parts = vec![one(base)];
                        for change in changes {
                            match change {
                                Change::Field(_, value) => parts.push(one(value)),
                                Change::Cells(choices, value) => {
                                    parts.extend(choices.$iter().flatten().map(range));
                                    parts.push(one(value));
                                }
                            }
                        }
                        parts
                    }
                }
            }
        }

        impl Iteration {
            fn $parts(&$($mut)? self) -> $Part<'_> {
                match &$($mut)? self.domain {
                    Domain::Range(range) => $Part::Range(range),
                    Domain::Elements(array) => $Part::Expression(array),
                }
            }
        }

        impl Range {
            pub fn $parts(&$($mut)? self) -> Vec<$Part<'_>> {
                use $Part::Expression as one;
                match &$($mut)? *self.kind {
                    RangeKind::Subtype => Vec::new(),
                    RangeKind::Single(only) | RangeKind::Of(only, _) => vec![one(only)],
                    RangeKind::Between(low, high) => vec![one(low), one(high)],
                    RangeKind::Constrained(inner) => vec![$Part::Range(inner)],
                }
            }
        }

        impl Claim {
            pub fn $parts(&$($mut)? self) -> Vec<$Part<'_>> {
                match self {
                    Claim::Invariant(invariant) => vec![$Part::Expression(invariant)],
                    Claim::Variant(variant) => {
                        variant.measures.$iter().map(|(_, it)| $Part::Expression(it)).collect()
                    }
                }
            }
        }

        impl Statement {
            /// A subprogram that it introduces is no part of it.
            pub fn $parts(&$($mut)? self) -> Vec<$Part<'_>> {
                use StatementKind::*;
                use $Part::{Expression as one, Statement as inner};
                match &$($mut)? self.kind {
                    Introduce(_) | Complete(_) | Elaborated(_) | Havoc(_) | Refused => Vec::new(),
                    Declare(_, Initial::Value(only))
                    | Rename(_, only)
                    | Assert(only)
                    | Assume(only)
                    | Cut(only) => vec![one(only)],
                    Declare(_, Initial::Defaults(defaults)) => {
                        defaults.$iter().map(|(_, value)| one(value)).collect()
                    }
                    Constrain(_, range) => vec![$Part::Range(range)],
                    Assign(target, value) => vec![one(target), one(value)],
                    Call(call) => call.arguments.$iter().map(one).collect(),
                    Claim(claim) => claim.$parts(),
                    Exit(_, value) | Return(value) => value.$iter().map(one).collect(),
                    Block(block) => block.$iter().map(inner).collect(),
                    If(arms, otherwise) => {
                        let arms = arms.$iter().flat_map(|(test, body)| {
                            [one(test)].into_iter().chain(body.$iter().map(inner))
                        });
                        arms.chain(otherwise.$iter().map(inner)).collect()
                    }
                    Case(selector, arms) => {
                        let bodies = arms.$iter().flat_map(|arm| &$($mut)? arm.body).map(inner);
                        [one(selector)].into_iter().chain(bodies).collect()
                    }
                    Loop(repeated) => {
                        let mut parts = match &$($mut)? repeated.scheme {
                            Scheme::Always => Vec::new(),
                            Scheme::While(test) => vec![one(test)],
                            Scheme::For(iteration) => vec![iteration.$parts()],
                        };
                        parts.extend(repeated.on_entry.$iter().map(one));
                        parts.extend(repeated.claims.$iter().flat_map(|claim| claim.$parts()));
                        parts.extend(repeated.body.$iter().map(inner));
                        parts
                    }
                }
            }
        }

        impl Contract {
            pub fn $parts(&$($mut)? self) -> Vec<$Part<'_>> {
                let measures = self.variant.$iter().flat_map(|it| &$($mut)? it.measures);
                let cases = self.cases.$iter().flat_map(|case| {
                    let on_entry = case.guard.$iter().chain(&$($mut)? case.on_entry);
                    on_entry.chain([&$($mut)? case.consequence])
                });
                let before = self.pre.$iter().chain(measures.map(|(_, measure)| measure));
                let all = before.chain(&$($mut)? self.on_entry).chain(&$($mut)? self.post);
                all.chain(cases).map($Part::Expression).collect()
            }
        }

        impl Body {
            pub fn $parts(&$($mut)? self) -> Vec<$Part<'_>> {
                match self {
                    Body::Missing(_) => Vec::new(),
                    Body::Block(block) => block.$iter().map($Part::Statement).collect(),
                    Body::Expression(value) | Body::Logic(value) => vec![$Part::Expression(value)],
                }
            }
        }

        impl Subprogram {
            /// Its contracts, and then its body.
            pub fn $parts(&$($mut)? self) -> Vec<$Part<'_>> {
                let contracts = [self.contract.$parts(), self.refinement.$parts()];
                contracts.into_iter().flatten().chain(self.body.$parts()).collect()
            }
        }
    };
}

walk!(Part, parts, iter);
walk!(PartMut, parts_mut, iter_mut, mut);

impl Tree {
    /// All that is to be certified: the unit's elaboration, and its subprograms with their
    /// contracts.
    pub fn own_code(&self) -> Vec<Part<'_>> {
        let units = self.units.iter().filter(|unit| unit.origin == Origin::Own);
        let elaboration = units
            .flat_map(|unit| &unit.elaboration)
            .map(Part::Statement);
        let subprograms = self.subprograms.iter().filter(|it| self.is_own(it.home));
        elaboration
            .chain(subprograms.flat_map(Subprogram::parts))
            .collect()
    }
}

impl<'a> Part<'a> {
    /// These nodes and all below them, each before its parts.
    pub fn descendants(mut roots: Vec<Part<'a>>) -> impl Iterator<Item = Part<'a>> {
        roots.reverse();
        std::iter::from_fn(move || {
            let next = roots.pop()?;
            roots.extend(next.parts().into_iter().rev());
            Some(next)
        })
    }

    /// The expressions among these nodes and below them.
    pub fn expressions(roots: Vec<Part<'a>>) -> impl Iterator<Item = &'a Expression> {
        Part::descendants(roots).filter_map(|part| match part {
            Part::Expression(expression) => Some(expression),
            _ => None,
        })
    }
}

impl Clone for Part<'_> {
    fn clone(&self) -> Self {
        *self
    }
}

impl Copy for Part<'_> {}
