//! What one statement or expression reads, writes and calls, in order.
//!
//! `A (I) := B'Length` reads `I` and writes a cell of `A`. It reads neither array, since bounds
//! never change and always have a value.

use super::places::{Place, Places, prefix};
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::typed::{
    Body, Call, Conversion, Domain, Expression, ExpressionKind, Iteration, ObjectId, Part,
    RangeKind, Scheme, Statement, StatementKind, SubprogramId, When,
};
use crate::source::Span;

pub enum Access<'a> {
    Read(Read<'a>),
    Write(Place<'a>, Span),
    /// The body and the contracts of a subprogram run, in the state at some moment.
    Call(SubprogramId, Option<When>, Span),
}

pub struct Read<'a> {
    pub place: Place<'a>,
    pub name: &'a Expression,
    /// The expression function, and its parameter, to which the composite value is passed. Only
    /// what that function reads of it is read.
    pub passed: Option<(SubprogramId, ObjectId)>,
}

/// The accesses of an expression, of a range, or of a statement without the statements inside it.
pub fn accesses<'a>(places: &Places<'a>, part: Part<'a>) -> Vec<Access<'a>> {
    let found = Vec::new();
    let mut finder = Finder { places, found };
    finder.part(part, None);
    finder.found
}

/// The accesses that an iteration makes before its first round.
pub fn of_domain<'a>(places: &Places<'a>, iteration: &'a Iteration) -> Vec<Access<'a>> {
    let found = Vec::new();
    let mut finder = Finder { places, found };
    finder.domain(iteration, None);
    finder.found
}

/// All the accesses of some code, each with the place of its statement or clause.
pub fn throughout<'a>(places: &Places<'a>, code: Vec<Part<'a>>) -> Vec<(Access<'a>, Span)> {
    let mut all = Vec::new();
    for part in code {
        let span = match part {
            Part::Statement(statement) => statement.span,
            Part::Expression(expression) => expression.span,
            Part::Range(range) => range.span,
        };
        all.extend(accesses(places, part).into_iter().map(|it| (it, span)));
        if let Part::Statement(statement) = part {
            let mut inner = statement.parts();
            inner.retain(|part| matches!(part, Part::Statement(_)));
            all.extend(throughout(places, inner));
        }
    }
    all
}

struct Finder<'a, 'p> {
    places: &'p Places<'a>,
    found: Vec<Access<'a>>,
}

impl<'a> Finder<'a, '_> {
    fn part(&mut self, part: Part<'a>, when: Option<When>) {
        match part {
            Part::Statement(statement) => self.statement(statement),
            Part::Expression(expression) => self.value(expression, when),
            Part::Range(range) => match &*range.kind {
                RangeKind::Of(array, _) => self.locate(array, when),
                _ => self.operands(range.parts(), when),
            },
        }
    }

    fn operands(&mut self, parts: impl IntoIterator<Item = Part<'a>>, when: Option<When>) {
        for part in parts {
            if !matches!(part, Part::Statement(_)) {
                self.part(part, when);
            }
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Assign(target, value) => {
                self.locate(target, None);
                self.value(value, None);
                self.write(target);
            }
            StatementKind::Call(call) => self.call(call, None, statement.span),
            StatementKind::Rename(_, name) => self.locate(name, None),
            StatementKind::Havoc(object) => {
                let place = self.places.of_object(*object);
                self.found.push(Access::Write(place, statement.span));
            }
            StatementKind::Loop(repeated) => match &repeated.scheme {
                Scheme::For(iteration) => {
                    self.domain(iteration, None);
                    self.operands(statement.parts().into_iter().skip(1), None);
                }
                _ => self.operands(statement.parts(), None),
            },
            _ => self.operands(statement.parts(), None),
        }
    }

    fn domain(&mut self, iteration: &'a Iteration, when: Option<When>) {
        match &iteration.domain {
            Domain::Range(range) => self.part(Part::Range(range), when),
            Domain::Elements(array) => self.locate(array, when),
        }
    }

    fn value(&mut self, expression: &'a Expression, when: Option<When>) {
        if self.read(expression, when, None) {
            return;
        }
        match &*expression.kind {
            ExpressionKind::Earlier(then, inner) => self.value(inner, Some(*then)),
            ExpressionKind::Call(call) => self.call(call, when, expression.span),
            ExpressionKind::Quantified(_, iteration, body) => {
                self.domain(iteration, when);
                let first = self.found.len();
                self.value(body, when);
                self.read_domain(iteration, when, first);
            }
            _ => self.operands(expression.parts(), when),
        }
    }

    /// What a quantifier reads of one element, it reads of all.
    fn read_domain(&mut self, iteration: &'a Iteration, when: Option<When>, first: usize) {
        let Domain::Elements(name) = &iteration.domain else {
            return;
        };
        let Some(array) = self.places.place(name) else {
            return;
        };
        let variable = Some(iteration.variable);
        for access in &mut self.found[first..] {
            if let Access::Read(read) = access
                && read.place.indices.iter().any(|it| it.counter == variable)
            {
                read.name = name;
                read.place = Place {
                    leaves: read.place.leaves.clone(),
                    when: read.place.when.or(when),
                    ..array.clone()
                };
            }
        }
    }

    /// Says whether the expression is a place.
    fn read(
        &mut self,
        name: &'a Expression,
        when: Option<When>,
        passed: Option<(SubprogramId, ObjectId)>,
    ) -> bool {
        let Some(mut place) = self.places.place(name) else {
            return false;
        };
        place.when = place.when.or(when);
        self.found.push(Access::Read(Read {
            place,
            name,
            passed,
        }));
        self.locate(name, when);
        true
    }

    fn write(&mut self, name: &'a Expression) {
        let place = self.places.place(name);
        self.found
            .extend(place.map(|place| Access::Write(place, name.span)));
    }

    /// Finds which part of an object a name denotes, without reading that part.
    fn locate(&mut self, name: &'a Expression, when: Option<When>) {
        match (&*name.kind, prefix(name)) {
            (ExpressionKind::Object(_), _) => {}
            (ExpressionKind::Earlier(then, inner), _) => self.locate(inner, Some(*then)),
            (_, Some(prefix)) => {
                self.locate(prefix, when);
                self.operands(name.parts().into_iter().skip(1), when);
            }
            (_, None) => self.value(name, when),
        }
    }

    fn call(&mut self, call: &'a Call, when: Option<When>, span: Span) {
        let tree = self.places.tree;
        let callee = &tree[call.callee];
        let each = || callee.parameters.iter().copied().zip(&call.arguments);
        for (parameter, argument) in each() {
            let is_lazy = matches!(callee.body, Body::Expression(_))
                && tree.types.scalar(argument.ty).is_none();
            let passed = Some((call.callee, parameter));
            if tree.mode(parameter) == Mode::Out {
                self.locate(argument, when);
            } else if !(is_lazy && self.read(unconverted(argument), when, passed)) {
                self.value(argument, when);
            }
        }
        self.found.push(Access::Call(call.callee, when, span));
        for (_, argument) in each().filter(|&(it, _)| tree.mode(it) != Mode::In) {
            self.write(argument);
        }
    }
}

/// An argument as the source has it.
pub fn unconverted(argument: &Expression) -> &Expression {
    match &*argument.kind {
        ExpressionKind::Convert(Conversion::Implicit, inner) => inner,
        _ => argument,
    }
}
