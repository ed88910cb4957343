//! Compilation units, packages and subprograms.

use super::aspects::{Aspects, Pragma};
use super::{Builder, Children, Origin, Pair, Rule};
use crate::lang::ada::syntax::{
    Block, Body, Declaration, Expression, ExpressionKind, Mode, Name, Package, Part, Statement,
    StatementKind, Subprogram, Unit,
};
use crate::lang::shared::{Checked, reject};
use crate::source::{Diagnostic, Span};

/// Stands for a package body that is not given. If its elaboration may do anything, that is a call with no body.
fn not_given(body: &Block, unseen: bool, span: Span) -> Block {
    let is_inert = |declaration: &Declaration| {
        matches!(
            declaration,
            Declaration::Subprogram(_) | Declaration::Use(_)
        )
    };
    if !unseen && body.statements.is_empty() && body.declarations.iter().all(is_inert) {
        return Block::default();
    }
    let name = Name {
        text: "Package_Body".to_owned(),
        span,
    };
    let call = Statement {
        kind: StatementKind::Call(Expression::named(name.clone())),
        span,
    };
    let unknown = Subprogram {
        name,
        parameters: Vec::new(),
        result: None,
        contract: Default::default(),
        body: Body::Hidden,
    };
    Block {
        declarations: vec![Declaration::Subprogram(Box::new(unknown))],
        statements: vec![call],
    }
}

