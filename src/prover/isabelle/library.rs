//! The proof library as steps of the driver, so that a proof of it which hangs or fails has a name.

use super::answer::Answer;
use super::proofs::Outline;
use super::session::{Layer, Role, Session, Step};
use crate::emit::isabelle::library_theories;
use crate::prover::proofs::blank;
use std::collections::BTreeMap;

/// Its layers have one step each.
pub fn session() -> Session {
    let all = library_theories().map(|(path, text)| layer(&path, text));
    let mut waiting: BTreeMap<String, Layer> = all.map(|it| (it.name.clone(), it)).collect();
    let mut layers = Vec::new();
    while let Some(name) = waiting.keys().next().cloned() {
        take_after_imports(&name, &mut waiting, &mut layers);
    }
    Session { layers }
}

fn take_after_imports(name: &str, waiting: &mut BTreeMap<String, Layer>, taken: &mut Vec<Layer>) {
    if let Some(layer) = waiting.remove(name) {
        for import in &layer.imports {
            take_after_imports(import, waiting, taken);
        }
        taken.push(layer);
    }
}

/// The step's text keeps the file's line numbers.
fn layer(path: &str, text: &str) -> Layer {
    let outline = Outline::of(text);
    let mut body = outline.code;
    for range in [&outline.header].into_iter().chain(outline.ends.last()) {
        blank(&mut body, range.clone());
    }
    let imports = outline.imports.into_iter();
    let imports = Vec::from_iter(imports.map(|import| theory_name(&text[import])));
    let step = Step {
        text: body,
        role: Role::Library,
    };
    Layer::new(theory_name(path), &imports, vec![step])
}

/// `"../Core/Base"` and `Core/Base.thy` give `Base`.
fn theory_name(path: &str) -> &str {
    let file = path.rsplit('/').next().unwrap_or(path);
    file.trim_matches('"').trim_end_matches(".thy")
}

/// The first thing that Isabelle did not take, as the rest of a sentence about Isabelle.
pub fn fault(library: &Session, answers: &[Answer]) -> Option<String> {
    let mut all = library.layers.iter().zip(answers);
    let (layer, answer) = all.find(|(_, answer)| **answer != Answer::Accepted)?;
    let text = &layer.steps[0].text;
    let lemma = answer.offset_in(text).and_then(|at| {
        let items = Outline::of(text).items;
        items
            .into_iter()
            .find(|item| item.range.contains(&at))?
            .name
    });
    let lemma = lemma.map_or(String::new(), |name| format!("`{name}` in "));
    Some(format!(
        "did not build the proof library: {lemma}the theory `{}` {}",
        layer.name,
        answer.fault()?
    ))
}
