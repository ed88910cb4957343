//! All that a command has to say about one program.

use super::Finding;
use super::invocation::Invocation;
use crate::ir::{Command, CommandKind, Program};
use crate::lang::Language;
use crate::load::{Input, Loaded, Loader};
use crate::prover::gnat::Names;
use crate::prover::{self, Certificate, Conclusion, Judged, Trouble};
use crate::source::{Diagnostic, Sources, Span};
use crate::vc::Condition;
use serde::Serialize;
use std::path::PathBuf;

/// An exit status. With several programs the highest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Holds = 0,
    Fails = 1,
    Rejected = 2,
    /// A prover or the tool broke, which is never the program's fault.
    Broken = 3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Certified,
    Accepted,
    ConditionsOnly,
    Unproved,
    Rejected,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Termination {
    Proved,
    Unproved,
    NotClaimed,
}

#[derive(Clone, Debug)]
pub struct Report {
    /// The path as the user gave it.
    pub file: String,
    pub language: Option<Language>,
    /// The other folders in which its units were sought.
    pub include: Vec<PathBuf>,
    pub sources: Sources,
    /// There is no verdict when a prover or the tool broke.
    pub verdict: Result<Verdict, Trouble>,
    pub termination: Option<Termination>,
    pub theorem: Option<String>,
    pub assumptions: Vec<String>,
    /// Whether GNAT confirmed what each name of a SPARK unit denotes.
    pub names_checked: bool,
    pub diagnostics: Vec<Diagnostic>,
    pub conditions: Vec<Finding>,
    /// Remarks about no place in the program.
    pub notes: Vec<String>,
}

impl Report {
    /// Reads and checks a program. The report says `accepted` or `rejected`, and why.
    pub fn load(loader: &Loader, input: &Input) -> (Report, Option<Loaded>) {
        let reading = loader.load(input);
        let verdict = match reading.loaded {
            Some(_) => Verdict::Accepted,
            None => Verdict::Rejected,
        };
        let report = Report {
            language: reading.language,
            include: loader.include.clone(),
            sources: reading.sources,
            diagnostics: reading.diagnostics,
            ..Report::unread(input.path.display().to_string(), Ok(verdict))
        };
        (report, reading.loaded)
    }

