//! What must hold for an evaluation not to fail, exactly as `coq/Core/Checks.v` defines it.

use super::{
    Argument, Assignment, Binary, Comparison, Connective, Formula, FormulaKind, Function, Kind,
    Moment, Program, Quantifier, Scalar, Source, Term, TermKind, Type, VariableId,
};
use crate::source::Span;

/// What a check says, in terms that a message can use.
#[derive(Clone, Debug)]
pub enum Claim {
    Holds(Formula),
    LiesIn(Term, Scalar),
    /// The value that is stored lies in the variable's type.
    Fits(Term, VariableId),
    Indexes(Term, VariableId),
    NotZero(Term),
    NotNegative(Term),
    Falls(Vec<Term>),
}

impl Claim {
    /// Where the one expression that the claim is about stands in the source.
    pub fn subject(&self) -> Option<Span> {
        match self {
            Claim::Holds(formula) => Some(formula.span),
            Claim::LiesIn(term, _)
            | Claim::Fits(term, _)
            | Claim::Indexes(term, _)
            | Claim::NotZero(term)
            | Claim::NotNegative(term) => Some(term.span),
            Claim::Falls(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Check {
    pub kind: Kind,
    pub formula: Formula,
    /// Where a failure is reported.
    pub span: Span,
    pub claim: Claim,
}

impl Check {
    pub fn holds(kind: Kind, formula: &Formula) -> Check {
        Check {
            kind,
            formula: formula.clone(),
            span: formula.span,
            claim: Claim::Holds(formula.clone()),
        }
    }

    fn malformed(span: Span) -> Check {
        Check::holds(Kind::Malformed, &Formula::truth(false, span))
    }
}

/// That `new` is lexicographically below `old`, of which the part that falls is at least 0.
pub fn descent(new: &[Term], old: &[Term], span: Span) -> Formula {
    match (new, old) {
        ([first, rest @ ..], [was, others @ ..]) if rest.len() == others.len() => {
            let was_natural = Term::number(0, span).compare(Comparison::Le, was.clone());
            let falls = was_natural.and(first.clone().compare(Comparison::Lt, was.clone()));
            if rest.is_empty() {
                return falls;
            }
            falls.or(first
                .clone()
                .compare(Comparison::Eq, was.clone())
                .and(descent(rest, others, span)))
        }
        _ => Formula::truth(false, span),
    }
}

impl Program {
    pub fn term_checks<'a>(&self, terms: impl IntoIterator<Item = &'a Term>) -> Vec<Check> {
        self.collect(None, |checks| {
            terms.into_iter().for_each(|term| checks.term(term))
        })
    }

    pub fn formula_checks(&self, formula: &Formula) -> Vec<Check> {
        self.collect(None, |checks| checks.formula(formula))
    }

    /// That each clause is defined and true.
    pub fn assertion_checks<'a>(
        &self,
        kind: Kind,
        clauses: impl IntoIterator<Item = &'a Formula>,
    ) -> Vec<Check> {
        self.collect(None, |checks| {
            clauses
                .into_iter()
                .for_each(|clause| checks.clause(kind, clause))
        })
    }

    pub fn assignment_checks(&self, assignments: &[Assignment]) -> Vec<Check> {
        self.collect(None, |checks| {
            assignments
                .iter()
                .for_each(|assignment| checks.assignment(assignment))
        })
    }

    /// That the body of a logic function is defined, recurses downwards, and gives a value of its
    /// type.
    pub fn definition_checks(&self, function: &Function) -> Vec<Check> {
        self.collect(Some(function), |checks| {
            checks.term(&function.body);
            checks.lies_in(Kind::Range, &function.body, &function.result);
        })
    }

    fn collect(&self, caller: Option<&Function>, visit: impl FnOnce(&mut Checks)) -> Vec<Check> {
        let mut checks = Checks {
            program: self,
            caller,
            found: Vec::new(),
        };
        visit(&mut checks);
        checks.found
    }
}

struct Checks<'a> {
    program: &'a Program,
    /// The logic function whose body this is.
    caller: Option<&'a Function>,
    found: Vec<Check>,
}

impl Checks<'_> {
    fn term(&mut self, term: &Term) {
        match term.kind() {
            TermKind::Number(_) | TermKind::Bound(_) => {}
            TermKind::Read(symbol, indices) => {
                self.indices(symbol.variable, symbol.moment, indices, term.span)
            }
            TermKind::Unary(_, inner) => self.term(inner),
            TermKind::Binary(operator, left, right) => {
                self.term(left);
                self.term(right);
                let zero = Term::number(0, term.span);
                if operator.divides() {
                    let formula = right.clone().compare(Comparison::Ne, zero);
                    self.push(
                        Kind::Division,
                        formula,
                        term.span,
                        Claim::NotZero(right.clone()),
                    );
                } else if *operator == Binary::Power {
                    let formula = zero.compare(Comparison::Le, right.clone());
                    self.push(
                        Kind::Range,
                        formula,
                        term.span,
                        Claim::NotNegative(right.clone()),
                    );
                }
            }
            TermKind::If(test, yes, no) => {
                if !test.is_bounded() {
                    self.found.push(Check::malformed(term.span));
                }
                self.formula(test);
                self.given(test, |checks| checks.term(yes));
                self.given(&test.negated(), |checks| checks.term(no));
            }
            TermKind::Apply(function, arguments) => {
                self.application(&self.program[*function], arguments, term.span)
            }
            TermKind::Within(kind, scalar, inner) => {
                self.term(inner);
                let claim = Claim::LiesIn(inner.clone(), scalar.clone());
                self.push(*kind, inner.lies_in(&scalar.range), term.span, claim);
            }
            TermKind::Provided(kind, proviso, inner) => {
                self.clause(*kind, proviso);
                self.term(inner);
            }
        }
    }

