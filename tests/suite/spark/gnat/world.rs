//! The packages of types that a batch of trials shares. Ranges, moduli and bounds vary by seed.
//!
//! Their functions cannot fail, so each failure lies in a trial.

use super::types::{Ends, Id, Shape, Type, Types};
use fastrand::Rng;
use std::collections::BTreeSet;

pub const PACKAGES: [&str; 3] = ["Base", "Derived", "Hidden"];

/// The predefined packages, each with a part of the names that need it.
const PREDEFINED: [(&str, &str); 2] = [
    ("Interfaces", "Unsigned_"),
    ("Ada.Numerics.Big_Numbers.Big_Integers", "Big_"),
];

const INTEGER: Ends = (i32::MIN as i128, i32::MAX as i128);

#[derive(Default)]
pub struct World {
    pub types: Types,
    /// The lines of each of [`PACKAGES`]. The second word of a line is the name that it declares.
    declarations: [Vec<String>; 3],
    /// The package that is being written.
    package: usize,
}

impl World {
    pub fn new(random: &mut Rng) -> World {
        let mut world = World::default();
        world.predefined();
        world.scalars(random);
        world.composites(random);
        world.overloads();
        world.package = 1;
        world.derived(random);
        world.package = 2;
        world.hidden();
        world
    }

    fn predefined(&mut self) {
        self.first("Boolean", Shape::Enumeration(&["False", "True"]), &[(0, 1)]);
        self.tag("boolean");
        self.first("Character", Shape::Character, &[(0, 255)]);
        self.first("Integer", Shape::Signed, &[INTEGER]);
        self.narrowed("Natural", "Integer", &[(0, INTEGER.1)]);
        self.narrowed("Positive", "Integer", &[(1, INTEGER.1)]);
        self.first("Big_Integer", Shape::Big, &[]);
        self.narrowed("Big_Natural", "Big_Integer", &[]);
    }

    fn scalars(&mut self, random: &mut Rng) {
        let low = pick(random, &[-2, 0, 1, 1]);
        self.subtype("Index", "Integer", &[(low, low + 5)]);
        self.subtype("Position", "Integer", &[(1, 6)]);
        self.subtype("Small", "Integer", &[(-9, 9)]);
        let low = pick(random, &[INTEGER.0, INTEGER.1 - 5, INTEGER.1 - 5]);
        self.subtype("Edge", "Integer", &[(low, low + 5)]);
        let tiny = [(-128, 127), (-100, 100), (0, 200), (-9, 9), (0, 127)];
        let long = (i64::MIN.into(), i64::MAX.into());
        let wide = [long, long, (0, 1 << 40), (-32768, 32767), (-1, 1 << 31)];
        for (name, ranges) in [("Tiny", tiny), ("Wide", wide)] {
            let (low, high) = pick(random, &ranges);
            self.first(name, Shape::Signed, &[(low, high)]);
            self.declare(format!("type {name} is range {low} .. {high};"));
        }
        self.subtype("Step", "Tiny", &[(1, 6)]);
        let word = [256, 1 << 16, 1 << 32, 1 << 64, 1000];
        for (name, moduli) in [("Word", word), ("Ring", [6, 7, 8, 8, 10])] {
            let modulus: i128 = pick(random, &moduli);
            self.first(name, Shape::Modular, &[(0, modulus - 1)]);
            self.declare(format!("type {name} is mod {modulus};"));
        }
        self.subtype("Digit", "Word", &[(1, 9)]);
        let bits = pick(random, &[8, 16, 32, 64]);
        let name = format!("Unsigned_{bits}");
        self.first(&name, Shape::Modular, &[(0, (1 << bits) - 1)]);
        self.tag("shifts");
        let colours: &[&str] = &["Red", "Green", "Blue", "Amber", "White", "Black"];
        for (name, literals) in [("Colour", colours), ("Light", &["Off", "Amber", "Red"])] {
            let last = literals.len() as i128 - 1;
            self.first(name, Shape::Enumeration(literals), &[(0, last)]);
            self.declare(format!("type {name} is ({});", literals.join(", ")));
        }
        self.subtype("Warm", "Colour", &[(1, 3)]);
        self.subtype("Letter", "Character", &[(97, 102)]);
    }