    /// A report on a file that was not read.
    pub fn unread(file: String, verdict: Result<Verdict, Trouble>) -> Report {
        let mut sources = Sources::default();
        sources.add(file.clone(), String::new());
        Report {
            file,
            language: None,
            include: Vec::new(),
            sources,
            verdict,
            termination: None,
            theorem: None,
            assumptions: Vec::new(),
            names_checked: false,
            diagnostics: Vec::new(),
            conditions: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Rejects the input for a reason that has no place in its text.
    pub fn rejected(mut self, code: &'static str, message: impl Into<String>) -> Report {
        self.diagnostics
            .push(Diagnostic::error(code, Span::default(), message));
        Report {
            verdict: Ok(Verdict::Rejected),
            ..self
        }
    }

    /// Takes in what the prover made of `program`. With `total`, a theorem without termination is
    /// not enough.
    pub fn record(
        &mut self,
        program: &Program,
        outcome: Result<Certificate, Trouble>,
        total: bool,
    ) {
        let certificate = match outcome {
            Ok(certificate) => certificate,
            Err(trouble) => return self.verdict = Err(trouble),
        };
        for (name, text) in certificate.more_files {
            self.sources.add(name, text);
        }
        let termination = match (certificate.claims_termination, &certificate.conclusion) {
            (false, _) => Termination::NotClaimed,
            (true, Conclusion::Certified) => Termination::Proved,
            (true, _) => Termination::Unproved,
        };
        let too_weak = total && termination == Termination::NotClaimed;
        self.verdict = match certificate.conclusion {
            Conclusion::Certified if !too_weak => Ok(Verdict::Certified),
            Conclusion::Certified | Conclusion::Unproved => Ok(Verdict::Unproved),
            Conclusion::ConditionsOnly => Ok(Verdict::ConditionsOnly),
            Conclusion::Broke(trouble) => Err(trouble),
        };
        self.termination = Some(termination);
        self.theorem = certificate.theorem;
        self.assumptions = certificate.assumptions;
        self.diagnostics.extend(certificate.diagnostics);
        if too_weak {
            self.diagnostics.extend(missing_variants(program));
        }
        let finding = |judged: &Judged| Finding {
            assistant: certificate.assistant,
            ..self.finding(program, &judged.condition, &judged.status)
        };
        self.conditions = certificate.conditions.iter().map(finding).collect();
        self.notes.extend(certificate.notes);
    }

    pub fn finding(
        &self,
        program: &Program,
        condition: &Condition,
        status: &prover::Status,
    ) -> Finding {
        Finding::new(self.invocation(), &self.sources, program, condition, status)
    }

    pub fn invocation(&self) -> Invocation<'_> {
        Invocation {
            file: &self.file,
            language: self.language,
            include: &self.include,
        }
    }

    pub fn record_names(&mut self, names: Option<Names>) {
        match names {
            Some(Names::Confirmed) => self.names_checked = true,
            Some(Names::Unchecked(reason)) => self.notes.push(format!(
                "the names were not checked against GNAT's: {reason}"
            )),
            None => {}
        }
    }

    pub fn status(&self) -> Status {
        match self.verdict {
            Ok(Verdict::Certified | Verdict::Accepted) => Status::Holds,
            Ok(Verdict::Unproved | Verdict::ConditionsOnly) => Status::Fails,
            Ok(Verdict::Rejected) => Status::Rejected,
            Err(_) => Status::Broken,
        }
    }

    /// The diagnostics, and then one for each open condition in source order.
    pub fn complaints(&self) -> Vec<Diagnostic> {
        [self.diagnostics.clone(), self.failures(|_| true)].concat()
    }

    /// A diagnostic for each open condition that is `wanted`, in source order.
    pub fn failures(&self, mut wanted: impl FnMut(&Finding) -> bool) -> Vec<Diagnostic> {
        let diagnostic = |finding: &Finding| finding.diagnostic().filter(|_| wanted(finding));
        let mut open = Vec::from_iter(self.conditions.iter().filter_map(diagnostic));
        open.sort_by_key(|diagnostic| diagnostic.span);
        open
    }
}

/// An error at each loop and recursive subprogram that keeps termination from being claimed.
fn missing_variants(program: &Program) -> Vec<Diagnostic> {
    if let Some(Err(operator)) = program
        .flowchart
        .as_ref()
        .map(|chart| chart.forward_order())
    {
        let error = Diagnostic::error(
            "termination",
            operator.span,
            "this operator lies on a cycle",
        );
        return vec![error.with_help(
            "`--total` demands a proof of termination, which mini-NIL has only without cycles",
        )];
    }
    let mut missing = Vec::new();
    for procedure in &program.procedures {
        let recurses = procedure
            .calls()
            .any(|call| program[call.callee].level >= procedure.level);
        if recurses && procedure.variant.is_none() && procedure.recurses.is_none() {
            missing.push((
                procedure.span,
                format!("`{}` is recursive and", procedure.name),
            ));
        }
        let endless = Command::all(&procedure.body)
            .filter(|command| matches!(&command.kind, CommandKind::Loop(repeated) if repeated.variant.is_none()));
        missing.extend(endless.map(|command| (command.span, "this loop".to_owned())));
    }
    let error = |(span, what): (Span, String)| {
        Diagnostic::error(
            "termination",
            Span {
                end: span.start,
                ..span
            },
            format!("{what} has no variant"),
        )
        .with_help("`--total` demands a proof of termination")
    };
    missing.into_iter().map(error).collect()
}
