//! What the body of another package plainly leaves without a value when it is elaborated.
//!
//! Flow believes that a package with no `Initializes` initialises what its clients read, unless a
//! look at its body shows otherwise. That look can only reject, so it goes by spelling alone.

use super::files::{Files, stem};
use crate::lang::ada::syntax::{
    Declaration, Name, Object, ObjectType, Package, StatementKind, Unit,
};
use crate::lang::ada::typed::Origin;
use crate::source::{Sources, Span};
use std::collections::{BTreeSet, HashSet};

/// The places of the names of those variables and states.
pub fn left_unset(units: &[(Unit, Origin)], files: &mut Files) -> BTreeSet<Span> {
    let mut unset = BTreeSet::new();
    let needed = || {
        units
            .iter()
            .filter(|it| it.1 == Origin::Needed)
            .map(|it| &it.0)
    };
    for unit in needed().filter(|unit| !unit.is_body()) {
        let Some(specification) = package(unit).filter(|it| it.initializes.is_none()) else {
            continue;
        };
        let loaded = needed().find(|it| it.is_body() && stem(&it.path) == stem(&unit.path));
        let has_data =
            !specification.states.is_empty() || variables(specification).next().is_some();
        let read = (loaded.is_none() && has_data).then(|| {
            let found = files.find(&stem(&unit.path), "adb")?;
            files.read(found, Origin::Needed, &mut Vec::new())
        });
        let read = read.flatten();
        let Some(body) = loaded.or(read.as_ref()).and_then(package) else {
            continue;
        };
        let Some(words) = assignments(body, files.sources) else {
            continue;
        };
        let is_untouched = |name: &&Name| !words.contains(&name.key());
        let both = || variables(specification).chain(variables(body));
        unset.extend(
            both()
                .flat_map(|it| &it.names)
                .filter(is_untouched)
                .map(|it| it.span),
        );

        let scalars = both()
            .filter(|it| has_no_default(it))
            .flat_map(|it| &it.names);
        let scalars: HashSet<_> = scalars.filter(is_untouched).map(Name::key).collect();
        for refinement in &body.refinements {
            let mut names = refinement.constituents.iter().filter_map(|it| it.as_name());
            if names.any(|name| scalars.contains(&name.key())) {
                let states = specification.states.iter().map(|it| &it.name);
                unset.extend(
                    states
                        .filter(|it| it.is(&refinement.state.text))
                        .map(|it| it.span),
                );
            }
        }
    }
    unset
}

fn package(unit: &Unit) -> Option<&Package> {
    match &unit.declaration {
        Declaration::Package(package) => Some(package),
        _ => None,
    }
}

/// Those with no initial value.
fn variables(package: &Package) -> impl Iterator<Item = &Object> {
    package.block.declarations.iter().filter_map(|it| match it {
        Declaration::Object(object) if object.initial.is_none() => Some(object),
        _ => None,
    })
}

fn has_no_default(object: &Object) -> bool {
    const PREDEFINED: [&str; 5] = ["Integer", "Natural", "Positive", "Boolean", "Character"];
    let is_predefined = |name: &Name| PREDEFINED.iter().any(|it| name.is(it));
    matches!(&object.ty, ObjectType::Named(mark) if mark.as_name().is_some_and(is_predefined))
}

/// The words in a body's statements, if its elaboration does no more than plain assignments.
fn assignments(body: &Package, sources: &Sources) -> Option<HashSet<String>> {
    let is_plain = |declaration: &Declaration| {
        matches!(
            declaration,
            Declaration::Type(_)
                | Declaration::Subtype(..)
                | Declaration::Object(_)
                | Declaration::Subprogram(_)
                | Declaration::Use(_)
        )
    };
    let mut words = HashSet::new();
    for statement in &body.block.statements {
        if !matches!(
            statement.kind,
            StatementKind::Null | StatementKind::Assign(..)
        ) {
            return None;
        }
        let text = sources.text(statement.span).to_lowercase();
        words.extend(
            text.split(|c: char| !c.is_alphanumeric() && c != '_')
                .map(str::to_owned),
        );
    }
    (body.hidden.is_none() && body.block.declarations.iter().all(is_plain)).then_some(words)
}
