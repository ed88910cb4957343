//! Values that make a condition false, from a solver, and checked here by evaluation.

use super::ModelFinder;
use super::query::whole_context;
use crate::emit::smtlib::{Functions, Problem};
use crate::interp::{self, Evaluator, Extent, Scope, State, Stop, Value, extents, positions, show_variable};
use crate::ir::{
    Binder, Bound, Comparison, Connective, Dimension, Formula, FormulaKind, Moment, Node, Program, Quantifier, Range,
    Rewrite, Role, Symbol, Term, TermKind, VariableId,
};
use crate::source::Span;
use crate::vc::{Condition, Owner};
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};

/// In the solver's resource units, for the first question and for each later one.
const EFFORT: (u32, u32) = (1_500_000, 300_000);
const STEPS: u64 = 300_000;
/// Of a larger array, only this many first cells are asked for, and those that the condition names.
const MOST_CELLS: usize = 256;
/// How far from 0 the values may lie, in the order in which that is tried.
const REACHES: [u32; 2] = [10, 1000];
/// Up to this many scalars are made small one by one.
const MOST_SCALARS: usize = 12;

#[derive(Default)]
pub struct Model(BTreeMap<Symbol, Value>);

impl Scope for Model {
    fn get(&self, symbol: Symbol) -> Option<&Value> {
        self.0.get(&symbol)
    }
}

pub fn find(program: &Program, condition: &Condition, solver: &mut dyn ModelFinder) -> Option<Model> {
    let mut slice = whole_context(program, condition);
    let symbols = condition.symbols(&slice);
    // A quantifier over all cells makes the solver unsure, so those of a small array get their types one by one.
    let listed: Vec<Symbol> = slice.typed.iter().copied().filter(|&symbol| is_small_array(program, symbol)).collect();
    slice.typed.retain(|symbol| !listed.contains(symbol));
    let problem = Problem::new(program, condition, &slice);
    solver.reset();
    solver.tell(&problem.text(Functions::Recursive, None));
    let mut finder = Finder { program, condition, problem, symbols, solver };
    finder.assert_each(&listed, Range::clone);
    let answer = finder.solver.satisfiable(EFFORT.0);
    if answer == Some(false) {
        return None;
    }
    let first = finder.checked_model(answer);
    finder.small_model(first.is_some()).or(first)
}

fn is_small_array(program: &Program, symbol: Symbol) -> bool {
    let ty = &program[symbol.variable].ty;
    let is_fixed = |d: &Dimension| matches!((&d.first, &d.last), (Bound::Fixed(_), Bound::Fixed(_)));
    ty.rank() > 0
        && ty.dimensions.iter().all(is_fixed)
        && Extent::volume(&extents(program, ty, |_| None)) <= MOST_CELLS as u64
}

struct Finder<'a> {
    program: &'a Program,
    condition: &'a Condition,
    problem: Problem<'a>,
    symbols: BTreeSet<Symbol>,
    solver: &'a mut dyn ModelFinder,
}

