//! Finds the arrays that a `for` loop over their range assigns cell by cell.
//!
//! An assertion in such a loop may read the array, and then has to show that it reads only cells that have their values.

use super::Findings;
use super::effects::assignments;
use crate::ir::{
    Command, CommandKind, Comparison, Connective, Counter, Dimension, Formula, FormulaKind, Kind,
    Label, Moment, Program, Rewrite, Role, Source, Term, TermKind, VariableId,
};
use crate::lang::ada::terms::{all, any, bare, compare, truth};
use crate::lang::shared::Unfinished;
use crate::source::Span;
use std::collections::HashMap;

/// Cells of an array: for each dimension one index, or all.
pub type Area = (VariableId, Vec<Option<Term>>);

/// The part of an area that a loop has assigned on reaching some assertion.
pub struct Progress {
    area: Area,
    /// The dimension that the counter runs through, and how an assigned index there compares with the counter.
    dimension: usize,
    comparison: Comparison,
}

impl Findings {
    /// `body` holds the invariant as an assertion.
    pub fn note_counter(
        &mut self,
        program: &Program,
        label: Label,
        counter: &Counter,
        body: &[Command],
    ) {
        if Command::all(body)
            .any(|command| matches!(command.kind, CommandKind::Exit(left) if left == label))
        {
            return;
        }
        let current = Some(Term::read(
            counter.variable.at(Moment::NOW),
            Vec::new(),
            counter.span,
        ));
        let mut covered = Vec::new();
        for area @ (array, indices) in &self.areas(body) {
            let Some(dimension) = indices.iter().position(|index| *index == current) else {
                continue;
            };
            let Dimension { first, last, .. } = &program[*array].ty.dimensions[dimension];
            let ends = [first, last].map(|bound| bound.term(Moment::NOW, counter.span));
            let mut widened = indices.clone();
            widened[dimension] = None;
            let is_steady = widened
                .iter()
                .flatten()
                .all(|index| is_counter(program, index));
            if ends != [bare(&counter.low), bare(&counter.high)]
                || widened.contains(&current)
                || !is_steady
            {
                continue;
            }
            covered.push((*array, widened));
            let mut clauses = HashMap::new();
            self.clauses_after(area, body, false, &mut clauses);
            for (clause, assigned) in clauses {
                let comparison = match (counter.reverse, assigned) {
                    (false, false) => Comparison::Lt,
                    (false, true) => Comparison::Le,
                    (true, false) => Comparison::Gt,
                    (true, true) => Comparison::Ge,
                };
                self.progress.entry(clause).or_default().push(Progress {
                    area: area.clone(),
                    dimension,
                    comparison,
                });
            }
        }
        self.covered.insert(label, covered);
    }

    /// Says of each clause in the block whether the area is assigned before it.
    fn clauses_after(
        &self,
        area: &Area,
        block: &[Command],
        mut assigned: bool,
        found: &mut HashMap<Span, bool>,
    ) {
        for command in block {
            clauses(&command.kind)
                .iter()
                .for_each(|clause| *found.entry(clause.span).or_insert(true) &= assigned);
            command
                .blocks()
                .for_each(|inner| self.clauses_after(area, inner, assigned, found));
            assigned = assigned || self.areas(std::slice::from_ref(command)).contains(area);
        }
    }

    /// The command, which fails if a clause of it reads a cell that the loops round it have not assigned yet.
    pub fn guarded(&self, mut command: Command, unfinished: &Unfinished) -> Command {
        let clauses = match &mut command.kind {
            CommandKind::Assert(_, clauses) | CommandKind::Cut(_, clauses) => {
                clauses.as_mut_slice()
            }
            CommandKind::Assume(formula) => std::slice::from_mut(formula),
            CommandKind::Loop(repeated) => &mut repeated.invariant,
            _ => &mut [],
        };
        for clause in clauses {
            for &array in unfinished.get(&clause.span).into_iter().flatten() {
                let progress = self.progress.get(&clause.span).into_iter().flatten();
                *clause = Guard {
                    array,
                    progress: progress.filter(|it| it.area.0 == array).collect(),
                }
                .formula(clause);
            }
        }
        command
    }

