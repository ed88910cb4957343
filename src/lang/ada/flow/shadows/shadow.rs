//! One shadow, and the statements and formulas that use it.
//!
//! It has one dimension for each index that leads to a scalar of its array.

use super::build::{again, before, boolean, connect, element, implies, single, truth};
use crate::ir::{Connective, Quantifier};
use crate::lang::ada::syntax::Name;
use crate::lang::ada::typed::{
    self, Aggregate, Association, Block, Bounds, Change, Constraint, Conversion, Domain,
    Expression, ExpressionKind, Initial, Iteration, LoopId, Object, ObjectId, ObjectKind, Range,
    RangeKind, Scalar, Shape, Statement, StatementKind, Tree, Type, TypeId,
};
use crate::source::Span;

/// A leaf that is to get a shadow.
pub struct Array {
    pub object: ObjectId,
    pub name: String,
    /// The subtype of each array on the way to a scalar, with one of its dimensions.
    pub dimensions: Vec<(TypeId, usize)>,
    /// Whether a return has to show that it is assigned.
    pub is_returned: bool,
}

/// Cells of an array: some leading indices, maybe a range for the next, and all of the rest.
#[derive(Clone)]
pub struct Selection {
    pub indices: Vec<Expression>,
    pub slice: Option<Range>,
    pub span: Span,
}

/// Cells of an array: a range for each of its first dimensions, and all of the rest.
pub type Patch = Vec<Range>;

impl Selection {
    pub fn patch(&self) -> Patch {
        self.indices
            .iter()
            .map(single)
            .chain(self.slice.clone())
            .collect()
    }
}

pub struct Shadow {
    id: ObjectId,
    ty: TypeId,
    /// For each dimension, the subtype whose range it has and a variable to quantify over it.
    dimensions: Vec<(TypeId, ObjectId)>,
}

impl Shadow {
    /// With the statements that declare it, which are to follow the declaration of its array.
    pub fn declare(tree: &mut Tree, array: &Array) -> (Shadow, Block) {
        let Object {
            ty, home, ref name, ..
        } = tree[array.object];
        let (span, mut block) = (name.span, Block::new());
        let add = |tree: &mut Tree, text: String, ty, kind| {
            let name = Name { text, span };
            tree.objects.push(Object {
                name,
                ty,
                kind,
                home,
            });
            ObjectId(tree.objects.len() - 1)
        };
        let (mut indices, mut dimensions) = (Vec::new(), Vec::new());
        for &(part, dimension) in &array.dimensions {
            let Some(shape) = tree.types.array(part).cloned() else {
                continue;
            };
            let index = shape.indices[dimension];
            let bounds = shape.bounds.map(|it| it[dimension]).unwrap_or_else(|| {
                let whole = Expression::new(ExpressionKind::Object(array.object), ty, span);
                let range = Range::new(RangeKind::Of(whole, dimension), index, span);
                let bounds = dynamic_subtype(tree, index);
                block.push(Statement::new(
                    StatementKind::Constrain(bounds, range),
                    span,
                ));
                bounds
            });
            let (name, base) = (format!("cell{}", indices.len() + 1), tree.types.base(index));
            dimensions.push((bounds, add(tree, name, base, ObjectKind::Counter)));
            indices.push(index);
        }
        let own = tree.types.next();
        let ty = tree.types.add(Type {
            name: "".into(),
            family: own,
            root: own,
            shape: Shape::Array(typed::Array {
                indices,
                bounds: Some(dimensions.iter().map(|it| it.0).collect()),
                component: TypeId::BOOLEAN,
            }),
        });
        let id = add(
            tree,
            format!("{}'Assigned", array.name),
            ty,
            ObjectKind::Variable,
        );
        let shadow = Shadow { id, ty, dimensions };
        let initial = Initial::Value(shadow.stored(Conversion::Implicit, shadow.all_false(span)));
        block.push(Statement::new(StatementKind::Declare(id, initial), span));
        (shadow, block)
    }

    fn all_false(&self, span: Span) -> Expression {
        let row = |value, dimension| {
            let aggregate = Aggregate {
                dimension,
                constraint: Some(Constraint::Subtype(self.ty)),
                positional: Vec::new(),
                named: Vec::new(),
                others: Some(Association {
                    index: None,
                    choices: Vec::new(),
                    value,
                }),
            };
            Expression::new(ExpressionKind::Array(aggregate), self.ty, span)
        };
        (0..self.dimensions.len())
            .rev()
            .fold(truth(false, span), row)
    }

