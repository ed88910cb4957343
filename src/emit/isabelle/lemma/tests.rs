//! What is printed, read back by Isabelle's priorities, is the formula that was meant.

#[path = "../../../../tests/suite/isabelle/reader/outer.rs"]
#[allow(dead_code)]
mod outer;
#[path = "../../../../tests/suite/isabelle/reader/terms.rs"]
mod terms;

use super::{Notation, OPERATORS, Vocabulary, laws};
use crate::emit::isabelle::Theory;
use crate::emit::theorem::Proof;
use crate::ir::{
    Argument, Binary, Binder, Comparison, Connective, Formula, FormulaKind, FunctionId, Moment,
    Program, Quantifier, Symbol, Term, TermKind, Unary, VariableId,
};
use crate::lang::{Language, Options, lower, lower_with};
use crate::planner::{law, law_names, variable};
use crate::source::Span;
use crate::vc::{type_fact, units};
use num_traits::Signed;
use std::collections::HashMap;
use terms::Term as Read;

/// What a formula means in HOL, with no text in between.
struct Meaning<'a> {
    symbols: HashMap<Symbol, String>,
    vocabulary: &'a Vocabulary<'a>,
    bound: Vec<Binder>,
}

impl Meaning<'_> {
    fn under(&mut self, binders: &[Binder], body: impl FnOnce(&mut Self) -> Read) -> Read {
        self.bound.extend_from_slice(binders);
        let body = body(self);
        self.bound.truncate(self.bound.len() - binders.len());
        binders.iter().fold(body, |body, _| Read::lambda(body))
    }

    fn term(&mut self, term: &Term) -> Read {
        match term.kind() {
            TermKind::Number(value) if value.is_negative() => {
                Read::call("minus", [Read::Number(-value)])
            }
            TermKind::Number(value) => Read::Number(value.clone()),
            TermKind::Read(symbol, indices) => Read::call(
                &self.symbols[symbol].clone(),
                indices.iter().map(|i| self.term(i)),
            ),
            TermKind::Bound(binder) => self
                .bound
                .iter()
                .rev()
                .position(|b| b == binder)
                .map_or(Read::name(binder), Read::Bound),
            TermKind::Unary(Unary::Negate, inner) => Read::call("minus", [self.term(inner)]),
            TermKind::Unary(Unary::Abs, inner) => Read::call("abs", [self.term(inner)]),
            TermKind::Binary(Binary::Power, base, n) => {
                Read::call("^", [self.term(base), Read::call("nat", [self.term(n)])])
            }
            TermKind::Binary(operator, left, right) => {
                let name = OPERATOR_NAMES
                    .iter()
                    .find(|(known, _)| known == operator)
                    .unwrap()
                    .1;
                Read::call(name, [self.term(left), self.term(right)])
            }
            TermKind::If(test, yes, no) => {
                Read::call("If", [self.formula(test), self.term(yes), self.term(no)])
            }
            TermKind::Apply(id, arguments) => Read::call(
                &self.vocabulary.functions[id.0].function,
                arguments.iter().map(|Argument { binders, cell }| {
                    self.under(binders, |meaning| meaning.term(cell))
                }),
            ),
            TermKind::Within(_, _, inner) | TermKind::Provided(_, _, inner) => self.term(inner),
        }
    }

    fn formula(&mut self, formula: &Formula) -> Read {
        match formula.kind() {
            FormulaKind::Truth(value) => Read::name(if *value { "True" } else { "False" }),
            FormulaKind::Compare(how, left, right) => {
                let (a, b) = (self.term(left), self.term(right));
                match how {
                    Comparison::Eq => Read::call("=", [a, b]),
                    Comparison::Ne => Read::call("not", [Read::call("=", [a, b])]),
                    Comparison::Lt => Read::call("<", [a, b]),
                    Comparison::Le => Read::call("le", [a, b]),
                    Comparison::Gt => Read::call("<", [b, a]),
                    Comparison::Ge => Read::call("le", [b, a]),
                }
            }
            FormulaKind::Not(inner) => Read::call("not", [self.formula(inner)]),
            FormulaKind::Connect(how, left, right) => {
                let name = CONNECTIVE_NAMES
                    .iter()
                    .find(|(known, _)| known == how)
                    .unwrap()
                    .1;
                Read::call(name, [self.formula(left), self.formula(right)])
            }
            FormulaKind::Ranged(quantifier, binder, low, high, body) => {
                // The limits stand under the quantifier, and must not see its variable.
                let limit = |meaning: &mut Self, end| {
                    meaning.bound.push("no variable".into());
                    (meaning.term(end), meaning.bound.pop()).0
                };
                let above = Read::call("le", [limit(self, low), Read::Bound(0)]);
                let inside = Read::call(
                    "and",
                    [above, Read::call("le", [Read::Bound(0), limit(self, high)])],
                );
                let sign = if *quantifier == Quantifier::All {
                    "longrightarrow"
                } else {
                    "and"
                };
                self.quantified(*quantifier, binder, |meaning| {
                    Read::call(sign, [inside, meaning.formula(body)])
                })
            }
            FormulaKind::Unbounded(quantifier, binder, body) => {
                self.quantified(*quantifier, binder, |meaning| meaning.formula(body))
            }
        }
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        binder: &Binder,
        body: impl FnOnce(&mut Self) -> Read,
    ) -> Read {
        Read::call(
            if quantifier == Quantifier::All {
                "forall"
            } else {
                "exists"
            },
            [self.under(std::slice::from_ref(binder), body)],
        )
    }
}

