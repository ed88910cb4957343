//! Theories and formulas as text.

pub mod coq;
pub mod dimacs;
pub mod isabelle;
pub mod layout;
pub mod nil;
pub mod smtlib;
pub mod theorem;

/// A file of an export.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generated {
    /// Relative, with `/` between folders.
    pub path: String,
    pub text: String,
}

/// Fills in a template. Nothing is escaped, so values must be fit for the target already.
pub fn fill(template: &str, values: minijinja::Value) -> String {
    let mut environment = minijinja::Environment::new();
    let syntax = minijinja::syntax::SyntaxConfig::builder()
        .trim_blocks(true)
        .keep_trailing_newline(true)
        .build();
    environment.set_syntax(syntax.unwrap_or_default());
    environment
        .render_str(template, values)
        .unwrap_or_else(|error| unreachable!("a template is wrong: {error}"))
}

/// Fills in one of the fixed texts in a folder of `templates/`.
macro_rules! template_in {
    ($folder:literal, $name:literal, $($key:ident $(=> $value:expr)?),*) => {
        $crate::emit::fill(
            include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/templates/", $folder, "/", $name)),
            minijinja::context!($($key => minijinja::value::Serde(&$crate::emit::template_in!(@ $key $($value)?))),*),
        )
    };
    (@ $key:ident) => { $key };
    (@ $key:ident $value:expr) => { $value };
}
pub(crate) use template_in;
