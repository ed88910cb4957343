//! Values that make a condition false, from a solver, and checked here by evaluation.

use super::ModelFinder;
use super::instances::{Agreement, Instances};
use super::ranges::with_ranges;
use crate::emit::smtlib::{Functions, Problem};
use crate::interp::{self, Evaluator, Scope, State, Stop, Value};
use crate::ir::{
    Formula, Moment, Node, Program, Range, Rewrite, Symbol, Term, TermKind, VariableId,
};
use crate::planner::Cell;
use crate::vc::{Condition, Owner};
use num_bigint::BigInt;
use std::collections::BTreeMap;

/// In the solver's resource units, for the first question and for each later one.
const EFFORT: (u32, u32) = (1_500_000, 300_000);
const STEPS: u64 = 300_000;
/// How far from 0 the values may lie, in the order in which that is tried.
const REACHES: [u32; 2] = [10, 1000];
/// Up to this many symbols are made small one by one.
const MOST_SYMBOLS: usize = 12;

#[derive(Default)]
pub struct Model(BTreeMap<Symbol, Value>);

impl Scope for Model {
    fn get(&self, symbol: Symbol) -> Option<&Value> {
        self.0.get(&symbol)
    }
}

/// Why there is no model.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Absence {
    /// The solver takes the condition to be true.
    Denied,
    Unknown,
}

pub fn find(
    program: &Program,
    condition: &Condition,
    solver: &mut dyn ModelFinder,
) -> Result<Model, Absence> {
    let instances = Instances::new(program, condition);
    let problem = Problem::new(program, &instances.condition, &instances.slice);
    solver.reset();
    solver.tell(&problem.text(Functions::Recursive, None));
    let answer = solver.satisfiable(EFFORT.0);
    if answer == Some(false) {
        return Err(if instances.confined {
            Absence::Unknown
        } else {
            Absence::Denied
        });
    }
    let mut finder = Finder {
        program,
        condition,
        instances: &instances,
        problem,
        solver,
    };
    let first = finder.checked_model(answer);
    finder
        .small_model(first.is_some())
        .or(first)
        .ok_or(Absence::Unknown)
}

struct Finder<'a> {
    program: &'a Program,
    condition: &'a Condition,
    instances: &'a Instances,
    problem: Problem<'a>,
    solver: &'a mut dyn ModelFinder,
}

impl Finder<'_> {
    /// People read small numbers more easily, and the solver finds them where it gives up on the
    /// general question.
    fn small_model(&mut self, exists: bool) -> Option<Model> {
        let mut symbols: Vec<Symbol> = self.instances.cells.keys().copied().collect();
        let together = REACHES
            .iter()
            .find_map(|&reach| self.confine(&symbols, reach));
        if together.is_some() || !exists {
            return together;
        }
        symbols.sort_by_key(|symbol| symbol.moment);
        symbols
            .iter()
            .take(MOST_SYMBOLS)
            .filter_map(|&symbol| self.confine(&[symbol], REACHES[0]))
            .last()
    }

    /// Keeps these symbols near 0 from now on, if there is still a model then.
    fn confine(&mut self, symbols: &[Symbol], reach: u32) -> Option<Model> {
        self.solver.tell("(push)");
        for &symbol in symbols {
            let centre = self.program[symbol.variable]
                .ty
                .cell
                .range
                .clamp(BigInt::ZERO);
            let near = Range::new(&centre - reach, centre + reach);
            for indices in &self.instances.cells[&symbol] {
                let inside =
                    Term::read(symbol, indices.clone(), self.condition.span).lies_in(&near);
                self.solver
                    .tell(&format!("(assert {})", self.problem.formula(&inside)));
            }
        }
        let answer = self.solver.satisfiable(EFFORT.1);
        let model = self.checked_model(answer);
        if model.is_none() {
            self.solver.tell("(pop)");
        }
        model
    }

    /// The solver's word counts only for a quantifier over all integers that is about nothing but
    /// numbers.
    fn checked_model(&mut self, answer: Option<bool>) -> Option<Model> {
        let model = (answer != Some(false))
            .then(|| self.read_model())
            .flatten()?;
        let credulous = answer == Some(true);
        model
            .refutes(self.program, self.condition, credulous)
            .then_some(model)
    }

    /// A value outside its type is moved inside; evaluation then shows whether that mattered.
    fn read_model(&mut self) -> Option<Model> {
        let cells = || {
            self.instances
                .cells
                .iter()
                .flat_map(|(&symbol, cells)| cells.iter().map(move |at| (symbol, at)))
        };
        let terms = cells().flat_map(|(symbol, at)| {
            at.iter()
                .cloned()
                .chain([Term::read(symbol, at.clone(), self.condition.span)])
        });
        let terms: Vec<String> = terms.map(|term| self.problem.term(&term)).collect();
        let mut values = self.solver.values(&terms)?.into_iter();
        let blank = |&symbol: &Symbol| (symbol, Value::blank(&self.program[symbol.variable].ty));
        let mut model = Model(self.instances.cells.keys().map(blank).collect());
        for (symbol, at) in cells() {
            let indices = values.by_ref().take(at.len()).collect();
            model.0.get_mut(&symbol)?.store(
                indices,
                self.program[symbol.variable]
                    .ty
                    .cell
                    .range
                    .clamp(values.next()?),
            );
        }
        Some(model)
    }
}

