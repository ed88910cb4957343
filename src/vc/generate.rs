//! Forward symbolic execution. Mirrors `coq/Generator/Generator.v`.

use super::fact::for_all_indices;
use super::naming::name_units;
use super::obvious::is_obvious;
use super::path::{Names, Path};
use super::trail::Trail;
use super::{Condition, Cuts, Known, Origin, Owner, Unit, equals};
use crate::ir::{
    Assignment, Call, Check, Claim, Command, CommandKind, Comparison, Formula, Kind, Label, Loop,
    Moment, Procedure, Program, Source, Symbol, Term, Variant, descent,
};
use crate::source::Span;
use std::collections::BTreeMap;

/// Proposes cuts, given what is known between two commands.
pub type Cutter<'a> = &'a mut dyn FnMut(&Known) -> Vec<Formula>;

/// The logic functions, callees first, and then the procedures whose body is given.
pub fn units(program: &Program, cutter: Cutter) -> Vec<Unit> {
    generate(program, cutter, None).0
}

/// The same units without cuts, each with what was known along the way.
pub fn observed_units(program: &Program) -> Vec<(Unit, Trail)> {
    let (units, trails) = generate(program, &mut |_| Vec::new(), Some(Trail::default()));
    units
        .into_iter()
        .zip(trails.into_iter().flatten())
        .collect()
}

fn generate(
    program: &Program,
    cutter: Cutter,
    trail: Option<Trail>,
) -> (Vec<Unit>, Vec<Option<Trail>>) {
    let mut functions: Vec<_> = program.function_ids().collect();
    functions.sort_by_key(|&id| program[id].level);
    let given = program
        .procedure_ids()
        .filter(|&id| !program[id].body_missing);
    let owners = functions
        .into_iter()
        .map(Owner::Function)
        .chain(given.map(Owner::Procedure));
    let (mut units, trails): (Vec<_>, _) = owners
        .map(|owner| Generator::unit(program, owner, cutter, trail.clone()))
        .unzip();
    name_units(program, &mut units);
    (units, trails)
}

/// Says which symbol each read stands for.
#[derive(Clone, Default)]
struct View {
    marked: BTreeMap<Moment, Names>,
    otherwise: Names,
}

impl View {
    fn constant(names: &Names) -> View {
        View {
            marked: BTreeMap::new(),
            otherwise: names.clone(),
        }
    }

    fn with(&self, moment: Moment, names: &Names) -> View {
        let mut view = self.clone();
        view.marked.insert(moment, names.clone());
        view
    }

    fn now(&self, path: &Path) -> View {
        self.with(Moment::NOW, &path.names)
    }

    fn symbol(&self, read: Symbol) -> Symbol {
        self.marked
            .get(&read.moment)
            .unwrap_or(&self.otherwise)
            .get(read.variable)
    }

    fn term(&self, term: &Term) -> Term {
        term.renamed(|read| self.symbol(read))
    }

    fn terms(&self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn formula(&self, formula: &Formula) -> Formula {
        formula.renamed(|read| self.symbol(read))
    }
}

/// The paths that leave a command: by its end, and by each label.
#[derive(Default)]
struct Outcomes {
    normal: Option<Path>,
    exits: BTreeMap<Label, Path>,
    cuts: Cuts,
}

impl From<Path> for Outcomes {
    fn from(path: Path) -> Self {
        Outcomes {
            normal: Some(path),
            ..Outcomes::default()
        }
    }
}

struct Generator<'a> {
    program: &'a Program,
    owner: Owner,
    cutter: Cutter<'a>,
    conditions: Vec<Condition>,
    /// Kept only on request, since each path that is kept costs a copy of its names.
    trail: Option<Trail>,
}

