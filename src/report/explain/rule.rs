//! The rules that an outline applies.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    Skip,
    Assignment,
    Havoc,
    Assertion,
    Assumption,
    Cut,
    Abort,
    Sequence,
    Conditional,
    Choice,
    Loop,
    Block,
    Exit,
    Call,
    Body,
    Consequence,
    Definition,
}

impl Rule {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The rule in a sentence.
    pub fn meaning(self) -> &'static str {
        match self {
            Rule::Skip => "{P} skip {P}.",
            Rule::Assignment => {
                "{Q[e/x]} x := e {Q}, provided that e has a value and x can hold it."
            }
            Rule::Havoc => "What is to hold afterwards must hold for every value of the variable.",
            Rule::Assertion => "{F ∧ Q} assert F {Q}.",
            Rule::Assumption => "The formula is taken on trust, as a hypothesis of the theorem.",
            Rule::Cut => {
                "The formula must hold, and is then all that is known of the variables written before it."
            }
            Rule::Abort => "{false} abort {Q}: no run may get here.",
            Rule::Sequence => "From {P} c₁ {R} and {R} c₂ {Q} follows {P} c₁; c₂ {Q}.",
            Rule::Conditional => {
                "From {P ∧ b} c₁ {Q} and {P ∧ ¬b} c₂ {Q} follows {P} if b then c₁ else c₂ {Q}."
            }
            Rule::Choice => "From {P} c₁ {Q} and {P} c₂ {Q} follows {P} c₁ or c₂ {Q}.",
            Rule::Loop => {
                "From {I ∧ b} c {I} follows {I} while b do c {I ∧ ¬b}. A variant must fall in each round."
            }
            Rule::Block => "After a block holds what holds at its end or at one of its exits.",
            Rule::Exit => "What holds here must be enough for the place at which the run goes on.",
            Rule::Call => "The callee's precondition must hold. Afterwards its postcondition does.",
            Rule::Body => "A procedure without a contract stands for its body.",
            Rule::Consequence => "From P ⇒ P′, {P′} c {Q′} and Q′ ⇒ Q follows {P} c {Q}.",
            Rule::Definition => {
                "A logic function must have a value of its type, and recurse only downwards."
            }
        }
    }
}
