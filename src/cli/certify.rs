//! `vouchsafe certify`

use super::inputs::{self, Input, Shard};
use super::{Common, batch, output, watch};
use crate::prover::{Assistant, Options};
use crate::report::{Report, Status};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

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
    /// Take only the I-th of N equal shares of the programs
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Keep running, and certify each program again when it is saved
    #[arg(long)]
    watch: bool,
}

/// The options of every command that looks for proofs.
#[derive(clap::Args)]
pub struct Effort {
    /// The time limit for one condition [default: 20]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// How many provers run at once [default: all cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Neither use nor keep earlier results
    #[arg(long)]
    no_cache: bool,
    /// Let your own proofs use excluded middle and functional extensionality
    #[arg(long)]
    classical: bool,
}

impl Effort {
    pub fn options(&self) -> Options {
        let usual = Options::default();
        Options {
            timeout: self.timeout.unwrap_or(usual.timeout),
            jobs: self.jobs.map_or(usual.jobs, usize::from),
            cache: !self.no_cache,
            classical: self.classical,
            ..usual
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    const LONGEST: f64 = 1e6;
    let seconds = text
        .parse::<f64>()
        .ok()
        .filter(|&seconds| 0.0 < seconds && seconds <= LONGEST);
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("expected a number of seconds above 0, and at most 1000000")
}

/// Whether every option means something to the proof assistant. If one does not, this has said so.
pub fn suits(prover: Assistant, options: &Options, total: bool) -> bool {
    let for_coq = [
        (
            total,
            "`--total` needs Coq: Isabelle's theorem never claims termination",
        ),
        (
            options.recheck,
            "`--recheck` needs Coq: Isabelle has no second checker like `coqchk`",
        ),
        (
            options.classical,
            "`--classical` is only for Coq: Isabelle/HOL is classical already",
        ),
    ];
    let unsuited = for_coq
        .iter()
        .find(|(given, _)| *given && prover == Assistant::Isabelle);
    unsuited.inspect(|(_, why)| output::complain(why)).is_none()
}

impl Certify {
    pub fn execute(&self, common: &Common) -> Status {
        let options = Options {
            recheck: self.recheck,
            ..self.effort.options()
        };
        if !suits(self.prover, &options, self.total) {
            return Status::Rejected;
        }
        let find = || {
            let all = inputs::find(&self.paths, common.lang);
            self.shard.iter().fold(all, |all, shard| shard.select(all))
        };
        let certify_all = |inputs: &[Input]| {
            batch::report_on(inputs, options.jobs, common.format, |input, jobs| {
                self.certify(
                    input,
                    common,
                    &Options {
                        jobs,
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

    fn certify(&self, input: &Input, common: &Common, options: &Options) -> Report {
        input.process(common, |mut report, loaded| {
            let certified = self
                .prover
                .certify(loaded.subject(&input.path, &report), options);
            report.record(&loaded.program, certified, self.total);
            report
        })
    }
}
