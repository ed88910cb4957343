//! Walking and rebuilding expressions.

use super::{Argument, Binder, Formula, FormulaKind, FunctionId, Moment, Symbol, Term, TermKind};
use std::collections::BTreeSet;

/// A term or a formula.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Term(&'a Term),
    Formula(&'a Formula),
}

impl<'a> From<&'a Term> for Node<'a> {
    fn from(term: &'a Term) -> Self {
        Node::Term(term)
    }
}

impl<'a> From<&'a Formula> for Node<'a> {
    fn from(formula: &'a Formula) -> Self {
        Node::Formula(formula)
    }
}

impl<'a> Node<'a> {
    pub fn push_children(self, nodes: &mut Vec<Node<'a>>) {
        match self {
            Node::Term(term) => match term.kind() {
                TermKind::Number(_) | TermKind::Bound(_) => {}
                TermKind::Read(_, indices) => nodes.extend(indices.iter().map(Node::Term)),
                TermKind::Unary(_, inner) | TermKind::Within(_, _, inner) => {
                    nodes.push(inner.into())
                }
                TermKind::Binary(_, left, right) => nodes.extend([left, right].map(Node::Term)),
                TermKind::If(test, yes, no) => {
                    nodes.extend([Node::Formula(test), yes.into(), no.into()])
                }
                TermKind::Apply(_, arguments) => {
                    nodes.extend(arguments.iter().map(|given| Node::Term(&given.cell)))
                }
                TermKind::Provided(_, proviso, inner) => {
                    nodes.extend([Node::Formula(proviso), inner.into()])
                }
            },
            Node::Formula(formula) => match formula.kind() {
                FormulaKind::Truth(_) => {}
                FormulaKind::Compare(_, left, right) => nodes.extend([left, right].map(Node::Term)),
                FormulaKind::Not(inner) | FormulaKind::Unbounded(_, _, inner) => {
                    nodes.push(inner.into())
                }
                FormulaKind::Connect(_, left, right) => {
                    nodes.extend([left, right].map(Node::Formula))
                }
                FormulaKind::Ranged(_, _, low, high, body) => {
                    nodes.extend([Node::Term(low), high.into(), body.into()])
                }
            },
        }
    }

    /// This node and all below it, outermost and leftmost first.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        // Most walks are of a leaf, and then need no memory.
        let (mut root, mut pending) = (Some(self), Vec::new());
        std::iter::from_fn(move || {
            let node = root.take().or_else(|| pending.pop())?;
            let first = pending.len();
            node.push_children(&mut pending);
            pending[first..].reverse();
            Some(node)
        })
    }

    pub fn terms(self) -> impl Iterator<Item = &'a Term> {
        self.descendants().filter_map(|node| match node {
            Node::Term(term) => Some(term),
            Node::Formula(_) => None,
        })
    }

    /// What is read, from left to right, with repeats.
    pub fn symbols(self) -> impl Iterator<Item = Symbol> {
        self.terms().filter_map(|term| match term.kind() {
            TermKind::Read(symbol, _) => Some(*symbol),
            _ => None,
        })
    }

    /// The logic functions that are applied, with repeats.
    pub fn functions(self) -> impl Iterator<Item = FunctionId> {
        self.terms().filter_map(|term| match term.kind() {
            TermKind::Apply(function, _) => Some(*function),
            _ => None,
        })
    }

    /// The quantified variables that are used, whether they are bound here or outside.
    fn binders(self) -> impl Iterator<Item = &'a Binder> {
        self.terms().filter_map(|term| match term.kind() {
            TermKind::Bound(binder) => Some(binder),
            _ => None,
        })
    }
}

/// A change to expressions. Each method's default rebuilds the node from its rewritten parts.
pub trait Rewrite: Sized {
    fn term(&mut self, term: &Term) -> Term {
        term.rewrite_parts(self)
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        formula.rewrite_parts(self)
    }

