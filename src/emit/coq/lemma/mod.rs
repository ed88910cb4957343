//! Conditions and their proofs, in plain Coq.
