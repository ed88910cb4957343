//! What aspects, pragmas and annotations say of one declaration, and how that becomes part of it.

use crate::lang::ada::syntax::{
    Block, Body, Contract, Declaration, Expression, ExpressionKind, Layout, Mode, Name, Object,
    Package, Part, Refinement, State, Statement, StatementKind, Subprogram,
};
use crate::source::Span;

/// What is outside the subset, and where.
pub type Refusal = (String, Span);

const HIDDEN: &str = "a declaration that is hidden from SPARK";

#[derive(Default)]
pub struct Said {
    /// The declaration's name, if it is a function.
    pub function: Option<Name>,
    pub contract: Contract,
    pub states: Vec<State>,
    pub refinements: Vec<Refinement>,
    pub initializes: Option<Vec<Expression>>,
    pub initial_condition: Option<Expression>,
    pub elaborate_body: bool,
    pub layout: Layout,
    pub is_ghost: bool,
    pub part_of: Option<Expression>,
    /// Where `SPARK_Mode => Off` stands.
    pub hidden: Option<Span>,
    pub imported: Option<Span>,
    pub exported: Option<Span>,
    /// Where `Linker_Section` stands.
    pub placed: Option<Span>,
    /// Where `Pure_Function` stands.
    pub pure: Option<Span>,
    /// The first thing that is outside the subset.
    pub refused: Option<Refusal>,
}

/// A declaration of which later pragmas may say more.
pub struct Pending {
    pub declaration: Declaration,
    pub said: Said,
    pub span: Span,
}

impl Said {
    pub fn refuse(&mut self, what: &str, span: Span) {
        self.refused.get_or_insert_with(|| (what.to_owned(), span));
    }

    pub fn refuse_if(&mut self, what: &str, span: Option<Span>) {
        span.into_iter().for_each(|span| self.refuse(what, span));
    }

    pub fn inherit(&mut self, refusal: Option<Refusal>) {
        self.refused = self.refused.take().or(refusal);
    }

    /// For what can have no contract, no hidden body and no state.
    pub fn refusal_of_plain(mut self, span: Span) -> Option<Refusal> {
        if !self.contract.is_empty() || self.contract.variant.is_some() || self.speaks_of_package()
        {
            self.refuse("a contract in this place", span);
        }
        self.refuse_if(HIDDEN, self.hidden);
        self.refuse_if("an imported object", self.imported);
        self.refuse_if("`Pure_Function` in this place", self.pure);
        self.refused
    }

    /// Notes the value of an aspect or a clause, if it gives a size.
    pub fn note_size(&mut self, attribute: &Name, value: &Expression) {
        self.layout.is_packed |= attribute.is("component_size");
        if ["size", "object_size", "value_size"]
            .iter()
            .any(|it| attribute.is(it))
        {
            let bits = match &*value.kind {
                ExpressionKind::Number(bits) => bits.try_into().unwrap_or(0),
                _ => 0,
            };
            self.layout.size = Some(self.layout.size.map_or(bits, |other| other.min(bits)));
        }
    }

    fn speaks_of_package(&self) -> bool {
        let has_state = !self.states.is_empty() || !self.refinements.is_empty();
        has_state || self.initializes.is_some() || self.initial_condition.is_some()
    }

    fn object(&mut self, object: &mut Object, is_local: bool) {
        (object.part_of, object.exported) = (self.part_of.take(), self.exported);
        // It is then a constant whose value is never given, so only its use is refused.
        if object.mode == Mode::Constant && object.initial.is_none() {
            self.imported = None;
        }
        // It is static, so recursive calls share it.
        self.refuse_if(
            "an exported local object",
            self.exported.filter(|_| is_local),
        );
        // The section may be read-only, or left out of the initialisation.
        self.refuse_if("an object in a `Linker_Section`", self.placed);
    }

    fn subprogram(mut self, subprogram: &mut Subprogram) -> Option<Refusal> {
        match (self.hidden, &subprogram.body) {
            (_, Body::Absent) if self.imported.is_some() => subprogram.body = Body::Hidden,
            (Some(span), Body::Absent | Body::Renames) => self.refuse(HIDDEN, span),
            (Some(_), Body::Block(_) | Body::Expression(_)) => subprogram.body = Body::Hidden,
            _ => {}
        }
        if self.speaks_of_package() {
            self.refuse("a package's contract on a subprogram", subprogram.name.span);
        }
        // GNAT may reuse the result of an earlier call, so it must read no variable.
        if let Some(span) = self.pure
            && !self.contract.globals.get_or_insert_default().is_empty()
        {
            self.refuse("`Pure_Function` on a function with globals", span);
        }
        self.contract
            .foreign_convention
            .take_if(|_| self.imported.is_some());
        subprogram.contract = self.contract;
        self.refused
    }

    fn package(mut self, package: &mut Package) -> Option<Refusal> {
        let Contract {
            pre, post, cases, ..
        } = &self.contract;
        if !pre.is_empty() || !post.is_empty() || !cases.is_empty() {
            self.refuse("a subprogram's contract on a package", package.name.span);
        }
        let is_separate = package.hidden.is_some();
        match (package.part, self.hidden.or(package.hidden)) {
            (Part::Specification, hidden) => {
                self.refuse_if(HIDDEN, hidden);
                package.states = self.states;
            }
            (Part::Body, Some(span)) => {
                package.block = stand_in(&package.block, is_separate, span);
                (package.visible, package.hidden) = (package.block.declarations.len(), Some(span));
            }
            (Part::Body, None) => package.refinements = self.refinements,
        }
        package.initializes = self.initializes;
        package.initial_condition = self.initial_condition;
        package.elaborate_body = self.elaborate_body;
        self.refused
    }
}

impl Pending {
    /// `is_local` is whether it stands in a subprogram or a block.
    pub fn finish(self, is_local: bool) -> Declaration {
        let Pending {
            mut declaration,
            mut said,
            span,
        } = self;
        let refusal = match &mut declaration {
            Declaration::Subprogram(subprogram) => said.subprogram(subprogram),
            Declaration::Package(package) => said.package(package),
            Declaration::Object(object) => {
                said.object(object, is_local);
                said.refusal_of_plain(span)
            }
            Declaration::Type(ty) => {
                ty.layout = said.layout;
                said.refusal_of_plain(span)
            }
            Declaration::Subtype(_, _, layout) => {
                *layout = said.layout;
                said.refusal_of_plain(span)
            }
            _ => said.refusal_of_plain(span),
        };
        match refusal {
            Some((what, span)) => Declaration::Refused(what, span, Box::new(declaration)),
            None => declaration,
        }
    }
}

/// For a package body that is not given. If its elaboration may do anything, that is a call of a
/// procedure with no body.
fn stand_in(body: &Block, is_separate: bool, span: Span) -> Block {
    let is_inert = |declaration: &Declaration| {
        matches!(
            declaration,
            Declaration::Subprogram(_) | Declaration::Use(_)
        )
    };
    if !is_separate && body.statements.is_empty() && body.declarations.iter().all(is_inert) {
        return Block::default();
    }
    let name = Name {
        text: "Package_Body".to_owned(),
        span,
    };
    let kind = StatementKind::Call(Expression::named(name.clone()));
    let unknown = Subprogram {
        name,
        parameters: Vec::new(),
        result: None,
        contract: Contract::default(),
        body: Body::Hidden,
    };
    Block {
        declarations: vec![Declaration::Subprogram(Box::new(unknown))],
        statements: vec![Statement { kind, span }],
    }
}
