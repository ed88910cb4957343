//! Puts the preconditions and the body of an expression function in place of each of its calls.
//!
//! That is how a caller knows its value, and how it can stand in an assertion. A function with a
//! `Subprogram_Variant` is left alone, since it becomes a logic function. So is a call of one that
//! is being expanded.

use crate::lang::ada::typed::{
    Body, Call, Expression, ExpressionKind, Part, PartMut, StatementKind, SubprogramId, Tree,
};
use crate::source::Diagnostic;
use std::collections::{HashMap, HashSet};

/// The most nodes that one call grows to, and that all together do.
const MOST_FOR_ONE: usize = 300_000;
const MOST_FOR_ALL: usize = 5_000_000;

struct Template {
    pre: Vec<Expression>,
    body: Expression,
    size: usize,
}

struct Expansion<'a> {
    templates: &'a HashMap<SubprogramId, Template>,
    open: Vec<SubprogramId>,
    /// The nodes that the outermost open call has added, and that all calls have.
    added: usize,
    added_in_all: usize,
    /// The subprograms that are still called, and so have to be expanded in their turn.
    wanted: Vec<SubprogramId>,
}

pub fn run(tree: &mut Tree) {
    let templates = tree
        .subprogram_ids()
        .filter_map(|id| Some((id, template(tree, id)?)));
    let own = tree
        .subprogram_ids()
        .filter(|&id| tree.is_own(tree[id].home));
    let mut expansion = Expansion {
        templates: &templates.collect(),
        open: Vec::new(),
        added: 0,
        added_in_all: 0,
        wanted: own.collect(),
    };
    for statement in tree.units.iter_mut().flat_map(|unit| &mut unit.elaboration) {
        expansion.visit(PartMut::Statement(statement));
    }
    let mut done = HashSet::new();
    while let Some(id) = expansion.wanted.pop() {
        if done.insert(id) {
            tree[id]
                .parts_mut()
                .into_iter()
                .for_each(|it| expansion.visit(it));
        }
    }
}

fn template(tree: &Tree, id: SubprogramId) -> Option<Template> {
    let (contracts, Body::Expression(body)) = (tree[id].contracts(), &tree[id].body) else {
        return None;
    };
    if contracts.iter().any(|contract| contract.variant.is_some()) {
        return None;
    }
    let pre: Vec<_> = contracts.iter().flat_map(|it| &it.pre).cloned().collect();
    let parts = pre.iter().chain([body]).map(Part::Expression).collect();
    Some(Template {
        size: Part::descendants(parts).count(),
        pre,
        body: body.clone(),
    })
}

impl Expansion<'_> {
    fn visit(&mut self, part: PartMut) {
        match part {
            PartMut::Expression(expression) => {
                expression
                    .parts_mut()
                    .into_iter()
                    .for_each(|it| self.visit(it));
                self.expand(expression);
            }
            PartMut::Statement(statement) => {
                if let StatementKind::Call(call) = &statement.kind {
                    self.wanted.push(call.callee);
                }
                statement
                    .parts_mut()
                    .into_iter()
                    .for_each(|it| self.visit(it));
            }
            range => range.parts().into_iter().for_each(|it| self.visit(it)),
        }
    }

    fn expand(&mut self, expression: &mut Expression) {
        let ExpressionKind::Call(call) = &mut *expression.kind else {
            return;
        };
        let template = self.templates.get(&call.callee);
        let Some(template) = template.filter(|_| !self.open.contains(&call.callee)) else {
            return self.wanted.push(call.callee);
        };
        if self.open.is_empty() {
            self.added = 0;
        }
        self.added += template.size;
        self.added_in_all += template.size;
        let (mut pre, mut body) = (template.pre.clone(), template.body.clone());
        if !self.is_too_large() {
            self.open.push(call.callee);
            for part in pre.iter_mut().chain([&mut body]) {
                self.visit(PartMut::Expression(part));
            }
            self.open.pop();
        }
        *expression.kind = if self.is_too_large() {
            let message = "this expression grows past the limit when its functions are expanded";
            ExpressionKind::Refused(Diagnostic::error("limit", expression.span, message).into())
        } else {
            let call = Call {
                callee: call.callee,
                arguments: std::mem::take(&mut call.arguments),
                apart: Vec::new(),
            };
            ExpressionKind::Expanded(call, pre, body)
        };
    }

    fn is_too_large(&self) -> bool {
        self.added > MOST_FOR_ONE || self.added_in_all > MOST_FOR_ALL
    }
}
