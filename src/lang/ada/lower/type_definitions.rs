//! Declarations of types and subtypes.

use super::{Lowering, unsupported};
use crate::ir::{Literals, Range};
use crate::lang::ada::scope::Entity;
use crate::lang::ada::syntax::{
    self, Definition, Expression, ExpressionKind, Name, Object, ObjectType,
};
use crate::lang::ada::types::{Array, Field, Scalar, Shape, TypeId, signed};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// The most scalar components in a record, counting those of its parts.
const WIDEST_RECORD: usize = 2_000;

impl<'a> Lowering<'a> {
    pub fn type_declaration(&mut self, name: &Name, definition: &'a Definition) -> Checked<()> {
        let mut ty = self.definition(name, definition)?;
        let earlier = self
            .scopes
            .region(self.view.scope, &name.key())
            .first()
            .map(|declared| declared.entity.clone());
        match earlier {
            Some(Entity::Type(private)) if matches!(self.types[private].shape, Shape::Private) => {
                self.types.complete(private, ty);
                ty = private;
            }
            _ => self.declare(name, Entity::Type(ty)),
        }
        self.homes.insert(self.types[ty].family, self.view.scope);
        let literals = match definition {
            Definition::Enumeration(literals) => literals.clone(),
            Definition::Derived(indication) => {
                let parent = self.tentatively(|this| this.subtype(indication))?;
                self.inherit(ty, parent);
                self.inherited_literals(parent, name.span)
            }
            _ => Vec::new(),
        };
        literals
            .iter()
            .enumerate()
            .for_each(|(position, literal)| self.declare(literal, Entity::Literal(ty, position)));
        Ok(())
    }

    pub fn subtype_declaration(
        &mut self,
        name: &Name,
        indication: &'a Expression,
    ) -> Checked<TypeId> {
        let ty = self.of_mspark_types(indication.span, |this| this.subtype(indication))?;
        self.refuse_empty(ty, indication.span)?;
        Ok(match self.types[ty].shape.clone() {
            Shape::Private => ty,
            shape => self.types.subtype(&name.text, ty, shape),
        })
    }

    /// mSPARK's types are static, so a check that they would need is an error.
    fn of_mspark_types<T>(
        &mut self,
        span: Span,
        lower: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        if self.is_spark() {
            return lower(self);
        }
        match self.isolated(lower)? {
            (checks, result) if checks.is_empty() => Ok(result),
            _ => reject(
                "type",
                span,
                "this range must be static, and lie inside the type that it constrains",
            ),
        }
    }

    fn refuse_empty(&self, ty: TypeId, span: Span) -> Checked<()> {
        match self.types.core(ty).range {
            Range {
                low: Some(low),
                high: Some(high),
            } if low > high && !self.is_spark() => reject(
                "type",
                span,
                format!("the range {low} .. {high} has no values"),
            ),
            _ => Ok(()),
        }
    }

    fn definition(&mut self, name: &Name, definition: &'a Definition) -> Checked<TypeId> {
        let shape = match definition {
            Definition::Range(range) => return self.integer_type(name, range),
            Definition::Array(array) => {
                return self.of_mspark_types(name.span, |this| this.array_type(&name.text, array));
            }
            Definition::Private => Shape::Private,
            Definition::Record(components) => self.record(name, components)?,
            Definition::Modular(modulus) => {
                let last = self.static_number(modulus)? - 1u8;
                if last < 0.into() || last.bits() > 128 {
                    return reject(
                        "type",
                        modulus.span,
                        "a modulus lies between 1 and 2 ** 128",
                    );
                }
                Shape::Scalar(Scalar {
                    modular: true,
                    ..Scalar::new(Range::new(0, last), Literals::Numbers)
                })
            }
            Definition::Enumeration(literals) => {
                let spellings = Literals::Enumeration(
                    literals
                        .iter()
                        .map(|literal| literal.text.clone())
                        .collect(),
                );
                Shape::Scalar(Scalar::new(Range::new(0, literals.len() - 1), spellings))
            }
            Definition::Derived(indication) => {
                let parent = self.subtype(indication)?;
                if matches!(self.types[parent].shape, Shape::Private) {
                    return unsupported("a type derived from an incomplete type", indication.span);
                }
                return Ok(self.types.derived(&name.text, parent));
            }
        };
        Ok(self.types.add(&name.text, shape))
    }

