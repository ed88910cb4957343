//! `vouchsafe explain`

use super::inputs::Input;
use super::output::{self, Printer};
use super::{Common, Format};
use crate::report::Status;
use crate::report::explain::{self, Explanation};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Explain {
    /// The program
    file: PathBuf,
}

impl Explain {
    pub fn execute(&self, common: &Common) -> Status {
        let (report, loaded) = Input::file(&self.file).load(common);
        let explained = loaded.as_ref().zip(report.language);
        let explanation =
            explained.map(|(loaded, language)| Explanation::new(&report, &loaded.program, language, common.textbook));
        match (common.format, &explanation) {
            (Format::Json, _) => output::print(&explain::json(&report, explanation.as_ref())),
            (_, Some(explanation)) => output::print(&explain::human(&report, explanation)),
            (_, None) => return Printer::only(common.format, report),
        }
        report.status()
    }
}
