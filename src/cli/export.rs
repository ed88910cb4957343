//! `vouchsafe export`

use super::Common;
use super::certify::Effort;
use super::destination::{self, Refusal};
use super::inputs::Input;
use super::output::Printer;
use crate::emit::Generated;
use crate::prover::{self, Subject, Trouble};
use crate::report::human::counted;
use crate::report::{Report, Status};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Export {
    /// The program
    file: PathBuf,
    /// What to write
    #[arg(long, value_enum)]
    to: Target,
    /// The folder to write to. Only files that an export generated are replaced
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Write one theory, with the library inside
    #[arg(long)]
    single_file: bool,
    #[command(flatten)]
    effort: Effort,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Target {
    Coq,
}

impl Export {
    pub fn execute(&self, common: &Common) -> Status {
        let report = Input::file(&self.file).process(common, |report, program| {
            match self.generate(Subject { path: &self.file, sources: &report.sources, program }) {
                Ok(files) => self.write(report, &files),
                Err(trouble) => Report { verdict: Err(trouble), ..report },
            }
        });
        Printer::only(common.format, report)
    }

    fn generate(&self, subject: Subject) -> Result<Vec<Generated>, Trouble> {
        match self.to {
            Target::Coq => prover::export_coq(subject, &self.effort.options(), self.single_file),
        }
    }

    fn write(&self, mut report: Report, files: &[Generated]) -> Report {
        match destination::replace(&self.out, &format!("{:?}", self.to).to_lowercase(), files) {
            Ok(()) => report.notes.push(format!("wrote {} to {}", counted(files.len(), "file"), self.out.display())),
            Err(refusal @ Refusal::Foreign(_)) => return report.rejected("output", refusal.to_string()),
            Err(refusal @ Refusal::Failed(..)) => report.verdict = Err(Trouble::System(refusal.to_string())),
        }
        report
    }
}