const OPERATOR_NAMES: [(Binary, &str); 13] = [
    (Binary::Add, "+"),
    (Binary::Subtract, "-"),
    (Binary::Multiply, "*"),
    (Binary::Quot, "quot"),
    (Binary::Rem, "rem"),
    (Binary::Div, "div"),
    (Binary::Mod, "mod"),
    (Binary::Power, "^"),
    (Binary::Min, "min"),
    (Binary::Max, "max"),
    (Binary::BitAnd, "Bit_Operations.and"),
    (Binary::BitOr, "Bit_Operations.or"),
    (Binary::BitXor, "Bit_Operations.xor"),
];

const CONNECTIVE_NAMES: [(Connective, &str); 6] = [
    (Connective::And, "and"),
    (Connective::StrictAnd, "and"),
    (Connective::Or, "or"),
    (Connective::StrictOr, "or"),
    (Connective::Implies, "longrightarrow"),
    (Connective::Iff, "iff"),
];

/// Whether something in each comparison says that it is one of integers, as a numeral alone does
/// not.
fn is_typed(term: &Read) -> bool {
    fn anchored(term: &Read) -> bool {
        match (term, term.parts()) {
            (Read::Number(_), _) => false,
            (_, ("^", parts)) => anchored(parts[0]),
            (_, ("If", parts)) => parts[1..].iter().copied().any(anchored),
            (_, ("+" | "-" | "*" | "div" | "mod" | "minus" | "abs" | "min" | "max", parts)) => {
                parts.into_iter().any(anchored)
            }
            (_, (name, parts)) => !name.starts_with("Bit_") || parts.into_iter().any(anchored),
        }
    }
    match (term, term.parts()) {
        (Read::Lambda(body), _) => is_typed(body),
        // A comparison that lacks a side was contracted: that side was a bound variable.
        (_, ("=" | "<" | "le", sides))
            if sides.len() == 2 && !sides.iter().copied().any(anchored) =>
        {
            false
        }
        (_, (_, parts)) => parts.into_iter().all(is_typed),
    }
}

