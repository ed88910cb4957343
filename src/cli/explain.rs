//! `vouchsafe explain`

use super::options::Effort;
use super::output::{self, Printer};
use super::{Common, Format};
use crate::load::{Input, Loaded};
use crate::prover::destination::{self, Refusal};
use crate::prover::{self, Subject, Trouble};
use crate::report::explain::{self, Explanation};
use crate::report::{Report, Status, printable};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Explain {
    /// The program
    file: PathBuf,
    /// Write a page, with the prover's verdicts. Only a page that was generated is replaced
    #[arg(long, value_name = "PAGE")]
    html: Option<PathBuf>,
    /// Leave the verdicts out of the page
    #[arg(long, requires = "html")]
    no_prover: bool,
    #[command(flatten)]
    effort: Effort,
}

impl Explain {
    pub fn execute(&self, common: &Common) -> Status {
        let (mut report, loaded) = common.load(&Input::file(&self.file));
        let Some((loaded, language)) = loaded.zip(report.language) else {
            if common.format == Format::Json {
                output::print(&explain::json(&report, None));
                return Status::Rejected;
            }
            return Printer::only(common.format, report);
        };
        let explanation = Explanation::new(&report, &loaded.program, language, common.textbook);
        let written = self
            .html
            .as_ref()
            .map(|page| (page, self.write(page, &mut report, &loaded, &explanation)));
        match (common.format, &written) {
            (Format::Json, _) => output::print(&explain::json(&report, Some(&explanation))),
            (_, None) => output::print(&explain::human(&report, &explanation)),
            (_, Some((page, Ok(())))) => {
                output::print(&printable(&format!("wrote {}\n", page.display())))
            }
            (_, Some((_, Err(_)))) => {}
        }
        // A wrong program is explained as well as a right one.
        match (written, report.verdict) {
            (Some((_, Err(refusal))), _) => {
                output::complain(&refusal);
                if matches!(refusal, Refusal::Foreign(_)) {
                    Status::Rejected
                } else {
                    Status::Broken
                }
            }
            (_, Err(trouble)) => {
                output::complain(&trouble);
                Status::Broken
            }
            _ => Status::Holds,
        }
    }

    fn write(
        &self,
        page: &Path,
        report: &mut Report,
        loaded: &Loaded,
        explanation: &Explanation,
    ) -> Result<(), Refusal> {
        if !self.no_prover {
            match prover::certify(
                Subject::new(loaded, &report.sources),
                &self.effort.options(),
            ) {
                Err(Trouble::Prover(why)) => {
                    let note = format!("the page has no verdicts: {why}");
                    output::remark(&printable(&format!("note: {note}")));
                    report.notes.push(note);
                }
                outcome => report.record(&loaded.program, outcome, false),
            }
        }
        destination::replace_file(page, &explain::page(report, &loaded.program, explanation))
    }
}
