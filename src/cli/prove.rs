//! `vouchsafe prove`

use super::board::Slot;
use super::options::{Effort, suits};
use super::{Common, batch};
use crate::load::Input;
use crate::prover::{Assistant, Subject};
use crate::report::Status;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Prove {
    /// The program. Its proofs go into a folder beside it, such as sum.proofs for sum.mspark
    file: PathBuf,
    /// The proof assistant
    #[arg(long, value_enum, default_value_t)]
    prover: Assistant,
    #[command(flatten)]
    effort: Effort,
}

impl Prove {
    pub fn execute(&self, common: &Common) -> Status {
        let options = self.effort.options();
        if !suits(self.prover, &options) {
            return Status::Rejected;
        }
        let prove = |input: &Input, _, slot: Slot| {
            common.process(input, |mut report, loaded| {
                let observer = slot.observer(&report, &loaded.program);
                let subject = Subject::new(loaded, &report.sources).watched(&observer);
                let outcome = self.prover.prove(subject, &options);
                report.record(&loaded.program, outcome, false);
                report
            })
        };
        // Open conditions are what this command is for.
        match batch::report_on(&[Input::file(&self.file)], 1, common.format, prove) {
            Status::Fails => Status::Holds,
            status => status,
        }
    }
}
