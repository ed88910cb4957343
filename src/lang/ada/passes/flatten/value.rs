//! What expressions and objects become.
//!
//! A *strand* of a type is one path through its records to a scalar, with the dimensions of the
//! arrays on the way. An object is one variable for each strand, and a value gives for each strand
//! the term of the cell at any indices.

use crate::ir::{Formula, Moment, Symbol, Term, VariableId};
use crate::lang::ada::terms::{Interval, as_formula, as_term, bare};
use crate::lang::ada::typed::TypeId;
use crate::source::Span;
use std::rc::Rc;

type CellAt = dyn Fn(&[Term]) -> Term;

#[derive(Clone)]
pub enum Cells {
    /// Those of a variable, after some leading indices. To read one evaluates its indices, and
    /// checks them against the bounds.
    Stored(Symbol, Vec<Term>, Span),
    /// It may repeat or drop its indices, so they must have been evaluated and checked.
    Computed(Rc<CellAt>),
}

impl Cells {
    pub fn new(cell: impl Fn(&[Term]) -> Term + 'static) -> Cells {
        Cells::Computed(Rc::new(cell))
    }

    pub fn scalar(term: Term) -> Cells {
        Cells::new(move |_| term.clone())
    }

    pub fn at(&self, indices: &[Term]) -> Term {
        match self {
            Cells::Stored(symbol, leading, span) => {
                Term::read(*symbol, [leading, indices].concat(), *span)
            }
            Cells::Computed(cell) => cell(indices),
        }
    }

    /// With the leading indices given.
    pub fn row(&self, indices: &[Term]) -> Cells {
        if let Cells::Stored(symbol, leading, span) = self {
            return Cells::Stored(*symbol, [leading, indices].concat(), *span);
        }
        let (cells, indices) = (self.clone(), indices.to_vec());
        Cells::new(move |rest| cells.at(&[&indices, rest].concat()))
    }

    /// The same for all values of `rank` further leading indices.
    pub fn repeated(&self, rank: usize) -> Cells {
        let cells = self.clone();
        Cells::new(move |indices| cells.at(&indices[rank..]))
    }

    fn bare(&self) -> Cells {
        match self.clone() {
            Cells::Stored(symbol, leading, span) => {
                Cells::Stored(symbol, leading.iter().map(bare).collect(), span)
            }
            computed => Cells::new(move |indices| bare(&computed.at(indices))),
        }
    }
}

/// The checks of a scalar are still in its term, and those of a record of scalars are in each of
/// its strands. Those of anything that holds an array have been made.
#[derive(Clone)]
pub struct Value {
    pub ty: TypeId,
    /// Of an array, whatever its subtype says.
    pub bounds: Vec<Interval>,
    pub strands: Vec<Cells>,
    /// Where it is stored, if it is an object or a part of one.
    pub place: Option<Place>,
    pub span: Span,
}

impl Value {
    pub fn new(ty: TypeId, bounds: Vec<Interval>, strands: Vec<Cells>, span: Span) -> Value {
        Value {
            ty,
            bounds,
            strands,
            place: None,
            span,
        }
    }

    pub fn scalar(ty: TypeId, term: Term) -> Value {
        let span = term.span;
        Value::new(ty, Vec::new(), vec![Cells::scalar(term)], span)
    }

    pub fn boolean(formula: &Formula) -> Value {
        Value::scalar(TypeId::BOOLEAN, as_term(formula))
    }

    pub fn placed(self, span: Span) -> Value {
        Value { span, ..self }
    }

    /// The same value, which is no longer a name for an object.
    pub fn detached(self) -> Value {
        Value {
            place: None,
            ..self
        }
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
            strands: self.strands.iter().map(Cells::bare).collect(),
            ..self
        }
    }
}

/// An object or a part of one.
#[derive(Clone)]
pub struct Place {
    pub ty: TypeId,
    /// Of an array.
    pub bounds: Vec<Interval>,
    /// One for each strand.
    pub variables: Vec<VariableId>,
    /// The leading indices of each variable.
    pub indices: Vec<Term>,
    /// Whether `bounds` take only a part of the variables' next dimension.
    pub is_slice: bool,
}

impl Place {
    pub fn scalar(ty: TypeId, variable: VariableId) -> Place {
        Place {
            ty,
            bounds: Vec::new(),
            variables: vec![variable],
            indices: Vec::new(),
            is_slice: false,
        }
    }

    pub fn is_whole(&self) -> bool {
        self.indices.is_empty() && !self.is_slice
    }

    pub fn slice(&self) -> Option<&Interval> {
        self.bounds.first().filter(|_| self.is_slice)
    }

    pub fn value(&self, moment: Moment, span: Span) -> Value {
        let cells = |variable: &VariableId| {
            let stored = Cells::Stored(variable.at(moment), self.indices.clone(), span);
            // The variable's own bounds are too wide to check an index into a slice.
            if self.is_slice {
                stored.repeated(0)
            } else {
                stored
            }
        };
        Value {
            ty: self.ty,
            bounds: self.bounds.clone(),
            strands: self.variables.iter().map(cells).collect(),
            place: Some(self.clone()),
            span,
        }
    }
}

/// What an object stands for.
#[derive(Clone)]
pub enum Binding {
    Place(Place),
    /// It needs no variable: a known constant, a quantified variable or an expanded call's
    /// argument.
    Value(Value),
}
