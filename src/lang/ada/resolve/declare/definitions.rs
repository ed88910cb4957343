//! Type definitions, which give a new type its shape.

use super::Walk;
use crate::ir::{Literals, Range};
use crate::lang::ada::resolve::errors::unsupported;
use crate::lang::ada::resolve::names::DefaultValue;
use crate::lang::ada::resolve::views::{Component, Traits, components};
use crate::lang::ada::syntax::{
    self, Definition, ExpressionKind as Syntax, Mode, Name, ObjectType,
};
use crate::lang::ada::typed::{
    Array, Body, Bounds, ExpressionKind, Field, ObjectKind, Part, Scalar, Shape, Type, TypeId,
    Types, signed,
};
use crate::lang::shared::{Checked, reject};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The most scalar components in a record, counting those of its parts.
const WIDEST_RECORD: usize = 2_000;

pub fn scalar(range: Range, base: TypeId, literals: Literals) -> Shape {
    Shape::Scalar(Scalar {
        bounds: Bounds::Static(range),
        base,
        modular: false,
        literals,
    })
}

/// How many scalar components each type has. One with none counts as one.
#[derive(Default)]
pub struct Widths(HashMap<TypeId, usize>);

impl Widths {
    fn of(&mut self, types: &Types, ty: TypeId) -> usize {
        if let Some(&known) = self.0.get(&ty) {
            return known;
        }
        let parts = components(types, ty).map(|part| self.of(types, part));
        let width = parts.fold(0, usize::saturating_add).max(1);
        self.0.insert(ty, width);
        width
    }

    /// The full view of a private type changes the width of all that holds it.
    pub fn forget(&mut self) {
        self.0 = HashMap::new();
    }
}

