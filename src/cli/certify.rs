//! `vouchsafe certify`

use super::board::Slot;
use super::options::{Effort, suits};
use super::{Common, batch, watch};
use crate::load::{self, Input, Shard};
use crate::prover::{Assistant, Options, Subject, gnat};
use crate::report::{Report, Status};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
pub struct Certify {
    /// Programs, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The proof assistant
    #[arg(long, value_enum, default_value_t)]
    prover: Assistant,
    /// Fail when termination is not claimed
    #[arg(long)]
    total: bool,
    #[command(flatten)]
    effort: Effort,
    /// Check the result again with coqchk
    #[arg(long)]
    recheck: bool,
    /// For SPARK: do not ask GNAT what each name denotes
    #[arg(long)]
    no_cross_check: bool,
    /// Take only the I-th of N equal shares of the programs
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Keep running, and certify each program again when it is saved
    #[arg(long)]
    watch: bool,
}

impl Certify {
    pub fn execute(&self, common: &Common) -> Status {
        let options = Options {
            recheck: self.recheck,
            cross_check: !self.no_cross_check,
            ..self.effort.options()
        };
        if !suits(self.prover, &options) {
            return Status::Rejected;
        }
        let find = || {
            let all = load::find(&self.paths, common.lang);
            self.shard.iter().fold(all, |all, shard| shard.select(all))
        };
        let spares = Arc::default();
        let certify_all = |inputs: &[Input]| {
            let spares = (self.watch || inputs.len() > options.jobs).then(|| Arc::clone(&spares));
            batch::report_on(inputs, options.jobs, common.format, |input, jobs, slot| {
                self.certify(
                    input,
                    slot,
                    common,
                    &Options {
                        jobs,
                        spares: spares.clone(),
                        ..options.clone()
                    },
                )
            })
        };
        if self.watch {
            watch::watch(common, find, certify_all)
        } else {
            certify_all(&find())
        }
    }

    fn certify(&self, input: &Input, slot: Slot, common: &Common, options: &Options) -> Report {
        common.process(input, |mut report, loaded| {
            let observer = slot.observer(&report, &loaded.program);
            let subject = Subject::new(loaded, &report.sources).watched(&observer);
            let certify = || self.prover.certify(subject, options);
            let (certified, names) = gnat::beside(loaded, &report.sources, options, certify);
            report.record_names(names);
            report.record(&loaded.program, certified, self.total);
            report
        })
    }
}
