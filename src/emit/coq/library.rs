//! The proof library's sources, which the binary carries.

/// A file of `coq/`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Module {
    /// Below `Vouchsafe`, such as `Core.Syntax`.
    pub name: &'static str,
    pub text: &'static str,
}

const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/coq_library.rs"));

const REQUIRE_OURS: &str = "From Vouchsafe Require ";

pub fn all() -> impl Iterator<Item = Module> {
    SOURCES.iter().map(|&(name, text)| Module { name, text })
}

impl Module {
    pub fn path(&self) -> String {
        format!("{}.v", self.name.replace('.', "/"))
    }

    fn folder(&self) -> &'static str {
        self.name.rsplit_once('.').map_or("", |(folder, _)| folder)
    }

    /// The modules of the library that this one requires directly.
    pub fn requires(&self) -> Vec<Module> {
        named_in(self.text)
    }
}

/// The modules that `text` loads with `From Vouchsafe Require`.
pub fn named_in(text: &str) -> Vec<Module> {
    let sentences = text
        .split(REQUIRE_OURS)
        .skip(1)
        .map(|rest| rest.split_at(sentence_length(rest)).0);
    let words = sentences
        .flat_map(str::split_whitespace)
        .map(|word| word.trim_end_matches('.'));
    words
        .filter_map(|word| all().find(|module| module.name == word))
        .collect()
}

/// Up to and including the first full stop.
fn sentence_length(text: &str) -> usize {
    let mut stops = text.match_indices('.').map(|(at, _)| at + 1);
    stops
        .find(|&end| text[end..].chars().next().is_none_or(char::is_whitespace))
        .unwrap_or(text.len())
}

/// `wanted` and all that they require, each after what it requires.
pub fn closure(wanted: impl IntoIterator<Item = Module>) -> Vec<Module> {
    fn visit(module: Module, order: &mut Vec<Module>) {
        if order.iter().all(|seen| seen.name != module.name) {
            module
                .requires()
                .into_iter()
                .for_each(|required| visit(required, order));
            order.push(module);
        }
    }
    let mut order = Vec::new();
    wanted
        .into_iter()
        .for_each(|module| visit(module, &mut order));
    order
}

/// `modules`, which are closed and in order, as the start of one file. Each keeps its full name.
pub fn inlined(modules: &[Module]) -> String {
    const REQUIRE_STANDARD: &str = "From Coq Require ";
    let (mut standard, mut body) = (Vec::new(), String::new());
    let mut open = Vec::new();
    for module in by_folder(modules) {
        let path: Vec<&str> = std::iter::once("Vouchsafe")
            .chain(module.name.split('.'))
            .collect();
        body += &move_between(&open, &path);
        open = path;
        let mut rest = module.text;
        // `Require` belongs at the top of a file, so only the import stays in the module.
        while let Some((before, after)) = rest.split_once(REQUIRE_STANDARD) {
            let (sentence, after) = after.split_at(sentence_length(after));
            let (verb, names) = sentence.split_once(' ').unwrap_or_default();
            standard.push(format!("{REQUIRE_STANDARD}{names}\n"));
            body += &format!("{before}{verb} {names}");
            rest = after;
        }
        body += rest;
    }
    body += &move_between(&open, &[]);
    format!(
        "Set Warnings \"-deprecated-from-Coq\".\n{}{}",
        standard.concat(),
        without_requires(&body)
    )
}

/// A Coq module cannot be opened again, so each folder's files must stand together. Folders require
/// one way.
fn by_folder(modules: &[Module]) -> Vec<Module> {
    fn visit(
        folder: &'static str,
        modules: &[Module],
        seen: &mut Vec<&str>,
        sorted: &mut Vec<Module>,
    ) {
        if !seen.contains(&folder) {
            seen.push(folder);
            let inside = || modules.iter().filter(|module| module.folder() == folder);
            inside()
                .flat_map(Module::requires)
                .for_each(|required| visit(required.folder(), modules, seen, sorted));
            sorted.extend(inside());
        }
    }
    let (mut seen, mut sorted) = (Vec::new(), Vec::new());
    modules
        .iter()
        .for_each(|module| visit(module.folder(), modules, &mut seen, &mut sorted));
    sorted
}

/// Closes and opens modules. A folder is imported as it closes, so that short names reach its
/// files.
fn move_between(from: &[&str], to: &[&str]) -> String {
    let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
    let close = |(depth, name): (usize, &&str)| {
        if depth + 1 == from.len() {
            format!("\nEnd {name}.\n")
        } else {
            format!("End {name}.\nExport {name}.\n")
        }
    };
    let closed = from.iter().enumerate().skip(shared).rev().map(close);
    closed
        .chain(
            to[shared..]
                .iter()
                .map(|name| format!("\nModule {name}.\n")),
        )
        .collect()
}

/// For text that stands after [`inlined`], where the library is there without being loaded.
pub fn without_requires(text: &str) -> String {
    let mut parts = text.split(REQUIRE_OURS);
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |text, part| {
        let imports = part.starts_with("Import ") || part.starts_with("Export ");
        text + if imports {
            part
        } else {
            &part[sentence_length(part)..]
        }
    })
}
