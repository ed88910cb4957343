//! Random mSPARK programs. A careful one guards every operation; a careless one is now and then off
//! by a little.

use fastrand::Rng;

const DECLARATIONS: &str = "\
types
   subtype Small is Integer range -9 .. 9;
   subtype Index is Integer range 1 .. 4;
   subtype Fuel is Integer range 0 .. 4;
   type Row is array (Index) of Small;
variables
   N : in Fuel;
   X, Y, Z : in out Small;
   A : in out Row;
   Left : Fuel := 0;
   Sum : Big_Integer := 0;
subprograms
   logic function Total (R : Row; K : Fuel) return Big_Integer
      variant K
   is (if K = 0 then 0 else Total (R, K - 1) + R (K));
   procedure Swap (L, R : in out Small) is
      post L = R'Old and R = L'Old
      Kept : Small := L;
   begin
      L := R;
      R := Kept;
   end Swap;
";

const MOST_HAVOCS: usize = 2000;

pub struct Program {
    pub text: String,
    /// `X <= Y + slack` is the precondition.
    slack: i64,
    seed: u64,
}

impl Program {
    pub fn new(seed: u64) -> Program {
        let mut writer = Writer {
            random: Rng::with_seed(seed),
            careless: seed % 2 == 1,
            scope: Scope::default(),
        };
        let slack = writer.random.i64(0..6);
        let text = format!(
            "{DECLARATIONS}{}{}{}",
            writer.function(),
            writer.procedure(),
            writer.main(slack)
        );
        Program { text, slack, seed }
    }

    /// The options of the run with this number. Its inputs meet the precondition, and every `havoc`
    /// has one answer.
    pub fn options(&self, run: u64) -> Vec<String> {
        let mut random = Rng::with_seed(self.seed << 16 | run);
        let n = random.i64(0..=4);
        let mut small = || [-9, 0, 9, random.i64(-9..=9), random.i64(-9..=9)][random.usize(0..5)];
        let (x, y) = (small(), small());
        let scalars = [
            ("n", n),
            ("x", x.min(y + self.slack)),
            ("y", y),
            ("z", small()),
        ];
        let cells = [(); 4].map(|()| small().to_string()).join(", ");
        let answers = vec![small().to_string(); MOST_HAVOCS].join(",");
        let settings = scalars.map(|(name, value)| format!("--set={name}={value}"));
        settings
            .into_iter()
            .chain([format!("--set=a=({cells})"), format!("--choices={answers}")])
            .collect()
    }
}

/// What the statements being written may use.
#[derive(Clone, Default)]
struct Scope {
    readable: Vec<String>,
    writable: Vec<&'static str>,
    writes_array: bool,
    calls_function: bool,
    is_main: bool,
    /// A statement that leaves the subprogram with its postcondition met.
    leave: Option<String>,
    loops: usize,
    /// Whether `Left` is counting the rounds of a loop.
    counting: bool,
}

struct Writer {
    random: Rng,
    careless: bool,
    scope: Scope,
}

impl Writer {
    fn function(&mut self) -> String {
        let leave = Some("return abs T;".to_owned());
        self.scope = Scope {
            readable: names(&["K", "V", "T"]),
            writable: vec!["T"],
            leave,
            ..Scope::default()
        };
        let (variant, body, argument) = (self.variant("K"), self.statements(1), self.small());
        let (fuel, result) = (self.slip("K - 1", "K"), self.slip("abs T", "T"));
        format!(
            "function F (K : Fuel; V : Small) return Small is\npost F'Result >= 0\n{variant}T : Small := V;\nbegin\n\
             {body}if K > 0 then\nT := F ({fuel}, {argument});\nend if;\nreturn {result};\nend F;\n"
        )
    }

    fn procedure(&mut self) -> String {
        let (readable, leave) = (names(&["K", "U", "Z"]), Some("W := U;\nreturn;".to_owned()));
        self.scope = Scope {
            readable,
            writable: vec!["U", "Z"],
            writes_array: true,
            calls_function: true,
            leave,
            ..Scope::default()
        };
        let (variant, body, guard) = (
            self.variant("K"),
            self.statements(1),
            self.slip("K > 1", "K > 0"),
        );
        let (limit, other) = (self.slip("Min", "Max"), self.small());
        format!(
            "procedure P (K : Fuel; U : in out Small; W : out Small) is\npre K > 0\npost W <= U\n{variant}begin\n\
             {body}if {guard} then\nP (K - 1, U, W);\nelse\nW := Integer'{limit} (U, {other});\nend if;\nend P;\n"
        )
    }

