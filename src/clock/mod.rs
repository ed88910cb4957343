//! The time limit of the work that this thread is doing.
//!
//! Counts of steps decide what a search finds, so that every machine finds the same. The clock
//! only stops it. Whatever counts steps or waits for a process also asks here, so one call of
//! [`completed`] bounds the planner and all its solvers with no deadline to hand down.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
struct Limit {
    end: Instant,
    /// Whether [`checkpoint`] may leave the work by unwinding.
    abandons: bool,
}

thread_local! {
    static LIMIT: Cell<Option<Limit>> = const { Cell::new(None) };
}

/// What unwinds from a [`checkpoint`].
struct Abandoned;

/// Does `work`, which is to end by itself when [`is_up`]: after `limit`, or an enclosing limit.
pub fn within<T>(limit: Duration, work: impl FnOnce() -> T) -> T {
    limited(limit, false, work)
}

/// The result of `work`, if it ends within `limit`. Otherwise it is abandoned at its next
/// [`checkpoint`], and a result that the clock may have shaped is never seen.
pub fn completed<T>(limit: Duration, work: impl FnOnce() -> T) -> Option<T> {
    let work = || Some(work()).filter(|_| !is_up());
    match catch_unwind(AssertUnwindSafe(|| {
        limited(limit, cfg!(panic = "unwind"), work)
    })) {
        Ok(result) => result,
        Err(cause) if cause.is::<Abandoned>() => None,
        Err(panic) => resume_unwind(panic),
    }
}

/// Leaves the work of [`completed`] if its time is up. To fail each later step would not do: a
/// search answers a failed step by trying others, and can then take far longer than with no limit.
pub fn checkpoint() {
    if LIMIT.get().is_some_and(|limit| limit.abandons) && is_up() {
        resume_unwind(Box::new(Abandoned));
    }
}

pub fn is_up() -> bool {
    LIMIT.get().is_some_and(|limit| Instant::now() >= limit.end)
}

/// The moment at which `limit` has passed, however long it is, or this thread's limit if sooner.
pub fn deadline(limit: Duration) -> Instant {
    const YEAR: Duration = Duration::from_secs(365 * 24 * 60 * 60);
    let own = Instant::now() + limit.min(YEAR);
    LIMIT.get().map_or(own, |limit| limit.end.min(own))
}

fn limited<T>(limit: Duration, abandons: bool, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Limit>);
    impl Drop for Restore {
        fn drop(&mut self) {
            LIMIT.set(self.0);
        }
    }
    let end = deadline(limit);
    let _restore = Restore(LIMIT.replace(Some(Limit { end, abandons })));
    work()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_limit_cannot_outlast_the_outer_and_ends_with_its_work() {
        assert!(within(Duration::ZERO, || within(Duration::MAX, is_up)));
        let after_inner = || within(Duration::ZERO, is_up) && !is_up();
        assert_eq!(completed(Duration::MAX, after_inner), Some(true));
    }

    #[test]
    fn endless_work_is_abandoned_and_a_panic_is_passed_on() {
        let endless = || loop {
            checkpoint()
        };
        assert_eq!(completed::<()>(Duration::from_millis(1), endless), None);
        assert!(catch_unwind(|| completed(Duration::MAX, || panic!("a bug"))).is_err());
        within(Duration::ZERO, checkpoint);
    }
}
