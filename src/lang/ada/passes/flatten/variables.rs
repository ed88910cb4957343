//! The variables of the core that hold objects and intermediate values.

use super::value::{Place, Value};
use super::{Flattener, unsupported};
use crate::ir::{
    self, Bound, Command, Comparison, Dimension, Moment, Node, Role, Term, TermKind, Variable,
    VariableId,
};
use crate::lang::ada::terms::{Interval, bare};
use crate::lang::ada::typed::TypeId;
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl Flattener<'_> {
    /// Variables for an object. If it is an array, its bounds are numbers or fixed variables. They
    /// belong to no procedure yet.
    pub(super) fn variables(
        &mut self,
        name: &str,
        (ty, bounds): (TypeId, Vec<Interval>),
        role: Role,
        span: Span,
    ) -> Checked<Place> {
        let mut variables = Vec::new();
        for strand in self.subtypes.strands(ty, &bounds, span)? {
            let cell = self.subtypes.core(strand.cell, span)?;
            if matches!((&cell.range.low, &cell.range.high), (Some(low), Some(high)) if low > high)
            {
                return reject("type", span, format!("the type of `{name}` has no values"));
            }
            let dimensions = strand.dimensions.iter().map(|(interval, index)| {
                Ok(Dimension {
                    first: bound(&interval.low, span)?,
                    last: bound(&interval.high, span)?,
                    literals: self.subtypes.literals(*index),
                })
            });
            let ty = ir::Type {
                name: match (strand.dimensions.is_empty(), strand.path.is_empty()) {
                    (true, _) => cell.name.clone(),
                    (false, true) => self.subtypes.name(ty),
                    (false, false) => "".into(),
                },
                dimensions: dimensions.collect::<Checked<_>>()?,
                cell,
            };
            variables.push(self.variable(format!("{name}{}", strand.path), ty, role, span));
        }
        Ok(Place {
            ty,
            bounds,
            variables,
            indices: Vec::new(),
            is_slice: false,
        })
    }

    pub(super) fn variable(
        &mut self,
        name: String,
        ty: ir::Type,
        role: Role,
        span: Span,
    ) -> VariableId {
        self.draft.program.add_variable(Variable {
            name,
            ty,
            role,
            span,
        })
    }

    /// Variables for the present procedure's own use, which can hold a value like this one.
    pub(super) fn temporary(&mut self, name: &str, like: &Value) -> Checked<Place> {
        let bounds = self.frozen_bounds(like.ty, &like.bounds, name);
        let place = self.variables(name, (like.ty, bounds), Role::Temporary, like.span)?;
        self.own(&place.variables);
        Ok(place)
    }

    /// Variables that hold the value from now on.
    pub(super) fn stored(&mut self, name: &str, value: &Value) -> Checked<Place> {
        let place = self.temporary(name, value)?;
        self.assign(&place, value, value.span);
        Ok(place)
    }

    /// Makes them the present procedure's, but what a SPARK package declares outlives its
    /// elaboration.
    pub(super) fn own(&mut self, variables: &[VariableId]) {
        if self.frame.subprogram.is_some() || !self.tree.is_spark() {
            self.frame.locals.extend(variables);
        }
    }

    /// Whether it is a number, or a variable that keeps its value.
    pub(super) fn is_fixed(&self, term: &Term) -> bool {
        match term.kind() {
            TermKind::Read(symbol, _) => self.fixed.contains(&symbol.variable),
            kind => matches!(kind, TermKind::Number(_)),
        }
    }

    /// The term's present value, whatever is assigned later.
    fn frozen(&mut self, term: &Term, ty: TypeId, name: String) -> Term {
        if self.is_fixed(term) {
            return term.clone();
        }
        let (ty, span) = (self.subtypes.base(ty).into(), term.span);
        let variable = self.variable(name, ty, Role::Temporary, span);
        self.own(&[variable]);
        self.code
            .commands
            .push(Command::assign(variable, term.clone(), span));
        self.fix(variable, term);
        Term::read(variable.at(Moment::NOW), Vec::new(), span)
    }

    pub(super) fn frozen_interval(&mut self, of: &Interval, ty: TypeId, name: &str) -> Interval {
        Interval {
            low: self.frozen(&of.low, ty, format!("{name}'First")),
            high: self.frozen(&of.high, ty, format!("{name}'Last")),
        }
    }

    pub(super) fn frozen_bounds(
        &mut self,
        ty: TypeId,
        bounds: &[Interval],
        name: &str,
    ) -> Vec<Interval> {
        let indices = self
            .tree
            .types
            .array(ty)
            .into_iter()
            .flat_map(|it| &it.indices);
        let each = bounds.iter().zip(indices);
        each.map(|(bound, &index)| self.frozen_interval(bound, index, name))
            .collect()
    }

    /// Notes that the variable keeps the value that it has just been given.
    pub(super) fn fix(&mut self, variable: VariableId, value: &Term) {
        let is_lasting = Node::Term(value)
            .symbols()
            .all(|it| self.fixed.contains(&it.variable));
        if self.tree.is_spark() && is_lasting {
            let read = Term::read(variable.at(Moment::NOW), Vec::new(), value.span);
            self.frame
                .facts
                .push(read.compare(Comparison::Eq, bare(value)));
        }
        self.fixed.insert(variable);
    }

    /// The same part of the same object, whatever is assigned later.
    pub(super) fn pinned(&mut self, place: Place) -> Place {
        self.check_indices(&place);
        let freeze =
            |index: &Term| self.frozen(&bare(index), TypeId::UNIVERSAL, "index".to_owned());
        Place {
            indices: place.indices.iter().map(freeze).collect(),
            bounds: self.frozen_bounds(place.ty, &place.bounds, "Slice"),
            ..place
        }
    }
}

fn bound(end: &Term, span: Span) -> Checked<Bound> {
    match end.kind() {
        TermKind::Number(number) => Ok(Bound::Fixed(number.clone())),
        TermKind::Read(symbol, indices) if indices.is_empty() => Ok(Bound::Held(symbol.variable)),
        _ => unsupported("an array with these bounds", span),
    }
}