    fn composites(&mut self, random: &mut Rng) {
        let element = pick(random, &["Integer", "Small", "Natural"]);
        self.array("Vector", &["Index"], element, &[]);
        self.windows("Vector", &["Front", "Back", "Whole", "Nothing"]);
        // Departures: GNAT lets the upper bound of an aggregate wrap round in `Ring`, and cannot
        // declare an empty array whose index is modular with 64 bits.
        let is_long = self.types[self.id("Word")].ends[0].1 > u32::MAX.into();
        let modular = if is_long { "Step" } else { "Digit" };
        let index = pick(random, &["Edge", "Edge", "Step", modular, "Colour"]);
        self.array("Series", &[index], element, &[]);
        self.windows("Series", &["Early", "Late", "Entire"]);
        let shape = self.array_shape(&["Position"], "Character");
        self.first("String", shape, &[]);
        self.tag("string");
        self.windows("String", &["Prefix", "Suffix", "Phrase"]);
        let element = pick(random, &["Word", "Tiny", "Boolean", "Colour"]);
        self.array("Row", &["Colour"], element, &[(1, 3)]);
        self.array("Grid", &["Position", "Light"], "Small", &[]);
        self.subtype("Board", "Grid", &[(1, 2), (0, 1)]);
        self.subtype("Panel", "Grid", &[(2, 3), (1, 2)]);
        self.record("Pair", &[("Left", "Small"), ("Right", "Integer")], " := 2");
        self.tag("defaults");
        self.array("Pairs", &["Position"], "Pair", &[]);
        self.subtype("Twins", "Pairs", &[(1, 2)]);
        self.array("Table", &["Position"], "Front", &[(2, 3)]);
        let fields = [("Cells", "Back"), ("Both", "Pair"), ("Tint", "Warm")];
        self.record("Box", &fields, "");
        self.array("Boxes", &["Boolean"], "Box", &[(0, 1)]);
    }

    /// `Next` is overloaded by its parameter, and `Some_Value` by its result alone.
    fn overloads(&mut self) {
        for (name, next, value) in [
            ("Tiny", "X / 2", "3"),
            ("Word", "X + 1", "5"),
            ("Colour", "if X = Red then Blue else Red", "Green"),
            ("Pair", "X.Left / 2, X.Left", "4, 1"),
        ] {
            self.overload(name, next, value);
            let id = self.id(name);
            self.types.0[id].tags.push("overloaded");
        }
    }

    fn overload(&mut self, name: &str, next: &str, value: &str) {
        self.declare(format!(
            "function Next (X : {name}) return {name} is ({next});"
        ));
        self.declare(format!("function Some_Value return {name} is ({value});"));
    }

    fn derived(&mut self, random: &mut Rng) {
        let parent = pick(random, &["Tiny", "Step", "Word"]);
        for (name, parent) in [
            ("Metres", parent),
            ("Couple", "Pair"),
            ("List", "Vector"),
            ("Hue", "Colour"),
        ] {
            let mut new = self.types[self.id(parent)].clone();
            new.tags.clone_from(&self.types[new.base].tags);
            (new.name, new.base) = (name.to_owned(), self.types.0.len());
            self.types.add(new);
            self.declare(format!("type {name} is new {parent};"));
        }
        self.overload("Hue", "Hue'Max (X, Amber)", "Black");
        self.windows("List", &["Start", "Finish"]);
    }

    fn hidden(&mut self) {
        self.first("Token", Shape::Private, &[]);
        for line in [
            "type Token is private;",
            "function Wrap (X : Small) return Token;",
            "function Unwrap (X : Token) return Small;",
            "private",
            "type Token is record Held : Small := 0; Odd : Boolean := False; end record;",
            "function Wrap (X : Small) return Token is (X, X mod 2 = 1);",
            "function Unwrap (X : Token) return Small is (X.Held);",
        ] {
            self.declare(line.to_owned());
        }
    }

    pub fn id(&self, name: &str) -> Id {
        let place = self.types.0.iter().position(|found| found.name == name);
        place.unwrap_or_else(|| panic!("there is no type {name}"))
    }

    fn declare(&mut self, line: String) {
        self.declarations[self.package].push(line);
    }

    /// Puts the latest subtype in a class.
    fn tag(&mut self, class: &'static str) {
        self.types.0.last_mut().unwrap().tags.push(class);
    }

