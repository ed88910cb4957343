//! One `coqc` that compiles a theory while we are still writing it.
//!
//! The theory's file is empty, and Coq is told to load its standard input first. So it starts while
//! the planner searches, and a proof that fails can be dropped without stopping the rest. The
//! option `-l` runs each sentence as it comes, whereas Rocq's command `Load` waits for the last.

use super::workspace::{LASTING, PATIENCE, seconds};
use super::{Assumptions, Workspace};
use crate::emit::coq::lemma::requirements;
use crate::prover::Trouble;
use crate::prover::process::{Heard, Process, tail};
use crate::prover::scratch::no_room;
use crate::vc::Condition;
use std::collections::HashMap;
use std::time::{Duration, Instant};

/// Coq reads the first three bytes to look for a byte-order mark, and cannot put them back into a
/// pipe.
const PADDING: &str = "   \n";

/// Processes would share these caches through files. Rocq would warn that `Redirect` writes to the
/// working folder.
const SETTINGS: &str = "Local Unset Lia Cache. Local Unset Nia Cache. Local Set Warnings \"-default-output-directory\".\n";

/// What a lasting process loads before it sees any program. It imports nothing.
const LOADED: &str = "From Vouchsafe Require Core.Notations Generator.Join Automation.Scripts.\n\
                      Local Set Warnings \"-undo-batch-mode\".\n";
/// Marks the state to which a lasting process goes back.
const MARK: &str = "Definition blank' := I.\n";

/// How long Coq may go on past a proof's limit before it is killed and started again.
const GRACE: Duration = Duration::from_secs(2);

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
    required: Vec<&'static str>,
    /// For each statement, the first condition of this theory that was proved with it.
    pub proved: HashMap<String, Condition>,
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
        Ok(Self::of(workspace, name, process, accepted))
    }

    fn of(workspace: &'a Workspace, name: &str, process: Process, accepted: String) -> Self {
        let nonce = format!("{:032x}", fastrand::u128(..));
        Session {
            workspace,
            name: name.to_owned(),
            process,
            nonce,
            accepted,
            required: Vec::new(),
            proved: HashMap::new(),
            caught_up: false,
            said: String::new(),
        }
    }

    /// As [`Session::open`], in the workspace's idle process if it has one. Such a theory cannot be
    /// required, and ends with [`Session::release`].
    pub fn resume(workspace: &'a Workspace, preamble: &str) -> Result<Self, Trouble> {
        let whole = format!("{LOADED}{MARK}{preamble}");
        let Some(process) = workspace.swap_idle(None) else {
            return Self::open(workspace, LASTING, &whole);
        };
        process.send(format!("{preamble}{SETTINGS}"));
        Ok(Self::of(
            workspace,
            LASTING,
            process,
            format!("{PADDING}{whole}{SETTINGS}"),
        ))
    }

    /// Has Coq forget all that came after [`MARK`], and leaves it idle in the workspace.
    pub fn release(mut self) -> Result<(), Trouble> {
        self.catch_up()?;
        self.process.send(format!("Reset blank'.\n{MARK}"));
        self.workspace.swap_idle(Some(self.process));
        Ok(())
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

    /// Adds a sentence that loads more of the library, unless it is there already.
    fn require(&mut self, sentence: &'static str) -> Result<(), Trouble> {
        if !self.required.contains(&sentence) {
            self.workspace.provide(sentence)?;
            self.required.push(sentence);
            self.send(sentence);
        }
        Ok(())
    }

    /// Adds the lemma that starts with `heading`, if `script` proves it and the kernel agrees, both
    /// within `limit`.
    pub fn attempt(
        &mut self,
        heading: &str,
        script: &str,
        limit: Duration,
    ) -> Result<Attempt, Trouble> {
        requirements(script).try_for_each(|sentence| self.require(sentence))?;
        self.catch_up()?;
        let (nonce, seconds, started) = (&self.nonce, seconds(limit), Instant::now());
        self.process.send(format!(
            "{heading}Proof. tryif (timeout {seconds} (solve [{script}])) \
             then idtac \"{nonce} proved\" else idtac \"{nonce} failed\".\n"
        ));
        let limit = Duration::from_secs(seconds);
        let left = || (limit + GRACE).saturating_sub(started.elapsed());
        let silence = match self.hear(left()) {
            Ok(answer) if answer == "proved" => match self.confirm("Qed.\n", left()) {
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
        // An error that no tactic can catch, such as a full stack, ends Coq. That costs this proof
        // alone.
        let lost = match silence {
            Silence::Hung => Attempt::TimedOut,
            Silence::Stopped if self.said.contains("Error:") => {
                self.workspace.ensure_room(&self.said)?;
                Attempt::Failed
            }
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

    /// The answer to a query, by way of a file, so that nothing else that is printed can pass for
    /// it.
    pub fn ask(&mut self, query: &str) -> Result<String, Trouble> {
        let file = format!("{}-{:016x}", self.name, fastrand::u64(..));
        self.confirm(&format!("Redirect \"{file}\" {query}.\n"), PATIENCE)
            .map_err(|silence| self.trouble(silence))?;
        let answer = std::fs::read_to_string(self.workspace.path(&format!("{file}.out")));
        // Coq drops what it cannot write, so an answer that does not end a line may be cut short.
        if !answer.as_ref().is_ok_and(|answer| answer.ends_with('\n')) {
            self.workspace.ensure_room(&self.said)?;
        }
        let unanswered = format!("gave no answer to `{query}`");
        answer.map_err(|_| self.workspace.coq.broke(&unanswered, &self.said))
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
        self.workspace.ensure_room(&finished.stderr)?;
        Err(coq.ended(
            finished.status,
            &format!("did not finish {}.v", self.name),
            &finished.stderr,
        ))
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

    fn trouble(&mut self, silence: Silence) -> Trouble {
        let (coq, said) = (self.workspace.coq, &self.said);
        if let Err(full) = self.workspace.ensure_room(said) {
            return full;
        }
        match (silence, said.split_once("Error:")) {
            (Silence::Hung, _) => coq.broke("gave no answer in time", said),
            (Silence::Stopped, Some((_, error))) if !error.contains("Out of memory") => {
                let (name, error) = (&self.name, tail(error));
                Trouble::Bug(format!("Coq refused generated text in {name}.v:\n{error}"))
            }
            (Silence::Stopped, _) => {
                let status = self.process.status(Instant::now() + GRACE).ok().flatten();
                coq.ended(status, "stopped without an answer", said)
            }
        }
    }
}
