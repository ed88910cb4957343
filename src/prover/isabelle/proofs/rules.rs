//! What a user's theory may hold.
//!
//! Isabelle records which oracles a theorem rests on, but not which axioms, and ML can do anything.
//! So only commands that extend the logic conservatively and hold no ML are run. `Driver.ML`
//! applies the same list after Isabelle's own parser, in case ours is misled.

use super::tokens::tokens;

pub const STATEMENTS: &str = "lemma theorem corollary proposition";
const DEFINITIONS: &str = "\
    lemmas declare definition abbreviation primrec fun function termination fun_cases inductive inductive_set \
    inductive_cases datatype type_synonym";
const PROOF_STEPS: &str = "\
    proof qed by . .. apply apply_end done subgoal defer prefer back using unfolding supply have show hence thus then \
    from with note fix assume presume define let obtain consider case next { } also finally moreover ultimately";
const QUERIES: &str = "thm term prop typ find_theorems find_consts print_statement";

/// These are refused like any other command. Knowing them only keeps one from spoiling the lemma
/// before it.
const OTHERS: &str = "\
    axiomatization oracle ML ML_file ML_export SML_file setup local_setup method_setup attribute_setup simproc_setup \
    declaration parse_translation print_translation consts overloading specification typedecl typedef record locale \
    context class instance instantiation interpretation global_interpretation sublocale notation no_notation syntax \
    no_syntax translations hide_const hide_fact hide_type alias bundle unbundle named_theorems code_printing \
    export_code notepad experiment schematic_goal";

/// Beside `HOL`, a user's theory may import from this session.
pub const BORROWED_SESSION: &str = "HOL-Library";

pub fn among(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

pub fn allowed_commands() -> impl Iterator<Item = &'static str> {
    [STATEMENTS, DEFINITIONS, PROOF_STEPS, QUERIES]
        .into_iter()
        .flat_map(|words| words.split(' '))
}

pub fn starts_item(word: &str) -> bool {
    [STATEMENTS, DEFINITIONS, OTHERS]
        .iter()
        .any(|words| among(words, word))
}

pub fn may_import(theory: &str) -> bool {
    let borrowed = theory
        .strip_prefix(BORROWED_SESSION)
        .and_then(|rest| rest.strip_prefix('.'));
    among("Main Complex_Main", theory)
        || borrowed.is_some_and(|name| !name.is_empty() && name.chars().all(is_in_name))
}

/// Where an item breaks a rule, and how, as the rest of a sentence about it.
pub fn objection(item: &str) -> Option<(usize, String)> {
    let of_word = |at: usize, word: &str| match word {
        "sorry" | "oops" | "\\<proof>" => Some(format!("holds `{word}`, which proves nothing")),
        _ if word.starts_with("ML_")
            || at == 0 && !allowed_commands().any(|allowed| allowed == word) =>
        {
            Some(format!(
                "uses `{word}`, which is not among the commands that vouchsafe allows"
            ))
        }
        _ => None,
    };
    let in_words =
        tokens(item).find_map(|token| Some((token.start, of_word(token.start, &item[token])?)));
    in_words.or_else(|| {
        item.char_indices()
            .find_map(|(at, _)| Some((at, way_to_ml(&item[..at], &item[at..])?)))
    })
}

/// Allowed commands reach ML through two methods, whose names may be quoted and escaped, and
/// through antiquotations, even in a comment inside a term. So this looks at the bare text.
fn way_to_ml(before: &str, rest: &str) -> Option<String> {
    let is_method = |name: &&str| {
        rest.strip_prefix(*name)
            .is_some_and(|after| !after.starts_with(is_in_name))
            && !before.ends_with(is_in_name)
    };
    let is_control = rest.strip_prefix("\\<^").is_some_and(|name| {
        !["sub>", "sup>", "bold>"]
            .iter()
            .any(|harmless| name.starts_with(harmless))
    });
    let what = if let Some(method) = ["tactic", "raw_tactic"].into_iter().find(is_method) {
        format!("the method `{method}`")
    } else if is_control || rest.starts_with("@{") {
        "an antiquotation".to_owned()
    } else if rest
        .strip_prefix('\\')
        .is_some_and(|code| code.starts_with(|c: char| c.is_ascii_digit()))
    {
        "a character code".to_owned()
    } else {
        return None;
    };
    Some(format!(
        "uses {what}, which is not allowed because it could run ML"
    ))
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_proofs_pass_and_ml_does_not() {
        for item in [
            "lemma a: \"x\\<^sub>1 = sorry\" by (rule_tac my_tactic tactics)",
            "fun f where \"f x = x\"",
        ] {
            assert_eq!(objection(item), None, "{item}");
        }
        for item in [
            "lemma a: x sorry",
            "lemma a: x \\<proof>",
            "lemma a: x by (tactic \\<open>t\\<close>)",
            "lemma a: x by (Pure.raw_tactic t)",
            "lemma a: x by (\"tactic\" t)",
            "lemma a: x by (\"\\116actic\" t)",
            "lemma a: \"x \\<comment> \\<open>@{ML t}\\<close>\" by simp",
            "lemma a: \"x \\<comment> \\<open>\\<^ML>\\<open>t\\<close>\\<close>\" by simp",
            "lemma a: x proof - ML_prf t qed",
            "axiomatization where a: False",
            "unheard_of x",
        ] {
            assert!(objection(item).is_some(), "{item}");
        }
    }

    #[test]
    fn only_isabelles_own_theories_are_imported() {
        assert!(may_import("Main") && may_import("HOL-Library.Multiset"));
        for theory in [
            "Helper",
            "HOL-Library.",
            "HOL-Library./../Helper",
            "HOL-Library.A\" keywords \"b",
            "keywords",
        ] {
            assert!(!may_import(theory), "{theory}");
        }
    }
}
