//! Verification conditions, computed exactly as the proved generator in `coq/Generator/` computes
//! them.
//!
//! Nothing here is trusted: Coq runs its own generator, and refuses the proofs if the two differ.

mod condition;
mod definition;
mod fact;
mod generate;
mod naming;
mod obvious;
mod path;
mod trail;

pub use condition::{Condition, Cuts, Owner, Slice, Unit};
pub use definition::unfolding;
pub use fact::{Fact, Known, Origin, equals, type_fact};
pub use generate::{observed_units, units};
pub use naming::{Distinct, identifier};
pub use obvious::is_obvious;
pub use path::{Names, Path};
pub use trail::{Passage, Trail, Visit};
