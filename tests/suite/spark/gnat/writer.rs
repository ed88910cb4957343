//! Writes statements and expressions by expanding rules. Each hole has a sort and a subtype, and is
//! filled by a rule of that sort whose conditions the subtype meets.

mod holes;
mod types;

use super::rules::{RULES, Rule};
use super::scope::Scope;
use super::types::{Id, Types};
use super::world::World;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

const STATEMENT_DEPTH: u32 = 3;
const EXPRESSION_DEPTHS: std::ops::RangeInclusive<u32> = 1..=4;

#[derive(Clone)]
pub struct Line {
    pub text: String,
    /// A step is one line of a statement, with the lines of the functions that it calls.
    pub step: usize,
}

impl Line {
    pub fn indented(&self, width: usize) -> Line {
        Line {
            text: format!("{}{}", " ".repeat(width), self.text),
            step: self.step,
        }
    }
}

/// What expanding a rule adds to the trial besides its own text.
#[derive(Default)]
pub struct Written {
    pub helpers: Vec<Line>,
    pub parts: Vec<u64>,
    pub unordered: Vec<usize>,
    pub rules: Vec<usize>,
}

/// One use of a rule.
struct Instance {
    /// What `#` stands for, so that the names that the rule declares are new.
    number: usize,
    /// The subtype of each of the rule's letters.
    types: BTreeMap<char, Id>,
    /// The text of each hole that the rule has named, to use it again.
    texts: BTreeMap<String, String>,
    /// How many more rules may nest in its holes.
    depth: u32,
    random: Rng,
}

pub struct Writer<'a> {
    types: Types,
    world: &'a World,
    scope: Scope,
    /// The types that this trial favours, so that its parts meet the same objects.
    favourites: Vec<Id>,
    seed: u64,
    pruned: &'a BTreeSet<u64>,
    /// The root of the variable that was written last.
    root: String,
    step: usize,
    /// Whether an expression is being written, whose helpers all belong to the present step.
    is_in_expression: bool,
    /// The last number given to an instance or a step.
    counter: usize,
    /// Whether to hide from GNAT what it could know of each operand when it compiles.
    pub is_opaque: bool,
    pub written: Written,
}

impl<'a> Writer<'a> {
    pub fn new(world: &'a World, scope: Scope, seed: u64, pruned: &'a BTreeSet<u64>) -> Self {
        let mut random = Rng::with_seed(seed);
        let favourite = |_| world.types[random.usize(..world.types.0.len())].root;
        Writer {
            types: world.types.clone(),
            world,
            scope,
            favourites: (0..3).map(favourite).collect(),
            seed: random.u64(..),
            pruned,
            root: String::new(),
            step: 0,
            is_in_expression: false,
            counter: 0,
            is_opaque: false,
            written: Written::default(),
        }
    }

    /// The trial's statements.
    pub fn statements(&mut self) -> Vec<Line> {
        self.write("trial", None, STATEMENT_DEPTH, self.seed)
            .unwrap()
    }

    /// Tries rules of the sort until one can be completed. A part's text depends on its own seed
    /// and not on its siblings, so pruning it leaves the rest of the trial as it is.
    fn write(&mut self, sort: &str, want: Option<Id>, depth: u32, seed: u64) -> Option<Vec<Line>> {
        let mut random = Rng::with_seed(seed);
        let is_pruned = self.pruned.contains(&seed);
        let depth = if is_pruned { 0 } else { depth };
        let is_statement = want.is_none() && !is_pruned;
        let is_eligible = |rule: &Rule| {
            let is_flat = || is_statement && !holes::has_statements(rule);
            rule.sort == sort
                && (depth > 0 || rule.is_synonym() || holes::is_leaf(rule) || is_flat())
        };
        let rules = RULES.iter().enumerate();
        let rules = rules.filter(|(_, rule)| is_eligible(rule));
        let mut rules = Vec::from_iter(rules.map(|(place, rule)| (place, rule.weight)));
        while let Some(chosen) = weighted(&rules, &mut random) {
            let place = rules.swap_remove(chosen).0;
            let rule = &RULES[place];
            let mut instance = Instance {
                number: 0,
                types: want.map(|id| ('T', id)).into_iter().collect(),
                texts: BTreeMap::new(),
                depth: depth.saturating_sub((!rule.is_synonym()).into()),
                random: random.fork(),
            };
            if self.bind(rule, &mut instance).is_none() {
                continue;
            }
            if let Some(lines) = self.attempt(rule, &mut instance) {
                self.written.rules.push(place);
                if !rule.is_synonym() && !holes::is_leaf(rule) {
                    self.written.parts.push(seed);
                }
                return Some(lines);
            }
        }
        None
    }

