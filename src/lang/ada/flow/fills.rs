//! Finds the arrays that a `for` loop over their range assigns cell by cell.

use super::Findings;
use super::effects::assignments;
use crate::ir::{
    Command, CommandKind, Comparison, Connective, Counter, Formula, FormulaKind, Label, Moment, Program, Source, Term,
    TermKind, VariableId,
};
use crate::lang::ada::terms::bare;
use std::collections::HashMap;

/// Cells of an array: for each dimension one index, or all.
pub type Area = (VariableId, Vec<Option<Term>>);

impl Findings {
    pub fn note_counter(&mut self, program: &Program, label: Label, counter: &Counter, body: &[Command]) {
        if Command::all(body).any(|command| matches!(command.kind, CommandKind::Exit(left) if left == label)) {
            return;
        }
        let current = Some(Term::read(counter.variable.at(Moment::NOW), Vec::new(), counter.span));
        let widened = self.areas(body).into_iter().filter_map(|(array, mut indices)| {
            let place = indices.iter().position(|index| *index == current)?;
            let dimension = &program[array].ty.dimensions[place];
            let ends = [&dimension.first, &dimension.last].map(|bound| bound.term(Moment::NOW, counter.span));
            indices[place] = None;
            (ends == [bare(&counter.low), bare(&counter.high)] && !indices.contains(&current))
                .then_some((array, indices))
        });
        self.covered.insert(label, widened.collect());
    }

    pub fn fills(&self) -> HashMap<Label, Vec<VariableId>> {
        let whole = |areas: &Vec<Area>| {
            areas.iter().filter(|(_, indices)| indices.iter().all(Option::is_none)).map(|area| area.0).collect()
        };
        self.covered.iter().map(|(&label, areas)| (label, whole(areas))).collect()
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
            _ => {
                assignments(command).iter().filter_map(|store| Some((store.target, indices(&store.source)?))).collect()
            }
        };
        block.iter().flat_map(of).collect()
    }
}

/// The part of its target that a source assigns, if that is one cell or one row.
fn indices(source: &Source) -> Option<Vec<Option<Term>>> {
    fn leading(test: &Formula) -> Option<Vec<Option<Term>>> {
        match test.kind() {
            FormulaKind::Compare(Comparison::Eq, _, index) => Some(vec![Some(index.clone())]),
            FormulaKind::Connect(Connective::And, left, right) => Some([leading(left)?, leading(right)?].concat()),
            _ => None,
        }
    }
    match source {
        Source::Cell(indices, _) => Some(indices.iter().map(|index| Some(bare(index))).collect()),
        Source::Fill(cells) => {
            let TermKind::If(test, ..) = cells.cell.kind() else { return None };
            let mut indices = leading(test)?;
            indices.resize(cells.binders.len(), None);
            Some(indices)
        }
        Source::Copy(_) => None,
    }
}
