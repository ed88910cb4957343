//! Whether another unit may call the input back, and so write its hidden variables.

use super::files::{Files, stem};
use crate::lang::ada::syntax::{Declaration, Unit};
use crate::lang::ada::typed::Origin;
use std::collections::HashSet;

/// It may if the body of a needed unit, or of what that needs, names the input or cannot be read.
pub fn is_called_back(units: &[(Unit, Origin)], files: &mut Files) -> bool {
    let (own, needed): (Vec<_>, Vec<_>) =
        units.iter().partition(|(_, origin)| *origin == Origin::Own);
    let is_package =
        |(unit, _): &&(Unit, Origin)| matches!(unit.declaration, Declaration::Package(_));
    let Some((input, _)) = own.into_iter().find(is_package) else {
        return false;
    };
    let (own, mut seen) = (stem(&input.path), HashSet::new());
    let mut pending: Vec<_> = needed.iter().map(|(unit, _)| stem(&unit.path)).collect();
    while let Some(next) = pending.pop() {
        // A child sees its parent.
        if next == own || next.starts_with(&format!("{own}-")) {
            return true;
        }
        if !seen.insert(next.clone()) {
            continue;
        }
        for found in ["ads", "adb"]
            .map(|extension| files.find(&next, extension))
            .into_iter()
            .flatten()
        {
            match files.read(found, Origin::Needed, &mut Vec::new()) {
                Some(unit) if !unit.has_subunits => pending.extend(unit.needs().map(stem)),
                _ => return true,
            }
        }
    }
    false
}
