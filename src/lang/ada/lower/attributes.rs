//! Attributes.

use super::expressions::Meaning;
use super::names::{counted, positional};
use super::ranges::Discrete;
use super::{Clause, Context, Lowering, unsupported};
use crate::ir::{Binary, Kind, Moment, Node, Term, TermKind};
use crate::lang::ada::scope::Entity;
use crate::lang::ada::syntax::{Association, Expression, ExpressionKind, Name};
use crate::lang::ada::terms::plus;
use crate::lang::ada::types::{TypeId, root_integer};
use crate::lang::ada::value::Value;
use crate::lang::shared::{Checked, reject, suggesting};
use crate::source::{Diagnostic, Span};
use num_bigint::BigInt;

const OF_MSPARK: [&str; 13] = [
    "First",
    "Last",
    "Length",
    "Range",
    "Pos",
    "Val",
    "Succ",
    "Pred",
    "Min",
    "Max",
    "Old",
    "Loop_Entry",
    "Result",
];

impl<'a> Lowering<'a> {
    /// Brackets after any other attribute index its value.
    pub fn takes_arguments(&self, attribute: &Name, arguments: &[Association]) -> bool {
        match attribute.key().as_str() {
            "old" | "result" | "base" => false,
            "loop_entry" => arguments[0]
                .value
                .as_name()
                .is_some_and(|name| self.enclosing_loop(Some(name)).is_some()),
            _ => true,
        }
    }

    pub fn attribute(
        &mut self,
        prefix: &'a Expression,
        name: &Name,
        arguments: &'a [Association],
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Meaning<'a>> {
        let key = name.key();
        if !self.is_spark() && !OF_MSPARK.iter().any(|known| name.is(known)) {
            let error = Diagnostic::error(
                "name",
                name.span,
                format!("there is no attribute `{}`", name.text),
            );
            return Err(suggesting(error, &name.text, OF_MSPARK).into());
        }
        let value = match key.as_str() {
            "first" | "last" | "length" => self.limit(&key, prefix, arguments, span)?,
            "range" => return reject("type", span, "expected a value, found a range"),
            "pos" | "val" | "succ" | "pred" | "min" | "max" | "mod" | "modulus" => {
                let ty = self.scalar_prefix(prefix, name)?;
                let value = self.function_attribute(ty, name, arguments, span)?;
                Value {
                    is_static: value.is_static && self.types[ty].is_static,
                    ..value
                }
            }
            "base" => {
                let ty = self.scalar_prefix(prefix, name)?;
                return Ok(Meaning::Type(self.base(ty)));
            }
            "old" | "loop_entry" => self.earlier(prefix, name, arguments, hint, span)?,
            "result" => self.result(prefix, span)?,
            "update" => match &*positional::<1>(arguments, "`'Update`", span)
                .map(|[only]| only)
                .unwrap_or(prefix)
                .kind
            {
                ExpressionKind::Aggregate(changes) if arguments[0].choices.is_empty() => {
                    self.delta(prefix, changes, hint, span)?
                }
                _ => self.delta(prefix, arguments, hint, span)?,
            },
            _ => return unsupported(&format!("the attribute `'{}`", name.text), name.span),
        };
        Ok(Meaning::Value(value.placed(span)))
    }

    fn scalar_prefix(&mut self, prefix: &'a Expression, attribute: &Name) -> Checked<TypeId> {
        match self.meaning(prefix, None)? {
            Meaning::Type(ty) if self.types.scalar(ty).is_some() => Ok(ty),
            _ => reject(
                "type",
                prefix.span,
                format!("`'{}` needs a scalar type before it", attribute.text),
            ),
        }
    }