impl Walk<'_> {
    pub(super) fn definition(
        &mut self,
        ty: TypeId,
        name: &Name,
        definition: &Definition,
    ) -> Checked<()> {
        let mut traits = Traits::static_if(true);
        let shape = match definition {
            Definition::Private => Shape::Outside,
            Definition::Range(range) => self.integer_type(ty, range)?,
            Definition::Modular(modulus) => {
                let last = self.build(modulus.span, |it| it.static_number(modulus))? - 1u8;
                if last < 0.into() || last.bits() > 128 {
                    return reject(
                        "type",
                        modulus.span,
                        "a modulus lies between 1 and 2 ** 128",
                    );
                }
                Shape::Scalar(Scalar {
                    bounds: Bounds::Static(Range::new(0, last)),
                    base: ty,
                    modular: true,
                    literals: Literals::Numbers,
                })
            }
            Definition::Enumeration(literals) => {
                let spellings =
                    Literals::Enumeration(literals.iter().map(|it| it.text.clone()).collect());
                scalar(Range::new(0, literals.len() as i64 - 1), ty, spellings)
            }
            Definition::Array(array) => return self.array_type(ty, name, array),
            Definition::Record(record) => self.record(ty, name, record)?,
            Definition::Derived(indication) => {
                let parent = self.indication(indication)?;
                if self.model.family(parent).is_incomplete {
                    return unsupported("a type derived from an incomplete type", indication.span);
                }
                self.refuse_cycle(ty, parent, indication)?;
                traits = self.model.views.traits(parent).clone();
                self.derived_shape(ty, parent)
            }
            _ => return unsupported("this kind of type", name.span),
        };
        self.model.tree.types[ty].shape = shape;
        *self.model.views.traits_mut(ty) = traits;
        match definition {
            Definition::Range(range) => self.refuse_in_mspark(ty, range.span, range.span),
            _ => Ok(()),
        }
    }

    fn integer_type(&mut self, ty: TypeId, range: &syntax::Expression) -> Checked<Shape> {
        let Syntax::Range(low, high) = &*range.kind else {
            return reject("type", range.span, "expected `low .. high`");
        };
        let (low, high) = self.build(range.span, |it| {
            Ok((it.static_number(low)?, it.static_number(high)?))
        })?;
        let holds = |base: &Range| base.contains(&low) && base.contains(&high);
        let base = [8, 16, 32, 64, 128].map(signed).into_iter().find(holds);
        let own = Range::new(low, high);
        let base = match base {
            _ if !self.is_spark() => ty,
            Some(base) if base == own => ty,
            Some(base) => self.add_base(ty, |id| scalar(base, id, Literals::Numbers)),
            None => return reject("type", range.span, "this range needs more than 128 bits"),
        };
        Ok(scalar(own, base, Literals::Numbers))
    }

    /// `T'Base`, for a type that does not have its base's range.
    fn add_base(&mut self, family: TypeId, shape: impl FnOnce(TypeId) -> Shape) -> TypeId {
        let types = &self.model.tree.types;
        let base = Type {
            name: format!("{}'Base", types[family].name).into(),
            shape: shape(types.next()),
            ..types[family].clone()
        };
        self.model.add_subtype(base, Traits::static_if(true))
    }

    fn derived_shape(&mut self, ty: TypeId, parent: TypeId) -> Shape {
        self.model.family_mut(ty).components = self.model.family(parent).components.clone();
        let types = &mut self.model.tree.types;
        types[ty].root = types[types[parent].family].root;
        let (Some(own), Some(base)) = (
            types.scalar(parent).cloned(),
            types.scalar(types.base(parent)).cloned(),
        ) else {
            return types[parent].shape.clone();
        };
        let base = match own.bounds == base.bounds {
            true => ty,
            false => self.add_base(ty, |id| Shape::Scalar(Scalar { base: id, ..base })),
        };
        Shape::Scalar(Scalar { base, ..own })
    }

    pub(super) fn array_type(
        &mut self,
        ty: TypeId,
        name: &Name,
        array: &syntax::Array,
    ) -> Checked<()> {
        let mut indices = Vec::new();
        for index in &array.indices {
            let subtype = self.discrete_subtype(index)?;
            self.refuse_in_mspark(subtype, name.span, index.span)?;
            indices.push(subtype);
        }
        let component = self.component_subtype(ty, &array.component)?;
        let is_static = indices
            .iter()
            .all(|&index| self.model.views.is_static(index));
        self.model.tree.types[ty].shape = Shape::Array(Array {
            bounds: array.constrained.then(|| indices.clone()),
            indices,
            component,
        });
        *self.model.views.traits_mut(ty) = Traits::static_if(is_static);
        Ok(())
    }

    fn component_subtype(
        &mut self,
        whole: TypeId,
        indication: &syntax::Expression,
    ) -> Checked<TypeId> {
        let ty = self.indication(indication)?;
        if self.model.tree.types.is_unconstrained(ty) {
            return reject("type", indication.span, "a component needs bounds");
        }
        self.refuse_cycle(whole, ty, indication).map(|()| ty)
    }

    /// Only the full view of a private type can name what holds that very type.
    fn refuse_cycle(
        &self,
        whole: TypeId,
        part: TypeId,
        indication: &syntax::Expression,
    ) -> Checked<()> {
        let mut pending = Vec::from_iter(self.model.family(whole).is_incomplete.then_some(part));
        let mut seen = HashSet::new();
        while let Some(ty) = pending.pop() {
            if ty == whole {
                return reject("type", indication.span, "a record cannot hold itself");
            }
            pending.extend(components(&self.model.tree.types, ty).filter(|&it| seen.insert(it)));
        }
        Ok(())
    }

    fn record(&mut self, ty: TypeId, name: &Name, declared: &[syntax::Object]) -> Checked<Shape> {
        let (mut fields, mut components, mut keys) = (Vec::new(), Vec::new(), HashSet::new());
        let mut width = 0usize;
        for object in declared {
            let ObjectType::Named(indication) = &object.ty else {
                return reject("type", object.names[0].span, "expected a named type");
            };
            let subtype = self.component_subtype(ty, indication)?;
            let default = object
                .initial
                .as_ref()
                .map(|it| self.component_default(it, subtype))
                .transpose()?;
            for field in &object.names {
                width =
                    width.saturating_add(self.ledger.widths.of(&self.model.tree.types, subtype));
                if width > WIDEST_RECORD {
                    let message = format!(
                        "this record has more than the limit of {WIDEST_RECORD} components"
                    );
                    return reject("limit", name.span, message);
                }
                if !keys.insert(field.key()) {
                    return reject(
                        "name",
                        field.span,
                        format!("`{}` is declared twice", field.text),
                    );
                }
                fields.push(Field {
                    name: field.text.clone(),
                    ty: subtype,
                });
                components.push(Component {
                    declared: field.span,
                    default: default.clone(),
                });
            }
        }
        self.model.family_mut(ty).components = components.into();
        Ok(Shape::Record(fields.into()))
    }

    /// One that reads a variable, or calls a function with statements, is outside the subset.
    fn component_default(
        &mut self,
        initial: &syntax::Expression,
        ty: TypeId,
    ) -> Checked<Rc<DefaultValue>> {
        let default = self.build(initial.span, |it| it.default_value(initial, ty))?;
        let tree = &self.model.tree;
        let varies = Part::expressions(vec![Part::Expression(&default.value)]).any(|part| {
            match &*part.kind {
                ExpressionKind::Object(object) => {
                    let kind = tree[self.model.renamed(*object)].kind;
                    matches!(
                        kind,
                        ObjectKind::Variable | ObjectKind::Parameter(Mode::Out | Mode::InOut)
                    )
                }
                ExpressionKind::Call(call) => matches!(tree[call.callee].body, Body::Block(_)),
                _ => false,
            }
        });
        match varies {
            true => unsupported("a default that is not static", initial.span),
            false => Ok(default),
        }
    }
}
