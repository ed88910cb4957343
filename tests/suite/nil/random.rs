//! Seeded mini-NIL programs with a small state space, in which indefinite values are common.

use fastrand::Rng;

/// Name, bounds and the largest value.
pub type Declared = (&'static str, &'static [u8], u8);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Anything may happen.
    Wild,
    /// The same with no cycle.
    Acyclic,
    /// No operator can fail, and each annotation follows a test that drops the runs which would
    /// break it.
    Careful,
}

pub struct Program {
    pub text: String,
    pub declared: [Declared; 4],
}

impl Program {
    /// Careful with an even seed, and wild with an odd one.
    pub fn mixed(seed: u64) -> Program {
        Program::new(
            seed,
            if seed.is_multiple_of(2) {
                Style::Careful
            } else {
                Style::Wild
            },
        )
    }

    pub fn new(seed: u64, style: Style) -> Program {
        let mut random = Rng::with_seed(seed);
        let max_int = random.u8(2..=3);
        let arrays: [[Declared; 2]; 2] = [
            [("a", &[1], 1), ("b", &[0], 2)],
            [("a", &[0, 1], 1), ("b", &[1], 0)],
        ];
        let [a, b] = arrays[random.usize(..2)];
        let declared = [("x", &[][..], max_int), ("y", &[], 1), a, b];
        let mut writer = Writer {
            random,
            max_int,
            declared,
            style,
            binders: 0,
        };
        let declarations = declared.map(|(name, bounds, top)| match bounds {
            [] => format!("VAR {name} : [0..{top}]\n"),
            _ => format!("ARRAY {name}{bounds:?} : [0..{top}]\n"),
        });
        Program {
            text: format!(
                "MaxInt :: {max_int}\n{}{}",
                declarations.concat(),
                writer.body()
            ),
            declared,
        }
    }
}

struct Writer {
    random: Rng,
    max_int: u8,
    declared: [Declared; 4],
    style: Style,
    binders: u8,
}

impl Writer {
    fn body(&mut self) -> String {
        let end = self.random.u8(3..7);
        let mut lines = Vec::new();
        let cut = self.random.bool().then(|| self.random.u8(1..end));
        for label in 0..end {
            // Only a jump to the cut point may go backwards.
            let back = cut.filter(|&cut| cut <= label && self.style != Style::Acyclic);
            lines.push(format!("{label}: {}", self.operator(label, end, back)));
        }
        if self.style == Style::Careful {
            let test = self.test(2);
            lines.extend([
                format!("{end}: if {test} then {} else {{}}", end + 1),
                format!("POST {test}"),
            ]);
            lines.extend(cut.map(|cut| format!("INV {cut}: true")));
        } else {
            lines.push(format!(
                "POST {} | {}",
                self.assertion(2),
                self.assertion(1)
            ));
            lines.extend(cut.map(|cut| format!("INV {cut}: x > 0 | {}", self.assertion(2))));
        }
        lines.join("\n") + "\n"
    }

    fn operator(&mut self, label: u8, end: u8, back: Option<u8>) -> String {
        let [one, other] = [(); 2].map(|()| self.targets(label, end, back));
        let careful = self.style == Style::Careful;
        match self.random.u8(..8) {
            0 => format!("goto {one}"),
            1 | 2 if careful => format!("x := {} goto {one}", self.definite()),
            1 | 2 => format!(
                "{} := {} goto {one}",
                self.pick(&["x", "x", "y"]),
                self.number(1)
            ),
            3 | 4 if careful => format!("b[0] := {} goto {one}", self.number(2)),
            3 | 4 => format!("{} := {} goto {one}", self.element(0), self.number(2)),
            _ => format!("if {} then {one} else {other}", self.test(1)),
        }
    }

    fn targets(&mut self, label: u8, end: u8, back: Option<u8>) -> String {
        let later = self.random.u8(label + 1..=end);
        match (self.random.u8(..12), back) {
            (0, _) => "{}".to_owned(),
            (1 | 2, Some(cut)) => format!("{{{cut}, {later}}}"),
            (1..5, _) => format!("{{{}, {later}}}", label + 1),
            (5 | 6, _) => later.to_string(),
            _ => (label + 1).to_string(),
        }
    }

    fn test(&mut self, depth: u8) -> String {
        match self.random.u8(..if depth == 0 { 4 } else { 7 }) {
            0 | 1 => format!(
                "{} {} {}",
                self.number(1),
                self.pick(&["=", "<>"]),
                self.number(1)
            ),
            2 | 3 if self.style == Style::Careful => {
                format!("{} < {}", self.definite(), self.definite())
            }
            2 | 3 => format!(
                "{} {} {}",
                self.number(1),
                self.pick(&["<", "<=", ">", ">="]),
                self.simple()
            ),
            4 => format!("!({})", self.test(depth - 1)),
            _ => format!(
                "({} {} {})",
                self.test(depth - 1),
                self.pick(&["&", "|"]),
                self.test(depth - 1)
            ),
        }
    }

    fn assertion(&mut self, depth: u8) -> String {
        match self.random.u8(..if depth == 0 { 3 } else { 8 }) {
            0 => format!("defined({})", self.number(2)),
            1 | 2 => self.test(0),
            3 => format!("~({})", self.assertion(depth - 1)),
            4 | 5 => {
                let (quantifier, sign) = self.pick(&[("forall", "->"), ("exists", "&")]);
                let binder = format!("k{}", self.binders);
                let guard = if self.random.bool() {
                    format!("{binder} <= {} {sign} ", self.number(0))
                } else {
                    String::new()
                };
                self.binders += 1;
                let body = self.assertion(depth - 1);
                self.binders -= 1;
                format!("({quantifier} {binder}. {guard}{body})")
            }
            _ => format!(
                "({} {} {})",
                self.assertion(depth - 1),
                self.pick(&["&", "|", "->", "<->"]),
                self.assertion(depth - 1)
            ),
        }
    }

    fn number(&mut self, depth: u8) -> String {
        match self.random.u8(..if depth == 0 { 3 } else { 6 }) {
            0 | 1 => self.simple(),
            2 | 3 => self.element(depth.saturating_sub(1)),
            _ => format!(
                "({} {} {})",
                self.number(depth - 1),
                self.pick(&["+", "-"]),
                self.number(depth - 1)
            ),
        }
    }

    fn element(&mut self, depth: u8) -> String {
        let (name, bounds, _) = self.declared[self.random.usize(2..4)];
        let index = |&bound: &u8| match self.random.u8(..8) {
            0..3 => self.random.u8(..=bound).to_string(),
            3 => self.definite(),
            4 => self.number(depth),
            _ => self.simple(),
        };
        format!(
            "{name}[{}]",
            bounds.iter().map(index).collect::<Vec<_>>().join(", ")
        )
    }

    fn definite(&mut self) -> String {
        format!(
            "{} {} {}",
            self.simple(),
            self.pick(&["+", "-"]),
            self.simple()
        )
    }

    fn simple(&mut self) -> String {
        match self.random.u8(..4 + 2 * self.binders) {
            0 => self.random.u8(..=self.max_int).to_string(),
            1 => "x".to_owned(),
            2 | 3 => "y".to_owned(),
            _ => format!("k{}", self.random.u8(..self.binders)),
        }
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }
}
