//! The step from a unit's conditions, as plain propositions, to its theorem about the syntax tree.

use super::expression::{Expressions, apply, list};
use super::spelling::Spelling;
use super::{Theory, template};
use crate::emit::layout::{Phrase, WIDTH, render};
use crate::ir::Symbol;
use crate::vc::{Condition, Cuts, Owner, Slice, Unit};

impl Theory<'_> {
    /// That the conditions, each cut down to its slice, give the unit's theorem. It holds of wrong
    /// programs too.
    pub fn link(&self, unit: &Unit, slices: &[&Slice]) -> String {
        let sliced = || unit.conditions.iter().zip(slices.iter().copied());
        let (cuts, binders) = self.cuts(&unit.cuts);
        template!("Link.v",
            unit => unit.name,
            bodies => self.bodies_for(unit),
            links => sliced().map(|(condition, slice)| self.instance(condition, slice)).collect::<Vec<_>>(),
            slices => sliced().map(|(condition, slice)| self.slice(condition, slice)).collect::<Vec<_>>(),
            claim => self.unit_claim(unit),
            cuts, binders)
    }

    /// Follows the link and the lemma of each condition. A logic function's comes with its
    /// unfolding.
    pub fn unit_theorem(&self, unit: &Unit) -> String {
        let proofs = list(
            unit.conditions
                .iter()
                .map(|condition| apply("By", [Phrase::atom(Self::proof_name(condition))])),
        );
        let theorem = template!("Unit.v",
            unit => unit.name,
            name => Self::unit_theorem_name(unit),
            bodies => self.bodies_for(unit),
            claim => self.unit_claim(unit),
            proofs => render(&proofs.doc().nest(4), WIDTH));
        match unit.owner {
            Owner::Function(id) => theorem + &self.unfolding(id, unit),
            Owner::Procedure(_) => theorem,
        }
    }

    fn bodies_for(&self, unit: &Unit) -> &'static str {
        if unit.is_function() {
            ""
        } else {
            self.bodies()
        }
    }

    fn instance(&self, condition: &Condition, slice: &Slice) -> String {
        let argument = |symbol: Symbol| {
            let ks: Vec<String> = (1..=self.program[symbol.variable].ty.rank())
                .map(|k| format!("k{k}"))
                .collect();
            Phrase::atom(match ks.is_empty() {
                true => format!("(value_of h {})", self.symbol(symbol)),
                false => format!(
                    "(fun {} => cell_of h {} [{}])",
                    ks.join(" "),
                    self.symbol(symbol),
                    ks.join("; ")
                ),
            })
        };
        let applied = apply(
            "fun H h => H",
            condition.symbols(slice).into_iter().map(argument),
        );
        let head = format!("Link {}", condition.name);
        render(
            &apply(head, [Phrase::new(applied.doc(), u8::MAX)])
                .doc()
                .nest(2),
            WIDTH,
        )
    }

    fn slice(&self, condition: &Condition, slice: &Slice) -> String {
        let typed = list(
            slice
                .typed
                .iter()
                .map(|&symbol| Phrase::atom(format!("Symbol {}", self.symbol(symbol)))),
        );
        let gaps = condition.gaps(slice).map(|gap| gap.to_string());
        let gaps = Phrase::atom(format!("[{}]%N", gaps.collect::<Vec<_>>().join("; ")));
        render(&apply("Slice", [typed, gaps]).doc().nest(4), WIDTH)
    }

    fn symbol(&self, symbol: Symbol) -> String {
        format!(
            "{} {}",
            symbol.moment.0,
            self.in_program(self.spelling.variable(symbol.variable), symbol.variable.0)
        )
    }

    /// The tree, if there is any cut in it, and the quantified variables that it needs.
    fn cuts(&self, cuts: &Cuts) -> (Option<String>, Vec<String>) {
        fn tree(print: &mut Expressions, cuts: &Cuts) -> String {
            let Some((first, between, second)) = cuts.0.as_deref() else {
                return "Uncut".to_owned();
            };
            let between = list(between.iter().map(|cut| print.formula(cut))).render();
            format!(
                "(Cuts {} {between}\n  {})",
                tree(print, first),
                tree(print, second)
            )
        }
        let mut print = Expressions::new(&self.spelling);
        print.numbered = true;
        let text = cuts.0.is_some().then(|| tree(&mut print, cuts));
        (text, print.binders.iter().map(Spelling::binder).collect())
    }
}
