//! Logic functions as Coq definitions over integers, with their lemmas.

use super::Theory;
use crate::ir::{FunctionId, VariableId};
use crate::planner::Property;
use crate::vc::Unit;

impl Theory<'_> {
    /// Each function, and the lemmas that need none of its conditions.
    pub fn functions(&self) -> String {
        self.program
            .function_ids()
            .map(|id| self.function(id))
            .collect()
    }

    fn function(&self, id: FunctionId) -> String {
        let (names, parameters) = (self.vocabulary.function(id), self.parameters(id));
        let typed = |p: &Parameter| format!(" ({} : {}Z)", p.name, "Z -> ".repeat(p.rank));
        let (declared, of) = (
            parameters.iter().map(typed).collect::<String>(),
            self.function_in_program(id),
        );
        let mut text = format!(
            "Definition {name}{declared} : Z :=\n  meaning {of} {}.\nArguments {name} : simpl never.\n\n",
            arguments(&parameters, ""),
            name = names.function
        );
        let mut lemma = |name: &str, property, bound: String, proof: String| {
            if let Some(statement) = self.vocabulary.function_lemma(id, property) {
                text += &lemma(name, &statement, &bound, &proof);
            }
        };
        let plain = parameters.iter().map(|p| format!(" {}", p.name)).collect();
        lemma(
            &names.range,
            Property::Range,
            plain,
            format!("result_range {of} {} eq_refl", arguments(&parameters, "")),
        );

        let both = parameters.iter().map(|p| {
            if p.rank == 0 {
                format!(" {}", p.name)
            } else {
                format!(" {0} {0}'", p.name)
            }
        });
        let agree = parameters
            .iter()
            .filter(|p| p.rank > 0)
            .map(|p| format!(" {}'equal", p.name));
        let evidence = parameters.iter().map(|p| {
            if p.rank == 0 {
                "eq_refl".to_owned()
            } else {
                format!("{}'equal", p.name)
            }
        });
        let (one, other) = (arguments(&parameters, ""), arguments(&parameters, "'"));
        let proof = format!(
            "equal_results {of}\n    {one} {other}\n    {}",
            conjunction(evidence)
        );
        lemma(
            &names.equal,
            Property::Equal,
            both.chain(agree).collect(),
            proof,
        );
        text
    }

    /// That the function equals its body. It follows the theorem of the function's unit.
    pub(super) fn unfolding(&self, id: FunctionId, unit: &Unit) -> String {
        let parameters = self.parameters(id);
        let types = parameters
            .iter()
            .filter(|p| p.limited)
            .map(|p| format!(" {}'type", p.name));
        let bound: String = parameters
            .iter()
            .map(|p| format!(" {}", p.name))
            .chain(types)
            .collect();
        let evidence = parameters.iter().map(|p| match p.limited {
            true => format!("({})", cells(&format!("{}'type", p.name), p.rank)),
            false => "(fun _ => I)".to_owned(),
        });
        let proof = format!(
            "unfolding {} {}\n    (eq_refl true <: no_empty_type Program.declarations = true) {}\n    {}",
            self.function_in_program(id),
            arguments(&parameters, ""),
            Self::unit_theorem_name(unit),
            conjunction(evidence)
        );
        let statement = self
            .vocabulary
            .function_lemma(id, Property::Unfold)
            .unwrap_or_default();
        lemma(
            &self.vocabulary.function(id).unfold,
            &statement,
            &bound,
            &proof,
        )
    }

    fn parameters(&self, id: FunctionId) -> Vec<Parameter> {
        let parameter = |&id: &VariableId| {
            let ty = &self.program[id].ty;
            let name = format!("{}_", self.spelling.variable(id).replace('\'', "_"));
            Parameter {
                name,
                rank: ty.rank(),
                limited: !ty.cell.range.is_unbounded(),
            }
        };
        self.program[id].parameters.iter().map(parameter).collect()
    }
}

struct Parameter {
    /// It ends in an underscore, and so hides nothing.
    name: String,
    rank: usize,
    limited: bool,
}

/// The parameters as the library takes them. Arrays get `suffix`.
fn arguments(parameters: &[Parameter], suffix: &str) -> String {
    let argument = |p: &Parameter| {
        cells(
            &format!("{}{}", p.name, if p.rank > 0 { suffix } else { "" }),
            p.rank,
        )
    };
    format!(
        "[{}]",
        parameters
            .iter()
            .map(argument)
            .collect::<Vec<_>>()
            .join("; ")
    )
}

/// A function of `rank` indices as a function of a list of them.
fn cells(function: &str, rank: usize) -> String {
    let index = |place| format!(" (hd 0 {}i{})", "(tl ".repeat(place), ")".repeat(place));
    format!(
        "fun {} => {function}{}",
        if rank == 0 { "_" } else { "i" },
        (0..rank).map(index).collect::<String>()
    )
}

fn conjunction(proofs: impl DoubleEndedIterator<Item = String>) -> String {
    proofs.rev().fold("I".to_owned(), |rest, proof| {
        format!("(conj {proof} {rest})")
    })
}

/// The kernel converts the library's statement to this one at `Qed`.
fn lemma(name: &str, statement: &str, bound: &str, proof: &str) -> String {
    let intros = if bound.is_empty() {
        String::new()
    } else {
        format!("intros{bound}. ")
    };
    format!("Lemma {name} :\n{statement}.\nProof.\n  {intros}exact_no_check ({proof}).\nQed.\n\n")
}