impl Generator<'_> {
    fn unit(
        program: &Program,
        owner: Owner,
        cutter: Cutter,
        trail: Option<Trail>,
    ) -> (Unit, Option<Trail>) {
        let mut generator = Generator {
            program,
            owner,
            cutter,
            conditions: Vec::new(),
            trail,
        };
        let cuts = match owner {
            Owner::Function(id) => {
                generator.demand(
                    &mut Path::start(),
                    &View::default(),
                    program.definition_checks(&program[id]),
                );
                Cuts::default()
            }
            Owner::Procedure(id) => generator.procedure(&program[id]),
        };
        (
            Unit {
                owner,
                name: String::new(),
                conditions: generator.conditions,
                cuts,
            },
            generator.trail,
        )
    }

    fn procedure(&mut self, procedure: &Procedure) -> Cuts {
        let (mut path, past) = (Path::start(), View::default());
        self.suppose(&mut path, &past, &procedure.pre, Origin::Precondition);
        let body = self.labelled(path, &past, Label::RETURN, &procedure.body, procedure.span);
        self.trail
            .iter_mut()
            .for_each(|trail| trail.end = body.normal.clone());
        if let Some(mut path) = body.normal {
            self.assert(&mut path, &past, Kind::Postcondition, &procedure.post);
        }
        Cuts::node(body.cuts, Vec::new(), Cuts::default())
    }

    /// Sequences nest to the right, so the exits of later commands are joined first.
    fn block(&mut self, path: Path, past: &View, block: &[Command]) -> Outcomes {
        self.trail.iter_mut().for_each(|trail| trail.enter(&path));
        let mut rest = Outcomes::from(path);
        let (mut left_early, mut all_cuts) = (Vec::new(), Vec::new());
        for (place, command) in block.iter().enumerate() {
            let Some(path) = rest.normal.take() else {
                break;
            };
            let base = path.known.clone();
            let Outcomes {
                normal,
                exits,
                cuts,
            } = self.command(path, past, command);
            self.trail
                .iter_mut()
                .for_each(|trail| trail.pass(normal.as_ref()));
            left_early.extend(
                exits
                    .into_iter()
                    .map(|(label, exit)| (label, exit, base.clone(), command.span)),
            );
            rest.normal = normal;
            if place + 1 == block.len() {
                rest.cuts = cuts;
            } else {
                all_cuts.push((
                    cuts,
                    rest.normal
                        .as_mut()
                        .map(|path| self.cut(path, command.span)),
                ));
            }
        }
        self.trail.iter_mut().for_each(Trail::leave);
        for (inside, after) in all_cuts.into_iter().rev() {
            rest.cuts = Cuts::node(inside, after.unwrap_or_default(), rest.cuts);
        }
        for (label, exit, base, span) in left_early.into_iter().rev() {
            let joined = Path::join(
                self.program,
                &base,
                [Some(exit), rest.exits.remove(&label)],
                span,
            );
            rest.exits.extend(joined.map(|path| (label, path)));
        }
        rest
    }

    fn command(&mut self, mut path: Path, past: &View, command: &Command) -> Outcomes {
        let span = command.span;
        match &command.kind {
            CommandKind::Group(block) | CommandKind::Derived(_, block) => {
                return self.block(path, past, block);
            }
            CommandKind::Assign(assignments) => {
                let view = past.now(&path);
                self.assign(&mut path, &view, assignments);
            }
            CommandKind::Havoc(variable) => path.forget([*variable]),
            CommandKind::Assert(kind, clauses) => self.assert(&mut path, past, *kind, clauses),
            CommandKind::Assume(formula) => {
                let assumed = self.evaluate(&mut path, past, formula);
                path.learn(assumed, Origin::Assumed, formula.span);
            }
            CommandKind::Cut(variables, clauses) => {
                self.assert(&mut path, past, Kind::Assertion, clauses);
                path.forget(variables.iter().copied());
                let view = past.now(&path);
                self.suppose(&mut path, &view, clauses, Origin::Checked(Kind::Assertion));
            }
            CommandKind::If(test, yes, no) => {
                let holds = self.evaluate(&mut path, past, test);
                let sides = [
                    (Some(holds.clone()), &**yes),
                    (Some(holds.negated()), &**no),
                ];
                return self.either(path, past, sides, span);
            }
            CommandKind::Choose(left, right) => {
                return self.either(path, past, [(None, left), (None, right)], span);
            }
            CommandKind::Labelled(label, block) => {
                return self.labelled(path, past, *label, block, span);
            }
            CommandKind::Exit(label) => {
                return Outcomes {
                    normal: None,
                    exits: [(*label, path)].into(),
                    cuts: Cuts::default(),
                };
            }
            CommandKind::Remember(moment, block) => {
                let past = past.with(*moment, &path.names);
                return self.block(path, &past, block);
            }
            CommandKind::Loop(repeated) => return self.repeat(path, past, repeated),
            CommandKind::Call(call) => self.call(&mut path, past, call, span),
        }
        path.into()
    }

    fn either(
        &mut self,
        path: Path,
        past: &View,
        sides: [(Option<Formula>, &[Command]); 2],
        span: Span,
    ) -> Outcomes {
        let [mut left, mut right] = sides.map(|(test, block)| {
            let mut path = path.clone();
            if let Some(test) = test {
                path.learn(test.clone(), Origin::Test, test.span);
            }
            self.block(path, past, block)
        });
        let join = |sides| Path::join(self.program, &path.known, sides, span);
        let labels: Vec<Label> = left
            .exits
            .keys()
            .chain(right.exits.keys())
            .copied()
            .collect();
        let exits = labels.into_iter().filter_map(|label| {
            Some((
                label,
                join([left.exits.remove(&label), right.exits.remove(&label)])?,
            ))
        });
        let exits = exits.collect();
        Outcomes {
            exits,
            normal: join([left.normal, right.normal]),
            cuts: Cuts::node(left.cuts, Vec::new(), right.cuts),
        }
    }

    fn labelled(
        &mut self,
        path: Path,
        past: &View,
        label: Label,
        block: &[Command],
        span: Span,
    ) -> Outcomes {
        let base = path.known.clone();
        let Outcomes {
            normal,
            mut exits,
            cuts,
        } = self.block(path, past, block);
        Outcomes {
            normal: Path::join(self.program, &base, [normal, exits.remove(&label)], span),
            exits,
            cuts,
        }
    }

    fn repeat(&mut self, mut path: Path, past: &View, repeated: &Loop) -> Outcomes {
        self.assert(&mut path, past, Kind::InvariantEntry, &repeated.invariant);
        path.forget(
            repeated
                .forgets
                .iter()
                .copied()
                .chain(self.program.writes(&repeated.body)),
        );
        let head = past.now(&path);
        self.suppose(&mut path, &head, &repeated.invariant, Origin::Invariant);
        let mut round = self.block(path, past, &repeated.body);
        if let Some(mut path) = round.normal.take() {
            self.assert(&mut path, past, Kind::InvariantKept, &repeated.invariant);
            if let Some(variant) = &repeated.variant {
                let end = past.now(&path);
                self.descend(&mut path, (&end, variant), (&head, variant));
            }
        }
        round
    }

    fn call(&mut self, path: &mut Path, past: &View, call: &Call, span: Span) {
        let (callee, before, view) = (
            &self.program[call.callee],
            path.names.clone(),
            past.now(path),
        );
        self.assign(path, &view, &call.arguments);
        let entry = View::constant(&path.names);
        let at_call = |kind, checks: Vec<Check>| {
            checks.into_iter().map(move |check| Check {
                kind,
                span,
                ..check
            })
        };
        let pre = self
            .program
            .assertion_checks(Kind::Precondition, &callee.pre);
        self.demand(path, &entry, at_call(Kind::Precondition, pre));
        if let Owner::Procedure(caller) = self.owner {
            let (caller, start) = (&self.program[caller], View::default());
            if let (Some(new), Some(old), true) = (
                &callee.variant,
                &caller.variant,
                callee.level == caller.level,
            ) {
                self.descend(path, (&entry, new), (&start, old));
            }
            let clauses = caller
                .progress
                .iter()
                .filter(|(id, _)| *id == call.callee)
                .map(|(_, clause)| clause);
            let progress = self.program.assertion_checks(Kind::Progress, clauses);
            self.demand(path, &start.now(path), at_call(Kind::Progress, progress));
        }
        path.forget(callee.writes.iter().copied());
        self.suppose(
            path,
            &entry.now(path),
            &callee.post,
            Origin::Promised(call.callee),
        );
        let view = view.with(Moment::RETURNED, &path.names);
        for &local in &callee.locals {
            path.names.set(local, before.get(local));
        }
        self.assign(path, &view, &call.results);
    }

    fn assign(&mut self, path: &mut Path, view: &View, assignments: &[Assignment]) {
        self.demand(path, view, self.program.assignment_checks(assignments));
        for &Assignment {
            target,
            ref source,
            span,
        } in assignments
        {
            let old = path.names.get(target);
            let mut renew = || {
                path.forget([target]);
                path.names.get(target)
            };
            match source {
                Source::Copy(from) => path.names.set(target, view.symbol(*from)),
                Source::Cell(indices, value) => {
                    let (new, indices) = (renew(), view.terms(indices));
                    let stored = equals(&Term::read(new, indices.clone(), span), &view.term(value));
                    path.learn(stored, Origin::Defines(new), span.to(value.span));
                    if !indices.is_empty() {
                        path.learn(
                            others_kept(new, old, &indices, span),
                            Origin::Keeps(new),
                            span.to(value.span),
                        );
                    }
                }
                Source::Fill(cells) => {
                    let new = renew();
                    let indices = cells
                        .binders
                        .iter()
                        .map(|binder| Term::bound(binder.clone(), span))
                        .collect();
                    // The new version is the one symbol here that the view must leave alone.
                    let fresh = target.at(Moment(0));
                    let filled = equals(
                        &Term::read(fresh, indices, span),
                        &cells.cell.renamed(|read| read),
                    );
                    let filled = self.program[target].ty.for_each_cell(cells, filled);
                    let filled = filled.renamed(|read| {
                        if read == fresh {
                            new
                        } else {
                            view.symbol(read)
                        }
                    });
                    path.learn(filled, Origin::Defines(new), span.to(cells.cell.span));
                }
            }
        }
    }

    fn descend(
        &mut self,
        path: &mut Path,
        (now, new): (&View, &Variant),
        (then, old): (&View, &Variant),
    ) {
        self.demand(path, then, self.program.term_checks(&old.terms));
        self.demand(path, now, self.program.term_checks(&new.terms));
        let formula = descent(&now.terms(&new.terms), &then.terms(&old.terms), old.span);
        self.require(
            path,
            Check {
                kind: Kind::Variant,
                formula,
                span: old.span,
                claim: Claim::Falls(old.terms.clone()),
            },
        );
    }

    /// Demands that `formula` is defined, and gives it in symbols.
    fn evaluate(&mut self, path: &mut Path, past: &View, formula: &Formula) -> Formula {
        let view = past.now(path);
        self.demand(path, &view, self.program.formula_checks(formula));
        view.formula(formula)
    }

    fn assert(&mut self, path: &mut Path, past: &View, kind: Kind, clauses: &[Formula]) {
        self.demand(
            path,
            &past.now(path),
            self.program.assertion_checks(kind, clauses),
        );
    }

    fn demand(&mut self, path: &mut Path, view: &View, checks: impl IntoIterator<Item = Check>) {
        for check in checks {
            self.require(
                path,
                Check {
                    formula: view.formula(&check.formula),
                    ..check
                },
            );
        }
    }

    fn require(&mut self, path: &mut Path, check: Check) {
        if !is_obvious(self.program, &check.formula) {
            self.prove(path, check, false);
        }
    }

    fn cut(&mut self, path: &mut Path, span: Span) -> Vec<Formula> {
        let cuts = (self.cutter)(&path.known);
        for cut in &cuts {
            self.prove(
                path,
                Check {
                    span,
                    ..Check::holds(Kind::Assertion, cut)
                },
                true,
            );
        }
        cuts
    }

    fn prove(
        &mut self,
        path: &mut Path,
        Check {
            kind,
            formula,
            span,
            claim,
        }: Check,
        is_cut: bool,
    ) {
        let (owner, known, goal) = (self.owner, path.known.clone(), formula.clone());
        self.conditions.push(Condition {
            name: String::new(),
            owner,
            kind,
            span,
            claim,
            known,
            goal,
            is_cut,
        });
        self.trail
            .iter_mut()
            .for_each(|trail| trail.names.push(path.names.clone()));
        path.learn(formula, Origin::Checked(kind), span);
    }

    fn suppose(&self, path: &mut Path, view: &View, clauses: &[Formula], origin: Origin) {
        for check in self.program.assertion_checks(Kind::Assumption, clauses) {
            let formula = view.formula(&check.formula);
            if !is_obvious(self.program, &formula) {
                let origin = if check.kind == Kind::Assumption {
                    origin
                } else {
                    Origin::Checked(check.kind)
                };
                path.learn(formula, origin, check.span);
            }
        }
    }
}

fn others_kept(new: Symbol, old: Symbol, written: &[Term], span: Span) -> Formula {
    for_all_indices(written.len(), span, |indices| {
        let elsewhere = indices
            .iter()
            .zip(written)
            .map(|(k, index)| k.clone().compare(Comparison::Ne, index.clone()));
        let cell = |symbol| Term::read(symbol, indices.to_vec(), span);
        Formula::any(elsewhere, span).implies(cell(new).compare(Comparison::Eq, cell(old)))
    })
}
