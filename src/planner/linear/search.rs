//! Refutes clauses, or finds integers that satisfy them.
//!
//! It splits only on clauses that the present values break, and skips the second half of a split
//! that the first half did not need. It learns nothing, so a large problem is better left to a
//! [`Solver`](crate::planner::Solver).

use super::simplex::{Failure, Limit, Reasons, Side, Simplex};
use super::{Body, Clause, Flag, FormId, Ground, Literal, Model, Relation, Table};
use std::collections::HashMap;
use std::rc::Rc;

/// The reason for a clause is its place, and that for a decision is its level past this.
const DECISIONS: usize = usize::MAX / 2;

pub enum Outcome {
    /// The places of clauses that are contradictory by themselves.
    Refuted(Vec<usize>),
    Satisfied(Model),
    Unknown,
}

/// `fuel` bounds the work, in steps of about a tenth of a microsecond.
pub fn contradiction(
    table: &Table,
    clauses: Vec<Rc<Clause>>,
    raised: &[Flag],
    fuel: usize,
) -> Option<Vec<usize>> {
    let mut search = Search::new(raised, fuel);
    match search.explore(table, clauses) {
        Err(Failure::Contradiction(reasons)) => Some(reasons.into_iter().collect()),
        _ => None,
    }
}

/// A limit on `form` that follows from the clauses, and that fractions at least would reach.
pub fn tightest(
    table: &Table,
    clauses: &[Rc<Clause>],
    form: FormId,
    relation: Relation,
    fuel: usize,
) -> Option<Literal> {
    const MOST_STEPS: usize = 16;
    let (mut search, mut limit, mut added) = (Search::new(&[], fuel), None, clauses.to_vec());
    for _ in 0..MOST_STEPS {
        match search.resume(table, added) {
            Outcome::Satisfied(model) => {
                // The search sets only the limits that it must, so those of the whole path are set
                // apart from it.
                let mut path = Search::new(&[], fuel);
                path.simplex.use_forms(table.forms.clone());
                model
                    .path
                    .iter()
                    .try_for_each(|literal| path.assume(literal, Reasons::new()))
                    .ok()?;
                let bound =
                    path.simplex
                        .furthest(form, sides(relation)[0], model.values[form].clone())?;
                added = vec![Clause::given(Ground::Literal(
                    limit
                        .insert(Literal {
                            form,
                            relation,
                            bound,
                        })
                        .opposite(),
                ))];
            }
            Outcome::Refuted(_) => return limit,
            Outcome::Unknown => break,
        }
    }
    None
}

#[derive(Clone)]
enum Decision {
    Assume(Literal),
    Raise(Flag),
}

struct Split {
    /// The least is taken.
    rank: (u8, usize),
    halves: [Decision; 2],
    /// Why one of the halves holds.
    reasons: Reasons,
}

/// A split that is under way.
struct Level {
    split: Split,
    in_second_half: bool,
    /// How many limits and differences there were before it.
    marks: (usize, usize),
}

pub struct Search {
    clauses: Vec<Rc<Clause>>,
    simplex: Simplex,
    /// For each choice that is made: the side, and the decision that made it.
    flags: HashMap<usize, (bool, Option<usize>)>,
    differences: Vec<(Literal, Rc<Reasons>)>,
    levels: Vec<Level>,
    /// Whether clauses have come into force since the last look at them.
    renewed: bool,
}

impl Search {
    pub fn new(raised: &[Flag], fuel: usize) -> Self {
        let flags = raised
            .iter()
            .map(|flag| (flag.choice, (flag.second, None)))
            .collect();
        Search {
            clauses: Vec::new(),
            simplex: Simplex::new(fuel),
            flags,
            differences: Vec::new(),
            levels: Vec::new(),
            renewed: false,
        }
    }

    /// How many it has.
    pub fn clauses(&self) -> usize {
        self.clauses.len()
    }

    /// Goes on from its last model, with more clauses.
    pub fn resume(&mut self, table: &Table, added: Vec<Rc<Clause>>) -> Outcome {
        match self.explore(table, added) {
            Ok(()) => {
                let values = (0..table.forms.len())
                    .map(|form| self.simplex.value(form).floor())
                    .collect();
                let raised = self
                    .flags
                    .iter()
                    .map(|(&choice, &(second, _))| Flag { choice, second })
                    .collect();
                Outcome::Satisfied(Model::new(&self.clauses, values, raised))
            }
            Err(Failure::Contradiction(reasons)) => Outcome::Refuted(reasons.into_iter().collect()),
            Err(Failure::Exhausted) => Outcome::Unknown,
        }
    }

    /// Stops with its limits in place when it finds a model.
    fn explore(&mut self, table: &Table, added: Vec<Rc<Clause>>) -> Result<(), Failure> {
        self.simplex.use_forms(table.forms.clone());
        self.renewed = added.iter().any(|clause| clause.distance == 0);
        self.clauses.extend(added);
        let clauses = self.clauses.clone();
        let mut taken = Ok(());
        loop {
            match taken.and_then(|()| self.propagate(&clauses)) {
                Ok(None) => return Ok(()),
                Ok(Some(split)) => self.levels.push(Level {
                    split,
                    in_second_half: false,
                    marks: self.marks(),
                }),
                Err(Failure::Contradiction(needed)) => self.backjump(needed)?,
                Err(Failure::Exhausted) => return Err(Failure::Exhausted),
            }
            taken = self.decide();
        }
    }

