//! Abstract states, and the names in contracts about data flow.

use super::Walk;
use crate::lang::ada::resolve::errors::refusal;
use crate::lang::ada::resolve::names::{Entity, Wanted};
use crate::lang::ada::syntax::{self, Expression, Name, Refinement};
use crate::lang::ada::typed::{Item, PackageId, State, StateId, Visibility};
use crate::lang::shared::{Checked, reject};
use crate::source::Span;

impl Walk<'_> {
    pub(super) fn state(&mut self, state: &syntax::State, package: PackageId) {
        let id = self.attempt(|this| {
            if let Some((what, span)) = &state.refused {
                return Err(refusal(what, *span));
            }
            let id = StateId(this.model.tree.states.len());
            this.model.tree.states.push(State {
                name: state.name.clone(),
                package,
                constituents: Vec::new(),
                is_refined: false,
            });
            this.part_of(Item::State(id), state.part_of.as_ref())
                .map(|()| id)
        });
        self.declare(&state.name, Entity::State(id));
    }

    /// The state of this name that this very package declares.
    fn own_state(&self, name: &Name) -> Option<Checked<StateId>> {
        let key = name.key();
        let mut namesakes = self.model.regions.local(self.region(), &key);
        namesakes.find_map(|it| match &it.entity {
            Entity::State(state) => Some(state.clone()),
            _ => None,
        })
    }

    /// A variable that `--# own` has announced is all there is to that state.
    pub(super) fn announced(&mut self, name: &Name, variable: Item) {
        if let Some(Ok(state)) = self.own_state(name) {
            // Whoever could name the state names a visible variable instead.
            let is_hidden = self.site.home.part != Visibility::Visible;
            self.model.tree[state]
                .constituents
                .extend(is_hidden.then_some(variable));
            self.model.tree[state].is_refined = true;
        }
    }

    pub(super) fn part_of(&mut self, part: Item, whole: Option<&Expression>) -> Checked<()> {
        let Some(whole) = whole else {
            return Ok(());
        };
        match self.item(whole)? {
            Some(Item::State(state)) => self.model.tree[state].constituents.push(part),
            _ => return reject("type", whole.span, "expected an abstract state"),
        }
        Ok(())
    }

    /// If a constituent is outside the subset, the refinement counts as not seen.
    pub(super) fn refinement(&mut self, refinement: &Refinement) {
        let name = &refinement.state;
        let _ = self.attempt(|this| {
            let Some(state) = this.own_state(name).transpose()? else {
                return reject(
                    "name",
                    name.span,
                    format!("`{}` is not an abstract state of this package", name.text),
                );
            };
            let items: Vec<_> = refinement
                .constituents
                .iter()
                .map(|it| this.item(it))
                .collect();
            let state = &mut this.model.tree[state];
            let known: std::collections::HashSet<Item> =
                state.constituents.iter().copied().collect();
            let named = items.iter().flatten().flatten();
            state
                .constituents
                .extend(named.filter(|it| !known.contains(it)));
            state.is_refined = items.iter().all(Result::is_ok);
            items.into_iter().try_for_each(|item| item.map(drop))
        });
    }

    /// What an `Initializes` lists. Nothing that we accept can read what is outside the subset.
    pub(super) fn initialized(&mut self, names: &[Expression]) -> Vec<(Item, Span)> {
        let each = names
            .iter()
            .map(|name| Some((self.attempt(|this| this.item(name)).ok()??, name.span)));
        each.flatten().collect()
    }

    /// None for a named number, which is no object.
    pub(super) fn item(&mut self, name: &Expression) -> Checked<Option<Item>> {
        let declared = self.build(name.span, |it| it.refer(name, None, Wanted::WithStates))?;
        let object = match declared.as_ref().map(|it| &it.entity) {
            Some(Entity::State(state)) => return Ok(Some(Item::State(state.clone()?))),
            Some(Entity::Number(..)) => return Ok(None),
            Some(&Entity::Object(object)) => object,
            _ => return reject("type", name.span, "expected a variable"),
        };
        self.model.views.usable(self.model.tree[object].ty)?;
        let refusal = self.model.facts[object.0].refusal.clone();
        refusal.map_or(Ok(Some(Item::Object(self.model.renamed(object)))), Err)
    }
}
