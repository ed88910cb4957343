//! Calls of functions: expanded ones, logic functions in assertions, and the others in statements.

use super::assertions::computable;
use super::code::term_after;
use super::value::{Binding, Cells, Value};
use super::{Context, Flattener, unsupported};
use crate::ir::{
    Argument, Comparison, Formula, Function, FunctionId, Kind, Moment, Node, Program, Role, Term,
    TermKind, Variant,
};
use crate::lang::ada::terms::{bare, choose, truth};
use crate::lang::ada::typed::{Body, Call, Expression, ObjectId, Rule, SubprogramId};
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, Span};

impl Flattener<'_> {
    pub(super) fn function_call(&mut self, node: &Expression, call: &Call) -> Checked<Value> {
        let (callee, span) = (&self.tree[call.callee], node.span);
        let name = &callee.name.text;
        let has_variant = callee.contracts().iter().any(|it| it.variant.is_some());
        match (&callee.body, self.context.assertion) {
            (Body::Logic(_), false) => {
                let message = format!("the logic function `{name}` can stand only in an assertion");
                reject("placement", span, message)
            }
            (_, false) => {
                self.code.settle(node.check(Rule::Proviso));
                self.call(call, span)?
                    .map_or_else(|| unsupported("this call", span), Ok)
            }
            (Body::Logic(_), true) => self.application(node, call),
            (Body::Expression(_), true) if has_variant => self.application(node, call),
            (Body::Expression(_), true) => {
                let what = format!("in an assertion, the recursive function `{name}`");
                unsupported(&format!("{what} with no `Subprogram_Variant`"), span)
            }
            (_, true) => {
                let (code, instead) = match self.tree.is_spark() {
                    true => ("unsupported", "an expression function"),
                    false => ("placement", "a `logic function`"),
                };
                let message =
                    format!("`{name}` is not {instead}, so it cannot stand in an assertion");
                reject(code, span, message)
            }
        }
    }

    pub(super) fn expansion(
        &mut self,
        node: &Expression,
        call: &Call,
        pre: &[Expression],
        body: &Expression,
    ) -> Checked<Value> {
        let arguments = call.arguments.iter().map(|argument| self.settled(argument));
        let arguments = arguments.collect::<Checked<Vec<_>>>()?;
        let value = self.binding(self.parameters(call.callee, &arguments), |this| {
            let pre = this.conjunction(pre, node.span)?;
            this.code.check(
                node.check(Rule::Proviso),
                Kind::Precondition,
                pre,
                node.span,
            );
            this.value(body)
        })?;
        let value = self.within_size(value.detached())?;
        // The call's place must not replace that of a check in the body.
        let keeps_place = self.tree.types.scalar(value.ty).is_some()
            && matches!(
                value.term().kind(),
                TermKind::Within(..) | TermKind::Binary(..)
            )
            && self.tree.is_own(self.tree[call.callee].home);
        Ok(if keeps_place {
            self.settle(value)
        } else {
            value
        })
    }

    fn parameters(&self, id: SubprogramId, arguments: &[Value]) -> Vec<(ObjectId, Binding)> {
        let values = arguments
            .iter()
            .map(|it| Binding::Value(it.clone().detached()));
        self.tree[id]
            .parameters
            .iter()
            .copied()
            .zip(values)
            .collect()
    }

    /// The precondition of a logic function, for these arguments.
    fn precondition(
        &mut self,
        id: SubprogramId,
        arguments: &[Value],
        span: Span,
    ) -> Checked<Formula> {
        if self.signatures.applying.contains(&id) {
            return unsupported("a contract that calls its own function", span);
        }
        self.signatures.applying.push(id);
        let pre = self.tree[id].contracts().into_iter().flat_map(|it| &it.pre);
        let pre = self.binding(self.parameters(id, arguments), |this| {
            this.conjunction(pre, span)
        });
        self.signatures.applying.pop();
        pre
    }

    /// The core checks each argument against its parameter's range, as it does for a store.
    fn application(&mut self, node: &Expression, call: &Call) -> Checked<Value> {
        let (function, span) = (self.logic_function(call.callee)?, node.span);
        let mut values = Vec::new();
        for (argument, &parameter) in call
            .arguments
            .iter()
            .zip(&self.tree[call.callee].parameters)
        {
            let ty = self.tree[parameter].ty;
            values.push(self.value_to_store(argument, ty, &self.subtypes.bounds(ty, span)?)?);
        }
        let pre = self.precondition(call.callee, &values, span)?;
        self.code
            .check(node.check(Rule::Proviso), Kind::Precondition, pre, span);
        let arguments: Vec<_> = values
            .iter()
            .flat_map(|it| self.general_cells(it))
            .collect();
        let cells = Cells::new(move |indices| {
            let indices = indices.iter().cloned().map(Argument::scalar);
            let arguments = arguments.iter().cloned().chain(indices).collect();
            Term::new(TermKind::Apply(function, arguments), span)
        });
        let bounds = self.subtypes.bounds(node.ty, span)?;
        let dimensions = self
            .subtypes
            .strands(node.ty, &bounds, span)?
            .remove(0)
            .dimensions;
        let first: Vec<Term> = dimensions
            .into_iter()
            .map(|(bounds, _)| bounds.low)
            .collect();
        if !first.is_empty() {
            // An array has no checks left in it.
            self.code.evaluated(&cells.at(&first));
        }
        Ok(Value::new(node.ty, bounds, vec![cells], span))
    }

    /// The definition that a logic function, or a recursive expression function, becomes. One that
    /// returns an array takes the indices as further parameters.
    pub(super) fn logic_function(&mut self, id: SubprogramId) -> Checked<FunctionId> {
        if let Some(&known) = self.signatures.functions.get(&id) {
            return Ok(known);
        }
        let (subprogram, types) = (&self.tree[id], &self.tree.types);
        let span = subprogram.name.span;
        let (Body::Logic(body) | Body::Expression(body), Some(result)) =
            (&subprogram.body, subprogram.result)
        else {
            return unsupported("this function", span);
        };
        let mut profile = subprogram.parameters.iter().chain([&result]);
        let result = self.tree[result].ty;
        if self.subtypes.width(result) != 1
            || profile.any(|&it| types.is_unconstrained(self.tree[it].ty))
        {
            let what =
                "in an assertion, a recursive function over unconstrained arrays or to records";
            return unsupported(what, span);
        }
        let formals = self.formals(id)?.parameters;
        let mut parameters: Vec<_> = formals.iter().flat_map(|it| it.variables()).collect();
        let bounds = self.subtypes.bounds(result, span)?;
        let strand = self.subtypes.strands(result, &bounds, span)?.remove(0);
        let mut indices = Vec::new();
        for (place, (_, index)) in strand.dimensions.iter().enumerate() {
            let name = format!("index{}", place + 1);
            let index = self.variables(&name, (*index, Vec::new()), Role::Parameter, span)?;
            parameters.extend(&index.variables);
            indices.push(index.value(Moment::NOW, span).term());
        }
        let function = FunctionId(self.program().functions.len());
        self.draft.program.functions.push(Function {
            name: subprogram.name.text.clone(),
            parameters,
            result: self.subtypes.core(strand.cell, span)?,
            variant: None,
            body: Term::number(0, span),
            level: 0,
            span,
        });
        self.signatures.functions.insert(id, function);
        let arguments: Vec<_> = formals
            .iter()
            .map(|it| it.place.value(Moment::NOW, span))
            .collect();
        let outer = std::mem::take(&mut self.code.binders);
        let defined = self.within(Context::ASSERTION, |this| {
            this.define(id, function, body, &arguments, &indices)
        });
        self.code.binders = outer;
        // Others may already apply the function, so its error counts wherever it is met.
        defined.inspect_err(|error| self.diagnostics.push((**error).clone()))?;
        Ok(function)
    }

    fn define(
        &mut self,
        id: SubprogramId,
        function: FunctionId,
        body: &Expression,
        arguments: &[Value],
        indices: &[Term],
    ) -> Checked<()> {
        let pre = self.precondition(id, arguments, body.span)?;
        let variant = self.tree[id]
            .contracts()
            .into_iter()
            .find_map(|it| it.variant.as_ref());
        let bounds = self.subtypes.bounds(body.ty, body.span)?;
        let (variant, (checks, value)) = self.binding(self.parameters(id, arguments), |this| {
            let variant = variant.map(|variant| this.variant(variant)).transpose()?;
            Checked::Ok((
                variant,
                this.pure(|this| this.value_to_store(body, body.ty, &bounds))?,
            ))
        })?;
        let term = term_after(&checks, value.strands[0].at(indices).placed(value.span));
        // A definition is total, so outside the precondition it gives some value of the type.
        let filler = Term::number(
            self.program()[function].result.range.clamp(0.into()),
            body.span,
        );
        if truth(&pre) == Some(false) {
            self.code.excuse([term.clone()]);
        }
        let term = choose(&pre, || term, || filler);
        // The measures only order the recursion here. The function's procedure evaluates them.
        self.code
            .excuse(variant.iter().flat_map(|it| it.terms.clone()));
        let variant = variant.map(|variant| Variant {
            terms: variant.terms.iter().map(bare).collect(),
            span: variant.span,
        });
        let slot = &mut self.draft.program.functions[function.0];
        (slot.body, slot.variant) = (term, variant);
        refuse_ill_formed(self.program(), &self.program()[function])
    }

    /// A recursive expression function is a procedure in statements and a logic function in
    /// assertions. The procedure promises that they agree.
    pub(super) fn link_functions(&mut self) {
        for (id, &function) in &self.signatures.functions {
            let Some((procedure, formals)) = self.signatures.procedures.get(id) else {
                continue;
            };
            let (result, span) = (formals.result.as_ref(), self.tree[*id].name.span);
            let Some(result) = result.filter(|it| self.tree.types.scalar(it.place.ty).is_some())
            else {
                continue;
            };
            let values = formals
                .parameters
                .iter()
                .map(|it| it.place.value(Moment::NOW, span));
            let arguments = values
                .flat_map(|value| self.general_cells(&value))
                .collect();
            let applied = Term::new(TermKind::Apply(function, arguments), span);
            let agrees = result
                .place
                .value(Moment::NOW, span)
                .term()
                .compare(Comparison::Eq, applied);
            self.draft.program.procedures[procedure.0]
                .post
                .insert(0, agrees);
        }
    }
}

