//! `vouchsafe export`

use super::Common;
use super::options::Effort;
use super::output::{self, Printer};
use crate::emit::{Generated, dimacs, isabelle, smtlib};
use crate::load::Input;
use crate::prover::destination::{self, Refusal};
use crate::prover::{self, Subject, Trouble};
use crate::report::human::counted;
use crate::report::{Report, Status, Verdict};
use crate::source::Diagnostic;
use crate::vc;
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
    /// For Coq, write one theory, with the library inside
    #[arg(long)]
    single_file: bool,
    #[command(flatten)]
    effort: Effort,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Target {
    /// A Coq project
    Coq,
    /// Isabelle/HOL sessions
    Isabelle,
    /// One SMT-LIB file for each condition
    Smtlib,
    /// For mini-NIL, one CNF file for each condition
    Dimacs,
}

impl Export {
    pub fn execute(&self, common: &Common) -> Status {
        if self.single_file && !matches!(self.to, Target::Coq) {
            output::complain(&"`--single-file` is only for `--to coq`");
            return Status::Rejected;
        }
        let report = common.process(&Input::file(&self.file), |mut report, loaded| {
            let mut notes = Vec::new();
            let generated = self.generate(Subject::new(loaded, &report.sources), &mut notes);
            report.notes.extend(notes);
            match generated {
                Ok(Ok(files)) => self.write(report, &files),
                Ok(Err(refusal)) => {
                    report.diagnostics.push(*refusal);
                    Report {
                        verdict: Ok(Verdict::Rejected),
                        ..report
                    }
                }
                Err(trouble) => Report {
                    verdict: Err(trouble),
                    ..report
                },
            }
        });
        Printer::only(common.format, report)
    }

    /// The inner error says why the program cannot take this form.
    fn generate(
        &self,
        subject: Subject,
        notes: &mut Vec<String>,
    ) -> Result<Result<Vec<Generated>, Box<Diagnostic>>, Trouble> {
        let units = || vc::units(subject.program, &mut |_| Vec::new());
        match self.to {
            Target::Coq => {
                prover::export_coq(subject, &self.effort.options(), self.single_file).map(Ok)
            }
            Target::Isabelle => {
                let (files, theorem) = prover::export_isabelle(subject, &self.effort.options())?;
                notes.push(isabelle::CHECKED_WITH.to_owned());
                notes.push(match subject.program.claims_termination() {
                    true => format!("the final theorem is {theorem}"),
                    false => {
                        format!("the final theorem is {theorem}, which does not claim termination")
                    }
                });
                Ok(Ok(files))
            }
            Target::Smtlib => Ok(Ok(smtlib::export(
                subject.program,
                subject.sources,
                &units(),
            ))),
            Target::Dimacs => Ok(dimacs::export(subject.program, subject.sources, &units())),
        }
    }

    fn write(&self, mut report: Report, files: &[Generated]) -> Report {
        match destination::replace(&self.out, &format!("{:?}", self.to).to_lowercase(), files) {
            Ok(()) => report.notes.push(format!(
                "wrote {} to {}",
                counted(files.len(), "file"),
                self.out.display()
            )),
            Err(refusal @ Refusal::Foreign(_)) => {
                return report.rejected("output", refusal.to_string());
            }
            Err(refusal @ Refusal::Failed(..)) => {
                report.verdict = Err(Trouble::System(refusal.to_string()))
            }
        }
        report
    }
}
