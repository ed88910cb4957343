//! Terms and formulas.

use super::Lowering;
use super::grammar::{Pair, Rule};
use crate::ir::{
    Binary, Binder, Comparison, Connective, Formula, FormulaKind, Moment, Quantifier, Term,
    TermKind, Unary,
};
use crate::lang::shared::tree::{first, last, only, parts};
use crate::lang::shared::{number, suggesting};
use crate::source::{Diagnostic, Span};
use pest::pratt_parser::{Assoc, Op, PrattParser};
use std::sync::LazyLock;

/// Only annotations and the values of ghosts may read ghosts, or use the operators of assertions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Code,
    Annotation,
}

/// Loosest first.
static OPERATORS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let (left, right) = (
        |rule| Op::infix(rule, Assoc::Left),
        |rule| Op::infix(rule, Assoc::Right),
    );
    PrattParser::new()
        .op(left(Rule::iff))
        .op(right(Rule::implies))
        .op(right(Rule::or) | right(Rule::strict_or) | right(Rule::pasted_or))
        .op(right(Rule::and) | right(Rule::strict_and) | right(Rule::pasted_and))
        .op(left(Rule::plus) | left(Rule::minus))
        .op(left(Rule::times) | left(Rule::divide) | left(Rule::modulo))
});

impl Lowering<'_> {
    pub fn term(&mut self, pair: &Pair, place: Place) -> Term {
        let span = self.text.span(pair);
        match pair.as_rule() {
            Rule::term => OPERATORS
                .map_primary(|factor| self.term(&factor, place))
                .map_infix(|left, sign, right| {
                    let span = left.span.to(right.span);
                    left.binary(operator(sign.as_rule()), right).placed(span)
                })
                .parse(pair.clone().into_inner()),
            Rule::negated => {
                let inner = self.term(&first(pair), place);
                match inner.as_number() {
                    Some(value) => Term::number(-value, span),
                    None => Term::new(TermKind::Unary(Unary::Negate, inner), span),
                }
            }
            Rule::number => self.number(pair.as_str(), span),
            Rule::name | Rule::ghost => self.read(pair.as_str(), span, place),
            _ => self.term(&first(pair), place).placed(span),
        }
    }

    fn number(&mut self, literal: &str, span: Span) -> Term {
        let mut based = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter();
        let based = based.find_map(|(prefix, radix)| Some((literal.strip_prefix(prefix)?, radix)));
        let (digits, radix) = based.unwrap_or((literal, 10));
        Term::number(
            number(digits, radix, span)
                .map_err(|error| self.diagnostics.push(*error))
                .unwrap_or_default(),
            span,
        )
    }

    fn read(&mut self, name: &str, span: Span, place: Place) -> Term {
        if self.binders.iter().any(|binder| **binder == *name) {
            return Term::bound(name.into(), span);
        }
        if let Some((_, quantifier)) = self.ended.iter().rfind(|(binder, _)| **binder == *name) {
            let warning = Diagnostic::warning(
                "scope",
                span,
                format!("this `{name}` is not the quantified one"),
            )
            .with_related(*quantifier, "this quantifier ends at the arrow")
            .with_help("to take the arrow in, put the quantifier's body in brackets");
            self.diagnostics.push(warning);
        }
        if name.starts_with('$') && place == Place::Code {
            let error = Diagnostic::error(
                "ghost",
                span,
                format!("the program reads the ghost `{name}`"),
            );
            self.diagnostics.push(
                error.with_help(
                    "only assertions, invariants, variants and other ghosts may read it",
                ),
            );
        }
        let Some(variable) = self.variables.get(name) else {
            let error = Diagnostic::error(
                "name",
                span,
                format!("`{name}` is not in `vars`, and is never assigned"),
            );
            self.diagnostics.push(suggesting(
                error,
                name,
                self.variables.keys().map(String::as_str),
            ));
            return Term::number(0, span);
        };
        Term::read(variable.at(Moment::NOW), Vec::new(), span)
    }

    pub fn formula(&mut self, pair: &Pair, place: Place) -> Formula {
        let span = self.text.span(pair);
        if place == Place::Code {
            pair.clone()
                .into_inner()
                .for_each(|part| self.refuse_in_test(&part));
        }
        let kind = match pair.as_rule() {
            Rule::formula | Rule::junction => return self.chain(pair, place),
            Rule::quantified => return self.quantified(pair, place),
            Rule::TRUE | Rule::FALSE => FormulaKind::Truth(pair.as_rule() == Rule::TRUE),
            Rule::negation => FormulaKind::Not(self.formula(&last(pair), place)),
            Rule::comparison => {
                let how = pair
                    .clone()
                    .into_inner()
                    .find_map(|part| comparison(part.as_rule()));
                let (left, right) = (
                    self.term(&first(pair), place),
                    self.term(&last(pair), place),
                );
                FormulaKind::Compare(how.unwrap_or(Comparison::Eq), left, right)
            }
            _ => return self.formula(&first(pair), place).placed(span),
        };
        Formula::new(kind, span)
    }

    fn chain(&mut self, chain: &Pair, place: Place) -> Formula {
        let outer = self.ended.len();
        let whole = OPERATORS
            .map_primary(|operand| {
                let lowered = self.formula(&operand, place);
                if operand.as_rule() == Rule::junction {
                    self.end_quantifiers(operand);
                }
                lowered
            })
            .map_infix(|left, sign, right| {
                let span = left.span.to(right.span);
                left.connect(connective(sign.as_rule(), place), right)
                    .placed(span)
            })
            .parse(chain.clone().into_inner());
        self.ended.truncate(outer);
        whole
    }

    /// Notes the quantifiers that reach to the end of `junction`.
    fn end_quantifiers(&mut self, junction: Pair) {
        let open = |pair: &Pair| {
            matches!(
                pair.as_rule(),
                Rule::junction | Rule::literal | Rule::negation | Rule::quantified
            )
        };
        for pair in std::iter::successors(Some(junction), |pair| Some(last(pair)).filter(open)) {
            self.ended.extend(
                parts(&pair, Rule::name).map(|name| (name.as_str().into(), self.text.span(&name))),
            );
        }
    }

    fn quantified(&mut self, pair: &Pair, place: Place) -> Formula {
        let quantifier = if first(pair).as_rule() == Rule::FORALL {
            Quantifier::All
        } else {
            Quantifier::Exists
        };
        let (outer, span) = (self.binders.len(), self.text.span(pair));
        self.binders
            .extend(parts(pair, Rule::name).map(|name| Binder::from(name.as_str())));
        let body = self.formula(&only(pair, Rule::junction), place);
        let bind =
            |body, binder| Formula::new(FormulaKind::Unbounded(quantifier, binder, body), span);
        self.binders.drain(outer..).rev().fold(body, bind)
    }

    fn refuse_in_test(&mut self, sign: &Pair) {
        let instead = match sign.as_rule() {
            Rule::and => "; a test has `&&`",
            Rule::or => "; a test has `||`",
            Rule::not => "; a test has `!`",
            Rule::implies | Rule::iff | Rule::FORALL | Rule::EXISTS => "",
            _ => return,
        };
        self.error(
            "syntax",
            sign,
            format!("`{}` belongs in assertions{instead}", sign.as_str()),
        );
    }
}

fn operator(sign: Rule) -> Binary {
    match sign {
        Rule::plus => Binary::Add,
        Rule::minus => Binary::Subtract,
        Rule::times => Binary::Multiply,
        Rule::divide => Binary::Div,
        _ => Binary::Mod,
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

fn connective(sign: Rule, place: Place) -> Connective {
    match (sign, place) {
        (Rule::strict_and, _) | (Rule::pasted_and, Place::Code) => Connective::StrictAnd,
        (Rule::strict_or, _) | (Rule::pasted_or, Place::Code) => Connective::StrictOr,
        (Rule::and | Rule::pasted_and, _) => Connective::And,
        (Rule::or | Rule::pasted_or, _) => Connective::Or,
        (Rule::implies, _) => Connective::Implies,
        _ => Connective::Iff,
    }
}
