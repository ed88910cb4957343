//! The rules about the flow of data: globals, abstract state, aliasing and initialisation.

use super::typed::{ObjectId, SubprogramId, Tree};
use crate::source::{Diagnostic, Span};
use std::collections::{BTreeMap, BTreeSet};

/// What the passes need of the analysis.
#[derive(Default)]
pub struct Flow {
    /// The outer variables that a call forgets, beside those that the callee's body is seen to
    /// write: those that its `Global` lists as written, and all that a missing body may write.
    /// None of them is a renaming.
    pub writes: BTreeMap<SubprogramId, BTreeSet<ObjectId>>,
    /// What is taken on trust and is no missing body, each as a phrase for the report.
    pub beliefs: Vec<(String, Span)>,
}

pub fn analyse(_tree: &mut Tree, _diagnostics: &mut Vec<Diagnostic>) -> Flow {
    Flow::default()
}
