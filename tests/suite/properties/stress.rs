//! Soundness on very many programs: `make stress`. `docs/testing.md` describes it.

use super::{grammar, mutants, random, unforeseen};
use crate::support::{Answer, Sandbox, in_parallel, lacks, repository, setting};
use fastrand::Rng;
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, HashSet};
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

struct Program {
    /// Names and texts. The first is given to the commands.
    files: Vec<(String, String)>,
    is_mutant: bool,
}

impl Program {
    fn new(seed: u64, originals: &[PathBuf]) -> Program {
        let one = |name: &str, text| vec![(name.to_owned(), text)];
        let (kind, own) = (seed % 40, Rng::with_seed(seed).u64(..));
        let files = match kind {
            0..14 => {
                let text = grammar::program(include_str!("grammars/spark.txt"), own);
                let (specification, body) = text.split_at(text.find("package body").unwrap());
                [
                    one("trial.adb", body.to_owned()),
                    one("trial.ads", specification.to_owned()),
                ]
                .concat()
            }
            14..19 => one(
                "trial.mspark",
                grammar::program(include_str!("grammars/mspark.txt"), own),
            ),
            19 if own.is_multiple_of(4) => one("trial.mspark", random::Program::new(own / 4).text),
            19..22 => one(
                "trial.sun",
                grammar::program(include_str!("grammars/sun.txt"), own),
            ),
            22 => one(
                "trial.sun",
                crate::sunrise::case(own, &crate::sunrise::SLIPS).source,
            ),
            23..26 => one("trial.ifc", crate::ifc::case(own).source),
            26..29 => one("trial.while", crate::teaching::random::Writer::program(own)),
            29..32 => one("trial.nil", crate::nil::random::Program::mixed(own).text),
            _ => {
                let mut random = Rng::with_seed(own);
                // A new original then takes few seeds from the others.
                let lot = |path: &&PathBuf| Sha256::digest(format!("{own} {:?}", path.file_name()));
                let path = originals.iter().min_by_key(lot).unwrap();
                let read = |path: PathBuf| {
                    Some((
                        path.file_name()?.to_str()?.to_owned(),
                        std::fs::read_to_string(&path).ok()?,
                    ))
                };
                let specification =
                    (path.extension().unwrap() == "adb").then(|| path.with_extension("ads"));
                let mut files: Vec<_> = [path.clone()]
                    .into_iter()
                    .chain(specification)
                    .filter_map(read)
                    .collect();
                let (_, text) = random.choice(&mut files).unwrap();
                *text = mutants::mutant(text, &mut random);
                files
            }
        };
        Program {
            files,
            is_mutant: kind >= 32,
        }
    }

    /// Depends on the text alone, so that the journal outlives a change of the generators.
    fn name(&self) -> String {
        Sha256::digest(format!("{:?}", self.files))
            .iter()
            .take(8)
            .map(|byte| format!("{byte:02x}"))
            .collect()
    }

    fn answer(&self, command: &str, options: &[&str], environment: &[(&str, PathBuf)]) -> Answer {
        let sandbox = Sandbox::new();
        self.files
            .iter()
            .for_each(|(name, text)| sandbox.write(name, text));
        let mut command = sandbox.command(&[command, &self.files[0].0, "--format=json"]);
        Answer::of(command.args(options).envs(environment.iter().cloned()))
    }

    fn run(&self) -> Answer {
        self.answer("run", &["--draw=60", "--steps=120000"], &[])
    }

    fn certify(&self, environment: &[(&str, PathBuf)]) -> (&'static str, Answer) {
        let answer = self.answer(
            "certify",
            &["--timeout=2", "--jobs=1", "--no-cache"],
            environment,
        );
        let run = self.run().value();
        let result = match answer.status {
            0 if run["outcome"] == "failed" => "unsound",
            0 => "certified",
            1 if unforeseen(&run, &answer) => "unforeseen",
            1 => "unproved",
            _ => "broken",
        };
        (result, answer)
    }
}