    pub fn fills(&self) -> HashMap<Label, Vec<VariableId>> {
        let whole = |areas: &Vec<Area>| {
            areas
                .iter()
                .filter(|(_, indices)| indices.iter().all(Option::is_none))
                .map(|area| area.0)
                .collect()
        };
        self.covered
            .iter()
            .map(|(&label, areas)| (label, whole(areas)))
            .collect()
    }

    /// What every path through the block assigns.
    fn areas(&self, block: &[Command]) -> Vec<Area> {
        let of = |command: &Command| match &command.kind {
            CommandKind::Group(block) | CommandKind::Derived(_, block) => self.areas(block),
            CommandKind::Labelled(label, _) => self.covered.get(label).cloned().unwrap_or_default(),
            CommandKind::If(_, yes, no) => {
                let (mut yes, no) = (self.areas(yes), self.areas(no));
                yes.retain(|area| no.contains(area));
                yes
            }
            _ => assignments(command)
                .iter()
                .filter_map(|store| Some((store.target, indices(&store.source)?)))
                .collect(),
        };
        block.iter().flat_map(of).collect()
    }
}

struct Guard<'a> {
    array: VariableId,
    progress: Vec<&'a Progress>,
}

impl Rewrite for Guard<'_> {
    fn term(&mut self, term: &Term) -> Term {
        let rebuilt = term.rewrite_parts(self);
        let TermKind::Read(symbol, indices) = rebuilt.kind() else {
            return rebuilt;
        };
        if *symbol != self.array.at(Moment::NOW) {
            return rebuilt;
        }
        let reached = self.progress.iter().map(|progress| {
            let each = indices.iter().zip(&progress.area.1).enumerate().filter_map(
                |(place, (index, counter))| {
                    let how = if place == progress.dimension {
                        progress.comparison
                    } else {
                        Comparison::Eq
                    };
                    Some(compare(&bare(index), how, counter.as_ref()?))
                },
            );
            all(each, term.span)
        });
        let reached = any(reached, term.span).placed(term.span);
        if truth(&reached) == Some(true) {
            rebuilt
        } else {
            Term::new(TermKind::Provided(Kind::Range, reached, rebuilt), term.span)
        }
    }
}

fn is_counter(program: &Program, index: &Term) -> bool {
    let TermKind::Read(symbol, _) = index.kind() else {
        return false;
    };
    // No other local that can be an index is unbounded.
    program[symbol.variable].role == Role::Local
        && program[symbol.variable].ty.cell.range.is_unbounded()
}

fn clauses(command: &CommandKind) -> &[Formula] {
    match command {
        CommandKind::Assert(_, clauses) | CommandKind::Cut(_, clauses) => clauses,
        CommandKind::Assume(formula) => std::slice::from_ref(formula),
        CommandKind::Loop(repeated) => &repeated.invariant,
        _ => &[],
    }
}

/// The part of its target that a source assigns, if that is one cell or one row.
fn indices(source: &Source) -> Option<Vec<Option<Term>>> {
    fn leading(test: &Formula) -> Option<Vec<Option<Term>>> {
        match test.kind() {
            FormulaKind::Compare(Comparison::Eq, _, index) => Some(vec![Some(index.clone())]),
            FormulaKind::Connect(Connective::And, left, right) => {
                Some([leading(left)?, leading(right)?].concat())
            }
            _ => None,
        }
    }
    match source {
        Source::Cell(indices, _) => Some(indices.iter().map(|index| Some(bare(index))).collect()),
        Source::Fill(cells) => {
            let TermKind::If(test, ..) = cells.cell.kind() else {
                return None;
            };
            let mut indices = leading(test)?;
            indices.resize(cells.binders.len(), None);
            Some(indices)
        }
        Source::Copy(_) => None,
    }
}
