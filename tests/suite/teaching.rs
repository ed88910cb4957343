//! The While language, its traces, its textbook rules and its library.

mod library;
pub mod random;
mod reading;
mod textbook;
mod traces;
