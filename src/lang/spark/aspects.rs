//! Aspects, and the pragmas that say the same. One that is not known here is refused.

use super::{Builder, Children, Pair, Rule};
use crate::lang::ada::syntax::{
    Association, Contract, Direction, Expression, ExpressionKind, Mode, Name, Variant,
};
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, Span};

/// They change nothing that a run can show, given that every assertion is checked.
const HARMLESS: &str = "ada_05 ada_12 ada_2005 ada_2012 ada_2022 ada_95 alignment assertion_policy bit_order check_policy \
    component_size constant_after_elaboration convention elaborate elaborate_all elaborate_body export extensions_allowed \
    external_name ghost inline inline_always link_name linker_options linker_section list loop_optimize \
    no_elaboration_code_all no_inline object_size optimize pack page part_of preelaborable_initialization preelaborate \
    profile pure pure_function restrictions size style_checks unevaluated_use_of_old unmodified unreferenced \
    unreferenced_objects unused value_size warnings";

/// Claims about the flow of data, about termination, or for other tools.
const UNCHECKED: &str =
    "always_terminates annotate depends initializes refined_depends refined_state test_case";

/// What is said of one declaration.
#[derive(Default)]
pub struct Aspects {
    pub contract: Contract,
    pub states: Vec<Name>,
    pub initial_condition: Option<Expression>,
    /// Where `SPARK_Mode => Off` stands.
    pub hidden: Option<Span>,
    pub imported: Option<Span>,
    /// The first thing that is outside the subset.
    pub refused: Option<(String, Span)>,
}

impl Aspects {
    pub fn refuse(&mut self, what: &str, span: Span) {
        self.refused.get_or_insert((what.to_owned(), span));
    }

    /// For a declaration that can have no contract, no hidden body and no state.
    pub fn refusal_of_plain(mut self, span: Span) -> Option<(String, Span)> {
        if !self.contract.is_empty()
            || self.contract.variant.is_some()
            || self.initial_condition.is_some()
        {
            self.refuse("a contract in this place", span);
        }
        self.hidden
            .into_iter()
            .for_each(|span| self.refuse("a declaration that is hidden from SPARK", span));
        self.imported
            .into_iter()
            .for_each(|span| self.refuse("an imported object", span));
        self.refused
    }
}

pub fn is_harmless(name: &Name) -> bool {
    HARMLESS.split_whitespace().any(|known| name.is(known))
}

/// A pragma's name and arguments.
pub struct Pragma {
    pub name: Name,
    pub arguments: Vec<Association>,
    pub span: Span,
}

impl Pragma {
    /// The formula of `Assert (F, "message")` or `Check (Name, F)`.
    pub fn claim(&self) -> Checked<Expression> {
        let named = |argument: &&Association| {
            argument
                .choices
                .first()
                .and_then(Expression::as_name)
                .is_some_and(|name| name.is("check"))
        };
        match self
            .arguments
            .iter()
            .find(named)
            .or(self.arguments.get(usize::from(self.name.is("check"))))
        {
            Some(argument) => Ok(argument.value.clone()),
            None => reject(
                "syntax",
                self.span,
                format!("`{}` needs a formula", self.name.text),
            ),
        }
    }
}

