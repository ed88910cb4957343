//! The operators that SMT-LIB lacks. Each has Coq's value everywhere, also for a zero divisor.

use crate::ir::Binary;

/// An operator's name, and its definition unless it is built in.
pub fn spelling(operator: Binary) -> (&'static str, Option<String>) {
    let plain = |name, body: &str| {
        (
            name,
            Some(format!(
                "(define-fun {name} ((a Int) (b Int)) Int\n  {body})"
            )),
        )
    };
    let recursive = |name, body: &str| {
        (
            name,
            Some(format!(
                "(define-fun-rec {name} ((a Int) (b Int)) Int\n  {body})"
            )),
        )
    };
    let bitwise = |name, connective: &str| {
        let bit = format!("(ite ({connective} (= (mod a 2) 1) (= (mod b 2) 1)) 1 0)");
        let higher = format!("(* 2 ({name} (div a 2) (div b 2)))");
        recursive(
            name,
            &format!(
                "(let ((bit {bit}))\n    (ite (and (<= (- 1) a 0) (<= (- 1) b 0)) (- bit) (+ bit {higher})))"
            ),
        )
    };
    match operator {
        Binary::Add => ("+", None),
        Binary::Subtract => ("-", None),
        Binary::Multiply => ("*", None),
        Binary::Quot => plain(
            "z.quot",
            "(ite (= b 0) 0 (ite (>= a 0) (div a b) (- (div (- a) b))))",
        ),
        Binary::Rem => plain(
            "z.rem",
            "(ite (= b 0) a (ite (>= a 0) (mod a b) (- (mod (- a) b))))",
        ),
        Binary::Div => plain(
            "z.div",
            "(ite (= b 0) 0 (ite (> b 0) (div a b) (div (- a) (- b))))",
        ),
        Binary::Mod => plain(
            "z.mod",
            "(ite (= b 0) a (ite (> b 0) (mod a b) (- (mod (- a) (- b)))))",
        ),
        Binary::Power => recursive(
            "z.pow",
            "(ite (< b 0) 0 (ite (= b 0) 1 (* a (z.pow a (- b 1)))))",
        ),
        Binary::Min => plain("z.min", "(ite (<= a b) a b)"),
        Binary::Max => plain("z.max", "(ite (>= a b) a b)"),
        Binary::BitAnd => bitwise("z.and", "and"),
        Binary::BitOr => bitwise("z.or", "or"),
        Binary::BitXor => bitwise("z.xor", "xor"),
    }
}
