//! mspark
