//! Inputs and outputs of trials. Both are lists of positions, in the order of [`columns`].

use super::trial::Parameter;
use super::types::{Id, Shape, Types};
use fastrand::Rng;

/// One variable of `run`, which splits records into their fields.
pub struct Column {
    /// What follows the object's name, such as `.both.left`.
    suffix: String,
    lengths: Vec<usize>,
    pub scalar: Id,
    /// What follows the object's name in Ada's name for each cell, such as ` (2).Left`.
    pub cells: Vec<String>,
}

pub fn columns(types: &Types, id: Id) -> Vec<Column> {
    match &types[id].shape {
        Shape::Record(fields) => {
            let mut all = Vec::new();
            for field in fields.iter().map(|&field| &types[field]) {
                let Shape::Field { of, .. } = field.shape else {
                    unreachable!()
                };
                all.extend(columns(types, of).into_iter().map(|column| Column {
                    suffix: format!(".{}{}", field.name, column.suffix),
                    cells: product(&[format!(".{}", field.name)], "", &column.cells),
                    ..column
                }));
            }
            all
        }
        Shape::Array { indices, element } => {
            let images = |(&index, &(low, high)): (&Id, &(i128, i128))| {
                Vec::from_iter((low..=high).map(|position| types.image(index, position)))
            };
            let ranges = Vec::from_iter(indices.iter().zip(&types[id].ends).map(images));
            let lengths = Vec::from_iter(ranges.iter().map(Vec::len));
            let tuples = ranges.into_iter().reduce(|a, b| product(&a, ", ", &b));
            let tuples = Vec::from_iter(tuples.unwrap().iter().map(|tuple| format!(" ({tuple})")));
            let inside = |column: Column| Column {
                lengths: [&lengths[..], &column.lengths].concat(),
                cells: product(&tuples, "", &column.cells),
                ..column
            };
            columns(types, *element).into_iter().map(inside).collect()
        }
        _ => vec![Column {
            suffix: String::new(),
            lengths: Vec::new(),
            scalar: id,
            cells: vec![String::new()],
        }],
    }
}

fn product(lefts: &[String], joint: &str, rights: &[String]) -> Vec<String> {
    let row = |left| Vec::from_iter(rights.iter().map(|right| format!("{left}{joint}{right}")));
    lefts.iter().flat_map(row).collect()
}

/// The inputs with these numbers. A parameter's value depends only on the number and on its name,
/// so a trial keeps its inputs as it shrinks.
pub fn inputs(types: &Types, parameters: &[Parameter], numbers: &[u64]) -> Vec<Vec<i128>> {
    let mut inputs = vec![Vec::new(); numbers.len()];
    for parameter in parameters {
        let mix = |hash: u64, byte: u8| hash.wrapping_mul(131).wrapping_add(byte.into());
        let columns = columns(types, parameter.subtype);
        for (input, &number) in inputs.iter_mut().zip(numbers) {
            let mut random = Rng::with_seed(parameter.name.bytes().fold(number, mix));
            // Some inputs have no value at an edge, and some have little else.
            let wildness = [0, 1, 3, 7][number as usize % 4];
            for column in &columns {
                for _ in &column.cells {
                    input.push(types.draw(column.scalar, random.u8(..8) < wildness, &mut random));
                }
            }
        }
    }
    inputs
}

/// The names and values of the parameters, as `run` reads and prints them.
pub fn settings<'a>(
    types: &Types,
    parameters: impl Iterator<Item = &'a Parameter>,
    mut positions: &[i128],
) -> Vec<(String, String)> {
    let mut settings = Vec::new();
    for parameter in parameters {
        for column in columns(types, parameter.subtype) {
            let own = positions.split_off(..column.cells.len()).unwrap();
            let name = format!("{}{}", parameter.name, column.suffix).to_lowercase();
            settings.push((name, show(types, column.scalar, &column.lengths, own)));
        }
    }
    settings
}

fn show(types: &Types, scalar: Id, lengths: &[usize], positions: &[i128]) -> String {
    let [_, inner @ ..] = lengths else {
        return types.image(scalar, positions[0]);
    };
    let rows = positions.chunks(inner.iter().product());
    let rows = Vec::from_iter(rows.map(|row| show(types, scalar, inner, row)));
    format!("({})", rows.join(", "))
}