impl Builder<'_> {
    pub fn unit(&self, unit: Pair) -> Checked<Unit> {
        let (mut withs, mut uses, mut item, mut aspects) =
            (Vec::new(), Vec::new(), None, Aspects::default());
        let is_private = Children::of(unit.clone()).has(Rule::PRIVATE);
        let has_subunits = unit
            .clone()
            .into_inner()
            .flatten()
            .any(|part| part.as_rule() == Rule::SEPARATE);
        for part in unit.into_inner() {
            match part.as_rule() {
                Rule::with_clause if Children::of(part.clone()).has(Rule::LIMITED) => {
                    aspects.refuse("`limited with`", self.text.span(&part))
                }
                Rule::with_clause => withs.extend(
                    Children::of(part)
                        .every(Rule::path)
                        .map(|path| self.names(path)),
                ),
                Rule::use_clause => uses.extend(self.use_clause(part)?),
                Rule::pragma => self.apply_pragma(self.pragma(part)?, &mut aspects)?,
                Rule::annotations => self.annotate(
                    part,
                    &mut aspects,
                    item.as_ref()
                        .and_then(|item| self.function_name(item))
                        .as_ref(),
                )?,
                Rule::subprogram | Rule::package | Rule::generic => item = Some(part),
                _ => {}
            }
        }
        let Some(item) = item else {
            unreachable!("the grammar puts a library item here")
        };
        let path = item
            .clone()
            .into_inner()
            .flatten()
            .find(|part| part.as_rule() == Rule::path)
            .map(|path| self.names(path));
        let Some(path) = path else {
            return reject(
                "syntax",
                self.text.span(&item),
                "a library unit needs a name",
            );
        };
        Ok(Unit {
            path,
            is_private,
            has_subunits,
            withs,
            uses,
            declaration: self.program_unit(item, aspects)?,
        })
    }

    /// Operators are always visible here, and `use all type` is read as a `use` of the type's package.
    fn use_clause(&self, clause: Pair) -> Checked<Vec<Expression>> {
        let mut parts = Children::of(clause);
        let names = parts
            .every(Rule::reference)
            .map(|name| self.reference(name))
            .collect::<Checked<Vec<_>>>()?
            .into_iter();
        let package = |ty: Expression| {
            if let ExpressionKind::Selected(package, _) = *ty.kind {
                Some(package)
            } else {
                None
            }
        };
        Ok(match (parts.has(Rule::ALL), parts.has(Rule::TYPE)) {
            (_, false) => names.collect(),
            (true, true) => names.filter_map(package).collect(),
            (false, true) => Vec::new(),
        })
    }

    /// Pragmas and annotations speak of the subprogram declaration before them, or else of the list's `owner`.
    pub fn declarations(&self, list: Pair, owner: &mut Aspects) -> Checked<Vec<Declaration>> {
        let mut declarations = Vec::new();
        let mut parts = list
            .into_inner()
            .filter_map(|declaration| declaration.into_inner().next())
            .peekable();
        while let Some(part) = parts.next() {
            match part.as_rule() {
                Rule::object => declarations.push(self.object_declaration(part)?),
                Rule::type_declaration | Rule::subtype_declaration => {
                    declarations.push(self.type_declaration(part)?)
                }
                Rule::use_clause => {
                    declarations.extend(self.use_clause(part)?.into_iter().map(Declaration::Use))
                }
                Rule::representation => declarations.extend(self.representation(part)?),
                Rule::pragma if self.import_subprograms(&part, &mut declarations)? => {}
                Rule::pragma | Rule::annotations => {
                    let mut stray = Aspects::default();
                    let first = declarations
                        .iter()
                        .all(|earlier| matches!(earlier, Declaration::Use(_)));
                    let span = self.text.span(&part);
                    let statement =
                        self.remark(part, if first { owner } else { &mut stray }, None)?;
                    declarations.extend(statement.map(Declaration::Statement));
                    declarations.extend(
                        stray
                            .refusal_of_plain(span)
                            .map(|(what, span)| Declaration::Unsupported(Vec::new(), what, span)),
                    );
                }
                _ => {
                    let (mut aspects, mut statements) = (Aspects::default(), Vec::new());
                    let follows = part.as_rule() != Rule::package
                        && !Children::of(part.clone()).has(Rule::block);
                    while let Some(remark) =
                        parts.next_if(|next| follows && self.is_about_subprogram(next))
                    {
                        statements.extend(self.remark(
                            remark,
                            &mut aspects,
                            self.function_name(&part).as_ref(),
                        )?);
                    }
                    declarations.push(self.program_unit(part, aspects)?);
                    declarations.extend(statements.into_iter().map(Declaration::Statement));
                }
            }
        }
        Ok(declarations)
    }

    /// A pragma that names what it is about may be about something else, so it stays in the list.
    fn is_about_subprogram(&self, remark: &Pair) -> bool {
        const CONTRACTS: &str = "pre post precondition postcondition contract_cases global depends subprogram_variant spark_mode \
            ghost inline inline_always no_inline warnings annotate test_case";
        match remark.as_rule() {
            Rule::pragma => {
                let name = self.name(Children::of(remark.clone()).take(Rule::any_word));
                CONTRACTS.split_whitespace().any(|known| name.is(known))
            }
            rule => rule == Rule::annotations,
        }
    }

    /// Whether the pragma is an `Import` of subprograms, which then need no body.
    fn import_subprograms(&self, pragma: &Pair, declarations: &mut [Declaration]) -> Checked<bool> {
        let Pragma {
            name, arguments, ..
        } = self.pragma(pragma.clone())?;
        let Some(imported) = arguments
            .get(1)
            .and_then(|entity| entity.value.as_name())
            .filter(|_| name.is("import"))
        else {
            return Ok(false);
        };
        let mut found = false;
        for declaration in declarations {
            if let Declaration::Subprogram(subprogram) = declaration
                && imported.is(&subprogram.name.text)
                && matches!(subprogram.body, Body::Absent)
            {
                (subprogram.body, found) = (Body::Hidden, true);
            }
        }
        Ok(found)
    }

    fn remark(
        &self,
        remark: Pair,
        aspects: &mut Aspects,
        function: Option<&Name>,
    ) -> Checked<Option<Statement>> {
        if remark.as_rule() == Rule::annotations {
            return self.annotate(remark, aspects, function).map(|()| None);
        }
        let pragma = self.pragma(remark)?;
        match self.pragma_statement(&pragma)? {
            Some(kind) => Ok(Some(Statement {
                kind,
                span: pragma.span,
            })),
            None => self.apply_pragma(pragma, aspects).map(|()| None),
        }
    }

    fn function_name(&self, unit: &Pair) -> Option<Name> {
        let mut parts = Children::of(unit.clone());
        self.names(
            parts
                .optional(Rule::FUNCTION)
                .and(parts.optional(Rule::path))?,
        )
        .pop()
    }

    /// `around` is what pragmas and annotations outside it say of it.
    fn program_unit(&self, unit: Pair, around: Aspects) -> Checked<Declaration> {
        let (rule, function, mut parts) = (
            unit.as_rule(),
            self.function_name(&unit),
            Children::of(unit),
        );
        if let Some(keyword) = parts.optional(Rule::GENERIC) {
            let inner = parts
                .optional(Rule::package)
                .unwrap_or_else(|| parts.take(Rule::subprogram));
            return Ok(match (self.program_unit(inner, around)?, self.origin) {
                (Declaration::Package(package), Origin::BuiltIn) => Declaration::Package(Package {
                    part: Part::Generic,
                    ..package
                }),
                (inner, _) => Declaration::Unsupported(
                    inner.names(),
                    "a generic unit".to_owned(),
                    self.text.span(&keyword),
                ),
            });
        }
        if let Some(operator) = parts.optional(Rule::string) {
            return Ok(Declaration::Unsupported(
                Vec::new(),
                "a user-defined operator".to_owned(),
                self.text.span(&operator),
            ));
        }
        let mut paths = parts
            .every(Rule::path)
            .filter_map(|path| self.names(path).pop());
        let (Some(name), closing) = (paths.next(), paths.next()) else {
            unreachable!("the grammar puts a name here")
        };
        if let Some(closing) = closing.filter(|closing| !closing.is(&name.text)) {
            let error = Diagnostic::error(
                "syntax",
                closing.span,
                format!("expected `{}`, found `{}`", name.text, closing.text),
            );
            return Err(error
                .with_related(name.span, "this is what ends here")
                .into());
        }
        let mut aspects = self.aspects(&mut parts, function.as_ref(), around)?;
        let declaration = match rule {
            Rule::package => self.package(name.clone(), parts, &mut aspects)?,
            _ => self.subprogram(name.clone(), parts, &mut aspects)?,
        };
        Ok(aspects.refused.map_or(declaration, |(what, span)| {
            Declaration::Unsupported(vec![name], what, span)
        }))
    }

    fn subprogram(
        &self,
        name: Name,
        mut parts: Children,
        aspects: &mut Aspects,
    ) -> Checked<Declaration> {
        let mut parameters = Vec::new();
        for mut parameter in parts.every(Rule::parameter).map(Children::of) {
            let refusal = self
                .aspects(&mut parameter, None, Aspects::default())?
                .refusal_of_plain(name.span);
            refusal
                .into_iter()
                .for_each(|(what, span)| aspects.refuse(&what, span));
            parameters.push(self.object(parameter, Mode::In)?);
        }
        let result = parts
            .optional(Rule::indication)
            .map(|result| self.choice(result))
            .transpose()?;
        let refusals = [
            (Rule::NEW, "an instance of a generic"),
            (Rule::RENAMES, "the renaming of a subprogram"),
            (Rule::ABSTRACT, "an abstract subprogram"),
        ];
        refusals
            .into_iter()
            .filter(|(rule, _)| parts.has(*rule))
            .for_each(|(_, what)| aspects.refuse(what, name.span));
        if result.is_some() != parts.has(Rule::FUNCTION) && aspects.refused.is_none() {
            return reject(
                "syntax",
                name.span,
                "a function, and only a function, has `return` and a type",
            );
        }
        let mut body = if let Some(block) = parts.optional(Rule::block) {
            let block = self.block(block, aspects)?;
            if self.origin == Origin::Own {
                Body::Block(block)
            } else {
                Body::Hidden
            }
        } else if let Some(value) = parts.optional(Rule::brackets) {
            Body::Expression(Expression::new(
                self.brackets(value.clone())?,
                self.text.span(&value),
            ))
        } else if parts.has(Rule::NULL) {
            Body::Block(Block::default())
        } else if parts.has(Rule::SEPARATE) || aspects.imported.is_some() {
            Body::Hidden
        } else {
            Body::Absent
        };
        match (aspects.hidden, &body) {
            (Some(span), Body::Absent) => {
                aspects.refuse("a declaration that is hidden from SPARK", span)
            }
            (Some(_), _) => body = Body::Hidden,
            _ => {}
        }
        let contract = std::mem::take(&mut aspects.contract);
        Ok(Declaration::Subprogram(Box::new(Subprogram {
            name,
            parameters,
            result,
            contract,
            body,
        })))
    }

    fn package(
        &self,
        name: Name,
        mut parts: Children,
        aspects: &mut Aspects,
    ) -> Checked<Declaration> {
        if let Some(other) = parts
            .optional(Rule::reference)
            .map(|other| self.reference(other))
            .transpose()?
        {
            return Ok(match *other.kind.clone() {
                _ if parts.has(Rule::RENAMES) => Declaration::Renaming(name, other),
                ExpressionKind::Apply(generic, mut actuals) if actuals.len() == 1 => {
                    Declaration::Instance(name, generic, actuals.remove(0).value)
                }
                _ => Declaration::Unsupported(
                    vec![name],
                    "an instance of a generic".to_owned(),
                    other.span,
                ),
            });
        }
        let (part, mut block) = (
            if parts.has(Rule::BODY) {
                Part::Body
            } else {
                Part::Specification
            },
            Block::default(),
        );
        let mut visible = None;
        for list in parts.every(Rule::declarations) {
            block.declarations.extend(self.declarations(list, aspects)?);
            visible.get_or_insert(block.declarations.len());
        }
        block.statements = self.handled(&mut parts)?;
        let separate = parts
            .optional(Rule::SEPARATE)
            .map(|word| self.text.span(&word));
        match (aspects.hidden.or(separate), part) {
            (Some(span), Part::Body) => block = not_given(&block, separate.is_some(), span),
            (Some(span), _) => aspects.refuse("a declaration that is hidden from SPARK", span),
            _ => {}
        }
        if !aspects.contract.pre.is_empty()
            || !aspects.contract.post.is_empty()
            || !aspects.contract.cases.is_empty()
        {
            aspects.refuse("a subprogram's contract on a package", name.span);
        }
        let states = if part == Part::Body {
            Vec::new()
        } else {
            std::mem::take(&mut aspects.states)
        };
        let visible = visible
            .filter(|_| part != Part::Body)
            .unwrap_or(block.declarations.len());
        Ok(Declaration::Package(Package {
            name,
            part,
            block,
            visible,
            states,
            initial_condition: aspects.initial_condition.take(),
        }))
    }
}
