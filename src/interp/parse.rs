//! Reading the value of a `--set`.

use super::{Array, Extent, Value, show_scalar};
use crate::ir::{Literals, Scalar, Type};
use num_bigint::BigInt;

/// A value as it was written, before it meets its type.
#[derive(Debug)]
pub enum Written {
    Word(String),
    /// `(1, 2)`, or `(3 => 1, others => 0)`.
    Aggregate {
        parts: Vec<(Option<String>, Written)>,
        others: Option<Box<Written>>,
    },
}

impl Written {
    pub fn parse(text: &str) -> Result<Written, String> {
        let mut reader = Reader { rest: text };
        let written = reader.value(0)?;
        if reader.rest.trim().is_empty() {
            Ok(written)
        } else {
            Err(format!("`{}` is left over", reader.rest.trim()))
        }
    }

    /// How many parts each dimension lists.
    pub fn lengths(&self) -> Vec<usize> {
        let parts = std::iter::successors(self.parts(), |parts| parts.first()?.1.parts());
        parts.map(<[_]>::len).collect()
    }

    fn parts(&self) -> Option<&[(Option<String>, Written)]> {
        match self {
            Written::Word(_) => None,
            Written::Aggregate { parts, .. } => Some(parts),
        }
    }

    pub fn value(&self, ty: &Type, extents: &[Extent]) -> Result<Value, String> {
        let mut value = match self.last_word(ty.rank()) {
            Some(word) if ty.rank() > 0 => Value::Array(Array::filled(cell(&ty.cell, word)?)),
            _ => Value::blank(ty),
        };
        let others = self.last_word(ty.rank()).filter(|_| ty.rank() > 0);
        Filler {
            ty,
            extents,
            others,
            value: &mut value,
            room: MOST_CELLS,
        }
        .fill(self, Vec::new())?;
        Ok(value)
    }

    /// The word that `depth` levels of `others` lead to.
    fn last_word(&self, depth: usize) -> Option<&str> {
        match (self, depth) {
            (Written::Word(word), 0) => Some(word),
            (Written::Aggregate { others, .. }, 1..) => others.as_ref()?.last_word(depth - 1),
            _ => None,
        }
    }

    fn is_only_others(&self) -> bool {
        match self {
            Written::Word(_) => true,
            Written::Aggregate { parts, others } => {
                parts.is_empty() && others.as_ref().is_some_and(|inner| inner.is_only_others())
            }
        }
    }
}

const MOST_CELLS: usize = 1 << 20;
const DEEPEST: usize = 64;

struct Filler<'a> {
    ty: &'a Type,
    extents: &'a [Extent],
    /// What every cell holds already.
    others: Option<&'a str>,
    value: &'a mut Value,
    room: usize,
}

impl Filler<'_> {
    fn fill(&mut self, written: &Written, prefix: Vec<BigInt>) -> Result<(), String> {
        self.room = self.room.checked_sub(1).ok_or(format!(
            "more than {MOST_CELLS} cells differ from the others"
        ))?;
        let (parts, others, extent) = match (written, self.extents.get(prefix.len())) {
            (Written::Word(word), None) => {
                return cell(&self.ty.cell, word).map(|cell| self.value.store(prefix, cell));
            }
            (Written::Word(word), Some(_)) => {
                return Err(format!(
                    "expected an array such as `(1, 2, 3)`, and not `{word}`"
                ));
            }
            (Written::Aggregate { .. }, None) => {
                return Err("expected a single value, and not an array".to_owned());
            }
            (Written::Aggregate { parts, others }, Some(extent)) => (parts, others, extent),
        };
        let at = |index| prefix.iter().cloned().chain([index]).collect();
        let count = BigInt::from(parts.len());
        let is_empty = parts.is_empty() && Extent::volume(self.extents) == 0;
        if count > extent.len() || (count < extent.len() && others.is_none() && !is_empty) {
            return Err(format!(
                "expected {} elements, and found {count}",
                extent.len()
            ));
        }
        let mut given = std::collections::BTreeSet::new();
        for ((name, part), next) in parts.iter().zip(extent.indices()) {
            let index = name.as_ref().map_or(Ok(next), |name| {
                number(&self.ty.dimensions[prefix.len()].literals, name)
            })?;
            if !extent.contains(&index) || !given.insert(index.clone()) {
                return Err(format!(
                    "the index {index} is outside the array, or given twice"
                ));
            }
            self.fill(part, at(index))?;
        }
        let depth = self.extents.len() - prefix.len() - 1;
        match others {
            Some(rest)
                if !(rest.is_only_others()
                    && self.others.is_some()
                    && rest.last_word(depth) == self.others) =>
            {
                extent
                    .indices()
                    .filter(|index| !given.contains(index))
                    .try_for_each(|index| self.fill(rest, at(index)))
            }
            _ => Ok(()),
        }
    }
}

