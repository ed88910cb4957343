//! Names for the variables and hypotheses of one condition, in any notation.

use crate::ir::{Binder, Node, Program, Symbol};
use crate::vc::{Distinct, Fact, Origin, identifier};
use std::collections::{BTreeSet, HashMap, HashSet};

/// Gives out identifiers that differ from each other and from the notation's own words.
pub struct Names<'a> {
    reserved: &'a HashSet<String>,
    distinct: Distinct,
    given: HashSet<String>,
    symbols: HashMap<Symbol, String>,
    /// The quantified variables in scope, innermost last.
    binders: Vec<(Binder, String)>,
}

impl<'a> Names<'a> {
    /// The oldest version of `X` among `symbols` is `x`, and the later ones are `x_2`, `x_3` and so on.
    pub fn new(program: &Program, reserved: &'a HashSet<String>, symbols: &BTreeSet<Symbol>) -> Self {
        let mut names = Names {
            reserved,
            distinct: Distinct::default(),
            given: HashSet::new(),
            symbols: HashMap::new(),
            binders: Vec::new(),
        };
        // Numbered names come last, so that a variable called `X_2` keeps its own.
        let mut seen = HashSet::new();
        let wanted = symbols.iter().map(|&symbol| (symbol, identifier(&program[symbol.variable].name)));
        let (first, later): (Vec<_>, Vec<_>) =
            wanted.partition(|(_, name)| !reserved.contains(name) && seen.insert(name.clone()));
        for (symbol, wanted) in first.into_iter().chain(later) {
            let name = names.fresh(&wanted);
            names.symbols.insert(symbol, name);
        }
        names
    }

    /// `wanted`, numbered if it is taken.
    pub fn fresh(&mut self, wanted: &str) -> String {
        loop {
            let name = self.distinct.take(wanted.to_owned());
            if self.is_free(&name) {
                self.given.insert(name.clone());
                return name;
            }
        }
    }

    pub fn symbol(&self, symbol: Symbol) -> &str {
        self.symbols.get(&symbol).map_or("undeclared", String::as_str)
    }

    pub fn binder(&self, binder: &Binder) -> &str {
        self.binders.iter().rev().find(|(bound, _)| bound == binder).map_or("unbound", |(_, name)| name)
    }

    /// Brings `binder` into scope, under a name that hides no other.
    pub fn bind(&mut self, binder: &Binder) -> String {
        // What follows `#` tells apart the variables that a proof introduces.
        let wanted = identifier(binder.split('#').next().unwrap_or(binder));
        let mut name = wanted.clone();
        for number in 2.. {
            if self.is_free(&name) {
                break;
            }
            name = format!("{wanted}_{number}");
        }
        self.binders.push((binder.clone(), name.clone()));
        name
    }

    /// How many binders are in scope.
    pub fn depth(&self) -> usize {
        self.binders.len()
    }

    /// Ends the scope of the binders past `depth`.
    pub fn unbind_to(&mut self, depth: usize) {
        self.binders.truncate(depth);
    }

    fn is_free(&self, name: &str) -> bool {
        !self.reserved.contains(name) && !self.given.contains(name) && self.binders.iter().all(|(_, n)| n != name)
    }
}

/// What to call a fact: why it is known, and what it is about.
pub fn hypothesis_name(program: &Program, names: &Names, fact: &Fact) -> String {
    const MOST_VARIABLES: usize = 2;
    let why = match fact.origin {
        Origin::Defines(symbol) => return format!("{}_def", names.symbol(symbol)),
        Origin::Keeps(symbol) => return format!("{}_rest", names.symbol(symbol)),
        Origin::Promised(callee) => return format!("{}_post", identifier(&program[callee].name)),
        Origin::Join => return "branches".to_owned(),
        Origin::Precondition => "pre",
        Origin::Invariant => "inv",
        Origin::Test => "test",
        Origin::Assumed => "assumed",
        Origin::Checked(kind) => kind.name(),
    };
    let mut seen = HashSet::new();
    let variables = Node::from(&fact.formula).symbols().map(|symbol| identifier(&program[symbol.variable].name));
    let about = variables.filter(|name| seen.insert(name.clone())).take(MOST_VARIABLES);
    std::iter::once(why.to_owned()).chain(about).collect::<Vec<_>>().join("_")
}

pub fn type_fact_name(names: &Names, symbol: Symbol) -> String {
    format!("{}_type", names.symbol(symbol))
}