    fn main(&mut self, slack: i64) -> String {
        let (readable, writable) = (names(&["N", "X", "Y", "Z"]), vec!["X", "Y", "Z"]);
        self.scope = Scope {
            readable,
            writable,
            writes_array: true,
            calls_function: true,
            is_main: true,
            ..Scope::default()
        };
        let body = self.statements(2) + &self.statements(2);
        let (post, ending) = match self.random.u8(0..3) {
            0 => (
                "X <= Y".to_owned(),
                format!(
                    "if X > Y{} then\nSwap (X, Y);\nend if;\n",
                    self.slip("", " + 9")
                ),
            ),
            1 => (format!("Z = Z'Old{}", self.slip("", " + 1")), String::new()),
            _ => (
                "(for some J in Index => A (J) = Z)".to_owned(),
                format!("A (2) := {};\n", self.slip("Z", "Y")),
            ),
        };
        let (keep, restore) = if ending.is_empty() {
            ("Sum := Big_Integer (Z);\n", "Z := Small (Sum);\n")
        } else {
            ("", "")
        };
        let body = if keep.is_empty() {
            body + &self.summation()
        } else {
            body
        };
        format!("execute\npre X <= Y + {slack}\npost {post}\n{keep}{body}{restore}{ending}end;\n")
    }

    fn statements(&mut self, depth: u8) -> String {
        (0..self.random.u8(1..=2))
            .map(|_| self.statement(depth))
            .collect()
    }

    fn statement(&mut self, depth: u8) -> String {
        let target = self.scope.writable[self.random.usize(..self.scope.writable.len())];
        let Scope {
            writes_array,
            is_main,
            loops,
            counting,
            ..
        } = self.scope;
        match self.random.u8(0..14) {
            0 | 1 if depth > 0 => {
                format!(
                    "if {} then\n{}else\n{}end if;\n",
                    self.test(),
                    self.statements(depth - 1),
                    self.statements(depth - 1)
                )
            }
            2 | 3 if depth > 0 => self.for_loop(depth - 1),
            4 if depth > 0 && is_main && !counting => self.while_loop(depth - 1),
            5 if writes_array => format!("A ({}) := {};\n", self.index(), self.small()),
            6 if is_main => format!(
                "if N {} 0 then\nP (N, X, Y);\nassert Y {} X;\nend if;\n",
                self.slip(">", ">="),
                self.slip("<=", "<")
            ),
            7 if is_main => {
                let (i, j) = (self.plain_index(), self.plain_index());
                format!(
                    "if {i} {} {j} then\nSwap (A ({i}), A ({j}));\nend if;\n",
                    self.slip("/=", "<=")
                )
            }
            8 if loops > 0 => format!("exit when {};\n", self.test()),
            9 if self.scope.leave.is_some() => {
                format!(
                    "if {} then\n{}\nend if;\n",
                    self.test(),
                    self.scope.leave.clone().unwrap()
                )
            }
            10 => format!("havoc {target};\n"),
            11 => {
                let (other, relation) = (self.variable(), self.slip(">=", ">"));
                format!(
                    "{target} := Integer'Max ({target}, {other});\nassert {target} {relation} {other};\n"
                )
            }
            12 if is_main && loops == 0 => {
                let (value, last) = (self.random.i8(-9..=9), self.slip("I - 1", "I - 1 + N / 4"));
                format!(
                    "for I in Index\ninvariant (for all J in 1 .. {last} => A (J) = {value})\nloop\nA (I) := {value};\nend loop;\n"
                )
            }
            _ => format!("{target} := {};\n", self.small()),
        }
    }

    fn for_loop(&mut self, depth: u8) -> String {
        let (outer, counter) = (self.scope.clone(), format!("I{}", self.scope.loops));
        let (order, last) = (
            self.pick(&["", "reverse "]),
            self.scope.readable[0].clone() + self.slip("", " + 1"),
        );
        let kept = self
            .scope
            .writable
            .last()
            .copied()
            .filter(|_| self.scope.writable.len() > 1 && self.random.bool());
        if kept.is_some() && self.slip("careful", "careless") == "careful" {
            self.scope.writable.pop();
            self.scope.is_main = false;
        }
        let invariant = kept.map_or_else(String::new, |kept| {
            format!("invariant {kept} = {kept}'Loop_Entry\n")
        });
        self.scope.readable.push(counter.clone());
        self.scope.loops += 1;
        let body = self.statements(depth);
        self.scope = outer;
        format!(
            "for {counter} in {order}Index range 1 .. {last}\n{invariant}loop\n{body}end loop;\n"
        )
    }

