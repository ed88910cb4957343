//! Fills the `{holes}` of one line of a template.

use super::{Instance, Writer, weighted};
use crate::spark::gnat::rules::Rule;
use crate::spark::gnat::scope::Scope;
use crate::spark::gnat::types::{Id, Shape, Type};

/// The sorts that Rust writes and that nest nothing.
const LEAVES: [&str; 8] = [
    "object", "writable", "literal", "mark", "first", "second", "last", "+",
];

/// The sorts of scalar operands, which need not be static.
const OPERANDS: [&str; 5] = ["fit", "value", "typed", "bound", "subscript"];

/// The sorts that are not expressions, and so take no brackets.
const BARE: [&str; 3] = ["range", "slice", "contract"];

pub fn is_leaf(rule: &Rule) -> bool {
    let mut holes = rule.template.split('{').skip(1);
    holes.all(|hole| LEAVES.iter().any(|sort| hole.starts_with(sort)))
}

pub fn has_statements(rule: &Rule) -> bool {
    let mut lines = rule.template.lines();
    lines.any(|line| of_statements(line.trim_start()).is_some())
}

/// The sort of a line that is only a hole with no subtype, such as `{statement}`.
pub fn of_statements(line: &str) -> Option<&str> {
    let sort = line.strip_prefix('{')?.strip_suffix('}')?;
    let is_sort = |letter: char| letter.is_ascii_lowercase() || letter == '_';
    sort.chars().all(is_sort).then_some(sort)
}

