//! Holds GNAT's uses of names against ours, in both directions.
//!
//! GNAT records no use of what `Standard` declares, nor of a predefined operator. So its silence is
//! evidence too, but only for an operator or one of `Standard`'s names.

use crate::lang::{Denotation, Denotations, UnitFile};
use crate::source::{Sources, Span};
use std::collections::{BTreeMap, BTreeSet};

/// A use that GNAT found. Its spans are one character of a name.
#[derive(Debug)]
pub struct Use {
    pub at: Span,
    /// As the declaration spells it.
    pub name: String,
    pub declared: Declared,
    /// Whether it is the name in a body or a full view, which denotes the first declaration.
    pub is_completion: bool,
}

#[derive(Clone, Debug)]
pub enum Declared {
    /// In one of the user's files that we read.
    At(Span),
    /// In the unit of this name, which is a predefined one.
    In(String),
}

#[derive(Debug)]
pub struct Disagreement {
    at: Span,
    /// None if we saw no name there.
    ours: Option<Denotation>,
    /// None if GNAT saw what is predefined.
    theirs: Option<Declared>,
}

/// Its operators are predefined for us, and declared for GNAT.
const BIG_INTEGERS: &str = "ada.numerics.big_numbers.big_integers";

const STANDARD: &str = "abs and boolean character false integer long_integer long_long_integer \
    long_long_long_integer mod natural not or positive rem short_integer short_short_integer \
    string true xor";

/// Compares the uses in one file. Gives the number of those that GNAT confirms.
pub fn compare(
    ours: &Denotations,
    file: &UnitFile,
    theirs: &[Use],
    sources: &Sources,
    disagreements: &mut Vec<Disagreement>,
) -> usize {
    let mut uses: BTreeMap<usize, Vec<&Use>> = BTreeMap::new();
    theirs
        .iter()
        .for_each(|it| uses.entry(it.at.start).or_default().push(it));
    let is_read = |at: Span| !file.unread.iter().any(|unread| contains(*unread, at));
    let is_users = |span: Span| ours.files.iter().any(|file| file.file == span.file);
    let (mut matched, mut confirmed) = (BTreeSet::new(), 0);
    for name in ours.names.iter().filter(|name| name.at.file == file.file) {
        let here: Vec<&Use> = uses
            .range(name.at.start..name.at.end)
            .flat_map(|(_, uses)| uses)
            .copied()
            .collect();
        matched.extend(here.iter().map(|it| it.at));
        let (users, spelling) = (
            name.declared.filter(|span| is_users(*span)),
            sources.text(name.at),
        );
        let is_same = |it: &&Use| match (&it.declared, users) {
            (Declared::At(theirs), Some(ours)) => contains(ours, *theirs),
            (Declared::In(unit), None) if is_operator(it) => unit == BIG_INTEGERS,
            (Declared::In(unit), None) => {
                it.name.eq_ignore_ascii_case(spelling)
                    && (name.declared.is_some() || unit == BIG_INTEGERS)
            }
            _ => false,
        };
        // GNAT is also silent on all that it does not analyse, such as a disabled assertion.
        let is_denied = || {
            users.is_some()
                && may_be_predefined(spelling)
                && is_read(name.at)
                && uses.range(line_round(name.at, sources)).next().is_some()
        };
        if here.iter().any(is_same) {
            confirmed += 1;
        } else if !here.is_empty() || is_denied() {
            let theirs = here.first().map(|it| it.declared.clone());
            disagreements.push(Disagreement {
                at: name.at,
                ours: Some(*name),
                theirs,
            });
        }
    }
    let is_missed = |it: &&Use| {
        file.is_own
            && is_operator(it)
            && !it.is_completion
            && !matched.contains(&it.at)
            && is_read(it.at)
    };
    disagreements.extend(theirs.iter().filter(is_missed).map(|it| Disagreement {
        at: it.at,
        ours: None,
        theirs: Some(it.declared.clone()),
    }));
    confirmed
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && (outer.start..outer.end).contains(&inner.start)
}

fn is_operator(it: &Use) -> bool {
    it.name.starts_with('"')
}

fn may_be_predefined(spelling: &str) -> bool {
    !spelling.starts_with(char::is_alphabetic)
        || STANDARD
            .split_whitespace()
            .any(|name| name.eq_ignore_ascii_case(spelling))
}

fn line_round(at: Span, sources: &Sources) -> std::ops::Range<usize> {
    let text = &sources.file(at.file).text;
    let start = text[..at.start].rfind('\n').unwrap_or(0);
    start
        ..text[at.start..]
            .find('\n')
            .map_or(text.len(), |length| at.start + length)
}

/// The first disagreement in full, and how many there are.
pub fn describe(disagreements: &[Disagreement], sources: &Sources) -> String {
    let first = disagreements.iter().min_by_key(|it| it.at);
    let more = match disagreements.len() {
        0 | 1 => String::new(),
        all => format!(" (the first of {all} disagreements)"),
    };
    let first = first
        .map(|first| first.describe(sources))
        .unwrap_or_default();
    format!("{first}{more}; so there is no verdict")
}

impl Disagreement {
    pub fn describe(&self, sources: &Sources) -> String {
        let place = |span: Span| {
            let position = sources.position(span);
            format!(
                "{}:{}:{}",
                sources.file(span.file).name,
                position.line,
                position.column
            )
        };
        let declared = |span| format!("what is declared at {}", place(span));
        let ours = match self.ours.map(|name| name.declared) {
            Some(Some(span)) => declared(span),
            Some(None) => "what is predefined".to_owned(),
            None => "no operator".to_owned(),
        };
        let theirs = match &self.theirs {
            Some(Declared::At(span)) => declared(*span),
            Some(Declared::In(unit)) => format!("what the unit `{unit}` declares"),
            None => "what is predefined".to_owned(),
        };
        format!(
            "in `{}` at {}, GNAT sees {theirs}, and we see {ours}",
            sources.text(self.at),
            place(self.at)
        )
    }
}
