//! The statements of `coq/Automation/Laws.v` and `coq/Words/WordLaws.v`, read from those files so
//! that the two cannot differ.

use super::logic::variable;
use crate::ir::{Binary, Binder, Comparison, Connective, Formula, Term, TermKind, Unary};
use crate::source::Span;
use std::collections::BTreeMap;
use std::sync::LazyLock;

const SOURCE: &str = include_str!("../../coq/Automation/Laws.v");
const WORD_SOURCE: &str = include_str!("../../coq/Words/WordLaws.v");

pub struct Law {
    parameters: Vec<Binder>,
    statement: Formula,
    /// Whether it is one of `WordLaws.v`.
    pub about_words: bool,
}

impl Law {
    pub fn at(&self, values: &[Term]) -> Formula {
        let values: Vec<_> = self
            .parameters
            .iter()
            .cloned()
            .zip(values.iter().cloned())
            .collect();
        self.statement.instantiated(&values)
    }
}

pub static LAWS: LazyLock<BTreeMap<&'static str, Law>> = LazyLock::new(|| {
    let read = |source: &'static str, about_words| {
        let lemmas = source.split("\nLemma ").skip(1);
        lemmas.filter_map(move |text| lemma(text, about_words))
    };
    read(SOURCE, false).chain(read(WORD_SOURCE, true)).collect()
});

/// Reads `name a b : statement.`
fn lemma(text: &'static str, about_words: bool) -> Option<(&'static str, Law)> {
    let (head, rest) = text.split_once(':')?;
    let spaced = rest
        .split_once(".\n")?
        .0
        .replace('(', " ( ")
        .replace(')', " ) ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let mut names = head.split_whitespace();
    Some((
        names.next()?,
        Law {
            parameters: names.map(Binder::from).collect(),
            statement: formula(&words)?,
            about_words,
        },
    ))
}

/// The places of `words` that stand outside all parentheses.
fn outermost<'w>(words: &'w [&str]) -> impl Iterator<Item = usize> + 'w {
    let mut depth = 0;
    (0..words.len()).filter(move |&place| {
        let outside = depth == 0;
        depth += i32::from(words[place] == "(") - i32::from(words[place] == ")");
        outside
    })
}

fn formula(words: &[&str]) -> Option<Formula> {
    for (symbol, how) in [
        ("->", Connective::Implies),
        ("\\/", Connective::Or),
        ("/\\", Connective::And),
    ] {
        if let Some(at) = outermost(words).find(|&place| words[place] == symbol) {
            return Some(formula(&words[..at])?.connect(how, formula(&words[at + 1..])?));
        }
    }
    let comparison = |place: usize| match words[place] {
        "=" => Some((place, Comparison::Eq)),
        "<>" => Some((place, Comparison::Ne)),
        "<" => Some((place, Comparison::Lt)),
        "<=" => Some((place, Comparison::Le)),
        _ => None,
    };
    match (
        outermost(words)
            .filter_map(comparison)
            .collect::<Vec<_>>()
            .as_slice(),
        words,
    ) {
        (&[(at, how)], _) => Some(term(&words[..at])?.compare(how, term(&words[at + 1..])?)),
        (&[(first, _), (second, _)], _) => {
            Some(formula(&words[..second])?.and(formula(&words[first + 1..])?))
        }
        (_, ["(", inner @ .., ")"]) => formula(inner),
        _ => None,
    }
}

fn term(words: &[&str]) -> Option<Term> {
    use Binary::*;
    const LEVELS: [&[(&str, Binary)]; 3] = [
        &[("+", Add), ("-", Subtract)],
        &[("*", Multiply), ("/", Div), ("mod", Mod)],
        &[("^", Power)],
    ];
    const FUNCTIONS: [(&str, Binary); 7] = [
        ("Z.quot", Quot),
        ("Z.rem", Rem),
        ("Z.min", Min),
        ("Z.max", Max),
        ("Z.land", BitAnd),
        ("Z.lor", BitOr),
        ("Z.lxor", BitXor),
    ];
    let find = |table: &[(&str, Binary)], word: &str| {
        table
            .iter()
            .find(|entry| entry.0 == word)
            .map(|entry| entry.1)
    };
    for level in LEVELS {
        if let Some((at, operator)) = outermost(words)
            .filter_map(|at| Some((at, find(level, words[at])?)))
            .last()
        {
            return Some(term(&words[..at])?.binary(operator, term(&words[at + 1..])?));
        }
    }
    match words {
        [word] => Some(word.parse::<u8>().map_or(variable(&(*word).into()), |n| {
            Term::number(n, Span::default())
        })),
        ["(", inner @ .., ")"] => term(inner),
        ["Z.abs", inner @ ..] => Some(Term::new(
            TermKind::Unary(Unary::Abs, term(inner)?),
            Span::default(),
        )),
        [name, arguments @ ..] => {
            let (left, right) = arguments.split_at(outermost(arguments).nth(1)?);
            Some(term(left)?.binary(find(&FUNCTIONS, name)?, term(right)?))
        }
        [] => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::FormulaKind;
    use num_bigint::BigInt;

    fn value(term: &Term) -> BigInt {
        match term.kind() {
            TermKind::Unary(operator, inner) => operator.apply(&value(inner)),
            TermKind::Binary(operator, left, right) => {
                operator.apply(&value(left), &value(right)).unwrap()
            }
            _ => term.as_number().unwrap().clone(),
        }
    }

    fn holds(formula: &Formula) -> bool {
        match formula.kind() {
            FormulaKind::Compare(how, left, right) => how.apply(&value(left), &value(right)),
            FormulaKind::Connect(Connective::And, left, right) => holds(left) && holds(right),
            FormulaKind::Connect(Connective::Or, left, right) => holds(left) || holds(right),
            FormulaKind::Connect(_, left, right) => !holds(left) || holds(right),
            _ => unreachable!(),
        }
    }

    #[test]
    fn every_law_is_read_as_something_true() {
        assert_eq!(
            LAWS.len(),
            [SOURCE, WORD_SOURCE].concat().matches("Lemma ").count()
        );
        let mut random = fastrand::Rng::with_seed(1);
        for (name, law) in LAWS.iter() {
            for _ in 0..200 {
                let number = |_| Term::number(random.i8(-3..6), Span::default());
                assert!(
                    holds(&law.at(&law.parameters.iter().map(number).collect::<Vec<_>>())),
                    "{name}"
                );
            }
        }
    }
}
