//! The words that the lemmas of one program share.

use crate::emit::layout::FunctionNames;
use crate::ir::{FunctionId, Program};
use crate::planner::{is_word_law, law_names};
use std::collections::HashSet;

/// Coq's keywords, and the constants that statements and scripts name without a qualifier.
const COQ_WORDS: &str = "\
    as at by cofix else end exists exists2 fix for forall fun if in let match mod return then using where with \
    all_between andb bool conj eq_refl f_equal false implb ltac nat negb orb positive proj1 proj2 some_between true \
    cases_on if_cases left_unless_right right_unless_left same_at same_at2 same_at3 same_at4 so";

pub struct Vocabulary<'a> {
    pub(super) program: &'a Program,
    /// No variable or hypothesis gets one of these names.
    pub(super) reserved: HashSet<String>,
    functions: Vec<FunctionNames>,
}

impl<'a> Vocabulary<'a> {
    /// `taken` holds what else the theory needs to stay visible, and the keywords of any notation
    /// that it imports.
    pub fn new(program: &'a Program, taken: impl IntoIterator<Item = String>) -> Self {
        let mut reserved: HashSet<String> = COQ_WORDS
            .split_whitespace()
            .chain(
                law_names()
                    .filter(|name| !is_word_law(name))
                    .map(|name| name as &str),
            )
            .map(str::to_owned)
            .chain(taken)
            .collect();
        let functions = FunctionNames::all(program, &mut reserved);
        Vocabulary {
            program,
            reserved,
            functions,
        }
    }

    pub fn function(&self, id: FunctionId) -> &FunctionNames {
        &self.functions[id.0]
    }
}
