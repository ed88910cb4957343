//! Child processes that keep to a time limit and do not outlive us.
//!
//! Each child leads its own process group, which is killed when its [`Process`] is dropped or we
//! are interrupted. On Linux the kernel also kills the child when we die with no chance to do so.

pub use crate::clock::deadline;
use rustix::process::{Pid, Signal, kill_process_group};
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// Of each stream, [`Process::finish`] keeps this many bytes. A longer line is passed on in pieces.
const MOST_OUTPUT: usize = 64 << 20;

/// The program that an environment variable names, or else `default`, to be found on `PATH`.
pub fn program(variable: &str, default: &str) -> OsString {
    std::env::var_os(variable)
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| default.into())
}

/// The end of what a program said.
pub fn tail(said: &str) -> &str {
    const MOST_CHARACTERS: usize = 3000;
    let said = said.trim();
    said.char_indices()
        .rev()
        .nth(MOST_CHARACTERS)
        .map_or(said, |(at, _)| &said[at..])
}

/// The absolute path of a program, since a prover runs in another folder.
pub fn locate(name: &OsString) -> Option<PathBuf> {
    let name = Path::new(name);
    let on_path = || {
        std::env::split_paths(&std::env::var_os("PATH")?)
            .map(|dir| dir.join(name))
            .find(|p| p.is_file())
    };
    let found = if name.components().count() > 1 {
        Some(name.to_owned()).filter(|p| p.exists())
    } else {
        on_path()
    };
    std::path::absolute(found?).ok()
}

/// Where a program really is, its length, and when it was written.
pub fn stamp(program: &Path) -> Option<String> {
    let (path, about) = (program.canonicalize().ok()?, program.metadata().ok()?);
    Some(format!(
        "{path:?} {} {:?}",
        about.len(),
        about.modified().ok()?
    ))
}

/// Runs `command` with no input.
pub fn run(command: Command, limit: Duration) -> io::Result<Finished> {
    Process::spawn(command)?.finish(limit)
}

/// Kills all children. While the result is kept, a thread that starts or drops one waits, so none
/// goes on to report that its prover died.
pub(super) fn kill_all() -> impl Sized {
    let groups = groups();
    groups.iter().for_each(|&group| kill(group));
    groups
}

/// The signal that ended a child, also by way of a shell script that ran it.
pub fn fatal_signal(status: ExitStatus) -> Option<i32> {
    // A shell adds 128. Coq itself exits with 129 on an anomaly.
    let through_shell = status.code().filter(|code| (130..160).contains(code));
    status.signal().or(through_shell.map(|code| code - 128))
}

#[derive(Clone, Debug)]
pub struct Finished {
    /// `None` when the time ran out.
    pub status: Option<ExitStatus>,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    pub fn succeeded(&self) -> bool {
        self.status.is_some_and(|status| status.success())
    }
}

/// What a child said next. A line has no line end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Heard {
    Stdout(String),
    Stderr(String),
    /// Both streams are closed.
    End,
    TimedOut,
}

/// A running child. None of its methods waits past the time that it is given.
pub struct Process {
    child: Child,
    input: Option<Sender<String>>,
    output: Receiver<Heard>,
}

