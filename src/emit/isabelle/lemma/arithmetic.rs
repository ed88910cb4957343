//! The leaves of a proof, as problems that `linarith` sees just as the planner did.
//!
//! To the planner, whatever is no sum or product is an unknown, and products are multiplied out.
//! `linarith` multiplies nothing out, not even `2 * (a + b)`, and it splits on each `abs`, `min`,
//! `max`, `nat`, `div` and `mod`. So the proof gives every such term a name, and states what each
//! product comes to. Nor does `linarith` know much of integers, so the proof states the splits that
//! it needs.

use super::script::{Closing, GUESS, Known, Script, one_line, using};
use crate::emit::isabelle::quoted;
use crate::emit::layout::{Doc, text};
use crate::ir::{
    Binary, Binder, Comparison, Connective, Formula, FormulaKind, Node, Rewrite, Term, TermKind,
    Unary,
};
use crate::planner::{Arithmetic, Table, splits, support, variable};
use num_traits::{One, Signed, Zero};
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

/// The method of `templates/isabelle/Cases.thy`.
pub const BY_CASES: &str = "linarith_cases";

/// What the claims of one leaf share. Terms are the same if they are printed alike.
#[derive(Default)]
struct Leaf {
    table: Table,
    /// What stands for each term: itself, or its name.
    unknowns: HashMap<String, Term>,
    /// What each product comes to, unless it has that form already.
    equations: HashMap<Term, Option<String>>,
}

/// What one claim needs.
#[derive(Default)]
struct Needs {
    equations: BTreeSet<String>,
    /// The names in the order in which they can be put in: products after their factors, and else
    /// the longest first.
    names: BTreeSet<(bool, Reverse<usize>, String)>,
}

impl Script<'_> {
    pub fn arithmetic(&mut self, goal: &Formula, arithmetic: &Arithmetic) -> Closing {
        let (mut leaf, mut known) = (Leaf::default(), Vec::<Known>::new());
        for given in &arithmetic.from {
            // A premise that stays is one more case, so even a plain one like `0 < 2` is proved
            // first.
            let earlier = if given.premises_follow {
                known.as_slice()
            } else {
                &[]
            };
            let fact = self.instance(&given.evidence, &mut |script, premise| {
                let (facts, claim, _) = script.walk(&mut leaf, earlier, premise);
                let needed = support(&facts, &claim)
                    .or(given.premises_follow.then(|| (0..facts.len()).collect()))?;
                let needed: Vec<Known> = needed
                    .into_iter()
                    .map(|place| earlier[place].clone())
                    .collect();
                let closing = script.linear(&mut leaf, &needed, premise);
                Some(script.have("premise", premise.clone(), closing).name)
            });
            known.push(fact);
        }
        let claim = if arithmetic.absurd {
            Formula::truth(false, goal.span)
        } else {
            goal.clone()
        };
        let closing = match arithmetic.nonlinear {
            true => Closing::By(using(
                known.iter().map(|fact| fact.name.as_str()),
                [text(GUESS)],
            )),
            false => self.linear(&mut leaf, &known, &claim),
        };
        if claim == *goal {
            return closing;
        }
        Closing::rule(text(format!(
            "FalseE [OF {}]",
            self.have("absurd", claim, closing).name
        )))
    }

    fn walk(
        &mut self,
        leaf: &mut Leaf,
        known: &[Known],
        goal: &Formula,
    ) -> (Vec<Formula>, Formula, Needs) {
        let mut walk = Walk {
            script: self,
            leaf,
            needs: Needs::default(),
        };
        (
            known
                .iter()
                .map(|fact| walk.formula(&fact.formula))
                .collect(),
            walk.formula(goal),
            walk.needs,
        )
    }

    fn linear(&mut self, leaf: &mut Leaf, known: &[Known], goal: &Formula) -> Closing {
        let (facts, claim, Needs { equations, names }) = self.walk(leaf, known, goal);
        if facts.is_empty() && !Node::from(&claim).terms().any(is_variable) {
            return Closing::By(text("by simp"));
        }
        let splits = splits(&facts, &claim);
        let method = match &splits {
            Some(splits) if suits_linarith(&facts, &claim, splits) => "by linarith".to_owned(),
            Some(_) => format!("by {BY_CASES}"),
            None => format!("by ({BY_CASES} | arith)"),
        };
        let state = |split| {
            self.have("whole", split, Closing::By(text("by linarith")))
                .name
        };
        let more: Vec<String> = equations
            .into_iter()
            .chain(splits.into_iter().flatten().map(state))
            .collect();
        let named = names
            .into_iter()
            .map(|(.., name)| text(format!("unfolding {name}_def [symmetric]")));
        let cited = known
            .iter()
            .map(|fact| &fact.name)
            .chain(&more)
            .map(String::as_str);
        Closing::By(using(cited, named.chain([text(method)])))
    }
}

/// `linarith` solves a problem for each combination of cases. And it knows nothing of `True` and
/// `False`, but for the goal `False`.
fn suits_linarith(facts: &[Formula], goal: &Formula, splits: &[Formula]) -> bool {
    const MOST_FORKS: usize = 2;
    let goal = Some(goal).filter(|goal| *goal.kind() != FormulaKind::Truth(false));
    let formulas = facts.iter().chain(splits).map(|fact| (fact, true));
    let mut forks = 0;
    for (formula, is_given) in formulas.chain(goal.map(|goal| (goal, false))) {
        for node in Node::from(formula).descendants() {
            let Node::Formula(part) = node else { continue };
            forks += usize::from(match part.kind() {
                FormulaKind::Truth(_) => return false,
                FormulaKind::Connect(Connective::And | Connective::StrictAnd, ..) => !is_given,
                FormulaKind::Compare(Comparison::Ne, ..) => is_given,
                FormulaKind::Compare(Comparison::Eq, ..) => !is_given,
                FormulaKind::Compare(..) => false,
                _ => true,
            });
        }
    }
    forks <= MOST_FORKS
}

