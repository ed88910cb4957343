//! `vouchsafe doctor`

use super::{Common, Format, output};
use crate::prover::process;
use crate::report::human::{BAD, GOOD};
use crate::report::{Status, json, printable};
use serde::Serialize;
use std::ffi::OsString;
use std::process::Command;
use std::time::Duration;

struct Tool {
    name: &'static str,
    variable: &'static str,
    /// The programs that serve, best first.
    programs: &'static [&'static str],
    /// The argument that makes it say its version.
    question: &'static str,
    needed: bool,
    advice: &'static str,
}

const TOOLS: [Tool; 5] = [
    Tool {
        name: "coq",
        variable: "VOUCHSAFE_COQC",
        programs: &["coqc", "rocq"],
        question: "--version",
        needed: true,
        advice: "`certify` needs Coq 8.16 or later, or Rocq: `apt install coq`, `brew install coq` or `opam install coq`",
    },
    Tool {
        name: "z3",
        variable: "VOUCHSAFE_Z3",
        programs: &["z3"],
        question: "--version",
        needed: false,
        advice: "with Z3, more proofs and counterexamples are found: `apt install z3` or `brew install z3`",
    },
    Tool {
        name: "isabelle",
        variable: "VOUCHSAFE_ISABELLE",
        programs: &["isabelle"],
        question: "version",
        needed: false,
        advice: "only `--prover isabelle` needs it: Isabelle2024 or later, from https://isabelle.in.tum.de",
    },
    Tool {
        name: "gnat",
        variable: "VOUCHSAFE_GNATMAKE",
        programs: &["gnatmake"],
        question: "--version",
        needed: false,
        advice: "with GNAT 12 or later, `certify` checks the names of SPARK: `apt install gnat`",
    },
    Tool {
        name: "cadical",
        variable: "VOUCHSAFE_CADICAL",
        programs: &["cadical"],
        question: "--version",
        needed: false,
        advice: "with this SAT solver, more is proved of machine words: `apt install cadical`",
    },
];

#[derive(Serialize)]
struct Examined {
    name: &'static str,
    found: bool,
    needed: bool,
    program: String,
    version: Option<String>,
    advice: Option<String>,
}

pub fn execute(common: &Common) -> Status {
    let provers = TOOLS.each_ref().map(Tool::examine);
    output::print(&match common.format {
        Format::Json => {
            json::pretty(&serde_json::json!({ "schema": json::SCHEMA, "provers": provers }))
        }
        _ => provers.iter().map(Examined::line).collect(),
    });
    if provers.iter().all(|prover| prover.found || !prover.needed) {
        Status::Holds
    } else {
        Status::Broken
    }
}

impl Tool {
    fn examine(&self) -> Examined {
        let mut candidates = self
            .programs
            .iter()
            .map(|default| process::program(self.variable, default));
        let found = candidates.find_map(|program| Some((self.version(&program)?, program)));
        let (version, program) = found.unzip();
        let program = program.unwrap_or_else(|| process::program(self.variable, self.programs[0]));
        Examined {
            name: self.name,
            found: version.is_some(),
            needed: self.needed,
            program: program.to_string_lossy().into_owned(),
            advice: version
                .is_none()
                .then(|| format!("{}; {} names the program", self.advice, self.variable)),
            version,
        }
    }

    /// The first line that the program says of itself, if it runs and that has a number.
    fn version(&self, program: &OsString) -> Option<String> {
        let mut command = Command::new(program);
        command.arg(self.question);
        let finished = process::run(command, Duration::from_secs(20))
            .ok()
            .filter(process::Finished::succeeded)?;
        finished
            .stdout
            .lines()
            .next()
            .filter(|line| line.contains(|c: char| c.is_ascii_digit()))
            .map(str::to_owned)
    }
}

impl Examined {
    fn line(&self) -> String {
        let (style, word) = match (self.found, self.needed) {
            (true, _) => (GOOD, "found"),
            (false, true) => (BAD, "missing"),
            (false, false) => (anstyle::Style::new(), "missing"),
        };
        let detail = match &self.advice {
            None => format!(
                "{}: {}",
                self.program,
                self.version.as_deref().unwrap_or_default()
            ),
            Some(advice) => format!("`{}` gave no version\n{:19}{advice}", self.program, ""),
        };
        format!(
            "{:10}{style}{word:9}{style:#}{}\n",
            self.name,
            printable(&detail)
        )
    }
}
