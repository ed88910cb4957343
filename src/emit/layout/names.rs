//! Names for the variables and hypotheses of one condition, in any notation.

use crate::ir::{Binder, Program, Symbol};
use crate::planner::Property;
use crate::vc::{Distinct, identifier};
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
    /// The oldest version of `X` among `symbols` is `x`, and the later ones are `x_2`, `x_3` and so
    /// on.
    pub fn new(
        program: &Program,
        reserved: &'a HashSet<String>,
        symbols: &BTreeSet<Symbol>,
    ) -> Self {
        let mut names = Names {
            reserved,
            distinct: Distinct::default(),
            given: HashSet::new(),
            symbols: HashMap::new(),
            binders: Vec::new(),
        };
        // Numbered names come last, so that a variable called `X_2` keeps its own.
        let mut seen = HashSet::new();
        let wanted = symbols
            .iter()
            .map(|&symbol| (symbol, identifier(&program[symbol.variable].name)));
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
        self.symbols
            .get(&symbol)
            .map_or("undeclared", String::as_str)
    }

    pub fn binder(&self, binder: &Binder) -> &str {
        self.binders
            .iter()
            .rev()
            .find(|(bound, _)| bound == binder)
            .map_or("unbound", |(_, name)| name)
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
        !self.reserved.contains(name)
            && !self.given.contains(name)
            && self.binders.iter().all(|(_, n)| n != name)
    }
}

/// The names of a logic function and of its lemmas.
#[derive(Clone, Debug)]
pub struct FunctionNames {
    pub function: String,
    pub unfold: String,
    pub range: String,
    pub equal: String,
}

impl FunctionNames {
    /// For each function, names that were not `reserved` and now are.
    pub fn all(program: &Program, reserved: &mut HashSet<String>) -> Vec<FunctionNames> {
        let mut distinct = Distinct::default();
        let mut name = |wanted: &str| loop {
            let function = distinct.take(identifier(wanted));
            let words =
                ["", "_unfold", "_range", "_equal"].map(|suffix| format!("{function}{suffix}"));
            if !words.iter().any(|word| reserved.contains(word)) {
                reserved.extend(words.clone());
                let [function, unfold, range, equal] = words;
                return FunctionNames {
                    function,
                    unfold,
                    range,
                    equal,
                };
            }
        };
        program
            .functions
            .iter()
            .map(|function| name(&function.name))
            .collect()
    }

    pub fn lemma(&self, property: Property) -> &str {
        match property {
            Property::Unfold => &self.unfold,
            Property::Range => &self.range,
            Property::Equal => &self.equal,
        }
    }
}