/// What became of the programs at one stage, by name.
type Results = BTreeMap<String, String>;

/// What became of each program at each stage, a line each, so that a later run goes on where this
/// one stopped.
struct Journal {
    folder: PathBuf,
    file: File,
}

impl Journal {
    fn open() -> Journal {
        let folder = PathBuf::from(setting(
            "VOUCHSAFE_STRESS_FOLDER",
            repository("target/stress"),
        ));
        std::fs::create_dir_all(&folder).unwrap();
        Journal {
            file: File::options()
                .create(true)
                .append(true)
                .open(folder.join("journal"))
                .unwrap(),
            folder,
        }
    }

    fn results(&self, stage: &str) -> Results {
        let text = std::fs::read_to_string(self.folder.join("journal")).unwrap();
        let entries = text
            .lines()
            .filter_map(|line| line.strip_prefix(stage)?.trim_start().split_once(' '));
        entries
            .map(|(name, result)| (name.to_owned(), result.to_owned()))
            .collect()
    }

    /// The program is kept too, in a folder of its name, with what was said of it if that shows a
    /// fault.
    fn record(&self, stage: &str, program: &Program, result: &str, answer: &Answer) {
        let folder = self.folder.join(program.name());
        std::fs::create_dir_all(&folder).unwrap();
        program
            .files
            .iter()
            .for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
        if FAULTS.contains(&result) {
            std::fs::write(
                folder.join(stage),
                format!("{}{}", answer.stdout, answer.stderr),
            )
            .unwrap();
        }
        (&self.file)
            .write_all(format!("{stage} {} {result}\n", program.name()).as_bytes())
            .unwrap();
    }
}

/// `unsound` certifies and fails. `unforeseen` is not certified, but fails at a check whose
/// conditions were proved.
const FAULTS: [&str; 3] = ["unsound", "unforeseen", "broken"];

