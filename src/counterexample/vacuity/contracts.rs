//! Contracts that no body can meet.
//!
//! The theorem supposes that each missing body meets its contract from every start. One start from
//! which no end satisfies the postcondition makes that false, and the theorem empty. For example,
//! `Post => X = X'Old + 1` needs a precondition that keeps `X` from the top of its type.

use super::examiner::{Examiner, span_of};
use crate::interp::{State, Value, show_scalar};
use crate::ir::{
    Binder, Comparison, Formula, FormulaKind, Kind, Moment, Node, Quantifier, Range, Rewrite,
    Symbol, Term, TermKind,
};
use crate::source::{Diagnostic, Span};
use num_bigint::BigInt;
use std::collections::BTreeSet;

/// The warning for the examiner's procedure, if a start with no good end is found.
pub fn unmeetable(examiner: &mut Examiner) -> Option<Diagnostic> {
    let program = examiner.program;
    let procedure = &program[examiner.procedure];
    let span = span_of(&procedure.post)?;
    let mut contract = Contract::new(examiner, span);
    let when = if contract.is_never_met() {
        String::new()
    } else {
        let starts = contract.doubtful_starts();
        let start = starts.iter().find(|start| contract.is_unmet_from(start))?;
        let shown = contract.inputs.iter().zip(start).map(|(input, value)| {
            let variable = &program[input.variable];
            let value = show_scalar(&variable.ty.cell.literals, value);
            format!("`{}` is {value}", variable.name)
        });
        format!(" when {} on entry", Vec::from_iter(shown).join(" and "))
    };
    let message = format!(
        "no body of `{}` can meet this postcondition{when}",
        procedure.name
    );
    Some(Diagnostic::warning("vacuous", span, message).with_help(
        "the theorem supposes such a body, so it says nothing; the types count too, and so does \
         what the subprogram may write",
    ))
}

/// A contract over two symbols for each variable that may be written, and one for each other.
struct Contract<'e, 'a, 's> {
    examiner: &'e mut Examiner<'a, 's>,
    pre: Vec<Formula>,
    post: Vec<Formula>,
    /// The scalars that the contract reads on entry.
    inputs: Vec<Symbol>,
    /// The scalars that it reads at the end, whose values a body chooses.
    outputs: Vec<Symbol>,
    span: Span,
}

impl<'e, 'a, 's> Contract<'e, 'a, 's> {
    fn new(examiner: &'e mut Examiner<'a, 's>, span: Span) -> Self {
        let program = examiner.program;
        let procedure = &program[examiner.procedure];
        let formulas = |clauses: &[Formula], view: &dyn Fn(Symbol) -> Symbol| {
            let checks = program.assertion_checks(Kind::Assertion, clauses);
            Vec::from_iter(checks.iter().map(|check| check.formula.renamed(view)))
        };
        let on_entry = |read: Symbol| read.variable.at(Moment::OLD);
        let pre = formulas(&procedure.pre, &on_entry);
        let post = formulas(
            &procedure.post,
            &|read| match procedure.writes.contains(&read.variable) {
                true => read,
                false => on_entry(read),
            },
        );
        let read = pre
            .iter()
            .chain(&post)
            .flat_map(|fact| Node::from(fact).symbols());
        let scalars = read.filter(|symbol| program[symbol.variable].ty.rank() == 0);
        let (inputs, outputs) = BTreeSet::from_iter(scalars)
            .into_iter()
            .partition(|symbol| symbol.moment == Moment::OLD);
        Contract {
            examiner,
            pre,
            post,
            inputs,
            outputs,
            span,
        }
    }

    /// A precondition that nothing satisfies asks nothing of a body, and has its own warning.
    fn is_never_met(&mut self) -> bool {
        self.examiner
            .is_contradictory(&[&self.pre[..], &self.post].concat())
            && !self.examiner.is_contradictory(&self.pre)
    }

    /// Values of the inputs that are worth a look: the solver's guess, and the ends of the types.
    fn doubtful_starts(&mut self) -> Vec<Vec<BigInt>> {
        if self.inputs.is_empty() {
            return Vec::new();
        }
        let guess = self
            .examiner
            .guess(&self.pre, &self.has_good_end(), &self.inputs);
        let corner = |end: fn(&Range) -> &Option<BigInt>| {
            let ranges = self.inputs.iter().map(|&input| self.range(input));
            let value = |range| {
                end(range)
                    .clone()
                    .unwrap_or_else(|| range.clamp(BigInt::ZERO))
            };
            ranges.map(value).collect()
        };
        let corners = [corner(|range| &range.high), corner(|range| &range.low)];
        guess.into_iter().chain(corners).collect()
    }

    /// That some values of the outputs satisfy the postcondition.
    fn has_good_end(&self) -> Formula {
        let typed = self
            .outputs
            .iter()
            .map(|&output| Term::read(output, Vec::new(), self.span).lies_in(self.range(output)));
        let good = Formula::all(typed.chain(self.post.iter().cloned()), self.span);
        let good = Chosen(&self.outputs).formula(&good);
        self.outputs.iter().fold(good, |body, &output| {
            let some = FormulaKind::Unbounded(Quantifier::Exists, Chosen::binder(output), body);
            Formula::new(some, self.span)
        })
    }

    /// Whether the precondition admits these inputs, and the postcondition then cannot hold.
    fn is_unmet_from(&mut self, start: &[BigInt]) -> bool {
        let program = self.examiner.program;
        let (mut state, mut facts) = (State::new(), self.post.clone());
        for read in self.pre.iter().flat_map(|fact| Node::from(fact).symbols()) {
            state.insert_mut(read.variable, Value::blank(&program[read.variable].ty));
        }
        for (&input, value) in self.inputs.iter().zip(start) {
            if !self.range(input).contains(value) {
                return false;
            }
            state.insert_mut(input.variable, Value::Scalar(value.clone()));
            let read = Term::read(input, Vec::new(), self.span);
            facts.push(read.compare(Comparison::Eq, Term::number(value.clone(), self.span)));
        }
        self.examiner.holds_in(&state, &self.pre) && self.examiner.is_contradictory(&facts)
    }

    fn range(&self, scalar: Symbol) -> &'a Range {
        &self.examiner.program[scalar.variable].ty.cell.range
    }
}

/// Puts a quantified variable in the place of each of these scalars.
struct Chosen<'a>(&'a [Symbol]);

impl Chosen<'_> {
    fn binder(output: Symbol) -> Binder {
        Binder::from(format!("chosen_{}", output.variable.0))
    }
}

impl Rewrite for Chosen<'_> {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            TermKind::Read(symbol, _) if self.0.contains(symbol) => {
                Term::bound(Chosen::binder(*symbol), term.span)
            }
            _ => term.rewrite_parts(self),
        }
    }
}
