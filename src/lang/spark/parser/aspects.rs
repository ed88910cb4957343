//! Aspects, and what each means. A pragma of the same name means the same.

use super::Parser;
use super::ignored::{self, Reason};
use super::said::Said;
use crate::lang::ada::syntax::{
    Association, Direction, Expression, ExpressionKind, Mode, Name, Refinement, State, Variant,
};
use crate::lang::shared::Checked;
use crate::lang::spark::lexer::Kind;
use crate::source::{Diagnostic, Span};

pub const ODD_VARIANT: &str = "a variant that neither `Increases` nor `Decreases`";

/// A value, or the place at which an aspect departs from its form.
type Formed<T> = Result<T, Span>;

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
        let mut value = None;
        if self.tokens.eat("=>") {
            if name.is("modifies") || (name.is("global") && self.starts_with_mode()) {
                self.skip_value();
                said.refuse(
                    &format!("this form of the aspect `{}`", name.text),
                    name.span,
                );
            } else {
                value = Some(self.expression()?);
            }
        }
        self.apply(&name, "aspect", value, said);
        Ok(())
    }

    /// Ada 2022's `Global` has `in out X` or `(in X; out Y)`, where SPARK's has an expression.
    fn starts_with_mode(&self) -> bool {
        let first = usize::from(self.tokens.is("("));
        ["in", "out", "overriding", "all"]
            .iter()
            .any(|mode| self.tokens.is_ahead(first, mode))
    }

    /// Passes over the value of an aspect that has a syntax of its own.
    fn skip_value(&mut self) {
        let mut depth = 0usize;
        loop {
            match self.tokens.kind() {
                Kind::Fixed("," | ";" | ")" | "is") if depth == 0 => return,
                Kind::Fixed("(") => depth += 1,
                Kind::Fixed(")") => depth -= 1,
                Kind::End => return,
                _ => {}
            }
            self.tokens.advance();
        }
    }

    /// `kind` is "aspect" or "pragma".
    pub(super) fn apply(
        &mut self,
        name: &Name,
        kind: &str,
        value: Option<Expression>,
        said: &mut Said,
    ) {
        if let Err(span) = self.read_into(name, kind, value, said) {
            said.refuse(&format!("this form of the {kind} `{}`", name.text), span);
        }
    }

    fn read_into(
        &mut self,
        name: &Name,
        kind: &str,
        value: Option<Expression>,
        said: &mut Said,
    ) -> Formed<()> {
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
            ("ghost", value) => said.is_ghost = !value.is_some_and(|value| says(&value, "false")),
            ("export", _) => said.exported = Some(name.span),
            ("linker_section", _) => said.placed = Some(name.span),
            ("pure_function", _) => said.pure = Some(name.span),
            ("convention", Some(given)) => {
                convention(&given, said)?;
                self.unread.push(given.span);
            }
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
        let is_policy = name.is("assertion_policy") || name.is("check_policy");
        self.ghosts.are_ignored |= is_policy && value.as_ref().is_some_and(turns_ghosts_off);
        said.contract.depends |= name.is("depends");
        said.layout.is_packed |= name.is("pack");
        value.iter().for_each(|value| said.note_size(name, value));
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

/// For a policy such as `(Ignore)` or `(Ghost => Disable)`, but not `(Post => Ignore)`.
fn turns_ghosts_off(policy: &Expression) -> bool {
    items(policy)
        .iter()
        .any(|Association { choices, value, .. }| {
            let is_general = |kind| {
                ["ghost", "assertion", "policy"]
                    .iter()
                    .any(|word| is_word(kind, word))
            };
            choices.iter().all(is_general)
                && ["ignore", "disable", "off"]
                    .iter()
                    .any(|word| is_word(value, word))
        })
}

/// Other conventions change a meaning: COBOL passes scalars by reference, Fortran runs through an
/// array by columns, and a call of what is `Stubbed` raises an exception.
fn convention(arguments: &Expression, said: &mut Said) -> Formed<()> {
    const LIKE_ADA: &str = "ada ada_pass_by_copy intrinsic";
    const LIKE_C: &str = "assembler c c_pass_by_copy cpp stdcall";
    let all = items(arguments);
    let named = all
        .iter()
        .find(|it| it.choices.iter().any(|it| is_word(it, "convention")));
    let name = named
        .or(all.first())
        .and_then(|it| it.value.as_name())
        .ok_or(arguments.span)?;
    let is_among = |names: &str| names.split(' ').any(|it| name.is(it));
    if is_among(LIKE_C) {
        said.contract.foreign_convention = Some(name.span);
    } else if !is_among(LIKE_ADA) {
        said.refuse(&format!("the convention `{}`", name.text), name.span);
    }
    Ok(())
}

fn globals(listed: &Expression) -> Formed<Vec<(Mode, Expression)>> {
    let mut globals = Vec::new();
    for Association { choices, value, .. } in items(listed) {
        let mode = match &choices[..] {
            [] => Mode::In,
            [mode] if is_word(mode, "input") || is_word(mode, "proof_in") => Mode::In,
            [mode] if is_word(mode, "output") => Mode::Out,
            [mode] if is_word(mode, "in_out") => Mode::InOut,
            [mode, ..] => return Err(mode.span),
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
fn state(listed: &Expression) -> Formed<State> {
    let (name, options) = match &*listed.unbracketed().kind {
        ExpressionKind::Extension(name, options) => (name, &options[..]),
        _ => (listed.unbracketed(), &[][..]),
    };
    let name = name.as_name().cloned().ok_or(name.span)?;
    let mut state = State {
        name,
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

fn refinement(Association { choices, value, .. }: &Association) -> Formed<Refinement> {
    let state = choices
        .first()
        .and_then(Expression::as_name)
        .ok_or(value.span)?;
    Ok(Refinement {
        state: state.clone(),
        constituents: members(value).collect(),
    })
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