    fn while_loop(&mut self, depth: u8) -> String {
        let outer = self.scope.clone();
        self.scope = Scope {
            loops: outer.loops + 1,
            counting: true,
            ..outer.clone()
        };
        let measure = self.pick(&["Left", "Left, X", "N, Left"]);
        let (variant, body, step) = (
            self.variant(measure),
            self.statements(depth),
            self.slip("Left - 1", "Left / 2 + Left mod 2"),
        );
        self.scope = outer;
        let (head, exit) = if self.random.bool() {
            ("while Left > 0\n", "")
        } else {
            ("", "exit when Left = 0;\n")
        };
        format!(
            "Left := N;\n{head}invariant Left <= N\n{variant}loop\n{exit}{body}Left := {step};\nend loop;\n"
        )
    }

    fn summation(&mut self) -> String {
        if self.random.bool() {
            return String::new();
        }
        let cell = self.slip("A (I)", "A (5 - I)");
        format!(
            "for I in 1 .. N\ninvariant Sum = Total (A, I - 1)\nloop\nSum := Sum + Big_Integer ({cell});\nend loop;\n"
        )
    }

    /// Now and then there is none, and termination is not claimed.
    fn variant(&mut self, measure: &str) -> String {
        if self.random.u8(0..8) == 0 {
            String::new()
        } else {
            format!("variant {measure}\n")
        }
    }

    fn test(&mut self) -> String {
        let comparison = |this: &mut Self| {
            format!(
                "{} {} {}",
                this.term(1),
                this.pick(&["<", "<=", "=", "/=", ">", ">="]),
                this.term(0)
            )
        };
        match self.random.u8(0..6) {
            0 => {
                format!(
                    "({}) {} ({})",
                    comparison(self),
                    self.pick(&["and", "or", "xor", "or else"]),
                    comparison(self)
                )
            }
            1 => {
                let (index, and) = (self.variable(), self.slip("and then", "and"));
                format!("{index} in Index {and} A ({index}) > 0")
            }
            2 => format!("not ({})", comparison(self)),
            _ => comparison(self),
        }
    }

    /// A term that lies in `Small`.
    fn small(&mut self) -> String {
        let term = self.term(2);
        match self.random.u8(0..3) {
            0 => format!("{term} rem {}", self.slip("10", "19")),
            1 => format!("{term} mod {} - 9", self.slip("19", "20")),
            _ => format!(
                "Integer'Max (-9, Integer'Min ({}, {term}))",
                self.slip("9", "10")
            ),
        }
    }

    fn index(&mut self) -> String {
        if self.random.bool() {
            self.random.u8(1..=4).to_string()
        } else {
            self.plain_index()
        }
    }

    fn plain_index(&mut self) -> String {
        format!("1 + {} {} 4", self.variable(), self.slip("mod", "rem"))
    }

    fn term(&mut self, depth: u8) -> String {
        match self.random.u8(0..if depth == 0 { 3 } else { 11 }) {
            0 | 1 => self.variable(),
            2 => format!("A ({})", self.index()),
            3 | 4 => format!(
                "({} {} {})",
                self.term(depth - 1),
                self.pick(&["+", "-"]),
                self.term(depth - 1)
            ),
            5 => format!("({} * {})", self.term(depth - 1), self.random.u8(2..5)),
            6 => format!(
                "({} {} {})",
                self.term(depth - 1),
                self.pick(&["/", "mod", "rem"]),
                self.pick(&["2", "3", "(-3)"])
            ),
            7 => format!(
                "({} / ({}abs {}))",
                self.term(0),
                self.slip("1 + ", ""),
                self.variable()
            ),
            8 => format!(
                "(if {} > 0 then {} else -{})",
                self.variable(),
                self.term(depth - 1),
                self.term(0)
            ),
            9 if self.scope.calls_function => format!(
                "F ({}, {})",
                self.scope.readable[0].clone(),
                self.variable()
            ),
            _ => format!("({} + {})", self.variable(), self.random.u8(1..9)),
        }
    }

    fn variable(&mut self) -> String {
        self.scope.readable[self.random.usize(..self.scope.readable.len())].clone()
    }

    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.random.usize(..options.len())]
    }

    fn slip(&mut self, right: &'static str, wrong: &'static str) -> &'static str {
        if self.careless && self.random.u8(0..3) == 0 {
            wrong
        } else {
            right
        }
    }
}

fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| (*name).to_owned()).collect()
}
