//! Terms and formulas in the notation of a source language.

use super::dialect::Dialect;
use crate::emit::layout::{Doc, Infix, Level, Phrase, filled, joined, parenthesised, text};
use crate::interp::show_scalar;
use crate::ir::{
    Argument, Binary, Binder, Command, CommandKind, Comparison, Connective, Formula, FormulaKind, Literals, Moment,
    Node, Program, Quantifier, Role, Symbol, Term, TermKind, Unary, VariableId,
};
use crate::lang::Language;
use num_traits::{One, Signed, Zero};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

const POWER: Level = 10;
const PRODUCT: Level = 20;
const SUM: Level = 30;
const COMPARISON: Level = 40;
const NEGATION: Level = 50;
/// Conjunction and disjunction share it, so one inside the other has brackets. Ada demands them, and readers like them.
const JUNCTION: Level = 60;
const IMPLICATION: Level = 70;
const LOOSEST: Level = 80;

const NUMBERS: &Literals = &Literals::Numbers;

#[derive(Clone)]
pub struct Notation<'a> {
    pub program: &'a Program,
    pub dialect: &'static Dialect,
    /// The spelling of each version in a fact. Without an entry, a symbol is one of the program's text.
    pub versions: HashMap<Symbol, String>,
    /// The variables that some loop writes.
    varying: Rc<BTreeSet<VariableId>>,
    /// Innermost last, each with its spelling and that of its values.
    binders: Vec<(Binder, String, &'a Literals)>,
}

impl<'a> Notation<'a> {
    pub fn new(program: &'a Program, language: Language) -> Self {
        let commands = program.procedures.iter().flat_map(|procedure| Command::all(&procedure.body));
        let written = commands.flat_map(|command| match &command.kind {
            CommandKind::Remember(_, block) => program.writes(block),
            _ => BTreeSet::new(),
        });
        let (dialect, varying) = (Dialect::of(language), Rc::new(written.collect()));
        Notation { program, dialect, versions: HashMap::new(), varying, binders: Vec::new() }
    }

    pub fn variable(&self, id: VariableId) -> String {
        let variable = &self.program[id];
        match (variable.role, variable.name.find(['.', '\''])) {
            (Role::Result, Some(part)) => format!("{}'Result{}", &variable.name[..part], &variable.name[part..]),
            (Role::Result, None) => format!("{}'Result", variable.name),
            _ => variable.name.clone(),
        }
    }

    pub fn symbol(&self, symbol: Symbol) -> String {
        let name = self.variable(symbol.variable);
        self.versions.get(&symbol).cloned().unwrap_or_else(|| match symbol.moment {
            Moment::NOW => name,
            Moment::OLD => self.dialect.old.replace("$1", &name),
            _ if self.varying.contains(&symbol.variable) => format!("{name}'Loop_Entry"),
            _ => name,
        })
    }

    /// The conjunction of `formulas`, as many on each line as fit.
    pub fn all(&self, formulas: &[Formula]) -> Doc {
        match formulas {
            [] => text(self.dialect.truths[1]),
            [only] => self.formula(only).doc(),
            _ => self.junction(self.dialect.and, formulas.iter()).doc(),
        }
    }

