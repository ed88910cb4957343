//! A mutation loop over every language and every command that needs no prover: `make fuzz`.

#[path = "../../tests/suite/properties/grammar.rs"]
mod grammar;
mod mutate;

use crate::emit::{self, dimacs, smtlib};
use crate::interp::{self, Choices, Settings};
use crate::ir::Program;
use crate::lang::{self, Language, nil, while_};
use crate::prover::{self, Subject, threads};
use crate::report::explain::{self, Explanation};
use crate::report::run::{self, RunReport};
use crate::report::{Report, Verdict, human, json, junit, sarif};
use crate::vc;
use clap::ValueEnum;
use fastrand::Rng;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// Far more than the planner takes to give up, even in a debug build on a busy machine.
const HANG: Duration = Duration::from_secs(300);
const LARGEST_SEED: usize = 4000;

/// Each condition repeats what is known before it, so to print many takes long enough to pass for a
/// hang.
const MOST_CONDITIONS: usize = 60;

#[derive(Clone)]
struct Sample {
    /// Of the file that it descends from, beside which a SPARK unit finds its other half.
    path: PathBuf,
    language: Language,
    text: String,
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn seeds() -> Vec<Sample> {
    let files = ["examples", "tests"]
        .map(|folder| walkdir::WalkDir::new(root().join(folder)).sort_by_file_name());
    let files = files
        .into_iter()
        .flatten()
        .flatten()
        .map(walkdir::DirEntry::into_path);
    let written = files.filter_map(|path| Some((std::fs::read_to_string(&path).ok()?, path)));
    let spark =
        std::fs::read_to_string(root().join("tests/suite/properties/grammars/spark.txt")).unwrap();
    let drawn = (0..100).map(|seed| {
        let unit = grammar::program(&spark, seed);
        (
            format!("procedure Main is\n{unit}begin null; end Main;"),
            root().join("main.adb"),
        )
    });
    let sample = |(text, path): (String, PathBuf)| {
        Some(Sample {
            language: Language::of(&path)?,
            path,
            text,
        })
    };
    written
        .chain(drawn)
        .filter_map(sample)
        .filter(|sample| sample.text.len() <= LARGEST_SEED)
        .collect()
}

/// Does to the sample what the commands do. Gives its first error, if it is rejected.
fn exercise(sample: &Sample, seed: u64) -> Option<String> {
    let Sample {
        path,
        language,
        text,
    } = sample;
    let find = |name: &str| {
        Some((
            name.to_owned(),
            std::fs::read(path.with_file_name(name)).ok()?,
        ))
    };
    let (name, textbook) = (
        path.file_name()?.to_str()?,
        *language == Language::While && seed.is_multiple_of(3),
    );
    let lowered = lang::lower_with(
        *language,
        name,
        text.as_bytes(),
        &lang::Options {
            textbook,
            find: &find,
        },
    );
    let unread = Report::unread(name.to_owned(), Ok(Verdict::Rejected));
    let reports = [Report {
        language: Some(*language),
        sources: lowered.sources,
        diagnostics: lowered.diagnostics,
        ..unread
    }];
    let report = &reports[0];
    drop((
        human::program(report),
        json::document(&reports),
        junit::document(&reports),
        sarif::document(&reports, root()),
    ));
    let Some(program) = &lowered.program else {
        return Some(
            report
                .diagnostics
                .first()
                .expect("a rejection has a cause")
                .message
                .clone(),
        );
    };
    interpret(report, program, lowered.while_tree.as_ref(), seed);
    transform(program, *language);
    let units = vc::units(program, &mut |_| Vec::new());
    if units
        .iter()
        .any(|unit| unit.conditions.len() > MOST_CONDITIONS)
    {
        return None;
    }
    let explanation = Explanation::new(report, program, *language, textbook);
    drop((
        explain::human(report, &explanation),
        explain::page(report, program, &explanation),
    ));
    drop((
        smtlib::export(program, &report.sources, &units),
        dimacs::export(program, &report.sources, &units),
    ));
    // The search for proofs takes longer than all the rest.
    if seed.is_multiple_of(16) && text.len() < LARGEST_SEED / 4 {
        let subject = Subject {
            observer: &|_| {},
            path,
            sources: &report.sources,
            program,
            while_tree: lowered.while_tree.as_ref(),
        };
        let options = prover::Options {
            timeout: Duration::from_millis(200),
            ..prover::Options::default()
        };
        drop((
            prover::export_coq(subject, &options, false).unwrap(),
            prover::export_isabelle(subject, &options),
        ));
    }
    None
}

fn interpret(report: &Report, program: &Program, tree: Option<&while_::Tree>, seed: u64) {
    const STEPS: u64 = 500;
    if let (Some(start), _) = interp::try_drawn(program, &interp::entries(program), 2, seed, STEPS)
    {
        let settings = Settings {
            steps: STEPS,
            trace: 30,
            choices: Choices::new([], start.seed),
        };
        let run = interp::run(program, start.entry, start.state, settings);
        let shown = RunReport {
            report,
            program,
            run: &run,
            trace: Some(run::trace(&report.sources, program, &run)),
        };
        drop((shown.human(), shown.json()));
    }
    for style in [while_::Style::Small, while_::Style::Big] {
        drop(tree.map(|tree| {
            while_::trace(
                tree,
                style,
                &Default::default(),
                &mut || seed.is_multiple_of(2),
                30,
            )
        }));
    }
}

/// What a transformation prints must be read again, unless it passes a limit.
fn transform(program: &Program, language: Language) {
    let read_again = |language, text: String| {
        let lowered = lang::lower(language, "", text.as_bytes());
        let too_large = lowered
            .diagnostics
            .iter()
            .any(|diagnostic| diagnostic.code == "limit");
        let cause = lowered
            .diagnostics
            .first()
            .map(|diagnostic| &diagnostic.message);
        assert!(
            lowered.program.is_some() || too_large,
            "the transformed program is rejected: {cause:?}"
        );
    };
    if let Some(chart) = &program.flowchart {
        let results = [nil::simple, nil::array_free, nil::kernel]
            .into_iter()
            .flat_map(|transform| transform(chart));
        results.for_each(|result| read_again(Language::Nil, emit::nil::source(&result)));
    } else if language == Language::Spark {
        lang::as_mspark(program)
            .into_iter()
            .for_each(|text| read_again(Language::Mspark, text));
    }
}

/// A message without the names and numbers in it.
fn shape(message: &str) -> String {
    message
        .split('`')
        .step_by(2)
        .flat_map(str::chars)
        .filter(|c| !c.is_numeric())
        .take(100)
        .collect()
}

/// Tries mutants while it `goes_on`, which is told of each one first. Gives a reduced sample for
/// each kind of panic.
fn search(seed: u64, goes_on: impl Fn(u64, &Sample) -> bool) -> Vec<(String, Sample)> {
    let (mut random, mut samples) = (Rng::with_seed(seed), seeds());
    let (mut seen, mut panics, mut counts) = (
        HashSet::new(),
        Vec::new(),
        BTreeMap::<String, [u32; 2]>::new(),
    );
    for round in 0.. {
        // SPARK's front end is by far the largest.
        let language = *random
            .choice(&[Language::value_variants(), &[Language::Spark; 2]].concat())
            .unwrap();
        let kin = Vec::from_iter(samples.iter().filter(|sample| sample.language == language));
        let [parent, donor] = [(); 2].map(|()| kin[random.usize(..kin.len())]);
        let sample = Sample {
            text: mutate::mutate(&parent.text, &donor.text, &mut random),
            ..parent.clone()
        };
        if !goes_on(round, &sample) {
            break;
        }
        let attempt = |sample: &Sample| {
            threads::guarded(|| exercise(sample, round)).map_err(|bug| bug.to_string())
        };
        let outcome = attempt(&sample);
        let [tried, accepted] = counts.entry(format!("{:?}", sample.language)).or_default();
        (*tried, *accepted) = (*tried + 1, *accepted + u32::from(outcome == Ok(None)));
        match outcome {
            Err(bug) if seen.insert(shape(&bug)) => {
                let text = mutate::reduce(&sample.text, |text| {
                    let smaller = Sample {
                        text: text.to_owned(),
                        ..sample.clone()
                    };
                    goes_on(round, &smaller)
                        && attempt(&smaller).is_err_and(|other| shape(&other) == shape(&bug))
                });
                panics.push((bug, Sample { text, ..sample }));
            }
            // Mutants of what got far, or somewhere new, get further.
            Ok(error)
                if sample.text.len() <= LARGEST_SEED
                    && error.as_ref().is_none_or(|e| seen.insert(shape(e))) =>
            {
                samples.push(sample);
            }
            _ => {}
        }
    }
    println!("tried and accepted: {counts:?}");
    panics
}

fn assert_none(panics: &[(String, Sample)]) {
    let shown = panics
        .iter()
        .map(|(bug, sample)| format!("{bug}\nfrom {}:\n{}\n", sample.path.display(), sample.text));
    assert!(panics.is_empty(), "{}", Vec::from_iter(shown).join("\n"));
}

#[test]
fn a_few_mutants_cause_no_panic() {
    assert_none(&threads::on_large_stack(|| search(0, |round, _| round < 100)).unwrap());
}

#[test]
#[ignore = "takes minutes"]
fn no_mutant_causes_a_panic_or_a_hang() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let deadline = Instant::now() + Duration::from_secs(60 * setting("VOUCHSAFE_FUZZ_MINUTES", 5));
    let (seed, (alive, heard)) = (setting("VOUCHSAFE_TEST_SEED", 1), mpsc::channel());
    // Neither a hang nor an overflow of the stack can be caught, so each input is saved first.
    let last = root().join("target/last-mutant");
    let announce = {
        let last = last.clone();
        move |_, sample: &Sample| {
            std::fs::write(&last, &sample.text).unwrap();
            alive.send(()).is_ok() && Instant::now() < deadline
        }
    };
    let worker =
        std::thread::spawn(move || threads::on_large_stack(|| search(seed, &announce)).unwrap());
    let silence = std::iter::repeat_with(|| heard.recv_timeout(HANG)).find_map(Result::err);
    assert_eq!(
        silence,
        Some(RecvTimeoutError::Disconnected),
        "{} hangs",
        last.display()
    );
    assert_none(&worker.join().unwrap());
}