impl Builder<'_> {
    pub fn pragma(&self, pragma: Pair) -> Checked<Pragma> {
        let (span, mut parts) = (self.text.span(&pragma), Children::of(pragma));
        let arguments = parts
            .optional(Rule::brackets)
            .map(|arguments| self.arguments(arguments))
            .transpose()?;
        Ok(Pragma {
            name: self.name(parts.take(Rule::any_word)),
            arguments: arguments.unwrap_or_default(),
            span,
        })
    }

    /// Adds the aspects and annotations among `parts`.
    pub fn aspects(
        &self,
        parts: &mut Children,
        function: Option<&Name>,
        mut aspects: Aspects,
    ) -> Checked<Aspects> {
        for mut aspect in parts
            .every(Rule::aspects)
            .flat_map(|list| Children::of(list).every(Rule::aspect))
            .map(Children::of)
        {
            let name = self.name(aspect.take(Rule::any_word));
            if aspect.has(Rule::attribute) {
                aspects.refuse(&format!("the aspect `{}'Class`", name.text), name.span);
            }
            let value = aspect
                .optional(Rule::expression)
                .map(|value| self.expression(value))
                .transpose()?;
            self.aspect(&name, "aspect", value, &mut aspects)?;
        }
        parts
            .every(Rule::annotations)
            .try_for_each(|annotations| self.annotate(annotations, &mut aspects, function))?;
        Ok(aspects)
    }

    pub fn apply_pragma(&self, pragma: Pragma, aspects: &mut Aspects) -> Checked<()> {
        let value = match &pragma.arguments[..] {
            [] => None,
            _ if ["pre", "post", "precondition", "postcondition"]
                .iter()
                .any(|name| pragma.name.is(name)) =>
            {
                Some(pragma.claim()?)
            }
            [only] if only.choices.is_empty() => Some(only.value.clone()),
            _ => Some(Expression::new(
                ExpressionKind::Aggregate(pragma.arguments),
                pragma.span,
            )),
        };
        self.aspect(&pragma.name, "pragma", value, aspects)
    }

    fn aspect(
        &self,
        name: &Name,
        kind: &str,
        value: Option<Expression>,
        aspects: &mut Aspects,
    ) -> Checked<()> {
        let says = |word: &str| {
            value
                .iter()
                .flat_map(items)
                .any(|item| item.value.as_name().is_some_and(|said| said.is(word)))
        };
        let contract = &mut aspects.contract;
        match (name.key().as_str(), value.clone()) {
            ("pre" | "precondition", Some(pre)) => contract.pre.push(pre),
            ("post" | "postcondition" | "refined_post", Some(post)) => contract.post.push(post),
            ("contract_cases", Some(cases)) if contract.cases.is_empty() => {
                contract.cases = items(&cases)
            }
            ("global" | "refined_global", Some(listed)) => {
                contract.globals = Some(globals(&listed)?)
            }
            ("subprogram_variant", Some(measures)) => {
                match variant(&items(&measures), name.span.to(measures.span)) {
                    Some(variant) => contract.variant = Some(variant),
                    None => aspects.refuse(
                        "a variant that neither `Increases` nor `Decreases`",
                        measures.span,
                    ),
                }
            }
            ("initial_condition", condition @ Some(_)) => aspects.initial_condition = condition,
            ("spark_mode", _) if says("off") => aspects.hidden = Some(name.span),
            ("spark_mode", _) => {}
            ("import", _) => aspects.imported = Some(name.span),
            ("abstract_state", Some(states)) => {
                for state in items(&states)
                    .iter()
                    .map(|item| item.value.unbracketed())
                    .filter(|state| !is_null(state))
                {
                    match state.as_name() {
                        Some(state) => aspects.states.push(state.clone()),
                        None => aspects.refuse("an abstract state with options", state.span),
                    }
                }
            }
            ("annotate", _) if says("no_wrap_around") => {
                aspects.refuse("the annotation `No_Wrap_Around`", name.span)
            }
            (key, _) if UNCHECKED.split(' ').any(|known| known == key) => {
                contract.depends |= key == "depends";
                self.note_unchecked(name);
            }
            _ if is_harmless(name) => {}
            _ => aspects.refuse(&format!("the {kind} `{}`", name.text), name.span),
        }
        Ok(())
    }

    pub fn note_unchecked(&self, name: &Name) {
        self.notes.borrow_mut().push(Diagnostic::note(
            "unchecked",
            name.span,
            format!("`{}` is not checked", name.text),
        ));
    }
}

/// The members of a list in brackets, or the one that stands without.
fn items(list: &Expression) -> Vec<Association> {
    match &*list.unbracketed().kind {
        ExpressionKind::Aggregate(items) => items.clone(),
        _ => vec![list.unbracketed().clone().into()],
    }
}

fn is_null(expression: &Expression) -> bool {
    matches!(*expression.kind, ExpressionKind::Null)
}

fn globals(listed: &Expression) -> Checked<Vec<(Mode, Expression)>> {
    let mut globals = Vec::new();
    for Association { choices, value, .. } in items(listed) {
        let mode = match choices
            .first()
            .map(|mode| (mode.as_name().map(Name::key).unwrap_or_default(), mode.span))
        {
            None => Mode::In,
            Some((mode, _)) if mode == "input" || mode == "proof_in" => Mode::In,
            Some((mode, _)) if mode == "output" => Mode::Out,
            Some((mode, _)) if mode == "in_out" => Mode::InOut,
            Some((_, span)) => {
                return reject(
                    "syntax",
                    span,
                    "expected `Input`, `Output`, `In_Out` or `Proof_In`",
                );
            }
        };
        globals.extend(
            items(&value)
                .into_iter()
                .filter(|item| !is_null(&item.value))
                .map(|item| (mode, item.value)),
        );
    }
    Ok(globals)
}

pub fn variant(measures: &[Association], span: Span) -> Option<Variant> {
    let measure = |measure: &Association| match measure.choices.first()?.as_name()?.key().as_str() {
        "increases" => Some((Direction::Increases, measure.value.clone())),
        "decreases" => Some((Direction::Decreases, measure.value.clone())),
        _ => None,
    };
    Some(Variant {
        measures: measures.iter().map(measure).collect::<Option<_>>()?,
        span,
    })
}
