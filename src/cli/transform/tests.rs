//! The transformed programs, printed and read again, keep the input-output relation.

#[path = "../../../tests/suite/nil/random.rs"]
#[allow(dead_code, reason = "the integration tests use the rest")]
mod random;

use crate::emit;
use crate::interp::{State, Value, exhaustive, extents, positions};
use crate::ir::flowchart::{Action, AssertionKind, Flowchart, Number};
use crate::ir::{Program, VariableId};
use crate::lang::{self, Language, nil};
use num_bigint::BigInt;
use std::collections::{BTreeSet, HashSet};

/// The value of each variable and element of the source, if it has one.
type Contents = Vec<Option<u8>>;

/// What a program does from one state, and what its annotations say of that state.
#[derive(Debug, PartialEq, Eq)]
struct Behaviour {
    results: BTreeSet<Contents>,
    fails: bool,
    annotations: Vec<bool>,
}

fn read(text: &str) -> Program {
    let lowered = lang::lower(Language::Nil, "", text.as_bytes());
    lowered
        .program
        .unwrap_or_else(|| panic!("{:?} in:\n{text}", lowered.diagnostics))
}

fn chart(program: &Program) -> &Flowchart {
    program.flowchart.as_ref().unwrap()
}

fn cells(source: &Program) -> Vec<(VariableId, Vec<BigInt>)> {
    let of = |id: VariableId| {
        positions(&extents(source, &source[id].ty, |_| None))
            .map(|at| (id, at))
            .collect::<Vec<_>>()
    };
    chart(source).variables().flat_map(of).collect()
}

/// Every `stride`th state.
fn states(source: &Program, stride: usize) -> impl Iterator<Item = Contents> {
    let limits = |(id, at): (VariableId, Vec<BigInt>)| {
        let top = usize::try_from(&chart(source)[id].top).unwrap();
        (top, top + if at.is_empty() { 1 } else { 2 })
    };
    let limits: Vec<(usize, usize)> = cells(source).into_iter().map(limits).collect();
    (0..limits.iter().map(|(_, count)| count).product())
        .step_by(stride)
        .map(move |mut code: usize| {
            let digit = |&(top, count): &(usize, usize)| {
                let value = code % count;
                code /= count;
                (value <= top).then_some(value as u8)
            };
            limits.iter().map(digit).collect()
        })
}

/// A program, and where it keeps each cell of the source: in which variable, at which indices, and
/// with which flag.
struct Subject<'a> {
    source: &'a Program,
    program: &'a Program,
    places: Vec<(VariableId, Vec<BigInt>, Option<VariableId>)>,
}

impl<'a> Subject<'a> {
    fn new(source: &'a Program, program: &'a Program) -> Self {
        let named = |name: &str| {
            chart(program)
                .variables()
                .find(|&id| program[id].name == name)
        };
        let place = |(id, position): (VariableId, Vec<BigInt>)| match named(&source[id].name) {
            Some(same) => (same, position, None),
            None => {
                let name = position
                    .iter()
                    .fold(source[id].name.clone(), |name, index| {
                        format!("{name}_{index}")
                    });
                (
                    named(&name).unwrap(),
                    Vec::new(),
                    named(&format!("{name}_defined")),
                )
            }
        };
        Subject {
            source,
            program,
            places: cells(source).into_iter().map(place).collect(),
        }
    }

    /// What stands for nothing in the source starts with any value: `junk`, if its range has that.
    fn unfold(&self, contents: &Contents, junk: u8, ranges: &Flowchart) -> State {
        let mut state = State::new();
        for id in chart(self.program).variables() {
            let top = &ranges
                .declarations
                .iter()
                .find(|known| known.name == self.program[id].name)
                .unwrap()
                .top;
            let mut value = Value::blank(&self.program[id].ty);
            value.store(
                vec![BigInt::ZERO; self.program[id].ty.rank()],
                top.clone().min(junk.into()),
            );
            state.insert_mut(id, value);
        }
        for ((id, position, flag), value) in self.places.iter().zip(contents) {
            if value.is_some() || flag.is_none() {
                state
                    .get_mut(id)
                    .unwrap()
                    .store(position.clone(), value.map_or(-1, i16::from).into());
            }
            flag.iter().for_each(|&flag| {
                state.insert_mut(flag, Value::Scalar(u8::from(value.is_some()).into()))
            });
        }
        state
    }

    fn fold(&self, state: &State) -> Contents {
        let value = |(id, position, flag): &(VariableId, Vec<BigInt>, Option<VariableId>)| {
            let is_set = flag.is_none_or(|flag| *state[&flag].cell(&[]) != BigInt::ZERO);
            u8::try_from(state[id].cell(position))
                .ok()
                .filter(|_| is_set)
        };
        self.places.iter().map(value).collect()
    }

    fn behaviour(&self, start: State) -> Behaviour {
        let (own, source) = (chart(self.program), chart(self.source));
        let annotations = [&own.pre, &own.post]
            .into_iter()
            .chain(source.invariants.keys().map(|l| &own.invariants[l]));
        let annotations = annotations
            .map(|clauses| exhaustive::holds(self.program, own, &start, clauses))
            .collect();
        let runs = exhaustive::runs(self.program, own, start);
        // The one invariant that a transformation adds is where a kernel program fails.
        let is_added =
            |label| own.invariants.contains_key(label) && !source.invariants.contains_key(label);
        Behaviour {
            results: runs.results.iter().map(|state| self.fold(state)).collect(),
            fails: runs.fails || runs.reached.iter().any(is_added),
            annotations,
        }
    }
}

