//! Writes While expressions and commands on one line, with the brackets that both the parser and
//! `coq/While/Notations.v` need.

use super::expression::{Infix, Level};
use super::syntax::{Command, CommandKind, Expr, ExprKind, Formula, FormulaKind, Operator};
use crate::ir::{Binder, Connective, Quantifier, VariableId};
use num_traits::Signed;
use std::fmt::{Result, Write};

/// What differs between a source file and Coq.
pub trait Spelling {
    /// Ends the head of a quantifier.
    const DOT: char;
    fn variable(&self, variable: VariableId) -> &str;
    fn binder<'a>(&'a self, binder: &'a Binder) -> &'a str;
}

/// Text that refuses to grow past a size. Substitution shares subtrees, so a small tree can be a
/// very long text.
pub struct Room {
    pub text: String,
    bytes: usize,
}

impl Room {
    pub fn of(bytes: usize) -> Room {
        Room {
            text: String::new(),
            bytes,
        }
    }
}

impl Write for Room {
    fn write_str(&mut self, more: &str) -> Result {
        if self.text.len() + more.len() > self.bytes {
            return Err(std::fmt::Error);
        }
        self.text.push_str(more);
        Ok(())
    }
}

pub struct Printer<'a, S> {
    pub spelling: &'a S,
    pub out: Room,
}

/// All that `print` writes, for a piece of the source.
pub fn whole<S>(spelling: &S, print: impl FnOnce(&mut Printer<S>) -> Result) -> String {
    let mut printer = Printer {
        spelling,
        out: Room::of(usize::MAX),
    };
    print(&mut printer)
        .map(|()| printer.out.text)
        .unwrap_or_default()
}

impl<S: Spelling> Printer<'_, S> {
    pub fn expr(&mut self, expr: &Expr) -> Result {
        match expr.kind() {
            ExprKind::Number(value) => write!(self.out, "{value}"),
            ExprKind::Variable(variable) => self.out.write_str(self.spelling.variable(*variable)),
            ExprKind::Bound(binder) => self.out.write_str(self.spelling.binder(binder)),
            ExprKind::Negative(inner) => {
                self.out.write_char('-')?;
                self.bracketed(expr_level(inner) <= Level::Sign, |this| this.expr(inner))
            }
            ExprKind::Operation(operator, left, right) => {
                let infix = Infix::Arithmetic(*operator);
                // Readers disagree on how `^` groups.
                let loose = expr_level(left) < infix.level()
                    || [expr_level(left), infix.level()] == [Level::Power; 2];
                self.bracketed(loose, |this| this.expr(left))?;
                write!(self.out, " {} ", sign(infix))?;
                self.bracketed(expr_level(right) <= infix.level(), |this| this.expr(right))
            }
        }
    }

    pub fn formula(&mut self, formula: &Formula) -> Result {
        match formula.kind() {
            FormulaKind::Truth(value) => write!(self.out, "{value}"),
            FormulaKind::Compare(comparison, left, right) => {
                self.expr(left)?;
                write!(self.out, " {} ", sign(Infix::Compare(*comparison)))?;
                self.expr(right)
            }
            FormulaKind::Not(inner) => {
                self.out.write_char('!')?;
                self.bracketed(formula_level(inner) < Level::Atom, |this| {
                    this.formula(inner)
                })
            }
            FormulaKind::Connect(connective, left, right) => {
                let level = Infix::Connect(*connective).level();
                let loose = |side, groups_here: bool| {
                    formula_level(side) < level || formula_level(side) == level && !groups_here
                };
                self.bracketed(loose(left, level != Level::Implies), |this| {
                    this.formula(left)
                })?;
                write!(self.out, " {} ", sign(Infix::Connect(*connective)))?;
                self.bracketed(loose(right, level == Level::Implies), |this| {
                    this.formula(right)
                })
            }
            FormulaKind::Quantified(quantifier, binder, body) => {
                let word = if *quantifier == Quantifier::All {
                    "forall"
                } else {
                    "exists"
                };
                write!(
                    self.out,
                    "{word} {}{} ",
                    self.spelling.binder(binder),
                    S::DOT
                )?;
                self.formula(body)
            }
        }
    }

    /// Loops are shown without their annotations.
    pub fn command(&mut self, command: &Command) -> Result {
        match command.kind() {
            CommandKind::Skip => self.out.write_str("skip"),
            CommandKind::Abort => self.out.write_str("abort"),
            CommandKind::Call(name) => write!(self.out, "call {name}"),
            CommandKind::Assign(target, value) => {
                write!(self.out, "{} := ", self.spelling.variable(*target))?;
                self.expr(value)
            }
            CommandKind::Assert(claim) => {
                self.out.write_str("assert ")?;
                self.formula(claim)
            }
            CommandKind::Sequence(commands) => {
                commands
                    .iter()
                    .enumerate()
                    .try_for_each(|(place, command)| {
                        self.out.write_str(if place == 0 { "" } else { "; " })?;
                        self.braced(matches!(command.kind(), CommandKind::Sequence(_)), command)
                    })
            }
            CommandKind::If(test, yes, no) => {
                self.out.write_str("if ")?;
                self.formula(test)?;
                self.out.write_str(" then ")?;
                self.braced(is_compound(yes), yes)?;
                self.out.write_str(" else ")?;
                self.braced(is_compound(no), no)
            }
            CommandKind::While(repeated) => {
                self.out.write_str("while ")?;
                self.formula(&repeated.test)?;
                self.out.write_str(" do ")?;
                self.braced(is_compound(&repeated.round), &repeated.round)
            }
            CommandKind::Choice(left, right) => {
                self.braced(is_compound(left), left)?;
                self.out.write_str(" or ")?;
                self.braced(is_compound(right), right)
            }
        }
    }

    fn braced(&mut self, needed: bool, command: &Command) -> Result {
        self.enclosed(if needed { ("{", "}") } else { ("", "") }, |this| {
            this.command(command)
        })
    }

    fn bracketed(&mut self, needed: bool, inside: impl FnOnce(&mut Self) -> Result) -> Result {
        self.enclosed(if needed { ("(", ")") } else { ("", "") }, inside)
    }

    fn enclosed(
        &mut self,
        (open, close): (&str, &str),
        inside: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        self.out.write_str(open)?;
        inside(self)?;
        self.out.write_str(close)
    }
}

