//! Names: objects, literals, subtype marks, components, elements and slices.

use super::{Builder, number, positional};
use crate::lang::ada::resolve::errors::unsupported;
use crate::lang::ada::resolve::names::{Declared, Entity, Wanted};
use crate::lang::ada::resolve::overloads::{Reading, Sense, callee_and_arguments};
use crate::lang::ada::syntax::{self, Association, ExpressionKind as Syntax, Name};
use crate::lang::ada::typed::{
    Conversion, Expression, ExpressionKind, ObjectId, Part, PartMut, TypeId,
};
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, Span};
use std::rc::Rc;

impl Builder<'_> {
    pub(super) fn name(
        &mut self,
        name: &syntax::Expression,
        reading: &Reading,
    ) -> Checked<Expression> {
        let span = name.span;
        match (&reading.sense, &*name.kind) {
            (Sense::Declared(declared), _) => self.declared(name, declared, reading.ty),
            (Sense::Part(record), Syntax::Selected(prefix, selector)) => {
                let prefix = self.typed(prefix, *record)?;
                let place = self.component(*record, selector)?;
                Ok(Expression::new(
                    ExpressionKind::Field(prefix, place),
                    reading.ty,
                    span,
                ))
            }
            (Sense::Part(array), Syntax::Apply(prefix, arguments)) => {
                self.indexed(prefix, *array, arguments, span)
            }
            (_, Syntax::Apply(mark, arguments)) => {
                let [operand] = positional(arguments, "a conversion", span)?;
                self.conversion(mark, operand, span)
            }
            _ => reject("type", span, "expected a value"),
        }
    }

    fn declared(
        &mut self,
        name: &syntax::Expression,
        declared: &Declared,
        ty: TypeId,
    ) -> Checked<Expression> {
        let ((callee, arguments), span) = (callee_and_arguments(name), name.span);
        self.refer(callee, Some(declared), Wanted::Code)?;
        match &declared.entity {
            Entity::Object(object) => self.object(*object, span),
            Entity::Number(_, value) => Ok(number(value.clone(), ty, span)),
            Entity::Literal(_, position) => Ok(number(*position, self.types().base(ty), span)),
            _ => {
                let call = self.call(declared, arguments, span)?;
                Ok(Expression::new(ExpressionKind::Call(call), ty, span))
            }
        }
    }

    /// What a direct or expanded name denotes, noted as a reference. Among overloads it is
    /// `chosen`.
    pub fn refer(
        &mut self,
        name: &syntax::Expression,
        chosen: Option<&Declared>,
        wanted: Wanted,
    ) -> Checked<Option<Rc<Declared>>> {
        let Some(denoted) = self.reader().denote(name, wanted)? else {
            return Ok(None);
        };
        for (prefix, declared) in &denoted.prefixes {
            self.model.refer(prefix.span, declared);
        }
        self.model
            .refer(denoted.name.span, chosen.unwrap_or(denoted.first()));
        Ok(Some(denoted.first().clone()))
    }

    /// The subtype that a subtype mark names, if that is in the subset.
    pub fn mark(&mut self, mark: &syntax::Expression) -> Checked<TypeId> {
        let ty = self.any_mark(mark)?;
        self.model.views.usable(ty)
    }

    pub fn any_mark(&mut self, mut mark: &syntax::Expression) -> Checked<TypeId> {
        let ty = self.reader().required_mark(mark)?;
        while let Syntax::Attribute(prefix, _) = &*mark.kind {
            mark = prefix;
        }
        self.refer(mark, None, Wanted::Code).map(|_| ty)
    }

    /// The place of the record's component of this name.
    pub(super) fn component(&mut self, record: TypeId, name: &Name) -> Checked<usize> {
        let reader = self.reader();
        let place = reader
            .field(record, name)
            .ok_or_else(|| reader.no_component(record, name))?;
        let declared = self
            .model
            .family(record)
            .components
            .get(place)
            .map(|it| it.declared);
        self.model.refer_to(name.span, declared);
        Ok(place)
    }

    fn object(&mut self, object: ObjectId, span: Span) -> Checked<Expression> {
        let (facts, ty) = (&self.model.facts[object.0], self.model.tree[object].ty);
        if let Some(value) = facts.value.clone().filter(|_| facts.is_static) {
            return Ok(number(value, ty, span));
        }
        let mut read = Expression::new(ExpressionKind::Object(object), ty, span);
        let main = self.model.tree.main;
        if self.is_on_entry && main.is_some() && self.site.home.subprogram == main {
            self.put_initial_values(&mut read, span)?;
        }
        Ok(read)
    }

    /// `execute` begins by assigning the initial values, so its contract has to speak of those.
    fn put_initial_values(&mut self, value: &mut Expression, span: Span) -> Checked<()> {
        let mut pending = vec![PartMut::Expression(value)];
        while let Some(mut part) = pending.pop() {
            self.spend(1, span)?;
            if let PartMut::Expression(read) = &mut part
                && let ExpressionKind::Object(object) = *read.kind
                && let Some(initial) = &self.model.facts[object.0].initial
            {
                refuse_calls(initial, &self.model.tree[object].name, span)?;
                // In brackets, so that its own checks keep their places.
                *read.kind = ExpressionKind::Convert(Conversion::Brackets, initial.clone());
                read.ty = initial.ty;
                pending.push(part);
            } else {
                pending.extend(part.parts());
            }
        }
        Ok(())
    }

    fn indexed(
        &mut self,
        prefix: &syntax::Expression,
        ty: TypeId,
        arguments: &[Association],
        span: Span,
    ) -> Checked<Expression> {
        let prefix = self.typed(prefix, ty)?;
        let Some(array) = self.types().array(ty).cloned() else {
            return reject("type", prefix.span, "expected an array");
        };
        if self.reader().is_slice(arguments) {
            let range = self.range(&arguments[0].value, array.indices[0])?.range;
            let ty = self.model.widest(ty);
            return Ok(Expression::new(
                ExpressionKind::Slice(prefix, range),
                ty,
                span,
            ));
        }
        let indices = arguments.iter().zip(array.indices);
        let indices = indices
            .map(|(it, ty)| self.typed(&it.value, ty))
            .collect::<Checked<_>>()?;
        Ok(Expression::new(
            ExpressionKind::Element(prefix, indices),
            array.component,
            span,
        ))
    }

    /// What may be assigned.
    pub fn variable(&mut self, name: &syntax::Expression) -> Checked<Expression> {
        let value = self.value(name)?;
        self.writable(name, value)
    }

    pub(super) fn writable(
        &mut self,
        name: &syntax::Expression,
        value: Expression,
    ) -> Checked<Expression> {
        let root = root_object(&value);
        if root.is_some_and(|object| self.model.facts[object.0].read_only.is_none()) {
            return Ok(value);
        }
        let mut prefix = name;
        let denoted = loop {
            match (self.reader().denote(prefix, Wanted::Code)?, &*prefix.kind) {
                (None, Syntax::Apply(inner, _) | Syntax::Selected(inner, _)) => prefix = inner,
                (denoted, _) => break denoted.map(|it| it.first().clone()),
            }
        };
        let why = denoted.as_ref().and_then(|declared| match declared.entity {
            Entity::Object(object) => self.model.facts[object.0].read_only,
            Entity::Number(..) => Some("a constant"),
            _ => None,
        });
        match (denoted, why) {
            (Some(declared), Some(why)) => {
                let message = format!("`{}` is {why}, and cannot be changed", declared.name.text);
                let error = Diagnostic::error("read_only", name.span, message);
                Err(error
                    .with_related(declared.name.span, "it is declared here")
                    .into())
            }
            (Some(declared), _)
                if matches!(declared.entity, Entity::Type(_)) && self.is_spark() =>
            {
                unsupported("a conversion of a variable that is written", name.span)
            }
            _ => reject("read_only", name.span, "expected a variable"),
        }
    }
}

pub fn root_object(part: &Expression) -> Option<ObjectId> {
    match *part.whole().kind {
        ExpressionKind::Object(object) => Some(object),
        _ => None,
    }
}

fn refuse_calls(initial: &Expression, name: &Name, span: Span) -> Checked<()> {
    let mut all = Part::expressions(vec![Part::Expression(initial)]);
    let Some(call) = all.find(|it| matches!(*it.kind, ExpressionKind::Call(_))) else {
        return Ok(());
    };
    let message = format!(
        "the first value of `{}` comes from a call, so an assertion cannot name it",
        name.text
    );
    Err(Diagnostic::error("placement", span, message)
        .with_related(call.span, "the call")
        .into())
}
