//! Assertions and variants, wherever they stand.

use super::pending::{formula_after, term_after};
use super::{Clause, Context, Lowering, unsupported};
use crate::ir::{Formula, Node, Term, TermKind, Variant};
use crate::lang::ada::syntax::{self, Direction, Expression, ExpressionKind, Operator};
use crate::lang::ada::terms::subtract;
use crate::lang::shared::Checked;
use crate::source::Diagnostic;

impl<'a> Lowering<'a> {
    /// One formula for each conjunct. Errors are reported.
    pub fn clauses(
        &mut self,
        assertions: impl IntoIterator<Item = &'a Expression>,
        clause: Clause,
    ) -> Vec<Formula> {
        let mut conjuncts = Vec::new();
        assertions
            .into_iter()
            .for_each(|assertion| split(assertion, &mut conjuncts));
        conjuncts
            .into_iter()
            .filter_map(|conjunct| self.attempt(|this| this.assertion(conjunct, clause)).ok())
            .collect()
    }

    pub fn assertion(&mut self, assertion: &'a Expression, clause: Clause) -> Checked<Formula> {
        let (checks, formula) = self.within(Context::assertion(clause), |this| {
            this.pure(|this| this.condition(assertion))
        })?;
        let formula = formula_after(&checks, formula).placed(assertion.span);
        computable((&formula).into()).map(|()| formula)
    }

    pub fn variant(&mut self, variant: &'a syntax::Variant, clause: Clause) -> Checked<Variant> {
        let mut terms = Vec::new();
        for (direction, measure) in &variant.measures {
            let (checks, value) = self.within(Context::assertion(clause), |this| {
                this.pure(|this| this.scalar(measure, None))
            })?;
            let term = term_after(&checks, value.term());
            computable((&term).into())?;
            let (base, span) = (self.types.core_base(value.ty).range, measure.span);
            terms.push(match (direction, base.low, base.high) {
                (Direction::Decreases, Some(low), _) => subtract(&term, &Term::number(low, span)),
                (Direction::Increases, _, Some(high)) => subtract(&Term::number(high, span), &term),
                (Direction::Increases, _, None) => {
                    return unsupported("`Increases` on a type with no last value", span);
                }
                _ => term,
            });
        }
        Ok(Variant {
            terms,
            span: variant.span,
        })
    }
}

fn split<'a>(assertion: &'a Expression, conjuncts: &mut Vec<&'a Expression>) {
    match &*assertion.unbracketed().kind {
        ExpressionKind::Binary(Operator::And | Operator::AndThen, left, right) => {
            split(left, conjuncts);
            split(right, conjuncts);
        }
        _ => conjuncts.push(assertion),
    }
}

/// Refuses a value that depends on a quantifier over all integers.
pub fn computable(node: Node) -> Checked<()> {
    for term in node.terms() {
        if let TermKind::If(test, ..) = term.kind()
            && !test.is_bounded()
        {
            let error = Diagnostic::error(
                "placement",
                test.span,
                "no value can be computed from a quantifier over all integers",
            );
            return Err(error
                .with_help("give it a range, as in `(for all K in 1 .. N => ...)`")
                .into());
        }
    }
    Ok(())
}
