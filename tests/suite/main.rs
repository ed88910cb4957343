//! All integration tests, in one binary.
#![allow(clippy::unwrap_used)]

mod accept;
mod api;
mod automation;
mod cache;
mod commands;
mod coq;
mod explain;
mod export;
mod ifc;
mod isabelle;
mod layers;
mod mspark;
mod nil;
mod patience;
mod proofs;
mod properties;
mod released;
mod spark;
mod sunrise;
mod support;
mod teaching;
mod theorems;
mod tutorial;
mod words;
