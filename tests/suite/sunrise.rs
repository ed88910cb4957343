//! sunrise
