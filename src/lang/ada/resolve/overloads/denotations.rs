//! What direct and expanded names denote, and their readings as values.

use super::{Attribute, Reader, Reading, Sense};
use crate::lang::ada::resolve::classes::Class;
use crate::lang::ada::resolve::errors::{Refusal, describe, unsupported};
use crate::lang::ada::resolve::names::{Declared, Entity, RegionId, RegionKind, View, Wanted};
use crate::lang::ada::syntax::{Expression, ExpressionKind, Name};
use crate::lang::ada::typed::TypeId;
use crate::lang::shared::{Checked, reject, suggesting};
use crate::source::Diagnostic;
use std::rc::Rc;

/// A direct or expanded name, by its last identifier.
pub struct Denotation<'e> {
    pub name: &'e Name,
    /// At least one. If there are several, all are overloadable.
    pub declarations: Vec<Rc<Declared>>,
    /// What the identifiers before the last denote.
    pub prefixes: Vec<(&'e Name, Rc<Declared>)>,
}

impl Denotation<'_> {
    pub fn first(&self) -> &Rc<Declared> {
        &self.declarations[0]
    }
}

impl Reader<'_> {
    /// None if the expression is no direct or expanded name.
    pub fn denote<'e>(
        &self,
        expression: &'e Expression,
        wanted: Wanted,
    ) -> Checked<Option<Denotation<'e>>> {
        let (name, declarations, prefixes) = match &*expression.kind {
            ExpressionKind::Name(name) => (name, self.direct(name, wanted)?, Vec::new()),
            ExpressionKind::Selected(prefix, name) => {
                let Some(mut outer) = self.denote(prefix, Wanted::Code)? else {
                    return Ok(None);
                };
                let mut owners = outer.declarations.iter();
                let Some((owner, region)) = owners.find_map(|it| Some((it, self.region_of(it)?)))
                else {
                    return Ok(None);
                };
                outer.prefixes.push((outer.name, owner.clone()));
                (name, self.member(region, name, wanted)?, outer.prefixes)
            }
            _ => return Ok(None),
        };
        if declarations.len() > 1 && declarations.iter().any(|it| !it.is_overloadable) {
            let message = format!("several packages in `use` declare `{}`", name.text);
            return reject("name", expression.span, message);
        }
        match &declarations[0].entity {
            Entity::Refused(why) => Err(why.clone()),
            Entity::Outside(kind, _) => {
                unsupported(&format!("the {kind} `{}`", name.text), name.span)
            }
            _ => Ok(Some(Denotation {
                name,
                declarations,
                prefixes,
            })),
        }
    }

    fn direct(&self, name: &Name, wanted: Wanted) -> Checked<Vec<Rc<Declared>>> {
        let (regions, view) = (&self.model.regions, self.site.view);
        if name.is_operator() {
            return unsupported("an operator that is called by its name", name.span);
        }
        let found = regions.find(view, &name.key(), wanted);
        let Some(first) = found.first() else {
            return Err(match regions.unreadable_use(view) {
                Some(why) => why.clone(),
                None => self.undeclared(name, "", regions.names_in_sight(view)),
            });
        };
        if let Entity::Object(_) | Entity::Number(..) = first.entity
            && let Some(why) = regions.doubt(view, first)
        {
            return Err(why.clone());
        }
        if self.is_hidden_late(name, &found, wanted) {
            let what = "in a contract, a name that a later declaration hides";
            return unsupported(what, name.span);
        }
        Ok(found)
    }

    /// Which of the two such a name means depends on when the compiler looks at the contract.
    fn is_hidden_late(&self, name: &Name, found: &[Rc<Declared>], wanted: Wanted) -> bool {
        let Some((from, to)) = self.site.later else {
            return false;
        };
        let then = View {
            horizon: from,
            ..self.site.view
        };
        let mut late = found.iter().filter(|it| (from..to).contains(&it.at.time));
        late.any(|late| {
            let early = self.model.regions.find(then, &name.key(), wanted);
            early
                .iter()
                .any(|early| !early.is_state() && late.is_homograph(early))
        })
    }

    fn member(&self, region: RegionId, name: &Name, wanted: Wanted) -> Checked<Vec<Rc<Declared>>> {
        let regions = &self.model.regions;
        if name.is_operator() {
            return unsupported("an operator that is called by its name", name.span);
        }
        let found = regions.select(self.site.view, region, &name.key(), wanted);
        if found.is_empty() {
            let members = regions.members(region).map(|it| it.name.text.as_str());
            return Err(self.undeclared(name, " there", members));
        }
        Ok(found)
    }

    fn undeclared<'k>(
        &self,
        name: &Name,
        place: &str,
        known: impl Iterator<Item = &'k str>,
    ) -> Refusal {
        let message = format!("`{}` is not declared{place}", name.text);
        let left = &self.model.suggestions_left;
        let wanted = if left.get() > 0 { usize::MAX } else { 0 };
        left.set(left.get().saturating_sub(1));
        let error = Diagnostic::error("name", name.span, message);
        suggesting(error, &name.text, known.take(wanted)).into()
    }

    /// What it stands for as the prefix of an expanded name.
    fn region_of(&self, declared: &Declared) -> Option<RegionId> {
        let regions = &self.model.regions;
        match &declared.entity {
            Entity::Package(region) | Entity::Label(region) => Some(*region),
            Entity::Callable(callable) if !declared.is_inherited => {
                let own = RegionKind::Subprogram(*callable.target.as_ref().ok()?);
                regions
                    .around(self.site.view)
                    .find(|&it| regions.kind(it) == own)
            }
            _ => None,
        }
    }

    /// The subtype that the expression names, if it is a subtype mark. It may be outside the
    /// subset.
    pub fn mark(&self, expression: &Expression) -> Checked<Option<TypeId>> {
        if let Some(base) = self.attribute_use(expression)?
            && base.kind == Attribute::Base
        {
            return Ok(Some(self.types().base(self.scalar_prefix(&base)?)));
        }
        let denoted = self.denote(expression, Wanted::Code)?;
        Ok(denoted.and_then(|it| match it.first().entity {
            Entity::Type(ty) => Some(ty),
            _ => None,
        }))
    }

    pub fn required_mark(&self, expression: &Expression) -> Checked<TypeId> {
        match (self.mark(expression)?, &*expression.kind) {
            (Some(ty), _) => Ok(ty),
            (None, ExpressionKind::Unsupported(what)) => unsupported(what, expression.span),
            (None, ExpressionKind::Access) => unsupported("an access type", expression.span),
            (None, _) => reject("type", expression.span, "expected a type"),
        }
    }

    /// The readings of a direct name, an expanded name or a component.
    pub(super) fn name(&mut self, expression: &Expression) -> Checked<Vec<Reading>> {
        let span = expression.span;
        let denoted = match (self.denote(expression, Wanted::Code)?, &*expression.kind) {
            (Some(denoted), _) => denoted,
            (None, ExpressionKind::Selected(prefix, name)) => return self.component(prefix, name),
            (None, _) => return Ok(Vec::new()),
        };
        let ty = match &denoted.first().entity {
            Entity::Object(object) => match &self.model.facts[object.0].refusal {
                Some(why) => return Err(why.clone()),
                None => self.model.tree[*object].ty,
            },
            Entity::Number(ty, _) => *ty,
            Entity::Literal(..) | Entity::Callable(_) => return self.calls(&denoted, &[], span),
            Entity::Type(ty) => {
                let name = &self.types()[self.model.views.usable(*ty)?].name;
                let message = format!("expected a value, found the type `{name}`");
                return reject("type", span, message);
            }
            _ => {
                return reject(
                    "type",
                    span,
                    format!("`{}` is not a value", denoted.name.text),
                );
            }
        };
        let sense = Sense::Declared(denoted.first().clone());
        Ok(vec![Reading { ty, sense }])
    }

    fn component(&mut self, prefix: &Expression, name: &Name) -> Checked<Vec<Reading>> {
        let records = self.candidates(&[prefix])?;
        let select = |&record: &TypeId| {
            let ty = self.types().fields(record)[self.field(record, name)?].ty;
            let sense = Sense::Part(record);
            Some(Reading { ty, sense })
        };
        let readings: Vec<_> = records.iter().filter_map(select).collect();
        match records.first() {
            Some(&record) if readings.is_empty() => Err(self.no_component(record, name)),
            _ => Ok(readings),
        }
    }

    /// The place of a component that is visible here.
    pub fn field(&self, record: TypeId, name: &Name) -> Option<usize> {
        let fields = self.types().fields(record).iter();
        let mut visible = fields.take(match self.class(record) {
            Class::Record => usize::MAX,
            _ => 0,
        });
        visible.position(|field| name.is(&field.name))
    }

    pub fn no_component(&self, record: TypeId, name: &Name) -> Refusal {
        let message = format!(
            "{} has no component `{}`",
            describe(self.types(), record),
            name.text
        );
        let known = self
            .types()
            .fields(record)
            .iter()
            .map(|it| it.name.as_str());
        suggesting(
            Diagnostic::error("name", name.span, message),
            &name.text,
            known,
        )
        .into()
    }
}