impl Writer<'_> {
    pub(super) fn fill(&mut self, line: &str, instance: &mut Instance) -> Option<String> {
        let (mut text, mut rest, mut fallible) = (String::new(), line, 0);
        while let Some((before, after)) = rest.split_once('{') {
            let (hole, after) = after.split_once('}').unwrap();
            text += before;
            rest = after;
            if let Some(directive) = hole.strip_prefix('+') {
                // A variable that is passed is checked against the parameter's subtype.
                fallible += usize::from(directive == "lend");
                self.direct(directive, instance)?;
                continue;
            }
            let (label, hole) = hole.split_once('=').unwrap_or(("", hole));
            let (sort, path) = hole.split_once(' ').unwrap_or(("value", hole));
            let inner = match instance.texts.get(hole) {
                Some(again) => again.clone(),
                None => {
                    let subtype = self.path(path, instance)?;
                    let inner = self.hole(sort, subtype, instance)?;
                    self.veiled(inner, sort, subtype, rest)
                }
            };
            // A plain name cannot fail, unless it is a value that may be checked against a subtype.
            let is_plain =
                !inner.contains([' ', '(']) && (sort == "typed" || !OPERANDS.contains(&sort));
            fallible += usize::from(!is_plain);
            match BARE.contains(&sort) {
                true => text += &inner,
                false => text += &bracket(&text, &inner, rest),
            }
            instance.texts.insert(label.to_owned(), inner);
        }
        if fallible > 1 {
            self.written.unordered.push(self.step);
        }
        Some(text + rest)
    }

    /// In an opaque trial, an operand passes through a function that gives it back unchanged.
    fn veiled(&self, operand: String, sort: &str, id: Id, after: &str) -> String {
        let base = &self.types[self.types[id].base].name;
        // What is renamed or looped over must not become a copy.
        let is_prefix = match sort {
            "name" | "prefix" => after.starts_with([' ', '\'']) && !after.starts_with(" loop"),
            _ => sort == "variable" && after.starts_with('\''),
        };
        if !self.is_opaque {
            operand
        } else if self.types.is(id, "discrete") && OPERANDS.contains(&sort) {
            format!("Harness.Same ({base}'Base'({operand}))")
        } else if self.types.is(id, "open") && is_prefix {
            format!("Harness.Same ({base}'({operand}))")
        } else {
            operand
        }
    }

    fn hole(&mut self, sort: &str, id: Id, instance: &mut Instance) -> Option<String> {
        // Departure: GNAT miscompiles a conditional with a `Big_Integer` in it, in an aggregate.
        if self.types.is(id, "big") && self.scope.has("conditional") {
            return None;
        }
        let ends = self.types[id].ends.first().copied();
        let index = self.types.indices(id).first().copied().unwrap_or(id);
        match sort {
            "mark" => Some(self.types[id].name.clone()),
            "first" => Some(self.types.literal(index, ends?.0)),
            "second" => {
                let second = Some(ends?.0 + 1).filter(|second| *second <= ends.unwrap().1);
                Some(self.types.literal(index, second?))
            }
            "last" => Some(self.types.literal(index, ends?.1)),
            "object" => self.object(id, false, instance),
            "writable" => self.object(id, true, instance),
            "literal" => self.literal(id, instance),
            "positional" | "named" => self.aggregate(id, 0, sort == "named", "fit", instance),
            _ => {
                // Most operands are shallow, so that one may be deep.
                let is_cut = instance.random.u8(..4) == 0 && sort != "claim";
                let depth = instance.depth * u32::from(!is_cut);
                let lines = self.write(sort, Some(id), depth, instance.random.u64(..))?;
                Some(lines.into_iter().map(|line| line.text).collect())
            }
        }
    }

    fn object(&mut self, id: Id, to_write: bool, instance: &mut Instance) -> Option<String> {
        let objects = self.scope.objects.iter();
        let objects = objects.filter(|object| object.is_writable || !to_write);
        let choices = objects.map(|object| (object, Scope::fitness(object, id, &self.types)));
        let choices = Vec::from_iter(choices);
        // If only arrays of other lengths are at hand, another rule mostly does better.
        let is_apt = choices.iter().any(|(_, fitness)| *fitness > 6);
        if !is_apt && self.types.is(id, "array") && instance.random.u8(..8) > 0 {
            return None;
        }
        let object = choices[weighted(&choices, &mut instance.random)?].0;
        if to_write {
            self.root.clone_from(&object.root);
        }
        Some(object.name.clone())
    }

    fn literal(&mut self, id: Id, instance: &mut Instance) -> Option<String> {
        let (is_string, ends) = (self.types.is(id, "string"), self.types[id].ends.first());
        let random = &mut instance.random;
        match self.types[id].shape {
            Shape::Big => Some(format!("To_Big_Integer ({})", random.u8(..9))),
            Shape::Private => Some(format!("Wrap ({})", random.u8(..9))),
            // Departure: GNAT loses the bounds of a static string, unless they start at 1.
            Shape::Array { .. } if is_string && ends.is_some_and(|(low, _)| *low != 1) => {
                self.aggregate(id, 0, random.bool(), "object", instance)
            }
            Shape::Array { .. } if is_string => {
                let length = ends.map_or(random.i128(0..4), |(low, high)| high - low + 1);
                let letters: String = (0..length).map(|_| random.char('a'..='f')).collect();
                Some(format!("\"{letters}\""))
            }
            Shape::Array { .. } | Shape::Record(_) => {
                self.aggregate(id, 0, instance.random.bool(), "literal", instance)
            }
            _ => {
                let position = self.types.draw(id, random.u8(..5) == 0, random);
                Some(self.types.literal(id, position))
            }
        }
    }

    /// An aggregate that gives each component, from this dimension on, by a hole of the sort.
    fn aggregate(
        &mut self,
        id: Id,
        dimension: usize,
        is_named: bool,
        sort: &str,
        instance: &mut Instance,
    ) -> Option<String> {
        let mut items = Vec::new();
        match self.types[id].shape.clone() {
            Shape::Record(fields) => {
                for field in fields {
                    let of = self.types.follow(field, "type", &mut instance.random)?;
                    items.push((
                        self.types[field].name.clone(),
                        self.hole(sort, of, instance)?,
                    ));
                }
            }
            Shape::Array { indices, element } => {
                let index = indices[dimension];
                let first = self.types[index].ends[0].0;
                let (low, high) = match self.types[id].ends.get(dimension) {
                    Some(&ends) => ends,
                    None if indices.len() > 1 => (first, first + 1),
                    None => (first + 1, first + instance.random.i128(1..4)),
                };
                for position in low..=high {
                    let item = match dimension + 1 < indices.len() {
                        true => self.aggregate(id, dimension + 1, is_named, sort, instance)?,
                        false => self.hole(sort, element, instance)?,
                    };
                    items.push((self.types.literal(index, position), item));
                }
                if items.is_empty() {
                    let [low, high] = [low, high].map(|end| self.types.literal(index, end));
                    items.push((format!("{low} .. {high}"), self.literal(element, instance)?));
                }
            }
            _ => return None,
        }
        if sort != "literal" {
            self.written.unordered.push(self.step);
        }
        let is_named = is_named || items.len() == 1;
        if is_named {
            instance.random.shuffle(&mut items);
        }
        let item = |(choice, value)| match is_named {
            true => format!("{choice} => {value}"),
            false => value,
        };
        let items = Vec::from_iter(items.into_iter().map(item));
        Some(format!("({})", items.join(", ")))
    }

    fn direct(&mut self, directive: &str, instance: &mut Instance) -> Option<()> {
        match Vec::from_iter(directive.split(' '))[..] {
            [kind @ ("constant" | "variable" | "alias"), name, path] => {
                let subtype = self.path(path, instance)?;
                let object = self.scope.declare(name, subtype, kind != "constant");
                if kind == "alias" {
                    object.root.clone_from(&self.root);
                }
            }
            ["subtype", name, path] => {
                let parent = self.path(path, instance)?;
                let mut tags = self.types[parent].tags.clone();
                tags.retain(|tag| *tag != "static");
                tags.extend(["constrained", "local"]);
                let id = self.types.add(Type {
                    name: name.to_owned(),
                    tags,
                    ..self.types[parent].clone()
                });
                self.scope.subtypes.push(id);
                instance.types.insert(name.chars().next()?, id);
            }
            ["forget"] => drop(self.scope.objects.pop()),
            ["outermost"] => self.scope.objects.retain(|object| object.is_outermost),
            ["closed"] => self.scope.objects.clear(),
            ["function"] => self.scope.enter_function(),
            ["lend"] => self.scope.lend(&self.root),
            ["remember", attribute] => self.scope.remember(attribute),
            ["in", flag] => self.scope.flags.push(flag.to_owned()),
            ["unordered"] => self.written.unordered.push(self.step),
            _ => panic!("there is no directive `{directive}`"),
        }
        Some(())
    }
}

/// An expression with the brackets that it needs between these two texts.
fn bracket(before: &str, inner: &str, after: &str) -> String {
    let mut level = 0;
    let is_outside = |letter: &char| {
        level += i32::from(*letter == '(') - i32::from(*letter == ')');
        level == 0
    };
    // Each bracketed part leaves only its closing bracket.
    let outline: String = inner.chars().filter(is_outside).collect();
    let is_operation = outline.starts_with(['-', '+']) || outline.replace(" )", "").contains(' ');
    let opens = |marks: &[&str]| marks.iter().any(|mark| before.ends_with(mark));
    let is_whole = before.is_empty() && after.is_empty();
    let is_item =
        opens(&["(", ", ", "=> ", ":= ", "return "]) && after.starts_with([')', ',', ';']);
    let is_conditional = ["(if ", "(case ", "(for a", "(for s"].map(|word| inner.starts_with(word));
    let shares = opens(&["'("]) || opens(&["("]) && is_conditional.contains(&true);
    if outline == ")" && shares && after.starts_with(')') {
        inner[1..inner.len() - 1].to_owned()
    } else if is_operation && !is_whole && !is_item {
        format!("({inner})")
    } else {
        inner.to_owned()
    }
}
