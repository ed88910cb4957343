//! Declarative regions, what they declare, and what a name can denote at a place (RM 8).

mod entities;
mod lookup;
mod places;
mod regions;

pub use entities::{Callable, Declared, DefaultValue, Entity, Generic, Parameter, Profile};
pub use lookup::Wanted;
pub use places::{Point, RegionId, View};
pub use regions::{RegionKind, Regions, Used};
