//! Times the binary as a user would run it, and prints the tables of `docs/speed.md`.
//!
//! `cargo bench` runs all parts, and `cargo bench -- why3` those whose name holds that word.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;
type Part = fn(&Bench) -> Outcome;
/// Gives the program of a size.
type Shape = fn(usize) -> String;

/// Short runs are repeated, and the median counts.
const REPEATS: usize = 5;

fn main() -> Outcome {
    let bench = Bench {
        folder: tempfile::tempdir()?,
    };
    let wanted: Vec<String> = env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let sum = repository("examples/sum.mspark");
    println!(
        "The first run, which builds the library: {:.1} s",
        bench.once(&["certify"], &sum)?
    );
    let parts: [(&str, Part); 4] = [
        ("why3", Bench::why3),
        ("growth", Bench::growth),
        ("cache", Bench::cache),
        ("sizes", Bench::sizes),
    ];
    for (name, part) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| name.contains(word)) {
            println!("\n## {name}\n");
            part(&bench)?;
        }
    }
    Ok(())
}

struct Bench {
    folder: tempfile::TempDir,
}

impl Bench {
    fn why3(&self) -> Outcome {
        let configuration = self.folder.path().join("why3.conf");
        let why3 = |arguments: &[&str]| {
            let mut command = Command::new("why3");
            command.arg("-C").arg(&configuration).args(arguments);
            command
        };
        seconds(&mut why3(&["config", "detect"]))?;
        let mut twins = fs::read_dir(repository("benches/why3"))?
            .map(|entry| Ok(entry?.path()))
            .collect::<Outcome<Vec<_>>>()?;
        twins.sort();
        println!("| program | vouchsafe | Why3 | ratio |\n|---|--:|--:|--:|");
        let mut logarithms = 0.0;
        for twin in &twins {
            let name = twin.file_stem().unwrap_or_default().to_string_lossy();
            let program = repository(&format!("tests/programs/algorithms/{name}.mspark"));
            let ours = median(|| self.cold(&program))?;
            let theirs = median(|| {
                seconds(why3(&["prove", "-P", "z3", "-a", "split_vc", "-t", "5"]).arg(twin))
            })?;
            println!(
                "| {name} | {ours:.2} s | {theirs:.2} s | {:.2} |",
                ours / theirs
            );
            logarithms += (ours / theirs).ln();
        }
        println!(
            "| geometric mean | | | {:.2} |",
            (logarithms / twins.len() as f64).exp()
        );
        Ok(())
    }

    fn growth(&self) -> Outcome {
        println!("| program | size | time | ten times the size | ratio |\n|---|--:|--:|--:|--:|");
        let shapes: [(&str, usize, Shape); 3] = [
            ("`if`s in a row", 30, branches),
            ("assignments with `mod`", 300, assignments),
            ("subprograms", 100, subprograms),
        ];
        for (name, size, program) in shapes {
            let (small, large) = (
                self.cold(&self.save(&program(size))?)?,
                self.cold(&self.save(&program(10 * size))?)?,
            );
            println!(
                "| {name} | {size} | {small:.1} s | {large:.1} s | {:.1} |",
                large / small
            );
        }
        Ok(())
    }

    fn cache(&self) -> Outcome {
        println!("| program | cold | unchanged | one subprogram edited |\n|---|--:|--:|--:|");
        for size in [1, 100] {
            let (text, certify) = (subprograms(size), |file: &Path| {
                self.once(&["certify"], file)
            });
            let file = self.save(&text.replace("Step", &format!("Of{size}_")))?;
            let (cold, unchanged) = (certify(&file)?, median(|| certify(&file))?);
            fs::write(
                &file,
                fs::read_to_string(&file)?.replacen("T := T + 1", "T := 1 + T", 1),
            )?;
            println!(
                "| {size} subprograms | {cold:.2} s | {unchanged:.3} s | {:.2} s |",
                certify(&file)?
            );
        }
        Ok(())
    }

    fn sizes(&self) -> Outcome {
        println!("| task | time |\n|---|--:|");
        for length in [10, 2_000_000_000] {
            let file = self.save(&cleared_array(length))?;
            println!(
                "| `certify`, clearing an array of {length} elements | {:.2} s |",
                median(|| self.cold(&file))?
            );
        }
        let text = subprograms(100_000 / subprograms(100).lines().count() * 100);
        let file = self.save(&text)?;
        println!(
            "| `check`, {} lines | {:.2} s |",
            text.lines().count(),
            median(|| self.once(&["check"], &file))?
        );
        Ok(())
    }

    fn save(&self, text: &str) -> Outcome<PathBuf> {
        let file = self.folder.path().join("program.mspark");
        fs::write(&file, text)?;
        Ok(file)
    }

    fn cold(&self, file: &Path) -> Outcome<f64> {
        self.once(&["certify", "--no-cache"], file)
    }

    fn once(&self, arguments: &[&str], file: &Path) -> Outcome<f64> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vouchsafe"));
        seconds(
            command
                .args(arguments)
                .arg(file)
                .env("VOUCHSAFE_CACHE", self.folder.path().join("cache")),
        )
    }
}

/// A run that fails has no time.
fn seconds(command: &mut Command) -> Outcome<f64> {
    let start = Instant::now();
    let output = command
        .stdin(Stdio::null())
        .output()
        .map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        return Err(format!("{command:?} failed:\n{said}").into());
    }
    Ok(start.elapsed().as_secs_f64())
}

fn median(run: impl Fn() -> Outcome<f64>) -> Outcome<f64> {
    let mut times = (0..REPEATS).map(|_| run()).collect::<Outcome<Vec<f64>>>()?;
    times.sort_by(f64::total_cmp);
    Ok(times[REPEATS / 2])
}

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|number| line(number) + "\n").collect()
}

fn branches(count: usize) -> String {
    let inputs = lines(count, |k| format!("X{k} : in Integer;"));
    let steps = lines(count, |k| {
        format!("if X{k} > 0 then S := S + 2; else S := S + 1; end if;")
    });
    format!(
        "variables\n{inputs}S : Integer := 0;\nexecute\npost S in {count} .. {}\n{steps}end;\n",
        2 * count
    )
}

fn assignments(count: usize) -> String {
    let steps = lines(count, |k| format!("X := (3 * X + {k}) mod 1000;"));
    format!(
        "types type Residue is range 0 .. 999;\nvariables X : in out Residue;\nexecute\npost X < 1000\n{steps}end;\n"
    )
}

fn subprograms(count: usize) -> String {
    let procedure = |k: usize| {
        let call = if k > 1 {
            format!("Step{} (N, T);", k - 1)
        } else {
            "T := N;".to_owned()
        };
        format!(
            "procedure Step{k} (N : in Small; T : out Natural) is\n  post T = N\nbegin\n  {call}\n  T := 0;\n\
             \x20 while T < N\n    invariant T <= N\n    variant N - T\n  loop\n    T := T + 1;\n  end loop;\nend Step{k};"
        )
    };
    format!(
        "types subtype Small is Integer range 0 .. 1000;\nsubprograms\n{}end;\n",
        lines(count, procedure)
    )
}

fn cleared_array(length: u64) -> String {
    format!(
        "types type Index is range 1 .. {length}; type Row is array (Index) of Integer;\nvariables A : in out Row;\n\
         execute post (for all K in Index => A (K) = 0)\n\
         for I in Index invariant (for all K in 1 .. I - 1 => A (K) = 0) loop A (I) := 0; end loop;\nend;\n"
    )
}
