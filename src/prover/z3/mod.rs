//! Z3 as a long-lived child. Nothing that it says is trusted.
//!
//! Its resource count limits each query, so that a slow machine gets the same answers. It does not
//! always keep to that, so it is killed when the thread's clock is up. After any trouble every
//! answer is [`Answer::Unknown`] until the next [`Z3::reset`].

mod reply;

use super::process::{self, Heard, Process};
use crate::clock;
use crate::counterexample::ModelFinder;
use crate::emit::smtlib::QueryText;
use crate::planner::{Flag, Query, Solver, Verdict};
use num_bigint::BigInt;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

/// Z3 echoes this after each answer.
const END: &str = "vouchsafe-end";
const LONGEST_REPLY: usize = 16 << 20;
const LINEAR_EFFORT: u32 = 5_000_000;
const NONLINEAR_EFFORT: u32 = 500_000;
const MOST_MEGABYTES: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Sat,
    Unsat,
    Unknown,
}

pub struct Z3 {
    program: OsString,
    patience: Duration,
    /// Started at the first question.
    process: Option<Process>,
    /// Commands that will go with the next question.
    unsent: String,
    /// Whether some of what it was told is lost.
    troubled: bool,
}

impl Z3 {
    /// The one that `VOUCHSAFE_Z3` names or that is on `PATH`, which is given `patience` for each
    /// answer.
    pub fn find(patience: Duration) -> Option<Z3> {
        let program = process::program("VOUCHSAFE_Z3", "z3");
        let path = std::env::var_os("PATH").unwrap_or_default();
        let exists = if Path::new(&program).components().count() > 1 {
            Path::new(&program).is_file()
        } else {
            std::env::split_paths(&path).any(|folder| folder.join(&program).is_file())
        };
        exists.then(|| Z3 {
            program,
            patience,
            process: None,
            unsent: String::new(),
            troubled: false,
        })
    }

    /// Forgets all that it was told, so that later answers do not depend on earlier questions.
    pub fn reset(&mut self) {
        self.troubled = false;
        self.unsent = if self.process.is_some() {
            "(reset)\n".to_owned()
        } else {
            String::new()
        };
    }

    /// Gives it commands that have no answer: declarations, assertions, `push` and `pop`.
    pub fn tell(&mut self, commands: &str) {
        self.unsent.extend([commands, "\n"]);
    }

    /// `effort` is in Z3's resource units, of which it spends a few million a second.
    pub fn check(&mut self, effort: u32) -> Answer {
        self.limited("(check-sat)", effort)
    }

    /// The integer values of `terms` in the model that the last check found.
    pub fn values(&mut self, terms: &[String]) -> Option<Vec<BigInt>> {
        if terms.is_empty() {
            return Some(Vec::new());
        }
        let reply = self.ask(&format!("(get-value ({}))", terms.join(" ")))?;
        reply::values(&reply).filter(|values| values.len() == terms.len())
    }

    fn limited(&mut self, check: &str, effort: u32) -> Answer {
        match self
            .ask(&format!(
                "(set-option :rlimit {effort})\n{check}\n(set-option :rlimit 0)"
            ))
            .as_deref()
        {
            Some("sat\n") => Answer::Sat,
            Some("unsat\n") => Answer::Unsat,
            Some("unknown\n") => Answer::Unknown,
            _ => {
                self.give_up();
                Answer::Unknown
            }
        }
    }

    fn ask(&mut self, question: &str) -> Option<String> {
        let reply = if self.troubled || clock::is_up() {
            None
        } else {
            self.converse(question)
        };
        if reply.is_none() {
            self.give_up();
            clock::checkpoint();
        }
        reply
    }

    fn converse(&mut self, question: &str) -> Option<String> {
        if self.process.is_none() {
            let mut command = Command::new(&self.program);
            command.args(["-smt2", "-in", &format!("-memory:{MOST_MEGABYTES}")]);
            self.process = Process::spawn(command).ok();
        }
        let process = self.process.as_ref()?;
        process.send(format!(
            "{}{question}\n(echo \"{END}\")\n",
            std::mem::take(&mut self.unsent)
        ));
        let (deadline, mut reply) = (process::deadline(self.patience), String::new());
        while reply.len() < LONGEST_REPLY {
            match process.hear(deadline) {
                Heard::Stdout(line) if line.trim_matches('"') == END => return Some(reply),
                Heard::Stdout(line) => reply.extend([&line, "\n"]),
                Heard::Stderr(_) => {}
                Heard::End | Heard::TimedOut => break,
            }
        }
        None
    }

