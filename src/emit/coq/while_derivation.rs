//! `Derivation.v`: a While program's triple, derived backwards by the rules of
//! `coq/While/Course/Textbook.v`.

use super::lemma::comment;
use super::template;
use super::while_names::WhileNames;
use crate::emit::layout::{Doc, WIDTH, joined, render, text};
use crate::ir::{Binder, Comparison, Connective};
use crate::lang::while_::Tree;
use crate::lang::while_::paper::{and, assigned, compare, connect, fallen, guarded, not, truth};
use crate::lang::while_::print::{Printer, Room};
use crate::lang::while_::syntax::{
    Command, CommandKind, Expr, ExprKind, Formula, FormulaKind, Loop,
};
use crate::source::{Sources, Span};
use crate::vc::Distinct;

/// The most bytes that all assertions together may take. They double at each `if`.
const MOST_BYTES: usize = 200_000;

/// The most rules that a derivation may apply.
const MOST_RULES: usize = 1_000;

pub fn derivation(
    tree: &Tree,
    names: &WhileNames,
    total: bool,
    root: &str,
    sources: &Sources,
) -> String {
    let mut deriver = Deriver {
        tree,
        names,
        sources,
        taken: names.taken.clone(),
        conditions: Vec::new(),
        logical: Vec::new(),
        calling: Vec::new(),
        bytes_left: MOST_BYTES,
        rules_left: MOST_RULES,
    };
    let (main, start) = (tree.main(), "the precondition is strong enough");
    match deriver.from(
        &tree.precondition,
        &main,
        &tree.postcondition,
        ("start", start, main.span),
    ) {
        Ok(script) => {
            deriver.conditions.sort_by_key(|(span, _)| *span);
            template!("WhileDerivation.v",
                root,
                strength => if total { "Total" } else { "Partial" },
                conditions => deriver.conditions.into_iter().map(|(_, condition)| condition).collect::<Vec<_>>(),
                script => indented(script, "  ", "  ").iter().map(|line| folded(line)).collect::<Vec<_>>().join("\n"))
        }
        Err(why) => comment(&format!(
            "There is no derivation by the textbook rules: {why}."
        )),
    }
}

/// Lines of tactics that prove one goal.
type Script = Vec<String>;

/// The error says why there is no derivation.
type Derived<T> = Result<T, String>;

/// What to call a condition, what it says, and where it arises.
type About = (&'static str, &'static str, Span);

struct Deriver<'a> {
    tree: &'a Tree,
    names: &'a WhileNames<'a>,
    sources: &'a Sources,
    taken: Distinct,
    /// Each one's name, remark and statement.
    conditions: Vec<(Span, (String, String, String))>,
    /// The variables that hold the variants of the enclosing loops, as they were when their rounds
    /// began.
    logical: Vec<Binder>,
    calling: Vec<&'a str>,
    bytes_left: usize,
    rules_left: usize,
}

impl<'a> Deriver<'a> {
    /// Derives a triple whose precondition is given, which costs a condition.
    fn from(
        &mut self,
        pre: &Formula,
        command: &Command,
        post: &Formula,
        about: About,
    ) -> Derived<Script> {
        let (needed, script) = self.before(command, post)?;
        let condition = self.entailment(pre, &needed, about)?;
        Ok(apply(
            format!("(strengthen_rule <( {} )>)", self.text(&needed)?),
            [vec![condition], script],
        ))
    }