    fn formula(&mut self, formula: &Formula) {
        match formula.kind() {
            FormulaKind::Truth(_) => {}
            FormulaKind::Compare(_, left, right) => {
                self.term(left);
                self.term(right);
            }
            FormulaKind::Not(inner) => self.formula(inner),
            FormulaKind::Connect(connective, left, right) => {
                self.formula(left);
                match connective {
                    Connective::And | Connective::Implies => {
                        self.given(left, |checks| checks.formula(right))
                    }
                    Connective::Or => self.given(&left.negated(), |checks| checks.formula(right)),
                    Connective::StrictAnd | Connective::StrictOr | Connective::Iff => {
                        self.formula(right)
                    }
                }
            }
            FormulaKind::Ranged(_, binder, low, high, body) => {
                self.term(low);
                self.term(high);
                let each = |f| {
                    FormulaKind::Ranged(
                        Quantifier::All,
                        binder.clone(),
                        low.clone(),
                        high.clone(),
                        f,
                    )
                };
                self.wrapped(
                    |f| Formula::new(each(f), formula.span),
                    |checks| checks.formula(body),
                );
            }
            FormulaKind::Unbounded(_, binder, body) => {
                let each = |f| FormulaKind::Unbounded(Quantifier::All, binder.clone(), f);
                self.wrapped(
                    |f| Formula::new(each(f), formula.span),
                    |checks| checks.formula(body),
                );
            }
        }
    }

    fn clause(&mut self, kind: Kind, clause: &Formula) {
        self.formula(clause);
        self.found.push(Check::holds(kind, clause));
    }

    fn assignment(
        &mut self,
        Assignment {
            target,
            source,
            span,
        }: &Assignment,
    ) {
        let ty = &self.program[*target].ty;
        match source {
            Source::Cell(indices, value) => {
                self.indices(*target, Moment::NOW, indices, *span);
                self.stored(*target, value);
            }
            Source::Fill(cells) => self.cells(*target, cells),
            Source::Copy(from)
                if ty
                    .cell
                    .range
                    .includes(&self.program[from.variable].ty.cell.range) => {}
            Source::Copy(_) => self.found.push(Check::malformed(*span)),
        }
    }

