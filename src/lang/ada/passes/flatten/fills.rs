//! Assertions that read an array while loops are still giving it its first values.

use super::value::Binding;
use super::{Flattener, unsupported};
use crate::ir::{
    Command, CommandKind, Comparison, Formula, Kind, Moment, Rewrite, Term, TermKind, VariableId,
};
use crate::lang::ada::terms::{all, any, bare, compare, truth};
use crate::lang::ada::typed::{ObjectId, ObjectKind, Unfinished};
use crate::lang::shared::Checked;
use crate::source::Span;

impl Flattener<'_> {
    /// The clause, which fails if it reads a cell that has no value yet.
    pub(super) fn guarded(
        &mut self,
        mut clause: Formula,
        arrays: &[Unfinished],
    ) -> Checked<Formula> {
        let span = clause.span;
        for array in arrays {
            let Some(Ok(Binding::Place(place))) = self.objects.get(&array.object) else {
                return unsupported("reading this array", span);
            };
            let mut guard = Guard {
                array: place.variables[array.strand],
                reached: Vec::new(),
            };
            for tests in &array.reached {
                let tests = tests.iter().map(|&(dimension, how, counter)| {
                    Ok((
                        dimension,
                        how,
                        self.counter_value(counter, dimension, span)?,
                    ))
                });
                guard.reached.push(tests.collect::<Checked<_>>()?);
            }
            let guarded = guard.formula(&clause);
            // The new nodes have all the checks of the old ones.
            let old = CommandKind::Assert(Kind::Assertion, vec![clause]);
            self.code.ledger.excuse([Command::new(old, span)]);
            clause = guarded;
        }
        Ok(clause)
    }

    fn counter_value(&mut self, counter: ObjectId, dimension: usize, span: Span) -> Checked<Term> {
        match self.tree[counter].kind {
            ObjectKind::Renaming => self.position(counter, dimension, span),
            _ => Ok(self.object(counter, span)?.term()),
        }
    }

    pub(super) fn position(
        &mut self,
        renaming: ObjectId,
        place: usize,
        span: Span,
    ) -> Checked<Term> {
        let renamed = self.object(renaming, span)?.place;
        let index = renamed.and_then(|it| it.indices.get(place).map(bare));
        index.map_or_else(|| unsupported("this renaming", span), Ok)
    }
}

struct Guard {
    array: VariableId,
    reached: Vec<Vec<(usize, Comparison, Term)>>,
}

impl Rewrite for Guard {
    fn term(&mut self, term: &Term) -> Term {
        let rebuilt = term.rewrite_parts(self);
        let TermKind::Read(symbol, indices) = rebuilt.kind() else {
            return rebuilt;
        };
        if *symbol != self.array.at(Moment::NOW) {
            return rebuilt;
        }
        let passes = |(dimension, how, counter): &(usize, Comparison, Term)| {
            compare(&bare(&indices[*dimension]), *how, counter)
        };
        let each = self
            .reached
            .iter()
            .map(|tests| all(tests.iter().map(passes), term.span));
        let reached = any(each, term.span).placed(term.span);
        if truth(&reached) == Some(true) {
            return rebuilt;
        }
        Term::new(TermKind::Provided(Kind::Range, reached, rebuilt), term.span)
    }
}
