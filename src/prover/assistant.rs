//! Handing a command to the proof assistant that was chosen.

use super::{Assistant, Certificate, Options, Subject, Trouble, coq, isabelle};

impl Assistant {
    pub fn certify(self, subject: Subject, options: &Options) -> Result<Certificate, Trouble> {
        match self {
            Assistant::Coq => coq::certify(subject, options),
            Assistant::Isabelle => isabelle::certify(subject, options),
        }
    }

    pub fn prove(self, subject: Subject, options: &Options) -> Result<Certificate, Trouble> {
        match self {
            Assistant::Coq => coq::prove(subject, options),
            Assistant::Isabelle => isabelle::prove(subject, options),
        }
    }

    /// The command that sets up proofs by hand.
    pub fn prove_command(self) -> &'static str {
        match self {
            Assistant::Coq => "vouchsafe prove",
            Assistant::Isabelle => "vouchsafe prove --prover isabelle",
        }
    }
}