#[test]
fn every_condition_of_every_program_reads_back() {
    let files = ["examples", "tests/programs"]
        .into_iter()
        .flat_map(walkdir::WalkDir::new);
    let mut count = 0;
    for path in files.map(|entry| entry.unwrap().into_path()) {
        let Some(language) = Language::of(&path) else {
            continue;
        };
        let find = |name: &str| {
            Some((
                name.to_owned(),
                std::fs::read(path.with_file_name(name)).ok()?,
            ))
        };
        let options = Options {
            find: &find,
            ..Options::default()
        };
        let lowered = lower_with(
            language,
            &path.to_string_lossy(),
            &std::fs::read(&path).unwrap(),
            &options,
        );
        let Some(program) = &lowered.program else {
            continue;
        };
        let units = units(program, &mut |_| Vec::new());
        let theory = Theory::new(&path, program, &lowered.sources, &units);
        for condition in units.iter().flat_map(|unit| &unit.conditions) {
            // Each condition has its goal and its two newest facts read, so that few formulas are
            // read often.
            let mut slice = condition.relevant(program);
            slice.facts = slice.facts.into_iter().rev().take(2).collect();
            slice.typed = slice.typed.into_iter().take(1).collect();
            let proof = Proof::ByHand(slice);
            let lemma = theory.lemma(condition, &proof);
            let text = theory.stated(condition, &lemma, "name");
            let mut tokens = outer::commands(&text).remove(0);
            assert!(
                tokens
                    .quoted()
                    .all(|term| term.contains("Rightarrow") || is_typed(&Read::constrained(term))),
                "{text}"
            );
            let read = (tokens.expect("lemma"), tokens.statement()).1;
            let read = read
                .assumed
                .into_iter()
                .skip(lemma.properties.len())
                .map(|(_, term)| term)
                .chain(read.shown);

            let symbols = lemma.symbols.into_iter().collect();
            let mut meaning = Meaning {
                symbols,
                vocabulary: &theory.vocabulary,
                bound: Vec::new(),
            };
            let types = proof
                .slice()
                .typed
                .iter()
                .map(|&symbol| type_fact(program, symbol));
            let facts = condition
                .facts(proof.slice())
                .into_values()
                .map(|fact| fact.formula.clone());
            let meant = types
                .chain(facts)
                .chain([condition.goal.clone()])
                .map(|formula| meaning.formula(&formula));
            assert!(read.eq(meant), "{}:\n{text}", path.display());
            count += 1;
        }
    }
    assert!(count > 2000, "only {count} conditions");
}

/// Draws formulas over a scalar, an array and a function, whose quantifiers hide each other and the
/// variables.
struct Random {
    numbers: fastrand::Rng,
    scope: Vec<Binder>,
}

impl Random {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.numbers.usize(..items.len())].clone()
    }

    fn under<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> (Binder, T) {
        let binder = Binder::from(self.pick(&["k", "K", "o", "id", "id_2", "if", "nat", "x_"]));
        self.scope.push(binder.clone());
        (binder, (body(self), self.scope.pop()).0)
    }

    fn term(&mut self, depth: u8) -> Term {
        let symbol = |random: &mut Self, id| VariableId(id).at(Moment(random.numbers.u32(1..3)));
        let kind = match self.numbers.u8(..if depth == 0 { 4 } else { 14 }) {
            2 if !self.scope.is_empty() => TermKind::Bound(self.pick(&self.scope.clone())),
            0..=2 => TermKind::Number(self.numbers.i8(-3..4).into()),
            3 => TermKind::Read(symbol(self, 0), Vec::new()),
            4 => TermKind::Read(symbol(self, 1), vec![self.term(depth - 1)]),
            5 | 6 => TermKind::Unary(
                self.pick(&[Unary::Negate, Unary::Negate, Unary::Abs]),
                self.term(depth - 1),
            ),
            7 => TermKind::If(
                self.formula(depth - 1),
                self.term(depth - 1),
                self.term(depth - 1),
            ),
            8 => {
                let (binder, cell) = self.under(|random| random.term(depth - 1));
                TermKind::Apply(
                    FunctionId(0),
                    vec![
                        Argument {
                            binders: vec![binder],
                            cell,
                        },
                        Argument::scalar(self.term(depth - 1)),
                    ],
                )
            }
            _ => TermKind::Binary(
                self.pick(&OPERATOR_NAMES).0,
                self.term(depth - 1),
                self.term(depth - 1),
            ),
        };
        Term::new(kind, Span::default())
    }

    fn formula(&mut self, depth: u8) -> Formula {
        use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
        let quantifier = self.pick(&[Quantifier::All, Quantifier::Exists]);
        let kind = match self.numbers.u8(..if depth == 0 { 4 } else { 11 }) {
            0 => FormulaKind::Truth(self.numbers.bool()),
            1..=3 => FormulaKind::Compare(
                self.pick(&[Eq, Ne, Lt, Le, Gt, Ge]),
                self.term(depth),
                self.term(depth),
            ),
            4 => FormulaKind::Not(self.formula(depth - 1)),
            5 => {
                let (binder, body) = self.under(|random| random.formula(depth - 1));
                FormulaKind::Ranged(
                    quantifier,
                    binder,
                    self.term(depth - 1),
                    self.term(depth - 1),
                    body,
                )
            }
            6 => {
                let (binder, body) = self.under(|random| random.formula(depth - 1));
                FormulaKind::Unbounded(quantifier, binder, body)
            }
            _ => FormulaKind::Connect(
                self.pick(&CONNECTIVE_NAMES).0,
                self.formula(depth - 1),
                self.formula(depth - 1),
            ),
        };
        Formula::new(kind, Span::default())
    }
}

