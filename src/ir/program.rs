//! Programs: variables, logic functions and procedures, all at one level.

use super::flowchart::Flowchart;
use super::{
    Block, Call, Command, CommandKind, Formula, FunctionId, Node, ProcedureId, Scalar, Term, Type,
    VariableId, Variant,
};
use crate::source::Span;
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::BTreeSet;
use std::ops::Index;
use std::sync::Arc;

macro_rules! table_index {
    ($id:ident, $table:ident, $entry:ty) => {
        impl Index<$id> for Program {
            type Output = $entry;

            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.0]
            }
        }
    };
}

table_index!(VariableId, variables, Variable);
table_index!(FunctionId, functions, Function);
table_index!(ProcedureId, procedures, Procedure);

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    pub procedures: Vec<Procedure>,
    /// The main program. A library has none.
    pub main: Option<ProcedureId>,
    /// Whether the language tells `x` from `X`.
    pub case_sensitive: bool,
    /// Whether `run` may leave an input unset, which then is 0.
    pub inputs_optional: bool,
    /// Whether messages write the value of `x` on entry as `^x`, and not as `x'Old`.
    pub old_as_caret: bool,
    /// The mini-NIL program whose paths between invariants the procedures are.
    pub flowchart: Option<Arc<Flowchart>>,
    pub beliefs: Vec<Belief>,
}

/// What a front end believes of another unit, other than that a missing body meets its contract.
/// It has shaped the syntax tree, so the theorem cannot show it. Reports list it as an assumption.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Belief {
    /// A phrase such as "the contract of `Stack.Top`".
    pub about: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// As the source spells it. Several variables may share one name.
    pub name: String,
    pub ty: Type,
    pub role: Role,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Global,
    Parameter,
    Local,
    /// What a function returns, named after the function.
    Result,
    /// Made by the lowering.
    Temporary,
    /// A constant of the main program that only assertions read.
    Logical,
}

/// A logic function: a mathematical function that assertions may apply.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    /// Arrays among them have fixed bounds.
    pub parameters: Vec<VariableId>,
    pub result: Scalar,
    /// Built from numbers, scalar parameters, and unary and binary operators.
    pub variant: Option<Variant>,
    /// Reads only the parameters.
    pub body: Term,
    /// Orders the functions as [`Procedure::level`] orders the procedures. Set by
    /// [`Program::complete`].
    pub level: usize,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Procedure {
    pub name: String,
    /// Parameters, result, locals and temporaries: each call has its own.
    pub locals: Vec<VariableId>,
    /// What callers forget. [`Program::complete`] adds all that the body may write, locals too.
    pub writes: BTreeSet<VariableId>,
    pub pre: Vec<Formula>,
    pub post: Vec<Formula>,
    /// Must fall at each call of a procedure of the same level that has one too.
    pub variant: Option<Variant>,
    /// What holds at each call of a procedure, between its entry (now) and ours (old).
    pub progress: Vec<(ProcedureId, Formula)>,
    /// Serves instead of `variant`, when it follows from `progress` and the preconditions.
    pub recurses: Option<Recursion>,
    /// Empty, unless this procedure only states what that path must do to the `recurses` of its
    /// last procedure.
    pub call_path: Vec<ProcedureId>,
    /// `Exit(Label::RETURN)` returns.
    pub body: Block,
    /// The body is not given. The theorem then supposes that some body meets the contract.
    pub body_missing: bool,
    /// A callee has a lower level, or the same if it is in the caller's recursive cycle. Set by
    /// [`Program::complete`].
    pub level: usize,
    /// What `run` has to be given: the parameters and outer variables whose first value it may
    /// read.
    pub inputs: Vec<VariableId>,
    /// What `run` shows afterwards.
    pub outputs: Vec<VariableId>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Recursion {
    /// Lower at each nested entry of the procedure. Without terms, it says that there is none.
    pub variant: Variant,
    /// The variables whose values on entry matter to the proof.
    pub observed: Vec<VariableId>,
}

impl Procedure {
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        Command::all(&self.body).filter_map(|command| match &command.kind {
            CommandKind::Call(call) => Some(call),
            _ => None,
        })
    }
}

impl Program {
    pub fn add_variable(&mut self, variable: Variable) -> VariableId {
        self.variables.push(variable);
        VariableId(self.variables.len() - 1)
    }