    /// What has to hold before `command` for `post` to hold after it, and the derivation of that
    /// triple.
    fn before(&mut self, command: &Command, post: &Formula) -> Derived<(Formula, Script)> {
        self.rules_left = self
            .rules_left
            .checked_sub(1)
            .ok_or("the program is too long")?;
        let (pre, mut script) = match command.kind() {
            CommandKind::Skip => (post.clone(), apply("skip_rule", [])),
            CommandKind::Abort => (truth(false), apply("abort_rule", [])),
            CommandKind::Assert(claim) => (and(claim, post), apply("assert_rule", [])),
            CommandKind::Assign(target, value) => (
                assigned(*target, value, post),
                vec!["now apply assign_rule.".to_owned()],
            ),
            CommandKind::Sequence(commands) => return self.sequence(commands, post),
            CommandKind::If(test, yes, no) => {
                let ((if_true, first), (if_false, second)) =
                    (self.before(yes, post)?, self.before(no, post)?);
                let guarded = |test: &Formula, then| connect(test, Connective::Implies, then);
                (
                    and(&guarded(test, &if_true), &guarded(&not(test), &if_false)),
                    apply("if_rule", [first, second]),
                )
            }
            CommandKind::Choice(left, right) => {
                let ((if_left, first), (if_right, second)) =
                    (self.before(left, post)?, self.before(right, post)?);
                (and(&if_left, &if_right), apply("or_rule", [first, second]))
            }
            CommandKind::While(repeated) => (
                repeated.invariant.clone(),
                self.repetition(repeated, post, command.span)?,
            ),
            CommandKind::Call(name) => self.call(name, post)?,
        };
        // Counts its size before anything walks it.
        self.text(&pre)?;
        if command.span.start < command.span.end {
            script[0] += &format!("  (* line {} *)", self.sources.position(command.span).line);
        }
        Ok((pre, script))
    }

    fn sequence(&mut self, commands: &[Command], post: &Formula) -> Derived<(Formula, Script)> {
        let (mut between, mut rest) = (post.clone(), Script::new());
        for command in commands.iter().rev() {
            let (pre, first) = self.before(command, &between)?;
            rest = match rest.is_empty() {
                true => first,
                false => apply(
                    format!("(seq_rule <( {} )>)", self.text(&between)?),
                    [first, rest],
                ),
            };
            between = pre;
        }
        Ok((between, rest))
    }

    fn call(&mut self, name: &str, post: &Formula) -> Derived<(Formula, Script)> {
        let callee = self
            .tree
            .procedure(name)
            .filter(|_| !self.calling.contains(&name));
        let callee = callee.ok_or_else(|| format!("{name} is recursive"))?;
        self.calling.push(&callee.name);
        let after = callee
            .contract
            .as_ref()
            .map_or(post.clone(), |(_, ensures)| and(ensures, post));
        let (needed, body) = self.before(&callee.body, &after)?;
        self.calling.pop();
        let (pre, rule) = match &callee.contract {
            Some((requires, _)) => (and(requires, &needed), "contract_rule"),
            None => (needed, "call_rule"),
        };
        Ok((
            pre,
            [vec![format!("eapply {rule}; [reflexivity |].")], body].concat(),
        ))
    }

    fn repetition(&mut self, repeated: &Loop, post: &Formula, span: Span) -> Derived<Script> {
        let Loop {
            test,
            invariant,
            variant,
            round,
        } = repeated;
        let (entered, left) = (and(invariant, test), and(invariant, &not(test)));
        let decided = match can_fail(test) {
            true => {
                let statement = format!(
                    "decides <( {} )> <( {} )>",
                    self.text(invariant)?,
                    self.text(test)?
                );
                self.condition(statement, ("test", "the test has no error", span))
            }
            false => "cannot_fail.".to_owned(),
        };
        let whole = if variant.is_empty() {
            let kept = self.from(
                &entered,
                round,
                invariant,
                ("round", "a round keeps the invariant", span),
            )?;
            apply(
                "while_rule",
                [vec!["reflexivity.".to_owned()], vec![decided], kept],
            )
        } else {
            let defined = match guarded(variant, truth(true)) {
                nothing if matches!(nothing.kind(), FormulaKind::Truth(_)) => {
                    "cannot_fail.".to_owned()
                }
                guards => self.entailment(
                    &entered,
                    &guards,
                    ("measure", "the variant has no error", span),
                )?,
            };
            let lowered = self.round_with_variant(repeated, entered, span)?;
            apply(
                "variant_rule",
                [
                    vec!["discriminate.".to_owned()],
                    vec![decided],
                    vec![defined],
                    lowered,
                ],
            )
        };
        let exit = self.entailment(
            &left,
            post,
            (
                "exit",
                "the invariant is strong enough for what follows",
                span,
            ),
        )?;
        Ok(apply(
            format!("(weaken_rule <( {} )>)", self.text(&left)?),
            [whole, vec![exit]],
        ))
    }