/// Finds what a claim needs, and adds the steps for what is new. Its result has names in place of
/// all but products.
struct Walk<'w, 'a> {
    script: &'w mut Script<'a>,
    leaf: &'w mut Leaf,
    needs: Needs,
}

impl Rewrite for Walk<'_, '_> {
    fn term(&mut self, term: &Term) -> Term {
        if is_sum(term) {
            return term.rewrite_parts(self);
        }
        let product = self.factors(term);
        if is_product(term) && !is_multiple(&product) {
            self.expand(&product);
        }
        product
    }
}

impl Walk<'_, '_> {
    fn factors(&mut self, term: &Term) -> Term {
        // `- 3` is printed alike as a negation and as a number, and only a number makes a multiple.
        if let TermKind::Unary(Unary::Negate, inner) = term.kind()
            && let Some(value) = inner.as_number().filter(|value| value.is_positive())
        {
            return Term::number(-value, term.span);
        }
        match is_sum(term) || is_product(term) {
            true => term.rewrite_parts(&mut |part: &Term| Some(self.factors(part))),
            false => self.unknown(term, false),
        }
    }

    /// Relates `product` to a sum of multiples of unknowns.
    fn expand(&mut self, product: &Term) {
        let polynomial = self.leaf.table.polynomial(product);
        let mut sum: Option<Term> = None;
        let mut parts: Vec<_> = polynomial.terms().collect();
        parts.sort_by_key(|(atoms, _)| Reverse(atoms.len()));
        for (atoms, coefficient) in parts {
            let factors = atoms
                .iter()
                .map(|&atom| self.leaf.table.atoms[atom].clone());
            let monomial = factors.reduce(|left, right| left.binary(Binary::Multiply, right));
            monomial
                .iter()
                .filter(|term| is_product(term))
                .for_each(|term| drop(self.unknown(term, true)));
            let scale = if sum.is_some() {
                coefficient.abs()
            } else {
                coefficient.clone()
            };
            let part = match monomial {
                Some(monomial) if scale.is_one() => monomial,
                Some(monomial) => {
                    Term::number(scale, product.span).binary(Binary::Multiply, monomial)
                }
                None => Term::number(scale, product.span),
            };
            let sign = if coefficient.is_negative() {
                Binary::Subtract
            } else {
                Binary::Add
            };
            sum = Some(sum.map_or(part.clone(), |sum| sum.binary(sign, part)));
        }
        let sum = sum.unwrap_or_else(|| Term::number(0, product.span));
        let equation = self.leaf.equations.entry(product.clone()).or_insert_with(|| {
            let mut parts = Node::from(product).terms();
            let powers = parts.any(
                |part| matches!(part.kind(), TermKind::Binary(Binary::Power, base, _) if base.as_number().is_none()),
            );
            let proof =
                format!("by (simp add: algebra_simps{}; algebra)", if powers { " eval_nat_numeral" } else { "" });
            let equation = (sum != *product).then(|| product.clone().compare(Comparison::Eq, sum))?;
            Some(self.script.have("ring", equation, Closing::By(text(proof))).name)
        });
        if let Some(equation) = equation.clone() {
            self.needs.equations.insert(equation);
            self.unknown(product, true);
        }
    }

    fn unknown(&mut self, term: &Term, is_product: bool) -> Term {
        let spelling = one_line(&self.script.notation.term(term).doc());
        let (length, script) = (spelling.len(), &mut *self.script);
        let is_plain = Node::from(term)
            .terms()
            .all(|part| is_sum(part) || is_variable(part));
        let unknown = self.leaf.unknowns.entry(spelling).or_insert_with(|| {
            if is_plain {
                return term.clone();
            }
            let binder = Binder::from(format!("t#t{}", script.notation.names.depth()));
            let (name, unknown) = (script.notation.names.bind(&binder), variable(&binder));
            let equation = script
                .notation
                .formula(&unknown.clone().compare(Comparison::Eq, term.clone()));
            let step: Doc = text(format!("define {name} :: int where ")).append(quoted(equation));
            script.steps.push(step);
            unknown
        });
        if let (false, TermKind::Bound(binder)) = (is_plain, unknown.kind()) {
            self.needs.names.insert((
                is_product,
                Reverse(length),
                script.notation.names.binder(binder).to_owned(),
            ));
        }
        unknown.clone()
    }
}

fn is_sum(term: &Term) -> bool {
    use TermKind::{Binary as Two, Number, Unary as One};
    matches!(
        term.kind(),
        Number(_) | One(Unary::Negate, _) | Two(Binary::Add | Binary::Subtract, ..)
    )
}

fn is_product(term: &Term) -> bool {
    match term.kind() {
        TermKind::Binary(Binary::Power, _, exponent) => {
            exponent.as_number().is_some_and(|n| !n.is_negative())
        }
        other => matches!(other, TermKind::Binary(Binary::Multiply, ..)),
    }
}

fn is_variable(term: &Term) -> bool {
    matches!(
        term.kind(),
        TermKind::Read(..) | TermKind::Bound(_) | TermKind::Apply(..)
    )
}

/// Whether it is a numeral times an unknown, in either order.
fn is_multiple(term: &Term) -> bool {
    let TermKind::Binary(Binary::Multiply, left, right) = term.kind() else {
        return false;
    };
    let scales = |scale: &Term, unknown| {
        scale.as_number().is_some_and(|n| !n.is_zero()) && is_variable(unknown)
    };
    scales(left, right) || scales(right, left)
}
