//! The values of terms and the truth of formulas. Mirrors `coq/Core/Values.v`: no operator fails
//! here, because the checks that guard it are formulas of their own.

use super::{Array, Extent, Scope, State, Stop, Value, extents, positions, show_variable};
use crate::ir::{
    Argument, Binder, Check, Connective, Formula, FormulaKind, FunctionId, Moment, Node, Program,
    Quantifier, Role, Symbol, Term, TermKind, Type,
};
use crate::vc::{Owner, is_obvious};
use num_bigint::BigInt;
use std::collections::HashMap;
use std::rc::Rc;

/// How deep commands and expressions may nest, through all the calls under way.
const DEEPEST: usize = 500_000;
/// How many results of logic functions are kept.
const MOST_RESULTS: usize = 1 << 18;

pub struct Evaluator<'a> {
    program: &'a Program,
    steps_left: u64,
    depth: usize,
    bindings: Vec<Binding>,
    definitions: HashMap<FunctionId, Rc<[Check]>>,
    /// Both a function's checks and its body apply it again, so without these a recursion would
    /// double at each level.
    results: HashMap<(FunctionId, Vec<Value>), BigInt>,
}

struct Binding {
    binder: Binder,
    value: BigInt,
    /// What never reads its variable is the same for all values, and is evaluated for one.
    read: bool,
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program, steps: u64) -> Self {
        let (definitions, results) = Default::default();
        Evaluator {
            program,
            steps_left: steps,
            depth: 0,
            bindings: Vec::new(),
            definitions,
            results,
        }
    }

    pub fn steps_left(&self) -> u64 {
        self.steps_left
    }

    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.unwrap_or(0);
        left.map(drop).ok_or(Stop::OutOfSteps)
    }

    /// Runs `work` one level deeper, on a stack that grows as needed.
    pub(super) fn nested<S, T>(
        owner: &mut S,
        evaluator: impl Fn(&mut S) -> &mut Evaluator<'a>,
        work: impl FnOnce(&mut S) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        if evaluator(owner).depth >= DEEPEST {
            return Err(Stop::TooDeep);
        }
        evaluator(owner).depth += 1;
        let result = stacker::maybe_grow(1 << 20, 16 << 20, || work(owner));
        evaluator(owner).depth -= 1;
        result
    }

    pub fn term(&mut self, scope: &dyn Scope, term: &Term) -> Result<BigInt, Stop> {
        let value = match term.kind() {
            TermKind::Number(value) => value.clone(),
            TermKind::Bound(binder) => {
                let binding = self
                    .bindings
                    .iter_mut()
                    .rev()
                    .find(|binding| binding.binder == *binder);
                let binding = binding.ok_or(Stop::Undecided(term.span))?;
                binding.read = true;
                binding.value.clone()
            }
            TermKind::Read(symbol, indices) if indices.is_empty() => self.cell(scope, *symbol, &[]),
            _ => Self::nested(self, |this| this, |this| this.compound(scope, term))?,
        };
        // Each copy of a long number takes time and memory, so the limit on steps must bound both.
        self.spend(value.bits() >> 10).map(|()| value)
    }

    fn compound(&mut self, scope: &dyn Scope, term: &Term) -> Result<BigInt, Stop> {
        match term.kind() {
            TermKind::Number(_) | TermKind::Bound(_) => self.term(scope, term),
            TermKind::Read(symbol, indices) => self
                .terms(scope, indices)
                .map(|at| self.cell(scope, *symbol, &at)),
            TermKind::Unary(operator, inner) => {
                self.term(scope, inner).map(|value| operator.apply(&value))
            }
            TermKind::Binary(operator, left, right) => {
                let (left, right) = (self.term(scope, left)?, self.term(scope, right)?);
                operator
                    .apply(&left, &right)
                    .ok_or(Stop::TooLarge(term.span))
            }
            TermKind::If(test, yes, no) => {
                let taken = if self.truth(scope, test)? { yes } else { no };
                self.term(scope, taken)
            }
            TermKind::Apply(function, arguments) => self.application(scope, *function, arguments),
            TermKind::Within(_, _, inner) | TermKind::Provided(_, _, inner) => {
                self.term(scope, inner)
            }
        }
    }

    pub(super) fn terms(&mut self, scope: &dyn Scope, terms: &[Term]) -> Result<Vec<BigInt>, Stop> {
        terms.iter().map(|term| self.term(scope, term)).collect()
    }

    fn cell(&self, scope: &dyn Scope, symbol: Symbol, indices: &[BigInt]) -> BigInt {
        let blank = || {
            self.program[symbol.variable]
                .ty
                .cell
                .range
                .clamp(BigInt::ZERO)
        };
        scope
            .get(symbol)
            .map_or_else(blank, |value| value.cell(indices).clone())
    }

    pub fn truth(&mut self, scope: &dyn Scope, formula: &Formula) -> Result<bool, Stop> {
        Self::nested(
            self,
            |this| this,
            |this| match formula.kind() {
                FormulaKind::Truth(value) => Ok(*value),
                FormulaKind::Compare(how, left, right) => {
                    Ok(how.apply(&this.term(scope, left)?, &this.term(scope, right)?))
                }
                FormulaKind::Not(inner) => this.truth(scope, inner).map(|value| !value),
                FormulaKind::Connect(how, left, right) => this.connection(scope, *how, left, right),
                FormulaKind::Ranged(quantifier, binder, low, high, body) => {
                    let extent = Extent {
                        first: this.term(scope, low)?,
                        last: this.term(scope, high)?,
                    };
                    this.quantified(
                        scope,
                        *quantifier == Quantifier::Exists,
                        binder,
                        &extent,
                        body,
                    )
                }
                FormulaKind::Unbounded(..) => Err(Stop::Undecided(formula.span)),
            },
        )
    }

    /// One side may settle the answer although the other is undecided.
    fn connection(
        &mut self,
        scope: &dyn Scope,
        how: Connective,
        left: &Formula,
        right: &Formula,
    ) -> Result<bool, Stop> {
        let (settling, settled) = match how {
            Connective::And | Connective::StrictAnd => (false, false),
            Connective::Or | Connective::StrictOr => (true, true),
            Connective::Implies => (false, true),
            Connective::Iff => return Ok(self.truth(scope, left)? == self.truth(scope, right)?),
        };
        match self.truth(scope, left) {
            Ok(value) if value == settling => Ok(settled),
            Ok(_) => self.truth(scope, right),
            Err(Stop::Undecided(_)) if self.truth(scope, right)? == settled => Ok(settled),
            stopped => stopped,
        }
    }

    fn quantified(
        &mut self,
        scope: &dyn Scope,
        sought: bool,
        binder: &Binder,
        extent: &Extent,
        body: &Formula,
    ) -> Result<bool, Stop> {
        let mut otherwise = Ok(!sought);
        for value in extent.indices() {
            let (answer, varies) = self.given(std::slice::from_ref(binder), [value], |this| {
                this.truth(scope, body)
            })?;
            match answer {
                Ok(answer) if answer != sought => {}
                Err(Stop::Undecided(_)) => otherwise = answer,
                _ => return answer,
            }
            if !varies {
                break;
            }
        }
        otherwise
    }

    /// Runs `work` with values for `binders`, and says whether it read any of them.
    fn given<T>(
        &mut self,
        binders: &[Binder],
        values: impl IntoIterator<Item = BigInt>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Result<(T, bool), Stop> {
        self.spend(1)?;
        let outer = self.bindings.len();
        self.bindings.extend(
            binders
                .iter()
                .cloned()
                .zip(values)
                .map(|(binder, value)| Binding {
                    binder,
                    value,
                    read: false,
                }),
        );
        let result = work(self);
        Ok((
            result,
            self.bindings.drain(outer..).any(|binding| binding.read),
        ))
    }

    /// The scalar or array of type `ty` that `argument` describes.
    pub(super) fn whole(
        &mut self,
        scope: &dyn Scope,
        ty: &Type,
        argument: &Argument,
    ) -> Result<Value, Stop> {
        let Argument { binders, cell } = argument;
        if binders.is_empty() {
            return self.term(scope, cell).map(Value::Scalar);
        }
        if let TermKind::Read(symbol, indices) = cell.kind()
            && indices
                .iter()
                .map(Term::kind)
                .cloned()
                .eq(binders.iter().cloned().map(TermKind::Bound))
            && ty
                .cell
                .range
                .includes(&self.program[symbol.variable].ty.cell.range)
        {
            return Ok(scope
                .get(*symbol)
                .cloned()
                .unwrap_or_else(|| Value::blank(&self.program[symbol.variable].ty)));
        }
        let mut array = Value::blank(ty);
        for indices in positions(&extents(self.program, ty, |held| {
            scope.get(held.at(Moment::NOW))
        })) {
            let (value, varies) =
                self.given(binders, indices.clone(), |this| this.term(scope, cell))?;
            if !varies {
                return Ok(Value::Array(Array::filled(value?)));
            }
            self.spend(CELL_STEPS)?;
            array.store(indices, value?);
        }
        Ok(array)
    }

    fn application(
        &mut self,
        scope: &dyn Scope,
        id: FunctionId,
        arguments: &[Argument],
    ) -> Result<BigInt, Stop> {
        let program = self.program;
        let passed = program[id].parameters.iter().zip(arguments);
        let values = passed.map(|(&parameter, argument)| {
            match self.whole(scope, &program[parameter].ty, argument)? {
                Value::Scalar(value) if !program[parameter].ty.cell.range.contains(&value) => {
                    Err(Stop::Undecided(argument.cell.span))
                }
                value => Ok(value),
            }
        });
        let values = values.collect::<Result<_, _>>()?;
        self.apply(id, values)
    }

    /// Fails where the function's own conditions are false.
    pub(super) fn apply(&mut self, id: FunctionId, arguments: Vec<Value>) -> Result<BigInt, Stop> {
        self.spend(1)?;
        let (program, key) = (self.program, (id, arguments));
        if let Some(result) = self.results.get(&key) {
            return Ok(result.clone());
        }
        let inside: State = program[id]
            .parameters
            .iter()
            .copied()
            .zip(key.1.iter().cloned())
            .collect();
        let checks = self
            .definitions
            .entry(id)
            .or_insert_with(|| needed(program, program.definition_checks(&program[id])));
        for check in checks.clone().iter() {
            self.check(&inside, check)
                .map_err(|stop| stop.within(Owner::Function(id)))?;
        }
        let result = self.term(&inside, &program[id].body)?;
        if self.results.len() >= MOST_RESULTS {
            self.results.clear();
        }
        self.results.insert(key, result.clone());
        Ok(result)
    }

    pub(super) fn check(&mut self, scope: &dyn Scope, check: &Check) -> Result<(), Stop> {
        if self.truth(scope, &check.formula)? {
            Ok(())
        } else {
            Err(self.failure(scope, check))
        }
    }

    fn failure(
        &self,
        scope: &dyn Scope,
        Check {
            kind,
            formula,
            span,
            claim,
        }: &Check,
    ) -> Stop {
        let mut values = Vec::new();
        for symbol in Node::from(formula).symbols() {
            let variable = &self.program[symbol.variable];
            let name = match symbol.moment {
                Moment::NOW | Moment::RETURNED => variable.name.clone(),
                Moment::OLD if self.program.old_as_caret => format!("^{}", variable.name),
                Moment::OLD => format!("{}'Old", variable.name),
                _ => format!("{}'Loop_Entry", variable.name),
            };
            if variable.role != Role::Temporary && values.iter().all(|(seen, _)| *seen != name) {
                values.push((name, show_variable(self.program, scope, symbol)));
            }
        }
        Stop::failed(*kind, *span, claim.clone(), values)
    }
}

/// What storing a cell of a whole array counts as, so that the limit on steps also bounds memory.
const CELL_STEPS: u64 = 4;

/// The checks that can fail.
pub(super) fn needed(program: &Program, checks: impl IntoIterator<Item = Check>) -> Rc<[Check]> {
    checks
        .into_iter()
        .filter(|check| !is_obvious(program, &check.formula))
        .collect()
}
