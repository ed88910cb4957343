//! What is known of an atom because of what it is: congruence, conditionals and logic functions.

use super::{Claim, Means, Problem, Support};
use crate::ir::{
    Argument, Binary, Binder, Comparison, Formula, FunctionId, Node, Program, Rewrite, Symbol,
    Term, TermKind,
};
use crate::planner::laws::LAWS;
use crate::planner::linear::{Atom, Ground, Polynomial};
use crate::planner::logic::{not, variable};
use crate::planner::properties::whole;
use crate::planner::{Evidence, Move, Property, Source, whole_variable};

/// The library's lemmas for congruence take up to this many arguments.
const MOST_DIFFERENCES: usize = 4;

/// The function that an atom applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Head {
    Read(Symbol),
    Apply(FunctionId),
    /// By its place in [`Binary`].
    Operator(u8),
}

#[derive(Clone)]
pub struct Description {
    pub head: Option<Head>,
    pub arguments: Vec<Polynomial>,
    pub age: u8,
    /// How many rounds have had their say on it.
    rounds: u8,
}

/// The function that `term` applies, and its integer arguments.
pub fn application(term: &Term) -> Option<(Head, Vec<&Term>)> {
    match term.kind() {
        TermKind::Read(symbol, indices) if !indices.is_empty() => {
            Some((Head::Read(*symbol), indices.iter().collect()))
        }
        TermKind::Apply(function, arguments) => {
            let scalars = arguments
                .iter()
                .filter(|argument| argument.binders.is_empty());
            Some((
                Head::Apply(*function),
                scalars.map(|argument| &argument.cell).collect(),
            ))
        }
        TermKind::Binary(
            Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Min | Binary::Max,
            ..,
        ) => None,
        TermKind::Binary(operator, left, right) => {
            Some((Head::Operator(*operator as u8), vec![left, right]))
        }
        _ => None,
    }
}

/// `term` with other integer arguments.
fn applied_to(term: &Term, arguments: Vec<Term>) -> Term {
    let kind = match (term.kind(), arguments.as_slice()) {
        (TermKind::Read(symbol, _), _) => TermKind::Read(*symbol, arguments),
        (TermKind::Binary(operator, ..), [left, right]) => {
            TermKind::Binary(*operator, left.clone(), right.clone())
        }
        (TermKind::Apply(function, old), _) => {
            let mut new = old.clone();
            let scalars = new
                .iter_mut()
                .filter(|argument| argument.binders.is_empty());
            scalars
                .zip(arguments)
                .for_each(|(argument, cell)| argument.cell = cell);
            TermKind::Apply(*function, new)
        }
        _ => return term.clone(),
    };
    Term::new(kind, term.span)
}

/// Spells each whole array in one way, as the prover's text does.
struct WholeArrays<'a>(&'a Program);

impl Rewrite for WholeArrays<'_> {
    fn term(&mut self, term: &Term) -> Term {
        let term = term.rewrite_parts(self);
        let TermKind::Apply(function, arguments) = term.kind() else {
            return term;
        };
        let spelled = |argument: &Argument| {
            whole_variable(argument).map_or(argument.clone(), |array| whole(self.0, array))
        };
        Term::new(
            TermKind::Apply(*function, arguments.iter().map(spelled).collect()),
            term.span,
        )
    }
}

