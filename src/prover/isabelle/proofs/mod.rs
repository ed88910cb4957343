//! The theory `Proofs.thy` that a user keeps beside a program.

mod outline;
mod rules;
mod tokens;

pub use outline::{Item, Outline};
pub use rules::{BORROWED_SESSION, allowed_commands};

use super::session::{Layer, Role, Step};
use crate::emit::isabelle::Theory;
use crate::prover::Trouble;
use crate::prover::proofs::{blank, folder_of, text_of};
use crate::vc::Condition;
use std::ops::Range;
use std::path::{Path, PathBuf};

pub const THEORY: &str = "Proofs";

pub fn path_of(program: &Path) -> PathBuf {
    folder_of(program).join(format!("{THEORY}.thy"))
}

/// With no file, it is empty.
#[derive(Default)]
pub struct Proofs {
    pub text: String,
    outline: Outline,
    /// The items that keep to the rules, which alone reach Isabelle.
    pub allowed: Vec<Item>,
    /// The others, each with the offset at which it breaks one, and how.
    pub refused: Vec<(Item, usize, String)>,
}

impl Proofs {
    pub fn read(program: &Path) -> Result<Proofs, Trouble> {
        let text = text_of(&path_of(program))?.unwrap_or_default();
        let mut proofs = Proofs {
            outline: Outline::of(&text),
            text,
            ..Proofs::default()
        };
        for item in &proofs.outline.items {
            match rules::objection(&proofs.outline.code[item.range.clone()]) {
                None => proofs.allowed.push(item.clone()),
                Some((at, how)) => proofs
                    .refused
                    .push((item.clone(), item.range.start + at, how)),
            }
        }
        Ok(proofs)
    }

    /// Whether there is a lemma for the condition that may reach Isabelle.
    pub fn offers(&self, condition: &Condition) -> bool {
        let name = Some(Theory::proof_name(condition));
        self.allowed.iter().any(|item| item.name == name)
    }

    /// Whether anything but its own heading names a lemma.
    pub fn cites(&self, name: &str) -> bool {
        tokens::tokens(&self.outline.code)
            .filter(|token| self.outline.code[token.clone()] == *name)
            .count()
            > 1
    }

    pub fn refused_imports(&self) -> impl Iterator<Item = &Range<usize>> {
        self.outline
            .imports
            .iter()
            .filter(|import| !rules::may_import(self.import(import)))
    }

    /// A step for each allowed item.
    pub fn layer(&self) -> Layer {
        let step = |item: &Item| Step {
            text: self.outline.code[item.range.clone()].to_owned(),
            role: Role::Users {
                line: 1 + self.text[..item.range.start].matches('\n').count(),
            },
        };
        let steps = self.allowed.iter().map(step).collect();
        Layer::new(THEORY, &self.imports(), steps)
    }

    /// A whole theory of the allowed items, on the lines that they had.
    pub fn for_export(&self) -> String {
        let mut text = self.text.clone();
        let refused = self.refused.iter().map(|(item, ..)| &item.range);
        for range in refused
            .chain(&self.outline.ends)
            .chain([&self.outline.header])
        {
            blank(&mut text, range.clone());
        }
        let lines: String = text
            .lines()
            .flat_map(|line| [line.trim_end(), "\n"])
            .collect();
        let imports = Vec::from_iter(self.imports().iter().map(|name| format!("\"{name}\"")));
        format!(
            "theory {THEORY} imports {} begin {lines}end\n",
            imports.join(" ")
        )
    }

    /// `Main`, and the others that are allowed.
    fn imports(&self) -> Vec<&str> {
        let all = self.outline.imports.iter().map(|range| self.import(range));
        let allowed = all.filter(|&name| name != "Main" && rules::may_import(name));
        ["Main"].into_iter().chain(allowed).collect()
    }

    fn import(&self, range: &Range<usize>) -> &str {
        self.text[range.clone()].trim_matches('"')
    }
}
