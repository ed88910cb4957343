//! What a While program's theories call its variables and procedures.

use super::lemma::comment;
use crate::ir::{Binder, VariableId};
use crate::lang::while_::Tree;
use crate::lang::while_::print::Spelling;
use crate::vc::{Distinct, identifier};
use std::collections::HashMap;

/// Coq's keywords, those of While's notations, and the lower-case words that `Program.v` and
/// `Derivation.v` use.
const RESERVED: &str = "\
    as at by cofix else end exists exists2 fix for forall fun if in let match mod return then using where with \
    abort assert call do false is or proc skip true var variant while \
    command commands declarations name postcondition precondition program source \
    decides derivation derived initialised main procedures provable soundness total_soundness while_term \
    abort_rule assert_rule assign_rule call_rule contract_rule if_rule or_rule seq_rule skip_rule strengthen_rule \
    variant_rule weaken_rule while_rule";

pub struct WhileNames<'a> {
    tree: &'a Tree,
    variables: Vec<String>,
    binders: HashMap<&'a str, String>,
    procedures: HashMap<&'a str, String>,
    /// Has handed out all of the above.
    pub taken: Distinct,
}

impl<'a> WhileNames<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        let mut taken = Distinct::default();
        RESERVED
            .split_whitespace()
            .for_each(|word| drop(taken.take(word.to_owned())));
        let mut take = |name: &str| taken.take(identifier(name));
        let variables = tree.variables.iter().map(|(name, _)| take(name)).collect();
        let procedures = tree
            .procedures
            .iter()
            .map(|procedure| (&*procedure.name, take(&procedure.name)))
            .collect();
        let binders = tree
            .binders
            .iter()
            .map(|binder| (&**binder, take(binder)))
            .collect();
        WhileNames {
            tree,
            variables,
            binders,
            procedures,
            taken,
        }
    }

    pub fn procedure(&self, name: &str) -> &str {
        &self.procedures[name]
    }

    /// Each name, its number, and a remark if the source spells it otherwise.
    ///
    /// The translation keeps a variable's number, and adds one to a procedure's. So both are in the
    /// core's order.
    pub fn definitions(&self) -> Vec<(&str, usize, Option<String>)> {
        let Tree {
            variables,
            binders,
            procedures,
            ..
        } = self.tree;
        let variables = variables
            .iter()
            .zip(&self.variables)
            .map(|((source, _), name)| (&**source, &**name));
        let binders = binders
            .iter()
            .map(|binder| (&**binder, self.binder(binder)));
        let (contracted, inlined): (Vec<_>, Vec<_>) =
            procedures.iter().partition(|p| p.contract.is_some());
        let procedures = contracted
            .into_iter()
            .chain(inlined)
            .map(|p| (&*p.name, self.procedure(&p.name)));
        let numbered = variables.chain(binders).zip(1..).chain(procedures.zip(1..));
        numbered
            .map(|((source, name), key)| (name, key, (source != name).then(|| comment(source))))
            .collect()
    }
}

impl Spelling for WhileNames<'_> {
    const DOT: char = ',';

    fn variable(&self, variable: VariableId) -> &str {
        &self.variables[variable.0]
    }

    /// A derivation's logical variables are spelt for Coq already.
    fn binder<'b>(&'b self, binder: &'b Binder) -> &'b str {
        self.binders.get(&**binder).map_or(binder, |name| name)
    }
}
