//! Running Coq.

mod audit;
mod certify;
mod export;
mod installation;
mod library;
mod proofs;
mod prove;
#[cfg(test)]
mod random_words;
mod session;
mod workspace;

pub use certify::certify;
pub use export::export;
pub use prove::prove;

use audit::Assumptions;
use installation::Coq;
use session::{Attempt, Session};
use workspace::{Compiled, Workspace};
