//! Working through many programs at once.

use super::board::{self, Slot};
use super::{Format, output};
use crate::load::Input;
use crate::prover::threads;
use crate::report::{Report, Status};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const TICK: Duration = Duration::from_millis(120);

/// Reports on each input, in order, with `jobs` cores. `work` is told how many of them it may use.
pub fn report_on(
    inputs: &[Input],
    jobs: usize,
    format: Format,
    work: impl Fn(&Input, usize, Slot) -> Report + Sync,
) -> Status {
    let (workers, next) = (jobs.min(inputs.len()), AtomicUsize::new(0));
    board::open(inputs, format);
    let not_started = std::thread::scope(|scope| {
        let (sender, reports) = mpsc::channel();
        let (next, work) = (&next, &work);
        let worker = move || {
            let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for (place, input) in places.map_while(|place| Some((place, inputs.get(place)?))) {
                let slot = Slot(place);
                let _ = sender.send((slot, work(input, jobs.div_ceil(workers), slot)));
            }
        };
        let started: Vec<_> = std::iter::repeat_n(worker, workers)
            .map(|work| threads::spawn(scope, work))
            .collect();
        loop {
            match reports.recv_timeout(TICK) {
                Ok((slot, report)) => slot.finish(report),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            board::tick();
        }
        started.into_iter().find_map(Result::err)
    });
    // Fewer threads than were asked for still do all the work.
    board::close().unwrap_or_else(|| {
        not_started.iter().for_each(output::complain);
        Status::Broken
    })
}
