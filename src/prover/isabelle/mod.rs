//! Running Isabelle.

mod answer;
mod certify;
mod export;
mod home;
mod installation;
mod library;
mod proofs;
mod prove;
mod review;
mod round;
mod session;

pub use certify::certify;
pub use export::export;
pub use prove::prove;
