//! Expressions, names and ranges. What stands between brackets is in `brackets.rs`.

use super::{Parser, literals};
use crate::lang::ada::precedence::{Item, Level, by_precedence};
use crate::lang::ada::syntax::{Expression, ExpressionKind, Name};
use crate::lang::shared::{Checked, reject};
use crate::lang::spark::lexer::Kind;
use crate::source::Span;

pub fn unsupported(what: &str, span: Span) -> Expression {
    Expression::new(ExpressionKind::Unsupported(what.to_owned()), span)
}

impl Parser<'_> {
    /// The expression from `start` to the last token that was taken.
    pub(super) fn node(&self, kind: ExpressionKind, start: Span) -> Expression {
        Expression::new(kind, self.tokens.since(start))
    }

    pub(super) fn expression(&mut self) -> Checked<Expression> {
        self.nested(|this| {
            let (mut items, mut connective) = (Vec::new(), None);
            this.terms(&mut items)?;
            loop {
                if let Some(test) = this.membership()? {
                    items.push(test);
                    continue;
                }
                let start = this.tokens.span();
                let Some(operator) = this.loose_operator() else {
                    return Ok(by_precedence(items, Level::Primary));
                };
                let sign = this.tokens.since(start);
                if matches!(operator, "->" | "<->") {
                    connective = None;
                } else if operator.starts_with(char::is_alphabetic)
                    && connective
                        .replace(operator)
                        .is_some_and(|last| last != operator)
                {
                    return reject(
                        "syntax",
                        sign,
                        "different logical operators need brackets between them",
                    );
                }
                items.push(Item::infix(operator, sign));
                this.lengthen()?;
                this.terms(&mut items)?;
            }
        })
    }

    /// An expression with no relation and no logical operator outside brackets.
    pub(super) fn simple(&mut self) -> Checked<Expression> {
        self.nested(|this| {
            let mut items = Vec::new();
            this.terms(&mut items)?;
            Ok(by_precedence(items, Level::Primary))
        })
    }

    /// Takes a relation or a logical operator.
    fn loose_operator(&mut self) -> Option<&'static str> {
        match self.tokens.fixed() {
            "and" if self.tokens.skip(&["and", "then"]) => Some("and then"),
            "or" if self.tokens.skip(&["or", "else"]) => Some("or else"),
            operator @ ("=" | "/=" | "<" | "<=" | ">" | ">=" | "and" | "or" | "xor" | "->"
            | "<->") => {
                self.tokens.advance();
                Some(operator)
            }
            _ => None,
        }
    }

    /// Adds operands, their prefixes, and the arithmetic operators between them.
    fn terms(&mut self, items: &mut Vec<Item>) -> Checked<()> {
        loop {
            while let prefix @ ("+" | "-" | "abs" | "not") = self.tokens.fixed() {
                items.push(Item::prefix(prefix, self.tokens.advance()));
                self.lengthen()?;
            }
            // The suffixes of one operand do not lengthen the row of operators.
            let beside = std::mem::take(&mut self.height);
            items.push(Item::Operand(self.primary()?));
            self.height = self.height.max(beside);
            let operator @ ("+" | "-" | "&" | "*" | "/" | "mod" | "rem" | "**") =
                self.tokens.fixed()
            else {
                self.tokens.miss("an operator");
                return Ok(());
            };
            items.push(Item::infix(operator, self.tokens.advance()));
            self.lengthen()?;
        }
    }

    fn membership(&mut self) -> Checked<Option<Item>> {
        let start = self.tokens.span();
        let negated = self.tokens.skip(&["not", "in"]);
        if !negated && !self.tokens.skip(&["in"]) {
            return Ok(None);
        }
        let choices = self.list("|", |this| {
            let first = this.simple()?;
            this.lengthen()?;
            this.range_from(first)
        })?;
        let span = self.tokens.since(start);
        Ok(Some(Item::Member {
            negated,
            choices,
            span,
        }))
    }

    /// A value, a range, a subtype, `others` or `<>`.
    pub(super) fn choice(&mut self) -> Checked<Expression> {
        let kind = match self.tokens.fixed() {
            "others" => ExpressionKind::Others,
            "<>" => ExpressionKind::Default,
            _ => {
                let first = self.expression()?;
                return self.range_from(first);
            }
        };
        Ok(Expression::new(kind, self.tokens.advance()))
    }

    /// `A .. B` or `A'Range`.
    pub(super) fn range(&mut self) -> Checked<Expression> {
        let first = self.simple()?;
        self.bounds_from(first)
    }

    fn bounds_from(&mut self, first: Expression) -> Checked<Expression> {
        let start = first.span;
        let kind = if self.tokens.skip(&["..", "<>"]) {
            ExpressionKind::Unsupported("a fixed lower bound".to_owned())
        } else if self.tokens.skip(&[".."]) {
            ExpressionKind::Range(first, self.simple()?)
        } else {
            return Ok(first);
        };
        Ok(self.node(kind, start))
    }

    /// `first`, with the `.. B` or `range R` that follows it. It leaves a `range <>`.
    pub(super) fn range_from(&mut self, first: Expression) -> Checked<Expression> {
        if self.tokens.is_ahead(1, "<>") && self.tokens.is("range") || !self.tokens.skip(&["range"])
        {
            return self.bounds_from(first);
        }
        let (start, range) = (first.span, self.range()?);
        Ok(self.node(ExpressionKind::Constrained(first, range), start))
    }

    fn primary(&mut self) -> Checked<Expression> {
        let start = self.tokens.span();
        let spelling = self.tokens.spelling(start);
        let has_suffix = matches!(self.tokens.ahead(1).kind, Kind::Fixed("(" | "'" | "."));
        let kind = match self.tokens.kind() {
            Kind::Identifier | Kind::Fixed("@") => return self.name(),
            Kind::String if has_suffix && literals::is_operator_symbol(spelling) => {
                return self.name();
            }
            Kind::Fixed("(" | "[") => return self.brackets_as_operand(),
            Kind::Fixed("new") => return self.allocator(),
            Kind::Fixed("raise") => return self.raise_expression(),
            Kind::Fixed("for") if self.in_annotation => {
                let quantified = self.quantified()?;
                return Ok(self.node(quantified, start));
            }
            Kind::Integer => ExpressionKind::Number(literals::integer(spelling, start)?),
            Kind::Real => ExpressionKind::Unsupported("a real literal".to_owned()),
            Kind::Character => literals::character(spelling),
            Kind::String => literals::string(spelling),
            Kind::Interpolated => ExpressionKind::Unsupported("an interpolated string".to_owned()),
            Kind::Fixed("null") => ExpressionKind::Null,
            _ => return self.tokens.fail("an expression"),
        };
        Ok(Expression::new(kind, self.tokens.advance()))
    }

    /// As in `[for E of A => E]'Reduce ("+", 0)`, some brackets have suffixes.
    fn brackets_as_operand(&mut self) -> Checked<Expression> {
        let brackets = self.brackets()?;
        if !matches!(self.tokens.fixed(), "'" | "." | "(") {
            return Ok(brackets);
        }
        Ok(unsupported(
            "an attribute or a part of an aggregate",
            self.suffixes(brackets)?.span,
        ))
    }

    fn allocator(&mut self) -> Checked<Expression> {
        let start = self.tokens.advance();
        if self.tokens.is("(") {
            self.brackets()?;
        }
        self.indication()?;
        Ok(unsupported("an allocator", self.tokens.since(start)))
    }

    fn raise_expression(&mut self) -> Checked<Expression> {
        let start = self.tokens.advance();
        self.name()?;
        self.after("with", Self::simple)?;
        Ok(unsupported(
            "raising an exception",
            self.tokens.since(start),
        ))
    }

    /// An identifier or an operator symbol.
    pub(super) fn designator(&mut self) -> Checked<Name> {
        if literals::is_operator_symbol(self.tokens.spelling(self.tokens.span())) {
            return Ok(self.tokens.take_name());
        }
        self.tokens.identifier()
    }

    /// A name in Ada's wide sense, with its selectors, arguments and attributes.
    pub(super) fn name(&mut self) -> Checked<Expression> {
        let first = match self.tokens.kind() {
            Kind::Fixed("@") => Expression::new(ExpressionKind::Target, self.tokens.advance()),
            Kind::Character => self.primary()?,
            _ => Expression::named(self.designator()?),
        };
        self.suffixes(first)
    }

    /// `A.B.C`, with no other suffix.
    pub(super) fn dotted_name(&mut self) -> Checked<Expression> {
        let mut name = Expression::named(self.designator()?);
        while self.tokens.skip(&["."]) {
            let (start, selector) = (name.span, self.designator()?);
            name = self.node(ExpressionKind::Selected(name, selector), start);
            self.lengthen()?;
        }
        Ok(name)
    }

    fn suffixes(&mut self, mut prefix: Expression) -> Checked<Expression> {
        loop {
            let start = prefix.span;
            let kind = match self.tokens.fixed() {
                "(" => ExpressionKind::Apply(prefix, self.arguments()?),
                "." => self.selection(prefix)?,
                "'" => {
                    self.tokens.advance();
                    match self.tokens.fixed() {
                        "(" | "[" => ExpressionKind::Qualified(prefix, self.brackets()?),
                        _ => ExpressionKind::Attribute(prefix, self.tokens.word()?),
                    }
                }
                "[" if self.in_annotation => ExpressionKind::Delta(prefix, self.updates()?),
                sign @ ("~" | "%") => {
                    let text = if sign == "~" { "Old" } else { "Loop_Entry" }.to_owned();
                    let span = self.tokens.advance();
                    ExpressionKind::Attribute(prefix, Name { text, span })
                }
                _ => return Ok(prefix),
            };
            prefix = self.node(kind, start);
            self.lengthen()?;
        }
    }

    fn selection(&mut self, prefix: Expression) -> Checked<ExpressionKind> {
        self.tokens.advance();
        Ok(match self.tokens.kind() {
            _ if self.tokens.skip(&["all"]) => {
                ExpressionKind::Unsupported("a dereference".to_owned())
            }
            Kind::Character => ExpressionKind::Selected(prefix, self.tokens.take_name()),
            _ => ExpressionKind::Selected(prefix, self.designator()?),
        })
    }
}
