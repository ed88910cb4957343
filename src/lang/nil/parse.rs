//! From text to a [`Flowchart`].

use super::names::Names;
use crate::ir::flowchart::{
    Action, Assertion, AssertionKind, Declaration, Flowchart, Label, Number, NumberKind, Operator,
};
use crate::ir::{Comparison, Connective, Quantifier};
use crate::lang::shared::tree::{first, last, only, parts};
use crate::lang::shared::{Checked, Grammar, Lexicon, Text, number, parse, reject};
use crate::source::{Diagnostic, FileId, Sources, Span};
use num_bigint::BigInt;
use std::collections::{BTreeMap, HashSet};

#[derive(pest_derive::Parser)]
#[grammar = "lang/nil/grammar.pest"]
struct NilParser;

type Pair<'i> = pest::iterators::Pair<'i, Rule>;

impl Grammar<Rule> for NilParser {
    const FILE: Rule = Rule::file;
    const CHAINS: &[Rule] = &[
        Rule::formula,
        Rule::implication,
        Rule::disjunction,
        Rule::conjunction,
        Rule::quantified,
        Rule::sum,
    ];
    const STRUCTURE: &[&str] = &["maxint"];

    fn describe(rule: Rule) -> Option<&'static str> {
        Some(match rule {
            Rule::MAXINT | Rule::maximum | Rule::file => "`MaxInt`",
            Rule::DOUBLE_COLON => "`::`",
            Rule::label => "a label",
            Rule::targets => "a label or `{`",
            Rule::number => "a number",
            Rule::name | Rule::element => "a name",
            Rule::sum => "an expression",
            Rule::formula
            | Rule::implication
            | Rule::disjunction
            | Rule::conjunction
            | Rule::not => "a formula",
            Rule::relation => "a comparison",
            Rule::plus | Rule::minus => "`+` or `-`",
            Rule::iff | Rule::implies | Rule::or | Rule::and => "a connective",
            _ => return None,
        })
    }
}

const LEXICON: Lexicon = Lexicon {
    comments: &[("--", "\n")],
    symbols: &[
        ('∧', "&"),
        ('∨', "|"),
        ('¬', "~"),
        ('⇒', "->"),
        ('⇔', "<->"),
        ('∀', " forall "),
        ('∃', " exists "),
        ('≠', "<>"),
    ],
    verbatim: |_, _| None,
};

/// An element's guards repeat those of its indices, so deeper nesting would make conditions grow
/// too fast.
const DEEPEST_INDEX: usize = 16;

/// A declaration, annotation or operator with an error is left out, and the others are still read.
pub fn read(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Flowchart> {
    let (text, mut errors) = (Text::new(sources, FileId::default(), &LEXICON), Vec::new());
    let chart = parse::<NilParser, Rule, _>(&text, diagnostics, |file| {
        let maximum = last(&first(&file));
        let max_int = number(maximum.as_str(), 10, text.span(&maximum))?;
        if max_int < BigInt::from(2) {
            return reject(
                "range",
                text.span(&maximum),
                "`MaxInt` must be greater than 1",
            );
        }
        let names = Names::new(
            parts(&file, Rule::variable)
                .next()
                .is_none()
                .then(|| max_int.clone()),
        );
        Ok(Reader {
            text: &text,
            max_int,
            names,
            in_condition: false,
            index_depth: 0,
        }
        .file(&file, &mut errors))
    });
    let is_whole = errors.is_empty();
    diagnostics.extend(errors);
    chart.filter(|_| is_whole)
}

struct Reader<'a> {
    text: &'a Text,
    max_int: BigInt,
    names: Names,
    in_condition: bool,
    index_depth: usize,
}