    fn stored(&self, how: Conversion, value: Expression) -> Expression {
        let (ty, span) = (value.ty, value.span);
        Expression::new(ExpressionKind::Convert(how, again(value)), ty, span)
    }

    fn whole(&self, span: Span) -> Expression {
        Expression::new(ExpressionKind::Object(self.id), self.ty, span)
    }

    /// Follows a store into the cells, which has checked their indices.
    pub fn set(&self, cells: &Selection) -> Statement {
        let span = cells.span;
        let (target, value) = if cells.indices.len() == self.dimensions.len() {
            let indices = cells.indices.iter().cloned().map(again).collect();
            (element(self.whole(span), indices), truth(true, span))
        } else {
            let mut ranges = cells.patch();
            ranges.extend((ranges.len()..self.dimensions.len()).map(|it| self.range(it, span)));
            let change = Change::Cells(vec![ranges], truth(true, span));
            let changed = ExpressionKind::Delta(self.whole(span), vec![change]);
            (self.whole(span), Expression::new(changed, self.ty, span))
        };
        let value = self.stored(Conversion::Assignment, value);
        Statement::new(StatementKind::Assign(target, value), span)
    }

    /// That the cells are assigned. An index outside the bounds is left to its own check.
    pub fn holds(&self, cells: &Selection) -> Expression {
        let (span, given) = (cells.span, cells.indices.len());
        let general = self.general_indices(span).into_iter().skip(given);
        let indices: Vec<_> = cells.indices.iter().cloned().chain(general).collect();
        let bounds = (0..given).map(|dimension| self.range(dimension, span));
        let ranges = bounds.chain(cells.slice.clone());
        let inside = indices.iter().zip(ranges).map(|(index, range)| {
            boolean(ExpressionKind::Member(index.clone(), vec![range]), span)
        });
        let inside = connect(Connective::And, inside);
        let is_set = element(self.whole(span), indices);
        again(self.for_all(given, implies(inside, is_set)))
    }

    /// That a loop keeps what was assigned before it, and has assigned these patches.
    pub fn invariant<'a>(
        &self,
        repeated: LoopId,
        patches: impl Iterator<Item = &'a Patch>,
        span: Span,
    ) -> Expression {
        let cell = self.general_indices(span);
        let inside = |patch: &Patch| {
            let each = cell.iter().zip(patch).map(|(index, range)| {
                boolean(
                    ExpressionKind::Member(index.clone(), vec![range.clone()]),
                    span,
                )
            });
            connect(Connective::And, each)
        };
        let was_set = element(before(repeated, self.whole(span)), cell.clone());
        let reasons = [was_set].into_iter().chain(patches.filter_map(inside));
        let reasons = connect(Connective::Or, reasons);
        again(self.for_all(0, implies(reasons, element(self.whole(span), cell))))
    }

    fn range(&self, dimension: usize, span: Span) -> Range {
        Range::new(RangeKind::Subtype, self.dimensions[dimension].0, span)
    }

    fn general_indices(&self, span: Span) -> Vec<Expression> {
        let index = |&(ty, variable)| Expression::new(ExpressionKind::Object(variable), ty, span);
        self.dimensions.iter().map(index).collect()
    }

    /// Quantifies over the dimensions from `first` on.
    fn for_all(&self, first: usize, claim: Expression) -> Expression {
        let span = claim.span;
        (first..self.dimensions.len())
            .rev()
            .fold(claim, |claim, dimension| {
                let iteration = Iteration {
                    variable: self.dimensions[dimension].1,
                    reverse: false,
                    domain: Domain::Range(self.range(dimension, span)),
                };
                boolean(
                    ExpressionKind::Quantified(Quantifier::All, iteration, claim),
                    span,
                )
            })
    }
}

fn dynamic_subtype(tree: &mut Tree, of: TypeId) -> TypeId {
    let mut subtype = Type {
        name: "".into(),
        ..tree.types[of].clone()
    };
    if let Shape::Scalar(Scalar { bounds, .. }) = &mut subtype.shape {
        *bounds = Bounds::Dynamic(tree.types.next());
    }
    tree.types.add(subtype)
}
