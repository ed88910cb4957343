//! `vouchsafe prove`

use super::Common;
use super::options::{Effort, suits};
use super::output::Printer;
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
        if !suits(self.prover, &options, false) {
            return Status::Rejected;
        }
        let report = common.process(&Input::file(&self.file), |mut report, loaded| {
            let outcome = self
                .prover
                .prove(Subject::new(loaded, &report.sources), &options);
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
