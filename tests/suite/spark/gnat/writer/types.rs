//! Gives a subtype to each letter of a rule, so that the rule's conditions hold.

use super::{Instance, Writer, weighted};
use crate::spark::gnat::rules::Rule;
use crate::spark::gnat::types::Id;

impl Writer<'_> {
    /// A letter is drawn at the first condition that starts with it, from the subtypes that meet
    /// all the conditions that start with it.
    pub(super) fn bind(&mut self, rule: &Rule, instance: &mut Instance) -> Option<()> {
        for condition in &rule.conditions {
            let letter = condition.chars().next().unwrap();
            if letter == '?' || instance.types.contains_key(&letter) {
                self.holds(condition, instance).then_some(())?;
                continue;
            }
            let own = || rule.conditions.iter().filter(|c| c.starts_with(letter));
            let wants_field = own().any(|condition| condition.ends_with(":field"));
            let mut choices = Vec::new();
            for id in (0..self.world.types.0.len()).chain(self.scope.subtypes.clone()) {
                instance.types.insert(letter, id);
                if self.types.is(id, "field") == wants_field
                    && own().all(|condition| self.holds(condition, instance))
                {
                    choices.push((id, self.favour(id)));
                }
            }
            let chosen = weighted(&choices, &mut instance.random)?;
            instance.types.insert(letter, choices[chosen].0);
        }
        Some(())
    }

    fn favour(&self, id: Id) -> u32 {
        let locals = self.scope.objects.iter().rev();
        let mut locals = locals.take_while(|object| !object.is_outermost);
        if self.scope.subtypes.contains(&id) {
            60
        } else if locals.any(|object| object.subtype == id && !object.name.contains('\'')) {
            40
        } else if self.favourites.contains(&self.types[id].root) {
            8
        } else {
            1
        }
    }

    fn holds(&mut self, condition: &str, instance: &mut Instance) -> bool {
        if condition.contains('!') {
            return !self.holds(&condition.replace('!', ""), instance);
        }
        if let Some(flag) = condition.strip_prefix('?') {
            return self.scope.has(flag);
        }
        let Some(place) = condition.find([':', '~', '=', '>']) else {
            return true;
        };
        let (operator, right) = condition[place..].split_at(1);
        let Some(left) = self.path(&condition[..place], instance) else {
            return false;
        };
        if operator == ":" {
            return right.split('/').any(|class| self.types.is(left, class));
        }
        let Some(right) = self.path(right, instance) else {
            return false;
        };
        let (one, other) = (&self.types[left], &self.types[right]);
        let mut ends = one.ends.iter().zip(&other.ends);
        match operator {
            "=" => left == right,
            "~" => one.base == other.base,
            _ => one.base == other.base && ends.all(|(a, b)| a.0 <= b.0 && b.1 <= a.1),
        }
    }

    /// The subtype of a path such as `T`, `A.element` or `Boolean`.
    pub(super) fn path(&mut self, path: &str, instance: &mut Instance) -> Option<Id> {
        let mut steps = path.split('.');
        let start = match steps.next()? {
            letter if letter.len() == 1 => instance.types[&letter.chars().next()?],
            name => self.world.id(name),
        };
        steps.try_fold(start, |id, step| {
            self.types.follow(id, step, &mut instance.random)
        })
    }
}