impl Finder<'_> {
    /// People read small numbers more easily, and the solver finds them where it gives up on the general question.
    fn small_model(&mut self, exists: bool) -> Option<Model> {
        let is_scalar = |symbol: &Symbol| self.program[symbol.variable].ty.rank() == 0;
        let all: Vec<Symbol> =
            self.symbols.iter().copied().filter(|s| is_scalar(s) || is_small_array(self.program, *s)).collect();
        let mut scalars: Vec<Symbol> = all.iter().copied().filter(is_scalar).collect();
        scalars.sort_by_key(|symbol| symbol.moment);
        let together = REACHES.iter().find_map(|&reach| self.confine(&all, reach));
        if together.is_some() || !exists {
            return together;
        }
        scalars.iter().take(MOST_SCALARS).filter_map(|&scalar| self.confine(&[scalar], REACHES[0])).last()
    }

    /// Keeps these symbols near 0 from now on, if there is still a model then.
    fn confine(&mut self, symbols: &[Symbol], reach: u32) -> Option<Model> {
        self.solver.tell("(push)");
        self.assert_each(symbols, |range| {
            let centre = range.clamp(BigInt::ZERO);
            Range::new(&centre - reach, centre + reach)
        });
        let answer = self.solver.satisfiable(EFFORT.1);
        let model = self.checked_model(answer);
        if model.is_none() {
            self.solver.tell("(pop)");
        }
        model
    }

    /// Asserts that each cell lies in the range that `limits` makes of its type's.
    fn assert_each(&mut self, symbols: &[Symbol], limits: impl Fn(&Range) -> Range) {
        for &symbol in symbols {
            let ty = &self.program[symbol.variable].ty;
            for indices in positions(&extents(self.program, ty, |_| None)) {
                let inside = cell(symbol, &indices).lies_in(&limits(&ty.cell.range));
                self.solver.tell(&format!("(assert {})", self.problem.formula(&inside)));
            }
        }
    }

    /// The solver's word counts only for what evaluation cannot decide, and never about logic functions.
    fn checked_model(&mut self, answer: Option<bool>) -> Option<Model> {
        let model = (answer != Some(false)).then(|| self.read_model()).flatten()?;
        let mut evaluator = Evaluator::new(self.program, STEPS);
        let facts = self.condition.known.since(0).into_iter().map(|fact| (&fact.formula, true));
        let mut borne_out = [(&self.condition.goal, false)].into_iter().chain(facts).map(|(formula, wanted)| {
            match evaluator.truth(&model, &CellByCell(&model).formula(formula)) {
                Ok(value) => value == wanted,
                Err(Stop::Failed(_)) => false,
                Err(_) => answer == Some(true) && Node::from(formula).functions().next().is_none(),
            }
        });
        borne_out.all(|yes| yes).then_some(model)
    }

    fn read_model(&mut self) -> Option<Model> {
        let (arrays, scalars): (Vec<Symbol>, Vec<Symbol>) =
            self.symbols.iter().partition(|symbol| self.program[symbol.variable].ty.rank() > 0);
        let mut model = Model::default();
        self.read_cells(&mut model, scalars.into_iter().map(|symbol| (symbol, Vec::new())).collect())?;
        let named = if arrays.iter().all(|&array| is_small_array(self.program, array)) {
            BTreeSet::new()
        } else {
            self.named_indices()?
        };
        let mut cells = Vec::new();
        for symbol in arrays {
            let ty = &self.program[symbol.variable].ty;
            model.0.insert(symbol, Value::blank(ty));
            let bounds = extents(self.program, ty, |held| {
                model.0.range(held.at(Moment::START)..=held.at(Moment(u32::MAX))).next().map(|(_, value)| value)
            });
            let named =
                named.iter().filter(|indices| indices.len() == ty.rank() && !is_small_array(self.program, symbol));
            cells.extend(positions(&bounds).take(MOST_CELLS).chain(named.cloned()).map(|indices| (symbol, indices)));
        }
        self.read_cells(&mut model, cells)?;
        Some(model)
    }

    /// A cell outside its type is moved inside; evaluation then shows whether that mattered.
    fn read_cells(&mut self, model: &mut Model, cells: Vec<(Symbol, Vec<BigInt>)>) -> Option<()> {
        let terms: Vec<String> =
            cells.iter().map(|(symbol, indices)| self.problem.term(&cell(*symbol, indices))).collect();
        for ((symbol, indices), value) in cells.into_iter().zip(self.solver.values(&terms)?) {
            let ty = &self.program[symbol.variable].ty;
            model.0.entry(symbol).or_insert_with(|| Value::blank(ty)).store(indices, ty.cell.range.clamp(value));
        }
        Some(())
    }

    /// The values of the indices that the condition spells out, with no quantified variable in them.
    fn named_indices(&mut self) -> Option<BTreeSet<Vec<BigInt>>> {
        let formulas = self.condition.known.newest_first().map(|(_, fact)| &fact.formula).chain([&self.condition.goal]);
        let is_plain = |index: &Term| {
            !Node::from(index).terms().any(|t| matches!(t.kind(), TermKind::Bound(_) | TermKind::Apply(..)))
        };
        let reads = formulas.flat_map(|formula| Node::from(formula).terms()).filter_map(|term| match term.kind() {
            TermKind::Read(_, indices) if !indices.is_empty() && indices.iter().all(is_plain) => Some(indices),
            _ => None,
        });
        let reads: BTreeSet<Vec<String>> =
            reads.map(|indices| indices.iter().map(|index| self.problem.term(index)).collect()).collect();
        let mut values = self.solver.values(&reads.iter().flatten().cloned().collect::<Vec<_>>())?.into_iter();
        Some(reads.iter().map(|indices| values.by_ref().take(indices.len()).collect()).collect())
    }
}