    fn give_up(&mut self) {
        self.process = None;
        self.troubled = true;
    }
}

impl Solver for Z3 {
    fn solve(&mut self, query: &Query) -> Verdict {
        self.reset();
        self.tell("(set-option :produce-unsat-cores true)");
        self.tell(&format!(
            "(set-option :smt.core.minimize {})",
            query.products
        ));
        let text = QueryText::new(query);
        self.tell(&text.commands);
        match self.check(if query.products {
            NONLINEAR_EFFORT
        } else {
            LINEAR_EFFORT
        }) {
            Answer::Sat => {
                let (choices, sides): (Vec<usize>, Vec<String>) = text.choices.into_iter().unzip();
                let Some((values, sides)) = self.values(&text.forms).zip(self.values(&sides))
                else {
                    return Verdict::Unknown;
                };
                let made = choices
                    .into_iter()
                    .zip(sides)
                    .filter(|(_, side)| *side != BigInt::ZERO);
                let raised = made
                    .map(|(choice, side)| Flag {
                        choice,
                        second: side != BigInt::ONE,
                    })
                    .collect();
                Verdict::Model { values, raised }
            }
            Answer::Unknown => Verdict::Unknown,
            Answer::Unsat => {
                let core = self
                    .ask("(get-unsat-core)")
                    .and_then(|reply| reply::core(&reply, query.clauses.len()));
                core.map_or(Verdict::Unknown, Verdict::Core)
            }
        }
    }
}

impl ModelFinder for Z3 {
    fn reset(&mut self) {
        Z3::reset(self);
    }

    fn tell(&mut self, commands: &str) {
        Z3::tell(self, commands);
    }

    fn satisfiable(&mut self, effort: u32) -> Option<bool> {
        Some(self.check(effort))
            .filter(|&answer| answer != Answer::Unknown)
            .map(|answer| answer == Answer::Sat)
    }

    fn values(&mut self, terms: &[String]) -> Option<Vec<BigInt>> {
        Z3::values(self, terms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::planner::{Body, Clause, Form, Ground, Literal, Relation};
    use std::rc::Rc;

    /// `x <= 0`, `y <= 0`, and on either side of a choice `x >= least`.
    fn solve(z3: &mut Z3, least: i8) -> Verdict {
        let literal = |form, relation, bound: i8| {
            Ground::Literal(Literal {
                form,
                relation,
                bound: bound.into(),
            })
        };
        let clause = |requires, body| {
            Rc::new(Clause {
                requires,
                body,
                distance: 0,
            })
        };
        let mut clauses =
            Vec::from([0, 1].map(|form| Clause::given(literal(form, Relation::AtMost, 0))));
        clauses.push(clause(Vec::new(), Body::Choice(7)));
        clauses.extend(Flag::both(7).map(|flag| {
            clause(
                vec![flag],
                Body::Ground(literal(0, Relation::AtLeast, least)),
            )
        }));
        let forms = [Form::Monomial(vec![0]), Form::Monomial(vec![1])];
        z3.solve(&Query {
            forms: &forms,
            clauses: &clauses,
            products: false,
        })
    }

    #[test]
    fn it_gives_cores_and_models_also_after_trouble() {
        let Some(mut z3) = Z3::find(Duration::from_secs(60)) else {
            return eprintln!("SKIPPED: z3 is missing");
        };
        assert!(matches!(solve(&mut z3, 1), Verdict::Core(core) if core == [0, 2, 3, 4]));
        z3.tell("(exit)");
        assert_eq!(z3.check(1000), Answer::Unknown);
        let verdict = solve(&mut z3, 0);
        assert!(
            matches!(verdict, Verdict::Model { values, raised } if values[0] == BigInt::ZERO && raised.len() == 1)
        );
    }
}
