//! Warns where GNAT 12 is known to depart from the standard, so that a certified unit may still
//! fail when that compiler has built it. `docs/gnat.md` has an example of each case.
//!
//! Each file gives, for a node that may meet one of its cases, what GNAT 12 does there.

mod arrays;
mod conditionals;
mod copies;
mod derived;
mod loops;
mod numbers;
mod strings;

use crate::lang::ada::syntax::{Layout, Mode};
use crate::lang::ada::typed::{
    Conversion, Expression, ExpressionKind, ObjectId, ObjectKind, Part, Tree, TypeId,
};
use crate::source::{Diagnostic, Sources};

type Departure = Option<&'static str>;

pub fn run(tree: &Tree, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    if !tree.is_spark() {
        return;
    }
    let strings = strings::Strings::of(tree);
    for part in Part::descendants(tree.own_code()) {
        let (found, span) = match part {
            Part::Expression(it) => {
                let found = numbers::expression(tree, sources, it)
                    .or_else(|| arrays::expression(tree, it))
                    .or_else(|| conditionals::expression(tree, it))
                    .or_else(|| derived::expression(tree, it))
                    .or_else(|| strings.expression(it));
                (found, it.span)
            }
            Part::Range(it) => {
                let found = conditionals::range(tree, it).or_else(|| numbers::range(tree, it));
                (found, it.span)
            }
            Part::Statement(it) => {
                let found = arrays::statement(tree, &it.kind)
                    .or_else(|| conditionals::statement(tree, &it.kind))
                    .or_else(|| derived::statement(tree, &it.kind))
                    .or_else(|| loops::statement(tree, &it.kind))
                    .or_else(|| copies::statement(tree, &it.kind));
                (found, it.span)
            }
        };
        diagnostics.extend(found.map(|what| {
            Diagnostic::warning("compiler", span, format!("GNAT 12 {what}"))
                .with_help("the certificate follows the Ada standard, which GNAT 12 here does not")
        }));
    }
}

/// Without its brackets and implicit conversions.
fn operand(expression: &Expression) -> &Expression {
    match &*expression.kind {
        ExpressionKind::Convert(
            Conversion::Brackets | Conversion::Implicit | Conversion::Assignment,
            inner,
        ) => operand(inner),
        _ => expression,
    }
}

fn object(name: &Expression) -> Option<ObjectId> {
    match *name.kind {
        ExpressionKind::Object(object) => Some(object),
        _ => None,
    }
}

fn is_variable(tree: &Tree, object: ObjectId) -> bool {
    !matches!(
        tree[object].kind,
        ObjectKind::Constant | ObjectKind::Counter | ObjectKind::Parameter(Mode::In)
    )
}

/// Whether it is an enumeration whose representation may have gaps.
fn is_coded(tree: &Tree, ty: TypeId) -> bool {
    layouts(tree, ty).any(|it| it.has_codes)
}

fn is_packed(tree: &Tree, ty: TypeId) -> bool {
    layouts(tree, ty).any(|it| it.is_packed)
}

/// What is said of the representation of any type with the same root.
fn layouts(tree: &Tree, ty: TypeId) -> impl Iterator<Item = Layout> {
    let is_related = move |other: TypeId| tree.types[other].root == tree.types[ty].root;
    tree.layouts
        .iter()
        .filter(move |it| is_related(it.0))
        .map(|it| it.1)
}
