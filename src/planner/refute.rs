//! Grows a problem until it is contradictory: find a model, add what rules it out, and go on from
//! there.

use super::ground::Problem;
use super::linear::{Model, Outcome, Search};
use super::{Prospect, Query, Solver, Verdict};

/// For our own search, when a solver can take over and when none can.
const SOME_FUEL: usize = 2_000_000;
const ALL_FUEL: usize = 10_000_000;
/// How many models of a solver are ruled out before it is given up.
const MOST_QUERIES: usize = 60;

pub struct Core {
    pub items: Vec<usize>,
    /// Whether they are contradictory only because products are what they are.
    pub nonlinear: bool,
}

/// Draws the consequences of terms that are younger than `rounds`.
pub fn refute(
    problem: &mut Problem,
    rounds: u8,
    fuel: Option<usize>,
    mut solver: Option<&mut dyn Solver>,
) -> Result<Core, Prospect> {
    let usual = if solver.is_some() {
        SOME_FUEL
    } else {
        ALL_FUEL
    };
    let mut search = Some(Search::new(&[], fuel.unwrap_or(usual)));
    let mut ask = |problem: &Problem, products| {
        let query = Query {
            forms: &problem.table.forms,
            clauses: &problem.clauses(0..problem.items.len()),
            products,
        };
        match solver
            .as_mut()
            .map_or(Verdict::Unknown, |solver| solver.solve(&query))
        {
            Verdict::Core(core) => Outcome::Refuted(core),
            Verdict::Model { values, raised } => {
                Outcome::Satisfied(Model::new(query.clauses, values, raised))
            }
            Verdict::Unknown => Outcome::Unknown,
        }
    };
    let mut queries = 0;
    let prospect = loop {
        let outcome = match &mut search {
            Some(search) => search.resume(
                &problem.table,
                problem.clauses(search.clauses()..problem.items.len()),
            ),
            None if queries == MOST_QUERIES => break Prospect::Doubtful,
            None => {
                queries += 1;
                ask(problem, false)
            }
        };
        match outcome {
            Outcome::Refuted(items) => {
                return Ok(Core {
                    items,
                    nonlinear: false,
                });
            }
            Outcome::Satisfied(model) if problem.rule_out(&model, rounds) => {}
            Outcome::Satisfied(model) if problem.multiplies_right(&model) => {
                break Prospect::Hopeless;
            }
            Outcome::Unknown if search.is_some() => search = None,
            Outcome::Satisfied(_) | Outcome::Unknown => break Prospect::Doubtful,
        }
    };
    if prospect == Prospect::Doubtful
        && !problem.is_linear()
        && let Outcome::Refuted(items) = ask(problem, true)
    {
        return Ok(Core {
            items,
            nonlinear: true,
        });
    }
    Err(prospect)
}
