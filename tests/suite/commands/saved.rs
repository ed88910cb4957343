//! In every language, the result does not depend on how an editor saved the file.

use crate::support::{Sandbox, lacks};
use serde_json::{Value, json};

/// A program whose every run fails where `§` stands. `¶` marks room for a comment.
struct Sample {
    extension: &'static str,
    text: &'static str,
    comment: &'static str,
    /// The spellings of `∧`, `¬` and `≠`.
    symbols: [&'static str; 3],
    ignores_case: bool,
}

const SAMPLES: [Sample; 6] = [
    Sample {
        extension: "mspark",
        text: "variables ¶\n X : Integer := 0;\nexecute\n assert X <= 2 * 3 and not (X /= 0); assert §X > 0; ¶\nend; ¶\n",
        comment: "-- @",
        symbols: ["and", "not", "/="],
        ignores_case: true,
    },
    Sample {
        extension: "adb",
        text: "procedure Main is ¶\n X : Integer := 0;\nbegin\n \
               pragma Assert (X <= 2 * 3 and not (X /= 0)); pragma Assert (§X > 0); ¶\nend Main; ¶\n",
        comment: "-- @",
        symbols: ["and", "not", "/="],
        ignores_case: true,
    },
    Sample {
        extension: "ifc",
        text: "vars: [] ¶\nrequirements: {}\n<!=_=!> x := 0;\n #{x <= 2 * 3 /\\ ~ (x /= 0)}; #{§x > 0}; ¶\n",
        comment: "-- @",
        symbols: ["/\\", "~", "/="],
        ignores_case: false,
    },
    Sample {
        extension: "while",
        text: "x := 0; ¶\n\n\n assert x <= 2 * 3 && ! (x != 0); assert §x > 0 ¶\n",
        comment: "// @",
        symbols: ["&&", "! ", "!="],
        ignores_case: false,
    },
    Sample {
        extension: "sun",
        text: "program (* ¶ *)\n x := 0\nend program\n [ x <= 2 * 3 /\\ ~ (x <> 0) /\\ §x > 0 ]\n",
        comment: "@",
        symbols: ["/\\", "~", "<>"],
        ignores_case: false,
    },
    Sample {
        extension: "nil",
        text: "MaxInt :: 3; ¶\nVAR x : [0..3];\n0: x := 0 goto 1\n POST x <= 2 & ~ (x <> 0); POST §x > 0 ¶\n",
        comment: "-- @",
        symbols: ["&", "~", "<>"],
        ignores_case: false,
    },
];

/// What might end a comment or a string in Coq or Isabelle, or a line in some editors. For GNAT the
/// last three do end a line, so no text follows them.
const REMARK: &str =
    "naïve 👻 (* \" ' \\<close> ‹ {* $(x) </b> \u{202e} \t end; \u{2028} \u{85} \x0c";

impl Sample {
    /// The text in each of the ways that a person might type it.
    fn typed(&self) -> Vec<String> {
        let with = |remark| self.text.replace('¶', &self.comment.replace('@', remark));
        let (plain, [and, not, differs]) = (with(""), self.symbols);
        let pasted = [
            (differs, "≠"),
            (and, "∧"),
            (not, "¬"),
            ("<=", "≤"),
            (" * ", " × "),
        ];
        let mut typed = vec![
            with(REMARK),
            plain.trim_end().to_owned(),
            plain.replace(' ', "\t"),
            plain.replace(' ', "\u{202f}"),
            pasted.iter().fold(plain.clone(), |text, (ascii, symbol)| {
                text.replace(ascii, symbol)
            }),
        ];
        typed.extend(
            [plain.to_uppercase(), plain.to_lowercase()]
                .into_iter()
                .filter(|_| self.ignores_case),
        );
        typed
    }

    fn failure(&self, bytes: &[u8]) -> Value {
        let file = format!("main.{}", self.extension);
        let answer = Sandbox::with(&file, bytes).json(&["run", &file, "--draw=1"]);
        assert_eq!(
            answer.status,
            1,
            "{}\n{answer:?}",
            String::from_utf8_lossy(bytes)
        );
        let failure = answer.value()["failure"].take();
        json!([failure["line"], failure["column"]])
    }
}

fn place_of_mark(text: &str) -> Value {
    let before: Vec<&str> = text[..text.find('§').unwrap()].split('\n').collect();
    json!([before.len(), before.last().unwrap().chars().count() + 1])
}

fn saved(text: &str) -> [Vec<u8>; 6] {
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(order)
            .collect()
    };
    [
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
    ]
}

#[test]
fn a_failure_keeps_its_place_however_the_program_is_typed() {
    for sample in &SAMPLES {
        for text in sample.typed() {
            assert_eq!(
                sample.failure(text.replace('§', "").as_bytes()),
                place_of_mark(&text),
                "{text}"
            );
        }
    }
}

#[test]
fn a_failure_keeps_its_place_however_the_file_is_saved() {
    for sample in &SAMPLES {
        let text = sample
            .text
            .replace('¶', &sample.comment.replace('@', "“café”"))
            .replace(' ', "\u{a0}");
        for bytes in saved(&text.replace('§', "")) {
            assert_eq!(sample.failure(&bytes), place_of_mark(&text), "{text}");
        }
    }
}

#[test]
fn any_file_name_and_any_comment_certify() {
    if lacks(&["coqc"]) {
        return;
    }
    let names = [
        "-1 $(x) `y`",
        "Coq",
        "é \"*) 'n",
        "List",
        "Vouchsafe",
        "a.b%#",
    ];
    let sandbox = Sandbox::new();
    for (sample, name) in SAMPLES.iter().zip(names) {
        let right = sample.typed()[0].replace('§', "").replace(" > 0", " >= 0");
        sandbox.write(
            &format!("{name}.{}", sample.extension.to_uppercase()),
            right,
        );
    }
    sandbox.run(&["certify", "."]).exits(0).says("6 certified");
}