/// Makes an [`Agreement`] decidable: in a model, two arrays can differ only at their exceptions.
struct CellByCell<'a>(&'a Model);

impl CellByCell<'_> {
    fn instances(&self, formula: &Formula) -> Option<Formula> {
        let agreement = Agreement::of(formula)?;
        let [Some(Value::Array(left)), Some(Value::Array(right))] =
            agreement.arrays.map(|array| self.0.get(array))
        else {
            return None;
        };
        let numbers = |indices: &[BigInt]| {
            indices
                .iter()
                .map(|index| Term::number(index.clone(), formula.span))
                .collect()
        };
        (left.others() == right.others())
            .then(|| agreement.at(left.exceptions().chain(right.exceptions()).map(numbers)))
    }
}

impl Rewrite for CellByCell<'_> {
    fn formula(&mut self, formula: &Formula) -> Formula {
        self.instances(formula)
            .unwrap_or_else(|| formula.rewrite_parts(self))
    }
}

impl Model {
    /// What `cells` leave out is as near to 0 as its type allows.
    pub fn of_cells(program: &Program, condition: &Condition, cells: &[Cell]) -> Model {
        let formulas = condition
            .known
            .newest_first()
            .map(|(_, fact)| &fact.formula);
        let symbols = formulas
            .chain([&condition.goal])
            .flat_map(|formula| Node::from(formula).symbols());
        let blank = |symbol: Symbol| (symbol, Value::blank(&program[symbol.variable].ty));
        let mut model = Model(symbols.map(blank).collect());
        for cell in cells {
            let range = &program[cell.symbol.variable].ty.cell.range;
            if let Some(value) = model.0.get_mut(&cell.symbol) {
                value.store(cell.indices.clone(), range.clamp(cell.value.clone()));
            }
        }
        model
    }

    /// Whether evaluation finds the facts true and the goal false. If `credulous`, a formula about
    /// nothing but numbers that it cannot decide counts too.
    pub fn refutes(&self, program: &Program, condition: &Condition, credulous: bool) -> bool {
        let mut evaluator = Evaluator::new(program, STEPS);
        let is_arithmetic = |formula: &Formula| {
            Node::from(formula).terms().all(|term| match term.kind() {
                TermKind::Read(_, indices) => indices.is_empty(),
                other => !matches!(other, TermKind::Apply(..)),
            })
        };
        let facts = condition
            .known
            .since(0)
            .into_iter()
            .map(|fact| (&fact.formula, true));
        [(&condition.goal, false)]
            .into_iter()
            .chain(facts)
            .all(|(formula, wanted)| {
                match evaluator.truth(self, &with_ranges(&CellByCell(self).formula(formula))) {
                    Ok(value) => value == wanted,
                    Err(stop) => {
                        matches!(stop, Stop::Undecided(_)) && credulous && is_arithmetic(formula)
                    }
                }
            })
    }

    /// The inputs of a run that starts as the model does.
    pub fn start(&self, program: &Program, owner: Owner) -> State {
        let first = |id: &VariableId| {
            (
                *id,
                self.0
                    .get(&id.at(Moment::START))
                    .cloned()
                    .unwrap_or_else(|| Value::blank(&program[*id].ty)),
            )
        };
        interp::inputs(program, owner).iter().map(first).collect()
    }
}
