//! Functions that assertions can use: logic functions, and expression functions, which are put in place of their calls.

use super::assertions::computable;
use super::calls::Actual;
use super::pending::{formula_after, term_after};
use super::{Clause, Context, Lowering, unsupported};
use crate::ir::{
    Argument, Comparison, Formula, Function, FunctionId, Kind, Moment, Node, Role, Term, TermKind,
    Variant,
};
use crate::lang::ada::scope::{Entity, SubprogramId};
use crate::lang::ada::syntax::{Body, Expression};
use crate::lang::ada::terms::{all, bare, choose};
use crate::lang::ada::value::{Cells, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl<'a> Lowering<'a> {
    pub fn expansion(
        &mut self,
        id: SubprogramId,
        body: &'a Expression,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Checked<Value> {
        let subprogram = &self.subprograms[id.0];
        let (Some(completion), Some(result)) = (subprogram.completion, subprogram.result) else {
            return unsupported("this call", span);
        };
        let arguments = self.fitted_arguments(id, actuals, span)?;
        self.expanding.push(id);
        let value = self.within(
            Context {
                clause: Clause::Other,
                ..self.context
            },
            |this| {
                this.require_precondition(id, &arguments, span)?;
                this.with_parameters(completion, entities(&arguments), |this| {
                    this.typed(body, result)
                        .and_then(|value| this.constrained(value, result))
                })
            },
        );
        self.expanding.pop();
        let value = Value {
            place: None,
            is_static: false,
            ..value?
        };
        self.within_size(&value)?;
        // The call's place must not replace that of a check in the body.
        Ok(
            match value.strands.first().map(|_| self.types.scalar(value.ty)) {
                Some(Some(_))
                    if matches!(
                        value.term().kind(),
                        TermKind::Within(..) | TermKind::Binary(..)
                    ) && !self.subprograms[id.0].foreign =>
                {
                    Value::scalar(value.ty, self.evaluated(&value.term()))
                }
                _ => value,
            }
            .placed(span),
        )
    }

    fn fitted_arguments(
        &mut self,
        id: SubprogramId,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Checked<Vec<Value>> {
        let parameters = self.subprograms[id.0].parameters.clone();
        let each =
            parameters
                .iter()
                .zip(actuals)
                .enumerate()
                .map(|(place, (parameter, actual))| {
                    let value = self.actual(id, place, *actual, span)?;
                    Ok(Value {
                        is_static: false,
                        ..self.fitted(value, parameter.ty)?
                    })
                });
        each.collect()
    }

    fn precondition(
        &mut self,
        id: SubprogramId,
        arguments: &[Value],
        span: Span,
    ) -> Checked<Formula> {
        let subprogram = &self.subprograms[id.0];
        let (declaration, moment) = (subprogram.declaration, self.context.moment);
        self.with_parameters(
            (declaration, subprogram.contract_view),
            entities(arguments),
            |this| {
                let each = declaration.contract.pre.iter().map(|pre| {
                    let context = Context {
                        moment,
                        ..Context::assertion(Clause::Other)
                    };
                    let (checks, formula) =
                        this.within(context, |this| this.pure(|this| this.condition(pre)))?;
                    Ok(formula_after(&checks, formula))
                });
                Ok(all(each.collect::<Checked<Vec<_>>>()?, span))
            },
        )
    }

    fn require_precondition(
        &mut self,
        id: SubprogramId,
        arguments: &[Value],
        span: Span,
    ) -> Checked<()> {
        let pre = self.precondition(id, arguments, span)?;
        self.require(Kind::Precondition, pre, span);
        Ok(())
    }

    /// An expression function that says how its recursion ends becomes a logic function.
    pub fn is_recursive(&self, id: SubprogramId) -> bool {
        self.subprograms[id.0]
            .declaration
            .contract
            .variant
            .is_some()
    }

    pub fn application(
        &mut self,
        id: SubprogramId,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Checked<Value> {
        let function = self.logic_function(id)?;
        let (parameters, Some(result)) = (
            self.subprograms[id.0].parameters.clone(),
            self.subprograms[id.0].result,
        ) else {
            return unsupported("this call", span);
        };
        let mut values = Vec::new();
        for (place, (parameter, actual)) in parameters.iter().zip(actuals).enumerate() {
            let value = self.actual(id, place, *actual, span)?;
            values.push(self.conformed(value, parameter.ty)?);
        }
        self.require_precondition(id, &values, span)?;
        let arguments: Vec<Argument> = values
            .iter()
            .flat_map(|value| self.general_cells(value))
            .collect();
        let first: Vec<Term> = self.types.strands(result)[0]
            .dimensions
            .iter()
            .map(|(bound, _)| bound.low.clone())
            .collect();
        let cells = Cells::new(move |indices| {
            let arguments = arguments
                .iter()
                .cloned()
                .chain(indices.iter().cloned().map(Argument::scalar));
            Term::new(TermKind::Apply(function, arguments.collect()), span)
        });
        if !first.is_empty() {
            self.evaluated(&cells.at(&first));
        }
        Ok(Value::new(result, vec![cells], span))
    }

    pub fn logic_function(&mut self, id: SubprogramId) -> Checked<FunctionId> {
        let subprogram = &self.subprograms[id.0];
        let name = &subprogram.declaration.name;
        let (Body::Logic(body) | Body::Expression(body), Some(result)) =
            (subprogram.body(), subprogram.result)
        else {
            return unsupported("this function", name.span);
        };
        if let Some(known) = subprogram.function {
            return Ok(known);
        }
        if self.types.width(result) != 1
            || self.types.is_unconstrained(result)
            || subprogram
                .parameters
                .iter()
                .any(|p| self.types.is_unconstrained(p.ty))
        {
            return unsupported(
                "in an assertion, a recursive function over unconstrained arrays or to records",
                name.span,
            );
        }
        let formals = self.formals(id)?;
        let mut parameters: Vec<_> = formals
            .parameters
            .iter()
            .flat_map(|formal| formal.variables())
            .collect();
        let strand = self.types.strands(result).remove(0);
        let mut indices = Vec::new();
        for (place, (_, index)) in strand.dimensions.iter().enumerate() {
            let index = self.variables(
                &format!("index{}", place + 1),
                *index,
                Role::Parameter,
                name.span,
            )?;
            parameters.extend(&index.variables);
            indices.push(index.value(Moment::NOW, name.span).term());
        }
        let function = FunctionId(self.program.functions.len());
        self.program.functions.push(Function {
            name: name.text.clone(),
            parameters,
            result: self.types.core(strand.cell),
            variant: None,
            body: Term::number(0, name.span),
            level: 0,
            span: name.span,
        });
        self.subprograms[id.0].function = Some(function);
        let arguments: Vec<Value> = formals
            .parameters
            .iter()
            .map(|formal| formal.place.value(Moment::NOW, name.span))
            .collect();
        let outer = (
            std::mem::take(&mut self.binders),
            std::mem::take(&mut self.expanding),
        );
        let defined = self.within(Context::assertion(Clause::LogicFunction), |this| {
            this.definition_of(id, body, &arguments, &indices)
        });
        (self.binders, self.expanding) = outer;
        let checked = defined.and_then(|(body, variant)| {
            self.check_definition(function, &body, &variant)
                .map(|()| (body, variant))
        });
        // Others may already apply the function, so its error counts even where the caller only tries.
        let (body, variant) =
            checked.inspect_err(|error| self.diagnostics.push((**error).clone()))?;
        let slot = &mut self.program.functions[function.0];
        (slot.body, slot.variant) = (body, variant);
        Ok(function)
    }

    /// A recursive expression function is a procedure in statements and a logic function in assertions, and they agree.
    pub fn link_functions(&mut self) {
        for id in (0..self.subprograms.len()).map(SubprogramId) {
            let subprogram = &self.subprograms[id.0];
            let (Some(function), Some((procedure, formals))) =
                (subprogram.function, subprogram.procedure.clone())
            else {
                continue;
            };
            let span = subprogram.declaration.name.span;
            let Some(result) = formals
                .result
                .as_ref()
                .filter(|result| self.types.scalar(result.place.ty).is_some())
            else {
                continue;
            };
            let values: Vec<_> = formals
                .parameters
                .iter()
                .map(|formal| formal.place.value(Moment::NOW, span))
                .collect();
            let applied = TermKind::Apply(
                function,
                values
                    .iter()
                    .flat_map(|value| self.general_cells(value))
                    .collect(),
            );
            let agrees = result
                .place
                .value(Moment::NOW, span)
                .term()
                .compare(Comparison::Eq, Term::new(applied, span));
            self.program.procedures[procedure.0].post.insert(0, agrees);
        }
    }

    fn definition_of(
        &mut self,
        id: SubprogramId,
        body: &'a Expression,
        arguments: &[Value],
        indices: &[Term],
    ) -> Checked<(Term, Option<Variant>)> {
        let subprogram = &self.subprograms[id.0];
        let (Some(completion), Some(result)) = (subprogram.completion, subprogram.result) else {
            return unsupported("this function", body.span);
        };
        let variant = subprogram.declaration.contract.variant.as_ref();
        let pre = self.precondition(id, arguments, body.span)?;
        self.with_parameters(completion, entities(arguments), |this| {
            let variant = variant
                .map(|variant| this.variant(variant, Clause::LogicFunction))
                .transpose()?;
            let (checks, value) = this.pure(|this| {
                this.typed(body, result)
                    .and_then(|value| this.conformed(value, result))
            })?;
            let term = term_after(&checks, value.strands[0].at(indices).placed(value.span));
            // A definition is total, so outside the precondition it gives some value of the type.
            let filler = Term::number(this.types.core(result).range.clamp(0.into()), body.span);
            let variant = variant.map(|variant| Variant {
                terms: variant.terms.iter().map(bare).collect(),
                ..variant
            });
            Ok((choose(&pre, || term, || filler), variant))
        })
    }

    fn check_definition(
        &self,
        function: FunctionId,
        body: &Term,
        variant: &Option<Variant>,
    ) -> Checked<()> {
        computable(body.into())?;
        let measures = variant.iter().flat_map(|variant| &variant.terms);
        for term in measures
            .clone()
            .chain([body])
            .flat_map(|term| Node::Term(term).terms())
        {
            if let TermKind::Read(symbol, _) = term.kind()
                && !self.program[function].parameters.contains(&symbol.variable)
            {
                let (name, read) = (
                    &self.program[function].name,
                    &self.program[symbol.variable].name,
                );
                return reject(
                    "global",
                    term.span,
                    format!(
                        "`{name}` defines a function of its parameters, so it cannot read `{read}`"
                    ),
                );
            }
        }
        for term in measures.flat_map(|term| Node::Term(term).terms()) {
            let what = match term.kind() {
                TermKind::Read(_, indices) if !indices.is_empty() => "an element of an array",
                TermKind::If(..) => "a condition",
                TermKind::Apply(..) => "a call",
                _ => continue,
            };
            return reject(
                "unsupported",
                term.span,
                format!("{what} cannot stand in the variant of a logic function"),
            );
        }
        Ok(())
    }
}

fn entities<'a>(arguments: &[Value]) -> impl Iterator<Item = Entity<'a>> {
    arguments.iter().map(|value| {
        Entity::Value(
            Value {
                place: None,
                ..value.clone()
            },
            "an `in` parameter",
        )
    })
}
