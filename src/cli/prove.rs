//! `vouchsafe prove`

use super::Common;
use super::certify::Effort;
use super::inputs::Input;
use super::output::Printer;
use crate::prover;
use crate::report::Status;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Prove {
    /// The program. Its proofs go into a folder beside it, such as sum.proofs for sum.mspark
    file: PathBuf,
    #[command(flatten)]
    effort: Effort,
}

impl Prove {
    pub fn execute(&self, common: &Common) -> Status {
        let report = Input::file(&self.file).process(common, |mut report, loaded| {
            let outcome = prover::prove(loaded.subject(&self.file, &report), &self.effort.options());
            report.record(&loaded.program, outcome, false);
            report
        });
        // Open conditions are what this command is for.
        match Printer::only(common.format, report) {
            Status::Fails => Status::Holds,
            status => status,
        }
    }
}
