//! Two ways of running provers side by side.

use super::{Trouble, threads};
use std::thread::ScopedJoinHandle;

/// Does `work` for all `items` at once.
pub fn each<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R, Trouble> + Sync,
) -> Result<Vec<R>, Trouble> {
    std::thread::scope(|scope| {
        let work = &work;
        let running: Result<Vec<_>, _> = items
            .iter()
            .map(|item| threads::spawn(scope, move || work(item)))
            .collect();
        running?.into_iter().map(join).collect()
    })
}

/// Does `side` on another thread while this one does `main`.
pub fn beside<S: Send, M>(
    side: impl FnOnce() -> S + Send + Clone,
    main: impl FnOnce() -> M,
) -> Result<(M, S), Trouble> {
    std::thread::scope(|scope| {
        let side = threads::spawn(scope, side)?;
        Ok((main(), join(side)))
    })
}

fn join<T>(thread: ScopedJoinHandle<T>) -> T {
    thread
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
