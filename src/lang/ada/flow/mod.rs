//! The rules about the flow of data: globals, abstract state, aliasing and initialisation.
//!
//! The core passes parameters by copy, and takes every variable to lie in its type. Ada may pass by
//! reference, and leaves anything in a variable that has no value. This stage rejects the programs
//! that could tell the difference, so it is trusted, and in doubt it rejects.
//!
//! | first it finds | then it checks |
//! |---|---|
//! | `leaves`, `places`: what a name denotes | `states`: refinements |
//! | `accesses`, `calls`: what a statement does | `globals`, `ghosts`, `omissions`, `aliasing` |
//! | `frames`, `effects`: what a subprogram uses | `elaboration`: calls that come too early |
//! | `assignment`, `fills`: what has a value where | `initialisation`, `packages`, `neighbours` |
//!
//! An array whose cells it cannot show to be assigned is left to conditions, by `shadows`.

mod accesses;
mod aliasing;
mod assignment;
mod bounds;
mod calls;
mod edits;
mod effects;
mod elaboration;
mod fills;
mod frames;
mod ghosts;
mod globals;
mod initialisation;
mod leaves;
mod neighbours;
mod omissions;
mod packages;
mod paths;
mod places;
mod shadows;
mod states;

use super::typed::{ObjectId, SubprogramId, Tree};
use crate::source::{Diagnostic, Severity, Span};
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

pub fn analyse(tree: &mut Tree, diagnostics: &mut Vec<Diagnostic>) -> Flow {
    // What was refused may be just what assigns a package's variable.
    let is_whole = diagnostics.iter().all(|it| it.severity != Severity::Error);
    let leaves = leaves::Leaves::of(tree);
    let places = places::Places::of(&leaves);
    let states = states::States::of(&places);
    let calls = calls::Calls::of(tree);
    let frames = frames::Frames::of(&states, &calls);
    let effects = effects::Effects::of(&places, &calls, &frames);
    let assigned = assignment::Assigned::of(&states, &calls, &frames);

    states.check(diagnostics);
    globals::check(&states, &calls, &effects, &assigned, diagnostics);
    let apart = aliasing::check(&places, &effects, diagnostics);
    let shadows = shadows::Shadows::of(&places, &effects, &assigned);
    let mut beliefs = initialisation::check(&leaves, &assigned, &shadows.leaves(), diagnostics);
    if tree.is_spark() {
        beliefs.extend(ghosts::check(&places, &effects, diagnostics));
        beliefs.extend(omissions::beliefs(tree, &calls));
        elaboration::check(tree, &calls, diagnostics);
        if is_whole {
            let library = packages::Library::of(&states, &calls, &effects, &assigned);
            beliefs.extend(library.check(diagnostics));
            beliefs.extend(neighbours::beliefs(&places, &calls, &effects));
        }
    }

    let edits = edits::Edits {
        apart,
        unfinished: assigned.unfinished(&leaves),
    };
    let writes = frames.forgotten();
    edits.apply(tree);
    shadows.insert(tree);
    Flow { writes, beliefs }
}
