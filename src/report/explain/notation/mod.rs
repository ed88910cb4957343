//! Terms and formulas in the notation of a source language.

mod formulas;
mod terms;

use super::dialect::Dialect;
use crate::emit::layout::{Doc, Level, Phrase, joined, parenthesised, text};
use crate::ir::{
    Binder, Command, CommandKind, Literals, Moment, Node, Program, Role, Symbol, Term, TermKind,
    VariableId,
};
use crate::lang::Language;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

const POWER: Level = 10;
const PRODUCT: Level = 20;
const SUM: Level = 30;
const COMPARISON: Level = 40;
const NEGATION: Level = 50;
/// Conjunction and disjunction share it, so one inside the other has brackets. Ada demands them,
/// and readers like them.
const JUNCTION: Level = 60;
const IMPLICATION: Level = 70;
const LOOSEST: Level = 80;

const NUMBERS: &Literals = &Literals::Numbers;

#[derive(Clone)]
pub struct Notation<'a> {
    pub program: &'a Program,
    pub dialect: &'static Dialect,
    /// The spelling of each version in a fact. Without an entry, a symbol is one of the program's
    /// text.
    pub versions: HashMap<Symbol, String>,
    /// The variables that some loop writes.
    varying: Rc<BTreeSet<VariableId>>,
    /// Innermost last, each with its spelling and that of its values.
    binders: Vec<(Binder, String, &'a Literals)>,
}

impl<'a> Notation<'a> {
    pub fn new(program: &'a Program, language: Language) -> Self {
        let commands = program
            .procedures
            .iter()
            .flat_map(|procedure| Command::all(&procedure.body));
        let written = commands.flat_map(|command| match &command.kind {
            CommandKind::Remember(_, block) => program.writes(block),
            _ => BTreeSet::new(),
        });
        let (dialect, varying) = (Dialect::of(language), Rc::new(written.collect()));
        Notation {
            program,
            dialect,
            versions: HashMap::new(),
            varying,
            binders: Vec::new(),
        }
    }

    pub fn variable(&self, id: VariableId) -> String {
        let variable = &self.program[id];
        match (variable.role, variable.name.find(['.', '\''])) {
            (Role::Result, Some(part)) => format!(
                "{}'Result{}",
                &variable.name[..part],
                &variable.name[part..]
            ),
            (Role::Result, None) => format!("{}'Result", variable.name),
            _ => variable.name.clone(),
        }
    }

    pub fn symbol(&self, symbol: Symbol) -> String {
        let name = self.variable(symbol.variable);
        self.versions
            .get(&symbol)
            .cloned()
            .unwrap_or_else(|| match symbol.moment {
                Moment::NOW => name,
                Moment::OLD => self.dialect.old.replace("$1", &name),
                _ if self.varying.contains(&symbol.variable) => format!("{name}'Loop_Entry"),
                _ => name,
            })
    }

    /// Brings `binder` into scope under a name that hides nothing in `scope`. Its values are spelt
    /// as the indices for which it stands.
    fn under(&self, binder: &Binder, scope: Node) -> (Self, String, &'a Literals) {
        let outer = self.binders.iter().map(|(_, name, _)| name.clone());
        let used: Vec<String> = scope
            .symbols()
            .map(|symbol| self.symbol(symbol))
            .chain(outer)
            .collect();
        let mut name = binder.split('#').next().unwrap_or_default().to_owned();
        while used.iter().any(|used| used.eq_ignore_ascii_case(&name)) {
            name.push('′');
        }
        let indexed = scope.terms().find_map(|term| {
            let TermKind::Read(array, indices) = term.kind() else {
                return None;
            };
            let place = indices
                .iter()
                .position(|index| matches!(index.kind(), TermKind::Bound(b) if b == binder))?;
            Some(
                &self.program[array.variable]
                    .ty
                    .dimensions
                    .get(place)?
                    .literals,
            )
        });
        let (mut inner, literals) = (self.clone(), indexed.unwrap_or(NUMBERS));
        inner.binders.push((binder.clone(), name.clone(), literals));
        (inner, name, literals)
    }

    fn applied(
        &self,
        head: &str,
        [open, close]: [&str; 2],
        arguments: impl IntoIterator<Item = Phrase>,
    ) -> Phrase {
        let arguments: Vec<Doc> = arguments.into_iter().map(Phrase::doc).collect();
        if arguments.is_empty() {
            return Phrase::atom(head);
        }
        Phrase::new(
            text(format!("{head}{open}"))
                .append(joined(arguments, text(", ")).nest(2))
                .append(text(close)),
            0,
        )
    }

    fn bound(&self, binder: &Binder) -> Option<&(Binder, String, &'a Literals)> {
        self.binders.iter().rfind(|(bound, ..)| bound == binder)
    }

    fn literals(&self, term: &Term) -> &'a Literals {
        match term.kind() {
            TermKind::Read(symbol, _) => &self.program[symbol.variable].ty.cell.literals,
            TermKind::Bound(binder) => self
                .bound(binder)
                .map_or(NUMBERS, |(.., literals)| literals),
            TermKind::Apply(function, _) => &self.program[*function].result.literals,
            TermKind::If(_, inner, _)
            | TermKind::Within(_, _, inner)
            | TermKind::Provided(_, _, inner) => self.literals(inner),
            _ => NUMBERS,
        }
    }
}

fn conditional<const N: usize>(parts: [(&str, Phrase); N]) -> Phrase {
    let parts = parts.map(|(word, part)| text(word).append(part.doc().nest(2)));
    Phrase::new(parenthesised(joined(parts, Doc::line())), 0)
}

fn is_boolean(literals: &Literals) -> bool {
    matches!(literals, Literals::Enumeration(names) if **names == ["False", "True"])
}
