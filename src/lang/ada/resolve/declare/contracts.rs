//! Contracts, assertions and variants. One that is wrong stays in the tree as a `Refused` node.

use super::Walk;
use crate::lang::ada::resolve::build::build;
use crate::lang::ada::resolve::errors::Refusal;
use crate::lang::ada::resolve::model::{Clause, Site};
use crate::lang::ada::resolve::names::{Entity, RegionKind};
use crate::lang::ada::syntax::{self, Association, ExpressionKind as Syntax, Mode, Operator};
use crate::lang::ada::typed::{
    Case, Contract, Expression, ExpressionKind, Global, SubprogramId, TypeId, Variant,
};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

type Globals = [(Mode, syntax::Expression)];

impl Walk<'_> {
    pub(super) fn contract(
        &mut self,
        id: SubprogramId,
        subprogram: &syntax::Subprogram,
        globals: Option<&Globals>,
    ) -> Contract {
        let given = &subprogram.contract;
        let mut contract = Contract {
            depends: given.depends,
            ..Contract::default()
        };
        if !given.pre.is_empty() || given.variant.is_some() || globals.is_some() {
            self.with_parameters(id, subprogram, |this| {
                contract.pre = given
                    .pre
                    .iter()
                    .map(|it| this.assertion(it, Clause::Pre))
                    .collect();
                let is_logic = matches!(subprogram.body, syntax::Body::Logic(_));
                let clause = if is_logic {
                    Clause::LogicFunction
                } else {
                    Clause::Pre
                };
                contract.variant = given.variant.as_ref().map(|it| this.variant(it, clause));
                if let Some(globals) = globals {
                    this.add_globals(&mut contract, globals);
                }
            });
        }
        if given.post.is_empty() && given.cases.is_empty() {
            return contract;
        }
        // The parameters hide the name of the result.
        let region = self.model.regions.open(self.site.view, RegionKind::Other);
        let name = if self.is_spark() {
            given.result_name.as_ref()
        } else {
            Some(&subprogram.name)
        };
        if let Some((name, result)) = name.zip(self.model.tree[id].result) {
            self.model.declare(region, name, Entity::Object(result));
        }
        self.at(self.site.inside(region), |this| {
            this.with_parameters(id, subprogram, |this| {
                contract.post = given
                    .post
                    .iter()
                    .map(|it| this.assertion(it, Clause::Post))
                    .collect();
                let cases = given.cases.iter().enumerate();
                contract.cases = cases
                    .map(|(place, it)| this.contract_case(it, place + 1 == given.cases.len()))
                    .collect();
            });
        });
        contract
    }

    /// A name that is wrong becomes a precondition that no call can pass.
    pub(super) fn add_globals(&mut self, contract: &mut Contract, listed: &Globals) {
        let globals = contract.globals.get_or_insert_default();
        for (mode, name) in listed {
            let (mode, span) = (*mode, name.span);
            match self.item(name) {
                Ok(item) => globals.extend(item.map(|item| Global { item, mode, span })),
                Err(why) => contract.pre.push(self.refused(why, TypeId::BOOLEAN, span)),
            }
        }
    }

    fn contract_case(&mut self, case: &Association, is_last: bool) -> Case {
        let span = case
            .choices
            .first()
            .map_or(case.value.span, |guard| guard.span);
        let guard = match case.choices.as_slice() {
            [only] if only.is_others() && is_last => None,
            [only] => Some(self.assertion(only, Clause::Pre)),
            _ => {
                let error = reject("type", case.value.span, "a contract case has one guard");
                Some(self.or_refused(error, TypeId::BOOLEAN, span))
            }
        };
        Case {
            guard,
            span,
            consequence: self.assertion(&case.value, Clause::Post),
            on_entry: Vec::new(),
        }
    }

    pub(super) fn assertion(
        &mut self,
        assertion: &syntax::Expression,
        clause: Clause,
    ) -> Expression {
        let site = Site {
            clause,
            ..self.site
        };
        let condition = |this: &mut Self, part: &syntax::Expression| {
            build(this.model, site, part.span, |it| it.condition(part))
        };
        let built = condition(self, assertion);
        if built.is_err() {
            // Each conjunct gets its own error.
            let errors: Vec<_> = conjuncts(assertion)
                .into_iter()
                .filter_map(|it| condition(self, it).err())
                .collect();
            errors.iter().for_each(|error| self.report(error));
            if let Some(first) = errors.into_iter().next() {
                return self.refused(first, TypeId::BOOLEAN, assertion.span);
            }
        }
        let built = self.or_refused(built, TypeId::BOOLEAN, assertion.span);
        Expression {
            span: assertion.span,
            ..built
        }
    }

    pub(super) fn variant(&mut self, variant: &syntax::Variant, clause: Clause) -> Variant {
        let site = Site {
            clause,
            ..self.site
        };
        let measures = variant.measures.iter().map(|(direction, measure)| {
            let built = build(self.model, site, measure.span, |it| it.scalar(measure));
            (
                *direction,
                self.or_refused(built, TypeId::INTEGER, measure.span),
            )
        });
        Variant {
            measures: measures.collect(),
            span: variant.span,
        }
    }

    pub(super) fn or_refused(
        &mut self,
        built: Checked<Expression>,
        ty: TypeId,
        span: Span,
    ) -> Expression {
        built.unwrap_or_else(|why| self.refused(why, ty, span))
    }

    fn refused(&mut self, why: Refusal, ty: TypeId, span: Span) -> Expression {
        self.report(&why);
        Expression::new(ExpressionKind::Refused(why), ty, span)
    }
}

fn conjuncts(assertion: &syntax::Expression) -> Vec<&syntax::Expression> {
    let (mut found, mut pending) = (Vec::new(), vec![assertion]);
    while let Some(next) = pending.pop() {
        match &*next.unbracketed().kind {
            Syntax::Binary(Operator::And | Operator::AndThen, left, right, _) => {
                pending.extend([right, left])
            }
            _ => found.push(next),
        }
    }
    found
}