fn is_simple(chart: &Flowchart) -> bool {
    let simple = |number: &Number| match number.as_element() {
        Some((_, indices)) => indices.iter().all(Number::is_simple),
        None => number.innermost_element().is_none(),
    };
    chart.operators.iter().all(|operator| match &operator.action {
        Action::Assign { indices, value, .. } => indices.iter().all(Number::is_simple) && simple(value),
        Action::If { test, .. } => {
            let mut all = true;
            test.map_atoms(&mut |atom| {
                all &= matches!(atom.kind(), AssertionKind::Compare(_, left, right) if simple(left) && simple(right));
                atom.clone()
            });
            all
        }
        Action::Goto(_) => true,
    })
}

/// Compares the program with its three transformations from every `stride`th state, and gives its
/// behaviours.
fn compare(text: &str, stride: usize) -> Vec<Behaviour> {
    let source = read(text);
    let [simple, array_free, kernel] = [nil::simple, nil::array_free, nil::kernel]
        .map(|transform| read(&emit::nil::source(&transform(chart(&source)).unwrap())));
    assert!(is_simple(chart(&simple)), "not simple:\n{text}");
    assert!([&array_free, &kernel].iter().all(|program| {
        program
            .variables
            .iter()
            .all(|variable| variable.ty.rank() == 0)
    }));
    assert!(chart(&kernel).is_kernel);
    let original = Subject::new(&source, &source);
    let subjects = [
        (&simple, &simple),
        (&array_free, &array_free),
        (&kernel, &array_free),
    ]
    .map(|(program, ranges)| (Subject::new(&source, program), chart(ranges)));
    let from = |(count, contents): (usize, Contents)| {
        let expected = original.behaviour(original.unfold(&contents, 0, chart(&source)));
        for (subject, ranges) in &subjects {
            let found = subject.behaviour(subject.unfold(&contents, count as u8 % 3, ranges));
            let result = || emit::nil::source(chart(subject.program));
            assert_eq!(
                found,
                expected,
                "from {contents:?} in:\n{text}\nwhich became:\n{}",
                result()
            );
        }
        expected
    };
    states(&source, stride).enumerate().map(from).collect()
}

#[test]
fn transformations_keep_what_random_programs_do_from_every_state() {
    let count =
        16 * std::env::var("VOUCHSAFE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let style = |seed| {
        if seed % 4 == 0 {
            random::Style::Careful
        } else {
            random::Style::Wild
        }
    };
    let programs = (0..count).map(|seed| random::Program::new(seed, style(seed)).text);
    let behaviours: Vec<Behaviour> = programs.flat_map(|text| compare(&text, 1)).collect();
    let share = |wanted: fn(&Behaviour) -> bool| {
        behaviours.iter().filter(|b| wanted(b)).count() * 100 / behaviours.len()
    };
    assert!(share(|behaviour| behaviour.fails) >= 20);
    assert!(
        share(|behaviour| behaviour
            .results
            .iter()
            .any(|result| result.contains(&None)))
            >= 20
    );
}

#[test]
fn the_papers_two_mistakes_are_not_made() {
    let preamble = "MaxInt :: 3 VAR x : [0..3] ARRAY a[1] : [0..1] ";
    for body in [
        "0: a[0] := a[1] + 1 goto 1",
        "0: if a[a[0]] = a[x] - 1 then 1 else 2 1: x := 0 goto 2",
    ] {
        assert!(
            compare(&format!("{preamble}{body}"), 1)
                .iter()
                .all(|b| !b.fails && b.results.len() == 1)
        );
    }
    let stored = compare(&format!("{preamble}0: a[0] := 2 goto 1"), 1);
    assert!(
        stored
            .iter()
            .flat_map(|behaviour| &behaviour.results)
            .all(|result| result[1].is_none())
    );
}

#[test]
fn an_annotation_with_many_cases_keeps_its_meaning() {
    let text = "MaxInt :: 2 VAR i : [0..2] VAR j : [0..1] ARRAY a[2, 2] : [0..1]
        POST a[i + 1, i + j] + a[i + j, i - 1] <= a[i - j, i + i]";
    assert!(
        emit::nil::source(&nil::array_free(chart(&read(text))).unwrap()).contains("exists v1.")
    );
    let answers: HashSet<bool> = compare(text, 1499)
        .iter()
        .map(|behaviour| behaviour.annotations[1])
        .collect();
    assert_eq!(answers.len(), 2);
}

#[test]
fn a_kernel_program_has_no_run_from_outside_the_old_ranges() {
    let source = read("MaxInt :: 3 VAR x : [0..1] 0: x := 0 goto 1");
    let kernel = read(&emit::nil::source(&nil::kernel(chart(&source)).unwrap()));
    let subject = Subject::new(&source, &kernel);
    let results = |x| {
        subject
            .behaviour(subject.unfold(&vec![Some(x)], 0, chart(&kernel)))
            .results
            .len()
    };
    assert_eq!([0, 1, 2, 3].map(results), [1, 1, 0, 0]);
}
