//! Lists what stands before `'Old` and `'Loop_Entry`, for evaluation on entry.
//!
//! Ada evaluates `A (I)'Old` when the subprogram is entered, even if the postcondition then does
//! not need it, so its checks are due there.

use crate::lang::ada::typed::{
    Contract, Expression, ExpressionKind, ObjectId, Part, PartMut, StatementKind, Tree, When,
};
use crate::source::Diagnostic;

pub fn run(tree: &mut Tree) {
    if !tree.is_spark() {
        return;
    }
    for unit in &mut tree.units {
        Prefixes::of(unit.elaboration.iter_mut().map(PartMut::Statement));
    }
    for subprogram in &mut tree.subprograms {
        list_in_contract(&mut subprogram.contract);
        list_in_contract(&mut subprogram.refinement);
        let in_body = Prefixes::of(subprogram.body.parts_mut());
        subprogram.refinement.on_entry.extend(in_body);
    }
}

fn list_in_contract(contract: &mut Contract) {
    contract.on_entry = Prefixes::of(contract.post.iter_mut().map(PartMut::Expression));
    for case in &mut contract.cases {
        case.on_entry = Prefixes::of([PartMut::Expression(&mut case.consequence)]);
    }
}

#[derive(Default)]
struct Prefixes {
    found: Vec<(When, Expression)>,
    /// The variables of the quantifiers and aggregates round the present node.
    bound: Vec<ObjectId>,
}

impl Prefixes {
    /// Gives each loop its own, and returns those of `'Old`.
    fn of<'a>(parts: impl IntoIterator<Item = PartMut<'a>>) -> Vec<Expression> {
        let mut prefixes = Prefixes::default();
        parts.into_iter().for_each(|part| prefixes.visit(part));
        prefixes.take(When::Entry)
    }

    fn take(&mut self, when: When) -> Vec<Expression> {
        let taken = self.found.extract_if(.., |(moment, _)| *moment == when);
        taken.map(|(_, prefix)| prefix).collect()
    }

    fn visit(&mut self, part: PartMut) {
        match part {
            PartMut::Expression(expression) => self.expression(expression),
            PartMut::Range(range) => range.parts_mut().into_iter().for_each(|it| self.visit(it)),
            PartMut::Statement(statement) => {
                statement
                    .parts_mut()
                    .into_iter()
                    .for_each(|it| self.visit(it));
                if let StatementKind::Loop(repeated) = &mut statement.kind {
                    repeated.on_entry = self.take(When::Before(repeated.id));
                }
            }
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        let outer = self.bound.len();
        match &*expression.kind {
            ExpressionKind::Again(_) => return,
            ExpressionKind::Quantified(_, iteration, _) => self.bound.push(iteration.variable),
            ExpressionKind::Array(aggregate) => {
                let associations = aggregate.named.iter().chain(&aggregate.others);
                self.bound.extend(associations.filter_map(|it| it.index));
            }
            ExpressionKind::Earlier(_, prefix) if self.uses_bound_variable(prefix) => {
                let message = "what stands before `'Old` or `'Loop_Entry` cannot use a quantified \
                               variable";
                let error = Diagnostic::error("placement", expression.span, message);
                *expression.kind = ExpressionKind::Refused(error.into());
            }
            ExpressionKind::Earlier(when, prefix)
                if !matches!(*prefix.kind, ExpressionKind::Object(_)) =>
            {
                self.found.push((*when, prefix.clone()));
            }
            _ => {}
        }
        expression
            .parts_mut()
            .into_iter()
            .for_each(|it| self.visit(it));
        self.bound.truncate(outer);
    }

    fn uses_bound_variable(&self, prefix: &Expression) -> bool {
        Part::expressions(vec![Part::Expression(prefix)])
            .any(|it| matches!(&*it.kind, ExpressionKind::Object(id) if self.bound.contains(id)))
    }
}
