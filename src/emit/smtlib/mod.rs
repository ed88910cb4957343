//! SMT-LIB 2.
