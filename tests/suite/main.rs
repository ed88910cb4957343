//! All integration tests, in one binary.

mod accept;
mod automation;
mod commands;
mod mspark;
mod properties;
mod spark;
mod support;
mod teaching;
