//! Reading what `Driver.ML` wrote of a step. The build succeeds whatever its steps do, so this
//! alone says what is proved.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// For a theorem: it has the statement that we generated, and rests on no oracle.
    Accepted,
    /// Isabelle took the theorem, and the audit does not, for this reason.
    Objection(String),
    /// With what Isabelle said.
    Refused(String),
    TimedOut,
    /// The step did not run, or its answer is not in the driver's words.
    Silent,
}

impl Answer {
    /// `theorem` is the name of what the step had to prove, if it is audited.
    pub fn read(written: &str, theorem: Option<&str>) -> Answer {
        let lines: Vec<&str> = written.lines().collect();
        match (lines.as_slice(), theorem) {
            (["accepted"], None) => Answer::Accepted,
            (["timeout"], _) => Answer::TimedOut,
            (["refused", said @ ..], _) => Answer::Refused(said.join("\n")),
            ([heading, statement, oracles], Some(name))
                if heading.strip_prefix("theorem ") == Some(name) =>
            {
                match (*statement, oracles.strip_prefix("oracles:").map(str::trim)) {
                    ("as stated", Some("")) => Answer::Accepted,
                    ("as stated", Some(oracles)) => Answer::Objection(resting_on(oracles)),
                    ("not as stated", Some(_)) => Answer::Objection(
                        "a name or notation of `Proofs.thy` changes the meaning of the statement that we generated"
                            .to_owned(),
                    ),
                    _ => Answer::Silent,
                }
            }
            _ => Answer::Silent,
        }
    }

    /// Where in `text` the command that failed starts. Its line is the last that Isabelle names.
    pub fn offset_in(&self, text: &str) -> Option<usize> {
        let Answer::Refused(said) = self else {
            return None;
        };
        let (_, rest) = said.rsplit_once("(line ")?;
        let line: usize = rest.split([' ', ')']).next()?.parse().ok()?;
        let earlier = text.split_inclusive('\n').take(line.checked_sub(1)?);
        let start: usize = earlier.map(str::len).sum();
        Some(text.len() - text[start..].trim_start().len())
    }

    /// What is wrong, as the rest of a sentence about the step.
    pub fn fault(&self) -> Option<String> {
        Some(match self {
            Answer::Accepted => return None,
            Answer::Objection(why) => format!("does not count: {why}"),
            Answer::Refused(said) => format!("does not check: {said}"),
            Answer::TimedOut => "ran out of time".to_owned(),
            Answer::Silent => "was not checked".to_owned(),
        })
    }
}

fn resting_on(oracles: &str) -> String {
    let cause = |oracle: &str| match oracle {
        "Pure.skip_proof" => "it rests on a proof that was skipped".to_owned(),
        _ => format!("it rests on the oracle `{oracle}`"),
    };
    let mut causes: Vec<String> = oracles.split_whitespace().map(cause).collect();
    causes.dedup();
    causes.join("; ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_exact_words_prove_a_theorem() {
        assert_eq!(
            Answer::read("theorem t\nas stated\noracles:", Some("t")),
            Answer::Accepted
        );
        for written in [
            "",
            "accepted",
            "theorem t",
            "theorem t\nas stated",
            "theorem t\nas stated\n\n",
            "theorem u\nas stated\noracles:",
            "theorem t\nnot as stated\noracles:",
            "theorem t\nas stated\noracles: Pure.skip_proof",
            "theorem t\nas stated\noracles:\nPure.skip_proof",
            "refused\ntheorem t\nas stated\noracles:",
        ] {
            assert_ne!(
                Answer::read(written, Some("t")),
                Answer::Accepted,
                "{written}"
            );
        }
    }
}
