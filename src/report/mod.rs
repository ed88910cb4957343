//! What we tell people and tools.
