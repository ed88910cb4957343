//! The errors that several parts of resolution give.

use crate::lang::ada::outside_subset;
use crate::lang::ada::syntax::Name;
use crate::lang::ada::typed::{TypeId, Types};
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, Span};

/// Why something cannot be used. Each use repeats it, and equal errors are printed once.
pub type Refusal = Box<Diagnostic>;

pub fn refusal(what: &str, span: Span) -> Refusal {
    outside_subset(what, span).into()
}

pub fn unsupported<T>(what: &str, span: Span) -> Checked<T> {
    Err(refusal(what, span))
}

pub fn only_in_assertions<T>(what: &str, span: Span) -> Checked<T> {
    let message = format!("{what} can stand only in an assertion");
    reject("placement", span, message)
}

pub fn declared_twice(name: &Name, other: Span) -> Diagnostic {
    let message = format!("`{}` is declared twice", name.text);
    Diagnostic::error("name", name.span.max(other), message)
        .with_related(name.span.min(other), "the first declaration")
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    match count {
        0 => format!("no {many}"),
        1 => format!("1 {one}"),
        _ => format!("{count} {many}"),
    }
}

/// A value of the type, as a message calls it.
pub fn describe(types: &Types, ty: TypeId) -> String {
    let family = types[ty].family;
    match &*types[family].name {
        _ if family == TypeId::UNIVERSAL => "an integer".to_owned(),
        "" => "an array of a type with no name".to_owned(),
        name => format!("a value of type `{name}`"),
    }
}

pub fn mismatch<T>(types: &Types, expected: &str, found: TypeId, span: Span) -> Checked<T> {
    let message = format!("expected {expected}, found {}", describe(types, found));
    reject("type", span, message)
}
