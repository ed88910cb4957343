//! Isar's outer syntax: a theory as commands, and a command as tokens.

use super::terms::Term;
use std::collections::VecDeque;

/// The tokens that are left of a command. A quoted term keeps its quotes, and comments and
/// cartouches are gone.
#[derive(Clone, Default)]
pub struct Tokens<'t>(pub VecDeque<&'t str>);

/// Each starts with a word in the first column, and takes its proof along.
pub fn commands(theory: &str) -> Vec<Tokens<'_>> {
    let (mut commands, mut rest) = (Vec::<Tokens>::new(), theory);
    while let Some(first) = rest.chars().next() {
        let in_word = |c: char| c.is_ascii_alphanumeric() || "_'?.".contains(c);
        let (length, counts) = match first {
            _ if rest.starts_with("(*") => (nested(rest, "(*", "*)"), false),
            _ if rest.starts_with("\\<open>") => (nested(rest, "\\<open>", "\\<close>"), false),
            '"' => (rest[1..].find('"').unwrap() + 2, true),
            _ if in_word(first) => (rest.find(|c| !in_word(c)).unwrap_or(rest.len()), true),
            _ => (
                if rest.starts_with("::") {
                    2
                } else {
                    first.len_utf8()
                },
                !first.is_whitespace(),
            ),
        };
        let (token, before) = (&rest[..length], &theory[..theory.len() - rest.len()]);
        let starts = (before.is_empty() || before.ends_with('\n')) && first.is_alphabetic();
        if starts && !["where", "proof", "next", "qed"].contains(&token) {
            commands.push(Tokens::default());
        }
        commands
            .last_mut()
            .filter(|_| counts)
            .into_iter()
            .for_each(|command| command.0.push_back(token));
        rest = &rest[length..];
    }
    commands
}

fn nested(text: &str, open: &str, close: &str) -> usize {
    let (mut depth, mut at) = (1, open.len());
    while depth > 0 {
        let sign = [(open, 1), (close, -1)]
            .into_iter()
            .find(|(sign, _)| text.as_bytes()[at..].starts_with(sign.as_bytes()));
        depth += sign.map_or(0, |(_, step)| step);
        at += sign.map_or(1, |(sign, _)| sign.len());
    }
    at
}

pub fn unquoted(token: &str) -> Option<&str> {
    token.strip_prefix('"')?.strip_suffix('"')
}

impl<'t> Tokens<'t> {
    pub fn peek(&self) -> &'t str {
        self.0.front().copied().unwrap_or_default()
    }

    pub fn word(&mut self) -> &'t str {
        self.0.pop_front().expect("the command ends too soon")
    }

    /// Takes all of `tokens`, which spaces divide, or none.
    pub fn take(&mut self, tokens: &str) -> bool {
        let count = tokens.split(' ').count();
        let found = self.0.iter().take(count).copied().eq(tokens.split(' '));
        self.0.drain(..if found { count } else { 0 });
        found
    }

    #[track_caller]
    pub fn expect(&mut self, tokens: &str) {
        assert!(
            self.take(tokens),
            "`{tokens}` should stand for {:?}",
            Vec::from_iter(self.0.iter().take(9))
        );
    }

    pub fn term(&mut self) -> Term {
        let token = self.word();
        Term::read(unquoted(token).unwrap_or(token))
    }

    /// The text of the quoted terms.
    pub fn quoted(&self) -> impl Iterator<Item = &'t str> {
        self.0.iter().filter_map(|token| unquoted(token))
    }

    /// `x = "t" and y = "u"`, after `where`.
    pub fn instances(&mut self) -> Vec<(&'t str, Term)> {
        let mut instances = Vec::new();
        while instances.is_empty() || self.take("and") {
            let name = self.word();
            assert!(
                !name.ends_with(|c: char| c.is_ascii_digit()) || name.ends_with(".0"),
                "`{name}` has an index"
            );
            self.expect("=");
            instances.push((
                name.trim_start_matches('?').trim_end_matches(".0"),
                self.term(),
            ));
        }
        instances
    }

    /// After `lemma`, up to the proof.
    pub fn statement(&mut self) -> Statement<'t> {
        let mut statement = Statement {
            name: self.word(),
            ..Statement::default()
        };
        self.expect(":");
        if self.take("fixes") {
            while !["assumes", "shows"].contains(&self.peek()) {
                match self.word() {
                    "::" => drop(self.word()),
                    "and" => {}
                    name => statement.fixed.push(name),
                }
            }
        }
        while self.take("assumes") || self.take("and") {
            let name = if unquoted(self.peek()).is_some() {
                ""
            } else {
                (self.word(), self.expect(":")).0
            };
            statement.assumed.push((name, self.term()));
        }
        self.take("shows");
        while unquoted(self.peek()).is_some() {
            statement.shown.push(self.term());
            self.take("and");
        }
        statement
    }
}

#[derive(Clone, Default)]
pub struct Statement<'t> {
    pub name: &'t str,
    pub fixed: Vec<&'t str>,
    pub assumed: Vec<(&'t str, Term)>,
    pub shown: Vec<Term>,
}