    pub fn procedure_ids(&self) -> impl Iterator<Item = ProcedureId> + use<> {
        (0..self.procedures.len()).map(ProcedureId)
    }

    /// Callees before their callers, and the members of a recursive cycle together.
    pub fn by_level(&self) -> Vec<ProcedureId> {
        let mut order: Vec<ProcedureId> = self.procedure_ids().collect();
        order.sort_by_key(|&id| self[id].level);
        order
    }

    pub fn function_ids(&self) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self.functions.len()).map(FunctionId)
    }

    /// The variables that `block` may leave changed.
    pub fn writes(&self, block: &[Command]) -> BTreeSet<VariableId> {
        let mut written = BTreeSet::new();
        for command in Command::all(block) {
            match &command.kind {
                CommandKind::Assign(assignments) => {
                    written.extend(assignments.iter().map(|a| a.target))
                }
                CommandKind::Havoc(variable) => written.extend([variable]),
                CommandKind::Call(call) => {
                    let callee = &self[call.callee];
                    let inside = call
                        .arguments
                        .iter()
                        .map(|a| &a.target)
                        .chain(&callee.writes);
                    written.extend(inside.filter(|variable| !callee.locals.contains(variable)));
                    written.extend(call.results.iter().map(|a| a.target));
                }
                _ => {}
            }
        }
        written
    }

    /// Whether every loop and every recursive cycle has a variant. In mini-NIL there must be no
    /// cycle.
    pub fn claims_termination(&self) -> bool {
        if let Some(chart) = &self.flowchart {
            return chart.forward_order().is_ok();
        }
        self.procedures.iter().all(|caller| {
            Command::all(&caller.body).all(|command| match &command.kind {
                CommandKind::Loop(repeated) => repeated.variant.is_some(),
                CommandKind::Call(call) => {
                    let callee = &self[call.callee];
                    callee.level < caller.level
                        || (caller.variant.is_some() && callee.variant.is_some())
                        || caller.recurses.is_some()
                }
                _ => true,
            })
        })
    }

    /// The last step of every lowering: infers levels and write sets, and pads the variants of a
    /// cycle with zeros to one length.
    pub fn complete(&mut self) {
        let applied = |function: &Function| {
            Node::Term(&function.body)
                .functions()
                .map(|id| id.0)
                .collect()
        };
        for (level, cycle) in cycles(self.functions.iter().map(applied).collect())
            .iter()
            .enumerate()
        {
            let length = cycle
                .iter()
                .map(|&member| length(&self.functions[member].variant))
                .max()
                .unwrap_or(0);
            for &member in cycle {
                self.functions[member].level = level;
                pad(&mut self.functions[member].variant, length);
            }
        }
        let called = |procedure: &Procedure| procedure.calls().map(|call| call.callee.0).collect();
        for (level, cycle) in cycles(self.procedures.iter().map(called).collect())
            .iter()
            .enumerate()
        {
            let length = cycle
                .iter()
                .map(|&member| length(&self.procedures[member].variant))
                .max()
                .unwrap_or(0);
            for &member in cycle {
                self.procedures[member].level = level;
                pad(&mut self.procedures[member].variant, length);
            }
            while cycle
                .iter()
                .fold(false, |grown, &member| self.infer_writes(member) | grown)
            {}
        }
    }

    /// Says whether the write set grew.
    fn infer_writes(&mut self, procedure: usize) -> bool {
        let written = self.writes(&self.procedures[procedure].body);
        let writes = &mut self.procedures[procedure].writes;
        let before = writes.len();
        writes.extend(written);
        writes.len() > before
    }
}

/// The recursive cycles of a call graph, callees first.
fn cycles(callees: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = callees.iter().map(|_| graph.add_node(())).collect();
    for (caller, callees) in nodes.iter().zip(&callees) {
        graph.extend_with_edges(callees.iter().map(|&callee| (*caller, nodes[callee])));
    }
    let components = petgraph::algo::tarjan_scc(&graph);
    components
        .into_iter()
        .map(|cycle| cycle.into_iter().map(NodeIndex::index).collect())
        .collect()
}

fn length(variant: &Option<Variant>) -> usize {
    variant.as_ref().map_or(0, |variant| variant.terms.len())
}

fn pad(variant: &mut Option<Variant>, length: usize) {
    if let Some(variant) = variant {
        variant.terms.resize(length, Term::number(0, variant.span));
    }
}