    fn marks(&self) -> (usize, usize) {
        (self.simplex.mark(), self.differences.len())
    }

    /// Takes the half that the newest level is at.
    fn decide(&mut self) -> Result<(), Failure> {
        let Some(level) = self.levels.last() else {
            return Ok(());
        };
        let decision = DECISIONS + self.levels.len() - 1;
        match level.split.halves[usize::from(level.in_second_half)].clone() {
            Decision::Assume(literal) => self.assume(&literal, [decision].into()),
            Decision::Raise(flag) => {
                self.flags
                    .insert(flag.choice, (flag.second, Some(decision)));
                self.renewed = true;
                Ok(())
            }
        }
    }

    /// Goes back to the newest first half that the contradiction needs, and turns to its second.
    fn backjump(&mut self, mut needed: Reasons) -> Result<(), Failure> {
        while let Some(mut level) = self.levels.pop() {
            self.simplex.undo_to(level.marks.0);
            self.differences.truncate(level.marks.1);
            if let Decision::Raise(flag) = level.split.halves[0] {
                self.flags.remove(&flag.choice);
            }
            if needed.remove(&(DECISIONS + self.levels.len())) {
                needed.append(&mut level.split.reasons);
                if !level.in_second_half {
                    level.split.reasons = needed;
                    self.levels.push(Level {
                        in_second_half: true,
                        ..level
                    });
                    return Ok(());
                }
            }
        }
        Err(Failure::Contradiction(needed))
    }

    /// Sets every limit that a broken clause forces. Gives the best split, or `None` if nothing is
    /// broken.
    fn propagate(&mut self, clauses: &[Rc<Clause>]) -> Result<Option<Split>, Failure> {
        loop {
            self.simplex.check()?;
            self.simplex.spend(4 * self.clauses.len())?;
            let before = self.marks();
            let (mut best, renewed) = (None, std::mem::take(&mut self.renewed));
            for (place, clause) in clauses.iter().enumerate() {
                match &clause.body {
                    _ if !self.is_active(clause) => {}
                    Body::Choice(choice) if self.flags.contains_key(choice) => {}
                    Body::Choice(choice) => offer(&mut best, (clause.distance, 0), |rank| Split {
                        rank,
                        halves: Flag::both(*choice).map(Decision::Raise),
                        reasons: self.reasons(place, &[]),
                    }),
                    // The condition's own clauses set their limits at once, since those decide
                    // other literals.
                    Body::Ground(ground)
                        if !(renewed && clause.distance == 0) && self.holds(ground) => {}
                    Body::Ground(ground) => {
                        self.demand(ground, place, &mut Vec::new(), &mut best)?
                    }
                }
            }
            for (literal, reasons) in self.differences.clone() {
                if !self.satisfies(&literal) {
                    self.separate(&literal, &reasons, &mut best)?;
                }
            }
            if before == self.marks() {
                if best.is_some() || self.simplex.is_integral() {
                    return Ok(best);
                }
                self.simplex.check_integers()?;
            }
        }
    }

