//! The options that several commands share.

use super::{Format, output};
use crate::lang::Language;
use crate::load::{Input, Loaded, Loader};
use crate::prover::{Assistant, Options, threads};
use crate::report::Report;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

/// The options of every command.
#[derive(clap::Args)]
pub struct Common {
    /// The input language, when the file's extension does not tell
    #[arg(long, global = true, value_name = "NAME")]
    pub lang: Option<Language>,
    /// The form of the report
    #[arg(long, global = true, value_enum, default_value_t)]
    pub format: Format,
    /// For SPARK: another folder in which to look for units
    #[arg(short = 'I', long, global = true, value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// For While: use the textbook rules, in which a loop keeps only its invariant
    #[arg(long, global = true)]
    pub textbook: bool,
}

impl Common {
    pub fn load(&self, input: &Input) -> (Report, Option<Loaded>) {
        let loader = Loader {
            language: self.lang,
            include: self.include.clone(),
            textbook: self.textbook,
            ..Loader::default()
        };
        Report::load(&loader, input)
    }

    /// Loads the program, and hands it to `work` unless it is rejected. A panic becomes the report.
    pub fn process(&self, input: &Input, work: impl FnOnce(Report, &Loaded) -> Report) -> Report {
        let processed = threads::guarded(|| match self.load(input) {
            (report, Some(loaded)) => work(report, &loaded),
            (report, None) => report,
        });
        processed.unwrap_or_else(|bug| Report::unread(input.path.display().to_string(), Err(bug)))
    }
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
pub fn suits(prover: Assistant, options: &Options) -> bool {
    let for_coq = [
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