fn cell(scalar: &Scalar, word: &str) -> Result<BigInt, String> {
    let value = number(&scalar.literals, word)?;
    if scalar.range.contains(&value) {
        return Ok(value);
    }
    let limit = |limit: &Option<BigInt>| {
        limit
            .as_ref()
            .map_or_else(String::new, |n| show_scalar(&scalar.literals, n))
    };
    let range = format!(
        "{} .. {}",
        limit(&scalar.range.low),
        limit(&scalar.range.high)
    );
    Err(format!("{word} lies outside the range {}", range.trim()))
}

fn number(literals: &Literals, word: &str) -> Result<BigInt, String> {
    match literals {
        // As a counterexample shows a machine word.
        Literals::Numbers if word.starts_with("16#") => word[3..]
            .strip_suffix('#')
            .and_then(|digits| BigInt::parse_bytes(digits.as_bytes(), 16))
            .ok_or_else(|| format!("`{word}` is not an integer")),
        Literals::Numbers => word
            .replace('−', "-")
            .parse()
            .map_err(|_| format!("`{word}` is not an integer")),
        Literals::Partial(_) if word == "?" => Ok(BigInt::from(-1)),
        Literals::Partial(most) => {
            let value = word
                .parse()
                .ok()
                .filter(|value| (&BigInt::ZERO..=most).contains(&value));
            value.ok_or_else(|| {
                format!("`{word}` is neither `?` nor a number in the range 0 .. {most}")
            })
        }
        Literals::Enumeration(names) => {
            let place = names.iter().position(|name| name == word);
            let place = place.or_else(|| {
                names
                    .iter()
                    .position(|name| name.to_lowercase() == word.to_lowercase())
            });
            place
                .map(BigInt::from)
                .ok_or_else(|| format!("`{word}` is none of {}", names.join(", ")))
        }
        Literals::Characters => {
            let code = match word.chars().collect::<Vec<_>>()[..] {
                ['\'', character, '\''] => Some(u32::from(character)),
                _ => word
                    .to_lowercase()
                    .replace(' ', "")
                    .strip_prefix("character'val(")
                    .and_then(|rest| rest.strip_suffix(')')?.parse().ok()),
            };
            code.map(BigInt::from).ok_or_else(|| {
                format!("`{word}` is not a character such as 'c'; mind the shell's own quotes")
            })
        }
    }
}

struct Reader<'a> {
    rest: &'a str,
}

impl Reader<'_> {
    fn value(&mut self, depth: usize) -> Result<Written, String> {
        if depth > DEEPEST {
            return Err("the parentheses nest too deep".to_owned());
        }
        if self.skip("\"") {
            let (text, rest) = self
                .rest
                .split_once('"')
                .ok_or("the string is not closed")?;
            self.rest = rest;
            let parts = text
                .chars()
                .map(|character| (None, Written::Word(format!("'{character}'"))))
                .collect();
            return Ok(Written::Aggregate {
                parts,
                others: None,
            });
        }
        if !self.skip("(") {
            return self.word().map(Written::Word);
        }
        let (mut parts, mut others) = (Vec::new(), None);
        while !self.skip(")") {
            if others.is_some() || (!parts.is_empty() && !self.skip(",")) {
                return Err(format!(
                    "expected {}`)` {}",
                    if others.is_none() { "`,` or " } else { "" },
                    self.here()
                ));
            }
            match (self.value(depth + 1)?, self.skip("=>")) {
                (part, false) => parts.push((None, part)),
                (Written::Word(name), true) if name.eq_ignore_ascii_case("others") => {
                    others = Some(Box::new(self.value(depth + 1)?))
                }
                (Written::Word(name), true) => parts.push((Some(name), self.value(depth + 1)?)),
                (_, true) => return Err("expected an index before `=>`".to_owned()),
            }
        }
        Ok(Written::Aggregate { parts, others })
    }

    fn word(&mut self) -> Result<String, String> {
        let length = match self.rest.chars().take(3).collect::<Vec<_>>()[..] {
            ['\'', character, '\''] => character.len_utf8() + 2,
            _ if self
                .rest
                .get(..13)
                .is_some_and(|start| start.eq_ignore_ascii_case("character'val")) =>
            {
                self.rest.find(')').map_or(self.rest.len(), |at| at + 1)
            }
            _ => self
                .rest
                .find(|c: char| c.is_whitespace() || "(),=".contains(c))
                .unwrap_or(self.rest.len()),
        };
        if length == 0 {
            return Err(format!("expected a value {}", self.here()));
        }
        let (word, rest) = self.rest.split_at(length);
        self.rest = rest;
        Ok(word.to_owned())
    }

    fn skip(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest
            .strip_prefix(token)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn here(&self) -> String {
        if self.rest.is_empty() {
            "at the end".to_owned()
        } else {
            format!("at `{}`", self.rest.chars().take(20).collect::<String>())
        }
    }
}