    /// Expands a rule. If one of its holes cannot be filled, it leaves no trace.
    fn attempt(&mut self, rule: &Rule, instance: &mut Instance) -> Option<Vec<Line>> {
        let (scope, root) = (self.scope.clone(), self.root.clone());
        let Written {
            helpers,
            parts,
            unordered,
            rules,
        } = &self.written;
        let lengths = (helpers.len(), parts.len(), unordered.len(), rules.len());
        let lines = self.expand(rule, instance);
        self.scope = scope;
        if rule.sort != "variable" {
            self.root = root;
        }
        if lines.is_none() {
            self.written.helpers.truncate(lengths.0);
            self.written.parts.truncate(lengths.1);
            self.written.unordered.truncate(lengths.2);
            self.written.rules.truncate(lengths.3);
        }
        lines
    }

    fn expand(&mut self, rule: &Rule, instance: &mut Instance) -> Option<Vec<Line>> {
        instance.number = self.next_number();
        let template = rule.variant(&mut instance.random);
        let template = template.replace('#', &format!("_{}", instance.number));
        let (own, helper) = template.split_once("\nwhere\n").unwrap_or((&template, ""));
        let is_local = |&id: &Id| self.types.is(id, "local");
        if !helper.is_empty() && instance.types.values().any(is_local) {
            return None;
        }
        let lines = self.lines(own, None, instance)?;
        if !helper.is_empty() {
            self.scope.leave_for_helper();
            let helper = self.lines(helper, lines.first().map(|line| line.step), instance)?;
            self.written.helpers.extend(helper);
        }
        Some(lines)
    }

    /// Each line starts a step, unless it belongs to that of a caller.
    fn lines(
        &mut self,
        template: &str,
        caller: Option<usize>,
        instance: &mut Instance,
    ) -> Option<Vec<Line>> {
        let mut lines = Vec::new();
        for line in template.lines() {
            let width = line.len() - line.trim_start().len();
            if let Some(sort) = holes::of_statements(line.trim_start()) {
                let inner = self.write(sort, None, instance.depth, instance.random.u64(..))?;
                lines.extend(inner.iter().map(|line| line.indented(width)));
                continue;
            }
            let depth = instance.depth;
            if !self.is_in_expression {
                self.step = caller.unwrap_or_else(|| self.next_number());
                instance.depth = instance.random.u32(EXPRESSION_DEPTHS);
            }
            let outer = std::mem::replace(&mut self.is_in_expression, true);
            let text = self.fill(line, instance);
            (self.is_in_expression, instance.depth) = (outer, depth);
            let (text, step) = (text?, self.step);
            if !text.trim().is_empty() {
                lines.push(Line { text, step });
            }
        }
        Some(lines)
    }

    fn next_number(&mut self) -> usize {
        self.counter += 1;
        self.counter
    }
}

/// The place of a choice, drawn by weight.
fn weighted<T>(choices: &[(T, u32)], random: &mut Rng) -> Option<usize> {
    let total: u32 = choices.iter().map(|(_, weight)| weight).sum();
    let mut lot = random.u32(..total.max(1));
    choices.iter().position(|(_, weight)| {
        let is_chosen = lot < *weight;
        lot = lot.saturating_sub(*weight);
        is_chosen
    })
}
