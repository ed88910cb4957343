//! The variables of the core that hold objects and intermediate values.

use super::{Lowering, unsupported};
use crate::ir::{
    self, Bound, Comparison, Dimension, Moment, Node, Role, Term, TermKind, Variable, VariableId,
};
use crate::lang::ada::terms::{Interval, bare};
use crate::lang::ada::types::{Shape, TypeId};
use crate::lang::ada::value::{Place, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl<'a> Lowering<'a> {
    /// Variables for an object whose bounds are numbers or fixed variables. They belong to no procedure yet.
    pub fn variables(&mut self, name: &str, ty: TypeId, role: Role, span: Span) -> Checked<Place> {
        let mut variables = Vec::new();
        for strand in self.types.strands(ty) {
            let cell = self.types.core(strand.cell);
            if matches!(self.types[strand.cell].shape, Shape::Private) {
                return unsupported("an object of a private type with no full declaration", span);
            }
            if cell
                .range
                .low
                .as_ref()
                .zip(cell.range.high.as_ref())
                .is_some_and(|(low, high)| low > high)
            {
                return reject("type", span, format!("the type of `{name}` has no values"));
            }
            let bound = |end: &Term| match end.kind() {
                TermKind::Number(number) => Ok(Bound::Fixed(number.clone())),
                TermKind::Read(symbol, indices) if indices.is_empty() => {
                    Ok(Bound::Held(symbol.variable))
                }
                _ => unsupported("an array with these bounds", span),
            };
            let dimensions = strand
                .dimensions
                .iter()
                .map(|(Interval { low, high }, index)| {
                    Ok(Dimension {
                        first: bound(low)?,
                        last: bound(high)?,
                        literals: self.types.core(*index).literals,
                    })
                });
            let dimensions: Vec<_> = dimensions.collect::<Checked<_>>()?;
            let type_name = match (dimensions.is_empty(), strand.path.is_empty()) {
                (true, _) => cell.name.clone(),
                (false, true) => self.types[ty].name.clone(),
                (false, false) => "".into(),
            };
            let ty = ir::Type {
                name: type_name,
                dimensions,
                cell,
            };
            variables.push(self.program.add_variable(Variable {
                name: format!("{name}{}", strand.path),
                ty,
                role,
                span,
            }));
        }
        Ok(Place {
            ty,
            variables,
            indices: Vec::new(),
            slice: None,
            read_only: None,
        })
    }

    /// A variable for the current procedure's own use.
    pub fn temporary(&mut self, name: &str, ty: TypeId, span: Span) -> Checked<Place> {
        let ty = self.with_frozen_bounds(ty, name);
        let place = self.variables(name, ty, Role::Temporary, span)?;
        self.own(&place.variables);
        Ok(place)
    }

    /// What a SPARK package declares outlives its elaboration.
    pub fn own(&mut self, variables: &[VariableId]) {
        if self.frame.subprogram.is_some() || !self.is_spark() {
            self.frame.locals.extend(variables);
        }
    }

    /// The term's present value, whatever is assigned later.
    pub fn frozen(&mut self, term: &Term, ty: TypeId, name: &str) -> Term {
        match term.kind() {
            TermKind::Number(_) => return term.clone(),
            TermKind::Read(symbol, _) if self.fixed.contains(&symbol.variable) => {
                return term.clone();
            }
            _ => {}
        }
        let (ty, span) = (self.types.core_base(ty).into(), term.span);
        let variable = self.program.add_variable(Variable {
            name: name.to_owned(),
            ty,
            role: Role::Temporary,
            span,
        });
        self.own(&[variable]);
        self.commands
            .push(ir::Command::assign(variable, term.clone(), span));
        self.fix(variable, term);
        Term::read(variable.at(Moment::NOW), Vec::new(), span)
    }

    pub fn frozen_interval(
        &mut self,
        Interval { low, high }: &Interval,
        ty: TypeId,
        name: &str,
    ) -> Interval {
        let name = if name.is_empty() { "Subtype" } else { name };
        Interval {
            low: self.frozen(low, ty, &format!("{name}'First")),
            high: self.frozen(high, ty, &format!("{name}'Last")),
        }
    }

    pub fn with_frozen_bounds(&mut self, ty: TypeId, name: &str) -> TypeId {
        let Some(array) = self.types.array(ty).cloned() else {
            return ty;
        };
        let bounds = array.bounds.iter().flatten().zip(array.indices);
        let frozen = bounds
            .map(|(bound, index)| self.frozen_interval(bound, index, name))
            .collect();
        self.types.bounded(ty, Some(frozen))
    }

    /// Notes that the variable keeps the value that it has just been given.
    pub fn fix(&mut self, variable: VariableId, value: &Term) {
        if self.is_spark()
            && Node::Term(value)
                .symbols()
                .all(|symbol| self.fixed.contains(&symbol.variable))
        {
            let read = Term::read(variable.at(Moment::NOW), Vec::new(), value.span);
            self.frame
                .facts
                .push(read.compare(Comparison::Eq, bare(value)));
        }
        self.fixed.insert(variable);
    }

    /// The same part of the same object, whatever is assigned later.
    pub fn pinned(&mut self, place: Place) -> Place {
        self.check_indices(&place);
        let indices = place
            .indices
            .iter()
            .map(|index| self.frozen(&bare(index), TypeId::UNIVERSAL, "index"))
            .collect();
        let ty = self.with_frozen_bounds(place.ty, "Slice");
        let slice = place.slice.and(self.types.bounds(ty).first().cloned());
        Place {
            ty,
            indices,
            slice,
            ..place
        }
    }

    /// A variable that holds the value.
    pub fn stored(&mut self, name: &str, value: &Value) -> Checked<Value> {
        let place = self.temporary(name, value.ty, value.span)?;
        self.assign(&place, value, value.span);
        Ok(place.value(Moment::NOW, value.span))
    }
}
