//! The final theorem, which joins those of the units.
//!
//! The audit sees axioms and no premises. So the statement is always one definition of
//! `Core/Correctness.v` applied to the program, and nothing here may add a premise to it.

use super::{Theory, template};
use crate::vc::{Owner, Unit};

impl Theory<'_> {
    /// Closes the section that [`Theory::conclusion`] opens when it is given remembered units.
    pub const END_REMEMBERED: &'static str = "End Remembered.\n";

    /// The short name of the theorem that is audited and reported. Where something is assumed,
    /// `correct` is only its corollary.
    pub fn theorem(&self) -> &'static str {
        if self.assumes() {
            "correct_as_assumed"
        } else {
            "correct"
        }
    }

    pub fn theorem_name(&self) -> String {
        format!("{}.Correct.{}", self.root, self.theorem())
    }

    /// The text of the final theorem, to follow the theorems of all units but the `remembered`.
    /// Those become hypotheses of a section, where the audit sees each of them by name.
    pub fn conclusion(&self, remembered: &[&Unit]) -> String {
        let total = self.program.claims_termination();
        let (program, trusting) = (self.program_term(), self.trusting());
        let strength = if total { "totally_correct" } else { "correct" };
        let ids = self.program.procedure_ids();
        let missing = ids.filter(|&id| self.program[id].body_missing);
        let missing: Vec<&str> = missing.map(|id| self.spelling.procedure(id)).collect();
        let (functions, procedures): (Vec<&Unit>, Vec<&Unit>) =
            self.units.iter().partition(|unit| unit.is_function());
        let standings = missing.iter().map(|name| self.supposition(name, total));
        let standings = standings.chain(procedures.iter().map(|unit| self.evidence(unit)));
        let hypothesis = |unit: &&Unit| {
            let bodies = if self.is_open() {
                "forall bodies, "
            } else {
                ""
            };
            let claim = format!("{bodies}{}", self.unit_claim(unit));
            (Self::unit_theorem_name(unit), claim)
        };
        let theorem = template!("Correct.v",
            name => if self.embedding.is_some() { "core_correct" } else { self.theorem() },
            claim => format!("{strength}{}", if trusting { "_up_to_assumptions" } else { "" }),
            call_paths => self.call_paths(),
            remembered => Vec::from_iter(remembered.iter().map(hypothesis)),
            functions => Vec::from_iter(functions.iter().map(|unit| self.evidence(unit))),
            procedures => Vec::from_iter(standings),
            missing => missing.clone(),
            program, total, trusting);
        theorem
            + &match &self.embedding {
                Some(embedding) => format!("\n{}", embedding.conclusion(total)),
                None if self.assumes() => template!("Corollary.v",
                    theorem => self.theorem(), program, strength, total, trusting, missing),
                None => String::new(),
            }
    }

    fn assumes(&self) -> bool {
        self.is_open() || self.trusting()
    }

    /// How the join is told of a unit's theorem.
    fn evidence(&self, unit: &Unit) -> String {
        let name = Self::unit_theorem_name(unit);
        match unit.owner {
            Owner::Function(_) => format!("Defines (P := {}) {name}", self.program_term()),
            Owner::Procedure(_) if self.is_open() => format!("Verified ({name} bodies)"),
            Owner::Procedure(_) => format!("Verified {name}"),
        }
    }

    /// How the join is told what the statement supposes of the missing body of `procedure`.
    fn supposition(&self, procedure: &str, total: bool) -> String {
        let standing = if self.trusting() {
            "Granted eq_refl"
        } else {
            "Supposed"
        };
        let ending = match total {
            true => format!("(fun _ => {procedure}'terminates)"),
            false => "nothing_assumed".to_owned(),
        };
        format!("{standing} {procedure}'meets_contract {ending}")
    }
}
