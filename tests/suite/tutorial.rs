//! Follows `docs/tutorial.md`: runs each command of its `console` blocks, and compares what is
//! printed.

use crate::support::{Answer, Sandbox, lacks, repository};
use std::path::Path;
use std::process::Command;

/// In a transcript, this line stands for any number of lines.
const GAP: &str = "...";

/// Each command, with the lines that are shown after it.
fn transcript(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => commands.push((command, Vec::new())),
                None => commands
                    .last_mut()
                    .expect("a transcript starts with a command")
                    .1
                    .push(line),
            }
        }
    }
    commands
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [GAP, rest @ ..] => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        [line, rest @ ..] => {
            printed
                .first()
                .is_some_and(|first| first.trim_end() == *line)
                && fits(rest, &printed[1..])
        }
    }
}

#[test]
fn its_commands_print_what_it_shows() {
    if lacks(&["coqc", "z3"]) {
        return;
    }
    let sandbox = Sandbox::new();
    for entry in Path::new(&repository("examples/tutorial"))
        .read_dir()
        .unwrap()
        .flatten()
    {
        if entry.path().is_file() {
            sandbox.write(
                entry.file_name().to_str().unwrap(),
                std::fs::read(entry.path()).unwrap(),
            );
        }
    }
    let page = std::fs::read_to_string(repository("docs/tutorial.md")).unwrap();
    let commands = transcript(&page);
    assert!(commands.len() > 10);
    for (command, shown) in commands {
        let words: Vec<&str> = command.split(' ').collect();
        let answer = match words[0] {
            "vouchsafe" => sandbox.run(&words[1..]),
            tool => Answer::of(
                Command::new(tool)
                    .args(&words[1..])
                    .current_dir(sandbox.path("")),
            ),
        };
        let printed: Vec<&str> = answer.stdout.trim_end().lines().collect();
        assert!(
            answer.status < 2 && fits(&shown, &printed),
            "`{command}` printed:\n{}{}",
            answer.stdout,
            answer.stderr
        );
    }
}
