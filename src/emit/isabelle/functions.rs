//! What the library makes of each logic function, and why that has the properties which conditions
//! suppose.

use super::lemma::{Notation, function_type};
use super::{Theory, quoted, template};
use crate::emit::layout::{indented, text};
use crate::ir::{FunctionId, Symbol};
use crate::planner::Property;

impl Theory<'_> {
    /// What stands for each function in `Correct.thy`.
    pub(super) fn meanings(&self) -> Vec<String> {
        let meaning = |id| match self.bodies() {
            "" => format!("{}'meaning", self.spelling.function(id)),
            bodies => format!("({}'meaning{bodies})", self.spelling.function(id)),
        };
        self.program.function_ids().map(meaning).collect()
    }

    pub(super) fn property_name(&self, id: FunctionId, property: Property) -> String {
        format!(
            "{}'{}",
            self.spelling.function(id),
            format!("{property:?}").to_lowercase()
        )
    }

    /// The function over integers and arrays.
    pub(super) fn meaning(&self, id: FunctionId) -> String {
        let ranks = self.program[id]
            .parameters
            .iter()
            .map(|&id| self.program[id].ty.rank());
        let parameters: Vec<(String, usize)> = ranks
            .enumerate()
            .map(|(place, rank)| (format!("x{}", place + 1), rank))
            .collect();
        template!("Meaning.thy",
            name => self.spelling.function(id),
            number => self.spelling.function_number(id),
            program => self.program_term(),
            bodies => self.bodies(),
            ty => self.vocabulary.type_of(id),
            arguments => arguments(parameters.iter().map(|(name, rank)| (name.as_str(), *rank))),
            parameters => parameters.iter().map(|(name, _)| format!(" {name}")).collect::<String>(),
            limited => Property::Range.of(self.program, id).is_some())
    }

    /// Nothing if the function has no such lemma. That it unfolds follows the theorem of its unit.
    pub(super) fn property(
        &self,
        id: FunctionId,
        property: Property,
        meanings: &[String],
    ) -> Option<String> {
        let lemma = property.of(self.program, id)?;
        let mut notation = Notation::new(
            &self.vocabulary,
            &lemma.parameters.iter().copied().collect(),
        );
        notation.meanings = Some(meanings);
        let mut line =
            |word: &str, formula| indented(2, text(word).append(quoted(notation.formula(formula))));
        let keyword = |place| if place == 0 { "assume " } else { "  and " };
        let premises: Vec<String> = lemma
            .premises
            .iter()
            .enumerate()
            .map(|(place, premise)| line(keyword(place), premise))
            .collect();
        let conclusion = line("show ", &lemma.conclusion);
        let parameters = lemma.parameters.clone();
        let statement = indented(
            2,
            quoted(notation.closed(&parameters, &lemma.implication())),
        );

        let typed = |symbol: &Symbol| {
            (
                notation.names.symbol(*symbol),
                self.program[symbol.variable].ty.rank(),
            )
        };
        let fixed = parameters
            .iter()
            .map(typed)
            .map(|(name, rank)| format!("{name} :: \"{}\"", function_type(rank)));
        // To say that equal arrays give equal results, the lemma has two of each array.
        let versions = || parameters.chunk_by(|a, b| a.variable == b.variable);
        Some(template!("Property.thy",
            name => self.property_name(id, property),
            property => format!("{property:?}"),
            function => self.spelling.function(id),
            number => self.spelling.function_number(id),
            program => self.program_term(),
            fixed => fixed.collect::<Vec<_>>().join(" and "),
            arguments => arguments(versions().flat_map(|alike| alike.first()).map(typed)),
            others => arguments(versions().flat_map(|alike| alike.last()).map(typed)),
            statement, premises, conclusion))
    }
}

/// Variables with their ranks, as the library takes them: each a function of a list of indices.
fn arguments<'n>(variables: impl Iterator<Item = (&'n str, usize)>) -> String {
    let index = |place| format!(" (hd {}ix{})", "(tl ".repeat(place), ")".repeat(place));
    let cells = |(name, rank)| {
        format!(
            "\\<lambda>ix. {name}{}",
            (0..rank).map(index).collect::<String>()
        )
    };
    format!("[{}]", variables.map(cells).collect::<Vec<_>>().join(", "))
}
