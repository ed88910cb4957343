//! The words that the lemmas of one program share.

use super::laws;
use crate::emit::layout::FunctionNames;
use crate::ir::{FunctionId, Program};
use crate::planner::is_word_law;
use std::collections::HashSet;

/// Isar's keywords, the words of HOL's notation, and the constants and facts of `Main` that are
/// best left visible.
const TAKEN: &str = include_str!("words.txt");

pub struct Vocabulary<'a> {
    pub program: &'a Program,
    /// No variable or hypothesis gets one of these names.
    pub(super) reserved: HashSet<String>,
    pub functions: Vec<FunctionNames>,
}

/// The HOL type of an array with these many dimensions, or of a scalar.
pub fn function_type(rank: usize) -> String {
    format!("{}int", "int \\<Rightarrow> ".repeat(rank))
}

impl<'a> Vocabulary<'a> {
    pub fn new(program: &'a Program) -> Self {
        let words = TAKEN
            .lines()
            .filter(|line| !line.starts_with('#'))
            .flat_map(str::split_whitespace);
        let mut reserved = words
            .chain(
                laws::all()
                    .map(|(name, _)| name)
                    .filter(|name| !is_word_law(name)),
            )
            .map(str::to_owned)
            .collect();
        let functions = FunctionNames::all(program, &mut reserved);
        Vocabulary {
            program,
            reserved,
            functions,
        }
    }

    pub fn type_of(&self, id: FunctionId) -> String {
        let part = |rank| {
            if rank == 0 {
                function_type(0)
            } else {
                format!("({})", function_type(rank))
            }
        };
        let ranks = self.program[id]
            .parameters
            .iter()
            .map(|&id| self.program[id].ty.rank());
        ranks
            .chain([0])
            .map(part)
            .collect::<Vec<_>>()
            .join(" \\<Rightarrow> ")
    }
}
