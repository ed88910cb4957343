//! The state of the programs in hand, and what is shown of it before their reports are ready.
//!
//! Reports are printed in the order of the inputs. A failure does not wait for its report, unless
//! that follows at once, so the output of a quick run does not depend on timing.

use super::Format;
use super::output::{self, Printer};
use crate::ir::Program;
use crate::load::Input;
use crate::prover::{Event, Trouble};
use crate::report::{Report, Standing, Status, printable};
use indicatif::{ProgressBar, ProgressStyle};
use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How long a failure waits for the rest of its report.
const HOLD: Duration = Duration::from_secs(2);
/// The time between two lines of a log.
const LOG_PAUSE: Duration = Duration::from_secs(10);

/// There is one at a time, which an interrupt must be able to reach.
static BOARD: Mutex<Option<Board>> = Mutex::new(None);

fn lock() -> MutexGuard<'static, Option<Board>> {
    BOARD.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does nothing once the board is closed.
fn update(change: impl FnOnce(&mut Board)) {
    if let Some(board) = lock().as_mut() {
        change(board);
    }
}

pub fn open(inputs: &[Input], format: Format) {
    let template = if inputs.len() > 1 {
        "{spinner} {bar:30} {pos}/{len} {wide_msg}"
    } else {
        "{spinner} {wide_msg}"
    };
    let style = ProgressStyle::with_template(template).expect("the template is well formed");
    *lock() = Some(Board {
        files: inputs
            .iter()
            .map(|input| input.path.display().to_string())
            .collect(),
        running: BTreeMap::new(),
        waiting: BTreeMap::new(),
        due: 0,
        printer: Printer::new(format),
        bar: ProgressBar::new(inputs.len() as u64).with_style(style),
        logged: Instant::now(),
    });
}

/// Shows the failures that have waited long enough, and how far the work is.
pub fn tick() {
    update(Board::show);
}

/// Prints what comes after the last report. There is no status if a program was never done.
pub fn close() -> Option<Status> {
    let mut guard = lock();
    let board = guard.take()?;
    board.bar.finish_and_clear();
    (board.due == board.files.len()).then(|| board.printer.finish())
}

/// Reports what is settled, as the last thing that this process prints.
pub fn interrupt() {
    let mut guard = lock();
    if let Some(board) = guard.take() {
        board.abandon();
    }
    // Any thread that would go on to print now waits for the end.
    std::mem::forget(guard);
}

/// One program's place on the board.
#[derive(Clone, Copy)]
pub struct Slot(pub usize);

impl Slot {
    /// An observer for the prover. `report` is what is known of `program` before that starts.
    pub fn observer<'a>(self, report: &Report, program: &'a Program) -> impl Fn(Event) + use<'a> {
        let running = Running {
            report: report.clone(),
            conditions: 0,
            held: None,
            searching: None,
            activity: "starting".to_owned(),
        };
        update(|board| drop(board.running.insert(self.0, running)));
        move |event| {
            update(|board| {
                if let Some(running) = board.running.get_mut(&self.0) {
                    running.observe(program, event);
                }
            })
        }
    }

    pub fn finish(self, report: Report) {
        update(|board| {
            board.running.remove(&self.0);
            board.waiting.insert(self.0, (report, Some(Instant::now())));
            board.bar.inc(1);
            while let Some((report, _)) = board.waiting.remove(&board.due) {
                board.bar.suspend(|| board.printer.add(report));
                board.due += 1;
            }
        });
    }
}

struct Board {
    files: Vec<String>,
    running: BTreeMap<usize, Running>,
    /// Reports that wait for an earlier one, and since when, until their failures are shown.
    waiting: BTreeMap<usize, (Report, Option<Instant>)>,
    /// The place of the next report to print.
    due: usize,
    printer: Printer,
    /// Drawn on standard error, and only when that is a terminal.
    bar: ProgressBar,
    logged: Instant,
}

impl Board {
    fn show(&mut self) {
        let is_overdue = |since: &mut Instant| since.elapsed() >= HOLD;
        let mut overdue = Vec::new();
        for running in self.running.values_mut() {
            if running.held.take_if(is_overdue).is_some() {
                overdue.push(&running.report);
            }
        }
        for (report, since) in self.waiting.values_mut() {
            overdue.extend(since.take_if(is_overdue).map(|_| &*report));
        }
        for report in overdue {
            self.bar.suspend(|| self.printer.add_failures(report));
        }

        let mut lines = self
            .running
            .values()
            .map(|running| printable(&running.line()));
        if !self.bar.is_hidden() {
            let next = || self.files.get(self.due).map(|file| printable(file));
            self.bar
                .set_message(lines.next().or_else(next).unwrap_or_default());
            self.bar.tick();
        } else if self.logged.elapsed() >= LOG_PAUSE {
            self.logged = Instant::now();
            lines.for_each(|line| output::remark(&line));
        }
    }

    fn abandon(mut self) {
        self.bar.finish_and_clear();
        for (place, file) in self.files.into_iter().enumerate().skip(self.due) {
            match (self.waiting.remove(&place), self.running.remove(&place)) {
                (Some((report, _)), _) => self.printer.add(report),
                (_, Some(running)) => self.printer.add(running.abandon()),
                _ => self
                    .printer
                    .count(Report::unread(file, Err(Trouble::Interrupted))),
            }
        }
        self.printer.finish();
    }
}

/// A program that a prover is working on.
struct Running {
    /// It has the conditions that are settled so far.
    report: Report,
    /// How many conditions there are in all.
    conditions: usize,
    /// When the oldest failure that is not yet shown became known.
    held: Option<Instant>,
    /// The condition that the search is at. The proof assistant is mostly waiting for that.
    searching: Option<String>,
    /// What the proof assistant is doing.
    activity: String,
}

impl Running {
    fn observe(&mut self, program: &Program, event: Event) {
        match event {
            Event::Began { conditions } => {
                self.conditions = conditions;
                self.report.conditions.clear();
            }
            Event::Busy(activity) => self.activity = activity.to_owned(),
            Event::Searching(condition) => {
                self.searching =
                    condition.map(|condition| format!("searching `{}`", condition.name))
            }
            Event::Checking(condition) => self.activity = format!("checking `{}`", condition.name),
            Event::Settled(condition, status) => {
                let finding = self.report.finding(program, condition, status);
                let is_open = !matches!(finding.standing, Standing::Proved);
                self.held = self.held.or(is_open.then(Instant::now));
                // A cut is no check of the program, so it counts only if it is open.
                self.conditions += usize::from(condition.is_cut && is_open);
                self.report
                    .conditions
                    .extend((!condition.is_cut || is_open).then_some(finding));
            }
        }
    }

    fn tally(&self) -> String {
        let done = self.report.conditions.len();
        format!("{done} of {} conditions done", self.conditions)
    }

    fn line(&self) -> String {
        let doing = self.searching.as_ref().unwrap_or(&self.activity);
        match self.conditions {
            0 => format!("{}: {doing}", self.report.file),
            _ => format!("{}: {}, {doing}", self.report.file, self.tally()),
        }
    }

    fn abandon(mut self) -> Report {
        self.report
            .notes
            .push(format!("interrupted with {}", self.tally()));
        self.report.verdict = Err(Trouble::Interrupted);
        self.report
    }
}
