//! The document model and the precedence printer that all notations share.
//!
//! A notation is a table of levels and a walk that builds [`Phrase`]s. Parentheses and line breaks
//! are decided here.

mod names;
mod premises;
mod remarks;
mod spelling;

pub use names::{FunctionNames, Names};
pub use premises::{Premise, premises};
pub use remarks::{condition_remark, fact_remark, type_remark};
pub use spelling::Spelling;

use crate::ir::Comparison;
use pretty::RcDoc;

pub type Doc = RcDoc<'static>;

/// The width of generated text.
pub const WIDTH: usize = 100;

/// How loosely a phrase binds. As in Coq, 0 is an atom and a higher level binds less tightly.
pub type Level = u8;

/// The side on which an operator takes an operand of its own level without parentheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Copy, Debug)]
pub struct Infix {
    pub symbol: &'static str,
    pub level: Level,
    pub associativity: Associativity,
}

impl Infix {
    pub const fn left(symbol: &'static str, level: Level) -> Infix {
        Infix {
            symbol,
            level,
            associativity: Associativity::Left,
        }
    }

    pub const fn right(symbol: &'static str, level: Level) -> Infix {
        Infix {
            symbol,
            level,
            associativity: Associativity::Right,
        }
    }

    pub const fn neither(symbol: &'static str, level: Level) -> Infix {
        Infix {
            symbol,
            level,
            associativity: Associativity::Neither,
        }
    }

    /// In ASCII, and at Coq's level.
    pub const fn comparison(comparison: Comparison) -> Infix {
        Infix::neither(comparison.sign("<>"), 70)
    }
}

/// A document that knows how tightly it binds.
#[derive(Clone)]
pub struct Phrase {
    doc: Doc,
    level: Level,
}

impl Phrase {
    pub fn new(doc: Doc, level: Level) -> Phrase {
        Phrase { doc, level }
    }

    pub fn atom(word: impl Into<String>) -> Phrase {
        Phrase::new(text(word), 0)
    }

    /// As an operand that may be of `level` or tighter.
    pub fn within(self, level: Level) -> Doc {
        if self.level <= level {
            self.doc.group()
        } else {
            parenthesised(self.doc)
        }
    }

    /// Where any phrase may stand.
    pub fn doc(self) -> Doc {
        self.within(Level::MAX)
    }

    pub fn render(self) -> String {
        render(&self.doc(), WIDTH)
    }

    /// A chain of operators of one level stays on one line, or breaks after each of them.
    pub fn infix(self, operator: Infix, right: Phrase) -> Phrase {
        let operand = |phrase: Phrase, side| {
            let chained = phrase.level == operator.level && operator.associativity == side;
            if chained {
                phrase.doc
            } else {
                phrase.within(operator.level - 1)
            }
        };
        let (left, right) = (
            operand(self, Associativity::Left),
            operand(right, Associativity::Right),
        );
        Phrase::new(
            left.append(" ")
                .append(operator.symbol)
                .append(Doc::line())
                .append(right),
            operator.level,
        )
    }

    /// `symbol` straight before an operand that binds more tightly than `level`.
    pub fn prefix(symbol: &'static str, level: Level, operand: Phrase) -> Phrase {
        Phrase::new(text(symbol).append(operand.within(level - 1)), level)
    }

    /// `head a b`, whose arguments are atoms.
    pub fn apply(
        head: impl Into<String>,
        level: Level,
        arguments: impl IntoIterator<Item = Phrase>,
    ) -> Phrase {
        let arguments: Vec<Doc> = arguments
            .into_iter()
            .map(|argument| argument.within(0))
            .collect();
        let level = if arguments.is_empty() { 0 } else { level };
        Phrase::new(
            joined(std::iter::once(text(head)).chain(arguments), Doc::line()).nest(2),
            level,
        )
    }

    /// `opening`, such as `forall k,`, before a body that reaches as far right as it can.
    pub fn binding(opening: impl Into<String>, level: Level, body: Phrase) -> Phrase {
        Phrase::new(
            text(opening).append(Doc::line().append(body.doc()).nest(2)),
            level,
        )
    }

    /// `[a, b]` and the like.
    pub fn enclosed(
        open: &str,
        separator: &str,
        close: &str,
        items: impl IntoIterator<Item = Phrase>,
    ) -> Phrase {
        let items = joined(
            items.into_iter().map(Phrase::doc),
            text(separator).append(Doc::line()),
        );
        Phrase::new(text(open).append(items.nest(1)).append(text(close)), 0)
    }