    /// Runs `body` in the scope of `binders`, which it may rename.
    fn under<T>(
        &mut self,
        binders: &[Binder],
        _scope: Node,
        body: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<Binder>, T) {
        (binders.to_vec(), body(self))
    }
}

/// A closure replaces the terms for which it has an answer, outermost first. It must mind binders
/// itself.
impl<F: FnMut(&Term) -> Option<Term>> Rewrite for F {
    fn term(&mut self, term: &Term) -> Term {
        self(term).unwrap_or_else(|| term.rewrite_parts(self))
    }
}

impl Term {
    pub fn rewrite_parts(&self, with: &mut impl Rewrite) -> Term {
        let kind = match self.kind() {
            TermKind::Number(_) | TermKind::Bound(_) => return self.clone(),
            TermKind::Read(symbol, indices) => {
                TermKind::Read(*symbol, indices.iter().map(|i| with.term(i)).collect())
            }
            TermKind::Unary(operator, inner) => TermKind::Unary(*operator, with.term(inner)),
            TermKind::Binary(operator, left, right) => {
                TermKind::Binary(*operator, with.term(left), with.term(right))
            }
            TermKind::If(test, yes, no) => {
                TermKind::If(with.formula(test), with.term(yes), with.term(no))
            }
            TermKind::Apply(function, arguments) => {
                let rewritten = arguments.iter().map(|Argument { binders, cell }| {
                    let (binders, cell) = with.under(binders, cell.into(), |with| with.term(cell));
                    Argument { binders, cell }
                });
                TermKind::Apply(*function, rewritten.collect())
            }
            TermKind::Within(kind, scalar, inner) => {
                TermKind::Within(*kind, scalar.clone(), with.term(inner))
            }
            TermKind::Provided(kind, proviso, inner) => {
                TermKind::Provided(*kind, with.formula(proviso), with.term(inner))
            }
        };
        Term::new(kind, self.span)
    }

    /// The same value, with each variable read through `view`, and without `Within` and `Provided`.
    pub fn renamed(&self, view: impl Fn(Symbol) -> Symbol) -> Term {
        Rename(view).term(self)
    }

    /// The value that this term had at `moment`.
    pub fn at(&self, moment: Moment) -> Term {
        self.renamed(|symbol| {
            if symbol.moment == Moment::NOW {
                symbol.variable.at(moment)
            } else {
                symbol
            }
        })
    }

    /// Puts terms in place of free quantified variables.
    pub fn instantiated(&self, values: &[(Binder, Term)]) -> Term {
        Substitution::new(values, &[]).term(self)
    }

    /// Puts arguments in place of variables.
    pub fn substituted(&self, arguments: &[(Symbol, Argument)]) -> Term {
        Substitution::new(&[], arguments).term(self)
    }
}

impl Formula {
    pub fn rewrite_parts(&self, with: &mut impl Rewrite) -> Formula {
        fn scoped(with: &mut impl Rewrite, binder: &Binder, body: &Formula) -> (Binder, Formula) {
            let (mut binders, body) =
                with.under(std::slice::from_ref(binder), body.into(), |with| {
                    with.formula(body)
                });
            (binders.remove(0), body)
        }
        let kind = match self.kind() {
            FormulaKind::Truth(_) => return self.clone(),
            FormulaKind::Compare(how, left, right) => {
                FormulaKind::Compare(*how, with.term(left), with.term(right))
            }
            FormulaKind::Not(inner) => FormulaKind::Not(with.formula(inner)),
            FormulaKind::Connect(how, left, right) => {
                FormulaKind::Connect(*how, with.formula(left), with.formula(right))
            }
            FormulaKind::Ranged(quantifier, binder, low, high, body) => {
                let (low, high) = (with.term(low), with.term(high));
                let (binder, body) = scoped(with, binder, body);
                FormulaKind::Ranged(*quantifier, binder, low, high, body)
            }
            FormulaKind::Unbounded(quantifier, binder, body) => {
                let (binder, body) = scoped(with, binder, body);
                FormulaKind::Unbounded(*quantifier, binder, body)
            }
        };
        Formula::new(kind, self.span)
    }

