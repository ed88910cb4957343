//! Reads the cross-references in one of GNAT's ALI files.
//!
//! ```text
//! D base.ads 20240101120000 64bb9309 base%s    the first file, and its unit
//! D main.adb 20240101120000 dfcede4a main%b
//! X 1 base.ads                                 what the first file declares:
//! 3V14*"+"{2I9} 2|8s31 21s15                   at 3:14, with calls in the second file
//! . 26s25                                      and one more
//! ```

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entity<'a> {
    pub name: &'a str,
    pub place: Place<'a>,
    /// In lower case, as in `ada.numerics`.
    pub unit: &'a str,
}

/// The kinds of reference that stand for a use in the text: a read, a write, a call, a dispatching
/// call, and a `with`. The others mark completions, ends, parameters and what is implicit.
const USES: [char; 5] = ['r', 'm', 's', 'R', 'w'];

/// Those that mark the name in a body or a full view.
const COMPLETIONS: [char; 2] = ['b', 'c'];

#[derive(Debug, PartialEq, Eq)]
pub struct Reference<'a> {
    pub at: Place<'a>,
    pub entity: Entity<'a>,
    pub is_completion: bool,
}

/// The uses and the completions. There is no answer if the file has no cross-references at all.
pub fn uses(ali: &str) -> Option<Vec<Reference<'_>>> {
    let files: Vec<(&str, &str)> = ali.lines().filter_map(dependency).collect();
    let numbered = |number: &str| files.get(number.parse::<usize>().ok()?.checked_sub(1)?);
    let (mut uses, mut section, mut current) = (Vec::new(), None, None);
    for line in ali.lines() {
        if let Some(header) = line.strip_prefix("X ") {
            (section, current) = (Some(numbered(header.split(' ').next()?)?), None);
        }
        let Some(&(home, unit)) = section else {
            continue;
        };
        if line.starts_with(|first: char| first.is_ascii_digit()) {
            current = Some((entity(line, home, unit)?, home));
        } else if !line.starts_with('.') {
            continue;
        }
        let (entity, file) = current.as_mut()?;
        for word in line
            .split(' ')
            .skip(1)
            .filter(|word| word.starts_with(|first: char| first.is_ascii_digit()))
        {
            let mut word = word.split('[').next()?;
            if let Some((number, rest)) = word.split_once('|') {
                (*file, word) = (numbered(number)?.0, rest);
            }
            if let Some((at, kind, _)) = position(word, file)
                && let is_completion = COMPLETIONS.contains(&kind)
                && (is_completion || USES.contains(&kind))
            {
                uses.push(Reference {
                    at,
                    entity: *entity,
                    is_completion,
                });
            }
        }
    }
    section.map(|_| uses)
}

/// The file and the unit of a `D` line.
fn dependency(line: &str) -> Option<(&str, &str)> {
    let mut words = line.strip_prefix("D ")?.split_whitespace();
    let (file, unit) = (words.next()?, words.nth(2).unwrap_or_default());
    Some((file, unit.split('%').next()?))
}

/// Reads `3V14`, and gives what follows it too.
fn position<'a>(text: &'a str, file: &'a str) -> Option<(Place<'a>, char, &'a str)> {
    let number = |text: &'a str| {
        let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        Some((digits.parse().ok()?, rest))
    };
    let (line, rest) = number(text)?;
    let kind = rest.chars().next()?;
    let (column, rest) = number(&rest[kind.len_utf8()..])?;
    Some((Place { file, line, column }, kind, rest))
}

fn entity<'a>(line: &'a str, file: &'a str, unit: &'a str) -> Option<Entity<'a>> {
    let (place, _, rest) = position(line, file)?;
    // One character says whether it is declared at the library level.
    let rest = rest.get(1..)?;
    let length = match rest.strip_prefix('"') {
        Some(symbol) => symbol.find('"')? + 2,
        None => rest
            .find([' ', '=', '[', '{', '<', '('])
            .unwrap_or(rest.len()),
    };
    Some(Entity {
        name: &rest[..length],
        place,
        unit,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn uses_are_told_from_other_references() {
        let ali = "D a.ads 1 2 a%s\nD b.adb 1 2 b%b\nX 1 a.ads\n\
            3V14*\"<=\"{boolean} 3>18 4r2 2|8s31[1|13] 9b<c,le>4\n. 26s25\n5i4 Ren=2:1{2I9} 6m7\n";
        let read: Vec<_> = uses(ali)
            .unwrap()
            .iter()
            .map(|Reference { at, entity, .. }| {
                let declared = entity.place.line;
                (at.file, at.line, at.column, entity.name, declared)
            })
            .collect();
        let symbol = "\"<=\"";
        assert_eq!(
            read,
            [
                ("a.ads", 4, 2, symbol, 3),
                ("b.adb", 8, 31, symbol, 3),
                ("b.adb", 26, 25, symbol, 3),
                ("a.ads", 6, 7, "Ren", 5)
            ]
        );
    }

    #[test]
    fn a_file_without_cross_references_is_no_answer() {
        assert_eq!(uses("D a.ads 1 2 a%s\n"), None);
        assert_eq!(uses("X 7 a.ads\n"), None);
    }
}
