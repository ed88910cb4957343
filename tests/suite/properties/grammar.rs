//! Random programs from the files in `grammars/`.
//!
//! A rule is `[name]` and then one alternative a line, which goes on in lines that are indented by
//! four spaces. `#name` stands for any alternative of that rule. A line that starts with `?Word`
//! stays only if another that stays has that word.

use fastrand::Rng;
use std::collections::HashMap;

pub fn program(grammar: &str, seed: u64) -> String {
    let text = expand(&rules(grammar), "program", &mut Rng::with_seed(seed));
    // A failure is then told from its neighbours by its line.
    without_unused(&text).replace("; ", ";\n")
}

fn rules(grammar: &str) -> HashMap<&str, Vec<String>> {
    let (mut rules, mut rule) = (HashMap::<&str, Vec<String>>::new(), "");
    for line in grammar.lines() {
        let heading = line
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'))
            .filter(|name| !name.contains(' '));
        let alternatives = rules.entry(rule).or_default();
        match (heading, line.strip_prefix("    ")) {
            (Some(name), _) => rule = name,
            (_, Some(more)) => *alternatives.last_mut().unwrap() += &format!("\n{more}"),
            _ => alternatives.push(line.to_owned()),
        }
    }
    rules
}

fn expand(rules: &HashMap<&str, Vec<String>>, rule: &str, random: &mut Rng) -> String {
    let mut parts = random.choice(&rules[rule]).unwrap().split('#');
    let start = parts.next().unwrap().to_owned();
    parts.fold(start, |text, part| {
        let (rule, rest) = part.split_at(part.find(|c| !is_in_word(c)).unwrap_or(part.len()));
        text + &expand(rules, rule, random) + rest
    })
}

fn without_unused(text: &str) -> String {
    let mut lines: Vec<&str> = text.lines().collect();
    loop {
        let kept = lines.iter().filter(|line| !line.starts_with('?'));
        let words: Vec<&str> = kept
            .clone()
            .flat_map(|line| line.split(|c| !is_in_word(c)))
            .collect();
        let needed = lines.iter().enumerate().find_map(|(place, line)| {
            let (word, rest) = line.strip_prefix('?')?.split_once(' ')?;
            words.contains(&word).then_some((place, rest))
        });
        let Some((place, rest)) = needed else {
            return kept.map(|line| format!("{line}\n")).collect();
        };
        lines[place] = rest;
    }
}

pub fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
