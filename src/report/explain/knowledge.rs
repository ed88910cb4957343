//! What the generator knows of versions of variables, as assertions and conditions about the
//! variables themselves.

use super::notation::Notation;
use super::tidy::{Facts, Tidier, drop_stale, is_larger, parts, symbols};
use super::{Hypothesis, Text};
use crate::emit::layout::{Doc, fact_remark, text, type_remark};
use crate::ir::{
    Comparison, Connective, Formula, FormulaKind, Kind, Literals, Moment, Range, Symbol, Term,
    VariableId,
};
use crate::lang::Language;
use crate::source::{Sources, Span};
use crate::vc::{Condition, Fact, Names, Origin, Owner, Path, Trail, Unit, type_fact};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// Older facts than the newest so many, and facts of more nodes, are shown as an ellipsis.
const MOST_FACTS: usize = 30;
pub const MOST_NODES: usize = 600;

/// For one unit.
pub struct Knowledge<'a> {
    notation: &'a Notation<'a>,
    owner: Owner,
    passed: HashSet<(&'a Formula, Span)>,
    /// The last condition that is about each version after its variable has moved on.
    recalled: HashMap<Symbol, usize>,
    /// How many conditions have arisen when branches that mention each version last meet.
    merged: HashMap<Symbol, usize>,
    /// The older versions that go by each name, in the order of their subscripts.
    numbered: HashMap<String, Vec<Symbol>>,
}

impl<'a> Knowledge<'a> {
    pub fn new(notation: &'a Notation<'a>, unit: &'a Unit, trail: &Trail) -> Self {
        let checks = unit
            .conditions
            .iter()
            .filter(|condition| is_routine(condition.kind));
        let passed = checks
            .flat_map(|check| conjuncts(&check.goal))
            .map(|part| (part, part.span))
            .collect();
        let mut recalled = HashMap::new();
        for (place, (condition, names)) in unit.conditions.iter().zip(&trail.names).enumerate() {
            let older = symbols(&condition.goal).filter(|&symbol| holder(names, symbol).is_none());
            recalled.extend(older.map(|symbol| (symbol, place)));
        }
        let (mut merged, mut pending) = (
            HashMap::new(),
            Vec::from_iter(trail.body.iter().flat_map(|body| &body.visits)),
        );
        while let Some(visit) = pending.pop() {
            let newest = visit
                .after
                .iter()
                .flat_map(|path| path.known.newest_first().take(1));
            let joins = newest.filter(|(_, fact)| {
                fact.origin == Origin::Join && !is_larger(&fact.formula, MOST_NODES)
            });
            for symbol in joins.flat_map(|(_, fact)| symbols(&fact.formula)) {
                merged.entry(symbol).or_insert(visit.conditions.end);
            }
            pending.extend(visit.inside.iter().flat_map(|passage| &passage.visits));
        }
        Knowledge {
            notation,
            owner: unit.owner,
            passed,
            recalled,
            merged,
            numbered: HashMap::new(),
        }
    }

    /// What holds on `path`, where `done` conditions have arisen.
    pub fn assertion(&mut self, path: &Path, done: usize) -> Text {
        let program = self.notation.program;
        let known = path.known.newest_first().map(|(_, fact)| fact);
        let (recent, elided) = self.recent(known.filter(|fact| !is_check(fact)));
        let mut facts: Facts<()> = recent.into_iter().map(|(part, _)| (part, ())).collect();
        let is_current = |symbol| holder(&path.names, symbol).is_some();
        let needed = |symbol| {
            is_current(symbol) || self.recalled.get(&symbol).is_some_and(|&last| last >= done)
        };
        let tidier = Tidier {
            program,
            forgets: true,
        };
        tidier.substitute(&mut facts, &mut [], &|symbol, _| !needed(symbol));
        tidier.branches(&mut facts, &needed);
        drop_stale(&mut facts, &|symbol| {
            needed(symbol) || self.merged.get(&symbol).is_some_and(|&end| end >= done)
        });

        // A copy shares its symbol with the original, so no fact says that they are equal.
        let mut formulas: Vec<Formula> = facts.into_iter().map(|(fact, _)| fact).collect();
        let mut copies = Vec::new();
        for (variable, symbol) in path
            .names
            .entries()
            .filter(|(variable, symbol)| symbol.variable != *variable)
        {
            let whole = |symbol| Term::read(symbol, Vec::new(), Span::default());
            if holder(&path.names, symbol) != Some(variable) {
                copies.push(variable.at(Moment(0)));
                formulas.push(whole(variable.at(Moment(0))).compare(Comparison::Eq, whole(symbol)));
            }
        }
        let current = |symbol: Symbol| {
            if copies.contains(&symbol) {
                Some(symbol.variable)
            } else {
                holder(&path.names, symbol)
            }
        };
        let notation = self.spelling(formulas.iter().flat_map(symbols).collect(), current);
        let ellipsis = elided.then(|| {
            text(format!("… {}", notation.dialect.and))
                .append(Doc::line())
                .group()
        });
        Text(Doc::nil().append(ellipsis).append(notation.all(&formulas)))
    }

