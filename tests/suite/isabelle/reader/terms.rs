//! Isabelle's inner syntax, by the priorities that the theories `Pure`, `HOL`, `Orderings`,
//! `Groups`, `Rings`, `Power`, `Set` and `List` declare. What has too low a priority for its place
//! is an error, as it is there.

use num_bigint::BigInt;
use std::rc::Rc;

/// Operators are names, and a bound variable counts the binders between it and its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Name(Rc<str>),
    Number(BigInt),
    Bound(usize),
    Apply(Rc<Term>, Rc<Term>),
    Lambda(Rc<Term>),
}

/// The least priorities of the left and the right operand, and the priority of the whole.
fn infix(token: &str) -> Option<[u16; 3]> {
    let (left, right, neither) = (|p| [p, p + 1, p], |p| [p + 1, p, p], |p| [p + 1, p + 1, p]);
    Some(match token {
        "Longrightarrow" => right(1),
        "equiv" => neither(2),
        "longrightarrow" | "longleftrightarrow" => right(25),
        "or" => right(30),
        "and" => right(35),
        "=" | "noteq" | "<" | "le" | ">" | "ge" | "member" | "notin" | "subseteq" => neither(50),
        ";;" => right(60),
        "+" | "-" => left(65),
        "#" | "@" => right(65),
        "*" | "div" | "mod" => left(70),
        "^" => right(80),
        _ => return None,
    })
}

const WORDS: [&str; 9] = [
    "div", "mod", "if", "then", "else", "let", "in", "case", "of",
];

impl Term {
    /// With each type constraint as an application of `::`.
    pub fn constrained(text: &str) -> Term {
        let mut parser = Parser {
            text,
            tokens: tokens(text),
            bound: Vec::new(),
        };
        parser.tokens.reverse();
        let term = parser.term(0);
        assert!(
            parser.tokens.is_empty(),
            "cannot read on at {:?} in: {text}",
            parser.tokens.last()
        );
        term
    }

    pub fn read(text: &str) -> Term {
        Term::constrained(text).plain()
    }

    pub fn name(name: &str) -> Term {
        Term::Name(name.into())
    }

    pub fn call(name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
        arguments.into_iter().fold(Term::name(name), Term::at)
    }

    /// The application, with a redex reduced.
    pub fn at(self, argument: Term) -> Term {
        let Term::Lambda(body) = &self else {
            return Term::Apply(self.into(), argument.into());
        };
        body.map(0, &|part, depth| match part {
            Term::Bound(index) if *index == depth => Some(argument.shifted(depth as isize)),
            Term::Bound(index) if *index > depth => Some(Term::Bound(index - 1)),
            _ => None,
        })
    }

    /// The abstraction, contracted if it only applies something to its variable.
    pub fn lambda(body: Term) -> Term {
        let uses = |term: &Term| {
            term.map(0, &|part, depth| {
                (*part == Term::Bound(depth)).then(|| Term::name("?"))
            }) != *term
        };
        match &body {
            Term::Apply(function, argument) if **argument == Term::Bound(0) && !uses(function) => {
                function.shifted(-1)
            }
            _ => Term::Lambda(body.into()),
        }
    }

    /// The name at its head, or else "", and the arguments.
    pub fn parts(&self) -> (&str, Vec<&Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Term::Apply(function, argument) = head {
            arguments.insert(0, &**argument);
            head = function;
        }
        (
            if let Term::Name(name) = head {
                name
            } else {
                ""
            },
            arguments,
        )
    }

    /// Replaces the outermost parts for which `change` has an answer. It also gets the number of
    /// binders above.
    pub fn map(&self, depth: usize, change: &dyn Fn(&Term, usize) -> Option<Term>) -> Term {
        change(self, depth).unwrap_or_else(|| match self {
            Term::Apply(function, argument) => {
                function.map(depth, change).at(argument.map(depth, change))
            }
            Term::Lambda(body) => Term::lambda(body.map(depth + 1, change)),
            leaf => leaf.clone(),
        })
    }

