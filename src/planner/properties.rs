//! The lemmas that a theory has about each logic function.

use crate::ir::{
    Argument, Binder, Comparison, Formula, FunctionId, Moment, Program, Symbol, Term, TermKind,
};
use crate::vc::unfolding;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Property {
    /// The function equals its body.
    Unfold,
    /// Its value lies in its type.
    Range,
    /// It reads arrays only within their bounds.
    Equal,
}

/// For all `parameters`, the `premises` imply the `conclusion`.
pub struct Lemma {
    pub parameters: Vec<Symbol>,
    pub premises: Vec<Formula>,
    pub conclusion: Formula,
}

impl Lemma {
    pub fn implication(self) -> Formula {
        self.premises
            .into_iter()
            .rev()
            .fold(self.conclusion, |rest, first| first.implies(rest))
    }
}

impl Property {
    /// `None` when it would say nothing.
    pub fn of(self, program: &Program, id: FunctionId) -> Option<Lemma> {
        let definition = unfolding(program, id);
        let (parameters, application) = (definition.parameters, definition.application);
        match self {
            Property::Unfold => {
                let premises = definition
                    .premises
                    .into_iter()
                    .map(|(_, premise)| premise)
                    .collect();
                Some(Lemma {
                    parameters,
                    premises,
                    conclusion: definition.equation,
                })
            }
            Property::Range => {
                let range =
                    Some(&program[id].result.range).filter(|range| !range.is_unbounded())?;
                Some(Lemma {
                    parameters,
                    premises: Vec::new(),
                    conclusion: application.lies_in(range),
                })
            }
            Property::Equal => {
                let is_array = |symbol: &Symbol| program[symbol.variable].ty.rank() > 0;
                let twin = |symbol: Symbol| {
                    if is_array(&symbol) {
                        symbol.variable.at(Moment(2))
                    } else {
                        symbol
                    }
                };
                let agree = |&array: &Symbol| {
                    let (one, other) = (whole(program, array), whole(program, twin(array)));
                    program[array.variable]
                        .ty
                        .for_each_cell(&other, one.cell.compare(Comparison::Eq, other.cell.clone()))
                };
                let premises: Vec<Formula> = parameters
                    .iter()
                    .filter(|symbol| is_array(symbol))
                    .map(agree)
                    .collect();
                let mut doubled: Vec<Symbol> = parameters
                    .iter()
                    .flat_map(|&symbol| [symbol, twin(symbol)])
                    .collect();
                doubled.dedup();
                let conclusion = application
                    .clone()
                    .compare(Comparison::Eq, application.renamed(twin));
                (!premises.is_empty()).then_some(Lemma {
                    parameters: doubled,
                    premises,
                    conclusion,
                })
            }
        }
    }
}

/// All of a variable, as an argument.
pub fn whole(program: &Program, symbol: Symbol) -> Argument {
    let span = program[symbol.variable].span;
    let rank = program[symbol.variable].ty.rank();
    let binders: Vec<Binder> = (1..=rank).map(|place| format!("k{place}").into()).collect();
    let indices = binders
        .iter()
        .map(|binder| Term::bound(binder.clone(), span))
        .collect();
    Argument {
        binders,
        cell: Term::read(symbol, indices, span),
    }
}

/// The variable that `argument` passes unchanged.
pub fn whole_variable(argument: &Argument) -> Option<Symbol> {
    let TermKind::Read(symbol, indices) = argument.cell.kind() else {
        return None;
    };
    let bound = argument
        .binders
        .iter()
        .map(|binder| Term::bound(binder.clone(), argument.cell.span));
    indices.iter().cloned().eq(bound).then_some(*symbol)
}
