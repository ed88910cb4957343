//! Assertions and variants. No command can precede them, so their checks stand inside them.

use super::code::{Demands, demands, formula_after, term_after};
use super::{Context, Flattener, unsupported};
use crate::ir::{self, Command, Connective, Formula, Node, Term, TermKind};
use crate::lang::ada::syntax::Direction;
use crate::lang::ada::terms::subtract;
use crate::lang::ada::typed::{Expression, ExpressionKind, Variant};
use crate::lang::shared::Checked;
use crate::source::{Diagnostic, Span};

impl Flattener<'_> {
    /// One formula for each conjunct, since each gives its own condition. Errors are reported.
    pub(super) fn clauses<'e>(
        &mut self,
        assertions: impl IntoIterator<Item = &'e Expression>,
    ) -> Vec<Formula> {
        let mut clauses = Vec::new();
        for assertion in assertions {
            let (unfinished, assertion) = match &*assertion.kind {
                ExpressionKind::Filling(unfinished, inner) => (&unfinished[..], inner),
                _ => (&[][..], assertion),
            };
            let mut conjuncts = Vec::new();
            split(assertion, &mut conjuncts);
            for conjunct in conjuncts {
                clauses.extend(self.attempt(|this| {
                    let formula = this.assertion(conjunct)?;
                    this.guarded(formula, unfinished)
                }));
            }
        }
        clauses
    }

    pub(super) fn assertion(&mut self, assertion: &Expression) -> Checked<Formula> {
        let formula = self.within(Context::ASSERTION, |this| this.conjunct(assertion))?;
        let formula = formula.placed(assertion.span);
        computable((&formula).into()).map(|()| formula)
    }

    /// Several assertions as one formula, read at the present moment.
    pub(super) fn conjunction<'e>(
        &mut self,
        assertions: impl IntoIterator<Item = &'e Expression>,
        span: Span,
    ) -> Checked<Formula> {
        let context = Context {
            assertion: true,
            ..self.context
        };
        let each = assertions
            .into_iter()
            .map(|it| self.within(context, |this| this.conjunct(it)));
        let conjuncts = each.collect::<Checked<_>>()?;
        Ok(self.code.all(conjuncts, span))
    }

    fn conjunct(&mut self, assertion: &Expression) -> Checked<Formula> {
        let (demands, formula) = self.pure(|this| this.formula(assertion))?;
        Ok(formula_after(&demands, formula))
    }

    /// A result, and the checks that must precede it.
    pub(super) fn pure<T>(
        &mut self,
        lower: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<(Demands, T)> {
        let (commands, result) = self.isolated(lower)?;
        match demands(&commands) {
            Some(demands) => Ok((demands, result)),
            None => unsupported(
                "in an assertion, a value that has to be stored",
                commands[0].span,
            ),
        }
    }

    pub(super) fn variant(&mut self, variant: &Variant) -> Checked<ir::Variant> {
        let mut terms = Vec::new();
        for (direction, measure) in &variant.measures {
            let (demands, term) = self.within(Context::ASSERTION, |this| {
                this.pure(|this| this.term(measure))
            })?;
            let (term, span) = (term_after(&demands, term), measure.span);
            computable((&term).into())?;
            let base = self.subtypes.base(measure.ty).range;
            terms.push(match (direction, base.low, base.high) {
                (Direction::Decreases, Some(low), _) => subtract(&term, &Term::number(low, span)),
                (Direction::Increases, _, Some(high)) => subtract(&Term::number(high, span), &term),
                (Direction::Increases, _, None) => {
                    return unsupported("`Increases` on a type with no last value", span);
                }
                _ => term,
            });
        }
        let span = variant.span;
        Ok(ir::Variant { terms, span })
    }

    /// The checks of the prefixes of `'Old` or `'Loop_Entry`, for where they are evaluated.
    pub(super) fn evaluations(&mut self, prefixes: &[Expression]) -> Vec<Command> {
        let evaluate = |this: &mut Self| {
            for prefix in prefixes {
                let _ = this.attempt(|this| this.settled(prefix));
            }
        };
        self.apart(|this| this.within(Context::ASSERTION, evaluate))
            .0
    }
}

fn split<'e>(assertion: &'e Expression, conjuncts: &mut Vec<&'e Expression>) {
    match &*assertion.unbracketed().kind {
        ExpressionKind::Connect(Connective::And | Connective::StrictAnd, left, right) => {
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
            let message = "no value can be computed from a quantifier over all integers";
            let help = "give it a range, as in `(for all K in 1 .. N => ...)`";
            return Err(Diagnostic::error("placement", test.span, message)
                .with_help(help)
                .into());
        }
    }
    Ok(())
}
