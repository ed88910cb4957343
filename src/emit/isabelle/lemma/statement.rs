//! A condition as a lemma over `int`. A logic function is one more variable, and what is known of
//! it a hypothesis.

use super::script::Script;
use super::{Notation, Vocabulary, function_type};
use crate::emit::isabelle::{Theory, comment, quoted};
use crate::emit::layout::{Doc, Premise, filled, indented, premises, text, with_remarks};
use crate::emit::theorem::Proof;
use crate::ir::{FunctionId, Node, Symbol};
use crate::planner::{Hypothesis, Property};
use crate::source::Sources;
use crate::vc::Condition;
use std::collections::BTreeSet;

/// The pieces of a lemma, and what it takes to apply it.
pub struct Lemma {
    /// From `fixes` to `shows`.
    pub statement: String,
    pub proof: String,
    /// The variables that the statement mentions, with their names.
    pub symbols: Vec<(Symbol, String)>,
    pub functions: BTreeSet<FunctionId>,
    /// Its first hypotheses.
    pub properties: BTreeSet<(FunctionId, Property)>,
    /// Those that the proof cites.
    pub laws: BTreeSet<&'static str>,
}

impl Lemma {
    /// What `where` calls a variable. Without the index, Isabelle would take a name's last digits
    /// for one.
    pub fn schematic(name: &str) -> String {
        if name.ends_with(|c: char| c.is_ascii_digit()) {
            format!("?{name}.0")
        } else {
            name.to_owned()
        }
    }
}