fn refuse_ill_formed(program: &Program, function: &Function) -> Checked<()> {
    computable((&function.body).into())?;
    let measures = function.variant.iter().flat_map(|variant| &variant.terms);
    for term in measures
        .clone()
        .chain([&function.body])
        .flat_map(|it| Node::Term(it).terms())
    {
        if let TermKind::Read(symbol, _) = term.kind()
            && !function.parameters.contains(&symbol.variable)
        {
            let (name, read) = (&function.name, &program[symbol.variable].name);
            let message = format!(
                "`{name}` defines a function of its parameters, so it cannot read `{read}`"
            );
            return reject("global", term.span, message);
        }
    }
    for term in measures.flat_map(|it| Node::Term(it).terms()) {
        let what = match term.kind() {
            TermKind::Read(_, indices) if !indices.is_empty() => "an element of an array",
            TermKind::If(..) => "a condition",
            TermKind::Apply(..) => "a call",
            _ => continue,
        };
        let message = format!("{what} cannot stand in the variant of a logic function");
        return reject("unsupported", term.span, message);
    }
    Ok(())
}

/// Refuses a logic function that is recursive and has no variant.
pub fn refuse_unfounded(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    for function in program.functions.iter().filter(|it| it.variant.is_none()) {
        let mut callees = Node::Term(&function.body).functions();
        if callees.any(|callee| program[callee].level == function.level) {
            let message = format!("`{}` is recursive, and so needs a variant", function.name);
            let help = "write `variant N` before `is`, with a number that falls at each call";
            diagnostics.push(Diagnostic::error("variant", function.span, message).with_help(help));
        }
    }
}
