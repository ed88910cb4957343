//! Reads the rules in `constructs/`, whose notation `docs/gnat.md` explains.

use fastrand::Rng;
use std::sync::LazyLock;

pub struct Rule {
    /// What the rule writes, such as `statement` or `value`.
    pub sort: String,
    /// On the types and the context, such as `T:signed`, `A.element~T` or `?loop`.
    pub conditions: Vec<String>,
    pub weight: u32,
    pub template: String,
}

pub static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let folder = crate::support::repository("tests/suite/spark/gnat/constructs");
    let files = std::fs::read_dir(folder).unwrap();
    let mut files = Vec::from_iter(files.map(|file| file.unwrap().path()));
    files.sort();
    let read = |file| parse(&std::fs::read_to_string(file).unwrap());
    files.iter().flat_map(read).collect()
});

fn parse(text: &str) -> Vec<Rule> {
    let (mut rules, mut heading) = (Vec::<Rule>::new(), Vec::new());
    let text = String::from_iter(text.split("\\\n").map(str::trim_start));
    for line in text.lines() {
        if line.is_empty() || line.starts_with("--") {
            continue;
        }
        if let Some(inside) = line.strip_prefix('[') {
            heading = Vec::from_iter(inside.trim_end_matches(']').split(' ').map(str::to_owned));
            continue;
        }
        let (weight, text) = line.split_at(3);
        match weight.trim() {
            "" => rules.last_mut().unwrap().template += &format!("\n{text}"),
            weight => rules.push(Rule {
                sort: heading[0].clone(),
                conditions: heading[1..].to_vec(),
                weight: weight.parse().unwrap_or_else(|_| panic!("in `{line}`")),
                template: text.to_owned(),
            }),
        }
    }
    rules
}

impl Rule {
    /// The template, with one alternative in place of each `[a|b]`. Ada's own bar is `\|`.
    pub fn variant(&self, random: &mut Rng) -> String {
        let mut text = self.template.replace("\\|", "\0");
        while let Some(close) = text.find(']') {
            let open = text[..close].rfind('[').unwrap();
            let choices = Vec::from_iter(text[open + 1..close].split('|'));
            let chosen = random.choice(choices).unwrap().to_owned();
            text.replace_range(open..=close, &chosen);
        }
        text.replace('\0', "|")
    }

    /// Whether it only hands on to another sort, and so nests nothing.
    pub fn is_synonym(&self) -> bool {
        let mut parts = self.template.split_inclusive('}');
        parts.all(|part| part.starts_with('{'))
    }
}