    fn limit(
        &mut self,
        which: &str,
        prefix: &'a Expression,
        arguments: &'a [Association],
        span: Span,
    ) -> Checked<Value> {
        if let Some(Entity::Type(ty)) = self.entity(prefix)
            && let Some(low) = self
                .types
                .core(ty)
                .range
                .low
                .filter(|_| which == "first" && self.types.core(ty).range.high.is_none())
        {
            return Ok(Value::literal(ty, low, span));
        }
        let Discrete {
            ty,
            interval,
            is_static,
            ..
        } = self.extent(prefix, arguments, span)?;
        let value = match which {
            "first" => Value::scalar(self.base(ty), interval.low),
            "last" => Value::scalar(self.base(ty), interval.high),
            _ => Value::scalar(TypeId::UNIVERSAL, interval.length()),
        };
        Ok(value.static_if(is_static))
    }

    /// What `'Range` gives.
    pub fn extent(
        &mut self,
        prefix: &'a Expression,
        arguments: &'a [Association],
        span: Span,
    ) -> Checked<Discrete> {
        let ty = match self.meaning(prefix, None)? {
            Meaning::Type(ty) if self.types.scalar(ty).is_some() && arguments.is_empty() => {
                return self.whole_range(ty, span);
            }
            Meaning::Type(ty) => ty,
            meaning => self.as_value(meaning, None, prefix.span)?.ty,
        };
        let dimension = match arguments {
            [] => 1.into(),
            _ => self.static_number(positional::<1>(arguments, "this attribute", span)?[0])?,
        };
        let Some((array, bounds)) = self
            .types
            .array(ty)
            .and_then(|array| Some((array, array.bounds.as_ref()?)))
        else {
            return reject(
                "type",
                prefix.span,
                "expected a scalar type, an array or an array type with bounds",
            );
        };
        // Only a subtype or a declared object can have static bounds.
        let is_declared = matches!(
            self.entity(prefix),
            Some(Entity::Type(_) | Entity::Object(..) | Entity::Value(_, Value::CONSTANT))
        );
        match usize::try_from(dimension - 1)
            .ok()
            .filter(|&place| place < bounds.len())
        {
            Some(place) => Ok(Discrete {
                ty: array.indices[place],
                interval: bounds[place].map(|end| end.clone().placed(span)),
                mark: None,
                is_static: is_declared && self.types[ty].is_static,
            }),
            None => reject(
                "type",
                span,
                format!(
                    "this array has {}",
                    counted(bounds.len(), "dimension", "dimensions")
                ),
            ),
        }
    }

    fn function_attribute(
        &mut self,
        ty: TypeId,
        name: &Name,
        arguments: &'a [Association],
        span: Span,
    ) -> Checked<Value> {
        let (key, what) = (name.key(), format!("`'{}`", name.text));
        let (base, modulus) = (
            self.base(ty),
            self.types.scalar(ty).and_then(|scalar| scalar.modulus()),
        );
        if let "min" | "max" = key.as_str() {
            let [left, right] = positional(arguments, &what, span)?;
            let (left, right) = (self.typed(left, ty)?, self.typed(right, ty)?);
            return self.arithmetic(
                if key == "min" {
                    Binary::Min
                } else {
                    Binary::Max
                },
                &left,
                &right,
                ty,
                span,
            );
        }
        let modulus = match (key.as_str(), modulus) {
            ("modulus", Some(modulus)) => {
                return Ok(Value::literal(TypeId::UNIVERSAL, modulus, span));
            }
            ("mod" | "modulus", None) => {
                return reject("type", span, format!("{what} needs a modular type"));
            }
            (_, modulus) => Value::literal(TypeId::UNIVERSAL, modulus.unwrap_or_default(), span),
        };
        let [argument] = positional(arguments, &what, span)?;
        let argument = if let "val" | "mod" = key.as_str() {
            self.integer(argument, None)?
        } else {
            self.typed(argument, ty)?
        };
        let step = if key == "succ" { 1 } else { -1 };
        let term = match key.as_str() {
            "pos" => {
                let mut position = self.adapted(&argument, ty);
                // At run time GNAT holds a universal integer in 128 bits with a sign.
                if modulus
                    .term()
                    .as_number()
                    .is_some_and(|modulus| *modulus > BigInt::from(1) << 127)
                    && !argument.is_static
                {
                    position = self.confined(Kind::Range, root_integer(128), position);
                }
                return Ok(Value::scalar(TypeId::UNIVERSAL, position).static_if(argument.is_static));
            }
            "mod" => {
                return Ok(Value {
                    ty: base,
                    ..self.arithmetic(
                        Binary::Mod,
                        &argument,
                        &modulus,
                        TypeId::BIG_INTEGER,
                        span,
                    )?
                });
            }
            "val" => argument.term(),
            _ if self.is_spark() && self.types.is_integer(ty) => {
                let operator = if step == 1 {
                    Binary::Add
                } else {
                    Binary::Subtract
                };
                return self.arithmetic(
                    operator,
                    &argument,
                    &Value::literal(ty, 1, span),
                    ty,
                    span,
                );
            }
            _ => plus(&argument.term(), step),
        };
        Ok(Value::scalar(
            base,
            self.confined(Kind::Range, self.types.core_base(ty), term.placed(span)),
        )
        .static_if(argument.is_static))
    }