    pub fn formula(&self, formula: &Formula) -> Phrase {
        if let Some(phrase) = self.idiom(formula) {
            return phrase;
        }
        let dialect = self.dialect;
        match formula.kind() {
            FormulaKind::Truth(value) => Phrase::atom(dialect.truths[usize::from(*value)]),
            FormulaKind::Compare(how, left, right) => self.comparison(*how, left, right),
            FormulaKind::Not(inner) => self.negation(self.formula(inner)),
            FormulaKind::Connect(Connective::Implies, left, right) if dialect.language == Language::Spark => {
                conditional([("if ", self.formula(left)), ("then ", self.formula(right))])
            }
            FormulaKind::Connect(Connective::Implies, left, right) => {
                self.formula(left).infix(Infix::right(dialect.implies, IMPLICATION), self.formula(right))
            }
            FormulaKind::Connect(Connective::Iff, left, right) => {
                let side = |side| Phrase::new(self.formula(side).within(0), 0);
                side(left).infix(Infix::neither(dialect.iff, LOOSEST), side(right))
            }
            FormulaKind::Connect(how, ..) => {
                let is_and = |how: &Connective| matches!(how, Connective::And | Connective::StrictAnd);
                let is_or = |how: &Connective| matches!(how, Connective::Or | Connective::StrictOr);
                let (mut pending, mut parts) = (vec![formula], Vec::new());
                while let Some(part) = pending.pop() {
                    match part.kind() {
                        FormulaKind::Connect(inner, left, right)
                            if (is_and(how), is_or(how)) == (is_and(inner), is_or(inner))
                                && (std::ptr::eq(part, formula)
                                    || as_between(part).is_none() && !self.is_guarded(part)) =>
                        {
                            pending.extend([right, left])
                        }
                        _ => parts.push(part),
                    }
                }
                self.junction(if is_and(how) { dialect.and } else { dialect.or }, parts.into_iter())
            }
            FormulaKind::Ranged(quantifier, binder, low, high, body) => {
                self.quantified(*quantifier, binder, Some((low, high)), body)
            }
            FormulaKind::Unbounded(quantifier, binder, body) => self.quantified(*quantifier, binder, None, body),
        }
    }

    /// What the language says in fewer words than the core.
    fn idiom(&self, formula: &Formula) -> Option<Phrase> {
        if let Some((left, right)) = as_same_cells(formula) {
            return Some(
                Phrase::atom(self.symbol(left))
                    .infix(Infix::neither("=", COMPARISON), Phrase::atom(self.symbol(right))),
            );
        }
        if let (true, FormulaKind::Connect(_, _, rest)) = (self.is_guarded(formula), formula.kind()) {
            return Some(self.formula(rest));
        }
        let (low, term, high) = as_between(formula)?;
        if self.is_definedness(formula) {
            return Some(self.applied("defined", ["(", ")"], [self.term(term, NUMBERS)]));
        }
        let range = self.dialect.is_ada().then(|| self.range(low, high, self.literals(term)))?;
        Some(Phrase::new(self.term(term, NUMBERS).within(SUM).append(" in ").append(range), COMPARISON))
    }

    /// mini-NIL's `defined` of an element.
    fn is_definedness(&self, formula: &Formula) -> bool {
        let Some((chart, (low, term, high))) = self.program.flowchart.as_ref().zip(as_between(formula)) else {
            return false;
        };
        matches!(term.kind(), TermKind::Read(array, indices)
            if !indices.is_empty() && is_zero(low) && high.as_number() == Some(&chart[array.variable].top))
    }

    /// Whether it starts with a guard that, in mini-NIL, the comparison at its end includes.
    fn is_guarded(&self, formula: &Formula) -> bool {
        let (Some(chart), FormulaKind::Connect(Connective::And, guard, rest)) =
            (&self.program.flowchart, formula.kind())
        else {
            return false;
        };
        let Some((_, guarded, high)) = as_between(guard).filter(|(low, ..)| is_zero(low)) else { return false };
        let mut last = rest;
        while let (FormulaKind::Connect(Connective::And, _, right), None) = (last.kind(), as_between(last)) {
            last = right;
        }
        let implies_guard = |term: &Term| match term.kind() {
            TermKind::Read(array, indices) if !indices.is_empty() => {
                let mut limits = indices.iter().zip(&chart[array.variable].bounds);
                (term == guarded && self.is_definedness(guard))
                    || limits.any(|(index, most)| index == guarded && high.as_number() == Some(most))
            }
            _ => false,
        };
        (matches!(last.kind(), FormulaKind::Compare(..)) || self.is_definedness(last))
            && Node::from(last).terms().any(implies_guard)
    }

