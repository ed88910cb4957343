//! Aspects, and what each means. A pragma of the same name means the same.

use super::Parser;
use super::expressions::unsupported;
use super::ignored::{self, Reason};
use super::said::Said;
use crate::lang::ada::syntax::{
    Association, Direction, Expression, ExpressionKind, Mode, Name, Refinement, State, Variant,
};
use crate::lang::shared::{Checked, reject};
use crate::lang::spark::lexer::Kind;
use crate::source::{Diagnostic, Span};

pub const ODD_VARIANT: &str = "a variant that neither `Increases` nor `Decreases`";

impl Parser<'_> {
    /// `with A => X, B`, if that is next.
    pub(super) fn aspects(&mut self, said: &mut Said) -> Checked<()> {
        if self.tokens.eat("with") {
            self.list(",", |this| this.aspect(said))?;
        }
        Ok(())
    }

    fn aspect(&mut self, said: &mut Said) -> Checked<()> {
        let name = self.tokens.word()?;
        if self.tokens.skip(&["'"]) {
            let what = format!("the aspect `{}'{}`", name.text, self.tokens.word()?.text);
            said.refuse(&what, name.span);
        }
        let mut value = self.after("=>", |this| {
            if name.is("global") {
                this.global_value()
            } else {
                this.expression()
            }
        })?;
        if let Some(refused) = value.take_if(|value| {
            name.is("global") && matches!(*value.kind, ExpressionKind::Unsupported(_))
        }) {
            said.refuse("`Global` in the syntax of Ada 2022", refused.span);
        }
        self.apply(&name, "aspect", value, said)
    }

    /// Ada 2022 has `in out X` and `(in X; out Y)`, where SPARK has an expression.
    fn global_value(&mut self) -> Checked<Expression> {
        let (start, is_list) = (self.tokens.span(), self.tokens.is("("));
        let is_mode = |word: &&str| self.tokens.is_ahead(usize::from(is_list), word);
        if !["in", "out", "overriding"].iter().any(is_mode) {
            return self.expression();
        }
        if is_list {
            while !self.tokens.skip(&[")"]) && self.tokens.kind() != Kind::End {
                self.tokens.advance();
            }
        } else {
            for word in ["overriding", "in", "out"] {
                self.tokens.skip(&[word]);
            }
            if !self.tokens.skip(&["all"]) {
                self.name()?;
            }
        }
        Ok(unsupported("this `Global`", self.tokens.since(start)))
    }

    /// `kind` is "aspect" or "pragma".
    pub(super) fn apply(
        &mut self,
        name: &Name,
        kind: &str,
        value: Option<Expression>,
        said: &mut Said,
    ) -> Checked<()> {
        let is_true = value
            .as_ref()
            .is_none_or(|value| kind == "pragma" || says(value, "true"));
        let contract = &mut said.contract;
        match (name.key().as_str(), value) {
            ("pre" | "precondition", Some(pre)) => contract.pre.push(pre),
            ("post" | "postcondition" | "refined_post", Some(post)) => contract.post.push(post),
            ("contract_cases", Some(cases)) if contract.cases.is_empty() => {
                contract.cases = items(&cases)
            }
            ("global", Some(listed)) => contract.globals = Some(globals(&listed)?),
            ("refined_global", Some(listed)) => contract.refined_globals = Some(globals(&listed)?),
            ("subprogram_variant", Some(measures)) => {
                match variant(&items(&measures), name.span.to(measures.span)) {
                    Some(variant) => contract.variant = Some(variant),
                    None => said.refuse(ODD_VARIANT, measures.span),
                }
            }
            ("initial_condition", condition @ Some(_)) if said.initial_condition.is_none() => {
                said.initial_condition = condition
            }
            ("abstract_state", Some(states)) => {
                for listed in members(&states) {
                    said.states.push(state(&listed)?);
                }
            }
            ("refined_state", Some(listed)) => {
                for refined in items(&listed) {
                    said.refinements.push(refinement(&refined)?);
                }
            }
            ("initializes", Some(listed)) => said.initializes = Some(initialized(&listed)),
            ("part_of", whole @ Some(_)) => said.part_of = whole,
            ("elaborate_body", _) if is_true => said.elaborate_body = true,
            ("spark_mode", Some(mode)) if says(&mode, "off") => said.hidden = Some(name.span),
            ("spark_mode", _) => {}
            ("import", _) if is_true => said.imported = Some(name.span),
            ("export", _) => said.exported = Some(name.span),
            ("linker_section", _) => said.placed = Some(name.span),
            ("pure_function", _) => said.pure = Some(name.span),
            (_, value) => self.ignore(name, kind, value, said),
        }
        Ok(())
    }

    fn ignore(&mut self, name: &Name, kind: &str, value: Option<Expression>, said: &mut Said) {
        let exception = ignored::exception(name)
            .filter(|word| value.as_ref().is_some_and(|value| says(value, word)));
        match (ignored::reason(name), exception) {
            (None, _) => said.refuse(&format!("the {kind} `{}`", name.text), name.span),
            (_, Some(word)) if name.is("annotate") => {
                said.refuse(&format!("the annotation `{word}`"), name.span)
            }
            (_, Some(word)) => said.refuse(
                &format!("the {kind} `{}` with `{word}`", name.text),
                name.span,
            ),
            (Some(Reason::Unchecked), None) => self.note_unchecked(name),
            (Some(_), None) => {}
        }
        said.contract.depends |= name.is("depends");
        self.unread.extend(value.map(|value| value.span));
    }

    pub(super) fn note_unchecked(&mut self, name: &Name) {
        let message = format!("`{}` is not checked", name.text);
        self.notes
            .push(Diagnostic::note("unchecked", name.span, message));
    }
}