    /// As [`Term::renamed`].
    pub fn renamed(&self, view: impl Fn(Symbol) -> Symbol) -> Formula {
        Rename(view).formula(self)
    }

    /// As [`Term::instantiated`].
    pub fn instantiated(&self, values: &[(Binder, Term)]) -> Formula {
        Substitution::new(values, &[]).formula(self)
    }

    /// As [`Term::substituted`].
    pub fn substituted(&self, arguments: &[(Symbol, Argument)]) -> Formula {
        Substitution::new(&[], arguments).formula(self)
    }
}

impl Argument {
    pub fn scalar(cell: Term) -> Argument {
        Argument {
            binders: Vec::new(),
            cell,
        }
    }

    pub fn cell_at(&self, indices: &[Term]) -> Term {
        let values: Vec<_> = self
            .binders
            .iter()
            .cloned()
            .zip(indices.iter().cloned())
            .collect();
        self.cell.instantiated(&values)
    }
}

struct Rename<V>(V);

impl<V: Fn(Symbol) -> Symbol> Rewrite for Rename<V> {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            TermKind::Read(symbol, indices) => Term::read(
                self.0(*symbol),
                indices.iter().map(|index| self.term(index)).collect(),
                term.span,
            ),
            TermKind::Within(_, _, inner) | TermKind::Provided(_, _, inner) => self.term(inner),
            _ => term.rewrite_parts(self),
        }
    }
}

/// Renames any binder that would capture a variable of the terms that are put in.
struct Substitution<'a> {
    /// The last entry for a binder counts.
    values: Vec<(Binder, Term)>,
    arguments: &'a [(Symbol, Argument)],
    taken: BTreeSet<Binder>,
}

impl<'a> Substitution<'a> {
    fn new(values: &[(Binder, Term)], arguments: &'a [(Symbol, Argument)]) -> Self {
        let in_values = values
            .iter()
            .flat_map(|(_, value)| Node::Term(value).binders());
        let in_arguments = arguments.iter().flat_map(|(_, argument)| {
            Node::Term(&argument.cell)
                .binders()
                .filter(|binder| !argument.binders.contains(binder))
        });
        Substitution {
            values: values.to_vec(),
            arguments,
            taken: in_values.chain(in_arguments).cloned().collect(),
        }
    }
}

impl Rewrite for Substitution<'_> {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            TermKind::Bound(binder) => {
                let value = self.values.iter().rev().find(|(name, _)| name == binder);
                value
                    .map_or(term, |(_, value)| value)
                    .clone()
                    .placed(term.span)
            }
            TermKind::Read(symbol, indices) => {
                match self.arguments.iter().find(|(name, _)| name == symbol) {
                    Some((_, argument)) => {
                        argument.cell_at(&indices.iter().map(|i| self.term(i)).collect::<Vec<_>>())
                    }
                    None => term.rewrite_parts(self),
                }
            }
            _ => term.rewrite_parts(self),
        }
    }

    fn under<T>(
        &mut self,
        binders: &[Binder],
        scope: Node,
        body: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<Binder>, T) {
        let (outer, taken) = (self.values.len(), self.taken.clone());
        let mut renamed = Vec::new();
        for binder in binders {
            let mut name = binder.clone();
            while self.taken.contains(&name)
                || (name != *binder && scope.binders().any(|used| *used == name))
            {
                name = format!("{name}'").into();
            }
            if name != *binder {
                self.taken.insert(name.clone());
            }
            self.values.push((
                binder.clone(),
                Term::bound(name.clone(), Default::default()),
            ));
            renamed.push(name);
        }
        let result = body(self);
        self.values.truncate(outer);
        self.taken = taken;
        (renamed, result)
    }
}
