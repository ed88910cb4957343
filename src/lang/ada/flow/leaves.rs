//! The smallest parts of objects that flow tells apart.
//!
//! A record has a leaf for each field, at any depth, and an array has those of its component. So
//! `Days : array (1 .. 7) of Date` has the leaves `Days.Day` and `Days.Month`, each an array. An
//! abstract state has one leaf, which stands for the constituents that cannot be seen.

use crate::lang::ada::syntax::{Mode, Name};
use crate::lang::ada::typed::{
    Home, Initial, Item, ObjectId, ObjectKind, Shape, StateId, SubprogramId, Tree, TypeId,
};
use std::ops::Range;

/// The leaves of an object, and those of each of its fields, have consecutive numbers.
pub type Leaf = usize;

pub struct Leaves<'a> {
    pub tree: &'a Tree,
    /// By type: where each field's leaves start, and last how many it has in all.
    offsets: Vec<Vec<usize>>,
    /// The first leaf of each object, then of each state, and last their number.
    starts: Vec<Leaf>,
    /// By object: the subprogram whose calls each have their own.
    owners: Vec<Option<SubprogramId>>,
}

/// One step from an object towards a leaf.
#[derive(Clone, Copy)]
pub enum Step {
    /// Into the cells of an array of this subtype.
    Cells(TypeId),
    /// Into this field of this record.
    Field(TypeId, usize),
}

