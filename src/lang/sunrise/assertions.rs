//! Tests and assertions.

use super::Lowering;
use super::grammar::{Pair, Rule};
use super::scope::{Place, spelling};
use crate::ir::{Binder, Comparison, Connective, Formula, FormulaKind, Quantifier, Term};
use crate::lang::shared::tree::{first, last, only, parts};
use crate::source::Span;
use pest::pratt_parser::{Assoc, Op, PrattParser};
use std::collections::BTreeSet;
use std::sync::LazyLock;

/// The test of a conditional is written out twice, so one inside another doubles the formula's
/// size.
const MOST_NESTED_TESTS: u32 = 8;

/// Loosest first.
static CONNECTIVES: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let right = |rule| Op::infix(rule, Assoc::Right);
    PrattParser::new()
        .op(right(Rule::iff))
        .op(right(Rule::implies))
        .op(right(Rule::or))
        .op(right(Rule::and))
});

impl Lowering<'_> {
    /// The conjuncts of the assertion in `clause`.
    pub fn clauses(&mut self, clause: &Pair, place: Place) -> Vec<Formula> {
        self.assertion(&only(clause, Rule::assertion), place)
            .into_clauses()
    }

    pub fn assertion(&mut self, pair: &Pair, place: Place) -> Formula {
        let span = self.text.span(pair);
        if place == Place::Code && matches!(pair.as_rule(), Rule::quantified | Rule::closure) {
            self.error(
                "syntax",
                &first(pair),
                "a test cannot hold a quantifier",
                "quantifiers belong in assertions",
            );
            return Formula::truth(true, span);
        }
        let lowered = match pair.as_rule() {
            Rule::assertion => CONNECTIVES
                .map_primary(|literal| self.assertion(&literal, place))
                .map_infix(|left, sign, right| {
                    let span = left.span.to(right.span);
                    left.connect(connective(sign.as_rule()), right).placed(span)
                })
                .parse(pair.clone().into_inner()),
            Rule::TRUE | Rule::FALSE => Formula::truth(pair.as_rule() == Rule::TRUE, span),
            Rule::negation => {
                Formula::new(FormulaKind::Not(self.assertion(&first(pair), place)), span)
            }
            Rule::comparison => {
                let how = pair
                    .clone()
                    .into_inner()
                    .find_map(|part| comparison(part.as_rule()));
                self.term(&first(pair), place)
                    .compare(how.unwrap_or(Comparison::Eq), self.term(&last(pair), place))
            }
            Rule::ordering => {
                let [left, right] = [first(pair), last(pair)].map(|list| {
                    Vec::from_iter(parts(&list, Rule::term).map(|term| self.term(&term, place)))
                });
                precedes(&left, &right, span)
            }
            Rule::quantified => self.quantified(pair, place),
            Rule::closure => self.closure(pair, place),
            Rule::bracketed if parts(pair, Rule::BAR).next().is_some() => {
                self.conditional(pair, place)
            }
            _ => self.assertion(&first(pair), place),
        };
        lowered.placed(span)
    }

    fn quantified(&mut self, pair: &Pair, place: Place) -> Formula {
        let quantifier = if first(pair).as_rule() == Rule::all {
            Quantifier::All
        } else {
            Quantifier::Exists
        };
        let names = pair
            .clone()
            .into_inner()
            .filter(|part| matches!(part.as_rule(), Rule::name | Rule::logical));
        let outer = self.binders.len();
        self.binders
            .extend(names.map(|name| Binder::from(spelling(&name))));
        let body = self.assertion(&last(pair), place);
        over_naturals(quantifier, self.binders.drain(outer..), body)
    }

    /// `close` binds every free variable, also one that an outer quantifier binds.
    fn closure(&mut self, pair: &Pair, place: Place) -> Formula {
        let (binders, closed) = (
            std::mem::take(&mut self.binders),
            self.closed.replace(BTreeSet::new()),
        );
        let body = self.assertion(&last(pair), place);
        self.binders = binders;
        let free = std::mem::replace(&mut self.closed, closed).unwrap_or_default();
        over_naturals(Quantifier::All, free.into_iter(), body)
    }

    /// `(test => yes | no)`. The strict conjunction keeps it one clause.
    fn conditional(&mut self, pair: &Pair, place: Place) -> Formula {
        if self.tests == MOST_NESTED_TESTS {
            let help = format!(
                "at most {MOST_NESTED_TESTS} conditionals may each stand in the test of the next"
            );
            self.error("limit", pair, "this is nested too deeply", help);
            return Formula::truth(true, self.text.span(pair));
        }
        self.tests += 1;
        let head = self.assertion(&first(pair), place);
        self.tests -= 1;
        let rest: Vec<_> = parts(pair, Rule::assertion)
            .skip(1)
            .map(|part| self.assertion(&part, place))
            .collect();
        let (test, yes, no) = match (head.kind(), rest.as_slice()) {
            (_, [yes, no]) => (&head, yes, no),
            (FormulaKind::Connect(Connective::Implies, test, yes), [no]) => (test, yes, no),
            _ => {
                let help = "a conditional reads `(a => b | c)`, and a disjunction `a \\/ b`";
                self.error(
                    "syntax",
                    &only(pair, Rule::BAR),
                    "this `|` has no `=>` before it",
                    help,
                );
                return head;
            }
        };
        test.clone()
            .implies(yes.clone())
            .connect(Connective::StrictAnd, test.negated().implies(no.clone()))
    }
}

/// `body`, for all or for some natural numbers.
pub fn over_naturals(
    quantifier: Quantifier,
    binders: impl DoubleEndedIterator<Item = Binder>,
    body: Formula,
) -> Formula {
    let span = body.span;
    binders.rev().fold(body, |body, binder| {
        let natural =
            Term::number(0, span).compare(Comparison::Le, Term::bound(binder.clone(), span));
        let guarded = if quantifier == Quantifier::All {
            natural.implies(body)
        } else {
            natural.and(body)
        };
        Formula::new(FormulaKind::Unbounded(quantifier, binder, guarded), span)
    })
}

/// The lexicographic order, in which a list comes before those that it starts.
fn precedes(left: &[Term], right: &[Term], span: Span) -> Formula {
    let shorter = left.len() < right.len();
    let mut pairs = left
        .iter()
        .zip(right)
        .rev()
        .map(|(a, b)| |how| a.clone().compare(how, b.clone()));
    let Some(innermost) = pairs.next() else {
        return Formula::truth(shorter, span);
    };
    let innermost = innermost(if shorter {
        Comparison::Le
    } else {
        Comparison::Lt
    });
    pairs.fold(innermost, |rest, compared| {
        compared(Comparison::Lt).or(compared(Comparison::Eq).and(rest))
    })
}

fn connective(sign: Rule) -> Connective {
    match sign {
        Rule::and => Connective::And,
        Rule::or => Connective::Or,
        Rule::implies => Connective::Implies,
        _ => Connective::Iff,
    }
}

fn comparison(sign: Rule) -> Option<Comparison> {
    Some(match sign {
        Rule::equal => Comparison::Eq,
        Rule::unequal => Comparison::Ne,
        Rule::less => Comparison::Lt,
        Rule::at_most => Comparison::Le,
        Rule::greater => Comparison::Gt,
        Rule::at_least => Comparison::Ge,
        _ => return None,
    })
}