    fn round_with_variant(
        &mut self,
        repeated: &Loop,
        entered: Formula,
        span: Span,
    ) -> Derived<Script> {
        let (variant, outer) = (&repeated.variant, self.logical.len());
        self.logical.extend(
            (1..=variant.len()).map(|place| Binder::from(format!("old'{}", outer + place))),
        );
        let intros = format!("intros {}. spell_out.", self.logical[outer..].join(" "));
        let old: Vec<Expr> = self.logical[outer..]
            .iter()
            .map(|name| Expr::new(ExprKind::Bound(name.clone()), span))
            .collect();
        let pre = variant.iter().zip(&old).fold(entered, |pre, (term, old)| {
            and(&pre, &compare(term, Comparison::Eq, old))
        });
        let post = and(&repeated.invariant, &fallen(variant, &old));
        let about = (
            "round",
            "a round keeps the invariant and lowers the variant",
            span,
        );
        let script = self.from(&pre, &repeated.round, &post, about)?;
        self.logical.truncate(outer);
        Ok([vec![intros], script].concat())
    }

    fn entailment(
        &mut self,
        premise: &Formula,
        conclusion: &Formula,
        about: About,
    ) -> Derived<String> {
        let statement = format!(
            "<( {}\n  |= {} )>",
            self.text(premise)?,
            self.text(conclusion)?
        );
        Ok(self.condition(statement, about))
    }

    /// Records a condition, and gives the tactic that uses it.
    fn condition(&mut self, statement: String, (kind, meaning, span): About) -> String {
        let name = self.taken.take(format!("{kind}_condition"));
        let remark = format!(
            "(* Line {}: {meaning}. *)",
            self.sources.position(span).line
        );
        let (statement, proof) = match self.logical.join(" ") {
            none if none.is_empty() => (statement, format!("{name}'")),
            logical => (
                format!("forall {logical} : Z,\n  {statement}"),
                format!("({name}' {logical})"),
            ),
        };
        self.conditions.push((
            span,
            (
                name,
                remark,
                statement.lines().map(folded).collect::<Vec<_>>().join("\n"),
            ),
        ));
        format!("exact {proof}.")
    }

    fn text(&mut self, formula: &Formula) -> Derived<String> {
        let mut printer = Printer {
            spelling: self.names,
            out: Room::of(self.bytes_left),
        };
        printer
            .formula(formula)
            .map_err(|_| "its assertions grow too large")?;
        self.bytes_left -= printer.out.text.len();
        Ok(printer.out.text)
    }
}

fn can_fail(test: &Formula) -> bool {
    match test.kind() {
        FormulaKind::Truth(_) => false,
        FormulaKind::Compare(_, left, right) => !matches!(
            guarded([left, right], truth(true)).kind(),
            FormulaKind::Truth(_)
        ),
        FormulaKind::Not(inner) | FormulaKind::Quantified(_, _, inner) => can_fail(inner),
        FormulaKind::Connect(_, left, right) => can_fail(left) || can_fail(right),
    }
}

/// A rule, and the proof of each premise. All but the last stand in braces.
fn apply<const N: usize>(rule: impl AsRef<str>, premises: [Script; N]) -> Script {
    let mut script = vec![format!("apply {}.", rule.as_ref())];
    for (place, premise) in premises.into_iter().enumerate() {
        if place + 1 == N {
            script.extend(premise);
            continue;
        }
        let mut lines = indented(premise, "{ ", "  ");
        if let Some(last) = lines.last_mut() {
            last.insert_str(last.find("  (* line").unwrap_or(last.len()), " }");
        }
        script.extend(lines);
    }
    script
}

fn indented(script: Script, first: &str, others: &str) -> Script {
    script
        .iter()
        .enumerate()
        .map(|(place, line)| format!("{}{line}", if place == 0 { first } else { others }))
        .collect()
}

/// Breaks a long line after a connective.
fn folded(line: &str) -> String {
    let indent = line.len() - line.trim_start().len() + 4;
    let marked = ["&& ", "|| ", "=> "]
        .iter()
        .fold(line.to_owned(), |line, sign| {
            line.replace(sign, &sign.replace(' ', "\n"))
        });
    let breaks = marked
        .lines()
        .enumerate()
        .map(|(place, piece)| match place {
            0 => text(piece),
            _ => Doc::line().append(text(piece)).group(),
        });
    render(&joined(breaks, Doc::nil()).nest(indent as isize), WIDTH)
}