    fn integer_type(&mut self, name: &Name, range: &'a Expression) -> Checked<TypeId> {
        let ExpressionKind::Range(low, high) = &*range.kind else {
            return reject("type", range.span, "expected `low .. high`");
        };
        let mut scalar = Scalar::new(
            Range::new(self.static_number(low)?, self.static_number(high)?),
            Literals::Numbers,
        );
        if self.is_spark() {
            let holds = |base: &Range| {
                [&scalar.range.low, &scalar.range.high]
                    .into_iter()
                    .flatten()
                    .all(|end| base.contains(end))
            };
            let Some(base) = [8, 16, 32, 64, 128].map(signed).into_iter().find(holds) else {
                return reject("type", range.span, "this range needs more than 128 bits");
            };
            scalar.base = base;
        }
        let ty = self.types.add(&name.text, Shape::Scalar(scalar));
        self.refuse_empty(ty, range.span).map(|()| ty)
    }

    pub fn array_type(&mut self, name: &str, array: &'a syntax::Array) -> Checked<TypeId> {
        let (mut indices, mut bounds) = (Vec::new(), Vec::new());
        for index in &array.indices {
            let range = self.checked_range(index, None)?;
            let ty = self.range_subtype(&range);
            self.refuse_empty(ty, index.span)?;
            bounds.push(self.whole_range(ty, index.span)?.interval);
            indices.push(ty);
        }
        let component = self.component_type(&array.component)?;
        let is_static = indices.iter().all(|&index| self.types[index].is_static);
        let shape = Shape::Array(Array {
            indices,
            bounds: array.constrained.then_some(bounds),
            component,
        });
        let ty = self.types.add(name, shape);
        Ok(self.types.static_if(ty, is_static))
    }

    fn component_type(&mut self, indication: &'a Expression) -> Checked<TypeId> {
        let ty = self.subtype(indication)?;
        if self.types.is_unconstrained(ty) {
            reject("type", indication.span, "a component needs bounds")
        } else {
            Ok(ty)
        }
    }

    fn record(&mut self, name: &Name, components: &'a [Object]) -> Checked<Shape> {
        let (mut fields, mut width) = (Vec::<Field>::new(), 0);
        for Object {
            names, ty, initial, ..
        } in components
        {
            let ObjectType::Named(indication) = ty else {
                return reject("type", names[0].span, "expected a named type");
            };
            let ty = self.component_type(indication)?;
            if self.types.strands(ty).iter().any(|strand| {
                self.types.scalar(strand.cell).is_none() && name.is(&self.types[strand.cell].name)
            }) {
                return reject("type", indication.span, "a record cannot hold itself");
            }
            let default = initial.as_ref().map(|initial| {
                let (checks, value) = self.isolated(|this| {
                    this.typed(initial, ty)
                        .and_then(|value| this.fitted(value, ty))
                })?;
                if checks.is_empty() && self.is_known(&value, ty) {
                    Ok(value)
                } else {
                    unsupported("a default that is not static", initial.span)
                }
            });
            let default = default.transpose()?;
            for field in names {
                width += self.types.width(ty);
                if width > WIDEST_RECORD {
                    return reject(
                        "limit",
                        name.span,
                        format!(
                            "this record has more than the limit of {WIDEST_RECORD} components"
                        ),
                    );
                }
                if fields.iter().any(|other| field.is(&other.name)) {
                    return reject(
                        "name",
                        field.span,
                        format!("`{}` is declared twice", field.text),
                    );
                }
                fields.push(Field {
                    name: field.text.clone(),
                    ty,
                    default: default.clone(),
                });
            }
        }
        Ok(Shape::Record(fields.into()))
    }
}