fn cell(symbol: Symbol, indices: &[BigInt]) -> Term {
    let span = Span::default();
    Term::read(symbol, indices.iter().map(|index| Term::number(index.clone(), span)).collect(), span)
}

/// Makes `forall k. [guard ->] a k = b k` decidable: in a model, two arrays can differ only at their exceptions.
struct CellByCell<'a>(&'a Model);

impl CellByCell<'_> {
    fn instances(&self, formula: &Formula) -> Option<Formula> {
        let (mut binders, mut body): (Vec<Binder>, _) = (Vec::new(), formula);
        while let FormulaKind::Unbounded(Quantifier::All, binder, inner) = body.kind() {
            binders.push(binder.clone());
            body = inner;
        }
        let conclusion = match body.kind() {
            FormulaKind::Connect(Connective::Implies, _, conclusion) => conclusion,
            _ => body,
        };
        let FormulaKind::Compare(Comparison::Eq, left, right) = conclusion.kind() else { return None };
        let array = |term: &Term| match term.kind() {
            TermKind::Read(symbol, indices)
                if indices.iter().map(Term::kind).cloned().eq(binders.iter().cloned().map(TermKind::Bound)) =>
            {
                match self.0.get(*symbol) {
                    Some(Value::Array(array)) => Some(array),
                    _ => None,
                }
            }
            _ => None,
        };
        let (left, right) = array(left).zip(array(right)).filter(|(left, right)| left.others() == right.others())?;
        let instance = |indices: &[BigInt]| {
            let numbers = indices.iter().map(|index| Term::number(index.clone(), formula.span));
            body.instantiated(&binders.iter().cloned().zip(numbers).collect::<Vec<_>>())
        };
        let instances: Vec<Formula> = left.exceptions().chain(right.exceptions()).map(instance).collect();
        Some(Formula::all(instances.into_iter(), formula.span))
    }
}

impl Rewrite for CellByCell<'_> {
    fn formula(&mut self, formula: &Formula) -> Formula {
        self.instances(formula).unwrap_or_else(|| formula.rewrite_parts(self))
    }
}

impl Model {
    /// The inputs of a run that starts as the model does.
    pub fn start(&self, program: &Program, owner: Owner) -> State {
        let first = |id: &VariableId| {
            (*id, self.0.get(&id.at(Moment::START)).cloned().unwrap_or_else(|| Value::blank(&program[*id].ty)))
        };
        interp::inputs(program, owner).iter().map(first).collect()
    }

    /// The values that the goal reads, other than the inputs. Only the last version of a variable has its plain name.
    pub fn at_check(&self, program: &Program, condition: &Condition) -> Vec<(String, String)> {
        let read: BTreeSet<Symbol> = Node::from(&condition.goal).symbols().collect();
        let is_input = |symbol: &Symbol| {
            symbol.moment == Moment::START && interp::inputs(program, condition.owner).contains(&symbol.variable)
        };
        let shown = read.iter().filter(|symbol| !is_input(symbol) && program[symbol.variable].role != Role::Temporary);
        let named = |&symbol: &Symbol| {
            let later = read.range(symbol..).skip(1).take_while(|other| other.variable == symbol.variable).count();
            (
                format!("{}{}", program[symbol.variable].name, " before".repeat(later)),
                show_variable(program, self, symbol),
            )
        };
        shown.map(named).collect()
    }
}