    fn junction<'f>(&self, sign: &'static str, parts: impl ExactSizeIterator<Item = &'f Formula>) -> Phrase {
        let count = parts.len();
        let words = parts.enumerate().map(|(place, part)| {
            let word = self.formula(part).within(JUNCTION - 1);
            if place + 1 == count { word } else { word.append(" ").append(sign) }
        });
        Phrase::new(filled(words), JUNCTION)
    }

    fn negation(&self, inner: Phrase) -> Phrase {
        Phrase::new(text(self.dialect.not).append(inner.within(0)), NEGATION)
    }

    fn comparison(&self, how: Comparison, left: &Term, right: &Term) -> Phrase {
        let literals = [left, right].map(|side| self.literals(side)).into_iter().find(|found| *found != NUMBERS);
        let literals = literals.unwrap_or(NUMBERS);
        let sign = match (how, right.as_number()) {
            (Comparison::Eq | Comparison::Ne, Some(value)) if is_boolean(literals) => {
                let flag = self.term(left, literals);
                return if (how == Comparison::Eq) == value.is_one() { flag } else { self.negation(flag) };
            }
            (Comparison::Eq, _) => "=",
            (Comparison::Ne, _) => self.dialect.unequal,
            (Comparison::Lt, _) => "<",
            (Comparison::Le, _) => "<=",
            (Comparison::Gt, _) => ">",
            (Comparison::Ge, _) => ">=",
        };
        self.term(left, literals).infix(Infix::neither(sign, COMPARISON), self.term(right, literals))
    }

    fn quantified(
        &self,
        quantifier: Quantifier,
        binder: &Binder,
        range: Option<(&Term, &Term)>,
        body: &Formula,
    ) -> Phrase {
        let (inner, name, literals) = self.under(binder, body.into());
        let (language, all) = (self.dialect.language, quantifier == Quantifier::All);
        if language == Language::Spark || (language == Language::Mspark && range.is_some()) {
            let range = range.map(|(low, high)| text(" in ").append(self.range(low, high, literals)));
            let head = text(format!("for {} {name}", if all { "all" } else { "some" })).append(range).append(" =>");
            return Phrase::new(parenthesised(head.append(Doc::line().append(inner.formula(body).doc()).nest(2))), 0);
        }
        // The ranges of mini-NIL and Sunrise go without saying.
        let body = match body.kind() {
            FormulaKind::Connect(_, _, rest) if language == Language::Sunrise => rest,
            _ => body,
        };
        let body = inner.formula(body).within(if language == Language::Ifc { JUNCTION } else { LOOSEST });
        let dot = if language == Language::Mspark { " ." } else { "." };
        Phrase::binding(format!("{} {name}{dot}", if all { "forall" } else { "exists" }), LOOSEST, Phrase::new(body, 0))
    }

    /// Brings `binder` into scope under a name that hides nothing in `scope`. Its values are spelt as the indices
    /// for which it stands.
    fn under(&self, binder: &Binder, scope: Node) -> (Self, String, &'a Literals) {
        let outer = self.binders.iter().map(|(_, name, _)| name.clone());
        let used: Vec<String> = scope.symbols().map(|symbol| self.symbol(symbol)).chain(outer).collect();
        let mut name = binder.split('#').next().unwrap_or_default().to_owned();
        while used.iter().any(|used| used.eq_ignore_ascii_case(&name)) {
            name.push('′');
        }
        let indexed = scope.terms().find_map(|term| {
            let TermKind::Read(array, indices) = term.kind() else { return None };
            let place = indices.iter().position(|index| matches!(index.kind(), TermKind::Bound(b) if b == binder))?;
            Some(&self.program[array.variable].ty.dimensions.get(place)?.literals)
        });
        let (mut inner, literals) = (self.clone(), indexed.unwrap_or(NUMBERS));
        inner.binders.push((binder.clone(), name.clone(), literals));
        (inner, name, literals)
    }

    pub fn range(&self, low: &Term, high: &Term, literals: &Literals) -> Doc {
        self.term(low, literals).within(SUM).append(" .. ").append(self.term(high, literals).within(SUM))
    }

    /// A number is spelt as one of `literals`.
    pub fn term(&self, term: &Term, literals: &Literals) -> Phrase {
        match term.kind() {
            TermKind::Number(value) => {
                // In a formula, a number that no element of mini-NIL can hold is still a number.
                let literals = if matches!(literals, Literals::Partial(_)) { NUMBERS } else { literals };
                Phrase::new(text(show_scalar(literals, value)), if value.is_negative() { SUM } else { 0 })
            }
            TermKind::Read(symbol, indices) => self.element(*symbol, indices),
            TermKind::Bound(binder) => Phrase::atom(self.bound(binder).map_or(&**binder, |(_, name, _)| name)),
            TermKind::Unary(Unary::Negate, inner) => {
                Phrase::new(text("-").append(self.term(inner, NUMBERS).within(0)), SUM)
            }
            TermKind::Unary(Unary::Abs, inner) => Phrase::prefix("abs ", POWER, self.term(inner, NUMBERS)),
            TermKind::Binary(operator, left, right) => self.operation(*operator, left, right),
            TermKind::If(test, yes, no)
                if is_boolean(literals) && is_zero(no) && yes.as_number().is_some_and(One::is_one) =>
            {
                self.formula(test)
            }
            TermKind::If(test, yes, no) => conditional([
                ("if ", self.formula(test)),
                ("then ", self.term(yes, literals)),
                ("else ", self.term(no, literals)),
            ]),
            TermKind::Apply(function, arguments) => {
                let function = &self.program[*function];
                let arguments = function.parameters.iter().zip(arguments).map(|(id, value)| self.argument(*id, value));
                self.applied(&function.name, ["(", ")"], arguments)
            }
            TermKind::Within(_, _, inner) | TermKind::Provided(_, _, inner) => self.term(inner, literals),
        }
    }

    pub fn element(&self, symbol: Symbol, indices: &[Term]) -> Phrase {
        let dimensions = &self.program[symbol.variable].ty.dimensions;
        let indices = indices.iter().zip(dimensions).map(|(index, dimension)| self.term(index, &dimension.literals));
        self.applied(&self.symbol(symbol), self.dialect.index, indices)
    }

    /// The whole of a value that `target` gets.
    pub fn argument(&self, target: VariableId, Argument { binders, cell }: &Argument) -> Phrase {
        let literals = &self.program[target].ty.cell.literals;
        match cell.kind() {
            _ if binders.is_empty() => self.term(cell, literals),
            TermKind::Read(array, indices) if are_bound(indices, binders) => Phrase::atom(self.symbol(*array)),
            _ => {
                let is_constant =
                    !Node::from(cell).terms().any(|t| matches!(t.kind(), TermKind::Bound(b) if binders.contains(b)));
                let (mut inner, mut names) = (self.clone(), Vec::new());
                for binder in binders {
                    let (next, name, _) = inner.under(binder, cell.into());
                    inner = next;
                    names.push(name);
                }
                let head = if is_constant { "others =>".to_owned() } else { format!("for {} =>", names.join(", ")) };
                Phrase::new(Phrase::binding(head, LOOSEST, inner.term(cell, literals)).within(0), 0)
            }
        }
    }

    fn operation(&self, operator: Binary, left: &Term, right: &Term) -> Phrase {
        let [first, second] = [left, right].map(|side| self.term(side, NUMBERS));
        let sign = match operator {
            // Sunrise's subtraction stops at 0.
            Binary::Max if self.dialect.language == Language::Sunrise => return second,
            Binary::Min => return self.applied("Integer'Min", ["(", ")"], [first, second]),
            Binary::Max => return self.applied("Integer'Max", ["(", ")"], [first, second]),
            Binary::Add => Infix::left("+", SUM),
            Binary::Subtract => Infix::left("-", SUM),
            Binary::Multiply => Infix::left("*", PRODUCT),
            Binary::Quot | Binary::Div => Infix::left("/", PRODUCT),
            Binary::Rem => Infix::left("rem", PRODUCT),
            Binary::Mod => Infix::left(self.dialect.modulo, PRODUCT),
            Binary::Power => Infix::neither(self.dialect.power, POWER),
            Binary::BitAnd => Infix::neither("and", JUNCTION),
            Binary::BitOr => Infix::neither("or", JUNCTION),
            Binary::BitXor => Infix::neither("xor", JUNCTION),
        };
        first.infix(sign, second)
    }

    fn applied(&self, head: &str, [open, close]: [&str; 2], arguments: impl IntoIterator<Item = Phrase>) -> Phrase {
        let arguments: Vec<Doc> = arguments.into_iter().map(Phrase::doc).collect();
        if arguments.is_empty() {
            return Phrase::atom(head);
        }
        Phrase::new(text(format!("{head}{open}")).append(joined(arguments, text(", ")).nest(2)).append(text(close)), 0)
    }

    fn bound(&self, binder: &Binder) -> Option<&(Binder, String, &'a Literals)> {
        self.binders.iter().rfind(|(bound, ..)| bound == binder)
    }

    fn literals(&self, term: &Term) -> &'a Literals {
        match term.kind() {
            TermKind::Read(symbol, _) => &self.program[symbol.variable].ty.cell.literals,
            TermKind::Bound(binder) => self.bound(binder).map_or(NUMBERS, |(.., literals)| literals),
            TermKind::Apply(function, _) => &self.program[*function].result.literals,
            TermKind::If(_, inner, _) | TermKind::Within(_, _, inner) | TermKind::Provided(_, _, inner) => {
                self.literals(inner)
            }
            _ => NUMBERS,
        }
    }
}

