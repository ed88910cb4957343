//! The command line: one file a command, and what they share.

mod batch;
mod board;
mod certify;
mod check;
mod doctor;
mod explain;
mod export;
mod format;
mod options;
mod output;
mod prove;
mod run;
mod transform;
mod watch;

use crate::prover::{interrupt, threads};
use crate::report::Status;
use clap::{CommandFactory, Parser, Subcommand};
use format::Format;
use options::Common;
use std::process::ExitCode;

/// Certifies annotated imperative programs with a theorem that Coq checks.
#[derive(Parser)]
#[command(name = "vouchsafe", version, after_help = STATUSES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

const STATUSES: &str = "Exit status:
  0  everything asked for holds
  1  a condition is not proved, or a run failed
  2  the input or the command line is rejected
  3  a prover is missing or broke, or the tool has a bug";

#[derive(Subcommand)]
enum Command {
    /// Prove programs correct, and have the proof assistant check the proofs
    Certify(certify::Certify),
    /// Set up interactive proof of what the automation leaves open
    Prove(prove::Prove),
    /// Parse and check programs, with no prover
    Check(check::Check),
    /// Write a project that builds without this tool
    Export(export::Export),
    /// Interpret a program, checking every annotation on the way
    Run(run::Run),
    /// Show the proof outline and the conditions, as text or as a page
    Explain(explain::Explain),
    /// Print a program in a smaller language
    Transform(transform::Transform),
    /// Say which provers were found, and how to get the missing ones
    Doctor,
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    interrupt::handle(board::interrupt);
    let status = match Arguments::try_parse_from(run::attach_trace_style(std::env::args_os())) {
        Ok(arguments) => {
            threads::on_large_stack(|| arguments.execute()).unwrap_or_else(|trouble| {
                output::complain(&trouble);
                Status::Broken
            })
        }
        Err(refusal) if refusal.use_stderr() => {
            let _ = refusal.print();
            Status::Rejected
        }
        Err(help) => {
            output::print(&help.render().ansi().to_string());
            Status::Holds
        }
    };
    ExitCode::from(status.max(output::status()) as u8)
}

impl Arguments {
    fn execute(&self) -> Status {
        match &self.command {
            Command::Run(_) | Command::Explain(_) | Command::Doctor
                if matches!(self.common.format, Format::Junit | Format::Sarif) =>
            {
                output::complain(&"this command has only the formats `human` and `json`");
                Status::Rejected
            }
            Command::Certify(command) => command.execute(&self.common),
            Command::Prove(command) => command.execute(&self.common),
            Command::Check(command) => command.execute(&self.common),
            Command::Export(command) => command.execute(&self.common),
            Command::Run(command) => command.execute(&self.common),
            Command::Explain(command) => command.execute(&self.common),
            Command::Transform(command) => command.execute(&self.common),
            Command::Doctor => doctor::execute(&self.common),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(
                    *shell,
                    &mut Arguments::command(),
                    "vouchsafe",
                    &mut script,
                );
                output::print(&String::from_utf8_lossy(&script));
                Status::Holds
            }
        }
    }
}
