//! What a search is asked to refute.

use num_bigint::BigInt;
use std::cmp::Ordering;
use std::rc::Rc;

/// A place among the forms of the problem's table.
pub type FormId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
    Differs,
}

/// Compares a form with a constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    pub form: FormId,
    pub relation: Relation,
    pub bound: BigInt,
}

impl Literal {
    pub fn opposite(&self) -> Literal {
        match self.relation {
            Relation::AtMost => self.shifted(Relation::AtLeast, 1),
            Relation::AtLeast => self.shifted(Relation::AtMost, -1),
            Relation::Equal => self.shifted(Relation::Differs, 0),
            Relation::Differs => self.shifted(Relation::Equal, 0),
        }
    }

    /// Whether it holds when the form compares so with the constant.
    pub fn admits(&self, order: Ordering) -> bool {
        match self.relation {
            Relation::AtMost => order.is_le(),
            Relation::AtLeast => order.is_ge(),
            Relation::Equal => order.is_eq(),
            Relation::Differs => order.is_ne(),
        }
    }

    /// That the form is below the constant, and that it is above.
    pub fn sides(&self) -> [Literal; 2] {
        [
            self.shifted(Relation::AtMost, -1),
            self.shifted(Relation::AtLeast, 1),
        ]
    }

    fn shifted(&self, relation: Relation, by: i8) -> Literal {
        Literal {
            form: self.form,
            relation,
            bound: &self.bound + by,
        }
    }
}

/// A formula with no quantifier and no negation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ground {
    Literal(Literal),
    All(Vec<Ground>),
    Any(Vec<Ground>),
}

impl Ground {
    pub const TRUE: Ground = Ground::All(Vec::new());
    pub const FALSE: Ground = Ground::Any(Vec::new());

    pub fn truth(value: bool) -> Ground {
        if value { Ground::TRUE } else { Ground::FALSE }
    }

    /// The conjunction if `all`, and else the disjunction, flattened.
    pub fn connect(all: bool, parts: impl IntoIterator<Item = Ground>) -> Ground {
        let mut flat = Vec::new();
        for part in parts {
            match (part, all) {
                (Ground::All(inner), true) | (Ground::Any(inner), false) => flat.extend(inner),
                (part, _) if part == Ground::truth(!all) => return part,
                (part, _) => flat.push(part),
            }
        }
        match <[Ground; 1]>::try_from(flat) {
            Ok([only]) => only,
            Err(flat) if all => Ground::All(flat),
            Err(flat) => Ground::Any(flat),
        }
    }

    pub fn holds(&self, satisfies: &impl Fn(&Literal) -> bool) -> bool {
        match self {
            Ground::Literal(literal) => satisfies(literal),
            Ground::All(parts) => parts.iter().all(|part| part.holds(satisfies)),
            Ground::Any(parts) => parts.iter().any(|part| part.holds(satisfies)),
        }
    }

    pub fn negated(&self) -> Ground {
        match self {
            Ground::Literal(literal) => Ground::Literal(literal.opposite()),
            Ground::All(parts) => Ground::Any(parts.iter().map(Ground::negated).collect()),
            Ground::Any(parts) => Ground::All(parts.iter().map(Ground::negated).collect()),
        }
    }

    /// How many cases it has when nothing rules any out.
    pub fn width(&self) -> usize {
        match self {
            Ground::Literal(literal) => 1 + usize::from(literal.relation == Relation::Differs),
            Ground::All(parts) => parts
                .iter()
                .map(Ground::width)
                .fold(1, usize::saturating_mul),
            Ground::Any(parts) => parts
                .iter()
                .map(Ground::width)
                .fold(0, usize::saturating_add),
        }
    }

    pub fn literals(&self) -> Vec<&Literal> {
        match self {
            Ground::Literal(literal) => vec![literal],
            Ground::All(parts) | Ground::Any(parts) => {
                parts.iter().flat_map(Ground::literals).collect()
            }
        }
    }
}

/// One side of a disjunction that the proof would take apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Flag {
    pub choice: usize,
    pub second: bool,
}

impl Flag {
    pub fn both(choice: usize) -> [Flag; 2] {
        [false, true].map(|second| Flag { choice, second })
    }
}

#[derive(Clone, Debug)]
pub enum Body {
    Ground(Ground),
    /// One of the two flags of this choice is raised.
    Choice(usize),
}

/// Holds once all the flags that it requires are raised.
#[derive(Clone, Debug)]
pub struct Clause {
    pub requires: Vec<Flag>,
    pub body: Body,
    /// How far it is from the condition's own hypotheses. A search prefers the near ones.
    pub distance: u8,
}

impl Clause {
    pub fn given(ground: Ground) -> Rc<Clause> {
        Rc::new(Clause {
            requires: Vec::new(),
            body: Body::Ground(ground),
            distance: 0,
        })
    }
}