    /// Without type constraints.
    pub fn plain(&self) -> Term {
        self.map(0, &|part, _| match part {
            Term::Apply(sign, inner) if **sign == Term::name("::") => Some(inner.plain()),
            _ => None,
        })
    }

    fn shifted(&self, by: isize) -> Term {
        self.map(0, &|part, depth| match part {
            Term::Bound(index) if *index >= depth => {
                Some(Term::Bound(index.wrapping_add_signed(by)))
            }
            _ => None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Token<'t> {
    Name(&'t str),
    /// Punctuation, a reserved word, or the name of a symbol.
    Sign(&'t str),
}

fn tokens(mut text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    loop {
        text = text.trim_start();
        let in_word = |at: usize, c: char| {
            c.is_ascii_alphanumeric()
                || "_'?".contains(c)
                || (c == '.' && text[at + 1..].starts_with(char::is_alphabetic))
        };
        let word = text
            .char_indices()
            .find(|&(at, c)| !in_word(at, c))
            .map_or(text.len(), |(at, _)| at);
        let (token, length) = if text.is_empty() {
            return tokens;
        } else if text.starts_with("\\<comment>") {
            text = text.split_once("\\<close>").unwrap().1;
            continue;
        } else if let Some((symbol, _)) = text
            .strip_prefix("\\<")
            .and_then(|rest| rest.split_once('>'))
        {
            (
                Token::Sign(if symbol == "in" { "member" } else { symbol }),
                symbol.len() + 3,
            )
        } else if word > 0 {
            (
                if WORDS.contains(&&text[..word]) {
                    Token::Sign(&text[..word])
                } else {
                    Token::Name(&text[..word])
                },
                word,
            )
        } else {
            let length = if text.starts_with("::") || text.starts_with(";;") {
                2
            } else {
                1
            };
            (Token::Sign(&text[..length]), length)
        };
        tokens.push(token);
        text = &text[length..];
    }
}

struct Parser<'t> {
    text: &'t str,
    /// The next is the last.
    tokens: Vec<Token<'t>>,
    bound: Vec<&'t str>,
}

impl<'t> Parser<'t> {
    fn take(&mut self, sign: &str) -> bool {
        self.tokens
            .pop_if(|token| *token == Token::Sign(sign))
            .is_some()
    }

    fn expect(&mut self, sign: &str) {
        assert!(
            self.take(sign),
            "`{sign}` should stand for {:?} in: {}",
            self.tokens.last(),
            self.text
        );
    }

    fn name(&mut self) -> Option<&'t str> {
        let &Token::Name(name) = self.tokens.last()? else {
            return None;
        };
        self.tokens.pop().map(|_| name)
    }

    fn term(&mut self, least: u16) -> Term {
        let (mut term, mut priority) = self.start();
        assert!(
            priority >= least,
            "parentheses are missing before {:?} in: {}",
            self.tokens.last(),
            self.text
        );
        while let Some(&Token::Sign(sign)) = self.tokens.last() {
            if sign == "::" && least <= 3 && priority >= 4 {
                self.skip_type();
                (term, priority) = (Term::call("::", [term]), 3);
                continue;
            }
            let Some([left, right, whole]) = infix(sign).filter(|levels| levels[2] >= least) else {
                break;
            };
            assert!(
                priority >= left,
                "parentheses are missing before `{sign}` in: {}",
                self.text
            );
            self.tokens.pop();
            let other = self.term(right);
            priority = whole;
            term = match sign {
                ">" => Term::call("<", [other, term]),
                "ge" => Term::call("le", [other, term]),
                "noteq" => Term::call("not", [Term::call("=", [term, other])]),
                "notin" => Term::call("not", [Term::call("member", [term, other])]),
                "longleftrightarrow" => Term::call("iff", [term, other]),
                ";;" => Term::call("Seq", [term, other]),
                _ => Term::call(sign, [term, other]),
            };
        }
        term
    }

    fn skip_type(&mut self) {
        self.expect("::");
        while self.name().is_some() || self.take("Rightarrow") {}
    }

    /// What starts with a sign of its own, or else an application.
    fn start(&mut self) -> (Term, u16) {
        if self.take("not") {
            (Term::call("not", [self.term(40)]), 40)
        } else if self.take("-") {
            (Term::call("minus", [self.term(81)]), 80)
        } else if self.take("if") {
            let parts = [("then", 0), ("else", 0), ("", 10)]
                .map(|(next, least)| (self.term(least), self.take(next)).0);
            (Term::call("If", parts), 10)
        } else if self.take("let") {
            (self.definitions(), 10)
        } else if self.take("case") {
            (self.cases(), 10)
        } else if let Some(binder) = ["forall", "exists", "lambda"]
            .into_iter()
            .find(|binder| self.take(binder))
        {
            (
                self.binding(binder),
                if binder == "lambda" { 3 } else { 10 },
            )
        } else {
            let head = self
                .atom()
                .unwrap_or_else(|| panic!("no term at {:?} in: {}", self.tokens.last(), self.text));
            let arguments = std::iter::from_fn(|| self.atom());
            (
                arguments.fold(head, |function, argument| {
                    Term::Apply(function.into(), argument.into())
                }),
                999,
            )
        }
    }

    fn atom(&mut self) -> Option<Term> {
        if let Some(name) = self.name() {
            let bound = self
                .bound
                .iter()
                .rev()
                .position(|known| *known == name)
                .map(Term::Bound);
            return bound
                .or(name.parse().ok().map(Term::Number))
                .or(Some(Term::name(name)));
        }
        let close = [("(", ")"), ("[", "]")]
            .into_iter()
            .find(|(open, _)| self.take(open))?
            .1;
        let mut items = Vec::new();
        while !self.take(close) {
            if !items.is_empty() {
                self.expect(",");
            }
            items.push(self.term(0));
        }
        let join = if close == "]" {
            (items.push(Term::name("Nil")), "#").1
        } else {
            "Pair"
        };
        items
            .into_iter()
            .rev()
            .reduce(|rest, first| Term::call(join, [first, rest]))
    }

    /// `body` in the scope of `names`, with `binder` round each abstraction.
    fn under(
        &mut self,
        binder: &str,
        names: &[&'t str],
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        self.bound.extend(names);
        let body = body(self);
        self.bound.truncate(self.bound.len() - names.len());
        names.iter().fold(body, |body, _| match binder {
            "lambda" => Term::lambda(body),
            _ => Term::call(binder, [Term::lambda(body)]),
        })
    }

    fn binding(&mut self, binder: &str) -> Term {
        let mut names = Vec::new();
        while !self.take(".") {
            if self.take("member") {
                let set = self.term(0);
                self.expect(".");
                return Term::call(
                    "Ball",
                    [set, self.under("lambda", &names, |parser| parser.term(10))],
                );
            }
            let enclosed = self.take("(");
            names.push(
                self.name()
                    .unwrap_or_else(|| panic!("a variable is missing in: {}", self.text)),
            );
            if self.tokens.last() == Some(&Token::Sign("::")) {
                self.skip_type();
            }
            assert!(!enclosed || self.take(")"));
        }
        self.under(binder, &names, |parser| {
            parser.term(if binder == "lambda" { 3 } else { 10 })
        })
    }

    fn definitions(&mut self) -> Term {
        let name = self.name().unwrap();
        self.expect("=");
        let value = self.term(10);
        let rest = |parser: &mut Self| {
            if parser.take(";") {
                parser.definitions()
            } else {
                (parser.expect("in"), parser.term(10)).1
            }
        };
        Term::call("Let", [value, self.under("lambda", &[name], rest)])
    }

    /// Over an option or a list, with the empty case first.
    fn cases(&mut self) -> Term {
        let subject = self.term(0);
        self.expect("of");
        assert!(matches!(self.atom().unwrap().parts().0, "None" | "Nil"));
        self.expect("Rightarrow");
        let empty = self.term(10);
        self.expect("|");
        let first = self.name().unwrap();
        let names = if self.take("#") {
            vec![first, self.name().unwrap()]
        } else {
            vec![self.name().unwrap()]
        };
        self.expect("Rightarrow");
        Term::call(
            "Case",
            [
                subject,
                empty,
                self.under("lambda", &names, |parser| parser.term(10)),
            ],
        )
    }
}
