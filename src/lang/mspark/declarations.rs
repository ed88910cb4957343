//! Programs, declarations and contracts.

use super::{Builder, Children, Pair, Rule};
use crate::lang::ada::syntax::{
    Array, Block, Body, Contract, Declaration, Definition, Direction, Expression, ExpressionKind,
    Mode, Name, Object, ObjectType, Program, Subprogram, Type, Variant,
};
use crate::lang::ada::tokens;
use crate::lang::shared::{Checked, reject};
use crate::source::Diagnostic;

impl Builder<'_> {
    pub fn program(&self, program: Pair) -> Checked<Program> {
        let execute = program
            .clone()
            .into_inner()
            .find(|pair| pair.as_rule() == Rule::execute)
            .map(|execute| {
                let mut parts = Children::of(execute);
                let (span, contract) = (
                    self.text.span(&parts.take(Rule::EXECUTE)),
                    self.contract(parts.take(Rule::contract))?,
                );
                Checked::Ok((
                    span,
                    contract,
                    self.statements(parts.take(Rule::statements))?,
                ))
            });
        Ok(Program {
            declarations: self.declarations(program)?,
            execute: execute.transpose()?,
        })
    }

    pub fn name(&self, name: Pair) -> Name {
        tokens::name(self.text, &name)
    }

    pub fn names(&self, names: Pair) -> Vec<Name> {
        Children::of(names)
            .every(Rule::name)
            .map(|name| self.name(name))
            .collect()
    }

    fn type_mark(&self, name: Pair) -> Expression {
        Expression::named(self.name(name))
    }

    fn declarations(&self, parent: Pair) -> Checked<Vec<Declaration>> {
        let each = parent.into_inner().filter_map(|pair| match pair.as_rule() {
            Rule::type_declaration => Some(self.type_declaration(Children::of(pair))),
            Rule::subtype_declaration => Some(self.subtype_declaration(Children::of(pair))),
            Rule::object => Some(self.object(pair, Mode::Variable).map(Declaration::Object)),
            Rule::subprogram => Some(self.subprogram(Children::of(pair))),
            _ => None,
        });
        each.collect()
    }

    fn type_declaration(&self, mut parts: Children) -> Checked<Declaration> {
        let definition = if let Some(range) = parts.optional(Rule::range) {
            Definition::Range(self.discrete(range)?)
        } else if let Some(literals) = parts.optional(Rule::enumeration) {
            Definition::Enumeration(self.names(Children::of(literals).take(Rule::names)))
        } else {
            let mut array = Children::of(parts.take(Rule::array));
            let indices = array
                .every(Rule::discrete)
                .map(|index| self.discrete(index))
                .collect::<Checked<_>>()?;
            Definition::Array(Array {
                indices,
                constrained: true,
                component: self.type_mark(array.take(Rule::name)),
            })
        };
        let name = self.name(parts.take(Rule::name));
        Ok(Declaration::Type(Box::new(Type::plain(name, definition))))
    }

    fn subtype_declaration(&self, mut parts: Children) -> Checked<Declaration> {
        let (name, mut indication) = (
            self.name(parts.take(Rule::name)),
            self.type_mark(parts.take(Rule::name)),
        );
        if let Some(range) = parts.optional(Rule::range) {
            let span = indication.span.to(self.text.span(&range));
            indication = Expression::new(
                ExpressionKind::Constrained(indication, self.discrete(range)?),
                span,
            );
        }
        Ok(Declaration::Subtype(name, indication, Default::default()))
    }

    fn object(&self, object: Pair, unmarked: Mode) -> Checked<Object> {
        let mut parts = Children::of(object);
        let mode = Mode::of(
            parts.has(Rule::IN),
            parts.has(Rule::OUT),
            parts.has(Rule::CONSTANT),
        )
        .unwrap_or(unmarked);
        Ok(Object {
            names: self.names(parts.take(Rule::names)),
            mode,
            ty: ObjectType::Named(self.type_mark(parts.take(Rule::name))),
            initial: parts
                .optional(Rule::expression)
                .map(|initial| self.expression(initial))
                .transpose()?,
            part_of: None,
            exported: None,
        })
    }

    fn subprogram(&self, mut parts: Children) -> Checked<Declaration> {
        let name = self.name(parts.take(Rule::name));
        let result = parts.optional(Rule::name).map(|mark| self.type_mark(mark));
        let parameters = parts
            .every(Rule::parameter)
            .map(|parameter| self.object(parameter, Mode::In))
            .collect::<Checked<_>>()?;
        let (contract, body) = match parts.optional(Rule::body) {
            Some(body) => self.body(body, &name)?,
            None => {
                let variant = parts
                    .optional(Rule::variant)
                    .map(|variant| self.variant(variant))
                    .transpose()?;
                (
                    Contract {
                        variant,
                        ..Contract::default()
                    },
                    Body::Logic(self.expression(parts.take(Rule::expression))?),
                )
            }
        };
        Ok(Declaration::Subprogram(Box::new(Subprogram {
            name,
            parameters,
            result,
            contract,
            body,
        })))
    }

    fn body(&self, body: Pair, name: &Name) -> Checked<(Contract, Body)> {
        let (declarations, mut parts) = (self.declarations(body.clone())?, Children::of(body));
        let closing = self.name(parts.take(Rule::name));
        if !closing.is(&name.text) {
            let error = Diagnostic::error(
                "syntax",
                closing.span,
                format!("expected `{}`, found `{}`", name.text, closing.text),
            );
            return Err(error
                .with_related(name.span, "this is the subprogram that ends here")
                .into());
        }
        let block = Block {
            declarations,
            statements: self.statements(parts.take(Rule::statements))?,
        };
        Ok((
            self.contract(parts.take(Rule::contract))?,
            Body::Block(block),
        ))
    }

    fn contract(&self, clauses: Pair) -> Checked<Contract> {
        let mut contract = Contract::default();
        for clause in clauses.into_inner() {
            match clause.as_rule() {
                Rule::pre => contract.pre.push(self.only_expression(clause)?),
                Rule::post => contract.post.push(self.only_expression(clause)?),
                Rule::global => {
                    let names = self
                        .names(Children::of(clause).take(Rule::names))
                        .into_iter();
                    contract
                        .globals
                        .get_or_insert_default()
                        .extend(names.map(|name| (Mode::InOut, Expression::named(name))));
                }
                Rule::variant if contract.variant.is_some() => {
                    return reject(
                        "placement",
                        self.text.span(&clause),
                        "a subprogram has one variant; list its parts with commas",
                    );
                }
                Rule::variant => contract.variant = Some(self.variant(clause)?),
                _ => {}
            }
        }
        Ok(contract)
    }

    pub fn variant(&self, variant: Pair) -> Checked<Variant> {
        let span = self.text.span(&variant);
        let measures = self
            .expressions(variant)?
            .into_iter()
            .map(|measure| (Direction::Falls, measure))
            .collect();
        Ok(Variant { measures, span })
    }
}