#[test]
fn random_formulas_read_back() {
    let source =
        "types type Z is range 0 .. 9; type Row is array (Z) of Z; variables o : in Z; id : in Row;
        subprograms logic function sum (a : Row; i : Z) return Z is a (i); execute null; end;";
    let lowered = lower(Language::Mspark, "random.mspark", source.as_bytes());
    let vocabulary = Vocabulary::new(lowered.program.as_ref().unwrap());
    let all = [0, 1]
        .into_iter()
        .flat_map(|id| [1, 2].map(|moment| VariableId(id).at(Moment(moment))))
        .collect();
    let mut notation = Notation::new(&vocabulary, &all);
    let symbols = all
        .iter()
        .map(|&symbol| (symbol, notation.names.symbol(symbol).to_owned()))
        .collect();
    let mut meaning = Meaning {
        symbols,
        vocabulary: &vocabulary,
        bound: Vec::new(),
    };
    for seed in 0..2000 {
        let formula = Random {
            numbers: fastrand::Rng::with_seed(seed),
            scope: Vec::new(),
        }
        .formula(4);
        let text = notation.formula(&formula).render();
        let read = Read::constrained(&text);
        assert!(
            is_typed(&read) && read.plain() == meaning.formula(&formula),
            "seed {seed}: {text}"
        );
    }
}

#[test]
fn the_reader_minds_priorities_and_types() {
    assert_eq!(
        Read::read(r"a - b - c * d ^ e ^ f"),
        Read::read(r"(a - b) - (c * (d ^ (e ^ f)))")
    );
    assert_eq!(
        Read::read(r"\<not> a = b \<and> c \<or> d"),
        Read::read(r"((\<not> (a = b)) \<and> c) \<or> d")
    );
    for wrong in [
        r"- a ^ b",
        r"a < b < c",
        r"a \<and> \<forall>k. b",
        r"a + if b then c else d",
        "- - a",
    ] {
        assert!(
            std::panic::catch_unwind(|| Read::read(wrong)).is_err(),
            "{wrong}"
        );
    }
    assert!(
        !is_typed(&Read::constrained("1 < 2 ^ nat n"))
            && is_typed(&Read::constrained("(1 :: int) < 2"))
    );
}

#[test]
fn each_law_says_what_the_planner_takes_it_to() {
    let program = Program::default();
    let mut meaning = Meaning {
        symbols: HashMap::new(),
        vocabulary: &Vocabulary::new(&program),
        bound: Vec::new(),
    };
    for name in law_names() {
        let (_, text) = laws::all()
            .find(|(ours, _)| *ours == name)
            .unwrap_or_else(|| panic!("Laws.thy lacks {name}"));
        let mut tokens = outer::commands(text).remove(0);
        let stated = (tokens.expect("lemma"), tokens.statement()).1;
        let parameters: Vec<Term> = stated
            .fixed
            .iter()
            .map(|&name| variable(&name.into()))
            .collect();
        assert_eq!(
            stated.shown,
            [meaning.formula(&law(name, &parameters).unwrap())],
            "{name}"
        );
    }
    assert!(include_str!("../../../../isabelle/Automation/Laws.thy").contains(OPERATORS));
}
