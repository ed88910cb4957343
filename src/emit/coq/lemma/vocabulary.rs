//! The words that the lemmas of one program share.

use crate::hints::law_names;
use crate::ir::{FunctionId, Program};
use crate::vc::{Distinct, identifier};
use std::collections::HashSet;

/// Coq's keywords, and the constants that statements and scripts name without a qualifier.
const COQ_WORDS: &str = "\
    as at by cofix else end exists exists2 fix for forall fun if in let match mod return then using where with \
    all_between andb bool conj eq_refl f_equal false implb ltac nat negb orb positive proj1 proj2 some_between true \
    cases_on if_cases left_unless_right right_unless_left same_at same_at2 same_at3 same_at4 so";

/// The Coq names of a logic function and of its lemmas.
#[derive(Clone, Debug)]
pub struct FunctionNames {
    pub function: String,
    pub unfold: String,
    pub range: String,
    pub equal: String,
}

pub struct Vocabulary<'a> {
    pub(super) program: &'a Program,
    /// No variable or hypothesis gets one of these names.
    pub(super) reserved: HashSet<String>,
    functions: Vec<FunctionNames>,
}

impl<'a> Vocabulary<'a> {
    /// `taken` holds what else the theory needs to stay visible, and the keywords of any notation that it imports.
    pub fn new(program: &'a Program, taken: impl IntoIterator<Item = String>) -> Self {
        let mut reserved: HashSet<String> = COQ_WORDS
            .split_whitespace()
            .chain(law_names().map(|name| name as &str))
            .map(str::to_owned)
            .chain(taken)
            .collect();
        let mut distinct = Distinct::default();
        let mut name = |wanted: &str| loop {
            let function = distinct.take(identifier(wanted));
            let words = ["", "_unfold", "_range", "_equal"].map(|suffix| format!("{function}{suffix}"));
            if !words.iter().any(|word| reserved.contains(word)) {
                reserved.extend(words.clone());
                let [function, unfold, range, equal] = words;
                return FunctionNames { function, unfold, range, equal };
            }
        };
        let functions = program.functions.iter().map(|function| name(&function.name)).collect();
        Vocabulary { program, reserved, functions }
    }

    pub fn function(&self, id: FunctionId) -> &FunctionNames {
        &self.functions[id.0]
    }
}