/// The environment in which Coq is replaced by a script that accepts every proof.
fn stand_in(folder: &Path) -> [(&'static str, PathBuf); 2] {
    [
        (
            "VOUCHSAFE_COQC",
            repository("tests/suite/properties/credulous-coqc").into(),
        ),
        ("VOUCHSAFE_CACHE", folder.join("credulous-cache")),
    ]
}

/// A stand-in that no longer followed what `certify` sends would stop every program, and so hide
/// every fault.
#[test]
fn the_screen_lets_a_proved_program_through() {
    let sandbox = Sandbox::new();
    for (post, expected) in [("x >= 0", "certified"), ("x > 0", "unproved")] {
        let files = vec![("p.while".to_owned(), format!("x := 0 {{{post}}}"))];
        let (result, answer) = Program {
            files,
            is_mutant: false,
        }
        .certify(&stand_in(&sandbox.path("")));
        assert_eq!(result, expected, "{answer:?}");
    }
}

#[test]
#[ignore = "takes hours"]
fn no_program_certifies_and_fails() {
    assert!(!lacks(&["coqc", "z3"]));
    the_screen_lets_a_proved_program_through();
    let deadline =
        Instant::now() + Duration::from_secs(60 * setting("VOUCHSAFE_STRESS_MINUTES", 600));
    let (journal, originals, mut seen) = (Journal::open(), mutants::originals(), HashSet::new());
    let all = (setting("VOUCHSAFE_TEST_SEED", 0)..).map(|seed| Program::new(seed, &originals));
    let distinct = all.filter(|program| seen.insert(program.name()));
    let programs: Vec<Program> = distinct
        .take(setting("VOUCHSAFE_STRESS_PROGRAMS", 11_000))
        .collect();
    let stage = |stage: &str,
                 programs: Vec<&Program>,
                 work: &(dyn Fn(&Program) -> (&'static str, Answer) + Sync)| {
        let done = journal.results(stage);
        in_parallel(&programs, |program| {
            if Instant::now() < deadline && !done.contains_key(&program.name()) {
                let (result, answer) = work(program);
                journal.record(stage, program, result, &answer);
            }
        });
        journal.results(stage)
    };
    let runs = stage("run", programs.iter().collect(), &run);
    let those = |results: &Results, wanted: fn(&str) -> bool| {
        Vec::from_iter(programs.iter().filter(|program| {
            results
                .get(&program.name())
                .is_some_and(|said| wanted(said))
        }))
    };
    let stand_in = stand_in(&journal.folder);
    // Only a program that fails can break the property, and only if Coq is asked about the check at
    // which it fails.
    let screened = stage(
        "screen",
        those(&runs, |run| run == "failed"),
        &|program| match program.certify(&stand_in) {
            ("unsound" | "unforeseen", answer) => ("survived", answer),
            stopped => stopped,
        },
    );
    stage(
        "certify",
        those(&screened, |result| result == "survived"),
        &|program| program.certify(&[]),
    );
    let verdicts = stage(
        "certify",
        those(&runs, |run| matches!(run, "failed" | "passed")),
        &|program| program.certify(&[]),
    );
    let stages = [&runs, &screened, &verdicts];
    print!("{}", table(&programs, stages));
    let faults = stages
        .iter()
        .flat_map(|results| those(results, |result| FAULTS.contains(&result)));
    assert_eq!(
        Vec::from_iter(faults.map(Program::name)),
        [""; 0],
        "they are in {}",
        journal.folder.display()
    );
}

fn run(program: &Program) -> (&'static str, Answer) {
    let answer = program.run();
    let result = match answer.status {
        3.. => "broken",
        2 => "rejected",
        _ if answer.value()["outcome"] == "failed" => "failed",
        _ => "passed",
    };
    (result, answer)
}

/// In Markdown, with a column for each extension.
fn table(programs: &[Program], stages: [&Results; 3]) -> String {
    const COLUMNS: [&str; 7] = ["mspark", "adb", "ifc", "while", "sun", "nil", "all"];
    let mut rows: Vec<(&str, [usize; 7])> = Vec::new();
    for program in programs {
        let [run, screen, verdict] =
            stages.map(|results| results.get(&program.name()).map_or("", String::as_str));
        let facts = [
            ("generated", true),
            ("mutants among them", program.is_mutant),
            ("rejected", run == "rejected"),
            ("failed when run", run == "failed"),
            ("of those, stopped by the screen", screen == "unproved"),
            ("of those, left to Coq by the screen", screen == "survived"),
            (
                "of those, judged by Coq",
                screen == "survived" && !verdict.is_empty(),
            ),
            ("put through `certify` with Coq", !verdict.is_empty()),
            (
                "of those, failed when run",
                !verdict.is_empty() && run == "failed",
            ),
            ("certified", matches!(verdict, "certified" | "unsound")),
            ("certified, and failed when run", verdict == "unsound"),
            ("failed at a check that was proved", verdict == "unforeseen"),
            ("exit status 3", [run, screen, verdict].contains(&"broken")),
        ];
        rows.resize(facts.len(), Default::default());
        let column = COLUMNS
            .iter()
            .position(|extension| program.files[0].0.ends_with(extension))
            .unwrap();
        for ((heading, counts), (fact, holds)) in rows.iter_mut().zip(facts) {
            *heading = fact;
            [column, COLUMNS.len() - 1]
                .iter()
                .for_each(|&column| counts[column] += usize::from(holds));
        }
    }
    let line = |(heading, counts): &(&str, [usize; 7])| {
        format!(
            "| {heading} | {} |\n",
            counts.map(|n| n.to_string()).join(" | ")
        )
    };
    let rule = "--:|".repeat(COLUMNS.len());
    format!(
        "| | {} |\n|---|{rule}\n{}",
        COLUMNS.join(" | "),
        rows.iter().map(line).collect::<String>()
    )
}
