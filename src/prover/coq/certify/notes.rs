//! What earlier searches came to, condition by condition, so that none is paid for twice.
//!
//! A note never stands for an answer of Coq: a script from here is checked like any other. It is
//! keyed on the condition's statement, with the hypotheses that are tied to its goal, so it
//! outlives edits elsewhere. Only slow searches get one.

use crate::emit::coq::{Proof, Theory};
use crate::ir::FunctionId;
use crate::prover::cache::{Cache, Key};
use crate::vc::{Condition, Slice};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::time::Duration;

/// A proof to put to Coq: the hypotheses that its lemma states, and the tactic.
pub struct Candidate {
    pub slice: Slice,
    pub script: String,
}

pub enum Recalled {
    Proof(Candidate),
    /// Nothing proved it, in as much time as there is now.
    Failure {
        timed_out: bool,
    },
}

#[derive(Serialize, Deserialize)]
enum Note {
    /// The slice is given by places among the relevant symbols and facts, which no edit shifts.
    Proof {
        typed: Vec<usize>,
        facts: Vec<usize>,
        script: String,
    },
    Failure {
        timed_out: bool,
        limit: Duration,
    },
}

pub struct Notes<'a> {
    /// `None` when results are neither used nor kept.
    pub cache: Option<&'a Cache>,
    pub theory: &'a Theory<'a>,
    /// Names the tool, its solvers, Coq, the library and the program's logic functions.
    pub searcher: Key,
    /// Names the user's theories, if there are any. They can change what our tactics do, so a
    /// failure beside them says nothing of a run without them.
    pub users: Option<Key>,
    pub limit: Duration,
}

impl Notes<'_> {
    pub fn recall(
        &self,
        condition: &Condition,
        unfoldable: &BTreeSet<FunctionId>,
    ) -> Option<Recalled> {
        let cache = self.cache?;
        cache.get(&self.mark(condition))?;
        let (relevant, key) = self.identify(condition, unfoldable);
        let keys = [Some(key.clone()), self.beside_users(&key)];
        keys.iter()
            .flatten()
            .find_map(|key| match serde_json::from_str(&cache.get(key)?).ok()? {
                Note::Failure { timed_out, limit } => {
                    (self.limit <= limit).then_some(Recalled::Failure { timed_out })
                }
                Note::Proof {
                    typed,
                    facts,
                    script,
                } => {
                    let slice = Slice {
                        typed: members_at(&typed, &condition.symbols(&relevant))?,
                        facts: members_at(&facts, &relevant.facts)?,
                    };
                    Some(Recalled::Proof(Candidate { slice, script }))
                }
            })
    }

    /// A proof that needs hypotheses which the key leaves out is not kept.
    pub fn keep(&self, condition: &Condition, unfoldable: &BTreeSet<FunctionId>, fate: Recalled) {
        let Some(cache) = self.cache else { return };
        let (relevant, key) = self.identify(condition, unfoldable);
        let (key, note) = match fate {
            Recalled::Failure { timed_out } => {
                let limit = self.limit;
                (
                    self.beside_users(&key).unwrap_or(key),
                    Note::Failure { timed_out, limit },
                )
            }
            Recalled::Proof(Candidate { slice, script }) => {
                let typed = places_of(&slice.typed, &condition.symbols(&relevant));
                let Some((typed, facts)) = typed.zip(places_of(&slice.facts, &relevant.facts))
                else {
                    return;
                };
                (
                    key,
                    Note::Proof {
                        typed,
                        facts,
                        script,
                    },
                )
            }
        };
        cache.put(&key, &serde_json::json!(note).to_string());
        cache.put(&self.mark(condition), "");
    }

    /// An entry that says that some condition of this name has a note. Most have none, and to
    /// print all their statements would take time quadratic in the length of a subprogram.
    fn mark(&self, condition: &Condition) -> Key {
        Key::of([self.searcher.as_str(), "noted", &condition.name])
    }

    fn identify(&self, condition: &Condition, unfoldable: &BTreeSet<FunctionId>) -> (Slice, Key) {
        let proof = Proof::by_hand(self.theory.program, condition);
        let statement = self.theory.bare_statement(condition, proof.slice());
        let key = Key::of([
            self.searcher.as_str(),
            &format!("{unfoldable:?}"),
            &statement,
        ]);
        (proof.slice().clone(), key)
    }

    fn beside_users(&self, key: &Key) -> Option<Key> {
        Some(Key::of([key.as_str(), self.users.as_ref()?.as_str()]))
    }
}

fn places_of<T: Ord>(part: &BTreeSet<T>, whole: &BTreeSet<T>) -> Option<Vec<usize>> {
    let places = whole
        .iter()
        .enumerate()
        .filter(|(_, member)| part.contains(member));
    part.is_subset(whole)
        .then(|| places.map(|(place, _)| place).collect())
}

fn members_at<T: Ord + Copy>(places: &[usize], whole: &BTreeSet<T>) -> Option<BTreeSet<T>> {
    let whole = Vec::from_iter(whole);
    places
        .iter()
        .map(|&place| Some(**whole.get(place)?))
        .collect()
}
