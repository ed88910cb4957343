//! Values on which a condition is false.