/// The parts of a list in brackets, or the one that stands without.
fn items(list: &Expression) -> Vec<Association> {
    match &*list.unbracketed().kind {
        ExpressionKind::Aggregate(items) => items.clone(),
        _ => vec![list.unbracketed().clone().into()],
    }
}

/// The values in a list, of which `null` has none.
fn members(list: &Expression) -> impl Iterator<Item = Expression> + use<> {
    let values = items(list).into_iter().map(|item| item.value);
    values.filter(|value| !matches!(*value.kind, ExpressionKind::Null))
}

fn is_word(expression: &Expression, word: &str) -> bool {
    expression.as_name().is_some_and(|name| name.is(word))
}

/// Whether the word is in the list.
pub fn says(list: &Expression, word: &str) -> bool {
    members(list).any(|member| is_word(&member, word))
}

fn globals(listed: &Expression) -> Checked<Vec<(Mode, Expression)>> {
    let mut globals = Vec::new();
    for Association { choices, value, .. } in items(listed) {
        let mode = match &choices[..] {
            [] => Mode::In,
            [mode] if is_word(mode, "input") || is_word(mode, "proof_in") => Mode::In,
            [mode] if is_word(mode, "output") => Mode::Out,
            [mode] if is_word(mode, "in_out") => Mode::InOut,
            [mode, ..] => {
                return reject(
                    "syntax",
                    mode.span,
                    "expected `Input`, `Output`, `In_Out` or `Proof_In`",
                );
            }
        };
        globals.extend(members(&value).map(|name| (mode, name)));
    }
    Ok(globals)
}

pub fn variant(measures: &[Association], span: Span) -> Option<Variant> {
    let measure = |measure: &Association| match measure.choices.first()?.as_name()?.key().as_str() {
        "increases" => Some((Direction::Increases, measure.value.clone())),
        "decreases" => Some((Direction::Decreases, measure.value.clone())),
        _ => None,
    };
    let measures = measures.iter().map(measure).collect::<Option<_>>()?;
    Some(Variant { measures, span })
}

/// `S` or `(S with Part_Of => T, Ghost)`.
fn state(listed: &Expression) -> Checked<State> {
    let (name, options) = match &*listed.unbracketed().kind {
        ExpressionKind::Extension(name, options) => (name, &options[..]),
        _ => (listed.unbracketed(), &[][..]),
    };
    let Some(name) = name.as_name().cloned() else {
        return reject(
            "syntax",
            name.span,
            "expected the name of an abstract state",
        );
    };
    let mut state = State {
        name,
        is_own: false,
        part_of: None,
        refused: None,
    };
    for Association { choices, value, .. } in options {
        let option = choices.first().unwrap_or(value);
        if is_word(option, "part_of") {
            state.part_of = Some(value.clone());
        } else if !is_word(option, "ghost") {
            let word = option.as_name().map_or("", |name| &name.text);
            let what = format!("an abstract state with the option `{word}`");
            state.refused.get_or_insert((what, option.span));
        }
    }
    Ok(state)
}

fn refinement(Association { choices, value, .. }: &Association) -> Checked<Refinement> {
    match choices.first().and_then(Expression::as_name) {
        Some(state) => Ok(Refinement {
            state: state.clone(),
            constituents: members(value).collect(),
        }),
        None => reject(
            "syntax",
            value.span,
            "expected a state, `=>` and its constituents",
        ),
    }
}

/// The `A` and `B` of `(A, B => Input)`.
fn initialized(listed: &Expression) -> Vec<Expression> {
    let named = items(listed)
        .into_iter()
        .map(|item| item.choices.into_iter().next().unwrap_or(item.value));
    named
        .filter(|name| !matches!(*name.kind, ExpressionKind::Null))
        .collect()
}
