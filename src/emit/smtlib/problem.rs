//! One condition as SMT-LIB commands.

use super::comment;
use super::terms::{Needs, Printer, assertion, function_name, sort};
use crate::emit::layout::{Phrase, fact_remark, type_remark, with_remarks};
use crate::ir::{Formula, FunctionId, Moment, Node, Program, Symbol, Term};
use crate::planner::Property;
use crate::source::Sources;
use crate::vc::{Condition, Owner, Slice, type_fact, unfolding};
use std::collections::BTreeSet;

/// What a problem says of the logic functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Functions {
    /// The lemmas that a Coq theory has of them.
    Axioms,
    /// Their bodies, which a solver can evaluate. This suits the search for a model.
    Recursive,
    /// Nothing.
    Uninterpreted,
}

pub struct Problem<'a> {
    program: &'a Program,
    condition: &'a Condition,
    slice: &'a Slice,
    symbols: BTreeSet<Symbol>,
}

impl<'a> Problem<'a> {
    pub fn new(program: &'a Program, condition: &'a Condition, slice: &'a Slice) -> Self {
        Problem {
            program,
            condition,
            slice,
            symbols: condition.symbols(slice),
        }
    }

    /// Declares what the condition mentions, and asserts its hypotheses and the negation of its
    /// goal.
    pub fn text(&self, functions: Functions, sources: Option<&Sources>) -> String {
        let (program, mut printer) = (self.program, self.printer());
        let declare = |&symbol: &Symbol| {
            format!(
                "(declare-const {} {})",
                printer.symbol(symbol),
                sort(program[symbol.variable].ty.rank())
            )
        };
        let constants: Vec<String> = self.symbols.iter().map(declare).collect();
        let mut rows = Vec::new();
        for &symbol in &self.slice.typed {
            let remark = sources.map(|_| comment(&type_remark(program, symbol)));
            rows.push((
                assertion(printer.formula(&type_fact(program, symbol))),
                remark,
            ));
        }
        for fact in self.condition.facts(self.slice).into_values() {
            let remark = sources.map(|sources| comment(&fact_remark(program, sources, fact)));
            rows.push((assertion(printer.formula(&fact.formula)), remark));
        }
        let goal = Phrase::list("not", [printer.formula(&self.condition.goal)]);
        rows.push((assertion(goal), sources.map(|_| comment("the goal"))));
        let mut needs = printer.needs;
        let theory = self.theory(functions, &mut needs);
        let (arrays, contents): (Vec<String>, Vec<String>) = needs.arrays.into_iter().unzip();
        let lines = needs
            .operators
            .into_iter()
            .chain(arrays)
            .chain(theory)
            .chain(constants)
            .chain(contents);
        lines
            .chain([with_remarks(&rows)])
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// For use after [`Problem::text`]. It may use only the symbols, operators and functions that
    /// the condition does.
    pub fn term(&self, term: &Term) -> String {
        self.printer().term(term).render()
    }

    /// As [`Problem::term`].
    pub fn formula(&self, formula: &Formula) -> String {
        self.printer().formula(formula).render()
    }

    fn printer(&self) -> Printer<'a> {
        Printer::new(self.program, &self.symbols, Needs::default())
    }

    /// The logic functions that the condition applies, and those that they apply.
    fn functions(&self) -> BTreeSet<FunctionId> {
        let facts = self
            .condition
            .facts(self.slice)
            .into_values()
            .map(|fact| &fact.formula);
        let formulas = facts.chain([&self.condition.goal]);
        let mut pending: Vec<FunctionId> = formulas
            .flat_map(|formula| Node::from(formula).functions())
            .collect();
        let mut found = BTreeSet::new();
        while let Some(id) = pending.pop() {
            if found.insert(id) {
                pending.extend(Node::from(&self.program[id].body).functions());
            }
        }
        found
    }

    /// A function's own conditions show that its definition makes sense, so they must not assume
    /// it.
    fn is_defined(&self, id: FunctionId) -> bool {
        !matches!(self.condition.owner, Owner::Function(own) if self.program[own].level <= self.program[id].level)
    }

    fn theory(&self, functions: Functions, needs: &mut Needs) -> Vec<String> {
        let program = self.program;
        let (mut lines, mut axioms, mut heads, mut bodies) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut print = |parameters: &[Symbol], body: &dyn Fn(&mut Printer) -> Phrase| {
            let mut printer = Printer::new(
                program,
                &parameters.iter().copied().collect(),
                std::mem::take(needs),
            );
            let printed = (printer.parameters(parameters), body(&mut printer));
            *needs = printer.needs;
            printed
        };
        for id in self.functions() {
            let (name, function) = (function_name(program, id), &program[id]);
            if functions == Functions::Recursive && self.is_defined(id) {
                let body = function
                    .body
                    .renamed(|symbol| symbol.variable.at(Moment::START));
                let (parameters, body) = print(&unfolding(program, id).parameters, &|printer| {
                    printer.term(&body)
                });
                heads.push(format!("({name} {parameters} Int)"));
                bodies.push(body.render());
                continue;
            }
            let sorts: Vec<String> = function
                .parameters
                .iter()
                .map(|&p| sort(program[p].ty.rank()))
                .collect();
            lines.push(format!("(declare-fun {name} ({}) Int)", sorts.join(" ")));
            let known = [Property::Unfold, Property::Range, Property::Equal]
                .into_iter()
                .filter(|&property| {
                    functions == Functions::Axioms
                        && (property != Property::Unfold || self.is_defined(id))
                });
            for lemma in known.filter_map(|property| property.of(program, id)) {
                let (symbols, claim) = (lemma.parameters.clone(), lemma.implication());
                let (parameters, claim) = print(&symbols, &|printer| printer.formula(&claim));
                let closed = symbols.is_empty();
                axioms.push(assertion(if closed {
                    claim
                } else {
                    Phrase::list(format!("forall {parameters}"), [claim])
                }));
            }
        }
        if !heads.is_empty() {
            lines.push(format!(
                "(define-funs-rec ({})\n  ({}))",
                heads.join(" "),
                bodies.join("\n   ")
            ));
        }
        lines.extend(axioms);
        lines
    }
}
