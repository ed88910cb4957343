//! Where a condition or a hypothesis comes from, for a comment beside it. The text is the user's,
//! and the notation must escape it.

use crate::ir::{Program, Symbol};
use crate::source::Sources;
use crate::vc::{Condition, Fact, Origin};
use std::path::Path;

/// Where the condition stands in the source, and what stands there.
pub fn condition_remark(sources: &Sources, condition: &Condition) -> String {
    let (position, file) = (
        sources.position(condition.span),
        &sources.file(condition.span.file).name,
    );
    let file = Path::new(file)
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    let what = if condition.is_cut {
        "cut after"
    } else {
        condition.kind.name()
    };
    format!(
        "{file}:{}:{}  {what}: {}",
        position.line,
        position.column,
        sources.excerpt(condition.span)
    )
}

pub fn type_remark(program: &Program, symbol: Symbol) -> String {
    let variable = &program[symbol.variable];
    match &*variable.ty.name {
        "" => format!("the type of {}", variable.name),
        ty => format!("{} : {ty}", variable.name),
    }
}

pub fn fact_remark(program: &Program, sources: &Sources, fact: &Fact) -> String {
    let why = match fact.origin {
        Origin::Precondition => "precondition".to_owned(),
        Origin::Invariant => "invariant".to_owned(),
        Origin::Test => "test".to_owned(),
        Origin::Promised(callee) => format!("postcondition of {}", program[callee].name),
        Origin::Checked(kind) => format!("{} check", kind.name().replace('_', " ")),
        Origin::Assumed => "assumption".to_owned(),
        Origin::Defines(symbol) => format!("assignment to {}", program[symbol.variable].name),
        Origin::Keeps(symbol) => format!("the rest of {}", program[symbol.variable].name),
        Origin::Join => "either branch".to_owned(),
    };
    format!("{why}, line {}", sources.position(fact.span).line)
}
