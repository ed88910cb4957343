//! Threads with room for deep syntax trees, whose panics become reports.

use super::Trouble;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::{Builder, Scope, ScopedJoinHandle};

/// Only the part that is used takes memory. The smaller size is for when address space is rationed.
const STACK_SIZES: [usize; 2] = [512 << 20, 32 << 20];

pub fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + Clone + 'scope,
) -> Result<ScopedJoinHandle<'scope, T>, Trouble> {
    let start = |size| {
        Builder::new()
            .stack_size(size)
            .spawn_scoped(scope, work.clone())
    };
    let [large, small] = STACK_SIZES;
    start(large)
        .or_else(|_| start(small))
        .map_err(|error| Trouble::System(format!("cannot start a thread: {error}")))
}

pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> Result<T, Trouble> {
    std::thread::scope(|scope| spawn(scope, &work)?.join().map_err(bug))
}

pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Trouble> {
    catch_unwind(AssertUnwindSafe(work)).map_err(bug)
}

fn bug(panic: Box<dyn std::any::Any + Send>) -> Trouble {
    let message = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or_else(|| panic.downcast_ref::<&str>().copied());
    Trouble::Bug(message.unwrap_or("a panic").to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_bug_report() {
        let outcome = on_large_stack(|| assert_eq!(guarded(|| 1).unwrap(), 2, "out of order"));
        assert!(matches!(outcome, Err(Trouble::Bug(message)) if message.contains("out of order")));
    }
}