/// Whether it has other commands inside.
pub fn is_compound(command: &Command) -> bool {
    use CommandKind::*;
    matches!(command.kind(), Sequence(_) | If(..) | While(_) | Choice(..))
}

fn expr_level(expr: &Expr) -> Level {
    match expr.kind() {
        ExprKind::Number(value) if value.is_negative() => Level::Sign,
        ExprKind::Negative(_) => Level::Sign,
        ExprKind::Operation(operator, ..) => Infix::Arithmetic(*operator).level(),
        _ => Level::Atom,
    }
}

fn formula_level(formula: &Formula) -> Level {
    match formula.kind() {
        FormulaKind::Truth(_) => Level::Atom,
        FormulaKind::Compare(..) => Level::Comparison,
        FormulaKind::Not(_) => Level::Not,
        FormulaKind::Connect(connective, ..) => Infix::Connect(*connective).level(),
        FormulaKind::Quantified(..) => Level::Quantifier,
    }
}

fn sign(infix: Infix) -> &'static str {
    match infix {
        Infix::Arithmetic(Operator::Plus) => "+",
        Infix::Arithmetic(Operator::Minus) => "-",
        Infix::Arithmetic(Operator::Times) => "*",
        Infix::Arithmetic(Operator::Divide) => "/",
        Infix::Arithmetic(Operator::Modulo) => "%",
        Infix::Arithmetic(Operator::Power) => "^",
        Infix::Compare(how) => how.sign("!="),
        Infix::Connect(Connective::And | Connective::StrictAnd) => "&&",
        Infix::Connect(Connective::Or | Connective::StrictOr) => "||",
        Infix::Connect(Connective::Implies) => "=>",
        Infix::Connect(Connective::Iff) => "<=>",
    }
}