impl<'a> Leaves<'a> {
    pub fn of(tree: &'a Tree) -> Leaves<'a> {
        let mut leaves = Leaves {
            tree,
            offsets: vec![Vec::new(); tree.types.next().0],
            starts: vec![0],
            owners: tree.objects.iter().map(|it| it.home.subprogram).collect(),
        };
        for ty in 0..leaves.offsets.len() {
            leaves.measure(TypeId(ty));
        }
        let mut count = 0;
        for object in &tree.objects {
            count += leaves.width(object.ty);
            leaves.starts.push(count);
        }
        leaves
            .starts
            .extend((1..=tree.states.len()).map(|state| count + state));
        for id in tree.subprogram_ids() {
            for formal in tree[id].parameters.iter().chain(&tree[id].result) {
                leaves.owners[formal.0] = Some(id);
            }
        }
        leaves
    }

    fn measure(&mut self, ty: TypeId) -> usize {
        if self.offsets[ty.0].is_empty() {
            self.offsets[ty.0] = vec![1];
            match &self.tree.types[ty].shape {
                Shape::Array(array) => self.offsets[ty.0] = vec![self.measure(array.component)],
                Shape::Record(fields) => {
                    let mut offsets = vec![0];
                    for (place, field) in fields.iter().enumerate() {
                        offsets.push(offsets[place] + self.measure(field.ty));
                    }
                    self.offsets[ty.0] = offsets;
                }
                Shape::Scalar(_) | Shape::Outside => {}
            }
        }
        self.width(ty)
    }

    fn width(&self, ty: TypeId) -> usize {
        self.offsets[ty.0].last().copied().unwrap_or(1)
    }

    pub fn of_object(&self, object: ObjectId) -> Range<Leaf> {
        self.starts[object.0]..self.starts[object.0 + 1]
    }

    pub fn of_state(&self, state: StateId) -> Leaf {
        self.starts[self.tree.objects.len() + state.0]
    }

    /// Those of one field, among those of a record.
    pub fn of_field(&self, whole: Range<Leaf>, record: TypeId, field: usize) -> Range<Leaf> {
        match self.offsets[record.0].get(field..field + 2) {
            Some(&[start, end]) => whole.start + start..whole.start + end,
            _ => whole,
        }
    }

    /// Those to which a declaration gives a value.
    pub fn initialised(&self, object: ObjectId, initial: &Initial) -> Vec<Leaf> {
        match initial {
            Initial::Value(_) => self.of_object(object).collect(),
            Initial::Defaults(defaults) => defaults
                .iter()
                .flat_map(|(path, _)| self.of_path(object, path))
                .collect(),
        }
    }

    /// Those of the component at the end of a path, which passes through arrays.
    fn of_path(&self, object: ObjectId, path: &[usize]) -> Range<Leaf> {
        let types = &self.tree.types;
        let (mut leaves, mut ty) = (self.of_object(object), self.tree[object].ty);
        for &field in path {
            while let Some(array) = types.array(ty) {
                ty = array.component;
            }
            leaves = self.of_field(leaves, ty, field);
            ty = types.fields(ty).get(field).map_or(ty, |field| field.ty);
        }
        leaves
    }

    pub fn item(&self, leaf: Leaf) -> Item {
        let place = self.starts.partition_point(|&start| start <= leaf) - 1;
        match place.checked_sub(self.tree.objects.len()) {
            Some(state) => Item::State(StateId(state)),
            None => Item::Object(ObjectId(place)),
        }
    }

    pub fn object(&self, leaf: Leaf) -> Option<ObjectId> {
        match self.item(leaf) {
            Item::Object(object) => Some(object),
            Item::State(_) => None,
        }
    }

    pub fn kind(&self, leaf: Leaf) -> ObjectKind {
        let object = self.object(leaf);
        object.map_or(ObjectKind::Variable, |object| self.tree[object].kind)
    }

    /// Whether its value can change while it exists.
    pub fn is_variable(&self, leaf: Leaf) -> bool {
        is_writable(self.kind(leaf))
    }

    /// For a state, that of its package.
    pub fn home(&self, leaf: Leaf) -> Home {
        match self.item(leaf) {
            Item::Object(object) => self.tree[object].home,
            Item::State(state) => self.tree[self.tree[state].package].home,
        }
    }

    /// The subprogram to which it is local.
    pub fn owner(&self, leaf: Leaf) -> Option<SubprogramId> {
        match self.item(leaf) {
            Item::Object(object) => self.owners[object.0],
            Item::State(_) => self.home(leaf).subprogram,
        }
    }

    pub fn steps(&self, leaf: Leaf) -> Vec<Step> {
        let mut steps = Vec::new();
        let Some(object) = self.object(leaf) else {
            return steps;
        };
        let (mut ty, mut offset) = (self.tree[object].ty, leaf - self.starts[object.0]);
        loop {
            match &self.tree.types[ty].shape {
                Shape::Array(array) => {
                    steps.push(Step::Cells(ty));
                    ty = array.component;
                }
                Shape::Record(fields) => {
                    let offsets = &self.offsets[ty.0];
                    let field = offsets.partition_point(|&start| start <= offset) - 1;
                    steps.push(Step::Field(ty, field));
                    (ty, offset) = (fields[field].ty, offset - offsets[field]);
                }
                Shape::Scalar(_) | Shape::Outside => return steps,
            }
        }
    }

    /// For each index that leads to a scalar: the array's subtype, and which dimension of it.
    pub fn dimensions(&self, leaf: Leaf) -> Vec<(TypeId, usize)> {
        let mut dimensions = Vec::new();
        for step in self.steps(leaf) {
            if let Step::Cells(ty) = step {
                let rank = self.tree.types.array(ty).map_or(0, |it| it.indices.len());
                dimensions.extend((0..rank).map(|dimension| (ty, dimension)));
            }
        }
        dimensions
    }

    pub fn is_array(&self, leaf: Leaf) -> bool {
        !self.dimensions(leaf).is_empty()
    }

    /// Such as `Today.Day`.
    pub fn name(&self, leaf: Leaf) -> String {
        let mut name = item_name(self.tree, self.item(leaf)).text.clone();
        for step in self.steps(leaf) {
            if let Step::Field(record, field) = step {
                name = format!("{name}.{}", self.tree.types.fields(record)[field].name);
            }
        }
        name
    }
}

pub fn item_name(tree: &Tree, item: Item) -> &Name {
    match item {
        Item::Object(object) => &tree[object].name,
        Item::State(state) => &tree[state].name,
    }
}

pub fn is_writable(kind: ObjectKind) -> bool {
    match kind {
        ObjectKind::Variable => true,
        ObjectKind::Input(mode) | ObjectKind::Parameter(mode) => mode != Mode::In,
        ObjectKind::Constant | ObjectKind::Result | ObjectKind::Renaming | ObjectKind::Counter => {
            false
        }
    }
}
