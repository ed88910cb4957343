//! One precedence printer for all targets.
