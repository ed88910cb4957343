//! The search for proofs that Coq replays.
