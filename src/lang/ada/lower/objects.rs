//! Objects: their variables, their declarations, and stores into them.

use super::{Lowering, unsupported};
use crate::ir::{
    self, Argument, Assignment, Bound, CommandKind, Comparison, Dimension, Kind, Moment, Node, Role, Source, Term,
    TermKind, Variable, VariableId,
};
use crate::lang::ada::scope::{Declared, Entity, SubprogramId};
use crate::lang::ada::syntax::{Expression, Mode, Name, Object, ObjectType};
use crate::lang::ada::terms::{Interval, all, and, bare, bare_formula, choose, compare, exceeds};
use crate::lang::ada::types::{Shape, TypeId};
use crate::lang::ada::value::{Cells, Place, Value};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// The size of the largest term that the lowering makes by repeating others.
const MOST_NODES: usize = 100_000;

/// A variable that a package declares.
pub struct State {
    pub variable: VariableId,
    /// The subprogram in which the package stands.
    pub owner: Option<SubprogramId>,
    pub foreign: bool,
}

impl<'a> Lowering<'a> {
    /// Variables for an object whose bounds are numbers or fixed variables. They belong to no procedure yet.
    pub fn variables(&mut self, name: &str, ty: TypeId, role: Role, span: Span) -> Checked<Place> {
        let mut variables = Vec::new();
        for strand in self.types.strands(ty) {
            let cell = self.types.core(strand.cell);
            if matches!(self.types[strand.cell].shape, Shape::Private) {
                return unsupported("an object of a private type with no full declaration", span);
            }
            if cell.range.low.as_ref().zip(cell.range.high.as_ref()).is_some_and(|(low, high)| low > high) {
                return reject("type", span, format!("the type of `{name}` has no values"));
            }
            let bound = |end: &Term| match end.kind() {
                TermKind::Number(number) => Ok(Bound::Fixed(number.clone())),
                TermKind::Read(symbol, indices) if indices.is_empty() => Ok(Bound::Held(symbol.variable)),
                _ => unsupported("an array with these bounds", span),
            };
            let dimensions = strand.dimensions.iter().map(|(Interval { low, high }, index)| {
                Ok(Dimension { first: bound(low)?, last: bound(high)?, literals: self.types.core(*index).literals })
            });
            let dimensions: Vec<_> = dimensions.collect::<Checked<_>>()?;
            let type_name = match (dimensions.is_empty(), strand.path.is_empty()) {
                (true, _) => cell.name.clone(),
                (false, true) => self.types[ty].name.clone(),
                (false, false) => "".into(),
            };
            let ty = ir::Type { name: type_name, dimensions, cell };
            variables.push(self.program.add_variable(Variable {
                name: format!("{name}{}", strand.path),
                ty,
                role,
                span,
            }));
        }
        Ok(Place { ty, variables, indices: Vec::new(), slice: None, read_only: None })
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
            TermKind::Read(symbol, _) if self.fixed.contains(&symbol.variable) => return term.clone(),
            _ => {}
        }
        let (ty, span) = (self.types.core_base(ty).into(), term.span);
        let variable = self.program.add_variable(Variable { name: name.to_owned(), ty, role: Role::Temporary, span });
        self.own(&[variable]);
        self.commands.push(ir::Command::assign(variable, term.clone(), span));
        self.fix(variable, term);
        Term::read(variable.at(Moment::NOW), Vec::new(), span)
    }

    pub fn frozen_interval(&mut self, Interval { low, high }: &Interval, ty: TypeId, name: &str) -> Interval {
        let name = if name.is_empty() { "Subtype" } else { name };
        Interval {
            low: self.frozen(low, ty, &format!("{name}'First")),
            high: self.frozen(high, ty, &format!("{name}'Last")),
        }
    }

    fn with_frozen_bounds(&mut self, ty: TypeId, name: &str) -> TypeId {
        let Some(array) = self.types.array(ty).cloned() else { return ty };
        let bounds = array.bounds.iter().flatten().zip(array.indices);
        let frozen = bounds.map(|(bound, index)| self.frozen_interval(bound, index, name)).collect();
        self.types.bounded(ty, Some(frozen))
    }

    /// Notes that the variable keeps the value that it has just been given.
    fn fix(&mut self, variable: VariableId, value: &Term) {
        if self.is_spark() && Node::Term(value).symbols().all(|symbol| self.fixed.contains(&symbol.variable)) {
            let read = Term::read(variable.at(Moment::NOW), Vec::new(), value.span);
            self.frame.facts.push(read.compare(Comparison::Eq, bare(value)));
        }
        self.fixed.insert(variable);
    }

    pub fn object(&mut self, name: &Name, object: &'a Object) -> Checked<Entity<'a>> {
        let ty = match (&object.ty, &object.initial) {
            (ObjectType::Named(indication), _) => self.subtype(indication)?,
            (ObjectType::Anonymous(array), _) => self.array_type("", array)?,
            (ObjectType::Number, initial) => {
                let Some(initial) = initial else { return reject("type", name.span, "a named number needs a value") };
                let value = Value::literal(TypeId::UNIVERSAL, self.static_number(initial)?, name.span);
                return Ok(Entity::Value(value, Value::CONSTANT));
            }
        };
        let outermost = self.frame.subprogram.is_none();
        let read_only = match (object.mode, &object.initial) {
            (Mode::Constant, None) if self.is_spark() => return Ok(Entity::Deferred),
            (Mode::Constant, None) => return reject("initialisation", name.span, "a constant needs a value"),
            (Mode::In | Mode::InOut, _) if !outermost => {
                return reject("placement", name.span, "only a global can be an input");
            }
            (Mode::In | Mode::InOut, Some(initial)) => {
                return reject("placement", initial.span, "an input starts with any value, and so has no initial one");
            }
            (Mode::Constant, _) => Some("a constant"),
            (Mode::In, _) => Some("an input marked `in`"),
            _ => None,
        };
        let before = self.commands.len();
        let initial = object.initial.as_ref().map(|initial| self.initialiser(initial, ty)).transpose()?;
        let ty = match &initial {
            Some(value) if self.types.is_unconstrained(ty) => {
                let ty = self.with_frozen_bounds(value.ty, &name.text);
                self.types.static_if(ty, false)
            }
            None if self.types.is_unconstrained(ty) => {
                return reject("type", name.span, format!("`{}` needs bounds", name.text));
            }
            _ => ty,
        };
        let known = initial
            .clone()
            .filter(|value| read_only.is_some() && self.commands.len() == before && self.is_known(value, ty));
        let was_deferred = |declared: &&Declared| matches!(declared.entity, Entity::Deferred);
        let known = known.map(|value| {
            let deferred = self.scopes.region(self.view.scope, &name.key()).iter().any(was_deferred);
            let is_static = value.is_static && self.types[ty].is_static && !deferred;
            Entity::Value(Value { ty, place: None, checks_indices: false, is_static, ..value }, Value::CONSTANT)
        });
        if let Some(known) = known.clone().filter(|_| self.is_spark() || !outermost) {
            return Ok(known);
        }
        let role = if outermost { Role::Global } else { Role::Local };
        let place = Place { read_only, ..self.variables(&name.text, ty, role, name.span)? };
        match (outermost, object.mode) {
            (false, _) => self.own(&place.variables),
            (true, mode) if self.foreign || matches!(mode, Mode::In | Mode::InOut) => {
                self.findings.inputs.extend(&place.variables)
            }
            _ => {}
        }
        if object.mode == Mode::Variable && self.scopes.is_package(self.view.scope) {
            let (owner, foreign) = (self.frame.subprogram, self.foreign);
            self.state.extend(place.variables.iter().map(|&variable| State { variable, owner, foreign }));
        }
        match &initial {
            Some(value) => self.assign(&place, value, name.span),
            None if matches!(object.mode, Mode::In | Mode::InOut) => {}
            None => self.assign_defaults(&place, name.span),
        }
        if initial.is_some() {
            self.note_dynamic(&place, name.span);
        }
        if let Some(value) = initial.filter(|_| read_only.is_some()) {
            for (&variable, cells) in place.variables.iter().zip(&value.strands) {
                if self.program[variable].ty.rank() == 0 {
                    self.fix(variable, &cells.at(&[]));
                }
            }
        }
        Ok(known.unwrap_or(Entity::Object(place, object.initial.as_ref().filter(|_| outermost && !self.is_spark()))))
    }

    /// The core knows only static ranges, so each loop has to say that a variable stays in a dynamic one.
    pub fn note_dynamic(&mut self, place: &Place, span: Span) {
        if let Some(interval) = self.types.scalar(place.ty).and_then(|scalar| scalar.dynamic.as_ref()) {
            let inside = interval.contains(&place.value(Moment::NOW, span).term());
            match place.read_only {
                Some(_) => self.frame.facts.push(inside),
                None => self.frame.dynamic.push((place.variables[0], inside)),
            }
        }
    }

    fn initialiser(&mut self, initial: &'a Expression, ty: TypeId) -> Checked<Value> {
        let value = self.typed(initial, ty)?;
        self.conformed(value, ty)
    }

    /// Whether the value reads no variable, and can be stored as a `ty` without fail.
    pub fn is_known(&self, value: &Value, ty: TypeId) -> bool {
        let fits = |cell: &Term| match self.types.scalar(ty) {
            Some(scalar) => cell.as_number().is_some_and(|number| scalar.range.contains(number)),
            None => !exceeds(cell, MOST_NODES / 4) && Node::Term(cell).symbols().next().is_none(),
        };
        let bounds_known = self.types.bounds(value.ty).iter().all(|bound| bound.numbers().is_some());
        bounds_known && self.general_cells(value).all(|argument| fits(&argument.cell))
    }

    /// For each strand, its cell at indices that are variables.
    pub fn general_cells(&self, value: &Value) -> impl Iterator<Item = Argument> {
        let ranks = self.types.strands(value.ty).into_iter().map(|strand| strand.dimensions.len());
        value.strands.iter().zip(ranks).map(|(cells, rank)| self.argument(cells, rank, value.span))
    }

    fn argument(&self, cells: &Cells, rank: usize, span: Span) -> Argument {
        let binders = self.fresh_binders("k", rank);
        let indices: Vec<Term> = binders.iter().map(|binder| Term::bound(binder.clone(), span)).collect();
        Argument { binders, cell: cells.at(&indices).placed(span) }
    }

    /// Refuses a value whose terms, written out, would be huge.
    pub fn within_size(&self, value: &Value) -> Checked<()> {
        let large = |term: &Term| exceeds(term, MOST_NODES);
        let mut ends = self.types.bounds(value.ty).iter().flat_map(|bound| [&bound.low, &bound.high]);
        if ends.any(large) || self.general_cells(value).any(|argument| large(&argument.cell)) {
            return reject(
                "limit",
                value.span,
                format!("written out, this has more than the limit of {MOST_NODES} operations"),
            );
        }
        Ok(())
    }

    /// An array without a default holds any values.
    pub fn assign_defaults(&mut self, place: &Place, span: Span) {
        for (&target, default) in place.variables.iter().zip(self.defaults(place.ty)) {
            match default {
                Some(cells) => {
                    let source = self.source(target, &cells, span);
                    self.emit(CommandKind::Assign(vec![Assignment { target, source, span }]), span);
                }
                None if self.program[target].ty.rank() > 0 => self.emit(CommandKind::Havoc(target), span),
                None => {}
            }
        }
    }

    fn defaults(&self, ty: TypeId) -> Vec<Option<Cells>> {
        match &self.types[ty].shape {
            Shape::Scalar(_) | Shape::Private => vec![None],
            Shape::Array(array) => self
                .defaults(array.component)
                .iter()
                .map(|cells| Some(cells.as_ref()?.repeated(array.indices.len())))
                .collect(),
            Shape::Record(fields) => {
                let each = fields.iter().map(|field| match &field.default {
                    Some(value) => value.strands.iter().cloned().map(Some).collect(),
                    None => self.defaults(field.ty),
                });
                each.flatten().collect()
            }
        }
    }

    /// Stores a value that conforms to the place's subtype.
    pub fn assign(&mut self, place: &Place, value: &Value, span: Span) {
        let assignments = self.assignments(place, value, span);
        if !assignments.is_empty() {
            self.emit(CommandKind::Assign(assignments), span.to(value.span));
        }
    }

    pub fn assignments(&self, place: &Place, value: &Value, span: Span) -> Vec<Assignment> {
        let store = |(&target, cells): (&VariableId, &Cells)| {
            let source = if self.program[target].ty.rank() == place.indices.len() {
                Source::Cell(place.indices.clone(), cells.at(&[]).placed(value.span))
            } else if place.indices.is_empty() && place.slice.is_none() {
                self.source(target, cells, value.span)
            } else {
                self.source(target, &merged(place, target, cells, span), value.span)
            };
            Assignment { target, source, span }
        };
        place.variables.iter().zip(&value.strands).map(store).collect()
    }

    /// For all of `target`: a copy of another variable, if it is one.
    pub fn source(&self, target: VariableId, cells: &Cells, span: Span) -> Source {
        let ty = &self.program[target].ty;
        let argument = self.argument(cells, ty.rank(), span);
        let is_binder = |(index, binder): (&Term, _)| matches!(index.kind(), TermKind::Bound(name) if name == binder);
        match argument.cell.kind() {
            TermKind::Read(from, indices)
                if indices.len() == ty.rank()
                    && indices.iter().zip(&argument.binders).all(is_binder)
                    && ty.cell.range.includes(&self.program[from.variable].ty.cell.range) =>
            {
                Source::Copy(*from)
            }
            _ if ty.rank() == 0 => Source::Cell(Vec::new(), argument.cell),
            _ => Source::Fill(argument),
        }
    }

    /// Checks the indices of a place now, before anything is stored in it.
    pub fn check_indices(&mut self, place: &Place) {
        let Some(&variable) = place.variables.first() else { return };
        for (dimension, index) in self.program[variable].ty.dimensions.clone().iter().zip(&place.indices) {
            let [low, high] = [&dimension.first, &dimension.last].map(|bound| bound.term(Moment::NOW, index.span));
            self.require(Kind::Index, Interval { low, high }.contains(index), index.span);
        }
    }

    /// The same part of the same object, whatever is assigned later.
    pub fn pinned(&mut self, place: Place) -> Place {
        self.check_indices(&place);
        let indices = place.indices.iter().map(|index| self.frozen(&bare(index), TypeId::UNIVERSAL, "index")).collect();
        let ty = self.with_frozen_bounds(place.ty, "Slice");
        let slice = place.slice.and(self.types.bounds(ty).first().cloned());
        Place { ty, indices, slice, ..place }
    }

    /// A variable that holds the value.
    pub fn stored(&mut self, name: &str, value: &Value) -> Checked<Value> {
        let place = self.temporary(name, value.ty, value.span)?;
        self.assign(&place, value, value.span);
        Ok(place.value(Moment::NOW, value.span))
    }
}

/// All cells of `target`, with new ones in the part that `place` names. Its indices have been checked.
fn merged(place: &Place, target: VariableId, cells: &Cells, span: Span) -> Cells {
    let (leading, slice, cells) = (place.indices.clone(), place.slice.clone(), cells.clone());
    Cells::new(move |indices| {
        let here = all(indices.iter().zip(&leading).map(|(k, index)| compare(k, Comparison::Eq, index)), span);
        let inside = slice.iter().fold(here, |here, slice| and(here, slice.contains(&indices[leading.len()])));
        let old = || Term::read(target.at(Moment::NOW), indices.to_vec(), span);
        choose(&bare_formula(&inside), || cells.at(&indices[leading.len()..]), old)
    })
}
