//! Working through many programs at once.

use super::Format;
use super::output::{self, Printer};
use crate::load::Input;
use crate::prover::threads;
use crate::report::{Report, Status, printable};
use indicatif::{ProgressBar, ProgressStyle};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Duration;

/// Reports on each input, in order, with `jobs` cores. `work` is told how many of them it may use.
pub fn report_on(
    inputs: &[Input],
    jobs: usize,
    format: Format,
    work: impl Fn(&Input, usize) -> Report + Sync,
) -> Status {
    let workers = jobs.min(inputs.len());
    let (next, bar) = (AtomicUsize::new(0), progress_bar(inputs.len()));
    let mut printer = Printer::new(format);
    let started = std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let (next, bar, work) = (&next, &bar, &work);
        let worker = move || {
            let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for (place, input) in places.map_while(|place| Some((place, inputs.get(place)?))) {
                bar.set_message(printable(&input.path.display().to_string()));
                let _ = sender.send((place, work(input, jobs.div_ceil(workers))));
                bar.inc(1);
            }
        };
        let started: Vec<_> = std::iter::repeat_n(worker, workers)
            .map(|work| threads::spawn(scope, work))
            .collect();
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (place, report) in receiver {
            early.insert(place, report);
            while let Some(report) = early.remove(&due) {
                bar.suspend(|| printer.add(report));
                due += 1;
            }
        }
        // Fewer threads than were asked for still do all the work.
        started
            .into_iter()
            .find_map(Result::err)
            .filter(|_| due < inputs.len())
            .map_or(Ok(()), Err)
    });
    bar.finish_and_clear();
    match started {
        Ok(()) => printer.finish(),
        Err(trouble) => {
            output::complain(&trouble);
            Status::Broken
        }
    }
}

/// Drawn on standard error, and only when that is a terminal.
fn progress_bar(programs: usize) -> ProgressBar {
    let template = if programs > 1 {
        "{spinner} {bar:30} {pos}/{len} {wide_msg}"
    } else {
        "{spinner} {wide_msg}"
    };
    let style = ProgressStyle::with_template(template).expect("the template is well formed");
    let bar = ProgressBar::new(programs as u64).with_style(style);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(120));
    }
    bar
}
