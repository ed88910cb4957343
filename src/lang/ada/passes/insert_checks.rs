//! Gives each node the run-time checks that the language demands of it, from the types alone.
//!
//! This is the one place that says which checks there are. Each gets an identity, and the last pass
//! fails if one has not reached the core.

use crate::ir::Binary;
use crate::lang::ada::syntax::Mode;
use crate::lang::ada::typed::{
    Call, Check, CheckId, Conversion, Expression, ExpressionKind, Origin, PartMut, RangeKind, Rule,
    Shape, StatementKind, Tree, TypeId, Types,
};
use crate::source::Span;

struct Insertion<'a> {
    types: &'a Types,
    /// In mSPARK arithmetic is exact.
    overflows: bool,
    /// The modes of each subprogram's parameters.
    modes: Vec<Vec<Mode>>,
    inserted: Vec<Check>,
}

/// Returns the checks in the unit's own code. Another unit's code is lowered only if it is used.
pub fn run(tree: &mut Tree) -> Vec<Check> {
    let modes = tree.subprograms.iter().map(|subprogram| {
        let parameters = subprogram.parameters.iter();
        parameters.map(|&parameter| tree.mode(parameter)).collect()
    });
    let mut insertion = Insertion {
        overflows: tree.is_spark(),
        modes: modes.collect(),
        types: &tree.types,
        inserted: Vec::new(),
    };
    let origins: Vec<Origin> = tree.units.iter().map(|unit| unit.origin).collect();
    let elaborations = tree.units.iter_mut().map(|unit| {
        let statements = unit.elaboration.iter_mut().map(PartMut::Statement);
        (unit.origin, statements.collect())
    });
    let subprograms = tree.subprograms.iter_mut();
    let subprograms = subprograms.map(|it| (origins[it.home.unit.0], it.parts_mut()));
    let mut own = Vec::new();
    for (origin, parts) in elaborations.chain(subprograms) {
        let first = insertion.inserted.len();
        parts.into_iter().for_each(|part| insertion.visit(part));
        if origin == Origin::Own {
            own.extend(&insertion.inserted[first..]);
        }
    }
    own
}

impl Insertion<'_> {
    fn visit(&mut self, mut part: PartMut) {
        match &mut part {
            PartMut::Expression(expression) => {
                for rule in self.rules(expression) {
                    expression.checks.push(self.check(rule, expression.span));
                }
                match &mut *expression.kind {
                    ExpressionKind::Again(_) => return,
                    ExpressionKind::Case(selector, _) => self.selector(selector),
                    _ => {}
                }
            }
            PartMut::Range(range) => {
                if let RangeKind::Constrained(_) = *range.kind {
                    range.checks.push(self.check(Rule::Compatible, range.span));
                }
            }
            PartMut::Statement(statement) => match &mut statement.kind {
                StatementKind::Call(call) => self.written_arguments(call),
                StatementKind::Case(selector, _) => self.selector(selector),
                _ => {}
            },
        }
        part.parts().into_iter().for_each(|part| self.visit(part));
    }

    fn check(&mut self, rule: Rule, span: Span) -> Check {
        let id = CheckId(self.inserted.len());
        self.inserted.push(Check { id, rule, span });
        Check { id, rule, span }
    }

    fn rules(&self, expression: &Expression) -> Vec<Rule> {
        use ExpressionKind as Kind;
        let ty = expression.ty;
        let overflow = self.can_overflow(ty).then_some(Rule::Overflow);
        let rules = match &*expression.kind {
            Kind::Number(number) => {
                let base = self.types.static_range(self.types.base(ty));
                [
                    overflow.filter(|_| base.is_some_and(|it| !it.contains(number))),
                    None,
                ]
            }
            Kind::Unary(..) => [overflow, None],
            Kind::Binary(operator, ..) => match operator {
                Binary::Add | Binary::Subtract | Binary::Multiply => [overflow, None],
                Binary::Quot | Binary::Div | Binary::Power => [Some(Rule::RightOperand), overflow],
                Binary::Rem | Binary::Mod => [Some(Rule::RightOperand), None],
                Binary::Min | Binary::Max | Binary::BitAnd | Binary::BitOr | Binary::BitXor => {
                    [None, None]
                }
            },
            Kind::Convert(how, operand) => [self.conversion(*how, operand.ty, ty), None],
            Kind::Element(..) | Kind::Slice(..) => [Some(Rule::Index), None],
            Kind::Delta(..) => [self.types.array(ty).map(|_| Rule::Index), None],
            Kind::Concatenate(..) => [Some(Rule::IndexSubtypes), None],
            Kind::Array(_) => [Some(Rule::Choices), None],
            Kind::Call(_) | Kind::Expanded(..) | Kind::Provided(..) => [Some(Rule::Proviso), None],
            Kind::Object(_)
            | Kind::Field(..)
            | Kind::End(..)
            | Kind::Compare(..)
            | Kind::Not(_)
            | Kind::Connect(..)
            | Kind::Member(..)
            | Kind::If(..)
            | Kind::Case(..)
            | Kind::Quantified(..)
            | Kind::Unbounded(..)
            | Kind::Record(_)
            | Kind::Earlier(..)
            | Kind::Refused(_)
            | Kind::Filling(..)
            | Kind::Position(..)
            | Kind::Again(_) => [None, None],
        };
        rules.into_iter().flatten().collect()
    }

    fn can_overflow(&self, ty: TypeId) -> bool {
        let wraps = self.types.modulus(ty).is_some();
        self.overflows && !wraps && self.types[ty].root != TypeId::BIG_INTEGER
    }

    fn conversion(&self, how: Conversion, from: TypeId, to: TypeId) -> Option<Rule> {
        let constrained = !self.types.is_unconstrained(to);
        match (&self.types[to].shape, how) {
            (Shape::Record(_) | Shape::Outside, _) | (_, Conversion::Brackets) => None,
            (Shape::Scalar(_), _) if to == TypeId::UNIVERSAL => {
                let modulus = self.types.modulus(from)?;
                ((modulus - 1u8).bits() > 127).then_some(Rule::Position)
            }
            (Shape::Scalar(_), _) => Some(Rule::Range),
            (Shape::Array(_), Conversion::Assignment) => Some(Rule::Length),
            (Shape::Array(_), Conversion::Qualification) => constrained.then_some(Rule::Bounds),
            (Shape::Array(_), Conversion::Explicit) if !constrained => Some(Rule::IndexSubtypes),
            (Shape::Array(_), _) => constrained.then_some(Rule::Length),
        }
    }

    /// The last alternative of a `case` has no test, so the selector must lie in its subtype.
    fn selector(&mut self, selector: &mut Expression) {
        let is_static = self.types.static_range(selector.ty).is_some();
        if is_static && !self.rules(selector).contains(&Rule::Range) {
            selector.checks.push(self.check(Rule::Range, selector.span));
        }
    }

    fn written_arguments(&mut self, call: &mut Call) {
        for (place, argument) in call.arguments.iter_mut().enumerate() {
            if self.modes[call.callee.0][place] != Mode::In {
                argument
                    .checks
                    .push(self.check(Rule::Passing, argument.span));
            }
        }
    }
}