impl Vocabulary<'_> {
    /// A proof by hand may unfold the functions that are `unfoldable`.
    pub fn lemma(
        &self,
        condition: &Condition,
        proof: &Proof,
        sources: &Sources,
        unfoldable: impl Fn(FunctionId) -> bool,
    ) -> Lemma {
        let symbols = condition.symbols(proof.slice());
        let mut notation = Notation::new(self, &symbols);
        let mut premises = premises(
            self.program,
            &mut notation.names,
            condition,
            proof.slice(),
            Some(sources),
        );
        // The type of a variable with no limits says nothing.
        premises.retain(|premise| match premise.hypothesis {
            Hypothesis::Type(symbol) => !self.program[symbol.variable].ty.cell.range.is_unbounded(),
            _ => true,
        });
        let stated = || {
            premises
                .iter()
                .map(|premise| &premise.formula)
                .chain([&condition.goal])
                .map(Node::from)
        };
        let mentioned: BTreeSet<Symbol> = stated().flat_map(Node::symbols).collect();
        let mentioned = mentioned
            .into_iter()
            .map(|symbol| (symbol, notation.names.symbol(symbol).to_owned()))
            .collect();

        let rows = notation.hypotheses(&premises);
        let goal = quoted(notation.formula(&condition.goal));
        let functions = notation.applied.clone();
        let mut script = Script::new(notation, &premises);
        let (planned, properties) = match proof {
            Proof::Planned(plan) => (
                Some(script.whole(&condition.goal, &plan.proof)),
                script.properties,
            ),
            Proof::ByHand(_) => (None, self.all_properties(&functions, unfoldable)),
        };
        let mut lemma = Lemma {
            statement: String::new(),
            proof: String::new(),
            symbols: mentioned,
            functions,
            properties,
            laws: script.laws,
        };
        let mut known: Vec<_> = lemma
            .properties
            .iter()
            .map(|&known| self.property(known, &mut lemma.functions))
            .collect();
        known.extend(rows);
        lemma.proof =
            planned.unwrap_or_else(|| self.borrowed(condition, &lemma, !known.is_empty()));
        let fixed = self.fixed(
            &script.notation,
            &symbols,
            &(&lemma.functions | &script.notation.applied),
        );
        let hypothesis = |(place, (row, remark)): (usize, (Doc, Option<String>))| match place {
            0 => (indented(2, text("assumes ").append(row.nest(2))), remark),
            _ => (indented(4, text("and ").append(row)), remark),
        };
        let rows = fixed.map(|fixed| (indented(2, fixed), None)).into_iter();
        let rows = rows.chain(known.into_iter().enumerate().map(hypothesis));
        let rows: Vec<_> = rows
            .chain([(indented(2, text("shows ").append(goal)), None)])
            .collect();
        Lemma {
            statement: with_remarks(&rows),
            ..lemma
        }
    }

    /// Of `functions`, and of those that their bodies apply.
    fn all_properties(
        &self,
        functions: &BTreeSet<FunctionId>,
        unfoldable: impl Fn(FunctionId) -> bool,
    ) -> BTreeSet<(FunctionId, Property)> {
        let (mut pending, mut seen) = (Vec::from_iter(functions.iter().copied()), BTreeSet::new());
        while let Some(id) = pending.pop() {
            if seen.insert(id) && unfoldable(id) {
                pending.extend(Node::from(&self.program[id].body).functions());
            }
        }
        let all = seen.into_iter().flat_map(|id| {
            [Property::Unfold, Property::Range, Property::Equal].map(|property| (id, property))
        });
        all.filter(|&(id, property)| property != Property::Unfold || unfoldable(id))
            .filter(|&(id, property)| property.of(self.program, id).is_some())
            .collect()
    }

    /// As a hypothesis, whose functions are added to `applied`.
    fn property(
        &self,
        (id, property): (FunctionId, Property),
        applied: &mut BTreeSet<FunctionId>,
    ) -> (Doc, Option<String>) {
        let Some(lemma) = property.of(self.program, id) else {
            unreachable!("plans cite only lemmas that exist")
        };
        let parameters = lemma.parameters.clone();
        let mut notation = Notation::new(self, &parameters.iter().copied().collect());
        let formula = notation.closed(&parameters, &lemma.implication());
        applied.append(&mut notation.applied);
        (
            text(format!("{}: ", self.functions[id.0].lemma(property))).append(quoted(formula)),
            None,
        )
    }

    fn fixed(
        &self,
        notation: &Notation,
        symbols: &BTreeSet<Symbol>,
        functions: &BTreeSet<FunctionId>,
    ) -> Option<Doc> {
        let function =
            |&id: &FunctionId| (self.type_of(id), self.functions[id.0].function.as_str());
        let mut variables: Vec<_> = symbols
            .iter()
            .map(|&symbol| (self.program[symbol.variable].ty.rank(), symbol))
            .collect();
        variables.sort_by_key(|&(rank, _)| std::cmp::Reverse(rank));
        let variables = variables
            .into_iter()
            .map(|(rank, symbol)| (function_type(rank), notation.names.symbol(symbol)));
        let all: Vec<(String, &str)> = functions.iter().map(function).chain(variables).collect();
        let group = |(place, alike): (usize, &[(String, &str)])| {
            let ty = if alike[0].0.contains(' ') {
                format!(":: \"{}\"", alike[0].0)
            } else {
                ":: int".to_owned()
            };
            let names = alike.iter().map(|(_, name)| text(*name));
            filled(
                [text(if place == 0 { "fixes" } else { "and" })]
                    .into_iter()
                    .chain(names)
                    .chain([text(ty)]),
            )
        };
        (!all.is_empty())
            .then(|| filled(all.chunk_by(|a, b| a.0 == b.0).enumerate().map(group)).nest(2))
    }

    /// The user's proof, held to the statement that we generated. With the functions given, the
    /// match is first-order.
    fn borrowed(&self, condition: &Condition, lemma: &Lemma, has_hypotheses: bool) -> String {
        let functions = lemma
            .functions
            .iter()
            .filter(|&&id| !self.program[id].parameters.is_empty());
        let arrays = lemma
            .symbols
            .iter()
            .filter(|(symbol, _)| self.program[symbol.variable].ty.rank() > 0);
        let names = functions
            .map(|id| &self.functions[id.0].function)
            .chain(arrays.map(|(_, name)| name));
        let given = |(place, name): (usize, &String)| {
            text(format!(
                "{} {} = {name}",
                if place == 0 { "[where" } else { "and" },
                Lemma::schematic(name)
            ))
        };
        let mut words: Vec<Doc> = names.enumerate().map(given).collect();
        let close = if words.is_empty() { "" } else { "]" };
        words.insert(
            0,
            text(format!("by (rule Proofs.{}", Theory::proof_name(condition))),
        );
        indented(
            2,
            filled(words)
                .nest(4)
                .append(close)
                .append(if has_hypotheses { "; fact assms)" } else { ")" }),
        )
    }
}

impl Notation<'_> {
    fn hypotheses(&mut self, premises: &[Premise]) -> Vec<(Doc, Option<String>)> {
        let row = |premise: &Premise| {
            let row =
                text(format!("{}: ", premise.name)).append(quoted(self.formula(&premise.formula)));
            (row, premise.remark.as_deref().map(comment))
        };
        premises.iter().map(row).collect()
    }
}