impl Process {
    pub fn spawn(mut command: Command) -> io::Result<Process> {
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .process_group(0);
        #[cfg(target_os = "linux")]
        die_with_parent(&mut command);
        let mut child = spawn_from_lasting_thread(command)?;
        let (input, texts) = mpsc::channel::<String>();
        let (lines, output) = mpsc::sync_channel(4096);
        if let (Some(mut stdin), Some(stdout), Some(stderr)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        {
            thread::spawn(move || {
                texts
                    .iter()
                    .try_for_each(|text| stdin.write_all(text.as_bytes()))
            });
            forward(stdout, lines.clone(), Heard::Stdout);
            forward(stderr, lines, Heard::Stderr);
        }
        Ok(Process {
            child,
            input: Some(input),
            output,
        })
    }

    /// Queues `text` for the child's input. A child that has died shows in what is heard.
    pub fn send(&self, text: String) {
        if let Some(input) = &self.input {
            let _ = input.send(text);
        }
    }

    pub fn hear(&self, deadline: Instant) -> Heard {
        let Some(left) = deadline.checked_duration_since(Instant::now()) else {
            return Heard::TimedOut;
        };
        match self.output.recv_timeout(left) {
            Ok(line) => line,
            Err(RecvTimeoutError::Disconnected) => Heard::End,
            Err(RecvTimeoutError::Timeout) => Heard::TimedOut,
        }
    }

    /// Closes the child's input, and collects what it says until it ends or `limit` has passed.
    pub fn finish(mut self, limit: Duration) -> io::Result<Finished> {
        self.input = None;
        let deadline = deadline(limit);
        let mut finished = Finished {
            status: None,
            stdout: String::new(),
            stderr: String::new(),
        };
        loop {
            let (stream, line) = match self.hear(deadline) {
                Heard::Stdout(line) => (&mut finished.stdout, line),
                Heard::Stderr(line) => (&mut finished.stderr, line),
                Heard::End | Heard::TimedOut => break,
            };
            if stream.len() < MOST_OUTPUT {
                stream.extend([&line, "\n"]);
            }
        }
        finished.status = self.status(deadline)?;
        Ok(finished)
    }

    /// How the child ended, if it does so in time. Its streams close a moment before that is known.
    pub fn status(&mut self, deadline: Instant) -> io::Result<Option<ExitStatus>> {
        loop {
            let status = self.child.try_wait()?;
            if status.is_some() || Instant::now() >= deadline {
                return Ok(status);
            }
            thread::sleep(Duration::from_millis(1));
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let group = Pid::from_child(&self.child);
        kill(group);
        groups().retain(|&other| other != group);
        let _ = self.child.wait();
    }
}

/// The process groups that are running.
fn groups() -> MutexGuard<'static, Vec<Pid>> {
    static GROUPS: Mutex<Vec<Pid>> = Mutex::new(Vec::new());
    GROUPS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn kill(group: Pid) {
    // It may have ended by itself.
    let _ = kill_process_group(group, Signal::KILL);
}

fn forward(
    stream: impl Read + Send + 'static,
    lines: SyncSender<Heard>,
    heard: fn(String) -> Heard,
) {
    thread::spawn(move || {
        let mut stream = BufReader::new(stream);
        let mut line = Vec::new();
        while stream
            .by_ref()
            .take(MOST_OUTPUT as u64)
            .read_until(b'\n', &mut line)
            .is_ok_and(|length| length > 0)
        {
            let text = String::from_utf8_lossy(&line)
                .trim_end_matches(['\n', '\r'])
                .to_owned();
            if lines.send(heard(text)).is_err() {
                break;
            }
            line.clear();
        }
    });
}

/// The kernel's signal comes when the parent thread ends, so one thread that never ends is the
/// parent of all.
fn spawn_from_lasting_thread(command: Command) -> io::Result<Child> {
    type Request = (Command, Sender<io::Result<Child>>);
    static PARENT: LazyLock<Sender<Request>> = LazyLock::new(|| {
        let (sender, requests) = mpsc::channel::<Request>();
        thread::spawn(move || {
            for (mut command, reply) in requests {
                let mut groups = groups();
                let child = command.spawn();
                groups.extend(child.iter().map(Pid::from_child));
                let _ = reply.send(child);
            }
        });
        sender
    });
    let (reply, child) = mpsc::channel();
    PARENT.send((command, reply)).map_err(io::Error::other)?;
    child.recv().map_err(io::Error::other)?
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn die_with_parent(command: &mut Command) {
    use rustix::process::{getpid, getppid, set_parent_process_death_signal};
    let parent = getpid();
    let arrange = move || {
        set_parent_process_death_signal(Some(Signal::KILL))?;
        if getppid() == Some(parent) {
            Ok(())
        } else {
            Err(io::ErrorKind::Interrupted.into())
        }
    };
    // SAFETY: between fork and exec the closure makes two system calls, and neither allocates nor
    // locks.
    unsafe { command.pre_exec(arrange) };
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shell(script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        command
    }

    #[test]
    fn output_and_status_are_captured() {
        let finished = run(shell("echo out; echo err >&2; exit 4"), Duration::MAX).unwrap();
        assert_eq!(
            (finished.stdout.as_str(), finished.stderr.as_str()),
            ("out\n", "err\n")
        );
        assert_eq!(finished.status.unwrap().code(), Some(4));
    }

    #[test]
    fn a_child_that_hangs_or_never_stops_talking_is_ended() {
        for script in ["sleep 600", "yes", "exec >&- 2>&-; sleep 600"] {
            assert!(
                run(shell(script), Duration::from_millis(50))
                    .unwrap()
                    .status
                    .is_none(),
                "{script}"
            );
        }
    }

    #[test]
    fn a_child_outlives_the_thread_that_started_it() {
        let process = thread::spawn(|| Process::spawn(shell("cat")).unwrap())
            .join()
            .unwrap();
        process.send("still here\n".into());
        assert_eq!(
            process.finish(Duration::from_secs(60)).unwrap().stdout,
            "still here\n"
        );
    }
}