    /// The S-expression `(head a b)`.
    pub fn list(head: impl Into<String>, items: impl IntoIterator<Item = Phrase>) -> Phrase {
        let items = std::iter::once(text(head)).chain(items.into_iter().map(Phrase::doc));
        Phrase::new(parenthesised(joined(items, Doc::line()).nest(1)), 0)
    }
}

/// Must hold no line end.
pub fn text(words: impl Into<String>) -> Doc {
    Doc::text(words.into())
}

pub fn parenthesised(doc: Doc) -> Doc {
    text("(").append(doc.nest(1)).append(")").group()
}

/// `items` with `separator` between them. The tree is balanced, because a document is dropped by
/// recursion.
pub fn joined(items: impl IntoIterator<Item = Doc>, separator: Doc) -> Doc {
    fn join(items: &[Doc], separator: &Doc) -> Doc {
        match items {
            [] => Doc::nil(),
            [only] => only.clone(),
            _ => {
                let (left, right) = items.split_at(items.len() / 2);
                join(left, separator)
                    .append(separator.clone())
                    .append(join(right, separator))
            }
        }
    }
    join(&items.into_iter().collect::<Vec<_>>(), &separator)
}

/// As many of `words` on each line as fit.
pub fn filled(words: impl IntoIterator<Item = Doc>) -> Doc {
    let after_first = |(place, word): (usize, Doc)| {
        if place == 0 {
            word
        } else {
            Doc::line().append(word).group()
        }
    };
    joined(words.into_iter().enumerate().map(after_first), Doc::nil())
}

pub fn lines(docs: impl IntoIterator<Item = Doc>) -> Doc {
    joined(docs, Doc::hardline())
}

/// On a new line, two columns further in.
pub fn on_next_line(doc: Doc) -> Doc {
    Doc::hardline().append(doc).nest(2)
}

/// As text that starts in the column `depth`.
pub fn indented(depth: u8, doc: Doc) -> String {
    render(
        &text(" ".repeat(depth.into())).append(doc.group().nest(depth.into())),
        WIDTH,
    )
}

pub fn render(doc: &Doc, width: usize) -> String {
    doc.pretty(width).to_string()
}

/// Lines of code, each with an optional remark. The remarks stand in one column where the code
/// leaves room.
pub fn with_remarks(rows: &[(String, Option<String>)]) -> String {
    const LAST_COLUMN: usize = 56;
    let end = |code: &str| {
        code.rsplit('\n')
            .next()
            .map_or(0, |line| line.chars().count())
    };
    let remarked = rows.iter().filter(|(_, remark)| remark.is_some());
    let column = remarked
        .map(|(code, _)| end(code))
        .filter(|&end| end <= LAST_COLUMN)
        .max()
        .unwrap_or(0);
    let line = |(code, remark): &(String, Option<String>)| match remark {
        Some(remark) => format!(
            "{code}{}  {remark}",
            " ".repeat(column.saturating_sub(end(code)))
        ),
        None => code.clone(),
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    const MINUS: Infix = Infix::left("-", 50);
    const ARROW: Infix = Infix::right("->", 99);

    fn pair(operator: Infix) -> Phrase {
        Phrase::atom("a").infix(operator, Phrase::atom("b"))
    }

    #[test]
    fn parentheses_follow_associativity() {
        assert_eq!(
            pair(MINUS).infix(MINUS, pair(MINUS)).render(),
            "a - b - (a - b)"
        );
        assert_eq!(
            pair(ARROW).infix(ARROW, pair(ARROW)).render(),
            "(a -> b) -> a -> b"
        );
        assert_eq!(
            pair(MINUS).infix(ARROW, pair(MINUS)).render(),
            "a - b -> a - b"
        );
        assert_eq!(
            Phrase::apply("f", 10, [pair(MINUS), Phrase::atom("c")]).render(),
            "f (a - b) c"
        );
    }

    #[test]
    fn a_long_list_does_not_overflow_the_stack() {
        let words = filled((0..100_000).map(|_| text("word")));
        assert!(
            render(&words, WIDTH)
                .lines()
                .all(|line| line.len() <= WIDTH)
        );
    }
}
