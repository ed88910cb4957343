//! What Coq has accepted before, of a whole program or of one procedure.

use super::Outcome;
use super::notes::Notes;
use crate::emit::coq::{Theory, UsersFile};
use crate::prover::cache::{Cache, Key};
use crate::prover::coq::Coq;
use crate::prover::{Options, Status, search};
use crate::vc::{Owner, Unit};
use std::sync::atomic::{AtomicBool, Ordering};

pub struct Memory<'a> {
    /// `None` when results are neither used nor kept.
    cache: Option<&'a Cache>,
    theory: &'a Theory<'a>,
    /// Our version, the library, Coq's version, the user's proofs and the axioms that they may use.
    common: Key,
    has_z3: bool,
    pub notes: Notes<'a>,
    forgetful: AtomicBool,
}

impl<'a> Memory<'a> {
    pub fn new(
        cache: &'a Cache,
        coq: &Coq,
        theory: &'a Theory,
        files: &[UsersFile],
        has_z3: bool,
        options: &Options,
    ) -> Self {
        let (prover, classical) = (coq.key(), options.classical.to_string());
        let proofs = files
            .iter()
            .flat_map(|file| [file.name.as_str(), &file.text]);
        let common = Key::of(
            [env!("CARGO_PKG_VERSION"), prover.as_str(), &classical]
                .into_iter()
                .chain(proofs),
        );
        let cache = (options.cache && !options.recheck).then_some(cache);
        let (searchers, functions) = (search::identity(), theory.functions_fingerprint());
        let notes = Notes {
            cache,
            theory,
            searcher: Key::of([prover.as_str(), &searchers, &functions]),
            users: (!files.is_empty()).then(|| common.clone()),
            limit: options.timeout,
        };
        Memory {
            notes,
            cache,
            theory,
            common,
            has_z3,
            forgetful: AtomicBool::new(false),
        }
    }

    /// Keeps nothing from now on, because the answers depend on more than the keys cover.
    pub fn keep_nothing(&self) {
        self.forgetful.store(true, Ordering::Relaxed);
    }

    /// The outcome, and whether the program is known to draw no warning.
    pub fn program(&self) -> Option<(Outcome, bool)> {
        let (axioms, quiet) = serde_json::from_str(&self.cache?.get(&self.program_key())?).ok()?;
        let statuses = self
            .theory
            .units
            .iter()
            .map(|unit| vec![Status::Proved; unit.conditions.len()])
            .collect();
        Some((
            Outcome {
                certified: true,
                statuses,
                axioms,
                diagnostics: Vec::new(),
            },
            quiet,
        ))
    }

    /// Remarks on the user's proofs are not kept, so a program that draws them is checked again.
    pub fn keep_program(&self, outcome: &Outcome, quiet: bool) {
        let Some(cache) = self.keeper() else { return };
        if outcome.certified && outcome.diagnostics.is_empty() {
            cache.put(
                &self.program_key(),
                &serde_json::json!([outcome.axioms, quiet]).to_string(),
            );
        }
        cache.trim();
    }

    /// Whether Coq has accepted the theorem of this unit.
    pub fn knows(&self, unit: &Unit) -> bool {
        self.cache.is_some_and(|cache| {
            self.unit_key(unit)
                .is_some_and(|key| cache.get(&key).is_some())
        })
    }

    pub fn keep_unit(&self, unit: &Unit) {
        if let Some((cache, key)) = self
            .keeper()
            .and_then(|cache| Some((cache, self.unit_key(unit)?)))
        {
            cache.put(&key, "");
        }
    }

    fn keeper(&self) -> Option<&Cache> {
        self.cache
            .filter(|_| !self.forgetful.load(Ordering::Relaxed))
    }

    fn program_key(&self) -> Key {
        let theorem = self.theory.conclusion(&[]);
        Key::of([
            self.common.as_str(),
            "program",
            &self.has_z3.to_string(),
            self.theory.tree(),
            &theorem,
        ])
    }

    /// Logic functions are always checked again, since their lemmas are needed.
    fn unit_key(&self, unit: &Unit) -> Option<Key> {
        let Owner::Procedure(id) = unit.owner else {
            return None;
        };
        self.theory.is_modular().then(|| {
            Key::of([
                self.common.as_str(),
                "procedure",
                &self.theory.fingerprint(id),
            ])
        })
    }
}