    /// `'Old` and `'Loop_Entry`.
    fn earlier(
        &mut self,
        prefix: &'a Expression,
        name: &Name,
        arguments: &[Association],
        hint: Option<TypeId>,
        span: Span,
    ) -> Checked<Value> {
        let what = format!("`'{}`", name.text);
        let moment = match self.context {
            Context {
                assertion: false, ..
            } => return self.only_in_assertions(&what, span),
            Context {
                clause: Clause::LogicFunction,
                ..
            } => {
                return reject(
                    "placement",
                    span,
                    format!("{what} has no meaning in a logic function"),
                );
            }
            _ if name.is("old") => Moment::OLD,
            _ => match self.enclosing_loop(
                arguments
                    .first()
                    .and_then(|argument| argument.value.as_name()),
            ) {
                Some(label) => label.entry(),
                None => {
                    return reject(
                        "placement",
                        span,
                        format!("{what} can stand only in a loop"),
                    );
                }
            },
        };
        let lower = |this: &mut Self, moment| {
            this.within(
                Context {
                    moment,
                    ..this.context
                },
                |this| this.value(prefix, hint),
            )
        };
        self.frame.looks_back |= moment == Moment::OLD;
        // Ada evaluates the prefix on entry, even if the assertion then does not need it.
        if self.is_spark()
            && !matches!(
                self.entity(prefix),
                Some(Entity::Object(..) | Entity::Value(..))
            )
        {
            let (checks, _) = self.isolated(|this| {
                lower(this, Moment::NOW).and_then(|value| this.fitted(value.clone(), value.ty))
            })?;
            let is_quantified = |term: &Term| matches!(term.kind(), TermKind::Bound(binder) if self.binders.contains(binder));
            if super::pending::checks(&checks)
                .iter()
                .flatten()
                .any(|(_, check)| Node::Formula(check).terms().any(is_quantified))
            {
                return reject(
                    "placement",
                    span,
                    format!("what stands before {what} cannot use a quantified variable"),
                );
            }
            match self
                .frame
                .loops
                .iter_mut()
                .rfind(|enclosing| enclosing.label.entry() == moment)
            {
                Some(enclosing) => enclosing.entry.extend(checks),
                None => self.frame.entry.extend(checks),
            }
        }
        Ok(Value {
            place: None,
            is_static: false,
            ..lower(self, moment)?
        })
    }

    fn result(&mut self, prefix: &Expression, span: Span) -> Checked<Value> {
        let named = match &*prefix.kind {
            ExpressionKind::Name(name) | ExpressionKind::Selected(_, name) => Some(name.key()),
            _ => None,
        };
        let own = self
            .frame
            .subprogram
            .map(|id| self.subprograms[id.0].declaration.name.key());
        match &self.frame.result {
            Some(result) if self.context.clause == Clause::Post && named == own => {
                Ok(result.value(self.context.moment, span))
            }
            _ => reject(
                "placement",
                span,
                "`'Result` can stand only in the postcondition of the function that it names",
            ),
        }
    }
}
