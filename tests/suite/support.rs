//! Running the binary as a user would.

use serde_json::Value;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use tempfile::TempDir;

/// A temporary folder in which commands run. All share the cache that `.cargo/config.toml` names,
/// so the library is built once.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(TempDir::new().unwrap())
    }

    /// A sandbox that holds one file.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Sandbox {
        let sandbox = Sandbox::new();
        sandbox.write(name, contents);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    /// A program that runs these lines of shell.
    pub fn script(&self, name: &str, lines: &str) -> PathBuf {
        self.write("script.txt", format!("#!/bin/sh\n{lines}\n"));
        // A file that this process has had open for writing may be too busy to run.
        let paths = ["script.txt", name].map(|name| self.path(name));
        Answer::of(Command::new("install").args(paths)).exits(0);
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `vouchsafe` with these arguments, for a test that sets more before it calls [`Answer::of`].
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(setting(
            "VOUCHSAFE_TEST_BINARY",
            env!("CARGO_BIN_EXE_vouchsafe").to_owned(),
        ));
        command
            .args(arguments)
            .current_dir(self.0.path())
            .stdin(Stdio::null())
            .env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Answer {
        Answer::of(&mut self.command(arguments))
    }

    /// Runs with `--format json`.
    pub fn json(&self, arguments: &[&str]) -> Answer {
        Answer::of(self.command(arguments).args(["--format", "json"]))
    }
}

#[derive(Debug)]
pub struct Answer {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Answer {
    pub fn of(command: &mut Command) -> Answer {
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
        let status = output
            .status
            .code()
            .unwrap_or_else(|| panic!("{command:?} ended by {}: {stderr}", output.status));
        Answer {
            status,
            stdout,
            stderr,
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Answer {
        assert_eq!(
            self.status, status,
            "the exit status, after:\n{}{}",
            self.stdout, self.stderr
        );
        self
    }

    /// Asserts that standard output or error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Answer {
        let said = format!("{}{}", self.stdout, self.stderr);
        assert!(said.contains(text), "`{text}` is not in:\n{said}");
        self
    }

    #[track_caller]
    pub fn value(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("no JSON ({error}): {self:?}"))
    }

    /// The first program of a JSON report.
    #[track_caller]
    pub fn program(&self) -> Value {
        self.value()["programs"][0].take()
    }

    /// The first program's open conditions as `kind@line`, sorted and without repeats.
    pub fn open(&self) -> Vec<String> {
        let program = self.program();
        let mut open: Vec<String> = list(&program["conditions"])
            .iter()
            .filter(|c| c["status"] != "proved")
            .map(place)
            .collect();
        open.sort();
        open.dedup();
        open
    }
}

pub fn list(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}

/// A condition or a failure as `kind@line`.
pub fn place(check: &Value) -> String {
    format!(
        "{}@{}",
        check["kind"].as_str().unwrap_or("?"),
        check["line"]
    )
}

/// The value of an environment variable, if it is set.
pub fn setting<T: std::str::FromStr>(name: &str, default: T) -> T {
    std::env::var(name).map_or(default, |text| {
        text.parse()
            .unwrap_or_else(|_| panic!("{name} cannot be `{text}`"))
    })
}

/// The absolute path of a file of the repository.
pub fn repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// Holds what `check` says of each program in `tests/diagnostics/<language>` against the snapshot
/// beside it.
pub fn diagnostics_match(language: &str) {
    let folder = repository(&format!("tests/diagnostics/{language}"));
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(&folder);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for entry in std::fs::read_dir(&folder).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if !name.contains(".snap") {
            let source = std::fs::read_to_string(format!("{folder}/{name}")).unwrap();
            let said = Sandbox::with(&name, &source)
                .run(&["check", &name])
                .exits(2)
                .stdout;
            settings.bind(|| insta::assert_snapshot!(name, format!("{source}\n-----\n{said}")));
        }
    }
}

/// Whether one of these tools is missing. A test then returns at once, and this has said that it
/// was skipped.
///
/// With `VOUCHSAFE_TEST_STRICT` set, a missing tool fails the test instead.
pub fn lacks(tools: &[&str]) -> bool {
    let Some(tool) = tools.iter().find(|tool| !is_installed(tool)) else {
        return false;
    };
    assert!(
        std::env::var_os("VOUCHSAFE_TEST_STRICT").is_none(),
        "{tool} is missing"
    );
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    // The harness hides what `eprintln!` says in a test that passes.
    std::io::Write::write_all(
        &mut std::io::stderr(),
        format!("SKIPPED {test}: {tool} is missing\n").as_bytes(),
    )
    .unwrap();
    true
}

fn is_installed(tool: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::var_os(format!("VOUCHSAFE_{}", tool.to_uppercase())).is_some()
        || std::env::split_paths(&path).any(|folder| folder.join(tool).is_file())
}

/// `work` on each item, spread over the cores. The results keep the items' order.
pub fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let (pending, done) = (Mutex::new(items.iter().enumerate()), Mutex::new(Vec::new()));
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                for (place, item) in std::iter::from_fn(|| pending.lock().unwrap().next()) {
                    let result = work(item);
                    done.lock().unwrap().push((place, result));
                }
            });
        }
    });
    let mut done = done.into_inner().unwrap();
    done.sort_by_key(|(place, _)| *place);
    done.into_iter().map(|(_, result)| result).collect()
}
