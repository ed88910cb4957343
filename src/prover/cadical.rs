//! The SAT solver CaDiCaL, started anew for each problem. Nothing that it says is trusted.
//!
//! A count of conflicts limits each problem, so that a slow machine gets the same answers. The
//! solver is killed when the thread's clock is up.

use super::process::{self, Process};
use crate::clock;
use crate::sat::{Bit, Change, Reply, SatSolver};
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

pub struct Cadical {
    /// `None` when it is not installed.
    program: Option<PathBuf>,
    patience: Duration,
}

impl Cadical {
    /// The one that `VOUCHSAFE_CADICAL` names or that is on `PATH`, with `patience` for each
    /// answer. If there is none, every answer is unknown.
    pub fn find(patience: Duration) -> Cadical {
        Cadical {
            program: process::locate(&process::program("VOUCHSAFE_CADICAL", "cadical")),
            patience,
        }
    }

    pub fn is_found(&self) -> bool {
        self.program.is_some()
    }

    fn ask(&self, dimacs: &str, conflicts: usize) -> Option<Reply> {
        let mut command = Command::new(self.program.as_ref()?);
        command.args(["-q", "--no-binary", "-c", &conflicts.to_string(), "-", "-"]);
        // Later versions would bring in new variables, which DRUP does not allow. Earlier ones
        // refuse the option on the command line, and ignore it here.
        command.env("CADICAL_FACTOR", "0");
        let process = Process::spawn(command).ok()?;
        process.send(dimacs.to_owned());
        read(&process.finish(self.patience).ok()?.stdout)
    }
}

impl SatSolver for Cadical {
    fn solve(&mut self, dimacs: &str, conflicts: usize) -> Reply {
        let reply = self.ask(dimacs, conflicts);
        clock::checkpoint();
        reply.unwrap_or(Reply::Unknown)
    }
}

/// The lines of the proof come first, then the verdict, and then any model.
fn read(output: &str) -> Option<Reply> {
    let bits = |line: &str| -> Option<Vec<Bit>> {
        let numbers = line.split_ascii_whitespace().filter(|word| *word != "0");
        numbers.map(|word| word.parse().ok().map(Bit)).collect()
    };
    if output.lines().any(|line| line == "s SATISFIABLE") {
        let rows = output.lines().filter_map(|line| line.strip_prefix("v "));
        let rows: Option<Vec<_>> = rows.map(bits).collect();
        return Some(Reply::Satisfiable(rows?.concat()));
    }
    let (proof, _) = output.split_once("s UNSATISFIABLE")?;
    let change = |line: &str| match line.strip_prefix("d ") {
        Some(rest) => bits(rest).map(Change::Delete),
        None => bits(line).map(Change::Add),
    };
    let lines = proof.lines().filter(|line| !line.starts_with('c'));
    Some(Reply::Unsatisfiable(
        lines.map(change).collect::<Option<_>>()?,
    ))
}
