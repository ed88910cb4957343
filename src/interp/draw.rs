//! Seeded inputs, and the search among them for a run that fails.

use super::{Choices, Extent, Run, Settings, State, Stop, Value, extents, inputs, positions, run};
use crate::ir::{Bound, Kind, Literals, Program, Range, VariableId};
use crate::vc::Owner;
use num_bigint::BigInt;

/// An array with bounds of its own is drawn with at most this many elements in each dimension.
const LONGEST: u8 = 6;
const MOST_SORTED: u64 = 1024;
/// How many inputs may be drawn for each one that meets the precondition.
const PATIENCE: u64 = 10;

/// How to start a run.
pub struct Start {
    pub entry: Owner,
    pub state: State,
    /// Of its choices.
    pub seed: u64,
}

/// Runs each entry on up to `count` drawn inputs that meet its precondition, with `steps` steps for
/// each run.
///
/// Gives the first start that fails, or else the first that finishes, or else any; and how many
/// runs were made.
pub fn try_drawn(
    program: &Program,
    entries: &[Owner],
    count: u64,
    seed: u64,
    steps: u64,
) -> (Option<Start>, u64) {
    let (mut finished, mut stopped, mut runs) = (None, None, 0);
    for &entry in entries {
        let (mut seeds, mut admitted) = (fastrand::Rng::with_seed(seed), 0);
        let mut base = None;
        for _ in 0..count.saturating_mul(PATIENCE) {
            let seed = u64::from(seeds.u32(..));
            // Inputs near to some that met the precondition are likely to meet it too.
            let state = draw(
                program,
                inputs(program, entry),
                base.as_ref().filter(|_| seeds.bool()),
                seed,
            );
            let run = run(
                program,
                entry,
                state.clone(),
                Settings {
                    steps,
                    trace: 0,
                    choices: Choices::new([], seed),
                },
            );
            if !is_admitted(&run) {
                continue;
            }
            (base, admitted, runs) = (Some(state.clone()), admitted + 1, runs + 1);
            let start = Start { entry, state, seed };
            match run.ending {
                Err(Stop::Failed(_)) => return (Some(start), runs),
                Ok(()) => finished.get_or_insert(start),
                Err(_) => stopped.get_or_insert(start),
            };
            if admitted == count {
                break;
            }
        }
    }
    (finished.or(stopped), runs)
}

/// Whether the inputs are known to meet the precondition, and no assumption was false.
fn is_admitted(run: &Run) -> bool {
    let refused = matches!(&run.ending, Err(Stop::Failed(failure)) if failure.at_entry || failure.kind == Kind::Assumption);
    !refused
        && run
            .passed_over
            .iter()
            .all(|(_, kind)| *kind != Kind::Precondition)
}

/// Values for `variables`: all new, or those of `base` with some changed. The seed also picks a
/// style, since small values and sorted arrays meet far more preconditions than others do.
pub fn draw(program: &Program, variables: &[VariableId], base: Option<&State>, seed: u64) -> State {
    let (mut choices, mut random) = (Choices::new([], seed), fastrand::Rng::with_seed(!seed));
    let (small, sorted) = (random.u8(0..3) == 0, random.u8(0..3) == 0);
    let mut state = base.cloned().unwrap_or_default();
    let changed = variables
        .iter()
        .copied()
        .filter(|_| base.is_none() || random.usize(0..variables.len().max(2)) < 2);
    let (arrays, scalars): (Vec<VariableId>, Vec<VariableId>) =
        changed.partition(|&id| program[id].ty.rank() > 0);
    for id in scalars.into_iter().chain(arrays) {
        let ty = &program[id].ty;
        for dimension in &ty.dimensions {
            if let Bound::Held(last) = dimension.last
                && variables.contains(&last)
            {
                let first = match &dimension.first {
                    Bound::Fixed(first) => first.clone(),
                    Bound::Held(first) => state
                        .get(first)
                        .map_or(BigInt::ZERO, |value| value.cell(&[]).clone()),
                };
                state.insert_mut(
                    last,
                    Value::Scalar(
                        program[last]
                            .ty
                            .cell
                            .range
                            .clamp(first + random.u8(0..=LONGEST) - 1u8),
                    ),
                );
            }
        }
        let (whole, bounds) = (
            &ty.cell.range,
            extents(program, ty, |held| state.get(&held)),
        );
        let whole = &match &ty.cell.literals {
            // Half of the draws have no undefined element.
            Literals::Partial(most) => Range::new(-i8::from(random.bool()), most.clone()),
            _ => whole.clone(),
        };
        let centre = whole.clamp(BigInt::ZERO);
        let range = if small {
            Range::new(whole.clamp(&centre - 3u8), whole.clamp(&centre + 6u8))
        } else {
            whole.clone()
        };
        let mut value = choices.value(&range, &bounds);
        if sorted && Extent::volume(&bounds) <= MOST_SORTED {
            let mut cells: Vec<BigInt> = positions(&bounds)
                .map(|indices| value.cell(&indices).clone())
                .collect();
            cells.sort();
            positions(&bounds)
                .zip(cells)
                .for_each(|(indices, cell)| value.store(indices, cell));
        }
        state.insert_mut(id, value);
    }
    state
}
