//! The part of an object that a name denotes, with renamings and `for E of A` seen through.

use super::leaves::{Leaf, Leaves};
use crate::lang::ada::typed::{
    Conversion, Domain, Expression, ExpressionKind, Iteration, ObjectId, ObjectKind, Origin, Part,
    Range, Scheme, StatementKind, Tree, When,
};
use std::collections::HashMap;

#[derive(Clone)]
pub struct Place<'a> {
    pub object: ObjectId,
    pub leaves: std::ops::Range<Leaf>,
    /// For the first dimensions of each leaf.
    pub indices: Vec<Index<'a>>,
    /// What it has of the next dimension.
    pub extent: Extent<'a>,
    /// None for the present.
    pub when: Option<When>,
}

#[derive(Clone, Copy)]
pub struct Index<'a> {
    /// The variable of the iteration whose present position it is.
    pub counter: Option<ObjectId>,
    /// What gives its value where the name stands. A renaming has evaluated it earlier.
    pub expression: Option<&'a Expression>,
}

#[derive(Clone, Copy)]
pub enum Extent<'a> {
    Whole,
    /// With its range, unless a renaming has evaluated that.
    Slice(Option<&'a Range>),
}

impl Place<'_> {
    /// Whether it has every cell of its leaves.
    pub fn is_whole(&self) -> bool {
        self.indices.is_empty() && matches!(self.extent, Extent::Whole)
    }
}

pub struct Places<'a> {
    pub tree: &'a Tree,
    pub leaves: &'a Leaves<'a>,
    renamed: HashMap<ObjectId, Place<'a>>,
    /// What the other renamings name, which is a value and so is held as a constant.
    held: HashMap<ObjectId, &'a Expression>,
}

impl<'a> Places<'a> {
    pub fn of(leaves: &'a Leaves<'a>) -> Places<'a> {
        let mut places = Places {
            tree: leaves.tree,
            leaves,
            renamed: HashMap::new(),
            held: HashMap::new(),
        };
        for part in Part::descendants(all_code(leaves.tree)) {
            match part {
                Part::Statement(statement) => match &statement.kind {
                    StatementKind::Rename(object, name) => places.rename(*object, name, None),
                    StatementKind::Loop(repeated) => {
                        if let Scheme::For(iteration) = &repeated.scheme {
                            places.iterate(iteration);
                        }
                    }
                    _ => {}
                },
                Part::Expression(expression) => {
                    if let ExpressionKind::Quantified(_, iteration, _) = &*expression.kind {
                        places.iterate(iteration);
                    }
                }
                Part::Range(_) => {}
            }
        }
        places
    }

    fn iterate(&mut self, iteration: &'a Iteration) {
        if let Domain::Elements(array) = &iteration.domain {
            self.rename(iteration.variable, array, Some(iteration.variable));
        }
    }

    fn rename(&mut self, object: ObjectId, name: &'a Expression, counter: Option<ObjectId>) {
        let Some(mut place) = self.place(name) else {
            self.held.insert(object, name);
            return;
        };
        for index in &mut place.indices {
            index.expression = index.expression.filter(|_| index.counter.is_some());
        }
        if let Extent::Slice(range) = &mut place.extent {
            *range = None;
        }
        if counter.is_some() {
            let expression = None;
            place.indices.push(Index {
                counter,
                expression,
            });
            place.extent = Extent::Whole;
        }
        self.renamed.insert(object, place);
    }

    pub fn held(&self, renaming: ObjectId) -> Option<&'a Expression> {
        self.held.get(&renaming).copied()
    }

    pub fn of_object(&self, object: ObjectId) -> Place<'a> {
        self.renamed.get(&object).cloned().unwrap_or_else(|| Place {
            object,
            leaves: self.leaves.of_object(object),
            indices: Vec::new(),
            extent: Extent::Whole,
            when: None,
        })
    }

    /// None, unless the expression is an object or a part of one, now or earlier.
    pub fn place(&self, name: &'a Expression) -> Option<Place<'a>> {
        if let ExpressionKind::Object(object) = *name.kind {
            return Some(self.of_object(object));
        }
        let prefix = prefix(name)?;
        let mut place = self.place(prefix)?;
        match &*name.kind {
            ExpressionKind::Field(_, field) => {
                place.leaves = self.leaves.of_field(place.leaves, prefix.ty, *field);
            }
            ExpressionKind::Element(_, indices) => {
                place.indices.extend(indices.iter().map(|index| Index {
                    counter: self.counter(index),
                    expression: Some(index),
                }));
                place.extent = Extent::Whole;
            }
            ExpressionKind::Slice(_, range) => place.extent = Extent::Slice(Some(range)),
            ExpressionKind::Earlier(when, _) => place.when = place.when.or(Some(*when)),
            _ => {}
        }
        Some(place)
    }

    /// The conversion of a scalar keeps its position.
    fn counter(&self, index: &Expression) -> Option<ObjectId> {
        match &*index.kind {
            ExpressionKind::Convert(_, inner) => self.counter(inner),
            &ExpressionKind::Object(object) => {
                Some(object).filter(|&it| self.tree[it].kind == ObjectKind::Counter)
            }
            _ => None,
        }
    }
}

/// The name that a longer one continues.
pub fn prefix(name: &Expression) -> Option<&Expression> {
    match &*name.kind {
        ExpressionKind::Field(prefix, _)
        | ExpressionKind::Element(prefix, _)
        | ExpressionKind::Slice(prefix, _)
        | ExpressionKind::Earlier(_, prefix)
        | ExpressionKind::Convert(Conversion::Brackets, prefix) => Some(prefix),
        _ => None,
    }
}

/// The elaborations and the subprograms of all units, each before those that it declares.
pub fn all_code(tree: &Tree) -> Vec<Part<'_>> {
    let elaborations = tree.units.iter().flat_map(|unit| &unit.elaboration);
    let subprograms = tree.subprograms.iter().flat_map(|it| it.parts());
    elaborations
        .map(Part::Statement)
        .chain(subprograms)
        .collect()
}

/// The elaboration of the unit that is to be certified.
pub fn own_elaboration(tree: &Tree) -> Vec<Part<'_>> {
    let own = tree.units.iter().filter(|unit| unit.origin == Origin::Own);
    own.flat_map(|unit| &unit.elaboration)
        .map(Part::Statement)
        .collect()
}
