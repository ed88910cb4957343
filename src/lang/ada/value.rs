//! What an expression is lowered to. The core has no records, and arrays only as variables, so a value is one function
//! from indices to a term for each strand of its type.

use super::terms::{Interval, as_formula, as_term, bare};
use super::types::TypeId;
use crate::ir::{Formula, Moment, Term, VariableId};
use crate::source::Span;
use num_bigint::BigInt;
use std::rc::Rc;

type CellAt = dyn Fn(&[Term]) -> Term;

#[derive(Clone)]
pub struct Cells(Rc<CellAt>);

impl Cells {
    pub fn new(cell: impl Fn(&[Term]) -> Term + 'static) -> Cells {
        Cells(Rc::new(cell))
    }

    pub fn at(&self, indices: &[Term]) -> Term {
        (self.0)(indices)
    }

    pub fn map(&self, change: impl Fn(&Term) -> Term + 'static) -> Cells {
        let cells = self.clone();
        Cells::new(move |indices| change(&cells.at(indices)))
    }

    /// With the leading indices given.
    pub fn row(&self, leading: &[Term]) -> Cells {
        let (cells, leading) = (self.clone(), leading.to_vec());
        Cells::new(move |rest| cells.at(&[&leading, rest].concat()))
    }

    /// The same for all values of `rank` further leading indices.
    pub fn repeated(&self, rank: usize) -> Cells {
        let cells = self.clone();
        Cells::new(move |indices| cells.at(&indices[rank..]))
    }
}

/// Selecting from a composite value drops its other parts, so whoever builds one demands their checks first.
#[derive(Clone)]
pub struct Value {
    pub ty: TypeId,
    pub strands: Vec<Cells>,
    /// Where it is stored, if it is an object or a part of one.
    pub place: Option<Place>,
    /// Whether reading a cell checks the indices against this value's bounds.
    pub checks_indices: bool,
    /// In Ada's sense, which makes arithmetic on it exact.
    pub is_static: bool,
    pub span: Span,
}

impl Value {
    /// What to call a declared one that needs no variable.
    pub const CONSTANT: &'static str = "a constant";

    pub fn new(ty: TypeId, strands: Vec<Cells>, span: Span) -> Value {
        Value {
            ty,
            strands,
            place: None,
            checks_indices: false,
            is_static: false,
            span,
        }
    }

    pub fn scalar(ty: TypeId, term: Term) -> Value {
        let span = term.span;
        Value::new(ty, vec![Cells::new(move |_| term.clone())], span)
    }

    pub fn literal(ty: TypeId, number: impl Into<BigInt>, span: Span) -> Value {
        Value {
            is_static: true,
            ..Value::scalar(ty, Term::number(number, span))
        }
    }

    pub fn boolean(formula: &Formula) -> Value {
        Value::scalar(TypeId::BOOLEAN, as_term(formula))
    }

    /// Static if it is a number and `operands_static`.
    pub fn static_if(self, operands_static: bool) -> Value {
        Value {
            is_static: operands_static && self.term().as_number().is_some(),
            ..self
        }
    }

    pub fn placed(self, span: Span) -> Value {
        Value { span, ..self }
    }

    /// Of a scalar.
    pub fn term(&self) -> Term {
        self.strands[0].at(&[]).placed(self.span)
    }

    /// Of a Boolean.
    pub fn formula(&self) -> Formula {
        as_formula(&self.term())
    }

    /// For further uses after its checks have been made.
    pub fn bare(self) -> Value {
        Value {
            strands: self.strands.iter().map(|cells| cells.map(bare)).collect(),
            ..self
        }
    }
}

/// An object or a part of one.
#[derive(Clone)]
pub struct Place {
    pub ty: TypeId,
    /// One for each strand of the type.
    pub variables: Vec<VariableId>,
    /// The leading indices of each variable.
    pub indices: Vec<Term>,
    /// The part of the next dimension that a slice takes.
    pub slice: Option<Interval>,
    /// Why it cannot be written, as in "a constant".
    pub read_only: Option<&'static str>,
}

impl Place {
    /// Why the operand of a conversion, a qualification or brackets cannot be written.
    pub const VIEW: &'static str = "an expression";

    pub fn view(self) -> Place {
        Place {
            read_only: Some(Place::VIEW),
            ..self
        }
    }

    /// Whether this is only where such a value comes from, so that its bounds and checks may differ. An element or a
    /// slice of a view keeps the place of the whole.
    pub fn is_view(&self) -> bool {
        self.read_only == Some(Place::VIEW)
    }

    pub fn value(&self, moment: Moment, span: Span) -> Value {
        let read = |&variable: &VariableId| {
            let whole =
                Cells::new(move |indices| Term::read(variable.at(moment), indices.to_vec(), span));
            if self.indices.is_empty() {
                whole
            } else {
                whole.row(&self.indices)
            }
        };
        let value = Value::new(self.ty, self.variables.iter().map(read).collect(), span);
        Value {
            place: Some(self.clone()),
            checks_indices: self.slice.is_none(),
            ..value
        }
    }
}