    /// The hypotheses and the goal, with assigned values put in as the assignment rule would.
    pub fn condition(
        &mut self,
        sources: &Sources,
        condition: &Condition,
        names: &Names,
    ) -> (Vec<Hypothesis>, Text) {
        let program = self.notation.program;
        // That an assumed assertion is defined may be needed, and follows from nothing else.
        let is_news = |fact: &&Fact| {
            !is_check(fact) || !self.passed.contains(&(&fact.formula, fact.formula.span))
        };
        let relevant = condition.facts(&condition.relevant(program));
        let (mut facts, elided) = self.recent(relevant.into_values().rev().filter(is_news));
        let mut goal = [condition.goal.clone()];
        let tidier = Tidier {
            program,
            forgets: false,
        };
        tidier.substitute(&mut facts, &mut goal, &|symbol, fact| {
            fact.origin == Origin::Defines(symbol)
        });
        let in_goal: BTreeSet<Symbol> = symbols(&goal[0]).collect();
        tidier.branches(&mut facts, &|symbol| {
            in_goal.contains(&symbol) || holder(names, symbol).is_some()
        });

        let shown: BTreeSet<Symbol> = facts
            .iter()
            .flat_map(|(fact, _)| symbols(fact))
            .chain(in_goal)
            .collect();
        let variable = |symbol: Symbol| holder(names, symbol).unwrap_or(symbol.variable);
        let mut by_age: Vec<Symbol> = shown.iter().copied().collect();
        by_age.sort_by_key(|symbol| symbol.moment);
        let newest: BTreeMap<VariableId, Symbol> = by_age
            .into_iter()
            .map(|symbol| (variable(symbol), symbol))
            .collect();
        let notation = self.spelling(shown.clone(), |symbol| {
            Some(variable(symbol)).filter(|id| newest[id] == symbol)
        });

        let stated = |formula: &Formula, why| Hypothesis {
            formula: Text(notation.formula(formula).doc()),
            why,
        };
        let typed = shown
            .into_iter()
            .filter(|symbol| self.has_telling_type(symbol.variable));
        let types =
            typed.map(|symbol| stated(&type_fact(program, symbol), type_remark(program, symbol)));
        let ellipsis = elided.then(|| Hypothesis {
            formula: Text(text("…")),
            why: "older or longer facts".to_owned(),
        });
        let from_cut_point =
            program.flowchart.is_some() && program.main.map(Owner::Procedure) != Some(self.owner);
        let facts = facts.iter().map(|(formula, fact)| {
            let origin = if from_cut_point && fact.origin == Origin::Precondition {
                Origin::Invariant
            } else {
                fact.origin
            };
            stated(
                formula,
                fact_remark(
                    program,
                    sources,
                    &Fact {
                        origin,
                        ..Fact::clone(fact)
                    },
                ),
            )
        });
        (
            types.chain(ellipsis).chain(facts).collect(),
            Text(notation.formula(&goal[0]).doc()),
        )
    }