    /// `ground` is part of the clause at `place`, and must hold because the `excluded` parts do
    /// not.
    fn demand<'a>(
        &mut self,
        ground: &'a Ground,
        place: usize,
        excluded: &mut Vec<&'a Ground>,
        best: &mut Option<Split>,
    ) -> Result<(), Failure> {
        match ground {
            Ground::Literal(literal) if self.settles(literal) => Ok(()),
            Ground::Literal(literal) => self.assume(literal, self.reasons(place, excluded)),
            Ground::All(parts) => parts
                .iter()
                .try_for_each(|part| self.demand(part, place, excluded, best)),
            Ground::Any(parts) => {
                let (closed, open): (Vec<&Ground>, Vec<&Ground>) =
                    parts.iter().partition(|part| self.excludes(part));
                let outer = excluded.len();
                excluded.extend(closed);
                match open[..] {
                    [] => return Err(Failure::Contradiction(self.reasons(place, excluded))),
                    [only] => self.demand(only, place, excluded, best)?,
                    _ if self.holds(ground) => {}
                    [first, ..] => {
                        if let Some(literal) = self.undecided(first) {
                            offer(best, (self.clauses[place].distance, open.len()), |rank| {
                                on(literal, rank)
                            });
                        }
                    }
                }
                excluded.truncate(outer);
                Ok(())
            }
        }
    }

    /// The form has the one value that `literal` forbids.
    fn separate(
        &mut self,
        literal: &Literal,
        reasons: &Reasons,
        best: &mut Option<Split>,
    ) -> Result<(), Failure> {
        let [below, above] = literal.sides();
        for (closed, open) in [(&below, &above), (&above, &below)] {
            if let Some(why) = self.proof(&closed.opposite()) {
                return self.assume(open, reasons | &why);
            }
        }
        offer(best, (u8::MAX, 0), |rank| on(&below, rank));
        Ok(())
    }

    fn assume(&mut self, literal: &Literal, reasons: Reasons) -> Result<(), Failure> {
        let limit = Limit {
            value: literal.bound.clone(),
            reasons: Rc::new(reasons),
        };
        if literal.relation == Relation::Differs {
            self.differences
                .push((literal.clone(), limit.reasons.clone()));
        }
        sides(literal.relation)
            .iter()
            .try_for_each(|&side| self.simplex.restrict(literal.form, side, limit.clone()))
    }

    fn holds(&self, ground: &Ground) -> bool {
        ground.holds(&|literal| self.satisfies(literal))
    }

    fn satisfies(&self, literal: &Literal) -> bool {
        literal.admits(self.simplex.value(literal.form).compare(&literal.bound))
    }

    /// The reasons for one or two things assumed of the literal's own form, if they imply it.
    fn evidence(&self, literal: &Literal) -> Option<[&Reasons; 2]> {
        let limit = |side| self.simplex.limit(literal.form, side);
        let within = |side: Side| {
            limit(side).filter(|limit| limit.value.cmp(&literal.bound) != side.beyond())
        };
        match literal.relation {
            Relation::AtMost => within(Side::Upper).map(|limit| [&*limit.reasons; 2]),
            Relation::AtLeast => within(Side::Lower).map(|limit| [&*limit.reasons; 2]),
            Relation::Equal => Some([&within(Side::Lower)?.reasons, &within(Side::Upper)?.reasons]),
            Relation::Differs => {
                let apart = Side::BOTH
                    .into_iter()
                    .filter_map(within)
                    .find(|limit| limit.value != literal.bound);
                let assumed = || {
                    self.differences
                        .iter()
                        .find(|(other, _)| other == literal)
                        .map(|entry| &*entry.1)
                };
                assumed()
                    .or(apart.map(|limit| &*limit.reasons))
                    .map(|reasons| [reasons; 2])
            }
        }
    }

    fn proof(&self, literal: &Literal) -> Option<Reasons> {
        self.evidence(literal).map(|[one, other]| one | other)
    }

    fn settles(&self, literal: &Literal) -> bool {
        self.evidence(literal).is_some()
    }

    fn excludes(&self, ground: &Ground) -> bool {
        match ground {
            Ground::Literal(literal) => self.settles(&literal.opposite()),
            Ground::All(parts) => parts.iter().any(|part| self.excludes(part)),
            Ground::Any(parts) => parts.iter().all(|part| self.excludes(part)),
        }
    }

    /// Adds the reasons why `ground` is excluded.
    fn explain(&self, ground: &Ground, reasons: &mut Reasons) {
        match ground {
            Ground::Literal(literal) => {
                reasons.extend(self.proof(&literal.opposite()).into_iter().flatten())
            }
            Ground::All(parts) => {
                parts
                    .iter()
                    .filter(|part| self.excludes(part))
                    .take(1)
                    .for_each(|part| self.explain(part, reasons));
            }
            Ground::Any(parts) => parts.iter().for_each(|part| self.explain(part, reasons)),
        }
    }

    fn reasons(&self, place: usize, excluded: &[&Ground]) -> Reasons {
        let decisions = self.clauses[place]
            .requires
            .iter()
            .filter_map(|flag| self.flags.get(&flag.choice)?.1);
        let mut reasons = decisions.chain([place]).collect();
        excluded
            .iter()
            .for_each(|part| self.explain(part, &mut reasons));
        reasons
    }

    fn undecided<'g>(&self, ground: &'g Ground) -> Option<&'g Literal> {
        match ground {
            _ if self.excludes(ground) => None,
            Ground::Literal(literal) => Some(literal).filter(|literal| !self.settles(literal)),
            Ground::All(parts) | Ground::Any(parts) => {
                parts.iter().find_map(|part| self.undecided(part))
            }
        }
    }

    fn is_active(&self, clause: &Clause) -> bool {
        clause.requires.iter().all(|flag| {
            self.flags
                .get(&flag.choice)
                .is_some_and(|made| made.0 == flag.second)
        })
    }
}

/// The limits that a relation sets.
fn sides(relation: Relation) -> &'static [Side] {
    match relation {
        Relation::AtMost => &[Side::Upper],
        Relation::AtLeast => &[Side::Lower],
        Relation::Equal => &Side::BOTH,
        Relation::Differs => &[],
    }
}

fn on(literal: &Literal, rank: (u8, usize)) -> Split {
    Split {
        rank,
        halves: [literal.clone(), literal.opposite()].map(Decision::Assume),
        reasons: Reasons::new(),
    }
}

fn offer(best: &mut Option<Split>, rank: (u8, usize), split: impl FnOnce((u8, usize)) -> Split) {
    if best.as_ref().is_none_or(|best| rank < best.rank) {
        *best = Some(split(rank));
    }
}