impl Problem<'_> {
    /// The arguments that first appear in `formula` get this `age`.
    pub fn translate(&mut self, formula: &Formula, age: u8) -> Ground {
        let spelled = self.spelled(formula);
        let ground = self.table.ground(&spelled, true);
        if self.means == Means::Blasting {
            self.note_inner_atoms(&spelled);
        }
        self.describe(age);
        ground
    }

    pub(super) fn spelled(&self, formula: &Formula) -> Formula {
        if self.program.functions.is_empty() {
            return formula.clone();
        }
        WholeArrays(self.program).formula(formula)
    }

    /// Describes the atoms that are new.
    pub(super) fn describe(&mut self, age: u8) {
        while let Some(term) = self.table.atoms.get(self.descriptions.len()).cloned() {
            let (head, arguments) = application(&term).unzip();
            let arguments: Vec<Polynomial> = arguments
                .iter()
                .flatten()
                .map(|term| self.table.polynomial(term))
                .collect();
            let ages = arguments
                .iter()
                .map(|argument| *self.ages.entry(argument.clone()).or_insert(age));
            let age = ages.max().unwrap_or(age);
            self.descriptions.push(Description {
                head,
                arguments,
                age,
                rounds: 0,
            });
        }
    }

    /// Adds what `round` says of `atom`.
    pub(super) fn explain(&mut self, atom: Atom, round: u8) {
        if self.descriptions[atom].rounds > round {
            return;
        }
        self.descriptions[atom].rounds = round + 1;
        let (term, age) = (self.table.atoms[atom].clone(), self.descriptions[atom].age);
        match term.kind() {
            TermKind::If(test, yes, no) => {
                let is = |branch: &Term| term.clone().compare(Comparison::Eq, branch.clone());
                let formula = test.clone().and(is(yes)).or(not(test.clone()).and(is(no)));
                self.cite(
                    Source::Conditional(test.clone()),
                    scalars([yes, no]),
                    age,
                    |_| Some(formula),
                );
            }
            TermKind::Apply(function, arguments) => {
                self.property(*function, Property::Range, arguments.clone(), age);
                for other in (0..atom).filter(|_| round > 0) {
                    self.same_cells(other, atom);
                }
                if age <= round && self.unfoldable.contains(function) {
                    // A recursion on constants is followed to its end sooner.
                    let constant = self.descriptions[atom]
                        .arguments
                        .iter()
                        .all(|a| a.as_constant().is_some());
                    let deeper = if constant && round > 1 && self.descriptions.len() < 200 {
                        age
                    } else {
                        age + 1
                    };
                    self.property(*function, Property::Unfold, arguments.clone(), deeper);
                }
            }
            _ => {
                self.explain_operator(atom, round);
                if self.means == Means::WordLaws {
                    self.explain_word(atom);
                }
            }
        }
    }

    pub(super) fn law<const N: usize>(&mut self, name: &'static str, values: [&Term; N], age: u8) {
        debug_assert!(LAWS.contains_key(name), "no law is called {name}");
        self.cite(Source::Law(name), scalars(values), age, |_| {
            Some(LAWS.get(name)?.at(&values.map(Term::clone)))
        });
    }

    /// The openings that introduce the variables of `node`, unless no case has them all.
    pub(super) fn support_of(&self, node: Node, mut support: Support) -> Option<Support> {
        for term in node.terms() {
            if let TermKind::Bound(binder) = term.kind() {
                support.extend(self.births.get(binder).into_iter().flatten());
            }
        }
        let clash = support
            .iter()
            .any(|&(choice, side)| side == Some(false) && support.contains(&(choice, Some(true))));
        (!clash).then_some(support)
    }

    /// Adds an instance of a lemma, once.
    fn cite(
        &mut self,
        source: Source,
        values: Vec<Argument>,
        age: u8,
        state: impl FnOnce(&Program) -> Option<Formula>,
    ) {
        let evidence = Evidence {
            source,
            path: values.into_iter().map(Move::At).collect(),
        };
        if !self.cited.insert(evidence.clone()) {
            return;
        }
        let Some(formula) = state(self.program) else {
            return;
        };
        if let Some(support) = self.support_of((&formula).into(), Support::new()) {
            self.absorb(Claim {
                support,
                age,
                distance: age + 1,
                ..Claim::new(formula, evidence)
            });
        }
    }

    fn property(
        &mut self,
        function: FunctionId,
        property: Property,
        arguments: Vec<Argument>,
        age: u8,
    ) {
        self.cite(
            Source::Function(function, property),
            arguments.clone(),
            age,
            |program| {
                let lemma = property.of(program, function)?;
                let values: Vec<(Symbol, Argument)> =
                    lemma.parameters.iter().copied().zip(arguments).collect();
                Some(lemma.implication().substituted(&values))
            },
        );
    }

    pub(super) fn congruence(&mut self, one: Atom, other: Atom) {
        let [first, second] = [one, other].map(|atom| &self.descriptions[atom]);
        let age = first.age.max(second.age);
        let [one, other] = [one, other].map(|atom| self.table.atoms[atom].clone());
        let (Some((_, these)), Some((_, those))) = (application(&one), application(&other)) else {
            return;
        };
        if applied_to(&one, those.iter().copied().cloned().collect()) != other {
            return;
        }
        let (mut binders, mut values, mut shared) = (Vec::new(), Vec::new(), Vec::new());
        for (this, that) in these.into_iter().zip(those) {
            shared.push(this.clone());
            if this != that {
                let binder = Binder::from(format!("x{}", "'".repeat(binders.len())));
                shared.splice(shared.len() - 1.., [variable(&binder)]);
                binders.push(binder);
                values.extend([this, that]);
            }
        }
        if binders.len() <= MOST_DIFFERENCES {
            let equal = |a: &Term, b: &Term| a.clone().compare(Comparison::Eq, b.clone());
            let formula = values.rchunks(2).fold(equal(&one, &other), |rest, pair| {
                equal(pair[0], pair[1]).implies(rest)
            });
            let function = Argument {
                binders,
                cell: applied_to(&one, shared),
            };
            self.cite(Source::Congruence(function), scalars(values), age, |_| {
                Some(formula)
            });
        }
    }

    /// A logic function has one value for arrays that have the same cells.
    fn same_cells(&mut self, one: Atom, other: Atom) {
        let age = self.descriptions[one].age.max(self.descriptions[other].age);
        let [one, other] = [one, other].map(|atom| self.table.atoms[atom].clone());
        let (TermKind::Apply(function, these), TermKind::Apply(same, those)) =
            (one.kind(), other.kind())
        else {
            return;
        };
        let pairs = these.iter().zip(those);
        if function == same
            && age == 0
            && pairs
                .clone()
                .any(|(this, that)| !this.binders.is_empty() && this != that)
        {
            let arguments = pairs.flat_map(|(this, that)| {
                [Some(this), Some(that).filter(|a| !a.binders.is_empty())]
            });
            self.property(
                *function,
                Property::Equal,
                arguments.flatten().cloned().collect(),
                1,
            );
        }
    }
}

fn scalars<'t>(values: impl IntoIterator<Item = &'t Term>) -> Vec<Argument> {
    values.into_iter().cloned().map(Argument::scalar).collect()
}
