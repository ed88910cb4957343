//! What the generator knew between the commands of one unit, for a proof outline.

use super::path::{Names, Path};
use std::ops::Range;

/// Conditions are counted from the unit's first.
#[derive(Clone, Default)]
pub struct Trail {
    /// Of a procedure.
    pub body: Option<Passage>,
    /// Where its returns meet.
    pub end: Option<Path>,
    /// The names in force at each condition.
    pub names: Vec<Names>,
    /// The blocks that have been entered and not left, each with those of its current command that
    /// have.
    open: Vec<(Passage, Vec<Passage>)>,
}

/// The way through a block.
#[derive(Clone)]
pub struct Passage {
    pub start: Path,
    pub conditions: Range<usize>,
    /// One for each command that is reached.
    pub visits: Vec<Visit>,
}

#[derive(Clone)]
pub struct Visit {
    /// There is none when the command ends only by an exit.
    pub after: Option<Path>,
    pub conditions: Range<usize>,
    /// One for each of the command's blocks.
    pub inside: Vec<Passage>,
}

impl Trail {
    pub(super) fn enter(&mut self, start: &Path) {
        let conditions = self.names.len()..self.names.len();
        self.open.push((
            Passage {
                start: start.clone(),
                conditions,
                visits: Vec::new(),
            },
            Vec::new(),
        ));
    }

    pub(super) fn pass(&mut self, after: Option<&Path>) {
        let Some((passage, inside)) = self.open.last_mut() else {
            return;
        };
        let conditions = passage.conditions.end..self.names.len();
        passage.conditions.end = conditions.end;
        passage.visits.push(Visit {
            after: after.cloned(),
            conditions,
            inside: std::mem::take(inside),
        });
    }

    pub(super) fn leave(&mut self) {
        let left = self.open.pop().map(|(passage, _)| passage);
        match self.open.last_mut() {
            Some((_, inside)) => inside.extend(left),
            None => self.body = left,
        }
    }
}
