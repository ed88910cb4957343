//! Setting a folder up for proof by hand.

use super::export::users_work;
use super::proofs::{self, MAIN_FILE, Outline};
use super::{Compiled, Coq, Workspace, certify};
use crate::emit::coq::{LIBRARY_FOLDER, Project, Theory, lemma::comment, template};
use crate::planner::is_about_words;
use crate::prover::cache::Cache;
use crate::prover::proofs::{Appender, folder_of, lock, unwritable};
use crate::prover::search::{self, Search, plan};
use crate::prover::{Certificate, Event, Judged, Options, Status, Subject, Trouble};
use crate::vc::Condition;
use std::fs;
use std::io;
use std::path::Path;

/// Certifies the program, and gives each open condition a stub in `Proofs.v`.
pub fn prove(subject: Subject, options: &Options) -> Result<Certificate, Trouble> {
    let mut certificate = certify(subject, options)?;
    let folder = folder_of(subject.path);
    let unwritable = |error| unwritable(&folder, error);
    let units = search::units(subject.program);
    let theory = subject.theory(&units);
    (subject.observer)(Event::Busy("setting up the proofs by hand"));

    // The lock keeps a second run out until `generated/` is whole again.
    let _lock = lock(&folder).map_err(unwritable)?;
    let file = proofs::path_of(subject.path, MAIN_FILE);
    let added =
        append_stubs(&file, subject.path, &theory, &certificate.conditions).map_err(unwritable)?;
    let project_file = folder.join("_CoqProject");
    if !project_file.exists() {
        fs::write(
            project_file,
            template!("_CoqProject.editor", root => theory.root, library => LIBRARY_FOLDER),
        )
        .map_err(unwritable)?;
    }
    regenerate(
        subject,
        &theory,
        options,
        &folder.join("generated"),
        unwritable,
    )?;

    certificate.point_to(&file, "a Coq editor", added);
    Ok(certificate)
}

/// Says how many stubs were added.
fn append_stubs(
    path: &Path,
    program: &Path,
    theory: &Theory,
    conditions: &[Judged],
) -> io::Result<usize> {
    let file = Appender::open(path)?;
    let outline = Outline::of(file.text());
    let stub = |Judged { condition, status }: &Judged| {
        let (lemma, refuted) = (
            Theory::proof_name(condition),
            matches!(status, Status::Refuted(_)),
        );
        let wanted = !matches!(status, Status::Proved) && outline.find(&lemma).is_none();
        wanted.then(
            || template!("Stub.v", remark => theory.remark(condition), condition => condition.name, lemma, refuted),
        )
    };
    let stubs: Vec<String> = conditions.iter().filter_map(stub).collect();
    let title = comment(&program.file_name().unwrap_or_default().to_string_lossy());
    file.append(&template!("Proofs.v", title), &stubs.concat())
        .map(|()| stubs.len())
}

/// Writes and compiles all that `Proofs.v` requires, so that an editor can step through it at once.
fn regenerate(
    subject: Subject,
    theory: &Theory,
    options: &Options,
    folder: &Path,
    unwritable: impl Fn(io::Error) -> Trouble,
) -> Result<(), Trouble> {
    let users = users_work(theory, proofs::read(subject.path)?, options);
    let outline = users
        .files
        .last()
        .map(|file| Outline::of(&file.text))
        .unwrap_or_default();
    // The statement of a condition that the automation proves comes out of its search. Only the
    // unfoldings of logic functions need those here, so the others are left out.
    let by_hand = |condition: &Condition| outline.find(&Theory::proof_name(condition)).is_some();
    let mut needed = theory.units.to_vec();
    for unit in needed.iter_mut().filter(|unit| !unit.is_function()) {
        unit.conditions.retain(by_hand);
    }
    let mut reduced = subject.theory(theory.units);
    reduced.units = &needed;
    let proofs = plan(Search::new(theory.program, options), &needed, by_hand);
    let ours = Project {
        theory: &reduced,
        proofs: &proofs,
        users: &users,
    }
    .for_editor();
    let ours = ours
        .iter()
        .map(|file| (file.path.trim_end_matches(".v"), &file.text, true));
    let helpers = users
        .files
        .iter()
        .filter(|file| file.name != MAIN_FILE)
        .map(|file| (file.name.as_str(), &file.text, false));

    let cache = Cache::open()?;
    let (coq, modules) = (
        Coq::find(&cache)?,
        theory.library(users.files.iter().map(|file| file.text.as_str())),
    );
    let unhurried = Options {
        timeout: options.timeout.max(Options::default().timeout) * 6,
        ..options.clone()
    };
    let workspace = Workspace::new(&coq, &cache, modules, &theory.root, &unhurried, None)?;
    let mut conditions = theory.units.iter().flat_map(|unit| &unit.conditions);
    if conditions.any(|condition| is_about_words(&condition.goal)) {
        workspace.provide("From Vouchsafe Require Bits.Blast.")?;
    }
    let mut made = Vec::new();
    for (name, text, is_ours) in ours.chain(helpers) {
        workspace.provide(text)?;
        match workspace.compile(name, text)? {
            Compiled::Accepted => made.extend(
                [format!("{name}.vo")]
                    .into_iter()
                    .chain(is_ours.then(|| format!("{name}.v"))),
            ),
            Compiled::Refused(said) if is_ours => {
                return Err(Trouble::Bug(format!("Coq refused {name}.v:\n{said}")));
            }
            Compiled::Refused(_) => {}
        }
    }
    let replace = || {
        if folder.exists() {
            fs::remove_dir_all(folder)?;
        }
        workspace.copy_library(&folder.join(LIBRARY_FOLDER))?;
        fs::write(folder.join(".gitignore"), "*\n")?;
        made.iter()
            .try_for_each(|file| fs::copy(workspace.path(file), folder.join(file)).map(drop))
    };
    replace().map_err(unwritable)
}
