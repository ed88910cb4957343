//! nil
