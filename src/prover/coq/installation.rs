//! The program `coqc`, or `rocq`.

use crate::prover::Trouble;
use crate::prover::cache::{Cache, Key};
use crate::prover::process::{self, Finished, locate, tail};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::Duration;

const ADVICE: &str = "Install Coq 8.16 or later (`apt install coq`), or set VOUCHSAFE_COQC; `vouchsafe doctor` checks it";

/// Coq's own memory settings suit long runs. In a short one they spend a fifth of the time on page
/// faults and on collecting the library just loaded. These give a smaller nursery, a lazier
/// collector, and huge pages where glibc has them. The user's own settings come first.
const MEMORY_SETTINGS: [(&str, &str); 2] = [
    ("OCAMLRUNPARAM", "s=4M,h=64M,o=400,O=1000000"),
    ("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1"),
];

pub struct Coq {
    program: PathBuf,
    pub version: String,
}

impl Coq {
    pub fn find(cache: &Cache) -> Result<Coq, Trouble> {
        let names = ["coqc", "rocq"].map(|default| process::program("VOUCHSAFE_COQC", default));
        let missing = || {
            Trouble::Prover(format!(
                "cannot find `{}`. {ADVICE}",
                names[0].to_string_lossy()
            ))
        };
        let program = names.iter().find_map(locate).ok_or_else(missing)?;
        let identity = identity(&program);
        if let Some(version) = identity.as_ref().and_then(|key| cache.get(key)) {
            return Ok(Coq { program, version });
        }
        let mut coq = Coq {
            program,
            version: String::new(),
        };
        let mut command = Command::new(&coq.program);
        command.arg("--version");
        let finished = coq.run(command, Duration::from_secs(60))?;
        if !finished.succeeded() || !finished.stdout.contains("version") {
            return Err(coq.ended(finished.status, "did not say its version", &finished.stderr));
        }
        coq.version = finished.stdout;
        identity.inspect(|key| cache.put(key, &coq.version));
        Ok(coq)
    }

    /// Names this version of Coq and the library's sources: all that an answer depends on, beside
    /// the theories.
    pub fn key(&self) -> Key {
        let sources =
            crate::emit::coq::library::all().flat_map(|module| [module.name, module.text]);
        Key::of(sources.chain([self.version.as_str()]))
    }

    pub fn compiler(&self) -> Command {
        let mut command = Command::new(&self.program);
        command
            .args(self.is_rocq().then_some("compile"))
            .args(["-q", "-noglob", "-color", "off"]);
        command.envs(
            MEMORY_SETTINGS
                .into_iter()
                .filter(|(variable, _)| std::env::var_os(variable).is_none()),
        );
        command
    }

    pub fn checker(&self) -> Command {
        let beside = self.program.with_file_name("coqchk");
        let program = if self.is_rocq() {
            &self.program
        } else if beside.exists() {
            &beside
        } else {
            Path::new("coqchk")
        };
        let mut command = Command::new(program);
        command.args(self.is_rocq().then_some("check"));
        command
    }

    fn is_rocq(&self) -> bool {
        self.program.file_stem().is_some_and(|name| name == "rocq")
    }

    pub fn run(&self, command: Command, limit: Duration) -> Result<Finished, Trouble> {
        let program = command.get_program().to_string_lossy().into_owned();
        process::run(command, limit)
            .map_err(|error| Trouble::Prover(format!("cannot run `{program}`: {error}. {ADVICE}")))
    }

    /// The trouble with a Coq that does not do what Coq does.
    pub fn broke(&self, how: &str, said: &str) -> Trouble {
        Trouble::Prover(self.complaint(&format!("{how}. {ADVICE}"), said))
    }

    /// As [`Coq::broke`], unless a signal or a want of memory explains why the process ended.
    pub fn ended(&self, status: Option<ExitStatus>, how: &str, said: &str) -> Trouble {
        const LESS: &str = "fewer `--jobs` need less";
        let cause = match status.and_then(process::fatal_signal) {
            _ if said.to_lowercase().contains("out of memory") => {
                format!("ran out of memory; {LESS}")
            }
            Some(9) => format!(
                "was killed by signal 9 (SIGKILL). The system does that when memory runs out; {LESS}"
            ),
            Some(11) => "was killed by signal 11 (SIGSEGV). A full stack can cause that, and \
                         `ulimit -s` gives a larger one"
                .to_owned(),
            Some(signal) => format!("was killed by signal {signal}"),
            None => return self.broke(how, said),
        };
        Trouble::System(self.complaint(&cause, said))
    }

    fn complaint(&self, how: &str, said: &str) -> String {
        let complaint = format!("`{}` {how}.", self.program.display());
        match tail(said) {
            "" => complaint,
            said => format!("{complaint}\nIt said:\n{said}"),
        }
    }
}

/// Asking for the version takes longer than a cached answer does, so it is kept for as long as the
/// binary is unchanged. A script may run anything, and is asked every time.
fn identity(program: &Path) -> Option<Key> {
    let mut file = std::fs::File::open(program).ok()?;
    let mut start = [0; 2];
    file.read_exact(&mut start).ok()?;
    let identity = format!("version of {}", process::stamp(program)?);
    (&start != b"#!").then(|| Key::of([identity]))
}