fn conditional<const N: usize>(parts: [(&str, Phrase); N]) -> Phrase {
    let parts = parts.map(|(word, part)| text(word).append(part.doc().nest(2)));
    Phrase::new(parenthesised(joined(parts, Doc::line())), 0)
}

fn is_zero(term: &Term) -> bool {
    term.as_number().is_some_and(Zero::is_zero)
}

fn is_boolean(literals: &Literals) -> bool {
    matches!(literals, Literals::Enumeration(names) if **names == ["False", "True"])
}

fn are_bound(indices: &[Term], binders: &[Binder]) -> bool {
    indices.len() == binders.len()
        && indices.iter().zip(binders).all(|(index, binder)| matches!(index.kind(), TermKind::Bound(b) if b == binder))
}

/// The three terms of `low <= term <= high`.
pub fn as_between(formula: &Formula) -> Option<(&Term, &Term, &Term)> {
    let FormulaKind::Connect(Connective::And, above, below) = formula.kind() else { return None };
    match (above.kind(), below.kind()) {
        (FormulaKind::Compare(Comparison::Le, low, term), FormulaKind::Compare(Comparison::Le, same, high))
            if term == same =>
        {
            Some((low, term, high))
        }
        _ => None,
    }
}

/// The two scalars that it says are equal, or the two arrays that it says agree at all indices.
pub fn as_same_cells(formula: &Formula) -> Option<(Symbol, Symbol)> {
    let (mut body, mut binders) = (formula, Vec::new());
    while let FormulaKind::Unbounded(Quantifier::All, binder, inner) = body.kind() {
        binders.push(binder.clone());
        body = inner;
    }
    let whole = |term: &Term| match term.kind() {
        TermKind::Read(symbol, indices) if are_bound(indices, &binders) => Some(*symbol),
        _ => None,
    };
    let FormulaKind::Compare(Comparison::Eq, left, right) = body.kind() else { return None };
    whole(left).zip(whole(right))
}