    fn application(&mut self, callee: &Function, arguments: &[Argument], span: Span) {
        if callee.parameters.len() != arguments.len() {
            self.found.push(Check::malformed(span));
        }
        for (parameter, argument) in callee.parameters.iter().zip(arguments) {
            self.cells(*parameter, argument);
        }
        let Some(caller) = self.caller.filter(|caller| caller.level <= callee.level) else {
            return;
        };
        let terms = |function: &Function| {
            function
                .variant
                .iter()
                .flat_map(|v| v.terms.clone())
                .collect::<Vec<_>>()
        };
        let passed: Vec<_> = callee
            .parameters
            .iter()
            .map(|p| p.at(Moment::NOW))
            .zip(arguments.to_vec())
            .collect();
        let new: Vec<Term> = terms(callee)
            .iter()
            .map(|term| term.substituted(&passed))
            .collect();
        let span = caller.variant.as_ref().map_or(span, |variant| variant.span);
        self.push(
            Kind::Variant,
            descent(&new, &terms(caller), span),
            span,
            Claim::Falls(terms(caller)),
        );
    }

    fn indices(&mut self, array: VariableId, moment: Moment, indices: &[Term], span: Span) {
        let dimensions = &self.program[array].ty.dimensions;
        if dimensions.len() != indices.len() {
            self.found.push(Check::malformed(span));
        }
        indices.iter().for_each(|index| self.term(index));
        for (dimension, index) in dimensions.iter().zip(indices) {
            let inside = index.between(
                dimension.first.term(moment, span),
                dimension.last.term(moment, span),
            );
            self.push(
                Kind::Index,
                inside,
                index.span,
                Claim::Indexes(index.clone(), array),
            );
        }
    }

    /// Checks each cell that `target` would get from `argument`.
    fn cells(&mut self, target: VariableId, argument: &Argument) {
        let ty = &self.program[target].ty;
        if ty.rank() != argument.binders.len() {
            self.found.push(Check::malformed(argument.cell.span));
        }
        self.wrapped(
            |formula| ty.for_each_cell(argument, formula),
            |checks| checks.stored(target, &argument.cell),
        );
    }

    fn stored(&mut self, target: VariableId, value: &Term) {
        self.term(value);
        let formula = value.lies_in(&self.program[target].ty.cell.range);
        self.push(
            Kind::Range,
            formula,
            value.span,
            Claim::Fits(value.clone(), target),
        );
    }

    fn lies_in(&mut self, kind: Kind, value: &Term, scalar: &Scalar) {
        self.push(
            kind,
            value.lies_in(&scalar.range),
            value.span,
            Claim::LiesIn(value.clone(), scalar.clone()),
        );
    }

    fn given(&mut self, guard: &Formula, visit: impl FnOnce(&mut Self)) {
        self.wrapped(|formula| guard.clone().implies(formula), visit);
    }

    fn wrapped(&mut self, wrap: impl Fn(Formula) -> Formula, visit: impl FnOnce(&mut Self)) {
        let first = self.found.len();
        visit(self);
        for check in &mut self.found[first..] {
            check.formula = wrap(check.formula.clone());
        }
    }

    fn push(&mut self, kind: Kind, formula: Formula, span: Span, claim: Claim) {
        // In mini-NIL, every run-time error is its operator's meeting an indefinite value.
        let operator = self
            .program
            .flowchart
            .as_ref()
            .and_then(|chart| chart.operator_round(span));
        let (kind, span) =
            operator.map_or((kind, span), |operator| (Kind::Indefinite, operator.span));
        self.found.push(Check {
            kind,
            formula,
            span,
            claim,
        });
    }
}

impl Type {
    /// `formula` for all values of the argument's binders that lie within our bounds.
    pub fn for_each_cell(&self, argument: &Argument, formula: Formula) -> Formula {
        let span = formula.span;
        self.dimensions.iter().zip(&argument.binders).rev().fold(
            formula,
            |body, (dimension, binder)| {
                let (first, last) = (
                    dimension.first.term(Moment::NOW, span),
                    dimension.last.term(Moment::NOW, span),
                );
                Formula::new(
                    FormulaKind::Ranged(Quantifier::All, binder.clone(), first, last, body),
                    span,
                )
            },
        )
    }
}
