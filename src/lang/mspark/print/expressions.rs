//! Terms and formulas, with the conversions between positions and literals that mSPARK's types
//! need.

use super::names::{boolean, literals};
use super::{Printer, formless};
use crate::ir::{
    Argument, Binary, Comparison, Connective, Formula, FormulaKind, Literals, Moment, Node,
    Quantifier, Symbol, Term, TermKind, Type, Unary, VariableId, Variant,
};
use crate::lang::ada::precedence::Level;
use crate::lang::ada::{as_formula, can_fail};
use crate::lang::shared::Checked;
use num_traits::Signed;

/// Text, and how tightly its outermost operator binds.
struct Phrase(String, Level);

impl Phrase {
    fn at(self, level: Level) -> String {
        if self.1 < level {
            format!("({})", self.0)
        } else {
            self.0
        }
    }
}

impl Printer<'_> {
    /// In an assertion.
    pub fn claimed<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame.assertion, true);
        let printed = print(self);
        self.frame.assertion = outer;
        printed
    }

    pub fn clauses(&mut self, keyword: &str, clauses: &[Formula]) -> Checked<Vec<String>> {
        clauses
            .iter()
            .map(|clause| {
                Ok(format!(
                    "{keyword} {};",
                    self.claimed(|this| this.test(clause))?
                ))
            })
            .collect()
    }

    pub fn variant(&mut self, variant: &Variant) -> Checked<String> {
        let terms = variant
            .terms
            .iter()
            .map(|term| self.claimed(|this| this.term_as(term, &Literals::Numbers)));
        Ok(format!(
            "variant {}",
            terms.collect::<Checked<Vec<_>>>()?.join(", ")
        ))
    }

    pub fn test(&mut self, formula: &Formula) -> Checked<String> {
        Ok(self.formula(formula)?.0)
    }

    pub fn term_as(&mut self, term: &Term, wanted: &Literals) -> Checked<String> {
        Ok(self.term(term, wanted)?.0)
    }

    /// The literals of the term's own type, if it tells.
    fn own_literals(&self, term: &Term) -> Option<Literals> {
        match term.kind() {
            TermKind::Number(_) => None,
            TermKind::Read(symbol, _) => {
                Some(literals(&self.program[symbol.variable].ty.cell).clone())
            }
            TermKind::Within(_, scalar, _) => Some(literals(scalar).clone()),
            TermKind::Apply(function, _) => Some(literals(&self.program[*function].result).clone()),
            TermKind::If(_, yes, no) => self.own_literals(yes).or_else(|| self.own_literals(no)),
            TermKind::Provided(_, _, inner) => self.own_literals(inner),
            _ => Some(Literals::Numbers),
        }
    }

    fn term(&mut self, term: &Term, wanted: &Literals) -> Checked<Phrase> {
        let primary = |text| Phrase(text, Level::Primary);
        let number = |this: &mut Self, term, level| {
            Checked::Ok(this.term(term, &Literals::Numbers)?.at(level))
        };
        let phrase = match term.kind() {
            TermKind::Number(value) => {
                let level = if value.is_negative() {
                    Level::Sum
                } else {
                    Level::Primary
                };
                return Ok(Phrase(self.names.literal(value, wanted), level));
            }
            TermKind::If(test, ..) if *wanted == boolean() && as_formula(term) == *test => {
                return self.formula(test);
            }
            TermKind::If(test, yes, no) => {
                let (test, yes, no) = (
                    self.test(test)?,
                    self.term_as(yes, wanted)?,
                    self.term_as(no, wanted)?,
                );
                return Ok(primary(format!("(if {test} then {yes} else {no})")));
            }
            TermKind::Provided(_, proviso, inner) => {
                let failure =
                    Term::number(0, term.span).binary(Binary::Quot, Term::number(0, term.span));
                return self.term(
                    &Term::new(
                        TermKind::If(proviso.clone(), inner.clone(), failure),
                        term.span,
                    ),
                    wanted,
                );
            }
            TermKind::Read(symbol, indices) => primary(self.read(*symbol, indices)?),
            TermKind::Bound(binder) => primary(
                self.frame
                    .binders
                    .iter()
                    .rfind(|(known, _)| known == binder)
                    .map(|(_, name)| name.clone())
                    .unwrap_or_default(),
            ),
            TermKind::Unary(Unary::Negate, inner) => Phrase(
                format!("-{}", number(self, inner, Level::Primary)?),
                Level::Sum,
            ),
            TermKind::Unary(Unary::Abs, inner) => Phrase(
                format!("abs {}", number(self, inner, Level::Primary)?),
                Level::Power,
            ),
            TermKind::Within(_, scalar, _) if scalar.range.high.is_none() => {
                return formless("a subtype of `Big_Integer`", term.span);
            }
            TermKind::Within(_, scalar, inner) => primary(format!(
                "{} ({})",
                self.names.scalar(scalar),
                self.term_as(inner, literals(scalar))?
            )),
            TermKind::Apply(function, arguments) => {
                let each = self.program[*function]
                    .parameters
                    .iter()
                    .zip(arguments)
                    .map(|(&formal, actual)| self.cells(actual, &self.program[formal].ty));
                let arguments = each.collect::<Checked<Vec<_>>>()?.join(", ");
                primary(format!("{} ({arguments})", self.names.function(*function)))
            }
            TermKind::Binary(operator @ (Binary::Min | Binary::Max), left, right) => {
                primary(format!(
                    "Big_Integer'{operator:?} ({}, {})",
                    number(self, left, Level::Iff)?,
                    number(self, right, Level::Iff)?
                ))
            }
            TermKind::Binary(operator, left, right) => {
                let (sign, level, tighter) = match operator {
                    Binary::Add => ("+", Level::Sum, Level::Product),
                    Binary::Subtract => ("-", Level::Sum, Level::Product),
                    Binary::Multiply => ("*", Level::Product, Level::Power),
                    Binary::Quot => ("/", Level::Product, Level::Power),
                    Binary::Rem => ("rem", Level::Product, Level::Power),
                    Binary::Mod => ("mod", Level::Product, Level::Power),
                    Binary::Power => ("**", Level::Power, Level::Primary),
                    _ => return formless("an operation on bits", term.span),
                };
                let left = number(
                    self,
                    left,
                    if level == Level::Power {
                        tighter
                    } else {
                        level
                    },
                )?;
                Phrase(
                    format!("{left} {sign} {}", number(self, right, tighter)?),
                    level,
                )
            }
        };
        let own = self.own_literals(term).unwrap_or_default();
        let position = if own == Literals::Numbers {
            phrase.0.clone()
        } else {
            format!("{}'Pos ({})", self.names.family(&own, ""), phrase.0)
        };
        Ok(match wanted {
            _ if *wanted == own => phrase,
            Literals::Numbers => primary(position),
            _ => primary(format!(
                "{}'Val ({position})",
                self.names.family(wanted, "")
            )),
        })
    }

    pub fn read(&mut self, symbol: Symbol, indices: &[Term]) -> Checked<String> {
        let name = match (
            self.frame.copies.get(&symbol),
            self.names.variable(symbol.variable),
        ) {
            (Some(copy), _) => copy.clone(),
            (None, name) if symbol.moment == Moment::OLD => format!("{name}'Old"),
            (None, name) => name.to_owned(),
        };
        self.element(name, symbol.variable, indices)
    }

    pub fn element(
        &mut self,
        name: String,
        variable: VariableId,
        indices: &[Term],
    ) -> Checked<String> {
        let each = indices
            .iter()
            .zip(&self.program[variable].ty.dimensions)
            .map(|(index, of)| self.term_as(index, &of.literals));
        let indices = each.collect::<Checked<Vec<_>>>()?;
        Ok(if indices.is_empty() {
            name
        } else {
            format!("{name} ({})", indices.join(", "))
        })
    }

    /// A value of the type: a whole variable, or an aggregate.
    pub fn cells(
        &mut self,
        argument @ Argument { binders, cell }: &Argument,
        ty: &Type,
    ) -> Checked<String> {
        const LONGEST: usize = 1_000;
        let Some((binder, others)) = binders.split_first() else {
            return self.term_as(cell, literals(&ty.cell));
        };
        let bound: Vec<Term> = binders
            .iter()
            .map(|binder| Term::bound(binder.clone(), cell.span))
            .collect();
        if let TermKind::Read(symbol, indices) = cell.kind()
            && *indices == bound
            && self.program[symbol.variable].ty.dimensions == ty.dimensions
        {
            return self.read(*symbol, &[]);
        }
        let row_type = Type {
            dimensions: ty.dimensions[1..].to_vec(),
            ..ty.clone()
        };
        let row = |index: Term| Argument {
            binders: others.to_vec(),
            cell: decided(&argument.cell.instantiated(&[(binder.clone(), index)])),
        };
        if !Node::Term(cell).terms().any(|term| *term == bound[0]) {
            return Ok(format!(
                "(others => {})",
                self.cells(&row(bound[0].clone()), &row_type)?
            ));
        }
        let [first, last] = [&ty.dimensions[0].first, &ty.dimensions[0].last]
            .map(|end| end.term(Moment::NOW, cell.span));
        let length = first
            .as_number()
            .zip(last.as_number())
            .and_then(|(first, last)| usize::try_from(last - first + 1u8).ok());
        let (Some(first), Some(length @ 1..=LONGEST)) = (first.as_number(), length) else {
            return formless("a long array that is built from parts", cell.span);
        };
        let rows = (0..length)
            .map(|place| self.cells(&row(Term::number(first + place, cell.span)), &row_type));
        Ok(format!(
            "({})",
            rows.collect::<Checked<Vec<_>>>()?.join(", ")
        ))
    }

    fn formula(&mut self, formula: &Formula) -> Checked<Phrase> {
        let assertion = self.frame.assertion;
        Ok(match formula.kind() {
            FormulaKind::Truth(value) => Phrase(
                if *value { "True" } else { "False" }.to_owned(),
                Level::Primary,
            ),
            FormulaKind::Not(inner) => Phrase(
                format!("not {}", self.formula(inner)?.at(Level::Primary)),
                Level::And,
            ),
            FormulaKind::Compare(how, left, right) => {
                let literals = self
                    .own_literals(left)
                    .or(self.own_literals(right))
                    .unwrap_or_default();
                let inside =
                    |term: &Term| term.as_number().is_none_or(|value| !value.is_negative());
                let literals = if inside(left)
                    && inside(right)
                    && self.own_literals(right).is_none_or(|own| own == literals)
                {
                    literals
                } else {
                    Literals::Numbers
                };
                if literals == boolean()
                    && *how == Comparison::Eq
                    && right.as_number() == Some(&1.into())
                {
                    return self.term(left, &literals);
                }
                let sign = how.sign("/=");
                let [left, right] = [left, right]
                    .map(|side| self.term(side, &literals).map(|side| side.at(Level::Sum)));
                Phrase(format!("{} {sign} {}", left?, right?), Level::Relation)
            }
            FormulaKind::Connect(
                strict @ (Connective::StrictAnd | Connective::StrictOr),
                left,
                right,
            ) if assertion => {
                // Here `and` and `or` guard their right side, so that is evaluated first.
                let guarded = left.clone().connect(
                    if *strict == Connective::StrictAnd {
                        Connective::And
                    } else {
                        Connective::Or
                    },
                    right.clone(),
                );
                let evaluated = right.clone().implies(Formula::truth(true, right.span));
                return self.formula(&if can_fail(right) {
                    evaluated.and(guarded)
                } else {
                    guarded
                });
            }
            FormulaKind::Connect(Connective::Implies, left, right) if !assertion => {
                return self.formula(&left.negated().or(right.clone()));
            }
            FormulaKind::Connect(connective, left, right) => {
                let (word, level, left_level, right_level) = match (connective, assertion) {
                    (Connective::And, false) => {
                        ("and then", Level::And, Level::And, Level::Relation)
                    }
                    (Connective::Or, false) => ("or else", Level::Or, Level::Or, Level::And),
                    (Connective::And | Connective::StrictAnd, _) => {
                        ("and", Level::And, Level::And, Level::Relation)
                    }
                    (Connective::Or | Connective::StrictOr, _) => {
                        ("or", Level::Or, Level::Or, Level::And)
                    }
                    (Connective::Implies, _) => ("=>", Level::Implies, Level::Or, Level::Implies),
                    (Connective::Iff, _) => ("=", Level::Relation, Level::Sum, Level::Sum),
                };
                Phrase(
                    format!(
                        "{} {word} {}",
                        self.formula(left)?.at(left_level),
                        self.formula(right)?.at(right_level)
                    ),
                    level,
                )
            }
            FormulaKind::Ranged(quantifier, binder, low, high, body) if assertion => {
                let (range, scope) = (self.range(low, high)?, self.names.scope());
                let name = self.names.fresh(binder);
                self.frame.binders.push((binder.clone(), name.clone()));
                let body = self.test(body);
                self.frame.binders.pop();
                self.names.leave(scope);
                let word = if *quantifier == Quantifier::All {
                    "all"
                } else {
                    "some"
                };
                Phrase(
                    format!("(for {word} {name} in {range} => {})", body?),
                    Level::Primary,
                )
            }
            _ => {
                return formless(
                    "outside an assertion, a quantifier or a comparison of arrays",
                    formula.span,
                );
            }
        })
    }

    pub fn range(&mut self, low: &Term, high: &Term) -> Checked<String> {
        Ok(format!(
            "{} .. {}",
            self.term_as(low, &Literals::Numbers)?,
            self.term_as(high, &Literals::Numbers)?
        ))
    }
}

/// Without the choices that numbers settle.
fn decided(term: &Term) -> Term {
    let TermKind::If(test, yes, no) = term.kind() else {
        return term.clone();
    };
    let FormulaKind::Compare(how, left, right) = test.kind() else {
        return term.clone();
    };
    match left.as_number().zip(right.as_number()) {
        Some((left, right)) => decided(if how.apply(left, right) { yes } else { no }),
        None => term.clone(),
    }
}