impl Reader<'_> {
    fn file(mut self, file: &Pair, errors: &mut Vec<Diagnostic>) -> Flowchart {
        let (mut pre, mut post, mut operators) = (Vec::new(), Vec::new(), Vec::new());
        let mut invariants: BTreeMap<Label, Vec<Assertion>> = BTreeMap::new();
        for item in file
            .clone()
            .into_inner()
            .filter(|item| matches!(item.as_rule(), Rule::variable | Rule::array))
        {
            errors.extend(self.declare(&item).err().map(|error| *error));
        }
        // The uses of a name whose declaration was refused would only echo that error.
        for item in file
            .clone()
            .into_inner()
            .filter(|_| errors.is_empty())
            .collect::<Vec<_>>()
        {
            (self.in_condition, self.index_depth) = (item.as_rule() == Rule::operator, 0);
            let read = match item.as_rule() {
                Rule::pre => self.clauses(&item).map(|clauses| pre.extend(clauses)),
                Rule::post => self.clauses(&item).map(|clauses| post.extend(clauses)),
                Rule::invariant => self.label(&only(&item, Rule::label)).and_then(|label| {
                    self.clauses(&item)
                        .map(|clauses| invariants.entry(label).or_default().extend(clauses))
                }),
                Rule::operator => self
                    .operator(&item)
                    .map(|operator| operators.push(operator)),
                _ => Ok(()),
            };
            errors.extend(read.err().map(|error| *error));
        }
        let (is_kernel, declarations) = (self.names.is_kernel(), self.names.into_declarations());
        Flowchart {
            max_int: self.max_int,
            declarations,
            is_kernel,
            pre,
            post,
            invariants,
            operators,
        }
    }

    fn declare(&mut self, item: &Pair) -> Checked<()> {
        let (name, range) = (only(item, Rule::name), only(item, Rule::range));
        let bounds = parts(item, Rule::number)
            .map(|bound| self.literal(&bound))
            .collect::<Checked<_>>()?;
        let limits = parts(&range, Rule::number)
            .map(|limit| self.literal(&limit))
            .collect::<Checked<Vec<_>>>()?;
        if limits[0] != BigInt::ZERO {
            return reject("range", self.text.span(&range), "a range must start at 0");
        }
        let (top, span) = (limits[1].clone(), self.text.span(&name));
        self.names.declare(Declaration {
            name: name.as_str().to_owned(),
            bounds,
            top,
            span,
        })
    }

    fn operator(&mut self, operator: &Pair) -> Checked<Operator> {
        let (label, body) = (self.label(&first(operator))?, last(operator));
        let next = self.targets(&last(&body))?;
        let action = match body.as_rule() {
            Rule::condition => {
                let test = self.formula(&only(&body, Rule::formula))?;
                Action::If {
                    test,
                    yes: self.targets(&only(&body, Rule::targets))?,
                    no: next,
                }
            }
            Rule::assignment => {
                let element = first(&body);
                let indices = self.indices(&element)?;
                let target = self.names.resolve(
                    first(&element).as_str(),
                    indices.len(),
                    self.text.span(&element),
                )?;
                Action::Assign {
                    target,
                    indices,
                    value: self.number(&only(&body, Rule::sum))?,
                    next,
                }
            }
            _ => Action::Goto(next),
        };
        Ok(Operator {
            label,
            action,
            span: self.text.span(operator),
        })
    }

    /// A set, so each label counts once.
    fn targets(&self, targets: &Pair) -> Checked<Vec<Label>> {
        let mut labels = parts(targets, Rule::label)
            .map(|label| self.label(&label))
            .collect::<Checked<Vec<_>>>()?;
        let mut seen = HashSet::new();
        labels.retain(|&label| seen.insert(label));
        Ok(labels)
    }

    fn label(&self, label: &Pair) -> Checked<Label> {
        let too_large = |_| {
            reject(
                "limit",
                self.text.span(label),
                format!("no label may exceed {}", Label::MAX),
            )
        };
        label.as_str().parse().or_else(too_large)
    }

    fn clauses(&mut self, annotation: &Pair) -> Checked<Vec<Assertion>> {
        Ok(self
            .formula(&last(annotation))?
            .conjuncts()
            .into_iter()
            .cloned()
            .collect())
    }

    fn formula(&mut self, pair: &Pair) -> Checked<Assertion> {
        let span = self.text.span(pair);
        if matches!(
            pair.as_rule(),
            Rule::TRUE | Rule::FALSE | Rule::definite | Rule::quantified
        ) {
            self.annotation_only(
                &pair
                    .clone()
                    .into_inner()
                    .next()
                    .unwrap_or_else(|| pair.clone()),
            )?;
        }
        let kind = match pair.as_rule() {
            Rule::formula => return self.chain(pair, Connective::Iff),
            Rule::implication => return self.chain(pair, Connective::Implies),
            Rule::disjunction => return self.chain(pair, Connective::Or),
            Rule::conjunction => return self.chain(pair, Connective::And),
            Rule::bracketed => return Ok(self.formula(&only(pair, Rule::formula))?.placed(span)),
            Rule::quantified => return self.quantified(pair),
            Rule::negation => AssertionKind::Not(self.formula(&last(pair))?),
            Rule::definite => AssertionKind::Defined(self.number(&only(pair, Rule::sum))?),
            Rule::comparison => {
                let comparison = match only(pair, Rule::relation).as_str() {
                    "=" => Comparison::Eq,
                    "<" => Comparison::Lt,
                    "<=" => Comparison::Le,
                    ">" => Comparison::Gt,
                    ">=" => Comparison::Ge,
                    _ => Comparison::Ne,
                };
                AssertionKind::Compare(
                    comparison,
                    self.number(&first(pair))?,
                    self.number(&last(pair))?,
                )
            }
            rule => AssertionKind::Constant(rule == Rule::TRUE),
        };
        Ok(Assertion::new(kind, span))
    }

    /// Nests to the right, which matters only for implication.
    fn chain(&mut self, pair: &Pair, connective: Connective) -> Checked<Assertion> {
        let parts: Vec<Pair> = pair.clone().into_inner().collect();
        if let (Connective::Iff | Connective::Implies, Some(sign)) = (connective, parts.get(1)) {
            self.annotation_only(sign)?;
        }
        let operands = parts
            .iter()
            .step_by(2)
            .map(|part| self.formula(part))
            .collect::<Checked<Vec<_>>>()?;
        let connect = |right: Assertion, left: Assertion| {
            let span = left.span.to(right.span);
            Assertion::new(AssertionKind::Connect(connective, left, right), span)
        };
        Ok(operands
            .into_iter()
            .rev()
            .reduce(connect)
            .expect("the grammar demands an operand"))
    }

    fn quantified(&mut self, pair: &Pair) -> Checked<Assertion> {
        let quantifier = if first(pair).as_rule() == Rule::FORALL {
            Quantifier::All
        } else {
            Quantifier::Exists
        };
        let binders: Vec<_> = parts(pair, Rule::name)
            .map(|name| self.names.bind(name.as_str()))
            .collect();
        let (body, span) = (self.formula(&last(pair)), self.text.span(pair));
        self.names.unbind(binders.len());
        let quantify =
            |body, binder| Assertion::new(AssertionKind::Quantify(quantifier, binder, body), span);
        Ok(binders.into_iter().rev().fold(body?, quantify))
    }

    fn annotation_only(&self, word: &Pair) -> Checked<()> {
        if self.in_condition {
            let message = format!(
                "`{}` may stand in an annotation, but not in a condition",
                word.as_str()
            );
            return reject("syntax", self.text.span(word), message);
        }
        Ok(())
    }

    fn number(&mut self, pair: &Pair) -> Checked<Number> {
        let span = self.text.span(pair);
        let kind = match pair.as_rule() {
            Rule::number => NumberKind::Literal(self.literal(pair)?),
            Rule::element => {
                let indices = self.indices(pair)?;
                self.names.read(first(pair).as_str(), indices, span)?
            }
            _ => return self.sum(pair, span),
        };
        Ok(Number::new(kind, span))
    }

    fn sum(&mut self, sum: &Pair, whole: Span) -> Checked<Number> {
        let is_bracket = |part: &Pair| matches!(part.as_rule(), Rule::OPEN | Rule::CLOSE);
        let parts: Vec<Pair> = sum
            .clone()
            .into_inner()
            .filter(|part| !is_bracket(part))
            .collect();
        let mut total = self.number(&parts[0])?;
        for step in parts[1..].chunks(2) {
            let operand = self.number(&step[1])?;
            let combine = if step[0].as_rule() == Rule::plus {
                NumberKind::Sum
            } else {
                NumberKind::Difference
            };
            let span = Span {
                end: operand.span.end,
                ..whole
            };
            total = Number::new(combine(total, operand), span);
        }
        Ok(if parts.len() > 1 {
            total.placed(whole)
        } else {
            total
        })
    }

    fn indices(&mut self, element: &Pair) -> Checked<Vec<Number>> {
        if self.index_depth > DEEPEST_INDEX {
            return reject(
                "limit",
                self.text.span(element),
                format!("indices nest more than {DEEPEST_INDEX} deep"),
            );
        }
        self.index_depth += 1;
        let indices = parts(element, Rule::sum)
            .map(|index| self.number(&index))
            .collect();
        self.index_depth -= 1;
        indices
    }

    fn literal(&self, digits: &Pair) -> Checked<BigInt> {
        let span = self.text.span(digits);
        match number(digits.as_str(), 10, span)? {
            value if value <= self.max_int => Ok(value),
            _ => reject(
                "range",
                span,
                format!(
                    "this number is greater than `MaxInt`, which is {}",
                    self.max_int
                ),
            ),
        }
    }
}