    /// The conjuncts of the facts to show, oldest first, and whether some had to be left out.
    fn recent<'f>(&self, newest_first: impl Iterator<Item = &'f Fact>) -> (Facts<&'f Fact>, bool) {
        let all: Vec<&Fact> = newest_first.take(MOST_FACTS + 1).collect();
        let shown = Vec::from_iter(
            all.iter()
                .take(MOST_FACTS)
                .filter(|fact| !is_larger(&fact.formula, MOST_NODES)),
        );
        let split = |&fact: &&'f Fact| {
            let conjuncts = match fact.origin {
                Origin::Precondition | Origin::Invariant => vec![fact.formula.clone()],
                Origin::Join => vec![self.without_passed(&fact.formula)],
                _ => parts(&fact.formula, Connective::And),
            };
            conjuncts.into_iter().map(move |part| (part, fact))
        };
        (
            shown.iter().copied().rev().flat_map(split).collect(),
            shown.len() < all.len(),
        )
    }

    /// A disjunction in which branches met, without the routine checks that each has passed.
    fn without_passed(&self, either: &Formula) -> Formula {
        let sides = parts(either, Connective::Or);
        if sides.len() == 1 {
            return either.clone();
        }
        let side = |side: &Formula| {
            let kept = parts(side, Connective::And)
                .into_iter()
                .filter(|part| !self.passed.contains(&(part, part.span)));
            Formula::all(kept.map(|part| self.without_passed(&part)), side.span)
        };
        Formula::any(sides.iter().map(side), either.span)
    }

    /// Whether the variable's range is more than its language or its literals say.
    fn has_telling_type(&self, variable: VariableId) -> bool {
        let cell = &self.notation.program[variable].ty.cell;
        let is_whole = match &cell.literals {
            Literals::Enumeration(all) => cell.range == Range::new(0, all.len() - 1),
            Literals::Characters => cell.range == Range::new(0, 255),
            Literals::Numbers | Literals::Partial(_) => cell.range.is_unbounded(),
        };
        !is_whole && self.notation.dialect.language != Language::Sunrise
    }

    /// A symbol that is `current` goes by that variable's name, if no other has taken it. The rest
    /// are marked.
    fn spelling(
        &mut self,
        shown: BTreeSet<Symbol>,
        current: impl Fn(Symbol) -> Option<VariableId>,
    ) -> Notation<'a> {
        let (mut notation, mut taken) = (self.notation.clone(), HashSet::new());
        // In Sunrise's main command, `^x` is a constant of its own.
        let has_old = notation.dialect.is_ada()
            || notation.program.main.map(Owner::Procedure) != Some(self.owner);
        for symbol in shown {
            let name = notation.variable(current(symbol).unwrap_or(symbol.variable));
            let usual = match current(symbol) {
                Some(_) => Some(name.clone()),
                None if symbol.moment != Moment::START => None,
                None => Some(if has_old {
                    notation.dialect.old.replace("$1", &name)
                } else {
                    subscripted(&name, 0)
                }),
            };
            let spelt = usual
                .filter(|usual| taken.insert(usual.clone()))
                .unwrap_or_else(|| {
                    let versions = self.numbered.entry(name.clone()).or_default();
                    if !versions.contains(&symbol) {
                        versions.push(symbol);
                    }
                    subscripted(
                        &name,
                        1 + versions
                            .iter()
                            .take_while(|other| **other != symbol)
                            .count(),
                    )
                });
            notation.versions.insert(symbol, spelt);
        }
        notation
    }
}

pub fn subscripted(name: &str, number: usize) -> String {
    let digits = number.to_string();
    name.chars()
        .chain(
            digits
                .bytes()
                .filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0'))),
        )
        .collect()
}

/// The variable whose value `symbol` is now.
fn holder(names: &Names, symbol: Symbol) -> Option<VariableId> {
    let copy = || {
        names
            .entries()
            .find(|(_, held)| *held == symbol)
            .map(|(variable, _)| variable)
    };
    (names.get(symbol.variable) == symbol)
        .then_some(symbol.variable)
        .or_else(copy)
}

/// Once such a check is proved, it follows from the other facts. An `assert` does too, but is there
/// to be seen.
fn is_routine(kind: Kind) -> bool {
    !matches!(kind, Kind::Assertion | Kind::Abort)
}

fn is_check(fact: &Fact) -> bool {
    matches!(fact.origin, Origin::Checked(kind) if is_routine(kind))
}

/// A formula and all its conjuncts.
fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    match formula.kind() {
        FormulaKind::Connect(Connective::And, left, right) => {
            [vec![formula], conjuncts(left), conjuncts(right)].concat()
        }
        _ => vec![formula],
    }
}
