//! What stands between brackets: aggregates, arguments, and conditional, quantified and `declare`
//! expressions.

use super::Parser;
use super::expressions::unsupported;
use super::said::Said;
use crate::ir::Quantifier;
use crate::lang::ada::syntax::{
    Association, Declaration, Expression, ExpressionKind, Iteration, Name,
};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

/// What follows `for`, before it is known whether a loop or an aggregate has it.
struct Header {
    variable: Name,
    over_elements: bool,
    reverse: bool,
    choices: Vec<Expression>,
    /// A part that is outside the subset.
    refused: Option<&'static str>,
    span: Span,
}

impl Parser<'_> {
    /// Round or square brackets, and what they hold.
    pub(super) fn brackets(&mut self) -> Checked<Expression> {
        let start = self.tokens.span();
        let is_square = self.tokens.skip(&["["]);
        if !is_square {
            self.tokens.expect("(")?;
        }
        let kind = match self.tokens.fixed() {
            "]" if is_square => ExpressionKind::Unsupported("an empty aggregate".to_owned()),
            "if" => self.if_expression()?,
            "case" => self.case_expression()?,
            "declare" => self.declare_expression()?,
            "for" if self.is_quantifier() && !self.in_annotation => self.quantified()?,
            "null" if self.tokens.skip(&["null", "record"]) => {
                ExpressionKind::Aggregate(Vec::new())
            }
            _ => self.aggregate(is_square)?,
        };
        self.tokens.expect(if is_square { "]" } else { ")" })?;
        Ok(self.node(kind, start))
    }

    /// Never empty.
    pub(super) fn arguments(&mut self) -> Checked<Vec<Association>> {
        let Expression { kind, span } = self.brackets()?;
        Ok(match *kind {
            ExpressionKind::Aggregate(arguments) if !arguments.is_empty() => arguments,
            ExpressionKind::Bracketed(only) => vec![only.into()],
            other => vec![Expression::new(other, span).into()],
        })
    }

    /// SPARK 2005's `[I => V; J => W]`.
    pub(super) fn updates(&mut self) -> Checked<Vec<Association>> {
        self.tokens.expect("[")?;
        let updates = self.list(";", |this| this.list(",", Self::association))?;
        self.tokens.expect("]")?;
        Ok(updates.concat())
    }

    fn aggregate(&mut self, is_square: bool) -> Checked<ExpressionKind> {
        let mut parts = self.list(",", Self::association)?;
        if parts.len() > 1 || !parts[0].choices.is_empty() {
            return Ok(ExpressionKind::Aggregate(parts));
        }
        let only = parts.remove(0).value;
        Ok(if self.tokens.skip(&["with", "delta"]) {
            ExpressionKind::Delta(only, self.list(",", Self::association)?)
        } else if self.tokens.skip(&["with", "null", "record"]) {
            ExpressionKind::Extension(only, Vec::new())
        } else if self.tokens.skip(&["with"]) {
            ExpressionKind::Extension(only, self.list(",", Self::association)?)
        } else if is_square {
            ExpressionKind::Aggregate(vec![only.into()])
        } else {
            ExpressionKind::Bracketed(only)
        })
    }

    fn association(&mut self) -> Checked<Association> {
        if self.tokens.is("for") && !self.is_quantifier() {
            return self.iterated_association();
        }
        let mut choices = self.choices()?;
        if choices.len() == 1 && !self.tokens.is("=>") {
            return Ok(choices.remove(0).into());
        }
        self.tokens.expect("=>")?;
        Ok(Association {
            index: None,
            choices,
            value: self.pattern()?,
        })
    }

    pub(super) fn choices(&mut self) -> Checked<Vec<Expression>> {
        let mut choices = vec![self.pattern()?];
        while self.tokens.skip(&["|"]) {
            choices.push(self.pattern()?);
        }
        Ok(choices)
    }

    /// A choice, or GNAT's `<Name>` or `Choice is Name`, which bind a name in a `case`.
    fn pattern(&mut self) -> Checked<Expression> {
        let start = self.tokens.span();
        if self.tokens.is_ahead(2, ">") && self.tokens.skip(&["<"]) {
            self.tokens.identifier()?;
            self.tokens.advance();
        } else {
            let choice = self.choice()?;
            if !self.tokens.skip(&["is"]) {
                return Ok(choice);
            }
            self.tokens.identifier()?;
        }
        Ok(unsupported(
            "a pattern that binds a name",
            self.tokens.since(start),
        ))
    }

    fn iterated_association(&mut self) -> Checked<Association> {
        self.tokens.advance();
        let mut iterator = self.iterator()?;
        let has_key = self.tokens.skip(&["use"]);
        if has_key {
            self.expression()?;
        }
        if has_key || iterator.over_elements || iterator.reverse || iterator.refused.is_some() {
            iterator.choices = vec![unsupported("this iterator in an aggregate", iterator.span)];
        }
        self.tokens.expect("=>")?;
        Ok(Association {
            index: Some(iterator.variable),
            choices: iterator.choices,
            value: self.pattern()?,
        })
    }

    fn iterator(&mut self) -> Checked<Header> {
        let (variable, mut refused) = (self.tokens.identifier()?, None);
        if self.tokens.skip(&[":"]) {
            self.indication()?;
            refused = Some("a subtype on a loop parameter");
        }
        let over_elements = !self.tokens.eat("in");
        if over_elements {
            self.tokens.expect("of")?;
        }
        let reverse = self.tokens.skip(&["reverse"]);
        let choices = self.choices()?;
        if self.tokens.skip(&["when"]) {
            self.expression()?;
            refused = Some("an iterator filter");
        }
        let span = self.tokens.since(variable.span);
        Ok(Header {
            variable,
            over_elements,
            reverse,
            choices,
            refused,
            span,
        })
    }

    /// What follows `for` in a loop, or a quantifier.
    pub(super) fn iteration(&mut self) -> Checked<Iteration> {
        let Header {
            variable,
            over_elements,
            reverse,
            mut choices,
            refused,
            span,
        } = self.iterator()?;
        if choices.len() > 1 {
            return reject("syntax", span, "expected one range, without `|`");
        }
        let domain = refused.map_or_else(|| choices.remove(0), |what| unsupported(what, span));
        Ok(Iteration {
            variable,
            over_elements,
            reverse,
            domain,
        })
    }

    fn is_quantifier(&self) -> bool {
        let is_variable = ["in", "of", ":"]
            .iter()
            .any(|next| self.tokens.is_ahead(2, next));
        self.tokens.is_ahead(1, "all") || (self.tokens.is_ahead(1, "some") && !is_variable)
    }

    /// In SPARK 2005 it needs no brackets round it, and ends with those round its formula.
    pub(super) fn quantified(&mut self) -> Checked<ExpressionKind> {
        self.tokens.advance();
        let quantifier = if self.tokens.eat("all") {
            Quantifier::All
        } else {
            self.tokens.expect("some")?;
            Quantifier::Exists
        };
        let iteration = self.iteration()?;
        self.tokens.expect("=>")?;
        let formula = if self.in_annotation && self.tokens.is("(") {
            self.brackets()?
        } else {
            self.expression()?
        };
        Ok(ExpressionKind::Quantified(quantifier, iteration, formula))
    }

    fn if_expression(&mut self) -> Checked<ExpressionKind> {
        self.tokens.advance();
        let arms = self.list("elsif", |this| {
            let test = this.expression()?;
            this.tokens.expect("then")?;
            Ok((test, this.expression()?))
        })?;
        Ok(ExpressionKind::If(
            arms,
            self.after("else", Self::expression)?,
        ))
    }

    fn case_expression(&mut self) -> Checked<ExpressionKind> {
        self.tokens.advance();
        let selector = self.expression()?;
        self.tokens.expect("is")?;
        let arms = self.list(",", |this| {
            this.tokens.expect("when")?;
            let choices = this.choices()?;
            this.tokens.expect("=>")?;
            Ok(Association {
                index: None,
                choices,
                value: this.expression()?,
            })
        })?;
        Ok(ExpressionKind::Case(selector, arms))
    }

    fn declare_expression(&mut self) -> Checked<ExpressionKind> {
        self.local_declarations()?;
        self.tokens.expect("begin")?;
        self.expression()?;
        Ok(ExpressionKind::Unsupported(
            "a `declare` expression".to_owned(),
        ))
    }

    /// `declare` and its declarations, whose pragmas have no subprogram to speak of.
    pub(super) fn local_declarations(&mut self) -> Checked<Vec<Declaration>> {
        let (start, mut owner) = (self.tokens.advance(), Said::default());
        let mut declarations = self.block_declarations(&mut owner)?;
        let refusal = owner.refusal_of_plain(self.tokens.since(start));
        declarations
            .extend(refusal.map(|(what, span)| Declaration::Unsupported(Vec::new(), what, span)));
        Ok(declarations)
    }
}