    fn first(&mut self, name: &str, shape: Shape, ends: &[Ends]) -> Id {
        let id = self.types.0.len();
        let tags = match ends {
            [] => vec![],
            _ => vec!["static", "constrained"],
        };
        self.types.add(Type {
            name: name.to_owned(),
            shape,
            base: id,
            root: id,
            ends: ends.to_vec(),
            tags,
        })
    }

    fn narrowed(&mut self, name: &str, parent: &str, ends: &[Ends]) -> Id {
        let mut new = self.types[self.id(parent)].clone();
        (new.name, new.ends) = (name.to_owned(), ends.to_vec());
        if !ends.is_empty() {
            new.tags.extend(["static", "constrained"]);
        }
        self.types.add(new)
    }

    fn subtype(&mut self, name: &str, parent: &str, ends: &[Ends]) {
        let id = self.narrowed(name, parent, ends);
        let constraint = match self.types.indices(id) {
            [] => format!("range {}", self.range(id, ends[0])),
            indices => {
                let ranges = indices.iter().zip(ends);
                let ranges = Vec::from_iter(ranges.map(|(&index, &ends)| self.range(index, ends)));
                format!("({})", ranges.join(", "))
            }
        };
        self.declare(format!("subtype {name} is {parent} {constraint};"));
    }

    fn range(&self, id: Id, (low, high): Ends) -> String {
        let image = |position| self.types.image(id, position);
        format!("{} .. {}", image(low), image(high))
    }

    /// Subtypes of a vector: its first three elements, its last three, all, and none.
    fn windows(&mut self, parent: &str, names: &[&str]) {
        let (low, high) = self.types[self.types.indices(self.id(parent))[0]].ends[0];
        let ends = [(low, low + 2), (high - 2, high), (low, high), (3, 1)];
        for (name, ends) in names.iter().zip(ends) {
            self.subtype(name, parent, &[ends]);
        }
    }

    fn array_shape(&self, indices: &[&str], element: &str) -> Shape {
        Shape::Array {
            indices: indices.iter().map(|index| self.id(index)).collect(),
            element: self.id(element),
        }
    }

    fn array(&mut self, name: &str, indices: &[&str], element: &str, ends: &[Ends]) {
        self.first(name, self.array_shape(indices, element), ends);
        let index = |(place, index): (usize, &&str)| match ends.get(place) {
            Some(&ends) => format!("{index} range {}", self.range(self.id(index), ends)),
            None => format!("{index} range <>"),
        };
        let indices = Vec::from_iter(indices.iter().enumerate().map(index)).join(", ");
        self.declare(format!("type {name} is array ({indices}) of {element};"));
    }

    fn record(&mut self, name: &str, fields: &[(&str, &str)], default: &str) {
        let record = self.types.0.len() + fields.len();
        let (mut ids, mut text) = (Vec::new(), String::new());
        for (field, subtype) in fields {
            let of = self.id(subtype);
            ids.push(self.first(field, Shape::Field { record, of }, &[]));
            text += &format!(" {field} : {subtype}{default};");
        }
        self.first(name, Shape::Record(ids), &[]);
        self.declare(format!("type {name} is record{text} end record;"));
    }

    /// The files of the packages, cut down to what `client` needs, and the client's context clause.
    pub fn units_for(&self, client: &str) -> (Vec<(String, String)>, String) {
        let mut needed: BTreeSet<&str> = words(client).chain(["private"]).collect();
        let is_needed = |line: &str, needed: &BTreeSet<&str>| {
            needed.contains(line.split(' ').nth(1).unwrap_or(line))
        };
        // A line names only what stands before it, but a name may be declared on several lines.
        for _ in 0..2 {
            for line in self.declarations.iter().flatten().rev() {
                if is_needed(line, &needed) {
                    needed.extend(words(line));
                }
            }
        }
        let (mut files, mut context) = (Vec::new(), String::new());
        for (package, lines) in PACKAGES.iter().zip(&self.declarations) {
            let lines = lines.iter().filter(|line| is_needed(line, &needed));
            let text: String = lines.map(|line| format!("   {line}\n")).collect();
            if text.contains(';') {
                files.push((
                    format!("{}.ads", package.to_lowercase()),
                    format!("{context}\npackage {package} is\n{text}end {package};\n"),
                ));
                context += &format!("with {package}; use {package}; ");
            }
        }
        for (package, _) in PREDEFINED.iter().filter(|(_, sign)| client.contains(sign)) {
            context += &format!("with {package}; use {package}; ");
        }
        (files, context)
    }
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}
