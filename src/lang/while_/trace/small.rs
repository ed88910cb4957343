//! Small steps, each with the rules of its derivation from the root upwards.

use super::state::{NoValue, State, operate, rule_name};
use super::{Cut, DEEPEST, short};
use crate::lang::while_::Tree;
use crate::lang::while_::syntax::{
    Command, CommandKind, Expr, ExprKind, Formula, FormulaKind, sequence,
};

pub fn steps(
    tree: &Tree,
    state: State,
    choose: &mut dyn FnMut() -> bool,
    limit: usize,
) -> (Vec<String>, Option<Cut>) {
    let mut machine = Machine {
        tree,
        state,
        choose,
        rules: Vec::new(),
    };
    let mut command = tree.main();
    let mut lines = vec![format!("  {}", machine.configuration(&command))];
    while !matches!(command.kind(), CommandKind::Skip) {
        if lines.len() > limit {
            return (lines, Some(Cut::Limit));
        }
        let next = machine.step(&command);
        let rules = std::mem::take(&mut machine.rules).join(", ");
        match next {
            Ok(next) => command = next,
            Err(Stop::Cut(cut)) => return (lines, Some(cut)),
            Err(Stop::Wrong) => {
                lines.push(format!("⟹ ⟨skip, ⊥⟩   ({rules})"));
                break;
            }
        }
        lines.push(format!("⟹ {}   ({rules})", machine.configuration(&command)));
    }
    (lines, None)
}

enum Stop {
    Wrong,
    Cut(Cut),
}

struct Machine<'a> {
    tree: &'a Tree,
    state: State,
    choose: &'a mut dyn FnMut() -> bool,
    /// Those of the step that is being taken.
    rules: Vec<String>,
}

impl Machine<'_> {
    fn configuration(&self, command: &Command) -> String {
        format!(
            "⟨{}, {}⟩",
            short(self.tree, |printer| printer.command(command)),
            self.state.shown(self.tree)
        )
    }

    fn by(&mut self, rule: impl Into<String>) {
        self.rules.push(rule.into());
    }

    fn step(&mut self, command: &Command) -> Result<Command, Stop> {
        let made = |kind| Command::new(kind, command.span);
        let (rule, next) = match command.kind() {
            CommandKind::Skip => ("skip", command.clone()),
            CommandKind::Abort => return Err(self.wrong("abort")),
            CommandKind::Assign(target, value) => {
                let ExprKind::Number(value) = value.kind() else {
                    self.by("assign-1");
                    return Ok(made(CommandKind::Assign(*target, self.reduce(value)?)));
                };
                self.state.0[target.0] = value.clone();
                ("assign-2", made(CommandKind::Skip))
            }
            CommandKind::Sequence(commands) if matches!(commands[0].kind(), CommandKind::Skip) => {
                ("seq-skip", sequence(commands[1..].to_vec(), command.span))
            }
            CommandKind::Sequence(_) if self.rules.len() > DEEPEST => {
                return Err(Stop::Cut(Cut::Depth));
            }
            CommandKind::Sequence(commands) => {
                self.by("seq");
                let mut commands = commands.clone();
                commands[0] = self.step(&commands[0])?;
                return Ok(made(CommandKind::Sequence(commands)));
            }
            CommandKind::If(test, yes, no) => match self.state.decide(test) {
                Ok(true) => ("if-then", yes.clone()),
                Ok(false) => ("if-else", no.clone()),
                Err(why) => return Err(self.no_value(why, "if: the test is undefined")),
            },
            CommandKind::While(repeated) => {
                self.check(&repeated.invariant, "while: the invariant does not hold")?;
                let round = then_assert(&repeated.round, self.state.progress(&repeated.variant));
                let again = made(CommandKind::Sequence(vec![round, command.clone()]));
                (
                    "while",
                    made(CommandKind::If(
                        repeated.test.clone(),
                        again,
                        made(CommandKind::Skip),
                    )),
                )
            }
            CommandKind::Choice(left, _) if (self.choose)() => ("ndet-l", left.clone()),
            CommandKind::Choice(_, right) => ("ndet-r", right.clone()),
            CommandKind::Assert(claim) => {
                self.check(claim, "assert: it does not hold")?;
                ("assert", made(CommandKind::Skip))
            }
            CommandKind::Call(name) => {
                let callee = self
                    .tree
                    .procedure(name)
                    .ok_or_else(|| self.wrong("call: no such procedure"))?;
                match &callee.contract {
                    Some((requires, ensures)) => {
                        self.check(requires, "call: the precondition does not hold")?;
                        ("call", then_assert(&callee.body, ensures.clone()))
                    }
                    None => ("call", callee.body.clone()),
                }
            }
        };
        self.by(rule);
        Ok(next)
    }

    fn reduce(&mut self, expr: &Expr) -> Result<Expr, Stop> {
        let kind = match expr.kind() {
            ExprKind::Number(_) | ExprKind::Bound(_) => return Ok(expr.clone()),
            ExprKind::Variable(variable) => {
                self.by("var");
                ExprKind::Number(self.state.0[variable.0].clone())
            }
            ExprKind::Negative(inner) => match inner.kind() {
                ExprKind::Number(value) => {
                    self.by("neg");
                    ExprKind::Number(-value)
                }
                _ => {
                    self.by("neg-r");
                    ExprKind::Negative(self.reduce(inner)?)
                }
            },
            ExprKind::Operation(operator, left, right) => {
                let rule = rule_name(*operator);
                match (left.kind(), right.kind()) {
                    (ExprKind::Number(left), ExprKind::Number(right)) => {
                        let value = operate(*operator, left, right);
                        let value = value.map_err(|why| {
                            self.no_value(why, &format!("{rule}: it is undefined"))
                        })?;
                        self.by(rule);
                        ExprKind::Number(value)
                    }
                    (ExprKind::Number(_), _) => {
                        self.by(format!("{rule}-r"));
                        ExprKind::Operation(*operator, left.clone(), self.reduce(right)?)
                    }
                    _ => {
                        self.by(format!("{rule}-l"));
                        ExprKind::Operation(*operator, self.reduce(left)?, right.clone())
                    }
                }
            }
        };
        Ok(Expr::new(kind, expr.span))
    }

    fn check(&mut self, annotation: &Formula, otherwise: &str) -> Result<(), Stop> {
        if self.state.admits(annotation) {
            Ok(())
        } else {
            Err(self.wrong(otherwise))
        }
    }

    fn no_value(&mut self, why: NoValue, rule: &str) -> Stop {
        if why == NoValue::Error {
            self.wrong(rule)
        } else {
            Stop::Cut(Cut::Size)
        }
    }

    fn wrong(&mut self, rule: &str) -> Stop {
        self.by(rule);
        Stop::Wrong
    }
}

fn then_assert(command: &Command, claim: Formula) -> Command {
    match claim.kind() {
        FormulaKind::Truth(true) => command.clone(),
        _ => sequence(
            vec![
                command.clone(),
                Command::new(CommandKind::Assert(claim), command.span),
            ],
            command.span,
        ),
    }
}
