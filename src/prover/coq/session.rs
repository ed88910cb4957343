//! One `coqc` that compiles a theory while we are still writing it.
//!
//! The theory's file is empty, and Coq is told to load its standard input first. So it starts while the planner
//! searches, and a proof that fails can be dropped without stopping the rest. The option `-l` runs each sentence as
//! it comes, whereas Rocq's command `Load` waits for the last.

use super::scratch::no_room;
use super::workspace::PATIENCE;
use super::{Assumptions, Workspace};
use crate::prover::Trouble;
use crate::prover::process::{Heard, Process, tail};
use std::time::{Duration, Instant};

/// Coq reads the first three bytes to look for a byte-order mark, and cannot put them back into a pipe.
const PADDING: &str = "   \n";

/// Processes would share these caches through files. Rocq would warn that `Redirect` writes to the working folder.
const SETTINGS: &str = "Local Unset Lia Cache. Local Unset Nia Cache. Local Set Warnings \"-default-output-directory\".\n";

/// Beyond twice a proof's own limit, before Coq counts as hung.
const GRACE: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attempt {
    Proved,
    Failed,
    TimedOut,
}

pub struct Session<'a> {
    workspace: &'a Workspace<'a>,
    pub name: String,
    process: Process,
    /// Marks Coq's answers to us. No text of a user's can hold it.
    nonce: String,
    /// All that stands in the theory so far, for starting again after a hang.
    accepted: String,
    /// Whether Coq is known to have read all of it.
    caught_up: bool,
    said: String,
}

enum Silence {
    Hung,
    Stopped,
}

impl<'a> Session<'a> {
    /// Starts the theory `name` with `preamble`, which must load `Lia`.
    pub fn open(workspace: &'a Workspace, name: &str, preamble: &str) -> Result<Self, Trouble> {
        workspace.write(&format!("{name}.v"), "")?;
        std::os::unix::fs::symlink("/dev/stdin", workspace.path(&format!("{name}-input.v")))
            .map_err(no_room)?;
        let accepted = format!("{PADDING}{preamble}{SETTINGS}");
        let process = Self::start(workspace, name, &accepted)?;
        let nonce = format!("{:032x}", fastrand::u128(..));
        Ok(Session {
            workspace,
            name: name.to_owned(),
            process,
            nonce,
            accepted,
            caught_up: false,
            said: String::new(),
        })
    }

    fn start(workspace: &Workspace, name: &str, text: &str) -> Result<Process, Trouble> {
        let process = Process::spawn(workspace.compiler(name, ["-l", &format!("./{name}-input")]));
        let process =
            process.map_err(|error| workspace.coq.broke(&format!("did not start: {error}"), ""))?;
        process.send(text.to_owned());
        Ok(process)
    }

    /// Adds text that Coq must accept.
    pub fn send(&mut self, text: &str) {
        self.accepted += text;
        self.process.send(text.to_owned());
        self.caught_up = false;
    }

    /// Adds the lemma that starts with `heading`, if `script` proves it in time and the kernel agrees.
    pub fn attempt(&mut self, heading: &str, script: &str) -> Result<Attempt, Trouble> {
        self.catch_up()?;
        let (nonce, seconds, started) = (&self.nonce, self.workspace.seconds(), Instant::now());
        self.process.send(format!(
            "{heading}Proof. tryif (timeout {seconds} (solve [{script}])) \
             then idtac \"{nonce} proved\" else idtac \"{nonce} failed\".\n"
        ));
        let limit = Duration::from_secs(seconds);
        let silence = match self.hear(2 * limit + GRACE) {
            Ok(answer) if answer == "proved" => match self.confirm("Qed.\n", 2 * limit + GRACE) {
                Ok(()) => {
                    self.accepted += &format!("{heading}Proof.\n{script}.\nQed.\n");
                    return Ok(Attempt::Proved);
                }
                Err(silence) => silence,
            },
            Ok(_) => {
                self.process.send("Abort.\n".to_owned());
                return Ok(if started.elapsed() >= limit {
                    Attempt::TimedOut
                } else {
                    Attempt::Failed
                });
            }
            Err(silence) => silence,
        };
        // An error that no tactic can catch, such as a full stack, ends Coq. That costs this proof alone.
        let lost = match silence {
            Silence::Hung => Attempt::TimedOut,
            Silence::Stopped if self.said.contains("Error:") => Attempt::Failed,
            Silence::Stopped => return Err(self.trouble(silence)),
        };
        self.process = Self::start(self.workspace, &self.name, &self.accepted)?;
        self.caught_up = false;
        Ok(lost)
    }

