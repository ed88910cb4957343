//! ifc
