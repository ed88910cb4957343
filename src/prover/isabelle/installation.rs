//! The program `isabelle`.

use crate::prover::Trouble;
use crate::prover::process::{self, Finished, locate, tail};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

const ADVICE: &str = "Install Isabelle2024 or later from https://isabelle.in.tum.de, and put its `bin` on PATH or set \
                      VOUCHSAFE_ISABELLE; `vouchsafe doctor` checks it";
const OLDEST_YEAR: u32 = 2024;

pub struct Isabelle {
    program: PathBuf,
    version: String,
}

/// One call of `isabelle build`.
pub struct Build<'a> {
    pub session: &'a str,
    /// Each holds a `ROOT`.
    pub folders: &'a [&'a Path],
    /// Isabelle keeps its heaps below this folder, and reads no settings of the user's.
    pub home: &'a Path,
    pub keeps_heap: bool,
    pub threads: usize,
    pub limit: Duration,
}

impl Isabelle {
    pub fn find() -> Result<Isabelle, Trouble> {
        let name = process::program("VOUCHSAFE_ISABELLE", "isabelle");
        let missing = || {
            Trouble::Prover(format!(
                "cannot find `{}`. {ADVICE}",
                name.to_string_lossy()
            ))
        };
        let mut isabelle = Isabelle {
            program: locate(&name).ok_or_else(missing)?,
            version: String::new(),
        };
        let mut command = Command::new(&isabelle.program);
        command.arg("version");
        let finished = isabelle.run(command, Duration::from_secs(60))?;
        isabelle.version = finished.stdout.trim().to_owned();
        if !finished.succeeded() || isabelle.version.is_empty() {
            return Err(isabelle.broke(
                &format!("did not say its version. {ADVICE}"),
                &finished.stderr,
            ));
        }
        if isabelle.year().is_some_and(|year| year < OLDEST_YEAR) {
            return Err(isabelle.broke(
                &format!("is {}, which is too old. {ADVICE}", isabelle.version),
                "",
            ));
        }
        Ok(isabelle)
    }

    /// A development snapshot names none. The driver finds out for itself which calls it has.
    fn year(&self) -> Option<u32> {
        let rest = self.version.strip_prefix("Isabelle")?;
        rest.get(..4)?.parse().ok()
    }

    /// What tells it from other Isabelles. All snapshots give the same version, so the place
    /// counts.
    pub fn identity(&self) -> String {
        let place = self.program.canonicalize().unwrap_or_default();
        format!("{} at {}", self.version, place.display())
    }

    /// Has the ML system `ml` load `heap`, and run the driver in `folder`. Only running out of time
    /// is an error: otherwise the driver's files say how far it got.
    pub fn run_bare(
        &self,
        ml: &Path,
        heap: &Path,
        folder: &Path,
        limit: Duration,
    ) -> Result<(), Trouble> {
        const LOAD: &str = "PolyML.SaveState.loadState (valOf (OS.Process.getEnv \"HEAP\"))";
        let mut command = Command::new(ml);
        command.current_dir(folder).env("HEAP", heap);
        command.args(["-q", "--minheap", "500", "--gcthreads", "1"]);
        command.args(["--eval", LOAD, "--eval", "Vouchsafe_Driver.check_here ()"]);
        match process::run(command, limit) {
            Ok(Finished { status: None, .. }) => {
                let how = format!("did not check the program in {} seconds", limit.as_secs());
                Err(self.broke(&how, ""))
            }
            _ => Ok(()),
        }
    }

    /// `what` names the session for people.
    pub fn build(&self, build: &Build, what: &str) -> Result<(), Trouble> {
        let mut command = Command::new(&self.program);
        command.env("USER_HOME", build.home).args([
            "build",
            "-o",
            &format!("threads={}", build.threads),
        ]);
        command.args(build.keeps_heap.then_some("-b"));
        for folder in build.folders {
            command.arg("-d").arg(folder);
        }
        command.arg(build.session);
        let finished = self.run(command, build.limit)?;
        let how = match finished.status {
            Some(status) if status.success() => return Ok(()),
            Some(status) => format!("did not build {what} ({status})"),
            None => format!(
                "did not build {what} within {} seconds",
                build.limit.as_secs()
            ),
        };
        Err(self.broke(&how, &(finished.stdout + &finished.stderr)))
    }

    pub fn broke(&self, how: &str, said: &str) -> Trouble {
        let said = if said.trim().is_empty() {
            String::new()
        } else {
            format!(".\nIt said:\n{}", tail(said))
        };
        Trouble::Prover(format!("`{}` {how}{said}", self.program.display()))
    }

    fn run(&self, command: Command, limit: Duration) -> Result<Finished, Trouble> {
        let unrunnable = |error| {
            Trouble::Prover(format!(
                "cannot run `{}`: {error}. {ADVICE}",
                self.program.display()
            ))
        };
        process::run(command, limit).map_err(unrunnable)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The stand-in is a shell script, which is not Isabelle. The real limits are too long for a
    /// test to reach.
    #[test]
    fn a_build_that_hangs_is_ended() {
        let stand_in =
            Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/suite/isabelle/stand-in.sh");
        let (isabelle, home) = (
            Isabelle {
                program: stand_in,
                version: String::new(),
            },
            tempfile::tempdir().unwrap(),
        );
        let limit = Duration::from_millis(200);
        let build = Build {
            session: "Endless",
            folders: &[],
            home: home.path(),
            keeps_heap: false,
            threads: 1,
            limit,
        };
        let trouble = isabelle.build(&build, "it").unwrap_err().to_string();
        assert!(trouble.contains("did not build it within"), "{trouble}");
    }
}
