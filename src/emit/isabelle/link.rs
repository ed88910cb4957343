//! `Correct.thy`: the step from the conditions, as plain lemmas, to the theorem about the syntax
//! tree.

use super::expression::Expressions;
use super::lemma::Lemma;
use super::{Theory, apply, list, quoted, template, truth, words};
use crate::emit::layout::{Doc, Phrase, filled, indented, text};
use crate::emit::theorem::Proof;
use crate::ir::Symbol;
use crate::planner::Property;
use crate::vc::{Condition, Cuts, Owner, Slice, Unit};

impl Theory<'_> {
    /// The body of the theory, in pieces of whole commands. The last is the final theorem.
    pub(super) fn links(
        &self,
        proofs: &[Vec<Proof>],
        lemmas: &[Vec<Lemma>],
        mut print: Expressions,
    ) -> Vec<String> {
        let (meanings, functions) = (self.meanings(), || self.program.function_ids());
        let mut pieces = vec![template!("Links.thy",)];
        pieces.extend(
            functions()
                .next()
                .map(|_| template!("Types.thy", program => self.program_term())),
        );
        pieces.extend(functions().map(|id| self.meaning(id)));
        for property in [Property::Range, Property::Equal] {
            pieces.extend(functions().filter_map(|id| self.property(id, property, &meanings)));
        }
        for ((unit, proofs), lemmas) in self.units.iter().zip(proofs).zip(lemmas) {
            let slices = unit
                .conditions
                .iter()
                .zip(proofs)
                .map(|(condition, proof)| self.slice(condition, proof.slice()));
            let instances = unit
                .conditions
                .iter()
                .zip(lemmas)
                .map(|(condition, lemma)| self.instance(condition, lemma, &meanings));
            pieces.push(self.link(unit, list(slices), instances.collect(), &mut print));
            if let Owner::Function(id) = unit.owner {
                pieces.extend(self.property(id, Property::Unfold, &meanings));
            }
        }
        pieces.extend(self.conclusion(&mut print));
        pieces
    }

    fn link(
        &self,
        unit: &Unit,
        slices: Phrase,
        instances: Vec<String>,
        print: &mut Expressions,
    ) -> String {
        let (program, trusting, history) = (
            self.program_term(),
            truth(self.trusting).render(),
            Phrase::atom("h"),
        );
        let (name, number, claim) = match unit.owner {
            Owner::Function(id) => {
                let number = self.spelling.function_number(id);
                let claim = apply(
                    format!("function_linked (declared {program}) {number}"),
                    [slices, history],
                );
                (self.spelling.function(id), number, claim)
            }
            Owner::Procedure(id) => {
                let number = self.spelling.procedure_number(id);
                let head = format!("procedure_linked {program} {trusting} {number}");
                (
                    self.spelling.procedure(id),
                    number,
                    apply(head, [cuts(&unit.cuts, print), slices, history]),
                )
            }
        };
        template!("Link.thy",
            kind => if unit.is_function() { "function" } else { "procedure" },
            claim => indented(2, quoted(claim)),
            name, number, program, trusting, instances)
    }

    /// The step that applies the lemma to the symbols and functions of its condition.
    fn instance(&self, condition: &Condition, lemma: &Lemma, meanings: &[String]) -> String {
        let contents = |symbol: Symbol| {
            let ks: Vec<String> = (1..=self.program[symbol.variable].ty.rank())
                .map(|k| format!("k{k}"))
                .collect();
            let cell = format!(
                "h {} {} [{}]",
                symbol.moment.0,
                self.spelling.variable_number(symbol.variable),
                ks.join(", ")
            );
            if ks.is_empty() {
                cell
            } else {
                format!("\\<lambda>{}. {cell}", ks.join(" "))
            }
        };
        let functions = lemma.functions.iter().map(|id| {
            (
                &self.vocabulary.functions[id.0].function,
                meanings[id.0].clone(),
            )
        });
        let values = functions.chain(
            lemma
                .symbols
                .iter()
                .map(|(symbol, name)| (name, contents(*symbol))),
        );
        let values =
            values.map(|(name, value)| format!("{} = \"{value}\"", Lemma::schematic(name)));
        let known = lemma
            .properties
            .iter()
            .map(|&(id, property)| self.property_name(id, property));
        let mut attributes: Vec<Doc> = Vec::new();
        for (first, later, items) in [
            ("where ", "and ", values.collect::<Vec<_>>()),
            ("OF ", "", known.collect()),
        ] {
            let comma = |place| if place + 1 == items.len() { "," } else { "" };
            let item = |(place, item)| {
                text(format!(
                    "{}{item}{}",
                    if place == 0 { first } else { later },
                    comma(place)
                ))
            };
            attributes.extend(items.iter().enumerate().map(item));
        }
        attributes.push(text("unfolded reading]; assumption)"));
        let start = text(format!("apply (rule Conditions.{}", condition.name));
        indented(
            2,
            start.append(
                Doc::line()
                    .append("[")
                    .append(filled(attributes).nest(1))
                    .nest(4),
            ),
        )
    }

    fn slice(&self, condition: &Condition, slice: &Slice) -> Phrase {
        let symbol = |symbol: &Symbol| {
            format!(
                "({}, {})",
                symbol.moment.0,
                self.spelling.variable_number(symbol.variable)
            )
        };
        let gaps = condition.gaps(slice).map(|gap| gap.to_string());
        apply(
            "Slice",
            [words(slice.typed.iter().map(symbol)), words(gaps)],
        )
    }
}

fn cuts(tree: &Cuts, print: &mut Expressions) -> Phrase {
    let Some((first, between, second)) = tree.0.as_deref() else {
        return Phrase::atom("Uncut");
    };
    apply(
        "Cuts",
        [
            cuts(first, print),
            print.formulas(between),
            cuts(second, print),
        ],
    )
}
