//! Evaluates terms by the equations that theories state. What no equation fits stays as it is.

use super::outer::{Tokens, commands, unquoted};
use super::terms::Term;
use num_bigint::BigInt;
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// What the library uses of `Main`. A set is a list here.
const MAIN: &str = r"
    fst (a, b) = a | snd (a, b) = b | hd (x # xs) = x | tl (x # xs) = xs | set xs = xs | Let x f = f x
    | If True a b = a | If False a b = b | max a b = (if a \<le> b then b else a) | min a b = (if a \<le> b then a else b)
    | Case None a f = a | Case (Some x) a f = f x | Case [] a f = a | Case (x # xs) a f = f x xs
    | (\<not> True) = False | (\<not> False) = True
    | (True \<and> a) = a | (False \<and> a) = False | (True \<or> a) = True | (False \<or> a) = a
    | map f [] = [] | map f (x # xs) = f x # map f xs | map_option f None = None | map_option f (Some x) = Some (f x)
    | [] @ ys = ys | (x # xs) @ ys = x # xs @ ys | rev [] = [] | rev (x # xs) = rev xs @ [x]
    | concat [] = [] | concat (x # xs) = x @ concat xs | length [] = 0 | length (x # xs) = length xs + 1
    | filter f [] = [] | filter f (x # xs) = (if f x then x # filter f xs else filter f xs)
    | drop n [] = [] | drop n (x # xs) = (if n = 0 then x # xs else drop (n - 1) xs)
    | remdups [] = [] | remdups (x # xs) = (if x \<in> xs then remdups xs else x # remdups xs)
    | list_all f [] = True | list_all f (x # xs) = (f x \<and> list_all f xs) | Ball xs f = list_all f xs
    | (y \<in> []) = False | (y \<in> x # xs) = (y = x \<or> y \<in> xs)
    | (xs \<subseteq> ys) = (\<forall>x \<in> xs. x \<in> ys)";

#[derive(Clone)]
enum Value {
    Number(BigInt),
    Stuck(Rc<str>, Rc<[Value]>),
    Closure(Rc<Scope>, Rc<Term>),
}

#[derive(Clone, Default)]
struct Scope {
    named: Vec<(Rc<str>, Value)>,
    bound: Vec<Value>,
}

/// An equation is read when it is first needed, since the reader does not know all of the library's
/// notation.
#[derive(Clone)]
struct Equation {
    text: String,
    sides: OnceCell<(Vec<Term>, Term)>,
}

#[derive(Clone, Default)]
pub struct Rules {
    equations: HashMap<String, Vec<Equation>>,
    constructors: HashSet<String>,
    /// Whether it does arithmetic and compares data. If not, it only tells names apart, and a term
    /// from itself.
    computes: bool,
}

impl Rules {
    pub fn of_main() -> Rules {
        let constructors = ["Nil", "None", "True", "False"].map(str::to_owned).into();
        let mut rules = Rules {
            constructors,
            computes: true,
            ..Rules::default()
        };
        MAIN.split(" | ").for_each(|equation| rules.add(equation));
        rules
    }

    /// Rules that do not compute, with the equations of these constants alone.
    pub fn only<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> Rules {
        let equations = names
            .into_iter()
            .map(|name| (name.to_owned(), self.equations[name].clone()))
            .collect();
        Rules {
            equations,
            constructors: self.constructors.clone(),
            computes: false,
        }
    }

    pub fn add(&mut self, equation: &str) {
        let first = equation.split_whitespace().next().unwrap();
        let head = match first.starts_with(char::is_alphabetic) {
            true => first.to_owned(),
            false => Term::read(equation).parts().1[0].parts().0.to_owned(),
        };
        self.equations.entry(head).or_default().push(Equation {
            text: equation.to_owned(),
            sides: OnceCell::new(),
        });
    }

    /// Adds what the commands of these `kinds` define.
    pub fn learn(&mut self, theory: &str, kinds: &[&str]) {
        for mut command in commands(theory)
            .into_iter()
            .filter(|command| kinds.contains(&command.peek()))
        {
            if command.take("datatype") {
                self.datatype(command);
            } else {
                while command.word() != "where" {}
                command.quoted().for_each(|equation| self.add(equation));
            }
        }
    }

    fn datatype(&mut self, mut tokens: Tokens) {
        while !tokens.0.is_empty() {
            if !["=", "|"].contains(&tokens.word()) {
                continue;
            }
            let (constructor, mut selectors) = (tokens.word(), Vec::new());
            while !["", "|", "and"].contains(&tokens.peek()) {
                let named = tokens.take("(");
                selectors
                    .push(Some(tokens.word()).filter(|word| named && unquoted(word).is_none()));
                while named && tokens.word() != ")" {}
            }
            self.constructors.insert(constructor.to_owned());
            let fields: String = (0..selectors.len())
                .map(|place| format!(" x{place}"))
                .collect();
            for (place, selector) in selectors.into_iter().enumerate() {
                selector.into_iter().for_each(|name| {
                    self.add(&format!("{name} ({constructor}{fields}) = x{place}"))
                });
            }
        }
    }

    /// The normal form of `term`, with `values` for some names.
    pub fn normal(&self, term: &Term, values: &[(&str, Term)]) -> Term {
        let named = values
            .iter()
            .map(|(name, value)| ((*name).into(), self.value(value, &Rc::default())))
            .collect();
        self.term(
            &self.value(
                term,
                &Rc::new(Scope {
                    named,
                    bound: Vec::new(),
                }),
            ),
            &mut Vec::new(),
        )
    }

    fn value(&self, term: &Term, scope: &Rc<Scope>) -> Value {
        stacker::maybe_grow(1 << 16, 1 << 22, || match term {
            Term::Number(value) => Value::Number(value.clone()),
            Term::Bound(index) => scope.bound[scope.bound.len() - 1 - index].clone(),
            Term::Lambda(body) => Value::Closure(scope.clone(), body.clone()),
            Term::Name(name) => match scope.named.iter().find(|(known, _)| known == name) {
                Some((_, value)) => value.clone(),
                None => self.reduced(name, Vec::new()),
            },
            Term::Apply(function, argument) => {
                let function = self.value(function, scope);
                match &function {
                    Value::Stuck(name, given)
                        if &**name == "If" && given.len() == 2 && is(&given[0], "True") =>
                    {
                        given[1].clone()
                    }
                    Value::Stuck(name, given)
                        if &**name == "If" && given.len() == 1 && is(&given[0], "False") =>
                    {
                        self.applied(&function, given[0].clone())
                    }
                    _ => self.applied(&function, self.value(argument, scope)),
                }
            }
        })
    }

    fn applied(&self, function: &Value, argument: Value) -> Value {
        match function {
            Value::Stuck(name, given) => {
                self.reduced(name, given.iter().cloned().chain([argument]).collect())
            }
            Value::Closure(scope, body) => {
                let mut scope = Scope::clone(scope);
                scope.bound.push(argument);
                self.value(body, &Rc::new(scope))
            }
            Value::Number(_) => panic!("a number is applied"),
        }
    }

    fn reduced(&self, name: &Rc<str>, arguments: Vec<Value>) -> Value {
        for equation in self.equations.get(&**name).into_iter().flatten() {
            let (patterns, right) = equation.sides.get_or_init(|| {
                let whole = Term::read(&equation.text);
                let sides = whole.parts().1;
                (
                    sides[0].parts().1.into_iter().cloned().collect(),
                    sides[1].clone(),
                )
            });
            let mut named = Vec::new();
            if patterns.len() == arguments.len()
                && patterns
                    .iter()
                    .zip(&arguments)
                    .all(|(p, a)| self.fits(p, a, &mut named))
            {
                return self.value(
                    right,
                    &Rc::new(Scope {
                        named,
                        bound: Vec::new(),
                    }),
                );
            }
        }
        self.primitive(name, &arguments)
            .unwrap_or_else(|| Value::Stuck(name.clone(), arguments.into()))
    }

    fn fits(&self, pattern: &Term, value: &Value, named: &mut Vec<(Rc<str>, Value)>) -> bool {
        match (pattern, value) {
            (Term::Name(name), _) if !self.constructors.contains(&**name) => {
                (named.push((name.clone(), value.clone())), true).1
            }
            (_, Value::Stuck(name, arguments)) => {
                let (head, patterns) = pattern.parts();
                let shaped = head == &**name && patterns.len() == arguments.len();
                shaped
                    && patterns
                        .iter()
                        .zip(arguments.iter())
                        .all(|(part, value)| self.fits(part, value, named))
            }
            _ => false,
        }
    }

    fn primitive(&self, name: &str, arguments: &[Value]) -> Option<Value> {
        let truth = |holds| Value::Stuck(if holds { "True" } else { "False" }.into(), [].into());
        let same =
            |one, other| self.term(one, &mut Vec::new()) == self.term(other, &mut Vec::new());
        Some(match (name, arguments) {
            ("=", [Value::Number(a), Value::Number(b)]) if *a.min(b) > BigInt::ZERO => {
                truth(a == b)
            }
            ("=", [one, other]) if self.computes || same(one, other) => truth(same(one, other)),
            _ if !self.computes => return None,
            ("minus", [Value::Number(a)]) => Value::Number(-a),
            ("+", [Value::Number(a), Value::Number(b)]) => Value::Number(a + b),
            ("-", [Value::Number(a), Value::Number(b)]) => Value::Number(a - b),
            ("<", [Value::Number(a), Value::Number(b)]) => truth(a < b),
            ("le", [Value::Number(a), Value::Number(b)]) => truth(a <= b),
            _ => return None,
        })
    }

    /// `open` are the names that stand for the bound variables in scope.
    fn term(&self, value: &Value, open: &mut Vec<Rc<str>>) -> Term {
        stacker::maybe_grow(1 << 16, 1 << 22, || match value {
            Value::Number(value) if *value < BigInt::ZERO => {
                Term::call("minus", [Term::Number(-value)])
            }
            Value::Number(value) => Term::Number(value.clone()),
            Value::Stuck(name, arguments) => {
                let head = open
                    .iter()
                    .rev()
                    .position(|known| known == name)
                    .map_or(Term::Name(name.clone()), Term::Bound);
                arguments.iter().fold(head, |function, argument| {
                    function.at(self.term(argument, open))
                })
            }
            Value::Closure(..) => {
                let name: Rc<str> = format!("#{:p}{}", open, open.len()).into();
                let body = self.applied(value, Value::Stuck(name.clone(), [].into()));
                open.push(name);
                (Term::lambda(self.term(&body, open)), open.pop()).0
            }
        })
    }
}

fn is(value: &Value, constant: &str) -> bool {
    matches!(value, Value::Stuck(name, _) if &**name == constant)
}