    /// What `Print Assumptions` says of a constant.
    pub fn assumptions(&mut self, constant: &str) -> Result<Assumptions, Trouble> {
        Ok(Assumptions::read(
            &self.ask(&format!("Print Assumptions {constant}"))?,
        ))
    }

    /// The answer to a query, by way of a file, so that nothing else that is printed can pass for it.
    pub fn ask(&mut self, query: &str) -> Result<String, Trouble> {
        let file = format!("{}-{:016x}", self.name, fastrand::u64(..));
        self.confirm(&format!("Redirect \"{file}\" {query}.\n"), PATIENCE)
            .map_err(|silence| self.trouble(silence))?;
        let answer = std::fs::read_to_string(self.workspace.path(&format!("{file}.out")));
        answer.map_err(|_| {
            self.workspace
                .coq
                .broke(&format!("gave no answer to `{query}`"), &self.said)
        })
    }

    /// Ends the theory, which others can then require.
    pub fn finish(mut self) -> Result<(), Trouble> {
        self.catch_up()?;
        let coq = self.workspace.coq;
        let finished = self
            .process
            .finish(PATIENCE)
            .map_err(|error| coq.broke(&format!("was lost: {error}"), ""))?;
        if finished.succeeded() && self.workspace.path(&format!("{}.vo", self.name)).exists() {
            return Ok(());
        }
        Err(coq.broke(&format!("did not finish {}.v", self.name), &finished.stderr))
    }

    fn catch_up(&mut self) -> Result<(), Trouble> {
        if self.caught_up {
            Ok(())
        } else {
            self.confirm("", PATIENCE)
                .map_err(|silence| self.trouble(silence))
        }
    }

    /// Sends `text`, and waits until Coq has accepted it and all before.
    fn confirm(&mut self, text: &str, limit: Duration) -> Result<(), Silence> {
        self.process.send(format!(
            "{text}Goal True. idtac \"{} read\". Abort.\n",
            self.nonce
        ));
        self.hear(limit)?;
        self.caught_up = true;
        Ok(())
    }

    /// What follows the nonce on the next line that has it.
    fn hear(&mut self, limit: Duration) -> Result<String, Silence> {
        let deadline = Instant::now() + limit;
        self.said.clear();
        loop {
            match self.process.hear(deadline) {
                Heard::Stdout(line) => match line.split_once(&self.nonce) {
                    Some((_, answer)) => return Ok(answer.trim().to_owned()),
                    None => continue,
                },
                Heard::Stderr(line) => self.said += &(line + "\n"),
                Heard::End => return Err(Silence::Stopped),
                Heard::TimedOut => return Err(Silence::Hung),
            }
        }
    }

    fn trouble(&self, silence: Silence) -> Trouble {
        match (silence, self.said.split_once("Error:")) {
            (Silence::Stopped, Some((_, error))) => Trouble::Bug(format!(
                "Coq refused generated text in {}.v:\n{}",
                self.name,
                tail(error)
            )),
            (Silence::Stopped, None) => self
                .workspace
                .coq
                .broke("stopped without an answer", &self.said),
            (Silence::Hung, _) => self
                .workspace
                .coq
                .broke("gave no answer in time", &self.said),
        }
    }
}
