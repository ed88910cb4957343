//! What a proof may use of a logic function `f`.
//!
//! The generated theory has three lemmas for it:
//! - `f_unfold`, which is [`Unfolding`]. It exists only once the function's own conditions are proved.
//! - `f_range : forall parameters, f parameters` lies in the result type, if that has a limit.
//! - `f_equal`, if a parameter is an array: for each array parameter two arrays, and for each scalar one value; then
//!   for each array parameter, that its two arrays agree within its bounds; then both applications are equal.

use super::{equals, type_fact};
use crate::ir::{Argument, Binder, Formula, FunctionId, Moment, Program, Symbol, Term, TermKind};

/// For all `parameters`, the `premises` imply the `equation`.
pub struct Unfolding {
    pub parameters: Vec<Symbol>,
    /// The type fact of each parameter whose range has a limit.
    pub premises: Vec<(Symbol, Formula)>,
    /// The function applied to its parameters.
    pub application: Term,
    pub equation: Formula,
}

pub fn unfolding(program: &Program, id: FunctionId) -> Unfolding {
    let function = &program[id];
    let span = function.span;
    let parameters: Vec<Symbol> = function
        .parameters
        .iter()
        .map(|parameter| parameter.at(Moment::START))
        .collect();
    let limited = parameters
        .iter()
        .filter(|symbol| !program[symbol.variable].ty.cell.range.is_unbounded());
    let premises = limited
        .map(|&symbol| (symbol, type_fact(program, symbol)))
        .collect();
    let whole = |&symbol: &Symbol| {
        let rank = program[symbol.variable].ty.rank();
        let binders: Vec<Binder> = (1..=rank).map(|place| format!("k{place}").into()).collect();
        let indices = binders
            .iter()
            .map(|binder| Term::bound(binder.clone(), span))
            .collect();
        Argument {
            binders,
            cell: Term::read(symbol, indices, span),
        }
    };
    let application = Term::new(
        TermKind::Apply(id, parameters.iter().map(whole).collect()),
        span,
    );
    let equation = equals(
        &application,
        &function
            .body
            .renamed(|symbol| symbol.variable.at(Moment::START)),
    );
    Unfolding {
        parameters,
        premises,
        application,
        equation,
    }
}
