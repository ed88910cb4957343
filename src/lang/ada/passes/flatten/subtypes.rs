//! Subtypes as the core sees them.
//!
//! The core's ranges are static. A dynamic subtype gets the narrowest static range that is known
//! to hold it, and its true ends are terms that read fixed variables.

use crate::ir::{self, Range};
use crate::lang::ada::terms::Interval;
use crate::lang::ada::typed::{Bounds, Shape, TypeId, Types, signed};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;
use std::collections::HashMap;
use std::sync::Arc;

/// The values of a scalar subtype.
#[derive(Clone)]
pub struct Extent {
    /// Holds all of them, and no others unless they are `dynamic`.
    pub range: Range,
    pub dynamic: Option<Interval>,
}

impl Extent {
    /// None if it lacks an end.
    pub fn interval(&self, span: Span) -> Option<Interval> {
        match &self.dynamic {
            Some(interval) => Some(interval.map(|end| end.clone().placed(span))),
            None => Interval::of(&self.range, span),
        }
    }
}

pub struct Strand {
    /// Such as `.Due.Day`.
    pub path: String,
    /// Each with its index subtype.
    pub dimensions: Vec<(Interval, TypeId)>,
    pub cell: TypeId,
}

pub struct Subtypes<'a> {
    types: &'a Types,
    /// What each `Constrain` computed.
    elaborated: HashMap<TypeId, Checked<Extent>>,
    /// The names of the subtypes that nameless ones only repeat.
    aliases: HashMap<TypeId, Arc<str>>,
}

impl<'a> Subtypes<'a> {
    pub fn new(types: &'a Types) -> Self {
        Subtypes {
            types,
            elaborated: HashMap::new(),
            aliases: HashMap::new(),
        }
    }

    pub fn elaborate(&mut self, ty: TypeId, extent: Checked<Extent>) {
        self.elaborated.insert(ty, extent);
    }

    pub fn alias(&mut self, ty: TypeId, same: TypeId) {
        self.aliases.insert(ty, self.name(same));
    }

    pub fn name(&self, ty: TypeId) -> Arc<str> {
        let own = &self.types[ty];
        match &own.shape {
            Shape::Array(array) if own.name.is_empty() || array.bounds.is_none() => {
                self.types[own.family].name.clone()
            }
            _ if own.name.is_empty() => self.aliases.get(&ty).cloned().unwrap_or_default(),
            _ => own.name.clone(),
        }
    }

    pub fn extent(&self, ty: TypeId, span: Span) -> Checked<Extent> {
        match self.types.scalar(ty).map(|scalar| &scalar.bounds) {
            Some(Bounds::Static(range)) => Ok(Extent {
                range: range.clone(),
                dynamic: None,
            }),
            Some(Bounds::Dynamic(source)) if self.elaborated.contains_key(source) => {
                self.elaborated[source].clone()
            }
            _ => super::unsupported("the use of a type before its full declaration", span),
        }
    }

    pub fn interval(&self, ty: TypeId, span: Span) -> Checked<Interval> {
        let message = || format!("`{}` has no range with two ends", self.types[ty].name);
        let interval = self.extent(ty, span)?.interval(span);
        interval.map_or_else(|| reject("type", span, message()), Ok)
    }

    /// None, unless it is a constrained array subtype.
    pub fn bounds(&self, ty: TypeId, span: Span) -> Checked<Vec<Interval>> {
        let bounds = self.types.array(ty).and_then(|array| array.bounds.as_ref());
        let each = bounds.into_iter().flatten();
        each.map(|&range| self.interval(range, span)).collect()
    }

    pub fn core(&self, ty: TypeId, span: Span) -> Checked<ir::Scalar> {
        Ok(ir::Scalar {
            name: self.name(ty),
            range: self.extent(ty, span)?.range,
            literals: self.literals(ty),
        })
    }

    pub fn base(&self, ty: TypeId) -> ir::Scalar {
        let base = self.types.base(ty);
        ir::Scalar {
            name: self.name(base),
            range: self.types.static_range(base).cloned().unwrap_or_default(),
            literals: self.literals(ty),
        }
    }

    pub fn literals(&self, ty: TypeId) -> ir::Literals {
        let scalar = self.types.scalar(ty);
        scalar.map(|it| it.literals.clone()).unwrap_or_default()
    }

    /// The number of dimensions of each strand.
    pub fn ranks(&self, ty: TypeId) -> Vec<usize> {
        match &self.types[ty].shape {
            Shape::Scalar(_) | Shape::Outside => vec![0],
            Shape::Array(array) => {
                let inner = self.ranks(array.component).into_iter();
                inner.map(|rank| rank + array.indices.len()).collect()
            }
            Shape::Record(fields) => fields.iter().flat_map(|it| self.ranks(it.ty)).collect(),
        }
    }

    /// The strands of the record that make up one of its fields.
    pub fn strands_of_field(&self, record: TypeId, field: usize) -> std::ops::Range<usize> {
        let mut widths = self.types.fields(record).iter().map(|it| self.width(it.ty));
        let first: usize = widths.by_ref().take(field).sum();
        first..first + widths.next().unwrap_or(0)
    }

    pub fn width(&self, ty: TypeId) -> usize {
        match &self.types[ty].shape {
            Shape::Scalar(_) | Shape::Outside => 1,
            Shape::Array(array) => self.width(array.component),
            Shape::Record(fields) => fields.iter().map(|it| self.width(it.ty)).sum(),
        }
    }

    /// `bounds` are those of the object itself, if it is an array.
    pub fn strands(&self, ty: TypeId, bounds: &[Interval], span: Span) -> Checked<Vec<Strand>> {
        let of_component = |ty| self.strands(ty, &self.bounds(ty, span)?, span);
        match &self.types[ty].shape {
            Shape::Scalar(_) | Shape::Outside => Ok(vec![Strand {
                path: String::new(),
                dimensions: Vec::new(),
                cell: ty,
            }]),
            Shape::Array(array) => {
                let mut strands = of_component(array.component)?;
                for strand in &mut strands {
                    let own = bounds.iter().cloned().zip(array.indices.iter().copied());
                    strand.dimensions.splice(..0, own);
                }
                Ok(strands)
            }
            Shape::Record(fields) => {
                let mut strands = Vec::new();
                for field in fields.iter() {
                    strands.extend(of_component(field.ty)?.into_iter().map(|inner| Strand {
                        path: format!(".{}{}", field.name, inner.path),
                        ..inner
                    }));
                }
                Ok(strands)
            }
        }
    }
}

/// A type in which GNAT computes universal integers at run time.
pub fn root_integer(bits: u32) -> ir::Scalar {
    ir::Scalar {
        name: "root_integer".into(),
        range: signed(bits),
        ..Default::default()
    }
}
