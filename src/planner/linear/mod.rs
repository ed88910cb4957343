//! Linear arithmetic over the integers, as Coq's `lia` sees it: whatever is not a sum or a product
//! is an atom, two atoms are the same only if they are spelled alike, and a product of atoms is one
//! more unknown.

mod cases;
mod clause;
mod fractions;
mod lattice;
mod model;
mod polynomial;
mod ratio;
mod search;
mod simplex;
mod table;

pub use cases::count_cases;
pub use clause::{Body, Clause, Flag, FormId, Ground, Literal, Relation};
pub use fractions::{splits, support};
pub use model::Model;
pub use polynomial::{Atom, Monomial, Polynomial};
pub use search::{Outcome, Search, contradiction, tightest};
pub use table::{Form, Table};
