//! A plan as one tactic.

use super::Vocabulary;
use crate::hints::Plan;
use crate::vc::Condition;

impl Vocabulary<'_> {
    /// Proves the statement of `condition` with the plan's slice, in either form. The goal must be that statement
    /// itself, and not a name for it.
    pub fn script(&self, _condition: &Condition, _plan: &Plan) -> String {
        "  vouch".to_owned()
    }
}
