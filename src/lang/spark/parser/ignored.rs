//! The aspects, pragmas and attribute clauses that change nothing that a certificate speaks of.
//!
//! One that is neither here nor read in `aspects.rs` is refused.

use crate::lang::ada::syntax::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    /// It moves values in memory, and GNAT rejects a layout that cannot hold them all. A size does
    /// not change a base type's range. Only what is outside the subset could see a layout.
    Layout,
    /// It changes the machine code or the symbols, and not what they compute.
    CodeGeneration,
    /// It only makes the compiler reject more programs, or accept more of those that we read.
    Legality,
    /// It only changes what the compiler prints.
    Messages,
    /// It orders the elaboration of units, of which we assume no more than a `with` gives.
    Order,
    /// It turns checks on or off. We demand all of them, and one that passes does nothing.
    /// Flow sees to it that ghost code which is turned off does nothing either.
    Checking,
    /// It is a claim that we neither check nor believe, so it draws a note.
    Unchecked,
}

use Reason::*;

const IGNORED: &[(&str, Reason)] = &[
    ("ada_05", Legality),
    ("ada_12", Legality),
    ("ada_2005", Legality),
    ("ada_2012", Legality),
    ("ada_2022", Legality),
    ("ada_95", Legality),
    ("alignment", Layout),
    ("always_terminates", Unchecked),
    ("annotate", Unchecked),
    ("assertion_policy", Checking),
    ("bit_order", Layout),
    ("check_policy", Checking),
    ("component_size", Layout),
    ("constant_after_elaboration", Legality),
    ("depends", Unchecked),
    ("elaborate", Order),
    ("elaborate_all", Order),
    ("extensions_allowed", Legality),
    ("external_name", CodeGeneration),
    ("inline", CodeGeneration),
    ("inline_always", CodeGeneration),
    ("link_name", CodeGeneration),
    ("linker_options", CodeGeneration),
    ("list", Messages),
    ("loop_optimize", CodeGeneration),
    ("no_elaboration_code_all", Legality),
    ("no_inline", CodeGeneration),
    ("object_size", Layout),
    ("optimize", CodeGeneration),
    ("pack", Layout),
    ("page", Messages),
    ("preelaborable_initialization", Legality),
    ("preelaborate", Legality),
    ("profile", Legality),
    ("pure", Legality),
    ("refined_depends", Unchecked),
    ("restrictions", Legality),
    ("size", Layout),
    ("style_checks", Messages),
    ("test_case", Unchecked),
    ("unevaluated_use_of_old", Legality),
    ("unmodified", Messages),
    ("unreferenced", Messages),
    ("unreferenced_objects", Messages),
    ("unused", Messages),
    ("value_size", Layout),
    ("warnings", Messages),
];

/// The arguments with which one of those does change a meaning.
const EXCEPTIONS: &[(&str, &str)] = &[
    // Overflow then fails where it would wrap round.
    ("annotate", "No_Wrap_Around"),
    // The compiler may then run rounds of the loop at once, even if they depend on each other.
    ("loop_optimize", "Ivdep"),
    // A renaming may then denote another subprogram.
    ("profile", "Rational"),
];

pub fn reason(name: &Name) -> Option<Reason> {
    IGNORED
        .iter()
        .find(|(known, _)| name.is(known))
        .map(|(_, reason)| *reason)
}

/// The argument for which it cannot be ignored after all.
pub fn exception(name: &Name) -> Option<&'static str> {
    EXCEPTIONS
        .iter()
        .find(|(known, _)| name.is(known))
        .map(|(_, argument)| *argument)
}
