//! `vouchsafe check`

use super::{Common, batch};
use crate::load;
use crate::prover::Options;
use crate::report::Status;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Check {
    /// Programs, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

impl Check {
    pub fn execute(&self, common: &Common) -> Status {
        let inputs = load::find(&self.paths, common.lang);
        batch::report_on(
            &inputs,
            Options::default().jobs,
            common.format,
            |input, _, _| common.process(input, |report, _| report),
        )
    }
}
